// Turns clicks and keys into things to select.
import type { Analysis } from '../analysis/analysis.ts';
import { type Finding, momentOf, spanOf } from '../analysis/findings.ts';
import { dimensionOf, viewAround } from '../analysis/lanes.ts';
import { clamp, lastAtMost, maxBy } from '../base/arrays.ts';
import { grouped } from '../base/text.ts';
import { formatDuration } from '../base/units.ts';
import { BUSY } from '../controllers/kit/faults.ts';
import { isSamePicture } from '../controllers/kit/screen.ts';
import type { Occurrence } from '../findings/rule.ts';
import { FindingMarks } from '../replay/finding-marks.ts';
import type { StepKind, Target } from './protocol.ts';
import { whereItShows } from './symptom.ts';

/** A search for a change of the screen gives up here, and stops at that command. */
const MOST_ROWS_SEARCHED = 3000;

export class Targets {
  private readonly marks: FindingMarks<Finding>;

  constructor(private readonly analysis: Analysis) {
    this.marks = new FindingMarks(analysis.findings);
  }

  /** A row of the list, with its first violation if it has one. */
  ofSteps(first: number, last: number): Target {
    const { transfers, commands } = this.analysis;
    const row = commands.row(commands.rowOfStep(first));
    const isRow = row.first === first && row.last === last;
    const span = { from: transfers.opens[first], to: transfers.closes[last] };
    const target = {
      first,
      last,
      time: span.to,
      view: viewAround(span, 0, span.to - span.from),
      words: isRow ? commands.rowWords(row) : commands.words(last),
    };
    const [finding] = this.marks.within(first, last);
    if (!finding) return target;
    const { rule, occurrence, message, dimension } = this.ofFinding(
      finding,
      this.marks.indexWithin(finding, first, last),
    );
    return { ...target, rule, occurrence, message, dimension };
  }

  ofStep(step: number): Target | undefined {
    const { commands, transfers } = this.analysis;
    if (transfers.count === 0) return undefined;
    const last = commands.endOfCommand(clamp(step, 0, transfers.count - 1));
    return this.ofSteps(commands.startOfByte(last), last);
  }

  /** The command that a diagnosis blames. It has no rule, so that the list does not scroll away to a finding. */
  ofCause(step: number): Target | undefined {
    const target = this.ofStep(step);
    return target && { ...target, rule: undefined, showsAt: whereItShows(this.analysis, step) };
  }

  /** The row of the command list that is under way at `time`, or comes next. */
  ofTime(time: number): Target | undefined {
    const { commands, replay } = this.analysis;
    if (commands.rowCount === 0) return undefined;
    const { first, last } = commands.row(commands.rowOfStep(replay.stepsBy(time)));
    return this.ofSteps(first, last);
  }

  /** `rule` may also be the symbol of a wait's row. `index` left out: the worst. */
  ofRule(rule: string, index?: number): Target | undefined {
    const { findings, unconfirmed, timing, waits } = this.analysis;
    const finding = [...findings, ...unconfirmed].find((candidate) => candidate.rule === rule);
    if (finding) return this.ofFinding(finding, clamp(index ?? finding.worstIndex, 0, finding.occurrences.count - 1));
    const wait = waits.find((row) => row.symbol === rule) ?? waits.find((row) => row.rule === rule);
    if (wait?.worst) return { ...this.ofMeasurement(wait.rule, wait.worst), row: wait.symbol };
    const worst = timing.find(({ symbol }) => symbol === rule)?.worst;
    return worst && this.ofOccurrence(rule, worst);
  }

  /** The next or previous thing of a kind, from the selection if there is one at the playhead. */
  neighbour(kind: StepKind, time: number, direction: 1 | -1, current?: Target): Target | undefined {
    if (kind === 'finding') return this.neighbouringViolation(time, direction, current);
    if (kind === 'screen') return this.neighbouringScreen(time, direction);
    if (kind === 'frame') return this.neighbouringFrame(time, direction);
    const { commands, transfers, replay } = this.analysis;
    const done = replay.stepsBy(time);
    let step = direction > 0 ? done : done - 1 - Number(transfers.closes[done - 1] === time);
    const isPassedOver = (candidate: number): boolean =>
      !commands.completes(candidate) ||
      (commands.kindOf(candidate) === 'poll' && this.marks.within(candidate, candidate).length === 0);
    while (step >= 0 && step < transfers.count && isPassedOver(step)) step += direction;
    return step >= 0 && step < transfers.count ? this.ofStep(step) : undefined;
  }

  /** One measurement of a limit or a wait, as its finding's occurrence if it is one. */
  ofMeasurement(rule: string, worst: Occurrence): Target {
    const { findings, unconfirmed } = this.analysis;
    for (const finding of [...findings, ...unconfirmed].filter((candidate) => candidate.rule === rule)) {
      const { steps, count } = finding.occurrences;
      const isSame = ({ from, to }: Occurrence): boolean => from === worst.from && to === worst.to;
      const index = steps
        .subarray(0, count)
        .findIndex((step, at) => step === worst.step && isSame(finding.occurrences.at(at)));
      if (index >= 0) return this.ofFinding(finding, index);
    }
    return this.ofOccurrence(rule, worst);
  }

  private ofOccurrence(rule: string, occurrence: Occurrence): Target {
    const { analysis } = this;
    const { transfers, commands, resolution } = analysis;
    const span = spanOf(occurrence, transfers);
    const dimension = dimensionOf(analysis, rule, occurrence);
    const step = Math.min(occurrence.step, transfers.count - 1);
    const last = step < 0 ? step : commands.endOfCommand(step);
    const first = commands.startOfByte(step);
    const around = { from: transfers.opens[first] ?? span.from, to: transfers.closes[last] ?? span.to };
    return {
      first,
      last,
      time: momentOf(occurrence, transfers),
      view: dimension
        ? viewAround(span, dimension.limit, 3 * resolution.ps)
        : viewAround(step < 0 ? span : around, 0, Math.max(4 * (around.to - around.from), 50e6)),
      words: step < 0 ? '' : commands.words(last),
      rule,
      dimension,
    };
  }

  private ofFinding({ rule, occurrences }: Finding, index: number): Target {
    const occurrence = occurrences.at(index);
    const after = occurrences.rule.wait?.after(occurrence);
    return {
      ...this.ofOccurrence(rule, occurrence),
      row: this.analysis.waits.find((wait) => wait.rule === rule && wait.after === after)?.symbol,
      occurrence: index,
      showsAt: whereItShows(this.analysis, occurrence.step, rule === BUSY.id),
      message: this.analysis.messageOf(occurrences.rule, occurrence),
    };
  }

  /** Violations are in order of step, then of rule, then of their own number, so that every one is reached. */
  private neighbouringViolation(time: number, direction: 1 | -1, current?: Target): Target | undefined {
    const { findings, replay } = this.analysis;
    const at = findings.findIndex(
      ({ rule }) => rule === current?.rule && current.occurrence !== undefined && current.time === time,
    );
    const occurrence = current?.occurrence ?? 0;
    const step = at < 0 ? replay.stepsBy(time) - 0.5 : findings[at].occurrences.steps[occurrence];
    const candidates = findings.flatMap((finding, order) => {
      const { steps, count } = finding.occurrences;
      const before = lastAtMost(steps, order < at ? step : step - 0.25, count);
      const index = order === at ? occurrence + direction : before + Number(direction > 0);
      return index >= 0 && index < count && !finding.waived
        ? [{ finding, index, place: steps[index] + order / findings.length }]
        : [];
    });
    const nearest = maxBy(candidates, ({ place }) => -direction * place);
    return nearest && this.ofFinding(nearest.finding, nearest.index);
  }

  /** The moment at which a frame is whole. */
  private neighbouringFrame(time: number, direction: 1 | -1): Target | undefined {
    const { run, transfers } = this.analysis;
    const { firstSteps = [], lastSteps = [] } = run.frames ?? {};
    const ends = lastSteps.map((step) => transfers.closes[step]);
    const index = direction > 0 ? lastAtMost(ends, time) + 1 : lastAtMost(ends, time - 1);
    if (index < 0 || index >= ends.length) return undefined;
    const [first, last] = [firstSteps[index], lastSteps[index]];
    const span = { from: transfers.opens[first], to: ends[index] };
    const words = `Frame ${grouped(index + 1)} of ${grouped(ends.length)}, sent in ${formatDuration(span.to - span.from, 3)}`;
    return { first, last, time: span.to, view: viewAround(span), words };
  }

  private neighbouringScreen(time: number, direction: 1 | -1): Target | undefined {
    const { analysis } = this;
    const { commands, replay, transfers } = analysis;
    if (transfers.count === 0) return undefined;
    const done = replay.stepsBy(time);
    const state = replay.stateAfter(done);
    const shown = analysis.screenOf(state);
    const start =
      direction > 0
        ? done < transfers.count
          ? commands.rowOfStep(done)
          : commands.rowCount
        : commands.rowOfStep(Math.max(0, done - 1)) - 1;
    for (let index = start, applied = done; index >= 0 && index < commands.rowCount; index += direction) {
      const { first, last, main } = commands.row(index);
      if (commands.kindOf(main) === 'poll') continue;
      const screen = analysis.screenOf(
        direction > 0 ? replay.advance(state, applied, last + 1) : replay.stateAfter(last + 1),
      );
      applied = last + 1;
      if (Math.abs(index - start) >= MOST_ROWS_SEARCHED || !isSamePicture(screen, shown))
        return this.ofSteps(first, last);
    }
    return undefined;
  }
}
