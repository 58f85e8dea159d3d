import { hex, onOff } from '../../../base/text.ts';
import { EVENT_OP, UNDEFINED_OP } from '../../kit/common.ts';
import { numbered, type Op } from '../../kit/controller.ts';
import { UNKNOWN_OP_NAMES, unknownOps } from '../../kit/unknown-bits.ts';
import { BIT, COLUMNS, dutyOf, LINES, REG, SEGMENT_RAM } from './state.ts';

export function describeAddress(address: number): string {
  if (address < 0) return 'an unknown address';
  const offset = address - SEGMENT_RAM;
  if (offset >= 0) return `segment RAM Y ${hex(LINES + (offset >> 1))}, byte ${offset & 1}`;
  const segment = 8 * (address % COLUMNS);
  return `line ${Math.floor(address / COLUMNS)}, SEG${segment}-${segment + 7}`;
}

/** Each register's name, and its value in words. `whole` is the value of both halves of a split register. */
export const REGISTER_WORDS: Record<number, [name: string, words: (value: number, whole: number) => string]> = {
  [REG.X]: ['X address', (value) => `${value}`],
  [REG.Y_LOW]: ['Y address, lower', (_, whole) => (whole < 0 ? 'upper half not known' : `Y = ${whole}`)],
  [REG.Y_HIGH]: ['Y address, upper', (_, whole) => (whole < 0 ? 'lower half not known' : `Y = ${whole}`)],
  [REG.START_LOW]: ['Start line, lower', (_, whole) => `line ${whole}`],
  [REG.START_HIGH]: ['Start line, upper', (_, whole) => `line ${whole}`],
  [REG.N_LINE_LOW]: ['n-line alternation, lower', (_, whole) => (whole ? `${whole + 1} lines` : 'none')],
  [REG.N_LINE_HIGH]: ['n-line alternation, upper', (_, whole) => (whole ? `${whole + 1} lines` : 'none')],
  [REG.DISPLAY_1]: [
    'Display control 1',
    (v) =>
      `display ${onOff(v & BIT.ON)}, ALLON ${onOff(v & BIT.ALLON)}, SEGON ${onOff(v & BIT.SEGON)}, ${v & BIT.SHIFT ? 'COM63→COM0' : 'COM0→COM63'}`,
  ],
  [REG.DISPLAY_2]: [
    'Display control 2',
    (v) =>
      `REV ${onOff(v & BIT.REV)}, NLIN ${onOff(v & BIT.NLIN)}, SWAP ${onOff(v & BIT.SWAP)}, REF ${onOff(v & BIT.REF)}`,
  ],
  [REG.INCREMENT]: [
    'Increment control',
    (v) =>
      v & 3
        ? `${['', 'X', 'Y', 'X and Y'][v & 3]} on ${v & BIT.AIM ? 'writes only (read-modify-write)' : 'reads and writes'}`
        : 'no increment',
  ],
  [REG.POWER_1]: [
    'Power control 1',
    (v) =>
      v & BIT.ACL
        ? 'software reset (ACL)'
        : `power circuit ${onOff(v & BIT.PON)}, HALT ${onOff(v & BIT.HALT)}, bias ${v & BIT.BIAS ? '1/7' : '1/9'}`,
  ],
  [REG.READ_ADDRESS]: ['Register to read', (value) => hex(value, 1)],
  [REG.VOLUME]: ['Electronic volume', (value) => `${value} of 15`],
  [REG.POWER_3]: [
    'Power control 3',
    (v) => `SEGPON ${onOff(v & 8)}, ${v & 2 ? 'external' : 'internal'} icon clock, ICON ${onOff(v & 1)}`,
  ],
  [REG.RE]: ['RE register', (value) => `extended commands ${onOff(value)}`],
  [REG.SEGMENT_DRIVE]: ['Segment drive', (value) => `ER ${value >> 1}, IR ${value & 1}`],
  [REG.SEGMENT_VOLUME]: ['Segment volume', (value) => `${value} of 15`],
  [REG.DUTY]: [
    'Duty and boost',
    (v) => `duty 1/${dutyOf(v)}, ${(v & 3) === 3 ? 'prohibited boost' : `boost ×${4 - (v & 3)}`}`,
  ],
};

const NAMES = [
  'event',
  'undefined',
  'misdirected',
  'write',
  'dummyRead',
  'read',
  'readRegister',
  ...UNKNOWN_OP_NAMES,
] as const;
export const OP = numbered(NAMES);
/** The op that sets register `n` is this plus `n`. Its parameter is the whole register's new value. */
export const SET_REGISTER = NAMES.length;

const ACCESS_OPS: Record<(typeof NAMES)[number], Op> = {
  event: EVENT_OP,
  undefined: UNDEFINED_OP,
  ...unknownOps(describeAddress),
  misdirected: {
    name: 'Command that needs RE=0',
    kind: 'command',
    words: ({ byte }) => `Command ${hex(byte)} has no effect on the display while RE=1`,
  },
  write: {
    name: 'Write data',
    kind: 'data',
    writes: 1,
    words: ({ byte, parameter }) => `Write ${hex(byte)} to ${describeAddress(parameter)}`,
  },
  dummyRead: { name: 'Dummy read', kind: 'read' },
  read: {
    name: 'Read data',
    kind: 'read',
    words: ({ byte, parameter }) => `Read ${hex(byte)} from ${describeAddress(parameter)}`,
  },
  readRegister: {
    name: 'Read register',
    kind: 'poll',
    words: ({ byte, parameter }) =>
      `Read register: ${REGISTER_WORDS[parameter]?.[0] ?? 'unknown'} = ${hex(byte & 15, 1)}`,
  },
};

export const OPS: Op[] = [
  ...NAMES.map((name) => ACCESS_OPS[name]),
  ...Array.from({ length: 0x20 }, (_, register): Op => {
    if (!(register in REGISTER_WORDS)) return UNDEFINED_OP;
    const [name, words] = REGISTER_WORDS[register];
    return {
      name,
      kind: 'command',
      resets: register === REG.POWER_1 ? (byte) => (byte & BIT.ACL) !== 0 : undefined,
      words: ({ byte, parameter }) => `${name}: ${words(register === REG.RE ? byte & 1 : byte & 15, parameter)}`,
    };
  }),
];
