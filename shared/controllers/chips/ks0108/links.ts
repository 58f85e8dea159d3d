// Each chip has a select. Which level is active is up to the module's maker.
import { range } from '../../../base/arrays.ts';
import type { Link } from '../../../bus/link.ts';
import { parallelLink } from '../../../bus/links.ts';
import type { Capture } from '../../../capture/capture.ts';
import { excerptOf } from '../../../capture/excerpt.ts';
import { EVERY_COMMAND, type Limitation, limitationCase } from '../../../findings/limitation.ts';
import type { Board } from '../../../wiring/board.ts';
import { PIN, type PinSpec, required } from '../../../wiring/pin-spec.ts';
import { channelsOf, type Pins, pinsWhere } from '../../../wiring/pins.ts';
import { LINE, type Role } from '../../../wiring/roles.ts';
import { traceOf } from '../../../wiring/trace.ts';
import { isWired } from '../../kit/common.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { MISSING_PROBE } from '../../kit/faults.ts';

const select = (role: Role, line: number, aliases: RegExp): PinSpec => ({
  role,
  line,
  aliases,
  picksChipAs: 'select',
});

const SELECTS = [
  select('CS1', LINE.CS, /^n?(cs1[bn]?|cs[al])$/),
  select('CS2', LINE.WR, /^n?(cs2[bn]?|cs[br])$/),
  select('CS3', LINE.RD, /^n?(cs3[bn]?|csc)$/),
];
const ACTIVE_LOW_NAME = /(^|[^a-z])[n/~!#]cs|^[/~]|cs\d_?[bn#]$/i;
const ROWS_TO_JUDGE = 20_000;
/** With no third select, two lines give a number: the left, middle and right chip, or none. */
const DECODED = [1, 4, 2, 0];

export const selectsIn = (word: number): number => (word >> 11) & 7;
export const withSelects = (word: number, levels: number): number => (word & ~(7 << 11)) | (levels << 11);
export const isDecoded = (count: number, wired: number): boolean => count === 3 && !(wired & SELECTS[2].line);
const probedSelects = (pins: Pins): PinSpec[] => SELECTS.filter(({ role }) => pins[role]?.channel);
const isNamedLow = (pins: Pins): boolean =>
  probedSelects(pins).every(({ role }) => ACTIVE_LOW_NAME.test(pins[role]?.channel?.name ?? ''));

function isLowByTraffic(pins: Pins, capture: Pick<Capture, 'banks'>, count: number): boolean {
  const strobeAndSelects = pinsWhere(pins, (role) => role === 'E' || role.startsWith('CS'));
  const { rows } = traceOf(excerptOf(capture, channelsOf(strobeAndSelects), ROWS_TO_JUDGE), SELECTS, strobeAndSelects);
  const words = range(rows.count).map((row) => rows.at(row));
  const atStrobes = words.filter((word, row) => word & ~words[row + 1] & LINE.E).map(selectsIn);
  const seen = new Set(atStrobes);
  if (count === 2) {
    // A write to both chips shows the active level, and selects that pulse with each strobe show the idle level.
    const votesFor = (both: number): number => {
      const returnsToIdle = words.filter(
        (word, row) => selectsIn(word) === 3 - both && selectsIn(words[row - 1] ?? word) !== 3 - both,
      );
      return (
        atStrobes.filter((levels) => levels === both).length +
        (2 * returnsToIdle.length > atStrobes.length ? returnsToIdle.length : 0)
      );
    };
    return votesFor(0) > Math.max(1, votesFor(3));
  }
  // Modules with three selects mostly have them active low.
  return !range(3).every((chip) => seen.has(1 << chip)) || range(3).every((chip) => seen.has(7 ^ (1 << chip)));
}

function settle(pins: Pins, capture: Pick<Capture, 'banks'>, { selects }: Board, count: number): Pins {
  const probed = probedSelects(pins);
  const isGiven = probed.some(({ role }) => pins[role]?.channel && pins[role].inverted);
  if (isGiven || probed.length < count) return pins;
  const isLow = selects ? selects === 'low' : isNamedLow(pins) || isLowByTraffic(pins, capture, count);
  return isLow
    ? ({ ...pins, ...Object.fromEntries(probed.map(({ role }) => [role, { ...pins[role], inverted: true }])) } as Pins)
    : pins;
}

function assumptions(pins: Pins, { selects }: Board, count: number): string[] {
  if (count === 3 && !pins.CS3)
    return [
      'CS3 has no probe, so CS1 and CS2 are decoded as a chip number: 00 is left, 01 is middle and 10 is right. If the module has a CS3 pin, probe CS3.',
    ];
  const { CS1 } = pins;
  if (selects || !CS1?.channel) return [];
  if (CS1.inverted)
    return [
      `The chip selects are assumed to be active low, based on ${isNamedLow(pins) ? 'the channel names' : 'the traffic or the given wiring'}.`,
    ];
  return [
    'The chip selects are assumed to be active high, with CS1 on the left. If the parts of the picture are swapped, invert each select in the wiring (--map CS1=!CHANNEL,CS2=!CHANNEL).',
  ];
}

const MISSING_SELECT = limitationCase(MISSING_PROBE, {
  denies: EVERY_COMMAND,
  describe: ({ role }: { role: Role }) => ({
    title: `${role} has no probe`,
    cause: `The replay assumes that ${role} is active whenever no other chip select is active. In the replay, a write to several chips at once does not reach the chip on ${role}.`,
    fix: `Probe ${role} too, and capture again.`,
    headline: `${role} has no probe`,
  }),
});

export function missingSelects(context: ModelContext): Limitation[] {
  return SELECTS.slice(0, 2)
    .filter(({ line }) => !isWired(context, line))
    .map(({ role }) => MISSING_SELECT.of({ role }));
}

/** A bit for each of `count` chips that listens while the lines are as in `word`. */
export function chipsReached(count: number, word: number, wired: number): number {
  const [active, unwired] = [selectsIn(word) & ((1 << count) - 1), ~selectsIn(wired) & 3];
  // If no probed select is active, assume that the strobe is for the chip whose select has no probe.
  if (unwired) return active || unwired;
  return isDecoded(count, wired) ? DECODED[active & 3] : active;
}

export function linkFor(count: 2 | 3): Link {
  const specs = SELECTS.slice(0, count);
  const reachedBy = (word: number, wired: number): number => chipsReached(count, word, wired);
  return {
    ...parallelLink('68', {
      beside: [...required(...specs.slice(0, 2)), ...specs.slice(2), PIN.RES],
      chips: { strobes: LINE.E, selects: specs.reduce((lines, { line }) => lines | line, 0), reachedBy },
    }),
    settle: (pins, capture, board) => settle(pins, capture, board, count),
    assumptions: (pins, board) => assumptions(pins, board, count),
  };
}
