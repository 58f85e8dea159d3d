import { range } from '../../../base/arrays.ts';
import { hex, onOff } from '../../../base/text.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { CommandTable } from '../../kit/command-table.ts';
import { EVENT_OP, UNDEFINED_OP } from '../../kit/common.ts';
import { numbered, type Op } from '../../kit/controller.ts';
import { flag, type PerformedCommand } from '../../kit/paged/commands.ts';
import { COLUMN_HALVES, NONE, pageAndColumn, RAM_OP_NAMES, ramOps, setColumnHalf } from '../../kit/paged/pages.ts';
import { UNKNOWN_OP_NAMES, unknownOps } from '../../kit/unknown-bits.ts';
import { BUSY_FLAG, COLUMNS, FACT, SOFT_RESET, SOFT_RESET_FACTS, type State } from './state.ts';

export interface St7565Command extends PerformedCommand<State> {
  /** For a command that the ST7565R lacks: the related chip that has it. */
  onlyOn?: string;
}

function setAddress(state: State, [code]: number[]): void {
  state.needsDummyRead = true;
  if (code >> 4 === 0xb) return void (state.page = code & 15);
  setColumnHalf(state, code);
  state.hasWrittenLastColumn = false;
}

function setStartLine(state: State, [code]: number[], step: number): void {
  state.scrolls ||= state.startLineStep !== NONE && state.startLine !== (code & 63);
  [state.startLine, state.startLineStep] = [code & 63, step];
}

function endModify(state: State): void {
  if (state.savedColumn !== NONE) state.column = state.savedColumn;
  else if (state.assumed & FACT.modify) state.unknownColumn = 0xff;
  [state.savedColumn, state.needsDummyRead, state.hasWrittenLastColumn] = [NONE, true, false];
}

export const powerWords = (bits: number): string =>
  `booster ${onOff(bits & 4)}, regulator ${onOff(bits & 2)}, follower ${onOff(bits & 1)}`;
export const BOOSTS = ['2x to 4x', '5x', 'prohibited', '6x'];

const COMMANDS: St7565Command[] = [
  ...COLUMN_HALVES.map((command) => ({ ...command, perform: setAddress })),
  { name: 'Page', codes: range(16, 0xb0), words: ([code]) => `${code & 15}`, perform: setAddress },
  {
    name: 'Regulator ratio',
    codes: range(8, 0x20),
    shows: FACT.ratio,
    words: ([code]) => (3 + (code & 7) / 2).toFixed(1),
    perform: (state, [code]) => (state.ratio = code & 7),
  },
  {
    name: 'Power control',
    codes: range(8, 0x28),
    shows: FACT.power,
    words: ([code]) => powerWords(code),
    perform: (state, [code], step) => ([state.power, state.powerStep] = [code & 7, step]),
  },
  {
    name: 'Start line',
    codes: range(64, 0x40),
    shows: FACT.startLine,
    words: ([code]) => `${code & 63}`,
    perform: setStartLine,
  },
  {
    name: 'Electronic volume',
    codes: [0x81],
    parameters: 1,
    shows: FACT.volume,
    words: ([, value]) => `${value & 63} of 63`,
    perform: (state, [, value]) => (state.volume = value & 63),
  },
  flag('Column direction (ADC)', 0xa0, 'ADC', FACT.ADC, ['normal', 'reversed']),
  {
    name: 'Bias',
    codes: [0xa2, 0xa3],
    shows: FACT.bias,
    words: ([code]) => (code & 1 ? '1/7' : '1/9'),
    perform: (state, [code]) => (state.bias = code & 1 ? 7 : 9),
  },
  flag('All pixels', 0xa4, 'isAllOn', FACT.allOn, ['normal', 'on']),
  flag('Inverse', 0xa6, 'isInverse', FACT.inverse, ['off', 'on']),
  { name: 'Static indicator off', codes: [0xac] },
  {
    name: 'Static indicator on',
    codes: [0xad],
    parameters: 1,
    words: ([, mode]) => ['dark', 'slow blink', 'fast blink', 'steady'][mode & 3],
  },
  flag('Display', 0xae, 'isOn', FACT.display, ['off', 'on']),
  {
    name: 'Row direction',
    codes: range(16, 0xc0),
    shows: FACT.scan,
    words: ([code]) => `from COM${code & 8 ? 63 : 0}`,
    perform: (state, [code]) => (state.scansUp = (code & 8) !== 0),
  },
  {
    name: 'Read-modify-write',
    codes: [0xe0],
    shows: FACT.modify,
    perform: (state) => (state.savedColumn = state.column),
  },
  { name: 'End of read-modify-write', codes: [0xee], shows: FACT.modify, perform: endModify },
  {
    name: 'Reset',
    codes: [0xe2],
    isReset: true,
    shows: SOFT_RESET_FACTS,
    perform: (state) => Object.assign(state, SOFT_RESET, { startLineStep: NONE, hasWrittenLastColumn: false }),
  },
  { name: 'No operation', codes: [0xe3] },
  {
    name: 'Booster ratio',
    codes: [0xf8],
    parameters: 1,
    words: ([, value]) => `${BOOSTS[value & 3]} (a test code on a plain ST7565)`,
    perform: (state, [, value]) => (state.booster = value & 3),
  },
  { name: 'Advanced control (UC1701)', codes: [0xfa], parameters: 1, onlyOn: 'UC1701' },
  { name: 'N-line inversion off (ST7567A)', codes: [0x84], onlyOn: 'ST7567A' },
  { name: 'N-line inversion (ST7567A)', codes: [0x85], parameters: 1, onlyOn: 'ST7567A' },
];

const NAMES = ['event', 'undefined', 'status', ...RAM_OP_NAMES, ...UNKNOWN_OP_NAMES] as const;
export const OP = numbered(NAMES);
export const TABLE = new CommandTable(COMMANDS, NAMES.length, 0);

/** RAM is kept by segment, which is the column unless ADC reverses it. */
export const describeAddress = pageAndColumn(COLUMNS);

export function opsFor(transfers: Transfers): Op[] {
  const namedOps: Record<(typeof NAMES)[number], Op> = {
    event: EVENT_OP,
    undefined: UNDEFINED_OP,
    status: {
      name: 'Status read',
      kind: 'poll',
      words: ({ byte }) =>
        `Status ${hex(byte)}: ${byte & BUSY_FLAG ? 'busy' : 'ready'}, display ${onOff(!(byte & 0x20))}${byte & 0x10 ? ', in reset' : ''}`,
    },
    ...ramOps(describeAddress),
    ...unknownOps(describeAddress),
  };
  return [...NAMES.map((name) => namedOps[name]), ...TABLE.ops(transfers)];
}
