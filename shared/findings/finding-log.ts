import { MarginBins } from './margin-bins.ts';
import { Occurrences } from './occurrences.ts';
import { type Occurrence, type Rule, startOfWait, type WaitRule } from './rule.ts';
import { decidingResolution, judge, PASS, UNRESOLVED, type Verdict, VIOLATION } from './verdict.ts';

/** The checks of one rule that the capture is too coarse to decide. */
export interface Undecided {
  count: number;
  first: number;
  decidingResolution: number;
  /** Whether one measures exactly its limit, which no sample rate decides. */
  isAtLimit: boolean;
}

/** Every wait of one rule after one thing, whatever its verdict. */
export interface WaitTally {
  bins: MarginBins;
  /** The wait with the least margin, and that margin. */
  worst: Occurrence;
  margin: number;
  /** The steps of the violations that another rule reports, by that rule. */
  reportedAs: Map<Rule, number[]>;
}

interface LatestWait {
  rule: WaitRule;
  detail: number;
  tally: WaitTally;
}

/** Where the bus, the timing checker and the controller report what they find. */
export class FindingLog {
  readonly byRule = new Map<Rule, Occurrences>();
  readonly undecided = new Map<Rule, Undecided>();
  /** For each rule, by what starts the wait. */
  readonly waits = new Map<WaitRule, Map<number, WaitTally>>();
  /** The tally of the latest wait, since the next wait is nearly always of the same kind. */
  private latestWait: LatestWait | undefined;
  private waitBefore: LatestWait | undefined;
  private latest: Occurrences | undefined;

  /** A log that is not `recording` still gives verdicts, for replays that only want the state. */
  constructor(
    readonly resolution: number,
    private readonly recording = true,
  ) {}

  /** A log that holds just these violations. */
  narrowedTo(violations: readonly Occurrences[]): FindingLog {
    const log = new FindingLog(this.resolution);
    for (const occurrences of violations) log.byRule.set(occurrences.rule, occurrences);
    return log;
  }

  of(rule: Rule): Occurrences {
    if (this.latest?.rule === rule) return this.latest;
    this.latest = this.byRule.get(rule) ?? new Occurrences(rule);
    this.byRule.set(rule, this.latest);
    return this.latest;
  }

  report(rule: Rule, step: number, detail = 0): void {
    if (this.recording) this.of(rule).add(step, detail);
  }

  /** Reports the steps from `from` up to, but not including, `to`. */
  reportEach(rule: Rule, from: number, to: number): void {
    if (!this.recording) return;
    const occurrences = this.of(rule);
    for (let step = from; step < to; step++) occurrences.add(step, 0);
  }

  /** Judges a wait of at least `limit`, counts it, and reports it if it is surely too short. */
  wait(rule: WaitRule, step: number, from: number, to: number, limit: number, detail = 0): Verdict {
    const margin = to - from - limit;
    const verdict = judge(margin, this.resolution, limit);
    if (!this.recording) return verdict;
    // A wait whose start was not seen is no measurement.
    if (Number.isFinite(margin)) this.count(rule, step, from, to, limit, detail, verdict);
    if (verdict === VIOLATION) this.of(rule).addInterval(step, detail, from, to, limit);
    if (verdict === UNRESOLVED && rule.severity === 'error') this.undecidedOf(rule, from, margin).count++;
    return verdict;
  }

  /** As `wait`, for the wait before each of the steps from `from` up to, but not including, `to`. */
  waitBeforeEach(
    rule: WaitRule,
    { opens, closes }: Record<'opens' | 'closes', Float64Array>,
    from: number,
    to: number,
    limit: number,
  ): void {
    if (!this.recording || from >= to) return;
    const tally = this.tallyOf(rule, 0);
    for (let step = from; step < to; step++) {
      const margin = opens[step] - closes[step - 1] - limit;
      if (margin >= tally.margin && margin >= this.resolution) tally.bins.add(margin, PASS);
      else this.wait(rule, step, closes[step - 1], opens[step], limit);
    }
  }

  /** Counts a wait in the row of `rule`, and makes no second finding for what `reporter` has reported at its step. */
  countWait(rule: WaitRule, { step, from, to, limit, detail }: Occurrence, reporter: Rule): void {
    const margin = to - from - limit;
    if (!this.recording || !Number.isFinite(margin)) return;
    const verdict = judge(margin, this.resolution, limit);
    const { reportedAs } = this.count(rule, step, from, to, limit, detail, verdict);
    if (verdict !== VIOLATION) return;
    const steps = reportedAs.get(reporter) ?? [];
    reportedAs.set(reporter, steps);
    steps.push(step);
  }

  undecidedOf(rule: Rule, time: number, margin: number): Undecided {
    let tally = this.undecided.get(rule);
    if (!tally)
      this.undecided.set(rule, (tally = { count: 0, first: time, decidingResolution: Infinity, isAtLimit: false }));
    tally.decidingResolution = Math.min(tally.decidingResolution, decidingResolution(margin, this.resolution));
    tally.isAtLimit ||= margin === 0;
    return tally;
  }

  private count(
    rule: WaitRule,
    step: number,
    from: number,
    to: number,
    limit: number,
    detail: number,
    verdict: Verdict,
  ): WaitTally {
    const tally = this.tallyOf(rule, detail);
    const margin = to - from - limit;
    tally.bins.add(margin, verdict);
    if (margin < tally.margin) [tally.margin, tally.worst] = [margin, { step, detail, from, to, limit }];
    return tally;
  }

  private tallyOf(rule: WaitRule, detail: number): WaitTally {
    const { latestWait, waitBefore } = this;
    // Each transfer is checked against two rules in turn: the usual time, and that of the slowest module.
    if (latestWait?.rule === rule && latestWait.detail === detail) return latestWait.tally;
    if (waitBefore?.rule === rule && waitBefore.detail === detail) return waitBefore.tally;
    let tallies = this.waits.get(rule);
    if (!tallies) this.waits.set(rule, (tallies = new Map<number, WaitTally>()));
    const start = startOfWait(rule, detail);
    let tally = tallies.get(start);
    if (!tally) {
      const worst = { step: 0, detail, from: NaN, to: NaN, limit: NaN };
      tallies.set(start, (tally = { bins: new MarginBins(), worst, margin: Infinity, reportedAs: new Map() }));
    }
    this.waitBefore = latestWait;
    this.latestWait = { rule, detail, tally };
    return tally;
  }
}
