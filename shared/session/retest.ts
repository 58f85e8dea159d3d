// A fault that is absent from a new capture is fixed only if that capture makes the same check.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import type { TimingRow } from '../analysis/timing-summary.ts';
import type { Cause } from '../explain/causes.ts';
import { explain } from '../explain/explanation.ts';
import { showsInitSequence } from '../explain/ledger.ts';
import { denies } from '../findings/limitation.ts';
import { controllerOf } from '../modules/module.ts';

/** A fix may draw a little less than the fault did, such as a text without its line ending. */
const SHARE_OF_THE_DRAWING = 3 / 4;
const PIXELS_IN_A_BYTE = 8;

function countSteps({ commands }: Analysis, end: number, isCounted: (step: number) => boolean): number {
  let count = 0;
  for (let step = 0; step < Math.min(end, commands.log.count); step++) if (isCounted(step)) count++;
  return count;
}

/** The data writes in the steps before `end`. */
const drawnBy = (analysis: Analysis, end = Infinity): number =>
  countSteps(analysis, end, (step) => analysis.commands.kindOf(step) === 'data');

const timesSent = (analysis: Analysis, op: number, end = Infinity): number =>
  countSteps(analysis, end, (step) => analysis.commands.log.ops[step] === op);

function writesInAScreen({ module, model: { cell } }: Analysis): number {
  const pixelsInAWrite = controllerOf(module).isColour ? 1 : cell ? cell.width * cell.height : PIXELS_IN_A_BYTE;
  return (module.glass.width * module.glass.height) / pixelsInAWrite;
}

/** The nearest command from `start` on, or back. */
function commandFrom({ commands }: Analysis, start: number, direction: 1 | -1): number[] {
  for (let step = start; step >= 0 && step < commands.log.count; step += direction)
    if (commands.kindOf(step) === 'command') return [step];
  return [];
}

/** Whether the new capture has the command at `step`, or the one before it, since a fix may remove a command. */
function startsInTime(before: Analysis, after: Analysis, step: number): boolean {
  if (showsInitSequence(before) && !showsInitSequence(after)) return false;
  const [nearest = commandFrom(before, step, 1).at(0)] = commandFrom(before, step, -1);
  if (nearest === undefined) return true;
  return [nearest, ...commandFrom(before, nearest - 1, -1)].some(
    (at) => timesSent(after, before.commands.log.ops[at]) > 0,
  );
}

/** Whether the new capture goes on as far as `step`: by its drawing, or by its commands once the drawing is over. */
function reaches(before: Analysis, after: Analysis, step: number): boolean {
  const [drawnEarlier, drawn] = [drawnBy(before, step), drawnBy(after)];
  if (drawnEarlier < drawnBy(before)) return drawn > drawnEarlier;
  const commands = [...commandFrom(before, step, 1), ...commandFrom(before, step + 1, 1)];
  const isSentAsOften = (at: number): boolean => {
    const op = before.commands.log.ops[at];
    return timesSent(after, op) >= timesSent(before, op, at + 1);
  };
  return drawn >= drawnEarlier && (commands.length === 0 || commands.some(isSentAsOften));
}

/** A diagnosis is made from the picture, so it takes the drawing that follows its step too. */
function drawsEnough(before: Analysis, after: Analysis, step: number): boolean {
  const judged = Math.min(drawnBy(before), drawnBy(before, step) + writesInAScreen(before));
  return drawnBy(after) >= SHARE_OF_THE_DRAWING * judged;
}

/** Whether the new capture is only the start or the end of the same bytes. */
function isExcerpt({ transfers: whole }: Analysis, { transfers: part }: Analysis): boolean {
  const matchesAt = (offset: number): boolean =>
    part.values.subarray(0, part.count).every((value, step) => value === whole.values[offset + step]);
  return part.count < whole.count && [0, whole.count - part.count].some(matchesAt);
}

/** The AC limit, or the waits, that a rule's violations are in. None for a rule that measures nothing. */
const violatedRows = ({ timing, waits }: Analysis, { rule }: Finding): TimingRow[] =>
  [...timing.filter(({ symbol }) => symbol === rule), ...waits.filter((wait) => wait.rule === rule)].filter(
    ({ violations }) => violations > 0,
  );

function isMeasuredAndMet({ timing, waits }: Analysis, { symbol, parts = [] }: TimingRow): boolean {
  const row = [...timing, ...waits].find((candidate) => candidate.symbol === symbol);
  const violated = parts.filter(({ margin }) => margin < 0);
  return row?.status === 'pass' && violated.every(({ slot }) => row.parts?.some((part) => part.slot === slot));
}

function canProve({ unconfirmed, unresolved, limitations }: Analysis, { rule, occurrences }: Finding): boolean {
  return (
    ![...unconfirmed, ...unresolved].some((open) => open.rule === rule) &&
    !limitations.some((limitation) => !limitation.steps && denies(limitation, occurrences.rule.needs))
  );
}

/** Whether `after` would have shown a cause that `before` has. */
export function isRetested({ finding, diagnosis }: Cause, before: Analysis, after: Analysis): boolean {
  if (before.module.controller !== after.module.controller || explain(after).picture === 'unknown') return false;
  const blamed = finding?.occurrences.steps[0] ?? diagnosis?.step ?? 0;
  const step = Math.max(0, Math.min(blamed, before.transfers.count - 1));
  if (!startsInTime(before, after, step) || !reaches(before, after, step)) return false;
  if (finding && !canProve(after, finding)) return false;
  const rows = finding ? violatedRows(before, finding) : [];
  if (rows.length) return rows.every((row) => isMeasuredAndMet(after, row));
  if (before.module.id !== after.module.id || isExcerpt(before, after)) return false;
  return finding !== undefined || drawsEnough(before, after, step);
}
