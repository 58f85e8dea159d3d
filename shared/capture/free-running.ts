import { lowestBit } from '../base/arrays.ts';
import type { Bank } from './capture.ts';

/** A clock's longest level, in mean levels. Aliasing and an uneven duty stay below it; a bus that pauses does not. */
const MOST_UNEVEN = 4;
const LEAST_SHARE_OF_ROWS = 1 / 64;
const MOST_SHARE_OF_OTHERS = 1 / 16;

/** The bits that toggle without a pause from row `from` to row `to`, if between them they make nearly all those rows. */
export function freeRunningBits(rows: Bank, from: number, to: number): number {
  const edges = new Int32Array(32);
  const [end, start] = [rows.timeAt(to), rows.timeAt(from)];
  const latest = new Float64Array(32).fill(start);
  const longest = new Float64Array(32);
  for (let row = from + 1; row <= to; row++) {
    for (let changed = rows.changesAt(row); changed; changed &= changed - 1) {
      const bit = lowestBit(changed);
      edges[bit]++;
      longest[bit] = Math.max(longest[bit], rows.timeAt(row) - latest[bit]);
      latest[bit] = rows.timeAt(row);
    }
  }
  let steady = 0;
  edges.forEach((count, bit) => {
    const isEven = Math.max(longest[bit], end - latest[bit]) * count <= MOST_UNEVEN * (end - start);
    if (isEven && count >= LEAST_SHARE_OF_ROWS * (to - from)) steady |= 1 << bit;
  });
  let others = 0;
  for (let row = from + 1; row <= to; row++) if (rows.changesAt(row) & ~steady) others++;
  return others <= MOST_SHARE_OF_OTHERS * (to - from) ? steady : 0;
}
