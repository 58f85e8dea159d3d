// The edits of the rules that any controller can violate. Each chip's model gives those of its own rules.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { lastAtMost, range } from '../base/arrays.ts';
import { RUNT_PULSE } from '../bus/rules.ts';
import type { Edit } from '../findings/edit.ts';
import type { Occurrences } from '../findings/occurrences.ts';
import { infoOf } from '../timing/intervals.ts';
import { LEAST_SHARE_OF_CYCLE } from '../timing/rule.ts';
import { limitOf } from './violations.ts';

/** A fix's wait also allows for the slowest oscillator, which takes up to 1.42 times as long. */
const WAIT_WITH_MARGIN = 1.5;
/** A trial of a timing fix is short, and never reaches more violations than this. */
const MOST_STRETCHED = 40_000;

function waitingLonger(occurrences: Occurrences, resolution: number): Edit {
  return {
    transfers(editor) {
      const { steps, count } = occurrences;
      for (
        let index = lastAtMost(steps, editor.from - 1, count) + 1;
        index < count && steps[index] < editor.to;
        index++
      ) {
        const { step, from, to, limit } = occurrences.at(index);
        editor.wait(step, WAIT_WITH_MARGIN * limit + 2 * resolution - (to - from));
      }
    },
  };
}

/** A slower clock stretches every interval by the same factor, until those that follow the clock are long enough too. */
function slowerClock(cycle: Finding, analysis: Analysis): Edit | undefined {
  const worstOf = ({ occurrences, worstIndex }: Finding): { length: number; limit: number } => {
    const { from, to, limit } = occurrences.at(worstIndex);
    return { length: to - from, limit };
  };
  const period = worstOf(cycle);
  if (period.length <= 0) return undefined;
  const following = analysis.findings.flatMap((finding) => {
    const interval = limitOf(finding, analysis)?.interval;
    return interval && infoOf(interval).followsClock ? worstOf(finding) : [];
  });
  const factors = [period, ...following]
    .filter(({ length }) => length >= LEAST_SHARE_OF_CYCLE * period.length)
    .map(({ length, limit }) => (limit + 2 * analysis.resolution.ps) / length);
  const factor = Math.max(...factors);
  return { retime: (time) => time * factor };
}

/** Delays the second edge of each interval, and all that follows it. Two edges in one sample cannot be parted. */
function stretched(occurrences: Occurrences, resolution: number): Edit | undefined {
  const count = Math.min(occurrences.count, MOST_STRETCHED);
  const intervals = range(count)
    .map((index) => occurrences.at(index))
    .sort((earlier, later) => earlier.to - later.to);
  const [ends, delays] = [new Float64Array(count), new Float64Array(count)];
  for (let index = 0, total = 0; index < count; index++) {
    const { from, to, limit } = intervals[index];
    if (to <= from) return undefined;
    ends[index] = to;
    delays[index] = total += limit + 2 * resolution - (to - from);
  }
  return { retime: (time) => time + (delays[lastAtMost(ends, time)] ?? 0) };
}

function withoutGlitches(occurrences: Occurrences): Edit {
  return {
    transfers(editor) {
      // A bounce at start-up has a negative detail, and is not among the transfers.
      for (let index = 0; index < occurrences.count; index++)
        if (occurrences.detailAt(index) >= 0) editor.drop(occurrences.steps[index]);
    },
  };
}

export function editOf(finding: Finding, analysis: Analysis): Edit | undefined {
  const { occurrences } = finding;
  const { model, run, resolution } = analysis;
  const interval = limitOf(finding, analysis)?.interval;
  if (interval === 'clockCycle') return slowerClock(finding, analysis);
  // The firmware cannot make the module answer sooner, or an edge steeper.
  if (interval) return infoOf(interval).isMaximum ? undefined : stretched(occurrences, resolution.ps);
  if (finding.rule === RUNT_PULSE.id) return withoutGlitches(occurrences);
  const ofChip = model.editFor?.(occurrences, run.finalState, run.log);
  return ofChip ?? (occurrences.rule.wait && waitingLonger(occurrences, resolution.ps));
}
