import { maxBy } from '../base/arrays.ts';
import type { Trace } from '../wiring/trace.ts';
import type { StatusFlags } from './link.ts';

interface Read {
  openRow: number;
  closeRow: number;
  /** When the datasheet's access time has passed. */
  validFrom: number;
}

/** The row at which the value began that held longest between `validFrom` and the close. */
function longestHeld({ rows }: Trace, { openRow, closeRow, validFrom }: Read, mask: number): number {
  let first = closeRow - 1;
  while (first > openRow && rows.timeAt(first) > validFrom) first--;
  let best = first;
  if (first < closeRow - 1) {
    const held = new Map<number, { row: number; time: number }>();
    for (let row = first; row < closeRow; row++) {
      const entry = held.get(rows.at(row) & mask) ?? { row, time: 0 };
      entry.time += rows.timeAt(row + 1) - Math.max(rows.timeAt(row), validFrom);
      held.set(rows.at(row) & mask, entry);
    }
    best = maxBy(held.values(), ({ time }) => time)?.row ?? first;
  }
  while (best > openRow && !(rows.changesAt(best) & mask)) best--;
  return best;
}

/**
 * A read's value, and the row from which the module was answering. The value is the one that held longest, since
 * hosts take the bus back early. A change of `flags` alone is the controller becoming ready, not a late answer,
 * and the host gets the flags as they stand at the end.
 */
export function readValue(trace: Trace, read: Read, mask: number, flags?: StatusFlags): { row: number; word: number } {
  const { rows } = trace;
  const [rise, fall] = [flags?.rise ?? 0, flags?.fall ?? 0];
  const onlyFlagsTurn = (from: number, to: number): boolean =>
    !(((~rows.at(from) & rows.at(to) & ~rise) | (rows.at(from) & ~rows.at(to) & ~fall)) & mask);
  let row = longestHeld(trace, read, mask);
  let last = row;
  while (last + 1 < read.closeRow && onlyFlagsTurn(last, last + 1)) last++;
  while (row > read.openRow && trace.rows.timeAt(row) > read.validFrom && onlyFlagsTurn(row - 1, row)) row--;
  while (row > read.openRow && !(rows.changesAt(row) & mask)) row--;
  return { row, word: rows.at(last) };
}
