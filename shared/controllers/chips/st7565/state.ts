// Sitronix's ST7565R, on which the ST7567A and the UC1701 also replay.
// Pins: CS, A0, RES; SCL and SI, or WR, RD and D0-D7.
// Source: the ST7565R's datasheet.
// Not modelled: the icon row, the static indicator, and what the drive voltage does to the panel.
import { NO_BUSY_POLLS } from '../../kit/busy-polls.ts';
import { factBits } from '../../kit/controller.ts';
import { awaitingNothing } from '../../kit/paged/parameters.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { UNKNOWN_BYTE, unknownRam } from '../../kit/screen.ts';

export const [PAGES, COLUMNS] = [9, 132];
export const [ALL_POWER, FOLLOWER, BUSY_FLAG] = [7, 1, 0x80];

export const FACTS = {
  framing: 'whether a byte was a command or a parameter of an earlier command',
  display: 'whether the display was on',
  power: 'whether the power circuits were on',
  ADC: 'the column direction',
  scan: 'the row direction',
  startLine: 'the start line',
  inverse: 'whether the display was inverted',
  allOn: 'whether all pixels were on',
  bias: 'the bias',
  ratio: 'the regulator ratio',
  volume: 'the electronic volume',
  modify: 'whether read-modify-write was on',
};
export const FACT = factBits(FACTS);
export const ALL_FACTS = 2 * FACT.modify - 1;

/** What the Reset command sets, as RES does. */
export const SOFT_RESET = {
  startLine: 0,
  page: 0,
  column: 0,
  unknownColumn: 0,
  scansUp: false,
  savedColumn: NONE,
  volume: 32,
  ratio: 4,
};
export const SOFT_RESET_FACTS = FACT.startLine | FACT.scan | FACT.modify | FACT.volume | FACT.ratio;

export function resetState(ram = unknownRam(PAGES * COLUMNS)) {
  return {
    ram,
    hasWrittenRam: false,
    assumed: 0,
    ...SOFT_RESET,
    ...awaitingNothing(),
    isOn: false,
    isInverse: false,
    isAllOn: false,
    ADC: false,
    bias: 9,
    power: 0,
    booster: 0,
    hasWrittenLastColumn: false,
    latch: UNKNOWN_BYTE,
    latchAddress: NONE,
    needsDummyRead: true,
    resetEnd: NaN,
    /** The steps that last changed these settings, for findings about the final state. */
    powerStep: NONE,
    startLineStep: NONE,
    scrolls: false,
    ...NO_BUSY_POLLS,
  };
}

export type State = ReturnType<typeof resetState>;

export const isDriven = ({ isOn, power }: State): boolean => isOn && (power & FOLLOWER) !== 0;

export const driveVolts = ({ ratio, volume }: State): number => (3 + ratio / 2) * (1 - (63 - volume) / 162) * 2.1;
