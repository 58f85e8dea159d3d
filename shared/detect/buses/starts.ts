// A capture that opens inside a long run of pixels shows nothing of the bus's RS until that run ends.
import { lastAtMost } from '../../base/arrays.ts';
import type { Capture } from '../../capture/capture.ts';

const [OPENING_ROWS, ROWS_BEFORE] = [8000, 400];

/** The capture from just before the first change of a line that is still throughout its opening; nothing, if there is none. */
export function laterStart(capture: Capture): Capture | undefined {
  const moments = capture.banks.flatMap(({ times, levels }) => {
    let moved = 0;
    for (let row = 1; row < levels.length; row++) {
      const changed = levels[row] ^ levels[0];
      if (row < OPENING_ROWS) moved |= changed;
      else if (changed & ~moved) return times[row - ROWS_BEFORE];
    }
    return [];
  });
  if (moments.length === 0) return undefined;
  const start = Math.min(...moments);
  const banks = capture.banks.map(({ times, levels, unknown }) => {
    const first = Math.max(0, lastAtMost(times, start));
    return { times: times.subarray(first), levels: levels.subarray(first), unknown: unknown?.subarray(first) };
  });
  return { ...capture, banks, gaps: capture.gaps.filter(({ from }) => from > start) };
}
