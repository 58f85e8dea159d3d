// Sharp's LH155, in the LR0G904, and LH155BA, in the PG12864WRF. Pins: CSB, RS, RESB, and E and R/W,
// WRB and RDB, or SCL and SDA. Sources: the two module specifications.
// Not modelled: the drive waveform, the contrast, and the segment and icon outputs, which these panels lack.
import { NO_BUSY_POLLS } from '../../kit/busy-polls.ts';
import { factBits } from '../../kit/controller.ts';
import { unknownRam } from '../../kit/screen.ts';

export const COLUMNS = 16;
export const LINES = 64;
/** The model's addresses: graphic RAM line by line in the order of the segments, then segment RAM. */
export const SEGMENT_RAM = COLUMNS * LINES;
export const SEGMENT_BYTES = 6;
export const LAST_Y = 0x42;
export const NONE = -1;

/** A register's number is the upper nibble of the command that sets it. */
export const REG = {
  X: 0x0,
  Y_LOW: 0x2,
  Y_HIGH: 0x3,
  START_LOW: 0x4,
  START_HIGH: 0x5,
  N_LINE_LOW: 0x6,
  N_LINE_HIGH: 0x7,
  DISPLAY_1: 0x8,
  DISPLAY_2: 0x9,
  INCREMENT: 0xa,
  POWER_1: 0xb,
  READ_ADDRESS: 0xc,
  VOLUME: 0xd,
  POWER_3: 0xe,
  RE: 0xf,
  /** Those that RE=1 puts in the place of 0x8, 0xD and 0xE. */
  SEGMENT_DRIVE: 0x18,
  SEGMENT_VOLUME: 0x1d,
  DUTY: 0x1e,
} as const;
export const EXTENDED = 0x10;
const REGISTERS = 0x20;

export const BIT = {
  ON: 1,
  ALLON: 2,
  SEGON: 4,
  SHIFT: 8,
  REF: 1,
  SWAP: 2,
  NLIN: 4,
  REV: 8,
  AXI: 1,
  AYI: 2,
  AIM: 4,
  ACL: 1,
  PON: 2,
  HALT: 4,
  BIAS: 8,
} as const;

/** The bits that each register has, where that is not all four. */
export const REGISTER_BITS: Record<number, number> = {
  [REG.Y_HIGH]: 7,
  [REG.START_HIGH]: 3,
  [REG.N_LINE_HIGH]: 3,
  [REG.INCREMENT]: 7,
  [REG.POWER_3]: 0xb,
  [REG.RE]: 1,
  [REG.SEGMENT_DRIVE]: 3,
};

/** Whether RE=1 puts another register in the place of this one. */
export const isBanked = (register: number): boolean =>
  register === REG.DISPLAY_1 || register === REG.VOLUME || register === REG.POWER_3;

/** One for each register, in the order of `REG`, and one for RAM. */
export const FACTS = {
  x: 'the X address',
  yLow: 'the lower half of the Y address',
  yHigh: 'the upper half of the Y address',
  startLow: 'the lower half of the start line',
  startHigh: 'the upper half of the start line',
  nLineLow: 'the lower half of the n-line count',
  nLineHigh: 'the upper half of the n-line count',
  display1: 'whether the display was on',
  display2: 'whether SWAP or REF was set',
  increment: 'the increment mode',
  power1: 'whether the power circuit was on',
  readAddress: 'which register was selected for reading',
  volume: 'the electronic volume',
  power3: 'Power Control 3',
  re: 'whether RE was set',
  segmentDrive: 'the segment drive',
  segmentVolume: 'the segment volume',
  duty: 'the duty and the boost',
  contents: 'where in RAM each byte went',
};
export const FACT = factBits(FACTS);
export const ALL_FACTS = 2 * FACT.contents - 1;
export const Y_HALVES = FACT.yLow | FACT.yHigh;
export const ADDRESS = FACT.x | Y_HALVES;
export const FACT_OF_REGISTER = new Int32Array(REGISTERS);
Object.values(REG).forEach((register, index) => (FACT_OF_REGISTER[register] = 1 << index));

function afterReset() {
  const registers = new Uint8Array(REGISTERS);
  registers[REG.VOLUME] = 0xf;
  return {
    registers,
    /** The datasheets differ on its value after a reset, and both say to set it. */
    hasReadAddress: false,
    /** The parts of the address whose values are unknown. */
    unplaced: 0,
    /** The parts of the address that are still to be set after Increment Control. */
    unassured: 0,
    /** The bus holder: the word that the next read returns, and where it came from. */
    heldWord: NONE,
    heldAddress: NONE,
    readsInRun: 0,
    /** The half of Y that was set last since RAM was accessed. */
    lastYHalf: NONE,
    /** Whether Y was last set upper half first, or lower half first. */
    yOutOfOrder: false,
    yIsWhole: false,
    yReported: false,
    softwareResetAt: NaN,
    ...NO_BUSY_POLLS,
  };
}

export function resetState() {
  return { ram: unknownRam(SEGMENT_RAM + SEGMENT_BYTES), hasWrittenRam: false, assumed: 0, ...afterReset() };
}

export type State = ReturnType<typeof resetState>;

/** RAM survives a reset. */
export function reset(state: State): void {
  Object.assign(state, afterReset());
  state.assumed &= FACT.contents;
}

export const yOf = ({ registers }: State): number => (registers[REG.Y_HIGH] << 4) | registers[REG.Y_LOW];
export const startLineOf = ({ registers }: State): number =>
  (registers[REG.START_HIGH] << 4) | registers[REG.START_LOW];
export const nLineOf = ({ registers }: State): number => (registers[REG.N_LINE_HIGH] << 4) | registers[REG.N_LINE_LOW];
export const dutyOf = (dutyRegister: number): number => LINES - 16 * (dutyRegister >> 2);

export function isDriven({ registers }: State): boolean {
  return Boolean(registers[REG.DISPLAY_1] & BIT.ON) && (registers[REG.POWER_1] & (BIT.PON | BIT.HALT)) === BIT.PON;
}
