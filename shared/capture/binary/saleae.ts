// Saleae Logic 2's binary export: one file for each channel, holding the times of its transitions.
import { InputError } from '../../base/errors.ts';
import { SECOND } from '../../base/units.ts';
import { viewOf } from '../ascii.ts';
import { BankBuilder } from '../bank-builder.ts';
import { type ByteStream, startsWith } from '../byte-stream.ts';
import type { Capture, Channel } from '../capture.ts';
import { ChannelSieve } from '../channel-sieve.ts';
import { GapLog, mergedGaps } from '../gaps.ts';
import { enforceLimit } from '../limits.ts';
import type { ReadContext, Reader } from '../reader.ts';

const FORMAT = 'Saleae binary export';
const BATCH = 1 << 17;
const LONGEST_SECONDS = 1e7;

class ChannelFile {
  private offset = 0;
  private readonly bank = new BankBuilder();
  private readonly gaps = new GapLog();
  private origin: number | undefined;
  private latest = -LONGEST_SECONDS;
  private rateHz: number | undefined;
  private readonly channel: Channel;
  private readonly sieve: ChannelSieve;

  constructor(
    private readonly stream: ByteStream,
    private readonly context: ReadContext,
  ) {
    const stem = context.file.name?.replace(/\.bin$/i, '') ?? `digital_${context.file.index}`;
    this.channel = { name: stem.replace(/^digital_/i, 'Channel '), aliases: [stem], bank: 0, bit: 0 };
    this.sieve = new ChannelSieve(context.policy, [this.channel], [this.bank]);
  }

  async read(): Promise<Capture> {
    const head = await this.take(16);
    const version = head.getInt32(8, true);
    if (head.getInt32(12, true) !== 0) this.fail('This is an analog channel.', 'Export the digital channels only.');
    if (version !== 0 && version !== 1)
      this.fail(`Version ${version} of Saleae’s binary export is not supported.`, 'Export the capture as CSV.');
    const chunks = version === 0 ? 1 : Number((await this.take(8)).getBigUint64(0, true));
    for (let chunk = 0; chunk < chunks; chunk++) await this.readChunk(version);
    const duration = this.origin === undefined ? 0 : this.advanceTo(this.latest);
    return {
      format: FORMAT,
      channels: [this.channel],
      banks: [this.bank.finish()],
      analog: [],
      timeUnit: 'ps',
      origin: Math.round((this.origin ?? 0) * SECOND),
      duration,
      gaps: this.gaps.finish(duration),
      statedRateHz: this.rateHz,
      notes: [],
    };
  }

  private async readChunk(version: number): Promise<void> {
    let level = Number((await this.take(4)).getUint32(0, true) !== 0);
    if (version === 1) {
      const rate = (await this.take(8)).getFloat64(0, true);
      if (rate >= 1 && rate <= SECOND) this.rateHz = rate;
    }
    const span = await this.take(24);
    const begin = this.advanceTo(span.getFloat64(0, true));
    this.gaps.resume(begin);
    this.bank.put(begin, level);
    let left = Number(span.getBigUint64(16, true));
    for (; left > 0; left -= BATCH) {
      const times = await this.take(8 * Math.min(left, BATCH));
      for (let at = 0; at < times.byteLength; at += 8) {
        this.bank.put(this.advanceTo(times.getFloat64(at, true)), (level ^= 1));
      }
      this.sieve.review({ timeUnit: 'ps', origin: Math.round((this.origin ?? 0) * SECOND) });
      enforceLimit(this.context.limits, 'changes', this.bank.total, `byte ${this.offset}`);
    }
    this.gaps.pause(this.advanceTo(Math.max(this.latest, span.getFloat64(8, true))));
  }

  private advanceTo(seconds: number): number {
    if (!(seconds >= this.latest && seconds < LONGEST_SECONDS)) this.fail('A time is out of order or out of range.');
    this.latest = seconds;
    this.origin ??= seconds;
    return Math.round(seconds * SECOND) - Math.round(this.origin * SECOND);
  }

  private async take(length: number): Promise<DataView> {
    const bytes = await this.stream.take(length);
    this.offset += bytes.length;
    if (bytes.length < length) this.fail('The file is cut off.');
    return viewOf(bytes);
  }

  private fail(cause: string, remedy = 'Export the capture again.'): never {
    throw new InputError(`byte ${this.offset}`, cause, remedy);
  }
}

export const saleaeReader: Reader = {
  recognises: (head) => startsWith(head, '<SALEAE>'),
  read: (stream, context) => new ChannelFile(stream, context).read(),
};

/** Makes one capture of the files of a binary export. A single file passes unchanged. */
export function joinChannelFiles(parts: Capture[]): Capture {
  if (parts.length === 1) return parts[0];
  if (parts.length === 0 || parts.some(({ format }) => format !== FORMAT)) {
    const remedy = 'Open one capture at a time, or the digital_N.bin files of one Saleae binary export.';
    throw new InputError('', 'These files are not one capture.', remedy);
  }
  const origin = Math.min(...parts.map((part) => part.origin));
  return {
    ...parts[0],
    origin,
    duration: Math.max(...parts.map((part) => part.origin + part.duration)) - origin,
    gaps: mergedGaps(
      parts.flatMap(({ gaps, origin: partOrigin }) =>
        gaps.map(({ from, to }) => ({ from: from + partOrigin - origin, to: to + partOrigin - origin })),
      ),
    ),
    banks: parts.map(({ banks: [bank], origin: partOrigin }) =>
      partOrigin === origin ? bank : bank.retimed((time) => time && time + partOrigin - origin),
    ),
    channels: parts.map(({ channels: [channel] }, bank) => ({ ...channel, bank })),
  };
}
