import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import type { Needs } from '../../../findings/rule.ts';
import { factBits } from '../../kit/controller.ts';
import { unknownRam } from '../../kit/screen.ts';
import type { Chip, Depth } from './chips.ts';
import { type Area, type Fitting, MADCTL } from './geometry.ts';

export const CODE = {
  SWRESET: 0x01,
  SLPIN: 0x10,
  SLPOUT: 0x11,
  NORON: 0x13,
  INVOFF: 0x20,
  INVON: 0x21,
  DISPOFF: 0x28,
  DISPON: 0x29,
  CASET: 0x2a,
  RASET: 0x2b,
  RAMWR: 0x2c,
  RAMRD: 0x2e,
  PTLAR: 0x30,
  VSCRDEF: 0x33,
  MADCTL: 0x36,
  VSCSAD: 0x37,
  IDMOFF: 0x38,
  COLMOD: 0x3a,
  WRMEMC: 0x3c,
  RDMEMC: 0x3e,
};
/** In place of a command's code: none has come since the reset; or its data means nothing that the replay knows. */
export const [NO_COMMAND, SKIPPED] = [-1, -2];
export const FIRST_VENDOR_CODE = 0xb0;

export const FACTS = {
  sleep: 'whether the controller was asleep',
  sleepChange: 'whether the last Sleep In or Sleep Out changed anything',
  display: 'whether the display was on',
  format: 'the pixel format',
  madctl: 'the value of MADCTL (0x36)',
  columns: 'the window’s columns',
  rows: 'the window’s rows',
  inversion: 'whether the colours were inverted',
  scrollArea: 'the scroll area',
  history: 'what was drawn before the capture began',
};
export const FACT = factBits(FACTS);
export const ALL_FACTS = 2 * FACT.history - 1;
export const WINDOW_FACTS = FACT.columns | FACT.rows;
export const needing = (facts: number): Needs => ({ ...EVERY_COMMAND, facts });

export interface Wait {
  from: number;
  limit: number;
  /** The command that began it; 0 for RES. */
  after: number;
}

const bytesOf = (...words: number[]): number[] => words.flatMap((word) => [word >> 8, word & 0xff]);

/** What a software reset keeps. */
export interface Kept {
  madctl: number;
  colmod: number;
}

/** RAM holds red, green and blue for each pixel, each in the top six bits of a word's byte. */
export function resetState(
  chip: Chip,
  { ram: [width, height] }: Fitting,
  ram = unknownRam(3 * width * height),
  kept: Kept = { madctl: 0, colmod: 0x06 },
) {
  const [across, down] = kept.madctl & MADCTL.MV ? [height, width] : [width, height];
  /** Each command's parameters, as they last came. */
  const registers: Record<number, number[]> = {
    ...structuredClone(chip.defaults),
    [CODE.CASET]: bytesOf(0, across - 1),
    [CODE.RASET]: bytesOf(0, down - 1),
    [CODE.PTLAR]: bytesOf(0, height - 1),
    [CODE.VSCRDEF]: bytesOf(0, height, 0),
    [CODE.VSCSAD]: bytesOf(0),
    [CODE.MADCTL]: [kept.madctl],
    [CODE.COLMOD]: [kept.colmod],
  };
  return {
    ram,
    hasWrittenRam: false,
    assumed: 0,
    /** The `WINDOW_FACTS` that have no assumed value either, so that pixels go to unknown addresses. */
    unplaced: 0,
    registers,
    /** For each command that was sent, the step of its latest code. */
    sentAt: {} as Record<number, number>,
    isAsleep: true,
    isOn: false,
    isInverted: false,
    isIdle: false,
    isPartial: false,
    isScrolling: false,
    /** The command under way, and the bytes that have followed it. */
    code: NO_COMMAND,
    codeStep: -1,
    taken: 0,
    /** The write or read of RAM that is under way. */
    window: { left: 0, right: across - 1, top: 0, bottom: down - 1 } as Area,
    column: 0,
    row: 0,
    isPlaced: true,
    access: 0,
    depth: 18 as Depth,
    isLowFirst: false,
    wraps: true,
    hasLostPixel: false,
    /** Its last three bytes, and their unknown bits. */
    latest: 0,
    latestUnknown: 0,
    waits: {} as Partial<Record<'command' | 'waking' | 'sleeping', Wait>>,
  };
}
export type State = ReturnType<typeof resetState>;

export const isDriven = ({ isAsleep, isOn }: State): boolean => isOn && !isAsleep;

/** Parameters as two-byte values. */
export const wordsOf = (bytes: number[]): number[] =>
  bytes.flatMap((byte, at) => (at % 2 ? (bytes[at - 1] << 8) | byte : []));

export function windowOf({ registers }: State): Area {
  const [[left, right], [top, bottom]] = [wordsOf(registers[CODE.CASET]), wordsOf(registers[CODE.RASET])];
  return { left, right, top, bottom };
}
