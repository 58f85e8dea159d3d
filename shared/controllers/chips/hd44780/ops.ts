import { range } from '../../../base/arrays.ts';
import { hex, listed, onOff } from '../../../base/text.ts';
import type { Place } from '../../../findings/diagnosis.ts';
import type { Entry } from '../../kit/command-log.ts';
import { EVENT_OP } from '../../kit/common.ts';
import { numbered, ofDrawing, type Op } from '../../kit/controller.ts';
import { addressOfCell, BUSY_FLAG, CELLS, CGRAM, type Geometry, HALF_ROW, isSplit, LINE_CELLS } from './state.ts';

const NAMES = [
  'event',
  'firstNibble',
  'cutNibble',
  'missedNibble',
  'dropped',
  'partial',
  'empty',
  'clear',
  'home',
  'entryMode',
  'displayControl',
  'shift',
  'functionSet',
  'setCgram',
  'setDdram',
  'writeDdram',
  'writeCgram',
  'readData',
  'readBusy',
  'unclear',
  'bias',
  'setIcon',
  'writeIcon',
  'power',
  'follower',
  'contrast',
] as const;
export const OP = numbered(NAMES);

/** Instructions are told apart by their highest set bit. */
const OP_OF_BIT_LENGTH = [
  OP.empty,
  OP.clear,
  OP.home,
  OP.entryMode,
  OP.displayControl,
  OP.shift,
  OP.functionSet,
  OP.setCgram,
  OP.setDdram,
];

export function opOfInstruction(byte: number, unknown: number): number {
  const length = Math.clz32(byte);
  return Math.clz32(unknown) < length ? OP.unclear : OP_OF_BIT_LENGTH[32 - length];
}

/** A function set's parameter, when only its upper nibble was on the bus. */
export const UPPER_NIBBLE_ONLY = 1;

/** What is needed to name a cell's row and column. */
export interface Naming extends Geometry {
  twoLines: boolean;
}

/** Where a cell is while the display is not shifted, counted from 0. */
export function placeOf(naming: Naming, cell: number): Place | undefined {
  const { columns, rows, twoLines, firstRow = 0 } = naming;
  const along = twoLines ? cell % LINE_CELLS : cell;
  if (twoLines && isSplit(naming))
    return along < HALF_ROW ? { row: 0, column: along + (cell > along ? HALF_ROW : 0) } : undefined;
  const row = Number(cell > along) + 2 * Math.floor(along / columns);
  return row < rows ? { row: firstRow + row, column: along % columns } : undefined;
}

function placeOfCell(naming: Naming, cell: number): string {
  const place = placeOf(naming, cell);
  return place ? `row ${place.row + 1}, column ${place.column + 1}` : 'not visible';
}

export function describeAddress(geometry: Naming, address: number): string {
  if (address < 0) return 'an unknown address';
  if (address < CGRAM)
    return `DDRAM ${hex(addressOfCell(address, geometry.twoLines))} (${placeOfCell(geometry, address)})`;
  const offset = address - CGRAM;
  return `CGRAM ${hex(offset)} (glyph ${offset >> 3}, row ${(offset & 7) + 1})`;
}

function functionSetWords({ byte, parameter }: Entry): string {
  const width = `Function set: ${byte & 0x10 ? 8 : 4}-bit`;
  if (parameter === UPPER_NIBBLE_ONLY) return `${width} (a single pulse)`;
  return `${width}, ${byte & 8 ? '2 lines' : '1 line'}, ${byte & 4 ? '5x10' : '5x8'} font`;
}

/** Lets captures of different bus widths be compared: DL is ignored, and so is the single pulse that selects 4 bits. */
function functionSetOnAnyBus({ op, byte, parameter }: Entry, next: Entry | undefined): number | undefined {
  if (byte & 0x10) return next?.op === op ? 0x30 : byte & ~0x10;
  return parameter === UPPER_NIBBLE_ONLY ? undefined : byte;
}

/** Such as "0100 ???? (bits 0, 1, 2 and 3 unknown)". */
function knownBits({ byte, unknown }: Entry): string {
  const bits = range(8).map((bit) => ((unknown >> bit) & 1 ? '?' : (byte >> bit) & 1));
  const missing = range(8).filter((bit) => bits[bit] === '?');
  const [upper, lower] = [bits.slice(4), bits.slice(0, 4)].map((half) => half.reverse().join(''));
  return `${upper} ${lower} (${missing.length > 1 ? 'bits' : 'bit'} ${listed(missing.map(String))} unknown)`;
}

/** Describes an entry with unknown bits by its known bits, because the op's usual words would treat unknown bits as 0. */
function showingUnknownBits(op: Op, place: (entry: Entry) => string): Op {
  if (op.kind === 'event') return op;
  const { name, kind } = op;
  const partly = (entry: Entry): string => {
    if (kind === 'nibble') return `${name} ${knownBits(entry).slice(0, 4)}`;
    return `${name}: ${knownBits(entry)}${kind === 'data' || kind === 'read' ? ` at ${place(entry)}` : ''}`;
  };
  return { ...op, words: (entry) => (entry.unknown ? partly(entry) : (op.words?.(entry) ?? name)) };
}

export function opsFor(geometry: Naming, characterOf: (code: number) => string): Op[] {
  const at = ({ parameter }: Entry): string => describeAddress(geometry, parameter);
  const pattern = (byte: number): string =>
    (byte & 0x1f).toString(2).padStart(5, '0').replaceAll('0', '·').replaceAll('1', '█');
  const ops: Record<(typeof NAMES)[number], Op> = {
    event: EVENT_OP,
    firstNibble: { name: 'First nibble', kind: 'nibble', words: ({ byte }) => `First nibble ${hex(byte >> 4, 1)}` },
    cutNibble: { name: 'Second nibble of a byte from before the capture', kind: 'command' },
    missedNibble: { name: 'Nibble missed while the controller is busy', kind: 'command' },
    dropped: {
      name: 'Dropped write',
      kind: 'command',
      words: ({ byte, parameter }) =>
        `Dropped while busy: ${parameter ? `data ${hex(byte)} "${characterOf(byte)}"` : `instruction ${hex(byte)}`}`,
    },
    partial: {
      name: 'Single pulse',
      kind: 'command',
      words: ({ byte }) => `Single pulse ${hex(byte >> 4, 1)} in 8-bit mode, with D0-D3 unconnected`,
    },
    unclear: { name: 'Unknown instruction', kind: 'command' },
    empty: { name: 'Empty instruction 0x00', kind: 'command' },
    clear: { name: 'Clear Display', kind: 'command', writes: CELLS },
    home: { name: 'Return Home', kind: 'command' },
    entryMode: {
      name: 'Entry Mode Set',
      kind: 'command',
      words: ({ byte }) => `Entry mode: ${byte & 2 ? 'increment' : 'decrement'}, display shift ${onOff(byte & 1)}`,
    },
    displayControl: {
      name: 'Display On/Off Control',
      kind: 'command',
      words: ({ byte }) => `Display ${onOff(byte & 4)}, cursor ${onOff(byte & 2)}, blink ${onOff(byte & 1)}`,
    },
    shift: {
      name: 'Cursor or Display Shift',
      kind: 'command',
      words: ({ byte }) => `${byte & 8 ? 'Shift display' : 'Move cursor'} ${byte & 4 ? 'right' : 'left'}`,
    },
    functionSet: { name: 'Function Set', kind: 'command', words: functionSetWords, comparedAs: functionSetOnAnyBus },
    setCgram: ofDrawing({
      name: 'Set CGRAM Address',
      kind: 'command',
      words: ({ byte }) => `Set CGRAM address ${hex(byte & 0x3f)}: glyph ${(byte >> 3) & 7}, row ${(byte & 7) + 1}`,
    }),
    setDdram: ofDrawing({
      name: 'Set DDRAM Address',
      kind: 'command',
      words: ({ byte, parameter }) => `Set DDRAM address ${hex(byte & 0x7f)}: ${placeOfCell(geometry, parameter)}`,
    }),
    writeDdram: {
      name: 'Write Data to DDRAM',
      kind: 'data',
      writes: 1,
      words: (entry) => `Write ${hex(entry.byte)} "${characterOf(entry.byte)}" to ${at(entry)}`,
    },
    writeCgram: {
      name: 'Write Data to CGRAM',
      kind: 'data',
      writes: 1,
      words: (entry) => `Write ${pattern(entry.byte)} to ${at(entry)}`,
    },
    bias: {
      name: 'Bias and Oscillator',
      kind: 'command',
      words: ({ byte }) => `Bias 1/${byte & 8 ? 4 : 5}, oscillator setting ${byte & 7}`,
    },
    setIcon: ofDrawing({
      name: 'Set Icon Address',
      kind: 'command',
      words: ({ byte }) => `Set icon address ${hex(byte & 0x0f)}`,
    }),
    writeIcon: { name: 'Write Icons', kind: 'command', words: ({ byte }) => `Write ${pattern(byte)} to the icons` },
    power: {
      name: 'Power, Icons and Contrast',
      kind: 'command',
      words: ({ byte }) => `Icons ${onOff(byte & 8)}, booster ${onOff(byte & 4)}, upper contrast bits ${byte & 3}`,
    },
    follower: {
      name: 'Follower Control',
      kind: 'command',
      words: ({ byte }) => `Follower ${onOff(byte & 8)}, ratio ${byte & 7}`,
    },
    contrast: { name: 'Contrast Set', kind: 'command', words: ({ byte }) => `Lower contrast bits ${byte & 0x0f}` },
    readData: { name: 'Read Data', kind: 'read', words: (entry) => `Read ${hex(entry.byte)} from ${at(entry)}` },
    readBusy: {
      name: 'Read Busy Flag',
      kind: 'poll',
      words: ({ byte }) => `Read busy flag: ${byte & BUSY_FLAG ? 'busy' : 'ready'}, address ${hex(byte & 0x7f)}`,
    },
  };
  return NAMES.map((name) => showingUnknownBits(ops[name], at));
}

const PLAIN_OPS = opsFor({ columns: 16, rows: 2, twoLines: true }, String);
const CODE_OF_OP: Partial<Record<number, number>> = { [OP.clear]: 0x01, [OP.home]: 0x02 };

export const plainName = (op: number): string => PLAIN_OPS[op].name;

/** For a message: the name, with the code if the instruction carries no settings. */
export function instructionName(op: number): string {
  const code = CODE_OF_OP[op];
  return code === undefined ? plainName(op) : `${plainName(op)} (${hex(code)})`;
}
