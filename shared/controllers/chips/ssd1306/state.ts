// Solomon's SSD1306 and Sino Wealth's SH1106, on I²C or SPI. Sources: their datasheets.
// Not modelled: the parallel buses, contrast, fading, and where a running scroll has got to.
import { hex } from '../../../base/text.ts';
import { factBits } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { awaitingNothing } from '../../kit/paged/parameters.ts';
import { unknownRam } from '../../kit/screen.ts';

export interface Variant {
  name: 'SSD1306' | 'SH1106';
  columns: number;
  /** After a reset. */
  isPumpOn: boolean;
  contrast: number;
  /** The name and the bytes of the command that switches the pump on. */
  pumpCommand: string;
  pumpOn: number[];
}

export const SSD1306: Variant = {
  name: 'SSD1306',
  columns: 128,
  isPumpOn: false,
  contrast: 0x7f,
  pumpCommand: 'Charge Pump On',
  pumpOn: [0x8d, 0x14],
};
export const SH1106: Variant = {
  name: 'SH1106',
  columns: 132,
  isPumpOn: true,
  contrast: 0x80,
  pumpCommand: 'DC-DC Converter On',
  pumpOn: [0xad, 0x8b],
};

/** Such as "0x8D 0x14". */
export const hexBytes = (bytes: number[]): string => bytes.map((byte) => hex(byte)).join(' ');

export const pumpOnText = ({ pumpCommand, pumpOn }: Variant): string => `${pumpCommand} (${hexBytes(pumpOn)})`;

export const PAGES = 8;
export const MODE = { HORIZONTAL: 0, VERTICAL: 1, PAGE: 2 };
export const MODE_NAMES = ['horizontal', 'vertical', 'page', 'invalid'];
/** The bits of the COM pin setting. */
export const [ALTERNATE, SWAPPED] = [0x10, 0x20];

export const FACTS = {
  framing: 'whether a byte was a command or a parameter of an earlier command',
  display: 'whether the display was on',
  pump: 'whether the charge pump was on',
  mode: 'the addressing mode',
  rows: 'how many rows were driven',
  pins: 'the COM pin configuration',
  remap: 'the column direction',
  scan: 'the row direction',
  startLine: 'the start line',
  offset: 'the vertical offset',
  inverse: 'whether the display was inverted',
  allOn: 'whether all pixels were on',
  contrast: 'the contrast',
  scrolling: 'whether the display was scrolling',
};
export const FACT = factBits(FACTS);
export const ALL_FACTS = 2 * FACT.scrolling - 1;

/** RAM is kept by column as under 0xA1, the usual setting. */
export function resetState({ columns, isPumpOn, contrast }: Variant, ram = unknownRam(PAGES * columns)) {
  return {
    ram,
    hasWrittenRam: false,
    assumed: 0,
    ...awaitingNothing(),
    isOn: false,
    isPumpOn,
    contrast,
    mode: MODE.PAGE,
    column: 0,
    unknownColumn: 0,
    page: 0,
    window: { left: 0, right: 127, top: 0, bottom: PAGES - 1 },
    startLine: 0,
    offset: 0,
    /** Whether the start line or the offset changed after drawing began, as for scrolling or double buffering. */
    hasMovedView: false,
    rows: 64,
    pins: ALTERNATE,
    isRemapped: false,
    scansUp: false,
    isAllOn: false,
    isInverse: false,
    isZoomed: false,
    isScrolling: false,
    scrolled: { top: 0, bottom: PAGES - 1 },
    savedColumn: NONE,
    needsDummyRead: true,
    resetEnd: NaN,
    /** The commands that last set the column and the page, until data follows. */
    columnCode: NONE,
    pageCode: NONE,
    /** The column that a run of data would have reached with no wrap, if 0x00-0x1F began it. */
    reach: NONE,
    /** For each page: a bit for each of `EDGE_COLUMNS` that was written. */
    edges: new Uint8Array(PAGES),
    geometryStep: NONE,
    switchStep: NONE,
  };
}

export type State = ReturnType<typeof resetState>;

/** A driver for 128 columns writes the first two of these, and one for the SH1106 the last two. */
export const EDGE_COLUMNS = [0, 127, 129];

export const isDriven = ({ isOn, isPumpOn }: State): boolean => isOn && isPumpOn;
