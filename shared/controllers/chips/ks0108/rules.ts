import { formatDuration } from '../../../base/units.ts';
import { BUS_CONFLICT } from '../../../bus/rules.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, measured, required, type Rule } from '../../../findings/rule.ts';
import { LINE } from '../../../wiring/roles.ts';
import { neverReady, notReady, readbackMismatch, safeWait, undefinedCommand } from '../../kit/common.ts';
import { BUSY, BUSY_MARGIN } from '../../kit/faults.ts';
import { chipNames, SHORTEST_BUSY, USUAL_BUSY } from './state.ts';

const cite = (page: string): string => `KS0108B, p. ${page}`;
const LOST = 'A byte that is lost shifts the rest of its page by one column.';

export const CHIP_OFF = defineRule({
  id: 'chip-off',
  weight: 'spoils',
  shows: 'Part of the glass stays blank',
  severity: 'warning',
  title: 'Part of the display is off',
  symptoms: ['part-missing'],
  about: {
    meaning: 'Each KS0108 of a module needs Display On (0x3F) for itself. One chip is off while another is on.',
    seen: 'A strip of 64 columns stays blank, usually the left or the right half.',
    method: 'At the end of the capture, a chip that received data is off, and another chip is on.',
    fix: 'Send Display On (0x3F) to every chip.',
  },
  needs: EVERY_COMMAND,
  section: cite('13'),
  effect: 'That part of the glass stays blank.',
  what: ({ detail }) => `The chip on ${chipNames(detail)} was given data, and is off at the end while another is on.`,
  fix: ({ detail }) => `Send 0x3F with ${chipNames(detail)} selected: each chip has its own switch.`,
});

export const RULES = {
  busy: {
    ...BUSY,
    title: 'Write while the chip is busy',
    needs: { lines: LINE.RW },
    section: cite('6, 12'),
    effect: LOST,
    corrupts: true,
    what: (worst) =>
      `A write came ${measured(worst)} after the chip’s last; it is busy for ${worst.limit === SHORTEST_BUSY ? 'at least ' : ''}${required(worst)}.`,
    fix: (worst, wording) =>
      `Wait ${safeWait({ ...worst, limit: worst.limit === SHORTEST_BUSY ? USUAL_BUSY : worst.limit }, wording)} after each write, or poll the busy flag.${worst.limit === SHORTEST_BUSY ? ' That allows for the sheet’s 250 kHz clock.' : ''}`,
  },
  busyMargin: {
    ...BUSY_MARGIN,
    needs: { lines: LINE.RW },
    section: cite('6, 12'),
    effect: LOST,
    what: (worst) =>
      `A write came ${measured(worst)} after the chip’s last. With the sheet’s 250 kHz clock it is busy for up to ${formatDuration(USUAL_BUSY)}.`,
    fix: (worst, wording) => `Wait ${safeWait(worst, wording)} after each write, or poll the busy flag.`,
  },
  undefinedCommand: undefinedCommand(cite('13')),
  busConflict: {
    ...BUS_CONFLICT,
    title: 'Read from several chips at once',
    needs: { everyPulse: true },
    section: cite('4'),
    effect: 'The chips drive the bus against each other.',
    what: ({ detail }) => `A read came with ${chipNames(detail)} selected.`,
    fix: () => 'Select one chip for each read, also when polling the status. If writes are meant, tie RW low.',
  },
  chipOff: CHIP_OFF,
  notReady: notReady(cite('13')),
  neverReady: neverReady(cite('13'), () => 'The host polls the status, and the busy flag stays 1.'),
  readback: readbackMismatch(cite('11')),
} satisfies Record<string, Rule>;
