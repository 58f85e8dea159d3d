import { hex, listed } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, measured, required, type Rule, type WaitRule } from '../../../findings/rule.ts';
import { forEachDetail, neverReady, noReset, readbackMismatch, safeWait, undefinedCommand } from '../../kit/common.ts';
import {
  ADDRESS_NOT_SET,
  ADDRESS_RANGE,
  MODULE_SETTING,
  NOT_READY,
  PROHIBITED_SETTING,
  RESET_WAIT,
} from '../../kit/faults.ts';
import { settingOf, UNSUITED, type Variant } from './settings.ts';
import { BIT, dutyOf, FACT, NONE } from './state.ts';

const biasOf = (byte: number): string => (byte & BIT.BIAS ? '1/7' : '1/9');
const ADDRESS_PARTS: [fact: number, words: string][] = [
  [FACT.x, 'X'],
  [FACT.yLow, 'the lower half of Y'],
  [FACT.yHigh, 'the upper half of Y'],
];

function settingWords(detail: number): { what: string; fix: string } {
  const { kind, sent, needed } = settingOf(detail);
  const fix = `Send ${hex(needed)} in place of ${hex(sent)}.`;
  switch (kind) {
    case UNSUITED.duty:
      return {
        what: `Duty and Boost (${hex(sent)}) sets 1/${dutyOf(sent & 15)} duty. This module needs 1/${dutyOf(needed & 15)} duty.`,
        fix,
      };
    case UNSUITED.bias:
      return {
        what: `Power Control 1 (${hex(sent)}) sets ${biasOf(sent)} bias. This module needs ${biasOf(needed)} bias.`,
        fix,
      };
    case UNSUITED.segmentOn:
      return {
        what: `Display Control 1 (${hex(sent)}) sets SEGON (bit 2). This module’s datasheet requires that bit to be 0.`,
        fix,
      };
    case UNSUITED.segmentCommand:
      return {
        what: `Command ${hex(sent)} was sent with RE=0. This module’s datasheet has that command only with RE=1, as Duty and Boost.`,
        fix: `Send 0xF1, ${hex(needed)}, 0xF0 in place of ${hex(sent)}.`,
      };
    case UNSUITED.segmentDrive:
      return {
        what: `Command ${hex(sent)} was sent with RE=1, so the controller took it as Segment Drive and set IR. The datasheet requires IR to be 0.`,
        fix: `To switch the display on, send RE Register (0xF0) before ${hex(sent)}. If you meant Segment Drive, clear bit 0.`,
      };
    case UNSUITED.nLine:
      return {
        what: 'Display Control 2 (0x9n) switches n-line alternation on, but no line count is set. The count must be 2 to 64.',
        fix: 'Set the count with n-line Alternation (0x6n and 0x7n), or clear NLIN (bit 2).',
      };
    default:
      return {
        what: 'A register was read, but no valid register was selected for reading.',
        fix: 'Before the read, send Register to Read (0xCn), with n = 0 or 2 to F.',
      };
  }
}

export const EXTENDED_MODE = defineRule({
  id: 'extended-mode',
  severity: 'warning',
  title: 'Extended command mode (RE=1) is left on',
  symptoms: ['blank', 'faint'],
  about: {
    meaning:
      'On the LH155, RE=1 selects the extended commands. Ordinary commands and RAM access are defined only for RE=0.',
    seen: 'The display stays blank or keeps its old contrast, because the commands for display on and for contrast do not work.',
    method: 'The replay follows RE, and reports each RAM access or ordinary command while RE is 1.',
    fix: 'Send RE Register (0xF0) after the extended commands.',
  },
  needs: { ...EVERY_COMMAND, facts: FACT.re },
  effect: 'With RE=1, the commands for display on and for contrast do not work.',
  what: ({ detail }) =>
    `${detail === NONE ? 'RAM was accessed' : `Command ${hex(detail)} was sent`} while RE was 1. The datasheet requires RE=0 for this access.`,
  fix: () => 'Send RE Register (0xF0) straight after the Duty and Boost command.',
});

export const ADDRESS_ORDER = defineRule({
  id: 'address-order',
  severity: 'warning',
  title: 'Y address set in the wrong order',
  symptoms: ['shifted'],
  about: {
    meaning: 'The LH155’s Y address is set in two commands, and the datasheet requires the lower half first.',
    seen: 'Data may appear on the wrong line.',
    method: 'RAM is accessed after the upper half (0x3n) and then the lower half (0x2n).',
    fix: 'Send the lower half (0x2n), then the upper half (0x3n).',
  },
  needs: EVERY_COMMAND,
  effect: 'The data may go to another line.',
  what: () => 'RAM was accessed after the upper half of Y was set before the lower half.',
  fix: () => 'Send Y Address Lower (0x2n) first, then Y Address Upper (0x3n).',
});

export const DUMMY_READ = defineRule({
  id: 'dummy-read',
  severity: 'warning',
  title: 'RAM read without a dummy read',
  symptoms: ['noise'],
  about: {
    meaning: 'On the LH155, the first RAM read after an address command or a write returns old data.',
    seen: 'A driver that reads, changes and writes back its pixels draws noise.',
    method: 'A write follows a single RAM read.',
    fix: 'Read twice, and use the second value.',
  },
  needs: EVERY_COMMAND,
  effect: 'The first read returns old data, so a read-modify-write corrupts the byte.',
  what: () => 'RAM was read only once after an address command or a write.',
  fix: () => 'Read twice, and use the second value.',
});

export function rulesFor({ cite }: Variant) {
  const resetWait: WaitRule = {
    ...RESET_WAIT,
    wait: { name: 'Reset time', after: () => 'software reset (ACL)', until: 'the next write' },
    severity: 'warning',
    title: 'Command too soon after the software reset',
    needs: EVERY_COMMAND,
    section: cite('7-10', '2-4.11'),
    effect: 'The reset is still running, and may undo the write.',
    corrupts: true,
    what: (worst) =>
      `A write came ${measured(worst)} after the ACL bit was set. The reset needs two oscillator cycles, which is ${required(worst)}.`,
    fix: (worst, wording) => `Wait ${safeWait(worst, wording)} after setting ACL in Power Control 1.`,
  };
  return {
    undefinedCommand: undefinedCommand(cite('7', '2.3, Command Function')),
    addressRange: {
      ...ADDRESS_RANGE,
      weight: 'spoils',
      shows: 'Part of the picture is lost',
      severity: 'error',
      title: 'Y address out of range',
      needs: EVERY_COMMAND,
      section: cite('7-4', '2-4.4'),
      effect: 'The data is lost, or lands on another line.',
      corrupts: true,
      what: ({ detail }) => `The Y address was set to ${hex(detail)}. The datasheet prohibits 0x43 and above.`,
      fix: () => 'Keep Y within 0x00-0x3F for the graphic display.',
    },
    prohibitedBoost: {
      ...PROHIBITED_SETTING,
      title: 'Prohibited boost level',
      needs: { ...EVERY_COMMAND, facts: FACT.re },
      section: cite('7-12', '2-4.13'),
      effect: 'The booster’s output voltage is undefined.',
      what: ({ detail }) =>
        `Duty and Boost (${hex(settingOf(detail).sent)}) sets both BS1 and BS0. At most one of the two bits may be set.`,
      fix: (_, wording) => forEachDetail(wording, ({ detail }) => settingWords(detail).fix),
    },
    moduleSetting: {
      ...MODULE_SETTING,
      needs: EVERY_COMMAND,
      section: cite('7-6 to 7-14', '1.1, 2-4.6 to 2-4.15'),
      effect: 'Rows may be missing, or the contrast may be wrong.',
      what: (_, wording) => forEachDetail(wording, ({ detail }) => settingWords(detail).what),
      fix: (_, wording) => forEachDetail(wording, ({ detail }) => settingWords(detail).fix),
    },
    extendedMode: { ...EXTENDED_MODE, section: cite('7-13', '2-4.14') },
    addressOrder: { ...ADDRESS_ORDER, section: cite('7-4', '2-4.4') },
    addressNotSet: {
      ...ADDRESS_NOT_SET,
      title: 'Address not set after Increment Control',
      needs: EVERY_COMMAND,
      section: cite('7-9', '2-4.10'),
      effect: 'The data may go to any address.',
      what: ({ detail }) => {
        const missed = ADDRESS_PARTS.filter(([fact]) => detail & fact).map(([, words]) => words);
        return `Increment Control makes the address invalid. RAM was then accessed without setting ${listed(missed, 'or')}.`;
      },
      fix: () =>
        'After every Increment Control (0xAn), send X Address (0x0n), Y Address Lower (0x2n) and Y Address Upper (0x3n).',
    },
    dummyRead: { ...DUMMY_READ, section: cite('6-2', '2.5.2') },
    // The datasheets give only a typical oscillator frequency, so this is an error only when the user gives one.
    resetWait,
    resetWaitAtGivenRate: { ...resetWait, severity: 'error' },
    notReady: {
      ...NOT_READY,
      title: 'Write before the software reset has finished',
      needs: EVERY_COMMAND,
      section: cite('7-10', '2-4.11'),
      effect: 'The reset will undo the write.',
      corrupts: true,
      what: () => 'The last read of Power Control 1 before a write had the reset bit (ACL) at 1.',
      fix: () => 'Read Power Control 1 again until ACL (bit 0) is 0.',
    },
    neverReady: neverReady(
      cite('7-10', '2-4.11'),
      () => 'The host polls Power Control 1, and the reset bit (ACL) stays 1.',
    ),
    noReset: noReset(cite('6-17')),
    readback: readbackMismatch(cite('6-2, 6-3', '2.5.2, 2.5.3')),
  } satisfies Record<string, Rule>;
}

export type Rules = ReturnType<typeof rulesFor>;
