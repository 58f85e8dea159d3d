import { LF } from '../ascii.ts';
import { type ByteStream, forEachWholePiece } from '../byte-stream.ts';
import type { Capture } from '../capture.ts';
import { ChannelSieve } from '../channel-sieve.ts';
import { decodeText } from '../encoding.ts';
import { enforceLimit } from '../limits.ts';
import type { ReadContext, Reader } from '../reader.ts';
import { splitRows } from './cells.ts';
import { findLayout } from './layout.ts';
import { readMixedRows } from './mixed-rows.ts';
import { readPlainRows } from './plain-rows.ts';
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

async function readCsv(stream: ByteStream, { limits, fastPaths, policy }: ReadContext): Promise<Capture> {
  const head = await stream.peek(HEAD_BYTES + 1);
  const wholeLines = afterLines(head, HEAD_LINES);
  if (wholeLines === 0) enforceLimit(limits, 'lineBytes', head.length, 'line 1');
  const layout = findLayout(linesOf(head.subarray(0, wholeLines || head.length)));
  enforceLimit(limits, 'channels', layout.columns.length, `line ${layout.headLines + 1}`);
  stream.skip(afterLines(head, layout.headLines));

  const table = new Table(layout);
  const sieve = new ChannelSieve(
    policy,
    table.levelChannels().map(([, channel]) => channel),
    table.banks,
  );
  let line = layout.headLines + 1;
  let lastLine = new Uint8Array(0);
  let batchBytes = FIRST_BATCH_BYTES;
  const readPiece = (piece: Uint8Array): void => {
    const bytes = fastPaths ? unquoted(piece, layout.delimiter.charCodeAt(0)) : piece;
    for (let at = 0; at < bytes.length;) {
      const rowsBefore = table.rows;
      if (fastPaths && table.isSettled) at = (table.holdsOnlyLevels ? readPlainRows : readMixedRows)(table, bytes, at);
      line += table.rows - rowsBefore;
      if (at === bytes.length) break;
      batchBytes = table.rows - rowsBefore > 16 ? FIRST_BATCH_BYTES : Math.min(batchBytes * 2, LARGEST_BATCH_BYTES);
      const end = bytes.indexOf(LF, Math.min(at + batchBytes, bytes.length - 1));
      for (const row of splitRows(linesOf(bytes.subarray(at, end)), layout.delimiter)) table.read(row, line++);
      at = end + 1;
    }
    lastLine = bytes.slice(bytes.subarray(0, -1).lastIndexOf(LF) + 1, -1);
    const { unit: timeUnit, origin, rateHz, commonStep } = table.clock;
    sieve.review({ timeUnit, origin, statedRateHz: layout.rateHz ?? rateHz, commonStep });
    enforceLimit(limits, 'changes', table.changes, `line ${line}`);
  };
  const checkLength = (length: number): void => enforceLimit(limits, 'lineBytes', length, `line ${line}`);
  const rest = await forEachWholePiece(stream, (byte) => byte === LF, checkLength, readPiece);
  const [unterminated, before] = [rest, lastLine].map((bytes) => splitRows(linesOf(bytes), layout.delimiter)[0]);
  table.readUnterminated(unterminated, before, line);
  return sieve.sifted(table.finish());
}

/** Last in the registry: any other text is tried as a table. */
export const csvReader: Reader = { recognises: () => true, read: readCsv };
