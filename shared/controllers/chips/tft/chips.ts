// Sitronix's ST7735S and ST7789, and Ilitek's ILI9341: they share one model, and this file holds their differences. Sources: their datasheets.
// Not modelled: the 16-bit and RGB buses, gamma, the colour table, and the panel's refresh.
import { MS } from '../../../base/units.ts';

export type Depth = 12 | 16 | 18;
/** A command that only some chips have: its code, its name, and its parameters. */
export type VendorCommand = [code: number, name: string, parameters: number];

export interface Chip {
  name: 'ST7735S' | 'ST7789' | 'ILI9341' | 'no model';
  /** What boards with this chip are sold as. */
  soldAs: string;
  /** The default size. A board may strap the chip to another. */
  ram: [width: number, height: number];
  /** By the low three bits of COLMOD. */
  depths: Partial<Record<number, Depth>>;
  /** The wait after a software reset, and after a change of the sleep state. */
  settling: number;
  /** The commands after which a Sleep Out or a Sleep In must wait for longer. */
  beforeWaking: number[];
  beforeSleeping: number[];
  commands: VendorCommand[];
  reads: [code: number, name: string][];
  /** The reset values of the vendor registers that change the picture. */
  defaults: Record<number, number[]>;
  pages: Record<'commands' | 'reset' | 'sleep' | 'memory' | 'serial', string>;
}

const COLOUR_TABLE: VendorCommand = [0x2d, 'Colour table (RGBSET)', 128];
const gamma = (parameters: number): VendorCommand[] => [
  [0xe0, 'Positive gamma', parameters],
  [0xe1, 'Negative gamma', parameters],
];
const OF_LARGER_CHIPS: VendorCommand[] = [
  [0x44, 'Tearing scan line', 2],
  [0x51, 'Brightness', 1],
  [0x53, 'Brightness control', 1],
  [0x55, 'Adaptive brightness', 1],
  [0x5e, 'Minimum adaptive brightness', 1],
];
const READS_OF_LARGER_CHIPS: Chip['reads'] = [
  [0x3e, 'RAM, continued'],
  [0x45, 'scan line'],
  [0x52, 'brightness'],
  [0x54, 'brightness control'],
  [0x56, 'adaptive brightness'],
  [0x5f, 'minimum adaptive brightness'],
];

export const ST7735S: Chip = {
  name: 'ST7735S',
  soldAs: 'ST7735',
  ram: [128, 160],
  depths: { 3: 12, 5: 16, 6: 18 },
  settling: 120 * MS,
  beforeWaking: [],
  beforeSleeping: [],
  commands: [
    COLOUR_TABLE,
    [0xb1, 'Frame rate (FRMCTR1)', 3],
    [0xb2, 'Idle frame rate (FRMCTR2)', 3],
    [0xb3, 'Partial frame rate (FRMCTR3)', 6],
    [0xb4, 'Drive inversion (INVCTR)', 1],
    [0xb6, 'Display settings (DISSET5)', 2],
    [0xc0, 'Power 1 (PWCTR1)', 3],
    [0xc1, 'Power 2 (PWCTR2)', 1],
    [0xc2, 'Power 3 (PWCTR3)', 2],
    [0xc3, 'Power 4 (PWCTR4)', 2],
    [0xc4, 'Power 5 (PWCTR5)', 2],
    [0xc5, 'VCOM (VMCTR1)', 1],
    [0xc7, 'VCOM offset (VMOFCTR)', 1],
    [0xd1, 'Write ID 2 (WRID2)', 1],
    [0xd2, 'Write ID 3 (WRID3)', 1],
    [0xd9, 'NV control (NVFCTR1)', 1],
    [0xde, 'NV read (NVFCTR2)', 2],
    [0xdf, 'NV write (NVFCTR3)', 2],
    ...gamma(16),
    [0xfc, 'Gate pump (GCV)', 2],
  ],
  reads: [],
  defaults: {},
  pages: { commands: 'p. 104-106', reset: 'p. 93, 108', sleep: 'p. 119-120', memory: '§9.10-9.11', serial: '§9.5' },
};

export const ST7789: Chip = {
  name: 'ST7789',
  soldAs: 'ST7789',
  ram: [240, 320],
  depths: { 3: 12, 5: 16, 6: 18, 7: 18 },
  settling: 5 * MS,
  beforeWaking: [0x01],
  beforeSleeping: [0x11],
  commands: [
    ...OF_LARGER_CHIPS,
    [0xb0, 'RAM control (RAMCTRL)', 2],
    [0xb1, 'RGB bus (RGBCTRL)', 3],
    [0xb2, 'Porches (PORCTRL)', 5],
    [0xb3, 'Idle frame rate (FRCTRL1)', 3],
    [0xb5, 'Partial mode control (PARCTRL)', 1],
    [0xb7, 'Gate voltages (GCTRL)', 1],
    [0xb8, 'Gate timing (GTADJ)', 4],
    [0xba, 'Digital gamma (DGMEN)', 1],
    [0xbb, 'VCOM (VCOMS)', 1],
    [0xbc, 'Power saving (POWSAVE)', 1],
    [0xbd, 'Power saving when off (DLPOFFSAVE)', 1],
    [0xc0, 'Panel control (LCMCTRL)', 1],
    [0xc1, 'Write ID (IDSET)', 3],
    [0xc2, 'VDV and VRH enable (VDVVRHEN)', 2],
    [0xc3, 'VRH (VRHS)', 1],
    [0xc4, 'VDV (VDVS)', 1],
    [0xc5, 'VCOM offset (VCMOFSET)', 1],
    [0xc6, 'Frame rate (FRCTRL2)', 1],
    [0xc7, 'Backlight control (CABCCTRL)', 1],
    [0xc8, 'Register select 1 (REGSEL1)', 1],
    [0xca, 'Register select 2 (REGSEL2)', 1],
    [0xcc, 'PWM rate (PWMFRSEL)', 1],
    [0xd0, 'Power 1 (PWCTRL1)', 2],
    [0xd2, 'VAP and VAN enable (VAPVANEN)', 1],
    [0xdf, 'Second command set (CMD2EN)', 4],
    ...gamma(14),
    [0xe2, 'Red gamma table', 64],
    [0xe3, 'Blue gamma table', 64],
    [0xe4, 'Gate control (GATECTRL)', 3],
    [0xe7, 'Second SPI lane (SPI2EN)', 1],
    [0xe8, 'Power 2 (PWCTRL2)', 1],
    [0xe9, 'Equalising (EQCTRL)', 3],
    [0xec, 'Program control (PROMCTRL)', 1],
    [0xfa, 'Program enable (PROMEN)', 4],
    [0xfc, 'NV setting (NVMSET)', 2],
    [0xfe, 'Program (PROMACT)', 2],
  ],
  reads: [...READS_OF_LARGER_CHIPS, [0x68, 'brightness self-test']],
  defaults: { 0xb0: [0x00, 0xf0], 0xc0: [0x2c], 0xe4: [0x27, 0x00, 0x10] },
  pages: { commands: '§9.1-9.2', reset: 'p. 48-49, 163', sleep: 'p. 182-184', memory: '§8.12', serial: 'p. 44' },
};

export const ILI9341: Chip = {
  name: 'ILI9341',
  soldAs: 'ILI9341',
  ram: [240, 320],
  depths: { 5: 16, 6: 18 },
  settling: 5 * MS,
  beforeWaking: [0x01, 0x10],
  beforeSleeping: [0x11],
  commands: [
    COLOUR_TABLE,
    ...OF_LARGER_CHIPS,
    [0xb0, 'RGB bus signals', 1],
    [0xb1, 'Frame rate', 2],
    [0xb2, 'Idle frame rate', 2],
    [0xb3, 'Partial frame rate', 2],
    [0xb4, 'Drive inversion', 1],
    [0xb5, 'Porches', 4],
    [0xb6, 'Display function (DISCTRL)', 4],
    [0xb7, 'Entry mode', 1],
    [0xb8, 'Backlight 1', 2],
    [0xb9, 'Backlight 2', 2],
    [0xba, 'Backlight 3', 2],
    [0xbb, 'Backlight 4', 2],
    [0xbc, 'Backlight 5', 2],
    [0xbe, 'Backlight 7', 1],
    [0xbf, 'Backlight 8', 1],
    [0xc0, 'Power 1', 1],
    [0xc1, 'Power 2', 1],
    [0xc5, 'VCOM 1', 2],
    [0xc7, 'VCOM 2', 1],
    [0xcb, 'Power A', 5],
    [0xcf, 'Power B', 3],
    [0xd0, 'NV write', 2],
    [0xd1, 'NV key', 3],
    [0xd9, 'Undocumented 0xD9', 1],
    ...gamma(15),
    [0xe2, 'Gamma table 1', 16],
    [0xe3, 'Gamma table 2', 64],
    [0xe8, 'Driver timing A', 3],
    [0xe9, 'Driver timing A, external clock', 3],
    [0xea, 'Driver timing B', 2],
    [0xed, 'Power-on sequence', 4],
    [0xef, 'Undocumented 0xEF', 3],
    [0xf2, 'Three-gamma', 1],
    [0xf6, 'Interface control (IFCTL)', 3],
    [0xf7, 'Pump ratio', 1],
  ],
  reads: [...READS_OF_LARGER_CHIPS, [0xd2, 'NV status'], [0xd3, 'ID 4']],
  defaults: { 0xb6: [0x0a, 0x82, 0x27, 0x00], 0xf6: [0x01, 0x00, 0x00] },
  pages: { commands: 'p. 83-87', reset: 'p. 90, 230', sleep: 'p. 100-101', memory: '§9.3', serial: '§7.1.11' },
};

/** The commands that the colour TFTs share. `table.ts` lets every other code take any parameters. */
export const ANY_CHIP: Chip = {
  name: 'no model',
  soldAs: 'TFT',
  ram: [1024, 1024],
  depths: ST7789.depths,
  settling: 0,
  beforeWaking: [],
  beforeSleeping: [],
  commands: [],
  reads: [],
  defaults: {},
  pages: { commands: '', reset: '', sleep: '', memory: '', serial: '' },
};

export const CHIPS = [ST7789, ILI9341, ST7735S];
export const cite = ({ name, pages }: Chip, topic: keyof Chip['pages']): string => `${name}, ${pages[topic]}`;
