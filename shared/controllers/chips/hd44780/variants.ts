// The chips that take the HD44780's instructions, and how they differ.
import { MS, US } from '../../../base/units.ts';

/** Execution times are for the nominal oscillator. */
export interface Variant {
  name: string;
  instructions: string;
  initialisation: string;
  /** Citations. One that is borrowed from the other chip's datasheet says so. */
  sources: { oscillator: string; initWait: string; nibbles: string; rows: string };
  rating: { supply: number; section: string };
  clearTime: number;
  instructionTime: number;
  dataTime: number;
  /** The waits between the opening 8-bit function sets. */
  openingWaits: number[];
  powerOnWait(vdd: number): number;
  waitsAfterLoneNibble: boolean;
  /** Whether a write must end half a clock or more after the busy flag falls. */
  hasBusyFlagLag: boolean;
  /** Whether the chip has its own I²C interface. It then takes whole bytes, and a write is timed at the byte's end. */
  isOnI2c?: boolean;
  /** Whether no available datasheet gives its oscillator's range, so that only the nominal times are judged. */
  isOscillatorUnknown?: boolean;
  /** Whether bit 0 of a function set selects a second set of instructions. */
  hasSecondSet?: boolean;
}

export const KS0070B: Variant = {
  name: 'KS0070B',
  instructions: 'DEM 16481 §9, table 5',
  initialisation: 'DEM 16481 §11',
  sources: {
    oscillator: '§13-1-1',
    initWait: 'DEM 16481 §11; the figure is borrowed from the HD44780U’s datasheet',
    nibbles: 'DEM 16481 §10',
    rows: 'DEM 16481 §8: DDRAM addresses',
  },
  rating: { supply: 7, section: 'DEM 16481 §12' },
  clearTime: 1530 * US,
  instructionTime: 39 * US,
  dataTime: 43 * US,
  openingWaits: [],
  // The datasheet's figure is missing, so this is the HD44780U's shorter wait.
  powerOnWait: () => 15 * MS,
  waitsAfterLoneNibble: false,
  hasBusyFlagLag: true,
};

export const HD44780U: Variant = {
  name: 'HD44780U',
  instructions: 'HD44780U, Instructions',
  initialisation: 'HD44780U, Initializing by Instruction',
  sources: {
    oscillator: 'the 190 kHz is borrowed from DEM 16481 §13-1-1',
    initWait: 'HD44780U, Initializing by Instruction',
    nibbles: 'HD44780U, Interfacing to the MPU',
    rows: 'Borrowed from DEM 16481 §8: DDRAM addresses',
  },
  rating: { supply: 7, section: 'HD44780U, Absolute Maximum Ratings' },
  clearTime: 1520 * US,
  instructionTime: 37 * US,
  dataTime: 37 * US,
  openingWaits: [4100 * US, 100 * US],
  powerOnWait: (vdd) => (vdd >= 4.5 ? 15 : 40) * MS,
  waitsAfterLoneNibble: true,
  hasBusyFlagLag: false,
};

function onI2c(name: string): Omit<Variant, 'rating' | 'clearTime' | 'instructionTime' | 'dataTime' | 'powerOnWait'> {
  const instructions = `${name}, Instructions`;
  return {
    name,
    instructions,
    initialisation: `${name}, Initialisation`,
    sources: {
      oscillator: instructions,
      initWait: `${name}, Initialisation`,
      nibbles: instructions,
      rows: instructions,
    },
    openingWaits: [],
    waitsAfterLoneNibble: true,
    hasBusyFlagLag: false,
    isOnI2c: true,
  };
}

export const AIP31068: Variant = {
  ...onI2c('AiP31068'),
  rating: { supply: 7, section: 'AiP31068L, §3.1' },
  clearTime: 1530 * US,
  instructionTime: 39 * US,
  dataTime: 43 * US,
  powerOnWait: () => 15 * MS,
};

export const ST7032: Variant = {
  ...onI2c('ST7032'),
  rating: { supply: 6, section: 'ST7032, Absolute Maximum Ratings' },
  clearTime: 1080 * US,
  instructionTime: 26.3 * US,
  dataTime: 26.3 * US,
  powerOnWait: () => 40 * MS,
  hasSecondSet: true,
  isOscillatorUnknown: true,
};
