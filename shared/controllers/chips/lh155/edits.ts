// What the fix of each rule changes, so that the fix can be tried.
import { asCommands, type Edit } from '../../../findings/edit.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { ADDRESS_NOT_SET, MODULE_SETTING, NOT_READY, PROHIBITED_SETTING } from '../../kit/faults.ts';
import { pollingUntilReady, stepAfter, stepBefore } from '../../kit/log-edits.ts';
import { atEachViolation } from '../../kit/violation-edits.ts';
import { OP, OPS, SET_REGISTER } from './ops.ts';
import { ADDRESS_ORDER, EXTENDED_MODE } from './rules.ts';
import { settingOf, UNSUITED } from './settings.ts';
import { BIT, FACT_OF_REGISTER, REG } from './state.ts';

type Editing = (violations: Occurrences, log: CommandLog) => Edit | undefined;

const [CLEAR_RE, SET_RE] = [REG.RE << 4, (REG.RE << 4) | 1];
const sets =
  (register: number) =>
  (op: number): boolean =>
    op === SET_REGISTER + register;

const suitedSettings: Editing = (violations, log) => {
  // Only the firmware's author knows which register a read was meant for.
  if (violations.worstOfEachDetail().every(({ detail }) => settingOf(detail).kind === UNSUITED.readAddress))
    return undefined;
  return atEachViolation(violations, (editor, step, detail) => {
    const { kind, needed } = settingOf(detail);
    if (kind === UNSUITED.segmentDrive) editor.insert(step, asCommands(CLEAR_RE));
    else if (kind === UNSUITED.nLine) editor.replace(step, log.bytes[step] & ~BIT.NLIN);
    else if (kind !== UNSUITED.readAddress) editor.replace(step, needed);
    if (kind !== UNSUITED.segmentCommand) return;
    editor.insert(step, asCommands(SET_RE));
    editor.insert(step + 1, asCommands(CLEAR_RE));
  });
};

/** Once for each stretch with RE=1, so that only Duty and Boost is sent in extended mode. */
const leavingExtendedMode: Editing = (violations, log) => ({
  transfers(editor) {
    const isBoundary = (op: number): boolean => sets(REG.RE)(op) || op === OP.event;
    const isDutyOrBoundary = (op: number): boolean => sets(REG.DUTY)(op) || isBoundary(op);
    let end = -1;
    for (const step of violations.steps.subarray(0, violations.count)) {
      if (step < end) continue;
      end = stepAfter(log, step, isBoundary);
      const [earlier, later] = [stepBefore(log, step, isDutyOrBoundary), stepAfter(log, step, isDutyOrBoundary)];
      editor.insert(earlier + 1, asCommands(CLEAR_RE));
      if (sets(REG.DUTY)(log.ops[earlier]) || later === end) continue;
      editor.insert(later, asCommands(SET_RE));
      editor.insert(later + 1, asCommands(CLEAR_RE));
    }
  },
});

const lowerHalfFirst: Editing = (violations, log) =>
  atEachViolation(violations, (editor, step) => {
    const [upper, lower] = [REG.Y_HIGH, REG.Y_LOW].map((register) => stepBefore(log, step, sets(register)));
    editor.replace(upper, log.bytes[lower]);
    editor.replace(lower, log.bytes[upper]);
  });

/** The address is known only where the firmware set it just before Increment Control. */
const addressSentAgain: Editing = (violations, log) => {
  const endsSearch = (op: number): boolean => OPS[op].kind !== 'command' && OPS[op].kind !== 'poll';
  const commandsFor = (step: number, missed: number): number[] | undefined => {
    const needed = missed & FACT_OF_REGISTER[REG.Y_LOW] ? missed | FACT_OF_REGISTER[REG.Y_HIGH] : missed;
    const steps = [REG.X, REG.Y_LOW, REG.Y_HIGH]
      .filter((register) => needed & FACT_OF_REGISTER[register])
      .map((register) => stepBefore(log, step, (op) => sets(register)(op) || endsSearch(op)));
    return steps.some((sent) => sent < 0 || endsSearch(log.ops[sent]))
      ? undefined
      : steps.map((sent) => log.bytes[sent]);
  };
  if (!commandsFor(violations.steps[0], violations.detailAt(0))) return undefined;
  return atEachViolation(violations, (editor, step, detail) => {
    const commands = commandsFor(step, detail);
    if (commands) editor.insert(step, asCommands(...commands));
  });
};

const EDITS: Partial<Record<string, Editing>> = {
  [MODULE_SETTING.id]: suitedSettings,
  [PROHIBITED_SETTING.id]: suitedSettings,
  [EXTENDED_MODE.id]: leavingExtendedMode,
  [ADDRESS_ORDER.id]: lowerHalfFirst,
  [ADDRESS_NOT_SET.id]: addressSentAgain,
  [NOT_READY.id]: (violations, log) =>
    pollingUntilReady(violations, log, OP.readRegister, (status) => status & ~BIT.ACL),
};

export const editFor: Editing = (violations, log) => EDITS[violations.rule.id]?.(violations, log);
