import { InputError } from '../../base/errors.ts';
import { LF } from '../ascii.ts';
import type { ByteStream } from '../byte-stream.ts';
import type { Capture } from '../capture.ts';
import { ChannelSieve, type Timebase } from '../channel-sieve.ts';
import { decodeText } from '../encoding.ts';
import { enforceLimit } from '../limits.ts';
import { type PieceReader, readInPieces } from '../pieces.ts';
import type { ReadContext, Reader } from '../reader.ts';
import type { ScanPlan } from '../scan-ring.ts';
import type { Scan } from '../scan.ts';
import { VcdBody } from './body.ts';
import { VcdHeader } from './header.ts';
import { PlainChanges } from './plain-changes.ts';

const isSpace = (byte: number): boolean => byte <= 0x20;
const SHORT_TOKEN = 64;

function tokenText(bytes: Uint8Array, from: number, to: number): string {
  if (to - from > SHORT_TOKEN) return decodeText(bytes.subarray(from, to));
  let text = '';
  for (let at = from; at < to; at++) {
    if (bytes[at] > 0x7f) return decodeText(bytes.subarray(from, to));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

const timebaseOf = ({ header, firstStamp = 0, scale }: VcdBody): Timebase => ({
  timeUnit: header.tick === undefined ? 'samples' : 'ps',
  origin: Math.round((firstStamp + header.timeZero) * scale),
  statedRateHz: header.statedRateHz,
});

/** Splits the text into tokens, and hands them to the header and then to the body. */
class VcdFile implements PieceReader {
  line = 1;
  readonly isBoundary = isSpace;
  private readonly header: VcdHeader;
  private headerBytes = 0;
  private declaration: string[] = [];
  private body: VcdBody | undefined;
  private sieve: ChannelSieve | undefined;
  private plain: PlainChanges | undefined;

  constructor(private readonly context: ReadContext) {
    this.header = new VcdHeader(context.limits);
  }

  get changes(): number {
    return this.body?.banks.reduce((sum, { total }) => sum + total, 0) ?? 0;
  }

  get plan(): ScanPlan | undefined {
    return this.plain?.plan;
  }

  async read(stream: ByteStream): Promise<Capture> {
    const { header, context } = this;
    const rest = await readInPieces(stream, this, context);
    const notes = [...this.readLastToken(decodeText(rest)), ...header.notes];
    const { body, sieve } = this;
    const channels = header.channels();
    if (!body || !sieve)
      throw new InputError(`line ${this.line}`, 'The VCD ends inside its header.', 'Export the capture again.');
    if (!channels.length) throw new InputError('', 'The VCD declares no logic signals.', 'Dump the LCD signals.');
    return sieve.sifted({
      format: 'VCD',
      channels,
      banks: body.finish(),
      analog: [],
      ...timebaseOf(body),
      duration: body.time,
      gaps: body.gaps.finish(body.time),
      simulated: header.simulated && header.tick !== undefined,
      notes,
    });
  }

  /** A last token with nothing after it may be whole or cut off. */
  private readLastToken(token: string): string[] {
    try {
      if (token) this.readToken(token);
      return [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [`The last line (line ${this.line}) is cut off, and was left out.`];
    }
  }

  readPiece(bytes: Uint8Array, ahead?: Scan): void {
    for (let at = 0; at < bytes.length;) {
      if (this.plain && this.body?.isPlain) {
        const scan = this.plain.read(bytes, at, at === 0 ? ahead : undefined);
        if (scan) [at, this.line] = [scan.end, this.line + scan.lines];
        else this.plain = undefined;
      }
      for (; at < bytes.length && isSpace(bytes[at]); at++) if (bytes[at] === LF) this.line++;
      const start = at;
      while (at < bytes.length && !isSpace(bytes[at])) at++;
      if (at > start) this.readToken(tokenText(bytes, start, at));
    }
    if (this.body) this.sieve?.review(timebaseOf(this.body));
    enforceLimit(this.context.limits, 'changes', this.changes, `line ${this.line}`);
  }

  private readToken(token: string): void {
    if (this.body) return this.body.read(token, this.line);
    const place = `line ${this.line}`;
    enforceLimit(this.context.limits, 'headerBytes', (this.headerBytes += token.length + 1), place);
    // Migen goes from its declarations to the changes with no $enddefinitions.
    if (!this.declaration.length && this.header.variables.size && /^(\$dumpvars|#\d+)$/.test(token))
      return this.startBody().read(token, this.line);
    if (token !== '$end') {
      // Some tools print a banner between declarations.
      if (this.declaration.length || token.startsWith('$')) this.declaration.push(token);
      return;
    }
    const [keyword, ...words] = this.declaration;
    this.declaration = [];
    if (keyword === '$enddefinitions') this.startBody();
    else this.header.declareFault(keyword, words, place);
  }

  private startBody(): VcdBody {
    this.body = new VcdBody(this.header);
    this.sieve = new ChannelSieve(this.context.policy, this.header.channels(), this.body.banks);
    if (this.context.fastPaths) this.plain = new PlainChanges(this.body);
    return this.body;
  }
}

export const vcdReader: Reader = {
  recognises: (head) => /^\s*\$(date|version|comment|timescale|timezero|scope|var)\s/m.test(decodeText(head)),
  read: (stream, context) => new VcdFile(context).read(stream),
};
