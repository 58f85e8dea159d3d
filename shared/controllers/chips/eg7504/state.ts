// The unnamed controller of Epson's EG7504C-RS. Pins: CS, A0, WR, RD, RESET, DB0-DB7.
// Source: the module specification alone, without its figure that maps RAM to the panel.
// Not modelled: the drive waveform, the contrast, and what a duty other than 1/200 does to the picture.
import { MS } from '../../../base/units.ts';
import { NO_BUSY_POLLS } from '../../kit/busy-polls.ts';
import { factBits } from '../../kit/controller.ts';
import { unknownRam } from '../../kit/screen.ts';

export const cite = (section: string): string => `EG7504C-RS §${section}`;

/** The model's addresses: physical page × `COLUMNS` + column. */
export const PAGES = 30;
export const COLUMNS = 640;
export const NONE = -1;
/** After Sleep Off, and after Sleep On. */
export const WAKE_TIME = 40 * MS;
export const POWER_HOLD = 10 * MS;

export const CODE = {
  DON: 0xaf,
  DOFF: 0xae,
  SLPON: 0x95,
  SLPOFF: 0x94,
  PASET: 0x75,
  PDNOR: 0x6a,
  PDINV: 0x6b,
  CASET: 0x15,
  CAINC: 0x5a,
  CADEC: 0x5b,
  PDIR: 0x4a,
  CDIR: 0x4b,
  DISNOR: 0xa6,
  DISINV: 0xa7,
  DTYSET: 0xa8,
  LINSET: 0xca,
  PATSET: 0xcc,
  DVDSET: 0xb4,
  CKSET: 0xbf,
  VOLCTL: 0xc6,
  VOLRD: 0xb6,
  CNTCLR: 0x56,
  PCCLR: 0x0a,
  CCCLR: 0x05,
  RETURN: 0xbe,
  MWRITE: 0x5c,
  NOP1: 0x25,
  NOP2: 0x44,
} as const;
export type Mnemonic = keyof typeof CODE;

/** The data bytes that follow a command. */
export const PARAMETERS: Record<number, number> = {
  [CODE.PASET]: 1,
  [CODE.CASET]: 2,
  [CODE.DTYSET]: 1,
  [CODE.LINSET]: 1,
  [CODE.PATSET]: 1,
  [CODE.DVDSET]: 1,
  [CODE.CKSET]: 1,
  [CODE.VOLCTL]: 1,
};

/** The status byte's bits. The modes are kept in this form, so that a read compares directly. */
export const STATUS = {
  READY: 0x80,
  PAGES_NORMAL: 0x40,
  COLUMNS_INCREMENT: 0x20,
  SCANS_COLUMNS: 0x10,
  DISPLAY_OFF: 0x08,
  ASLEEP: 0x04,
  NOT_INVERTED: 0x02,
} as const;
export const ALL_MODES = 0x7e;

/** The six modes have the bits that they have in the status. */
export const FACTS = {
  command: 'which command was in progress',
  inverted: 'whether the display was inverted',
  asleep: 'whether the controller was asleep',
  displayOff: 'whether the display was on',
  scan: 'the scan direction',
  columnDirection: 'the column direction',
  pageDirection: 'the page direction',
  waking: 'whether the controller was asleep until Sleep Off',
  page: 'the page counter',
  column: 'the column counter',
  pageRegister: 'the page address',
  columnRegister: 'the column address',
  DT: 'the duty',
  LN: 'the n-line inversion',
  PT: 'the pattern interval',
  DV: 'which halves of the display were on',
  CK: 'the clock divider',
  VC: 'the volume',
};
export const FACT = factBits(FACTS);
export const ALL_FACTS = 2 * FACT.VC - 1;
export const COUNTERS = FACT.page | FACT.column;

/** The commands whose one data byte is a setting: its name, and the bits that it has. */
export const SETTINGS: Partial<Record<number, { name: 'DT' | 'LN' | 'PT' | 'DV' | 'CK' | 'VC'; bits: number }>> = {
  [CODE.DTYSET]: { name: 'DT', bits: 63 },
  [CODE.LINSET]: { name: 'LN', bits: 15 },
  [CODE.PATSET]: { name: 'PT', bits: 3 },
  [CODE.DVDSET]: { name: 'DV', bits: 3 },
  [CODE.CKSET]: { name: 'CK', bits: 3 },
  [CODE.VOLCTL]: { name: 'VC', bits: 31 },
};

/** For each command that sets a mode: the status bit, and the level that it gets. */
export const MODE_COMMANDS: Record<number, [bit: number, level: boolean]> = {
  [CODE.DON]: [STATUS.DISPLAY_OFF, false],
  [CODE.DOFF]: [STATUS.DISPLAY_OFF, true],
  [CODE.SLPON]: [STATUS.ASLEEP, true],
  [CODE.SLPOFF]: [STATUS.ASLEEP, false],
  [CODE.PDNOR]: [STATUS.PAGES_NORMAL, true],
  [CODE.PDINV]: [STATUS.PAGES_NORMAL, false],
  [CODE.CAINC]: [STATUS.COLUMNS_INCREMENT, true],
  [CODE.CADEC]: [STATUS.COLUMNS_INCREMENT, false],
  [CODE.PDIR]: [STATUS.SCANS_COLUMNS, false],
  [CODE.CDIR]: [STATUS.SCANS_COLUMNS, true],
  [CODE.DISNOR]: [STATUS.NOT_INVERTED, true],
  [CODE.DISINV]: [STATUS.NOT_INVERTED, false],
};

export const LEFT_HALF = 2;
export const RIGHT_HALF = 1;

export function resetState(ram = unknownRam(PAGES * COLUMNS)) {
  return {
    ram,
    hasWrittenRam: false,
    assumed: 0,
    modes: ALL_MODES,
    pageRegister: 0,
    columnRegister: 0,
    /** `NONE` while the capture has not shown them. */
    page: 0,
    column: 0,
    DT: 59,
    LN: 10,
    PT: 0,
    DV: LEFT_HALF | RIGHT_HALF,
    CK: 0,
    VC: 0,
    hasDuty: false,
    /** The command that data belongs to, the step that it came at, and the bytes that it has had. */
    command: NONE as number,
    commandStep: NONE,
    received: 0,
    wokeAt: NaN,
    sleptAt: NaN,
    /** When a reset, rather than Sleep On, ended the waking state. */
    resetAwakeAt: NaN,
    ...NO_BUSY_POLLS,
  };
}

export type State = ReturnType<typeof resetState>;

export const isDriven = ({ modes }: State): boolean => !(modes & (STATUS.DISPLAY_OFF | STATUS.ASLEEP));
/** The data byte of Duty Set for a panel. */
export const dutyFor = (height: number): number => Math.ceil(height / 4) - 1;
export const dutyLines = (dt: number): number => 4 * (dt + 1);
