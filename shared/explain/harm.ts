// Follows the transfers of a violation to what still depends on them at the end.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { weighViolations } from '../analysis/tolerance.ts';
import { remembered } from '../base/remembered.ts';
import { POWER_ON, RESET_STARTS } from '../bus/transfers.ts';
import { MISSING_PARAMETER } from '../controllers/kit/faults.ts';
import { PIXEL_ON } from '../controllers/kit/screen.ts';
import { forEachSource } from '../controllers/kit/visible-addresses.ts';
import { forEachWrite } from './ledger.ts';

const NEVER = -1;

/** For each pixel at the end, the earliest of the writes that it still shows. */
const writesBehindPixels = remembered((analysis: Analysis): Int32Array => {
  const { model, run } = analysis;
  const writtenAt = new Int32Array(run.finalState.ram.length).fill(NEVER);
  const copies = model.ops.map((op) => [0, ...(op.copies ?? [])]);
  forEachWrite(run, 0, (address, span, step) => {
    if (address < 0) return;
    for (const offset of copies[run.log.ops[step]])
      for (let word = address + offset; word < address + offset + span; word++) writtenAt[word] = step;
  });
  const behind = new Int32Array(analysis.lastDrawing.dots.length).fill(NEVER);
  forEachSource(model, run.finalState, run.context, (address, pixel) => {
    const step = writtenAt[address];
    if (step !== NEVER && (behind[pixel] === NEVER || step < behind[pixel])) behind[pixel] = step;
  });
  return behind;
});

/** The pixels at the end that show a write from step `first` to step `last`. */
export function pixelsFrom(analysis: Analysis, first: number, last: number): number {
  return writesBehindPixels(analysis).reduce(
    (count, step) => count + Number(step >= Math.max(0, first) && step <= last),
    0,
  );
}

/** The last step that brings every register to a known value: a reset, or an init sequence that does the same. */
const lastRestart = remembered(({ transfers: { flags, count }, model, run: { log } }: Analysis): number => {
  const resets = model.ops.map((op) => op.resets);
  let step = count - 1;
  while (step > NEVER && !(flags[step] & (RESET_STARTS | POWER_ON)) && !resets[log.ops[step]]?.(log.bytes[step]))
    step--;
  return Math.max(step, model.lastRestart?.(log) ?? NEVER);
});

/** Whether the registers and the pixels at the end are the same, whatever the controller made of these transfers. */
function isOutlived({ occurrences, weight }: Finding, analysis: Analysis): boolean {
  const { run, model, commands, lastDrawing } = analysis;
  const steps = occurrences.steps.subarray(0, occurrences.count);
  const last = steps[steps.length - 1];
  if (occurrences.rule.traits?.includes('lasts-throughout') || last >= run.log.count - 1 || !lastDrawing.on)
    return false;

  // A lost byte of data moves the rest of its run too.
  let end = last;
  while (end + 1 < run.log.count && commands.kindOf(commands.endOfCommand(end + 1)) === 'data') end++;
  const isOfData = (step: number): boolean => {
    // Data in the place of a parameter spoils a setting, which no later drawing restores.
    if (occurrences.rule.id === MISSING_PARAMETER.id) return false;
    const { kind, opensRun } = model.ops[run.log.ops[commands.endOfCommand(step)]];
    return kind === 'data' || opensRun === true;
  };
  const restart = lastRestart(analysis);
  if (steps.some((step) => step >= restart && !isOfData(step))) return false;
  if (pixelsFrom(analysis, 0, end) > 0 || pixelsFrom(analysis, end + 1, Infinity) === 0) return false;
  // Damage that the replay shows was seen, although it is drawn over later.
  const wasSeen = (): boolean => model.render(analysis.replay.stateAfter(end + 1), true).dots.includes(PIXEL_ON);
  return weight !== 'spoils' || !wasSeen();
}

/** Whether each of a rule's violations is tolerated or outlived. */
export function isHarmless(finding: Finding, analysis: Analysis): boolean {
  if (finding.weight === 'tolerated' || isOutlived(finding, analysis)) return true;
  const { steps, count } = finding.occurrences;
  const restart = lastRestart(analysis);
  if (steps[0] >= restart || steps[count - 1] < restart) return false;
  const [before, since] = finding.occurrences.parted((step) => step < restart);
  return (
    weighViolations(since, analysis.transfers, analysis.bench).weight === 'tolerated' &&
    isOutlived({ ...finding, occurrences: before }, analysis)
  );
}
