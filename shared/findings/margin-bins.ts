// Margins run from nanoseconds to seconds, so the bins widen with distance from the limit, on both sides.
import { NS } from '../base/units.ts';
import type { Verdict } from './verdict.ts';

export const BINS_PER_DECADE = 6;
export const BINS_EACH_SIDE = 12 * BINS_PER_DECADE;
const VERDICTS = 3;

function binOf(margin: number): number {
  const distance = Math.min(BINS_EACH_SIDE - 1, Math.floor(BINS_PER_DECADE * Math.log10(1 + Math.abs(margin) / NS)));
  return margin < 0 ? BINS_EACH_SIDE - 1 - distance : BINS_EACH_SIDE + distance;
}

/** The margin at which a bin starts. */
export function edgeOf(bin: number): number {
  const distance = bin - BINS_EACH_SIDE;
  return Math.sign(distance) * (10 ** (Math.abs(distance) / BINS_PER_DECADE) - 1) * NS;
}

const EDGES = Float64Array.from({ length: 2 * BINS_EACH_SIDE + 1 }, (_, bin) => edgeOf(bin));

/** Counts measurements by their margin and their verdict. */
export class MarginBins {
  private readonly counts = new Int32Array(2 * BINS_EACH_SIDE * VERDICTS);
  private latest = 0;

  add(margin: number, verdict: Verdict): void {
    // Most margins fall into the same bin as the one before, which saves the logarithm.
    if (!(margin > EDGES[this.latest] && margin < EDGES[this.latest + 1])) this.latest = binOf(margin);
    this.counts[this.latest * VERDICTS + verdict]++;
  }

  countIn(bin: number, verdict: Verdict): number {
    return this.counts[bin * VERDICTS + verdict];
  }

  total(verdict: Verdict): number {
    return this.counts.reduce((sum, count, index) => (index % VERDICTS === verdict ? sum + count : sum), 0);
  }
}
