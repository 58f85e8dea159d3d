import type { Analysis } from '../analysis/analysis.ts';
import { measure } from '../analysis/run.ts';
import { range } from '../base/arrays.ts';
import { NS } from '../base/units.ts';
import type { Histogram } from './protocol.ts';

/** Margins run from nanoseconds to seconds, so the bins widen with distance from the limit, on both sides. */
const BINS_PER_DECADE = 6;
const BINS_EACH_SIDE = 12 * BINS_PER_DECADE;
const LEAST_BINS_EACH_SIDE = BINS_PER_DECADE;

function binOf(margin: number): number {
  const distance = Math.min(BINS_EACH_SIDE - 1, Math.floor(BINS_PER_DECADE * Math.log10(1 + Math.abs(margin) / NS)));
  return margin < 0 ? BINS_EACH_SIDE - 1 - distance : BINS_EACH_SIDE + distance;
}

function edgeOf(bin: number): number {
  const distance = bin - BINS_EACH_SIDE;
  return Math.sign(distance) * (10 ** (Math.abs(distance) / BINS_PER_DECADE) - 1) * NS;
}

/** Measures the capture again, since the checker keeps no passing values. */
export function histogramsOf({ bench, run }: Analysis): Record<string, Histogram> {
  const bins = new Map<string, Uint32Array>(
    bench.table.limits.map(({ symbol }) => [symbol, new Uint32Array(2 * BINS_EACH_SIDE)]),
  );
  measure(bench, run.dataLines, ({ symbol }, margin) => {
    const own = bins.get(symbol);
    if (own) own[binOf(margin)]++;
  });
  const trimmed = (counts: Uint32Array): Histogram => {
    const first = Math.min(BINS_EACH_SIDE - LEAST_BINS_EACH_SIDE, counts.findIndex(Boolean));
    const end = Math.max(BINS_EACH_SIDE + LEAST_BINS_EACH_SIDE, counts.findLastIndex(Boolean) + 1);
    return { counts: [...counts.subarray(first, end)], edges: range(end - first + 1, first).map(edgeOf) };
  };
  return Object.fromEntries(
    [...bins].filter(([, counts]) => counts.some(Boolean)).map(([symbol, counts]) => [symbol, trimmed(counts)]),
  );
}
