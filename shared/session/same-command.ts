// Finds a moment of one capture in the next, by the command that was under way.
import type { Analysis } from '../analysis/analysis.ts';

const COLUMNS = ['ops', 'parameters', 'bytes'] as const;
/** The closest likeness first: a fix may change a command's value, or the place that it writes to. */
const LIKENESSES = [COLUMNS, ['ops', 'parameters'], ['ops', 'bytes'], ['ops']] as const;

/** The step of `after` that is like `step`, and has as many like it before it; or else the last that is like it. */
function twinOf(before: Analysis, after: Analysis, step: number): number | undefined {
  const [ours, theirs] = [before.commands.log, after.commands.log];
  for (const columns of LIKENESSES) {
    const isLike = (log: typeof ours, at: number): boolean =>
      columns.every((column) => log[column][at] === ours[column][step]);
    let [earlier, twin] = [0, -1];
    for (let at = 0; at < step; at++) if (isLike(ours, at)) earlier++;
    for (let at = 0; at < theirs.count && earlier >= 0; at++)
      if (isLike(theirs, at)) [twin, earlier] = [at, earlier - 1];
    if (twin >= 0) return twin;
  }
  return undefined;
}

/** How much later the command at `time` comes in `after`; 0 if that capture does not have it. */
export function delayOfCommand(before: Analysis, after: Analysis, time: number): number {
  const { commands, replay, transfers } = before;
  if (transfers.count === 0 || before.module.controller !== after.module.controller) return 0;
  const next = Math.min(replay.stepsBy(time), transfers.count - 1);
  const isLastNearer = next > 0 && time - transfers.closes[next - 1] < transfers.opens[next] - time;
  let step = commands.endOfCommand(isLastNearer ? next - 1 : next);
  // The number of polls differs from run to run.
  while (step > 0 && ['poll', 'nibble'].includes(commands.kindOf(step))) step--;
  const twin = twinOf(before, after, step);
  return twin === undefined ? 0 : after.transfers.closes[twin] - transfers.closes[step];
}
