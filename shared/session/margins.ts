// How far each limit and each wait is from being violated. The analysis keeps no passing values, so this measures again.
import type { Analysis } from '../analysis/analysis.ts';
import { measure } from '../analysis/run.ts';
import type { TimingRow } from '../analysis/timing-summary.ts';
import { range } from '../base/arrays.ts';
import { NS } from '../base/units.ts';
import { play } from '../controllers/kit/run.ts';
import { FindingLog } from '../findings/finding-log.ts';
import type { Occurrence, Rule } from '../findings/rule.ts';
import { judge, type Verdict } from '../findings/verdict.ts';
import { controllerOf } from '../modules/module.ts';
import type { Histogram, Margins } from './protocol.ts';

type Bin = Histogram['counts'][number];

/** Margins run from nanoseconds to seconds, so the bins widen with distance from the limit, on both sides. */
const BINS_PER_DECADE = 6;
const BINS_EACH_SIDE = 12 * BINS_PER_DECADE;
const LEAST_BINS_EACH_SIDE = BINS_PER_DECADE;

const emptyBins = (): Bin[] => range(2 * BINS_EACH_SIDE).map(() => [0, 0, 0]);

function binOf(margin: number): number {
  const distance = Math.min(BINS_EACH_SIDE - 1, Math.floor(BINS_PER_DECADE * Math.log10(1 + Math.abs(margin) / NS)));
  return margin < 0 ? BINS_EACH_SIDE - 1 - distance : BINS_EACH_SIDE + distance;
}

function edgeOf(bin: number): number {
  const distance = bin - BINS_EACH_SIDE;
  return Math.sign(distance) * (10 ** (Math.abs(distance) / BINS_PER_DECADE) - 1) * NS;
}

function histogramOf(all: Bin[], isViolationProved: boolean): Histogram {
  const isUsed = (bin: Bin): boolean => bin.some(Boolean);
  const first = Math.min(BINS_EACH_SIDE - LEAST_BINS_EACH_SIDE, all.findIndex(isUsed));
  const end = Math.max(BINS_EACH_SIDE + LEAST_BINS_EACH_SIDE, all.findLastIndex(isUsed) + 1);
  const counts = all
    .slice(first, end)
    .map(([passed, unresolved, violated]): Bin =>
      isViolationProved ? [passed, unresolved, violated] : [passed, unresolved + violated, 0],
    );
  return { counts, edges: range(end - first + 1, first).map(edgeOf) };
}

class WaitLog extends FindingLog {
  readonly waits = new Map<Rule, { bins: Bin[]; worst: Occurrence; margin: number }>();

  override wait(rule: Rule, step: number, from: number, to: number, limit: number, detail = 0): Verdict {
    const [verdict, margin] = [super.wait(rule, step, from, to, limit, detail), to - from - limit];
    if (!Number.isFinite(margin)) return verdict;
    let tally = this.waits.get(rule);
    if (!tally || margin < tally.margin)
      this.waits.set(
        rule,
        (tally = { bins: tally?.bins ?? emptyBins(), worst: { step, detail, from, to, limit }, margin }),
      );
    tally.bins[binOf(margin)][verdict]++;
    return verdict;
  }
}

function waitsOf({ module, run, bench, findings }: Analysis): [TimingRow, Histogram][] {
  const controller = controllerOf(module);
  const log = new WaitLog(bench.resolution, false);
  if (!controller.standsIn) play(controller, run.context, log);
  return [...log.waits].map(([{ id, title, section }, { bins, worst, margin }]) => {
    const isProved = findings.some(({ rule }) => rule === id);
    const histogram = histogramOf(bins, isProved);
    const [passed, unresolved, violations] = [0, 1, 2].map((verdict) =>
      histogram.counts.reduce((sum, bin) => sum + bin[verdict], 0),
    );
    const row: TimingRow = {
      symbol: id,
      name: `Wait checked for “${title}”`,
      section,
      status: violations ? 'violation' : unresolved ? 'unresolved' : 'pass',
      limit: worst.limit,
      isMaximum: false,
      span: 'the wait before a transfer. The required wait depends on the previous command, and the limit shown is for the worst case',
      checked: passed + unresolved + violations,
      violations,
      unresolved,
      worst,
      margin,
    };
    return [row, histogram];
  });
}

export function marginsOf(analysis: Analysis): Margins {
  const { bench, run, timing } = analysis;
  const bins = new Map(timing.map(({ symbol }) => [symbol, emptyBins()]));
  measure(bench, run.dataLines, ({ symbol }, margin) => {
    const ofSymbol = bins.get(symbol);
    if (ofSymbol) ofSymbol[binOf(margin)][judge(margin, bench.resolution)]++;
  });
  const limits = timing
    .filter(({ checked }) => checked > 0)
    .map((row): [TimingRow, Histogram] => [row, histogramOf(bins.get(row.symbol) ?? [], row.violations > 0)]);
  const waits = waitsOf(analysis);
  return {
    waits: waits.map(([row]) => row),
    histograms: Object.fromEntries([...limits, ...waits].map(([{ symbol }, histogram]) => [symbol, histogram])),
  };
}
