// How far each limit and each wait is from being violated. The checker keeps no passing values, so this measures the limits again.
import type { Analysis } from '../analysis/analysis.ts';
import { measure } from '../analysis/run.ts';
import { range } from '../base/arrays.ts';
import { BINS_EACH_SIDE, BINS_PER_DECADE, edgeOf, MarginBins } from '../findings/margin-bins.ts';
import { judge, PASS, UNRESOLVED, VIOLATION } from '../findings/verdict.ts';
import type { Histogram, Margins } from './protocol.ts';

type Bin = Histogram['counts'][number];

const LEAST_BINS_EACH_SIDE = BINS_PER_DECADE;

function histogramOf(bins: MarginBins, isViolationProved: boolean): Histogram {
  const all = range(2 * BINS_EACH_SIDE).map((bin): Bin => {
    const [passed, unresolved, violated] = ([PASS, UNRESOLVED, VIOLATION] as const).map((verdict) =>
      bins.countIn(bin, verdict),
    );
    return isViolationProved ? [passed, unresolved, violated] : [passed, unresolved + violated, 0];
  });
  const isUsed = (bin: Bin): boolean => bin.some(Boolean);
  const first = Math.min(BINS_EACH_SIDE - LEAST_BINS_EACH_SIDE, all.findIndex(isUsed));
  const end = Math.max(BINS_EACH_SIDE + LEAST_BINS_EACH_SIDE, all.findLastIndex(isUsed) + 1);
  return { counts: all.slice(first, end), edges: range(end - first + 1, first).map(edgeOf) };
}

export function marginsOf({ bench, run, timing, waits, waitMargins }: Analysis): Margins {
  const limitMargins = new Map(timing.map(({ symbol }) => [symbol, new MarginBins()]));
  measure(bench, run.dataLines, ({ symbol }, margin) =>
    limitMargins.get(symbol)?.add(margin, judge(margin, bench.resolution)),
  );
  const histograms: Margins['histograms'] = {};
  for (const { symbol, checked, violations } of [...timing, ...waits]) {
    const bins = limitMargins.get(symbol) ?? waitMargins.get(symbol);
    if (bins && checked > 0) histograms[symbol] = histogramOf(bins, violations > 0);
  }
  return { histograms };
}
