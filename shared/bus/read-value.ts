import { maxBy } from '../base/arrays.ts';
import type { Trace } from '../wiring/trace.ts';

/**
 * The row from which a read's value is on the bus. That value is the one that held longest between
 * `validFrom` and the close, since hosts take the bus back early.
 */
export function rowOfReadValue(
  { times, words }: Trace,
  openRow: number,
  closeRow: number,
  validFrom: number,
  mask: number,
): number {
  let first = closeRow - 1;
  while (first > openRow && times[first] > validFrom) first--;
  let best = first;
  if (first < closeRow - 1) {
    const held = new Map<number, { row: number; time: number }>();
    for (let row = first; row < closeRow; row++) {
      const entry = held.get(words[row] & mask) ?? { row, time: 0 };
      entry.time += times[row + 1] - Math.max(times[row], validFrom);
      held.set(words[row] & mask, entry);
    }
    best = maxBy(held.values(), ({ time }) => time)?.row ?? first;
  }
  while (best > openRow && !((words[best] ^ words[best - 1]) & mask)) best--;
  return best;
}
