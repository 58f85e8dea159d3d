// A firmware that polls goes on as soon as its own display is ready. A table must wait long enough for any.
import type { Analysis } from '../analysis/analysis.ts';
import { playOn } from '../analysis/run.ts';
import { Transfers } from '../bus/transfers.ts';
import { FindingLog } from '../findings/finding-log.ts';

/** One wait may hide a longer one: that for the usual oscillator hides that for the slowest. */
const ROUNDS = 3;
/** A whole byte after the last command, so that its wait is measured too. */
const STEPS_AFTER = 2;

/** The datasheet's waits, in picoseconds, after those steps up to `last` that need more time once the polls are gone. */
export function waitsWithoutPolls({ bench, transfers, commands }: Analysis, last: number): Map<number, number> {
  const waits = new Map<number, number>();
  const isPoll = (step: number): boolean =>
    commands.kindOf(step) === 'poll' || (commands.kindOf(step) === 'nibble' && commands.kindOf(step + 1) === 'poll');
  const steps: number[] = [];
  for (let step = 0, after = 0; step < transfers.count && after < STEPS_AFTER; step++) {
    if (isPoll(step)) continue;
    steps.push(step);
    if (step > last) after++;
  }
  if (steps.at(-1) === steps.length - 1) return waits;
  for (let round = 0; round < ROUNDS; round++) {
    const [unpolled, stepClosingAt] = [new Transfers(), new Map<number, number>()];
    let [shift, earliest] = [0, 0];
    for (const step of steps) {
      shift = Math.max(shift, earliest - transfers.opens[step]);
      unpolled.addFrom(transfers, step);
      unpolled.opens[unpolled.count - 1] += shift;
      const close = (unpolled.closes[unpolled.count - 1] += shift);
      stepClosingAt.set(close, step);
      earliest = close + (waits.get(step) ?? 0);
    }
    for (const occurrences of playOn(bench, unpolled, new FindingLog(0)).findings.byRule.values())
      for (let index = 0; index < occurrences.count; index++) {
        const { from, limit } = occurrences.at(index);
        const step = stepClosingAt.get(from);
        if (step !== undefined && isPoll(step + 1) && limit > (waits.get(step) ?? 0)) waits.set(step, limit);
      }
  }
  return waits;
}
