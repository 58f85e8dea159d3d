// The Hitachi HD44780U and Samsung's KS0070B. Pins: RS, RW, E, D0-D7.
// Sources: the DEM 16481 specification and the HD44780U datasheet.
// Not modelled: the contrast voltage, the extension driver, and the two lowest rows of the 5x10 ROM glyphs.
import { SECOND } from '../../../base/units.ts';
import { factBits } from '../../kit/controller.ts';
import { unknownRam } from '../../kit/screen.ts';

export const NOMINAL_HZ = 270e3;
export const SLOWEST_HZ = 190e3;
export const HALF_CLOCK = SECOND / NOMINAL_HZ / 2;

export const atSlowest = (nominalTime: number): number => Math.round((nominalTime * NOMINAL_HZ) / SLOWEST_HZ);

export const FACTS = {
  width: 'whether the bus is 4 or 8 bits wide',
  phase: 'which pulse is the first nibble of a byte',
  lines: 'whether the controller is in one-line or two-line mode',
  display: 'whether the display and the cursor are on',
  direction: 'whether the address counts up or down',
  entryShift: 'whether a write shifts the display',
};
export const FACT = factBits(FACTS);
export const REGISTER_FACTS = FACT.lines | FACT.display | FACT.direction | FACT.entryShift;

/** The model's addresses: 80 cells of DDRAM in the order that the counter passes them, then CGRAM. */
export const CELLS = 80;
export const LINE_CELLS = 40;
export const CGRAM = CELLS;
export const CGRAM_BYTES = 64;
export const SECOND_LINE = 0x40;
export const NONE = -1;
export const BUSY_FLAG = 0x80;
export const UPPER_LINES = 0xf0;

export function powerOnState() {
  return {
    ram: unknownRam(CELLS + CGRAM_BYTES),
    /** 1 for each byte of RAM that rests on a guessed address: good for drawing, but not for judging a read. */
    isGuessed: new Uint8Array(CELLS + CGRAM_BYTES),
    assumed: 0,
    joinedLate: false,
    /** A model address; `NONE` while the capture has not shown it. */
    AC: 0,
    DL: true,
    N: false,
    F: false,
    D: false,
    C: false,
    B: false,
    ID: true,
    S: false,
    /** Whether text has been written from left to right, and whether text has run backwards out of its line. */
    hasCountedUp: false,
    hasRunBackwards: false,
    /** The ST7032's second set: whether it is selected, whether data goes to the icons, and what it has set. */
    IS: false,
    writesIcons: false,
    Bon: false,
    Fon: false,
    contrast: NONE,
    /** Cells that the display has moved to the left. */
    shift: 0,
    shiftIsSeen: true,
    /** Whether the counter's value has been seen rather than assumed, and what it was before its last move. */
    counterIsSeen: false,
    previousAC: NONE,
    /** Whether the output register holds the addressed byte, as it does not after a write. */
    canRead: true,

    /** Whether the host drives only D4-D7, whatever mode the controller is in. */
    isNarrow: false,
    /** The step of a byte's first nibble, while the second is awaited. */
    firstNibble: NONE,
    /** Whether the capture opens on the second nibble of a byte. */
    skipsNibble: false,
    isReading: false,
    isDropping: false,

    /** The running instruction: when it began, its nominal time, its op and its step. */
    busySince: 0,
    busyFor: 0,
    busyOp: 0,
    busyStep: NONE,
    /** What the busy flag last read since the latest write, and the first and last of its reads of 1. */
    flag: 'unread' as 'unread' | 'busy' | 'ready',
    firstSeenBusy: -Infinity,
    lastSeenBusy: -Infinity,
    /** The reads of 0 in a row. */
    readsOfReady: 0,
    poweredAt: NaN,
    /** 8-bit function sets since the start, until anything else is sent; then `NONE`. */
    openingSets: 0,
    /** The wait that was the smallest multiple of its nominal time. */
    tightestWait: Infinity,
    tightestStep: NONE,
  };
}

export type State = ReturnType<typeof powerOnState>;

/** In two-line mode 0x28-0x3F fall on the second line. */
export function cellOfAddress(address: number, twoLines: boolean): number {
  return (twoLines && address >= SECOND_LINE ? address - SECOND_LINE + LINE_CELLS : address) % CELLS;
}

export function addressOfCell(cell: number, twoLines: boolean): number {
  if (cell >= CGRAM) return cell - CGRAM;
  return twoLines && cell >= LINE_CELLS ? cell - LINE_CELLS + SECOND_LINE : cell;
}

export function isValidAddress(address: number, twoLines: boolean): boolean {
  return twoLines ? address % SECOND_LINE < LINE_CELLS : address < CELLS;
}

export interface Geometry {
  columns: number;
  rows: number;
  /** Of a display that has two controllers: the rows above this one's. */
  firstRow?: number;
}

export const HALF_ROW = 8;
/** Most 16x1 displays are wired as 8x2, with the second line as the right half. */
export const isSplit = ({ columns, rows }: Geometry): boolean => columns === 2 * HALF_ROW && rows === 1;

/** One controller has 80 cells, in one, two or four rows. */
export function isGeometry(columns: number, rows: number): boolean {
  return (
    Number.isInteger(columns) && columns >= 8 && columns <= 40 && [1, 2, 4].includes(rows) && columns * rows <= CELLS
  );
}

/** The cell behind a place on the screen; `NONE` where that row is not driven. */
export function cellAt(geometry: Geometry, twoLines: boolean, shift: number, row: number, column: number): number {
  if (twoLines && isSplit(geometry))
    return Math.floor(column / HALF_ROW) * LINE_CELLS + (((column % HALF_ROW) + shift) % LINE_CELLS);
  const along = (row >> 1) * geometry.columns + column + shift;
  if (twoLines) return (row & 1) * LINE_CELLS + (along % LINE_CELLS);
  return row & 1 ? NONE : along % CELLS;
}
