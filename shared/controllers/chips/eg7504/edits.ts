// What the fix of each rule changes, so that the fix can be tried.
import { MS } from '../../../base/units.ts';
import { RESET_STARTS, RS_HIGH } from '../../../bus/transfers.ts';
import { asCommands, asData, type Edit, type TransferEditor, type Write } from '../../../findings/edit.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { MODULE_SETTING, NOT_READY, STRAY_DATA } from '../../kit/faults.ts';
import { pollingUntilReady, stepAfter, stepBefore } from '../../kit/log-edits.ts';
import { atEachViolation } from '../../kit/violation-edits.ts';
import { OP, OP_OF_CODE } from './ops.ts';
import { AFTER_RESET, POWER_OFF_ORDER, SLEEP_ORDER, WAKE_WAIT } from './power-rules.ts';
import { DUTY, INCOMPLETE_COMMAND, STRAY_READ } from './rules.ts';
import { CODE, dutyFor, PARAMETERS, POWER_HOLD, SETTINGS, STATUS, WAKE_TIME } from './state.ts';

type Editing = (violations: Occurrences, log: CommandLog) => Edit | undefined;

/** More than two samples of the slowest analyzer that can follow this bus. */
const MARGIN = MS;
export const SLEEP_OFF_AND_WAIT: Write = { byte: CODE.SLPOFF, wait: WAKE_TIME + MARGIN };

const SETTING_OPS = Object.keys(SETTINGS).map((code) => OP_OF_CODE[Number(code)]);
const isNoPoll = (op: number): boolean => op !== OP.status;

/** In place of the Sleep Off at `step`. */
function wakeWithDisplayOff(editor: TransferEditor, step: number): void {
  editor.insert(step, [{ byte: CODE.DOFF }, SLEEP_OFF_AND_WAIT, { byte: CODE.DON }]);
  editor.drop(step);
}

const wakingInOrder: Editing = (violations) =>
  atEachViolation(violations, (editor, step, detail) => {
    if (detail === CODE.SLPOFF) wakeWithDisplayOff(editor, step);
    else editor.wait(step, WAKE_TIME + MARGIN);
  });

/** Firmware that sleeps with the display on may rely on it being on after waking. */
const sleepingInOrder: Editing = (violations, log) =>
  atEachViolation(violations, (editor, step) => {
    editor.insert(step, asCommands(CODE.DOFF));
    const endsSleep = [OP_OF_CODE[CODE.SLPOFF], OP_OF_CODE[CODE.DOFF], OP.event];
    const next = stepAfter(log, step, (op) => endsSleep.includes(op));
    if (log.ops[next] === OP_OF_CODE[CODE.SLPOFF]) wakeWithDisplayOff(editor, next);
  });

const sleepingBeforePowerOff: Editing = (violations, log) =>
  atEachViolation(violations, (editor, step, detail) => {
    const isReset = (op: number, at: number): boolean => op === OP.event && (log.parameters[at] & RESET_STARTS) !== 0;
    const before = detail === AFTER_RESET ? log.ops.subarray(0, step).findLastIndex(isReset) : step;
    editor.insert(before, [{ byte: CODE.DOFF }, { byte: CODE.SLPON, wait: POWER_HOLD + MARGIN }]);
  });

const suitedDuty: Editing = (violations, log) =>
  atEachViolation(violations, (editor, step, detail) => {
    const duty = dutyFor(DUTY.of({ detail }).lines);
    if (log.ops[step] === OP_OF_CODE[CODE.DTYSET]) editor.replace(step, duty);
    else editor.insert(step, [...asCommands(CODE.DTYSET), ...asData(duty)]);
  });

const writeCommandBeforeData: Editing = (violations, log) =>
  atEachViolation(violations, (editor, step, detail) => {
    if (detail === STRAY_READ) return editor.drop(step);
    const [before, after] = [stepBefore(log, step, isNoPoll), stepAfter(log, step, isNoPoll)].map((at) => log.ops[at]);
    // One byte after a setting is a parameter too many, and was never meant for RAM.
    const isSurplus = SETTING_OPS.includes(before) && after !== OP.stray;
    if (before !== OP.stray && !isSurplus) editor.insert(step, asCommands(CODE.MWRITE));
  });

/** Parameters that were sent with A0 low show as undefined commands. A parameter that was never sent is not known. */
const parametersAsData: Editing = (violations, log) => {
  const gotNone = (step: number): boolean => log.ops[stepBefore(log, step, isNoPoll)] !== OP.awaiting;
  const miswired = new Set<number>();
  violations.steps.subarray(0, violations.count).forEach((step, index) => {
    if (gotNone(step) && log.ops[stepAfter(log, step, isNoPoll)] === OP.undefined)
      miswired.add(violations.detailAt(index));
  });
  if (miswired.size === 0) return undefined;
  return {
    transfers(editor) {
      let last = -1;
      violations.steps.subarray(0, violations.count).forEach((step, index) => {
        const code = violations.detailAt(index);
        // A parameter can have the code of a command that takes parameters itself.
        if (step <= last || !miswired.has(code) || !gotNone(step)) return;
        last = step;
        for (let sent = 0; sent < PARAMETERS[code]; sent++) {
          last = stepAfter(log, last, isNoPoll);
          if (log.ops[last] !== OP.event) editor.set(last, { flags: RS_HIGH });
        }
      });
    },
  };
};

const EDITS: Partial<Record<string, Editing>> = {
  [WAKE_WAIT.id]: wakingInOrder,
  [SLEEP_ORDER.id]: sleepingInOrder,
  [POWER_OFF_ORDER.id]: sleepingBeforePowerOff,
  [MODULE_SETTING.id]: suitedDuty,
  [STRAY_DATA.id]: writeCommandBeforeData,
  [INCOMPLETE_COMMAND.id]: parametersAsData,
  [NOT_READY.id]: (violations, log) => pollingUntilReady(violations, log, OP.status, (status) => status | STATUS.READY),
};

export const editFor: Editing = (violations, log) => EDITS[violations.rule.id]?.(violations, log);
