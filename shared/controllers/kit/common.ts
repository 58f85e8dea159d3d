// What the controllers have in common: resets and power, and the rules that several datasheets share.
import { hex } from '../../base/text.ts';
import { EVENT, GAP, POWER_OFF, POWER_ON, RESET_STARTS, type Transfers } from '../../bus/transfers.ts';
import { type Advice, defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import type { Edit } from '../../findings/edit.ts';
import { fields } from '../../findings/fields.ts';
import { EVERY_COMMAND } from '../../findings/limitation.ts';
import { atLeast, type Occurrence, type Rule, type Wording } from '../../findings/rule.ts';
import { LINE } from '../../wiring/roles.ts';
import type { ControllerState, ModelContext, Op, Recorder, Register } from './controller.ts';
import { NEVER_READY, NO_RESET, NOT_READY, READBACK_MISMATCH, UNDEFINED_COMMAND } from './faults.ts';

export const EVENT_OP: Op = {
  name: 'Reset or power',
  kind: 'event',
  words: ({ parameter }) => {
    if (parameter & GAP) return 'Gap: the analyzer did not record';
    if (parameter & (POWER_ON | POWER_OFF)) return parameter & POWER_ON ? 'Supply on' : 'Supply off';
    return parameter & RESET_STARTS ? 'Reset: RES goes low' : 'Reset ends: RES goes high';
  },
};

export const UNDEFINED_OP: Op = {
  name: 'Undefined command',
  kind: 'command',
  words: ({ byte }) => `Undefined command ${hex(byte)}`,
};

/** Whether a reset or the supply's rise comes before the first bus cycle. */
export function opensWithReset({ flags, count }: Transfers): boolean {
  return count > 0 && (flags[0] & EVENT & ~GAP) !== 0;
}

/** Whether a line has a probe, or is known to be tied. */
export function isWired({ probed, wired = probed }: ModelContext, line: number): boolean {
  return (wired & line) !== 0;
}

export const incidental = (row: Register): Register => ({ ...row, isIncidental: true });

export const darkIf = (isSo: boolean | number, row: Register): Register => (isSo ? { ...row, fault: 'dark' } : row);

/** A value that was only assumed is no fault. */
export function faultyIf(isSo: boolean | number, fault: Diagnosis, row: Register): Register {
  return isSo && !row.isAssumed ? { ...row, fault } : row;
}

export const MIRRORED = defineDiagnosis({
  id: 'mirrored',
  title: 'The picture is mirrored',
  symptoms: ['mirrored', 'upside-down'],
  about: {
    meaning: 'The controller’s settings reverse one axis of the panel and not the other.',
    seen: 'Text reads backwards, as in a mirror.',
    method: 'The scan directions at the end of the capture are compared with the way that the module’s panel is wired.',
    fix: 'Reverse both axes or neither. If the real picture is right, set the mirror for your panel (--mirror).',
  },
  isGuess: true,
  describe: ({ settings, commands }: { settings: string; commands: string }) => ({
    cause: `${settings} reverses one axis of this panel and not the other.`,
    fix: `Send ${commands}. If the real display is not mirrored, your panel is wired differently, so change the mirror setting (--mirror).`,
  }),
});

/** `settings` reverses one axis of the panel and not the other. Sending `commands` fixes that. */
export const mirrored = (settings: string, commands: string, edit?: Edit): Diagnosis =>
  MIRRORED.of({ settings, commands }, { edit });

export const ALL_PIXELS_ON = defineDiagnosis({
  id: 'all-dots-on',
  title: 'Every pixel is on, whatever is drawn',
  symptoms: ['blank'],
  about: {
    meaning: 'The controller has a test mode that turns on every pixel, and the firmware leaves that mode on.',
    seen: 'Every pixel is on, and nothing that is drawn shows.',
    method: 'The test mode is on at the end of the capture.',
    fix: 'Send the command that ends the test mode.',
  },
  describe: ({ command }: { command: string }) => ({
    cause:
      'The controller’s all-pixels-on test mode is active at the end of the capture, and hides the contents of RAM.',
    fix: `Send ${command}.`,
  }),
});

export const allPixelsOn = (command: string, edit?: Edit): Diagnosis => ALL_PIXELS_ON.of({ command }, { edit });

export const ODD_SETTING = defineDiagnosis({
  id: 'odd-setting',
  title: 'An unusual setting is left on',
  symptoms: ['shifted', 'part-missing', 'mirrored'],
  about: {
    meaning:
      'The datasheet allows the setting, but firmware seldom means to keep it. Examples are right-to-left text, a display offset and partial mode.',
    seen: 'The picture is shifted or partly hidden, or text runs backwards.',
    method: 'The controller’s registers are checked at the end of the capture.',
    fix: 'If the setting is not intended, send the command that the report names.',
  },
  isGuess: true,
  describe: (words: Advice & { title: string }) => words,
});

/** A setting that is seldom meant to stay. Only the chip knows the setting, so the chip gives the words. */
export const oddSetting = (title: string, cause: string, fix: string, edit?: Edit): Diagnosis =>
  ODD_SETTING.of({ title, cause, fix }, { edit });

export function register(name: string, value: number | boolean | string, meaning: string, isAssumed = false): Register {
  const text = typeof value === 'string' ? value : String(Number(value));
  return {
    name,
    value: text,
    meaning: isAssumed && text !== '?' ? `${meaning} (assumed)` : meaning,
    isAssumed: isAssumed || text.includes('?'),
  };
}

/** An address, or `?` for one that is not known. */
export function addressText(address: number, digits = 2): string {
  return address < 0 ? '?' : hex(address, digits);
}

/** The required wait plus two samples, so that a new capture on the same analyzer proves the wait long enough. */
export function safeWait({ limit }: Occurrence, { resolution }: Wording): string {
  return atLeast(limit + 2 * resolution);
}

/** One sentence for each kind of violation that the rule had. */
export function forEachDetail(wording: Wording, sentence: (worst: Occurrence) => string): string {
  return [...new Set(wording.worstOfEachDetail().map(sentence))].join(' ');
}

export function undefinedCommand(section: string): Rule {
  return {
    ...UNDEFINED_COMMAND,
    needs: EVERY_COMMAND,
    section,
    effect: 'The datasheet does not say what the controller does. Some undefined codes start a test mode.',
    what: ({ detail }) => `Command ${hex(detail)} is not in the datasheet’s command table.`,
    fix: ({ detail }) =>
      `Find where the firmware sends ${hex(detail)}. If the byte was meant as data, correct the level of RS (DC).`,
  };
}

const MISMATCH = fields({ got: 8, expected: 8 });

/** Report it with `mismatchDetail`. */
export function readbackMismatch(section: string): Rule {
  return {
    ...READBACK_MISMATCH,
    needs: EVERY_COMMAND,
    section,
    effect:
      'Either the controller is not in the state that the firmware expects, or the firmware reads wrong values from the bus.',
    what: (worst, { when }) =>
      `The read at ${when(worst.step)} returned ${hex(MISMATCH.of(worst).got)}. The expected value was ${hex(MISMATCH.of(worst).expected)}.`,
    fix: () => 'Fix any earlier fault first. Then check that the host’s data pins are inputs while it reads.',
  };
}

export function mismatchDetail(expected: number, got: number): number {
  return MISMATCH.pack({ got, expected });
}

export function neverReady(section: string, what: Rule['what']): Rule {
  return {
    ...NEVER_READY,
    weight: 'spoils',
    shows: 'The firmware hangs, waiting for the display',
    needs: EVERY_COMMAND,
    section,
    effect: 'Nothing more is sent to the display while the firmware stays in its polling loop.',
    what,
    fix: () =>
      'Check that the host’s data pins are inputs while it reads. Check also that the module has power, and that RES was pulsed.',
  };
}

/** Makes a state's registers. Each is marked as assumed if one of its `facts` is. */
export const registerOf =
  ({ assumed }: ControllerState) =>
  (name: string, value: number | boolean | string, meaning: string, facts = 0): Register =>
    register(name, value, meaning, (assumed & facts) !== 0);

export function notReady(section: string): Rule {
  return {
    ...NOT_READY,
    needs: EVERY_COMMAND,
    section,
    effect: 'The transfer may be lost.',
    corrupts: true,
    what: () => 'Bit 7, the busy flag, was 1 in the last status read before the transfer.',
    fix: () => 'Read the status again until bit 7 is 0.',
  };
}

/** For a rule about how things stand at the end. It blames `step`, unless the `facts` that it rests on were never seen. */
export function reportAtEnd(
  { log, findings }: Recorder,
  rule: Rule,
  { assumed }: ControllerState,
  facts: number,
  step: number,
  detail = 0,
): void {
  if (assumed & facts) findings.report({ ...rule, needs: { ...rule.needs, facts } }, log.count, detail);
  else findings.report(rule, step < 0 ? log.count : step, detail);
}

export function noReset(section: string): Rule {
  return {
    ...NO_RESET,
    needs: { everyPulse: true },
    section,
    effect: 'The registers start with undefined values, so the display may start differently each time.',
    what: () => 'VDD rises and commands follow, with no low pulse on RES between them.',
    fix: () => 'Pulse RES low once the supply is stable, before the first command.',
  };
}

/** Reports each power-on that a bus cycle follows with no reset between. It takes a probe on RES to tell. */
export function reviewResetAfterPowerOn({ transfers, probed }: ModelContext, rule: Rule, { findings }: Recorder): void {
  if (!(probed & LINE.RES && probed & LINE.VDD)) return;
  for (let step = 1; step < transfers.count; step++) {
    if (transfers.flags[step - 1] & POWER_ON && !(transfers.flags[step] & EVENT)) findings.report(rule, step);
  }
}
