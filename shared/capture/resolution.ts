import { range } from '../base/arrays.ts';
import { NS, SECOND } from '../base/units.ts';
import type { Bank, Capture } from './capture.ts';

export interface Resolution {
  /** An interval is known to within this much, either way. */
  ps: number;
  source: 'option' | 'stated' | 'simulator' | 'rows' | 'grid';
}

export const RESOLUTION_SOURCES: Record<Resolution['source'], string> = {
  option: 'as you set it',
  stated: 'from the sample rate that the file states',
  simulator: 'because a simulator wrote the file',
  rows: 'from the spacing of the rows',
  grid: 'from the spacing of the edges',
};

const RATE_STEPS = [1, 1.2, 1.25, 1.5, 1.6, 2, 2.4, 2.5, 3, 3.2, 4, 4.8, 5, 6, 6.4, 7.2, 7.5, 8, 9.6];
export const ANALYZER_RATES = [1e4, 1e5, 1e6, 1e7, 1e8].flatMap((decade) =>
  RATE_STEPS.map((n) => Math.round(n * decade)),
);
const ANALYZER_PERIODS = ANALYZER_RATES.map((rate) => SECOND / rate);
const EDGES_TO_FIT = 4096;
const FEWEST_EDGES_TO_FIT = 12;

function gcd(a: number, b: number): number {
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

/** The largest divisor of `grid` on which the times lie. */
function refined(grid: number, times: Float64Array, anchor: number): number {
  for (let index = 0; index < times.length; index++) {
    const distance = Math.abs(times[index] - anchor);
    if (grid === 0 || Math.floor(distance / grid) * grid !== distance) grid = gcd(distance, grid);
  }
  return grid;
}

/** Row 0 is no edge, and may lie off the grid. */
function exactGrid(banks: readonly Bank[], anchor: number): number {
  let grid = 0;
  for (const rows of banks)
    for (const { times } of rows.slice(1).pieces()) if ((grid = refined(grid, times, anchor)) === 1) return grid;
  return grid;
}

/** Whether the edges are multiples of `period` that were rounded to `quantum` when printed. */
function fitsRounded(offsets: number[], period: number, quantum: number): boolean {
  let [low, high, rounded] = [0, 0, 0];
  for (const offset of offsets) {
    const residue = offset - Math.round(offset / period) * period;
    [low, high] = [Math.min(low, residue), Math.max(high, residue)];
    if (high - low > quantum * 1.01) return false;
    if (Math.abs(residue) > quantum * 0.01 && Math.abs(residue) < quantum * 0.99) rounded++;
  }
  return rounded >= offsets.length / 10;
}

function gridOf(banks: readonly Bank[]): number {
  const anchor = banks.find(({ count }) => count > 1)?.timeAt(1) ?? 0;
  const quantum = exactGrid(banks, anchor);
  const offsets = banks.flatMap((rows) =>
    range(Math.min(rows.count, EDGES_TO_FIT) - 1, 1).map((row) => rows.timeAt(row) - anchor),
  );
  // Printing rounds to a power of ten. A few intervals, repeated, would fit some coarser grid by chance.
  const intervals = new Set(offsets.map((offset, edge) => offset - offsets[edge - 1]));
  const isEnough = (quantum <= NS ? offsets.length : intervals.size) >= FEWEST_EDGES_TO_FIT;
  if (!isEnough || !Number.isInteger(Math.log10(quantum))) return quantum;
  return ANALYZER_PERIODS.find((period) => period > 2 * quantum && fitsRounded(offsets, period, quantum)) ?? quantum;
}

/** `capture` must already be in picoseconds. */
export function resolutionOf(capture: Capture, given: { resolution?: number; sampleRateHz?: number }): Resolution {
  if (given.resolution !== undefined) return { ps: given.resolution, source: 'option' };
  if (given.sampleRateHz) return { ps: SECOND / given.sampleRateHz, source: 'option' };
  if (capture.statedRateHz) return { ps: SECOND / capture.statedRateHz, source: 'stated' };
  if (capture.simulated) return { ps: 0, source: 'simulator' };
  if (capture.rowSpacing) return { ps: capture.rowSpacing, source: 'rows' };
  return { ps: gridOf(capture.banks), source: 'grid' };
}
