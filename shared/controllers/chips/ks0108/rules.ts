import { formatDuration } from '../../../base/units.ts';
import { BUS_CONFLICT } from '../../../bus/rules.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, measured, type Occurrence, required, type Rule, type Wait } from '../../../findings/rule.ts';
import { LINE } from '../../../wiring/roles.ts';
import { neverReady, notReady, readbackMismatch, safeWait, undefinedCommand } from '../../kit/common.ts';
import { BUSY_ACCESS, BUSY_MARGIN } from '../../kit/faults.ts';
import { chipNames, SHORTEST_BUSY, USUAL_BUSY } from './state.ts';

const cite = (page: string): string => `KS0108B, p. ${page}`;
const LOST =
  'The byte may be lost. A lost data byte shifts the rest of its page by one column. A read may give a wrong value.';

/** The detail of a wait is 1 if a read of RAM ends it. */
const AFTER_ACCESS: Omit<Wait, 'name'> = { after: () => 'an access to the same chip', startOf: () => 0 };
const cameEarly = (worst: Occurrence): string =>
  `${worst.detail ? 'A read of RAM' : 'A write'} came ${measured(worst)} after the previous access to the same chip.`;

export const STILL_IN_RESET = defineRule({
  id: 'still-in-reset',
  severity: 'warning',
  title: 'Transfer although the status said reset',
  symptoms: ['blank', 'part-missing'],
  about: {
    meaning: 'A KS0108 accepts only status reads until the reset flag, bit 4 of its status, is 0.',
    seen: 'The display or one half of it stays blank, because Display On (0x3F) is lost.',
    method: 'The last status read of each chip before a write, or before a read of RAM, is decoded.',
    fix: 'After a reset, read the status of each chip until bit 4 is 0. If bit 4 stays 1, check that RES is high.',
  },
  needs: EVERY_COMMAND,
  section: cite('11, 13'),
  effect: 'A chip that is still in reset ignores the transfer.',
  corrupts: true,
  what: ({ detail }) =>
    `Bit 4, the reset flag, was 1 in the last status of the chip on ${chipNames(detail)} before the transfer.`,
  fix: () => 'Read the status again until bit 4 is 0. If bit 4 stays 1, check that RES is high.',
});

export const CHIP_OFF = defineRule({
  id: 'chip-off',
  weight: 'spoils',
  shows: 'Part of the picture is missing',
  severity: 'warning',
  title: 'One chip of the display is off',
  symptoms: ['part-missing'],
  about: {
    meaning: 'Each KS0108 of a module needs Display On (0x3F) for itself. One chip is off while another is on.',
    seen: 'A strip of 64 columns stays blank, usually the left or the right half.',
    method: 'At the end of the capture, a chip that received data is off, and another chip is on.',
    fix: 'Send Display On (0x3F) to every chip.',
  },
  needs: EVERY_COMMAND,
  section: cite('13'),
  effect: 'A chip that is off leaves its 64 columns blank.',
  what: ({ detail }) =>
    `The chip on ${chipNames(detail)} received data, but is off at the end of the capture. Another chip is on.`,
  fix: ({ detail }) =>
    `Send Display On (0x3F) with ${chipNames(detail)} selected. Each chip needs the command separately.`,
});

export const RULES = {
  busy: {
    ...BUSY_ACCESS,
    wait: { name: 'Busy time', ...AFTER_ACCESS },
    needs: { lines: LINE.RW },
    section: cite('6, 12'),
    effect: LOST,
    corrupts: true,
    what: (worst) =>
      `${cameEarly(worst)} The chip needs ${worst.limit === SHORTEST_BUSY ? 'at least ' : ''}${required(worst)}.`,
    fix: (worst, wording) =>
      `Wait ${safeWait({ ...worst, limit: worst.limit === SHORTEST_BUSY ? USUAL_BUSY : worst.limit }, wording)} after each write and each read of RAM, or poll the busy flag.${worst.limit === SHORTEST_BUSY ? ' This wait allows for the datasheet’s 250 kHz clock.' : ''}`,
  },
  busyMargin: {
    ...BUSY_MARGIN,
    wait: { name: 'Busy time of the slowest module', ...AFTER_ACCESS },
    needs: { lines: LINE.RW },
    section: cite('6, 12'),
    effect: LOST,
    what: (worst) =>
      `${cameEarly(worst)} With the datasheet’s 250 kHz clock, the chip needs up to ${formatDuration(USUAL_BUSY)}.`,
    fix: (worst, wording) =>
      `Wait ${safeWait(worst, wording)} after each write and each read of RAM, or poll the busy flag.`,
  },
  undefinedCommand: undefinedCommand(cite('13')),
  busConflict: {
    ...BUS_CONFLICT,
    title: 'Read from several chips at once',
    needs: { everyPulse: true },
    section: cite('4'),
    effect: 'The chips drive the data lines against each other, so the value that is read may be wrong.',
    what: ({ detail }) => `${chipNames(detail)} were active together during a read.`,
    fix: () =>
      'Select only one chip for each read, including status reads. If the firmware means to write, tie RW low.',
  },
  chipOff: CHIP_OFF,
  stillInReset: STILL_IN_RESET,
  notReady: notReady(cite('13')),
  neverReady: neverReady(cite('13'), () => 'The host polls the status, and the busy flag stays 1.'),
  readback: readbackMismatch(cite('11')),
} satisfies Record<string, Rule>;
