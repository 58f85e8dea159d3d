// Two open captures under comparison. The waveform, and every other view, is of the one that is shown.
import { viewAround } from '../analysis/lanes.ts';
import { NS } from '../base/units.ts';
import { type Comparison, comparisonOf } from '../compare/comparison.ts';
import { screenDifference, seenAt } from '../compare/ending.ts';
import { moduleToShare, rejectOtherDisplay } from '../compare/pair.ts';
import { type Both, onBoth, otherThan, type Side } from '../compare/sides.ts';
import { type ComparisonSummary, summariseComparison } from '../report/comparison/summary.ts';
import { COMPARISON_FORMATS } from '../report/comparison/formats.ts';
import { infoOf, type Opened, openUnder } from './opened.ts';
import { MARK, type PairFrame, type PairView, type Target } from './protocol.ts';

export class Pairing {
  private readonly comparison: Comparison | undefined;

  constructor(
    readonly sides: Both<Opened>,
    public shown: Side,
    readonly home: Side,
  ) {
    const { good, bad } = onBoth((side) => sides[side].results?.analysis);
    this.comparison = good && bad && comparisonOf({ good, bad });
  }

  /** Gives the other capture the module of `leader`, if that has one. */
  static sharing(sides: Both<Opened>, leader: Side, shown: Side, home: Side): Pairing {
    const [analysis, follower] = [sides[leader].results?.analysis, sides[otherThan(leader)]];
    if (!analysis || JSON.stringify(analysis.module) === JSON.stringify(follower.results?.analysis.module))
      return new Pairing(sides, shown, home);
    const setup = { ...infoOf(follower)?.setup, module: moduleToShare(analysis) };
    return new Pairing(
      { ...sides, [otherThan(leader)]: openUnder(follower.loaded, setup, { isSetupRemembered: false }) },
      shown,
      home,
    );
  }

  /** The good capture tells the module, unless the user has chosen one. A capture that needs wiring is shown first. */
  static of(sides: Both<Opened>, home: Side): Pairing {
    const { good, bad } = onBoth((side) => sides[side].results?.analysis.detection);
    if (good && bad) rejectOtherDisplay(good, bad);
    const leader = sides.bad.results?.analysis.setup.module || !sides.good.results ? 'bad' : 'good';
    const pairing = Pairing.sharing(sides, leader, home, home);
    if (!pairing.sides.good.results) pairing.shown = 'good';
    return pairing;
  }

  get current(): Opened {
    return this.sides[this.shown];
  }

  replacing(side: Side, next: Opened): Pairing {
    return Pairing.sharing({ ...this.sides, [side]: next }, side, side, this.home);
  }

  swapped(): Pairing {
    return new Pairing({ good: this.sides.bad, bad: this.sides.good }, otherThan(this.shown), otherThan(this.home));
  }

  view(): PairView {
    const names = onBoth((side) => this.sides[side].loaded.files.name);
    return {
      shown: this.shown,
      home: this.home,
      names,
      summary: this.summary(onBoth((side) => ({ name: names[side] }))),
    };
  }

  async exported(format: keyof typeof COMPARISON_FORMATS): Promise<string> {
    const [good, bad] = await Promise.all(Object.values(onBoth((side) => this.sides[side].loaded.files.sha256())));
    const summary = this.summary(
      onBoth((side) => ({ name: this.sides[side].loaded.files.name, sha256: { good, bad }[side] })),
    );
    if (!this.comparison || !summary) throw new Error('one of the captures has no results');
    return COMPARISON_FORMATS[format](this.comparison, summary);
  }

  /** The command that ends at a moment of the shown file's own time, and in view the wait that follows it. */
  target(atNs: number, waitNs = 0): Target | undefined {
    const { analysis, targets } = this.current.results ?? {};
    const time = Math.round(atNs * NS - (analysis?.capture.origin ?? 0));
    const target = targets?.ofTime(time - 1);
    if (!target || !waitNs) return target;
    return {
      ...target,
      time,
      view: viewAround({ from: time, to: time + waitNs * NS }, 0, (target.view.to - target.view.from) / 2),
    };
  }

  /** Both screens: the shown one at `time`, and the other at `otherNs` of its own file, or else as far through its commands. */
  frame(time: number, otherNs?: number, keepsSymptom = false): PairFrame | undefined {
    const { comparison, shown } = this;
    if (!comparison) return undefined;
    const { scripts } = comparison;
    const { origin } = scripts[otherThan(shown)].analysis.capture;
    const otherTime = otherNs === undefined ? this.counterpartOf(comparison, time) : Math.round(otherNs * NS - origin);
    const times = onBoth((side) => (side === shown ? time : otherTime));
    const { screens, marks } = screenDifference(
      onBoth((side) => seenAt(scripts[side].analysis, times[side])),
      scripts,
    );
    // Two captures often diverge while both screens are still blank.
    const { duration } = scripts[shown].analysis.capture;
    if (keepsSymptom && !marks.some(Boolean)) return this.frame(duration);
    return {
      screens,
      marks: marks.map((mark) => mark * MARK.DIFFERS),
      moments: onBoth((side) => scripts[side].analysis.formatTime(times[side])),
    };
  }

  private summary(files: Parameters<typeof summariseComparison>[1]): ComparisonSummary | undefined {
    return this.comparison && summariseComparison(this.comparison, files);
  }

  private counterpartOf({ scripts, rows }: Comparison, time: number): number {
    const [side, other] = [this.shown, otherThan(this.shown)];
    const [ours, theirs] = [scripts[side], scripts[other]];
    const steps = ours.analysis.replay.stepsBy(time);
    if (steps === ours.analysis.transfers.count) return theirs.analysis.capture.duration;
    const item = ours.itemAfter(steps) + 1;
    const row = rows.findLast(
      ({ kind, from, to }) => (kind === 'same' || kind === 'changed') && from[side] <= item && to[other] > from[other],
    );
    if (!row) return 0;
    const twin = Math.min(row.from[other] + item - row.from[side], row.to[other] - 1);
    const share =
      item < row.to[side]
        ? Math.max(0, steps - ours.firstSteps[item]) / (ours.lastSteps[item] + 1 - ours.firstSteps[item])
        : 1;
    const first = theirs.firstSteps[twin];
    return theirs.analysis.transfers.closes[first + Math.floor(share * (theirs.lastSteps[twin] + 1 - first)) - 1] ?? 0;
  }
}
