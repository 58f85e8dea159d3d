import { range } from '../../../base/arrays.ts';
import { hex, onOff } from '../../../base/text.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { CommandTable } from '../../kit/command-table.ts';
import { EVENT_OP, UNDEFINED_OP } from '../../kit/common.ts';
import { numbered, type Op } from '../../kit/controller.ts';
import { flag, type PerformedCommand } from '../../kit/paged/commands.ts';
import { COLUMN_HALVES, NONE, pageAndColumn, RAM_OP_NAMES, ramOps, setColumnHalf } from '../../kit/paged/pages.ts';
import { UNKNOWN_BYTE } from '../../kit/screen.ts';
import { UNKNOWN_OP_NAMES, unknownOps } from '../../kit/unknown-bits.ts';
import { ALTERNATE, FACT, MODE, MODE_NAMES, SH1106, SSD1306, type State, SWAPPED, type Variant } from './state.ts';

export interface OledCommand extends PerformedCommand<State> {
  /**
   * For parameters that the datasheet forbids: which those are, and what to send.
   * The command is then not performed.
   */
  prohibits?: { test(bytes: number[]): boolean; what: string; fix: string };
  isForeign?: boolean;
  setsUpScroll?: boolean;
}

const SCROLL_FRAMES = [5, 64, 128, 256, 3, 4, 25, 2];
const [CONTENT_RIGHT, CONTENT_LEFT] = [0x2c, 0x2d];

function setColumn(state: State, [code]: number[]): void {
  setColumnHalf(state, code);
  [state.columnCode, state.needsDummyRead] = [code, true];
}

/** If the capture missed the addressing mode, a window command suggests horizontal addressing. */
function guessMode(state: State): void {
  if (state.assumed & FACT.mode) state.mode = MODE.HORIZONTAL;
}

function setColumns(state: State, [code, first, last]: number[]): void {
  Object.assign(state.window, { left: first & 127, right: last & 127 });
  [state.column, state.unknownColumn, state.columnCode] = [first & 127, 0, code];
  guessMode(state);
}

function setPages(state: State, [code, first, last]: number[]): void {
  Object.assign(state.window, { top: first & 7, bottom: last & 7 });
  [state.page, state.pageCode] = [first & 7, code];
  guessMode(state);
}

/** Scrolling moves the data in RAM, by a distance that the chip's internal clock decides. */
function stopScrolling(state: State): void {
  const { top, bottom } = state.scrolled;
  if (state.isScrolling) state.ram.fill(UNKNOWN_BYTE, top * SSD1306.columns, (bottom + 1) * SSD1306.columns);
  state.isScrolling = false;
}

function moveView(state: State, setting: 'startLine' | 'offset', rows: number): void {
  state.hasMovedView ||= state.hasWrittenRam && (state[setting] !== rows || (state.assumed & FACT[setting]) !== 0);
  state[setting] = rows;
}

/** Moves an area of RAM by one column. The column that leaves at one edge comes back at the other. */
function scrollContent({ ram, isRemapped }: State, [code, , top, , bottom, first, last]: number[]): void {
  const { columns } = SSD1306;
  const [left, right] = isRemapped ? [first & 127, last & 127] : [127 - (last & 127), 127 - (first & 127)];
  for (let page = top & 7; page <= (bottom & 7) && left < right; page++) {
    const row = ram.subarray(page * columns + left, page * columns + right + 1);
    const split = code === CONTENT_RIGHT ? row.length - 1 : 1;
    row.set([...row.subarray(split), ...row.subarray(0, split)]);
  }
}

const scrollSetup = (name: string, codes: number[], parameters: number): OledCommand => ({
  name,
  codes,
  parameters,
  setsUpScroll: true,
  words: ([code, , top, speed, bottom, rows]) =>
    `${code === codes[0] ? 'right' : 'left'}, pages ${top & 7}-${bottom & 7}, a step every ${SCROLL_FRAMES[speed & 7]} frames${parameters === 5 ? `, up by ${rows & 63}` : ''}`,
  perform: (state, [, , top, , bottom]) => (state.scrolled = { top: top & 7, bottom: bottom & 7 }),
  prohibits: {
    test: (bytes) => (bytes[4] & 7) < (bytes[2] & 7),
    what: 'an end page that is lower than its start page',
    fix: 'Send the lower page number first.',
  },
});

const rowCommands = (variant: Variant): OledCommand[] => [
  {
    name: 'Row direction',
    codes: variant === SH1106 ? range(16, 0xc0) : [0xc0, 0xc8],
    shows: FACT.scan,
    words: ([code]) => (code & 8 ? 'reversed' : 'normal'),
    perform: (state, [code]) => (state.scansUp = (code & 8) !== 0),
  },
  {
    name: 'Multiplex ratio',
    codes: [0xa8],
    parameters: 1,
    shows: FACT.rows,
    words: ([, value]) => `${(value & 63) + 1} rows`,
    perform: (state, [, value], step) => ([state.rows, state.geometryStep] = [(value & 63) + 1, step]),
    prohibits: {
      test: ([, value]) => variant === SSD1306 && (value & 63) < 0x0f,
      what: 'fewer than 16 rows',
      fix: 'Send the number of rows minus 1: 0x3F for 64 rows, or 0x1F for 32 rows.',
    },
  },
  {
    name: 'COM pins',
    codes: [0xda],
    parameters: 1,
    shows: FACT.pins,
    words: ([, value]) =>
      `${value & ALTERNATE ? 'alternate' : 'sequential'}${variant === SSD1306 && value & SWAPPED ? ', halves swapped' : ''}`,
    perform: (state, [, value], step) =>
      ([state.pins, state.geometryStep] = [value & (variant === SSD1306 ? ALTERNATE | SWAPPED : ALTERNATE), step]),
  },
];

const BOTH: OledCommand[] = [
  ...COLUMN_HALVES.map((command) => ({ ...command, perform: setColumn })),
  {
    name: 'Page',
    codes: range(8, 0xb0),
    words: ([code]) => `${code & 7}`,
    perform: (state, [code]) => ([state.page, state.pageCode, state.needsDummyRead] = [code & 7, code, true]),
  },
  {
    name: 'Start line',
    codes: range(64, 0x40),
    shows: FACT.startLine,
    words: ([code]) => `${code & 63}`,
    perform: (state, [code]) => moveView(state, 'startLine', code & 63),
  },
  flag('Column direction', 0xa0, 'isRemapped', FACT.remap, ['normal', 'reversed']),
  {
    name: 'Vertical offset',
    codes: [0xd3],
    parameters: 1,
    shows: FACT.offset,
    words: ([, value]) => `${value & 63}`,
    perform: (state, [, value]) => moveView(state, 'offset', value & 63),
  },
  flag('All pixels', 0xa4, 'isAllOn', FACT.allOn, ['normal', 'on']),
  flag('Inverse', 0xa6, 'isInverse', FACT.inverse, ['off', 'on']),
  {
    name: 'Display',
    codes: [0xae, 0xaf],
    shows: FACT.display,
    words: ([code]) => onOff(code & 1),
    perform: (state, [code], step) => ([state.isOn, state.switchStep] = [(code & 1) === 1, step]),
  },
  {
    name: 'Contrast',
    codes: [0x81],
    parameters: 1,
    shows: FACT.contrast,
    words: ([, value]) => `${value} of 255`,
    perform: (state, [, value]) => (state.contrast = value),
  },
  {
    name: 'Clock',
    codes: [0xd5],
    parameters: 1,
    words: ([, value]) => `oscillator step ${value >> 4}, divided by ${(value & 15) + 1}`,
  },
  {
    name: 'Pre-charge',
    codes: [0xd9],
    parameters: 1,
    words: ([, value]) => `${value & 15} and ${value >> 4} clocks`,
    prohibits: {
      test: ([, value]) => !(value & 15) || !(value >> 4),
      what: 'a period of 0 clocks',
      fix: 'Set both nibbles of the parameter to 1 or more, as in 0x22 or 0xF1.',
    },
  },
  { name: 'VCOM level', codes: [0xdb], parameters: 1, words: ([, value]) => hex(value) },
  { name: 'No operation', codes: [0xe3] },
];

const pump = (name: string, code: number, bit: number): OledCommand => ({
  name,
  codes: [code],
  parameters: 1,
  shows: FACT.pump,
  words: ([, value]) => onOff(value & bit),
  perform: (state, [, value]) => (state.isPumpOn = (value & bit) !== 0),
});

const SSD1306_ONLY: OledCommand[] = [
  ...rowCommands(SSD1306),
  {
    name: 'Addressing mode',
    codes: [0x20],
    parameters: 1,
    shows: FACT.mode,
    words: ([, value]) => MODE_NAMES[value & 3],
    perform: (state, [, value]) => (state.mode = value & 3),
    prohibits: {
      test: ([, value]) => (value & 3) === 3,
      what: 'mode 3',
      fix: 'Send 0x00 for horizontal, 0x01 for vertical or 0x02 for page addressing.',
    },
  },
  {
    name: 'Column window',
    codes: [0x21],
    parameters: 2,
    words: ([, first, last]) => `${first & 127}-${last & 127}`,
    perform: setColumns,
  },
  {
    name: 'Page window',
    codes: [0x22],
    parameters: 2,
    words: ([, first, last]) => `${first & 7}-${last & 7}`,
    perform: setPages,
  },
  pump('Charge pump', 0x8d, 4),
  scrollSetup('Scroll setup', [0x26, 0x27], 6),
  scrollSetup('Diagonal scroll setup', [0x29, 0x2a], 5),
  {
    name: 'Content scroll',
    codes: [CONTENT_RIGHT, CONTENT_LEFT],
    parameters: 6,
    words: ([code, , top, , bottom, first, last]) =>
      `${code === CONTENT_RIGHT ? 'right' : 'left'} by one column, pages ${top & 7}-${bottom & 7}, columns ${first & 127}-${last & 127}`,
    perform: scrollContent,
  },
  {
    name: 'Vertical scroll area',
    codes: [0xa3],
    parameters: 2,
    words: ([, fixed, rows]) => `${fixed & 63} rows fixed, ${rows & 127} scroll`,
  },
  { name: 'Stop scrolling', codes: [0x2e], shows: FACT.scrolling, perform: stopScrolling },
  { name: 'Start scrolling', codes: [0x2f], shows: FACT.scrolling, perform: (state) => (state.isScrolling = true) },
  {
    name: 'Zoom',
    codes: [0xd6],
    parameters: 1,
    words: ([, value]) => onOff(value & 1),
    perform: (state, [, value]) => (state.isZoomed = (value & 1) === 1),
  },
  {
    name: 'Fade',
    codes: [0x23],
    parameters: 1,
    words: ([, value]) => ['off', 'off', 'fade out', 'blink'][(value >> 4) & 3],
  },
];

function endModify(state: State): void {
  if (state.savedColumn !== NONE) state.column = state.savedColumn;
  [state.savedColumn, state.needsDummyRead] = [NONE, true];
}

const SH1106_ONLY: OledCommand[] = [
  ...rowCommands(SH1106),
  pump('DC-DC converter', 0xad, 1),
  { name: 'Read-modify-write', codes: [0xe0], perform: (state) => (state.savedColumn = state.column) },
  { name: 'End of read-modify-write', codes: [0xee], perform: endModify },
  { name: 'Pump voltage', codes: range(4, 0x30), words: ([code]) => `step ${code & 3}` },
];

const NAMES = ['event', 'undefined', 'status', ...RAM_OP_NAMES, ...UNKNOWN_OP_NAMES] as const;
export const OP = numbered(NAMES);

/** The SH1106 skips a code that it lacks, so the parameters run as commands. */
const foreign = (owner: Variant, commands: OledCommand[]): OledCommand[] =>
  commands.map(({ name, codes, parameters }) => ({
    name: `${name} (${owner.name} only)`,
    codes,
    parameters: owner === SH1106 ? parameters : 0,
    isForeign: true,
  }));

const TABLES = {
  SSD1306: new CommandTable([...foreign(SH1106, SH1106_ONLY), ...BOTH, ...SSD1306_ONLY], NAMES.length, 0),
  SH1106: new CommandTable([...foreign(SSD1306, SSD1306_ONLY), ...BOTH, ...SH1106_ONLY], NAMES.length, 0),
};

export const tableOf = ({ name }: Variant): CommandTable<OledCommand> => TABLES[name];

export function opsFor(variant: Variant, transfers: Transfers): Op[] {
  const describeAddress = pageAndColumn(variant.columns);
  const namedOps: Record<(typeof NAMES)[number], Op> = {
    event: EVENT_OP,
    undefined: UNDEFINED_OP,
    status: {
      name: 'Status read',
      kind: 'poll',
      words: ({ byte }) => `Status ${hex(byte)}: ${byte & 0x80 ? 'busy, ' : ''}display ${onOff(!(byte & 0x40))}`,
    },
    ...ramOps(describeAddress),
    ...unknownOps(describeAddress),
  };
  return [...NAMES.map((name) => namedOps[name]), ...tableOf(variant).ops(transfers)];
}
