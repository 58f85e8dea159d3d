// What the controllers have in common: resets and power, and the rules that several sheets share.
import { hex } from '../../base/text.ts';
import { EVENT, GAP, POWER_OFF, POWER_ON, RESET_STARTS, type Transfers } from '../../bus/transfers.ts';
import { EVERY_COMMAND } from '../../findings/limitation.ts';
import { fields } from '../../findings/fields.ts';
import { atLeast, type Occurrence, type Rule, type Wording } from '../../findings/rule.ts';
import { LINE } from '../../wiring/roles.ts';
import type { ControllerState, ModelContext, Op, Recorder, Register } from './controller.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';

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

export const incidental = (own: Register): Register => ({ ...own, isIncidental: true });

export const darkIf = (isSo: boolean | number, own: Register): Register => (isSo ? { ...own, fault: 'dark' } : own);

/** A value that was only assumed is no fault. */
export function faultyIf(isSo: boolean | number, fault: Diagnosis, own: Register): Register {
  return isSo && !own.isAssumed ? { ...own, fault } : own;
}

/** `settings` flips one axis of the glass and not the other. */
export function mirrored(settings: string, cure: string): Diagnosis {
  return {
    id: 'mirrored',
    title: 'The picture is mirrored',
    isGuess: true,
    cause: `${settings} reverses one axis of this glass and not the other.`,
    fix: `Send ${cure}. If the real picture is right, your glass is wired otherwise: say so with --mirror.`,
  };
}

export function allPixelsOn(cure: string): Diagnosis {
  return {
    id: 'all-dots-on',
    title: 'Every dot is on, whatever is drawn',
    isGuess: false,
    cause: 'The test mode that lights all dots is still on at the end, so RAM does not show.',
    fix: `Send ${cure}.`,
  };
}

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

/** Rules that a slip in the wiring or in the nibble phase would explain. */
export const GARBLING_CAUSES = [
  'runt-pulse',
  'undefined-level',
  'read-during-init',
  'nibble-desync',
  'partial-byte',
  'missing-ack',
];

/** The whole wait, with enough to spare that the same analyzer will pass it. */
export function safeWait({ limit }: Occurrence, { resolution }: Wording): string {
  return atLeast(limit + 2 * resolution);
}

/** One sentence for each kind of breach that the rule had. */
export function forEachDetail(wording: Wording, sentence: (worst: Occurrence) => string): string {
  return [...new Set(wording.worstOfEachDetail().map(sentence))].join(' ');
}

export function undefinedCommand(section: string): Rule {
  return {
    id: 'undefined-command',
    severity: 'error',
    title: 'Undefined command',
    needs: EVERY_COMMAND,
    section,
    effect: 'The datasheet does not say what the controller does; some such codes start a test mode.',
    causes: GARBLING_CAUSES,
    what: ({ detail }) => `${hex(detail)} was sent as a command, and the command table has no such code.`,
    fix: ({ detail }) =>
      `Find where the firmware sends ${hex(detail)}. If it was meant as data, RS has the wrong level.`,
  };
}

const MISMATCH = fields({ got: 8, expected: 8 });

/** Report it with `mismatchDetail`. */
export function readbackMismatch(section: string): Rule {
  return {
    id: 'readback-mismatch',
    severity: 'warning',
    title: 'A read differs from what was written',
    needs: EVERY_COMMAND,
    section,
    effect: 'The controller is not in the state that the firmware believes, or the bus is being read wrongly.',
    causes: [...GARBLING_CAUSES, 'busy', 'never-ready'],
    what: (worst, { when }) =>
      `The read at ${when(worst.step)} gave ${hex(MISMATCH.of(worst).got)} where ${hex(MISMATCH.of(worst).expected)} was due.`,
    fix: () => 'Mend any earlier finding first. Then check that the host’s data pins are inputs while it reads.',
  };
}

export function mismatchDetail(expected: number, got: number): number {
  return MISMATCH.pack({ got, expected });
}

export function neverReady(section: string, what: Rule['what']): Rule {
  return {
    id: 'never-ready',
    weight: 'spoils',
    shows: 'The firmware hangs, waiting for the display',
    severity: 'warning',
    title: 'The controller never becomes ready',
    needs: EVERY_COMMAND,
    section,
    effect: 'The firmware hangs in its polling loop.',
    what,
    fix: () =>
      'Check that the host’s data pins are inputs while it reads, that RES was pulsed, and that the module has its supply.',
  };
}

/** Makes a state's registers. Each is marked as assumed if one of its `facts` is. */
export const registerOf =
  ({ assumed }: ControllerState) =>
  (name: string, value: number | boolean | string, meaning: string, facts = 0): Register =>
    register(name, value, meaning, (assumed & facts) !== 0);

export function notReady(section: string): Rule {
  return {
    id: 'not-ready',
    severity: 'warning',
    title: 'Write although the status said busy',
    needs: EVERY_COMMAND,
    section,
    effect: 'The write may be lost.',
    corrupts: true,
    what: () => 'The last status before a write had bit 7 set, which means busy.',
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
    id: 'no-reset',
    severity: 'warning',
    title: 'No reset after power-on',
    needs: { everyPulse: true },
    section,
    effect: 'The registers start with any values, so the display may come up differently each time.',
    what: () => 'The supply came up and commands followed with no low pulse on RES.',
    fix: () => 'Pulse RES low once the supply is steady, before the first command.',
  };
}

/** Reports each power-on that a bus cycle follows with no reset between. It takes a probe on RES to tell. */
export function reviewResetAfterPowerOn({ transfers, probed }: ModelContext, rule: Rule, { findings }: Recorder): void {
  if (!(probed & LINE.RES && probed & LINE.VDD)) return;
  for (let step = 1; step < transfers.count; step++) {
    if (transfers.flags[step - 1] & POWER_ON && !(transfers.flags[step] & EVENT)) findings.report(rule, step);
  }
}

/** A setting that is seldom meant to stay. */
export function oddSetting(title: string, cause: string, fix: string): Diagnosis {
  return { id: 'odd-setting', title, isGuess: true, cause, fix };
}
