import { Occurrences } from './occurrences.ts';
import type { Rule } from './rule.ts';
import { decidingResolution, judge, UNRESOLVED, type Verdict, VIOLATION } from './verdict.ts';

/** The checks of one rule that the capture is too coarse to decide. */
export interface Undecided {
  count: number;
  first: number;
  decidingResolution: number;
  /** Whether one measures exactly its limit, which no sample rate decides. */
  isAtLimit: boolean;
}

/** Where the bus, the timing checker and the controller report what they find. */
export class FindingLog {
  readonly byRule = new Map<Rule, Occurrences>();
  readonly undecided = new Map<Rule, Undecided>();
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

  /** Judges a wait of at least `limit`, and reports it if it is surely too short. */
  wait(rule: Rule, step: number, from: number, to: number, limit: number, detail = 0): Verdict {
    const margin = to - from - limit;
    const verdict = judge(margin, this.resolution, limit);
    if (!this.recording) return verdict;
    if (verdict === VIOLATION) this.of(rule).addInterval(step, detail, from, to, limit);
    if (verdict === UNRESOLVED && rule.severity === 'error') this.undecidedOf(rule, from, margin).count++;
    return verdict;
  }

  undecidedOf(rule: Rule, time: number, margin: number): Undecided {
    let tally = this.undecided.get(rule);
    if (!tally)
      this.undecided.set(rule, (tally = { count: 0, first: time, decidingResolution: Infinity, isAtLimit: false }));
    tally.decidingResolution = Math.min(tally.decidingResolution, decidingResolution(margin, this.resolution));
    tally.isAtLimit ||= margin === 0;
    return tally;
  }
}
