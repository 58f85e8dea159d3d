import { hex, onOff } from '../../../base/text.ts';
import { EVENT_OP, UNDEFINED_OP } from '../../kit/common.ts';
import { numbered, type Op } from '../../kit/controller.ts';
import { UNKNOWN_OP_NAMES, unknownOps } from '../../kit/unknown-bits.ts';
import { CODE, COLUMNS, dutyLines, LEFT_HALF, type Mnemonic, RIGHT_HALF, STATUS } from './state.ts';

export function describeAddress(address: number): string {
  return address < 0 ? 'an unknown address' : `page ${Math.floor(address / COLUMNS)}, column ${address % COLUMNS}`;
}

export function modeWords(modes: number): string[] {
  const either = (bit: number, set: string, clear: string): string => (modes & bit ? set : clear);
  return [
    either(STATUS.PAGES_NORMAL, 'pages normal', 'pages reversed'),
    either(STATUS.COLUMNS_INCREMENT, 'columns increment', 'columns decrement'),
    either(STATUS.SCANS_COLUMNS, 'column scan', 'page scan'),
    either(STATUS.DISPLAY_OFF, 'display off', 'display on'),
    either(STATUS.ASLEEP, 'asleep', 'awake'),
    either(STATUS.NOT_INVERTED, 'not inverted', 'inverted'),
  ];
}

/** Each command's name and, if it takes data, its value in words. */
export const COMMAND_WORDS = {
  DON: ['Display on'],
  DOFF: ['Display off'],
  SLPON: ['Sleep on'],
  SLPOFF: ['Sleep off'],
  PASET: ['Page address', (value) => `${value}`],
  PDNOR: ['Page direction: normal'],
  PDINV: ['Page direction: reversed'],
  CASET: ['Column address', (value) => `${value}`],
  CAINC: ['Column direction: increment'],
  CADEC: ['Column direction: decrement'],
  PDIR: ['Scan direction: page'],
  CDIR: ['Scan direction: column'],
  DISNOR: ['Display normal'],
  DISINV: ['Display inverted'],
  DTYSET: ['Duty', (value) => `1/${dutyLines(value)}`],
  LINSET: ['n-line invert', (value) => `${value + 1} lines`],
  PATSET: ['Pattern interval', (value) => ['8H', '4H', '16H', 'field'][value]],
  DVDSET: ['Display halves', (value) => `left ${onOff(value & LEFT_HALF)}, right ${onOff(value & RIGHT_HALF)}`],
  CKSET: ['Clock divide', (value) => `ratio ${[2, 1, 4, 8][value]}`],
  VOLCTL: ['Volume', (value) => `${value} of 31`],
  VOLRD: ['Volume register read'],
  CNTCLR: ['Clear the page and column counters and registers'],
  PCCLR: ['Reload the page counter'],
  CCCLR: ['Reload the column counter'],
  RETURN: ['Return: next line of the scan'],
  MWRITE: ['Display data write'],
  NOP1: ['No operation'],
  NOP2: ['No operation'],
} satisfies Record<Mnemonic, [string, ((value: number) => string)?]>;

const MNEMONICS = Object.keys(CODE) as Mnemonic[];
const NAMES = [
  'event',
  'undefined',
  'awaiting',
  'lowColumn',
  'cutShort',
  'write',
  'assumedWrite',
  'unplacedData',
  'stray',
  'strayRead',
  'status',
  'volume',
  ...UNKNOWN_OP_NAMES,
] as const;
export const OP = numbered(NAMES);

export function commandName(code: number): string {
  return COMMAND_WORDS[MNEMONICS.find((mnemonic) => CODE[mnemonic] === code) ?? 'NOP1'][0];
}

const WRITE_OP: Op = {
  name: 'Write data',
  kind: 'data',
  writes: 1,
  words: ({ byte, parameter }) => `Write ${hex(byte)} to ${describeAddress(parameter)}`,
};

const OTHER_OPS: Record<(typeof NAMES)[number], Op> = {
  event: EVENT_OP,
  undefined: UNDEFINED_OP,
  awaiting: {
    name: 'Command that takes parameters',
    kind: 'lead',
    words: ({ byte }) => `Command ${hex(byte)}: ${commandName(byte)}`,
  },
  lowColumn: {
    name: 'Column address, lower bits',
    kind: 'lead',
    words: ({ byte }) => `Column address, lower 5 bits: ${byte & 31}`,
  },
  cutShort: {
    name: 'Incomplete command',
    kind: 'command',
    words: ({ parameter }) => `${commandName(parameter)}, without all its parameters`,
  },
  write: WRITE_OP,
  // The address is only assumed, so the write is drawn but no rule checks it.
  assumedWrite: WRITE_OP,
  unplacedData: {
    name: 'Data for a command that was not captured',
    kind: 'data',
    words: ({ byte }) => `Data ${hex(byte)} for a command that the capture does not show`,
  },
  ...unknownOps(describeAddress),
  stray: { name: 'Stray data', kind: 'data', words: ({ byte }) => `Stray data ${hex(byte)}` },
  strayRead: { name: 'Stray read', kind: 'read', words: ({ byte }) => `Stray data read: ${hex(byte)}` },
  status: {
    name: 'Status read',
    kind: 'poll',
    words: ({ byte }) =>
      `Status ${hex(byte)}: ${[byte & STATUS.READY ? 'ready' : 'busy', ...modeWords(byte)].join(', ')}`,
  },
  volume: { name: 'Read volume', kind: 'read', words: ({ byte }) => `Read volume: ${byte & 31} of 31` },
};

export const OPS: Op[] = [
  ...NAMES.map((name) => OTHER_OPS[name]),
  ...MNEMONICS.map((mnemonic): Op => {
    const [name, value]: [string, ((value: number) => string)?] = COMMAND_WORDS[mnemonic];
    const words: Op['words'] = value && (({ parameter }) => `${name}: ${value(parameter)}`);
    return { name, kind: 'command', words, isOfDrawing: mnemonic === 'MWRITE' };
  }),
];

export const OP_OF_CODE = new Uint8Array(256).fill(OP.undefined);
MNEMONICS.forEach((mnemonic, index) => (OP_OF_CODE[CODE[mnemonic]] = NAMES.length + index));
