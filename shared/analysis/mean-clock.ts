// The rate of SCL around one moment. A capture may have several: one for the init sequence, one for pixels, one for reads.
import { range } from '../base/arrays.ts';
import type { Rows } from '../capture/rows.ts';
import { LINE } from '../wiring/roles.ts';

const RISES_ON_EACH_SIDE = 128;
const PERIODS_IN_A_BYTE = 7;
/** As a share of the period: how far a clock wanders beyond the analyzer's resolution. */
const WANDER = 1 / 8;

export interface MeanClock {
  period: number;
  /** The most by which sampling can have changed `period`. */
  error: number;
}

/** The nearest first. */
function risesFrom(rows: Rows, first: number, direction: 1 | -1): number[] {
  const rises: number[] = [];
  let row = rows.nextChange(first, LINE.SCL, direction);
  for (; row >= 0 && rises.length < RISES_ON_EACH_SIDE; row = rows.nextChange(row, LINE.SCL, direction))
    if (rows.at(row) & LINE.SCL) rises.push(rows.timeAt(row));
  return rises;
}

/** The median period of the quickest run of eight rises through `nearest`, which is a byte and not a pause. */
function typicalPeriod(rises: number[], nearest: number): number | undefined {
  const spanFrom = (first: number): number => rises[first + PERIODS_IN_A_BYTE] - rises[first];
  const [first] = range(PERIODS_IN_A_BYTE + 1, nearest - PERIODS_IN_A_BYTE)
    .filter((start) => start >= 0 && start + PERIODS_IN_A_BYTE < rises.length)
    .sort((a, b) => spanFrom(a) - spanFrom(b));
  if (first === undefined) return undefined;
  const periods = range(PERIODS_IN_A_BYTE, first).map((index) => rises[index + 1] - rises[index]);
  return periods.sort((a, b) => a - b)[PERIODS_IN_A_BYTE >> 1];
}

/** Leaves out pauses, and bytes at other rates. */
export function meanClockAt(rows: Rows, time: number, resolution: number): MeanClock | undefined {
  const row = rows.rowAt(time);
  const [before, after] = [risesFrom(rows, row + 1, -1), risesFrom(rows, row, 1)];
  const isAfterNearer = (after[0] ?? Infinity) - time < time - (before[0] ?? -Infinity);
  const rises = [...before.toReversed(), ...after];
  const typical = typicalPeriod(rises, before.length - Number(!isAfterNearer));
  if (typical === undefined) return undefined;
  let [sum, count, runs, isInRun] = [0, 0, 0, false];
  for (let index = 1; index < rises.length; index++) {
    const period = rises[index] - rises[index - 1];
    const isAlike = Math.abs(period - typical) <= resolution + WANDER * typical;
    if (isAlike) [sum, count, runs] = [sum + period, count + 1, runs + Number(!isInRun)];
    isInRun = isAlike;
  }
  // Within a run the errors of sampling cancel, all but those of its two ends.
  return { period: sum / count, error: (resolution * runs) / count };
}
