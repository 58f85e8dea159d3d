import { groupBy, range } from '../base/arrays.ts';
import { NS, US } from '../base/units.ts';
import type { FindingLog } from '../findings/finding-log.ts';
import type { Occurrences } from '../findings/occurrences.ts';
import type { Occurrence, Rule } from '../findings/rule.ts';
import { CRYSTAL, judge, PASS, UNRESOLVED, type Verdict, VIOLATION } from '../findings/verdict.ts';
import { Gauge } from './gauge.ts';
import { infoOf, type Interval, intervalOfSlot, LEFT_OPEN, SLOT, SLOT_COUNT } from './intervals.ts';
import { ruleFor } from './rule.ts';
import type { Limit, TimingTable } from './table.ts';

/** What was measured for one interval in one direction. A symbol may cover several. */
export interface Part {
  slot: number;
  worst: Occurrence;
  margin: number;
  verdict: Verdict;
}

/** One symbol of the table, with all that was measured for it. */
export interface Parameter {
  symbol: string;
  limits: Limit[];
  rule: Rule;
  checked: number;
  violations: number;
  unresolved: number;
  /** The measurement with the least margin; its `detail` is the slot. */
  worst?: Occurrence;
  worstMargin: number;
  /** Whether it is a clock that passes by its mean period. */
  isNominal?: boolean;
}

/** Sees every measurement; for the histograms. */
export type Observer = (parameter: Parameter, margin: number) => void;

/** Some violations of one symbol, counted from 0: from `first` up to, but not including, `end`. */
export interface Batch {
  symbol: string;
  first: number;
  end: number;
}

interface Tally extends Parameter {
  /** A strobe counts once, with its worst verdict. */
  lastCycle: number;
  lastVerdict: Verdict;
  occurrences: Occurrences | undefined;
}

/** A strobe that had been open this long when its address changed is reported as left active, not as a short setup time. */
const LEFT_OPEN_FOR = 100 * US;

/** In samples: how far sampling and slow edges may put one period from the mean. */
const JITTER = 2.5;
const [FEWEST_PERIODS, FEWEST_SAMPLES] = [16, 4];

/** Past this many violations of a limit, those of one serial byte are listed as one. All are still counted. */
const MOST_LISTED = 100_000;

/** The one AC checker. A bus measures every interval that it can; the table decides which of them count. */
export class TimingChecker {
  private readonly tallies: Tally[];
  private readonly tallyOfSlot = new Array<Tally | undefined>(SLOT_COUNT).fill(undefined);
  private readonly gauges: Gauge[];
  private readonly parts = new Array<Part | undefined>(SLOT_COUNT).fill(undefined);

  constructor(
    readonly table: TimingTable | undefined,
    readonly findings: FindingLog,
    private readonly observer?: Observer,
    /** Behind a backpack, pins that change in one write change together at any sample rate. */
    private readonly exactSlots: ReadonlySet<number> = new Set(),
    /** Lists only these violations, and folds none of them. */
    private readonly batch?: Batch,
  ) {
    const examine = this.examine.bind(this);
    this.gauges = range(SLOT_COUNT).map((slot) => new Gauge(slot, examine));
    const bySymbol = groupBy(table?.limits ?? [], ({ symbol }) => symbol);
    this.tallies = table ? [...bySymbol].map(([symbol, limits]) => this.tallyFor(symbol, limits, table)) : [];
  }

  hasLimit(slot: number): boolean {
    return this.tallyOfSlot[slot] !== undefined;
  }

  /** NaN where the table sets none. */
  limitOf(slot: number): number {
    return this.gauges[slot].limit;
  }

  gauge(slot: number): Gauge {
    return this.gauges[slot];
  }

  /** See `Gauge.measure`. */
  measure(slot: number, from: number, to: number, step: number, cycle: number): void {
    this.gauges[slot].measure(from, to, step, cycle);
  }

  /** To be called at the end. A clock at its nominal rate shows periods on both sides of its limit, and is no fault. */
  acceptNominalClocks(): void {
    const { resolution, byRule, undecided } = this.findings;
    for (const tally of this.tallies) {
      const { worstMargin, worst, rule } = tally;
      const [nearPeriods, nearMargins] = [this.total('nearPeriods', tally), this.total('nearMargins', tally)];
      if (!worst || nearPeriods < FEWEST_PERIODS || tally.violations + tally.unresolved === 0) continue;
      const isSteady = worstMargin > -JITTER * resolution && FEWEST_SAMPLES * resolution <= worst.limit;
      if (!isSteady || nearMargins / nearPeriods < -CRYSTAL * worst.limit - resolution / Math.sqrt(nearPeriods))
        continue;
      Object.assign(tally, { violations: 0, unresolved: 0, isNominal: true });
      byRule.delete(rule);
      undecided.delete(rule);
    }
  }

  hasMeasured(interval: Interval): boolean {
    return this.gauges[SLOT[interval]].count + this.gauges[SLOT[interval] + 1].count > 0;
  }

  partsOf(symbol: string): Part[] {
    return this.parts.flatMap((part, slot) => (part && this.tallyOfSlot[slot]?.symbol === symbol ? [part] : []));
  }

  parameters(): Parameter[] {
    return this.tallies.map((tally) => ({
      ...tally,
      checked: this.total('count', tally),
    }));
  }

  private total(field: 'count' | 'nearPeriods' | 'nearMargins', tally: Tally): number {
    return this.gauges.reduce((sum, gauge) => sum + (this.tallyOfSlot[gauge.slot] === tally ? gauge[field] : 0), 0);
  }

  private tallyFor(symbol: string, limits: Limit[], table: TimingTable): Tally {
    const counts = { checked: 0, violations: 0, unresolved: 0, worstMargin: Infinity, worst: undefined };
    const rule = ruleFor(limits, table, () => this.tallies.flatMap(({ worst }) => worst ?? []));
    const tally: Tally = {
      symbol,
      limits,
      rule,
      ...counts,
      lastCycle: -1,
      lastVerdict: PASS,
      occurrences: undefined,
    };
    for (const { interval, on, ns } of limits) {
      for (const direction of on ? [Number(on === 'read')] : [0, 1]) {
        const slot = SLOT[interval] + direction;
        this.tallyOfSlot[slot] = tally;
        const gauge = this.gauges[slot];
        gauge.limit = Math.round(ns * NS);
        gauge.sign = infoOf(interval).isMaximum ? -1 : 1;
        gauge.unremarkable = Infinity;
        if (interval === 'clockCycle') gauge.nearBelow = gauge.limit + JITTER * this.findings.resolution;
      }
    }
    return tally;
  }

  private listsLatest({ symbol, violations }: Tally): boolean {
    const { batch } = this;
    return !batch || (symbol === batch.symbol && violations > batch.first && violations <= batch.end);
  }

  private examine(gauge: Gauge, from: number, to: number, step: number, cycle: number): void {
    const { slot, limit, sign } = gauge;
    const tally = this.tallyOfSlot[slot];
    if (!tally) return;
    const { findings } = this;
    const margin = (to - from - limit) * sign;
    gauge.count++;
    let part = this.parts[slot];
    if (!part || margin < part.margin) {
      const worst = { step, detail: slot, from, to, limit };
      part = this.parts[slot] = { slot, worst, margin, verdict: part?.verdict ?? PASS };
      if (margin < tally.worstMargin) [tally.worstMargin, tally.worst] = [margin, worst];
    }
    if (this.observer) this.observer(tally, margin);
    else gauge.unremarkable = limit * sign + Math.max(part.margin, findings.resolution);

    const verdict = judge(margin, from === to && this.exactSlots.has(slot & ~1) ? 0 : findings.resolution, limit);
    if (verdict === PASS) return;
    if (verdict > part.verdict) part.verdict = verdict;
    const before = cycle === tally.lastCycle ? tally.lastVerdict : PASS;
    tally.lastCycle = cycle;
    tally.lastVerdict = verdict > before ? verdict : before;
    const detail = from - to > LEFT_OPEN_FOR && intervalOfSlot(slot).endsWith('Setup') ? slot + LEFT_OPEN : slot;
    if (before === VIOLATION) {
      if (verdict === VIOLATION && this.listsLatest(tally)) findings.of(tally.rule).addToLast(detail, from, to, limit);
      return;
    }
    if (verdict === VIOLATION) tally.violations++;
    if (verdict === VIOLATION && this.listsLatest(tally)) {
      const violations = (tally.occurrences ??= findings.of(tally.rule));
      const folds = !this.batch && violations.count >= MOST_LISTED && violations.steps[violations.count - 1] === step;
      if (folds) violations.foldIntoLast(detail, from, to, limit);
      else violations.addInterval(step, detail, from, to, limit);
    }
    if (verdict === UNRESOLVED || before === UNRESOLVED) {
      tally.unresolved += Number(verdict === UNRESOLVED) - Number(before === UNRESOLVED);
      findings.undecidedOf(tally.rule, from, margin).count = tally.unresolved;
    }
  }
}
