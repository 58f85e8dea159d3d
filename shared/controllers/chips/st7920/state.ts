// Sitronix's ST7920 behind a 128x64 panel.
// Pins: RS, RW, E, D0-D7 and RES; on its serial bus the first three are CS, SID and SCLK.
// Source: the ST7920's datasheet. Not modelled: the bitmaps of the ROM's characters.
import { US } from '../../../base/units.ts';
import { NO_BUSY_POLLS } from '../../kit/busy-polls.ts';
import { factBits } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { unknownRam } from '../../kit/screen.ts';

/** Where each RAM starts among the model's addresses, which count bytes. */
export const [DDRAM, CGRAM, GDRAM] = [0, 128, 256];
export const [WORDS, ROW_BYTES, ROWS] = [64, 32, 64];
export const [NOMINAL_HZ, SLOWEST_HZ] = [540e3, 470e3];
export const [CLEAR_TIME, USUAL_TIME] = [1600 * US, 72 * US];
export const BUSY_FLAG = 0x80;
export const FIRST_WIDE_CODE = 0xa1;

export const FACTS = {
  phase: 'which pulses of the 4-bit bus belong together',
  RE: 'which instruction set was in use',
  G: 'whether graphics were on',
  DL: 'the bus width',
  SR: 'whether scrolling was selected',
  display: 'whether the display was on',
  entry: 'the entry mode',
};
export const FACT = factBits(FACTS);
export const ALL_FACTS = 2 * FACT.entry - 1;

export function resetState(ram = unknownRam(GDRAM + ROWS * ROW_BYTES)) {
  return {
    ram,
    hasWrittenRam: false,
    assumed: 0,
    DL: true,
    RE: false,
    G: false,
    SR: false,
    D: false,
    C: false,
    B: false,
    increments: true,
    shiftsOnWrite: false,
    isStandby: false,
    reversedLine: NONE,
    scroll: 0,
    /** Words to the left. */
    shift: 0,
    /**
     * The RAM that data goes to, or `NONE`; the word in it, which in GDRAM counts 16 to a row; and which of its bytes.
     */
    target: DDRAM,
    word: 0,
    isLowByte: false,
    /** A GDRAM row that awaits its word address. */
    pendingRow: NONE,
    needsDummyRead: true,
    busySince: NaN,
    isClearing: false,
    poweredAt: NaN,
    ...NO_BUSY_POLLS,
  };
}

export type State = ReturnType<typeof resetState>;

export const isDriven = ({ D, isStandby }: State): boolean => D && !isStandby;
