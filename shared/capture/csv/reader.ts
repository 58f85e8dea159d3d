import { LF } from '../ascii.ts';
import type { ByteStream } from '../byte-stream.ts';
import type { Capture } from '../capture.ts';
import { ChannelSieve } from '../channel-sieve.ts';
import { decodeText } from '../encoding.ts';
import { enforceLimit } from '../limits.ts';
import { type PieceReader, readInPieces } from '../pieces.ts';
import type { ReadContext, Reader } from '../reader.ts';
import type { ScanPlan } from '../scan-ring.ts';
import type { Scan } from '../scan.ts';
import { splitRows } from './cells.ts';
import { findLayout } from './layout.ts';
import { readMixedRows } from './mixed-rows.ts';
import { PlainRows } from './plain-rows.ts';
import type { Layout } from './shape.ts';
import { Table } from './table.ts';
import { unquoted } from './unquoted.ts';

const HEAD_BYTES = 1 << 20;
const HEAD_LINES = 600;
/** How much goes to papaparse before the byte loop is tried again; doubled while the loop makes no headway. */
const FIRST_BATCH_BYTES = 1;
const LARGEST_BATCH_BYTES = 1 << 16;

const linesOf = (bytes: Uint8Array): string[] => decodeText(bytes).split('\n');

/** The offset after `count` line feeds, or after the last one. */
function afterLines(bytes: Uint8Array, count: number): number {
  let offset = 0;
  for (let next = bytes.indexOf(LF); count-- > 0 && next >= 0; next = bytes.indexOf(LF, offset)) offset = next + 1;
  return offset;
}

/** Hands the rows to the table: through a byte loop where one fits, and else through papaparse. */
class CsvBody implements PieceReader {
  line: number;
  readonly isBoundary = (byte: number): boolean => byte === LF;
  private readonly table: Table;
  private readonly sieve: ChannelSieve;
  private readonly plain: PlainRows;
  private lastLine = new Uint8Array(0);
  private batchBytes = FIRST_BATCH_BYTES;

  constructor(
    private readonly layout: Layout,
    private readonly context: ReadContext,
  ) {
    this.line = layout.headLines + 1;
    this.table = new Table(layout);
    const channels = this.table.levelChannels().map(([, channel]) => channel);
    this.sieve = new ChannelSieve(context.policy, channels, this.table.banks);
    this.plain = new PlainRows(this.table);
  }

  get changes(): number {
    return this.table.changes;
  }

  get plan(): ScanPlan | undefined {
    return this.context.fastPaths && this.table.holdsOnlyLevels ? this.plain.plan : undefined;
  }

  readPiece(piece: Uint8Array, ahead?: Scan): void {
    const { table, layout, context } = this;
    const rest = piece.subarray(this.readQuickly(piece, 0, ahead));
    const bytes = context.fastPaths ? unquoted(rest, layout.delimiter.charCodeAt(0)) : rest;
    for (let at = 0; at < bytes.length;) {
      const lineBefore = this.line;
      at = this.readQuickly(bytes, at);
      if (at === bytes.length) break;
      this.batchBytes =
        this.line - lineBefore > 16 ? FIRST_BATCH_BYTES : Math.min(this.batchBytes * 2, LARGEST_BATCH_BYTES);
      const end = bytes.indexOf(LF, Math.min(at + this.batchBytes, bytes.length - 1));
      for (const row of splitRows(linesOf(bytes.subarray(at, end)), layout.delimiter)) table.read(row, this.line++);
      at = end + 1;
    }
    this.lastLine = piece.slice(piece.subarray(0, -1).lastIndexOf(LF) + 1, -1);
    const { unit: timeUnit, origin, rateHz, commonStep } = table.clock;
    this.sieve.review({ timeUnit, origin, statedRateHz: layout.rateHz ?? rateHz, commonStep });
    enforceLimit(context.limits, 'changes', table.changes, `line ${this.line}`);
  }

  /** `rest` follows the last line feed. */
  finish(rest: Uint8Array): Capture {
    const [unterminated, before] = [rest, this.lastLine].map(
      (bytes) => splitRows(linesOf(bytes), this.layout.delimiter)[0],
    );
    this.table.readUnterminated(unterminated, before, this.line);
    return this.sieve.sifted(this.table.finish());
  }

  /** Returns the offset of the first row that no byte loop takes. */
  private readQuickly(bytes: Uint8Array, start: number, ahead?: Scan): number {
    const { table } = this;
    if (!this.context.fastPaths || !table.isSettled) return start;
    const rowsBefore = table.rows;
    const end = table.holdsOnlyLevels ? this.plain.read(bytes, start, ahead) : readMixedRows(table, bytes, start);
    this.line += table.rows - rowsBefore;
    return end;
  }
}

async function readCsv(stream: ByteStream, context: ReadContext): Promise<Capture> {
  const { limits } = context;
  const head = await stream.peek(HEAD_BYTES + 1);
  const wholeLines = afterLines(head, HEAD_LINES);
  if (wholeLines === 0) enforceLimit(limits, 'lineBytes', head.length, 'line 1');
  const layout = findLayout(linesOf(head.subarray(0, wholeLines || head.length)));
  enforceLimit(limits, 'channels', layout.columns.length, `line ${layout.headLines + 1}`);
  stream.skip(afterLines(head, layout.headLines));
  const body = new CsvBody(layout, context);
  return body.finish(await readInPieces(stream, body, context));
}

/** Last in the registry: any other text is tried as a table. */
export const csvReader: Reader = { recognises: () => true, read: readCsv };
