// Samsung's KS0108B: 64x64 pixels per chip, and two or three chips per module.
// Pins: RS, RW, E, RES, D0-D7, a select for each.
// Source: the KS0108B's datasheet. Not modelled: the ADC pin, which could mirror a chip's part.
import { range } from '../../../base/arrays.ts';
import { US } from '../../../base/units.ts';
import { NO_BUSY_POLLS } from '../../kit/busy-polls.ts';
import { factBits } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { UNKNOWN_BYTE, unknownRam } from '../../kit/screen.ts';

export const [PAGES, COLUMNS] = [8, 64];
export const CHIP_BYTES = PAGES * COLUMNS;
export const [BUSY_FLAG, RESET_FLAG] = [0x80, 0x10];
/** The bits of the status that a chip always drives low. */
export const STATUS_ZEROS = 0x4f;

/** A chip is busy for up to three periods of its clock: never under 2.5 µs, and 12 µs at the datasheet's 250 kHz. */
export const [BUSY_PERIODS, SHORTEST_BUSY, USUAL_BUSY, LONGEST_BUSY] = [3, 2.5 * US, 12 * US, 60 * US];

export const FACTS = { display: 'whether each chip was on', startLine: 'the start lines' };
export const FACT = factBits(FACTS);

function runningChip() {
  return {
    isOn: true,
    startLine: 0,
    page: NONE,
    column: NONE,
    /** The bits of `FACT` that this chip has not shown. */
    assumed: FACT.display | FACT.startLine,
    /** The word that the next read gives, and its address; `NONE` before a dummy read. */
    latch: UNKNOWN_BYTE,
    latchAddress: NONE,
    needsDummyRead: true,
    busySince: NaN,
    /** Whether its last status said that it is in reset, with no other transfer since. */
    saysReset: false,
    lastData: NONE,
  };
}

export function runningState(chips: number) {
  return {
    ram: unknownRam(chips * CHIP_BYTES),
    hasWrittenRam: false,
    assumed: FACT.display | FACT.startLine,
    chips: range(chips).map(runningChip),
    ...NO_BUSY_POLLS,
  };
}

export type Chip = ReturnType<typeof runningChip>;
export type State = ReturnType<typeof runningState>;

/**
 * Forgets the address, and marks the settings as assumed.
 * Their values stay, because the replay must draw something.
 */
export function loseTrack(chip: Chip): void {
  const { isOn, startLine, lastData } = chip;
  Object.assign(chip, runningChip(), { isOn, startLine, lastData });
}

export const addressOf = ({ page, column }: Chip, index: number): number =>
  page < 0 || column < 0 ? NONE : index * CHIP_BYTES + page * COLUMNS + column;

/** The chips of a mask, by their selects. */
export const chipNames = (mask: number): string =>
  range(3)
    .flatMap((chip) => ((mask >> chip) & 1 ? `CS${chip + 1}` : []))
    .join('+');
