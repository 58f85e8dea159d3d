import { hex, onOff } from '../../../base/text.ts';
import type { Place } from '../../../findings/diagnosis.ts';
import { EVENT_OP, UNDEFINED_OP } from '../../kit/common.ts';
import { numbered, ofDrawing, type Op } from '../../kit/controller.ts';
import { ramOps } from '../../kit/paged/pages.ts';
import { unknownOps } from '../../kit/unknown-bits.ts';
import { characterOf } from './font.ts';
import { BUSY_FLAG, CGRAM, GDRAM, ROW_BYTES, WORDS } from './state.ts';

/** Where a byte of DDRAM shows while nothing is shifted: the right half of each line is folded below the left. */
export function placeOf(address: number): Place | undefined {
  return address >= 0 && address < 64
    ? { row: (address >> 5) + 2 * ((address >> 4) & 1), column: address & 15 }
    : undefined;
}

export function describeAddress(address: number): string {
  if (address < 0) return 'an unknown address';
  const half = address & 1 ? ', low byte' : '';
  if (address >= GDRAM)
    return `GDRAM row ${Math.floor((address - GDRAM) / ROW_BYTES)}, word ${(address % ROW_BYTES) >> 1}${half}`;
  if (address >= CGRAM) return `CGRAM glyph ${(address - CGRAM) >> 5}, row ${(address >> 1) & 15}${half}`;
  const place = placeOf(address);
  return `DDRAM ${hex(0x80 + (address >> 1))}${place ? ` (row ${place.row + 1}, column ${place.column + 1})` : half}`;
}

const command = (name: string, detail?: (byte: number, parameter: number) => string): Op => ({
  name,
  kind: 'command',
  words: detail && (({ byte, parameter }) => `${name}: ${detail(byte, parameter)}`),
});

const setWords = (byte: number): string =>
  `${byte & 0x10 ? 8 : 4} bits, ${byte & 4 ? `extended set, graphics ${onOff(byte & 2)}` : 'basic set'}`;

const NAMED_OPS = {
  event: EVENT_OP,
  undefined: UNDEFINED_OP,
  firstNibble: { name: 'First nibble', kind: 'nibble' },
  filler: { ...command('Second half of the switch to 4 bits'), comparedAs: () => undefined },
  cut: command('Half of a byte that began before the capture'),
  clear: { ...command('Clear Display'), writes: 2 * WORDS },
  home: command('Return Home'),
  entryMode: command(
    'Entry Mode',
    (byte) => `${byte & 2 ? 'increment' : 'decrement'}${byte & 1 ? ', shifting the display' : ''}`,
  ),
  display: command(
    'Display Control',
    (byte) => `display ${onOff(byte & 4)}, cursor ${onOff(byte & 2)}, blink ${onOff(byte & 1)}`,
  ),
  shift: command('Shift', (byte) => `${byte & 8 ? 'display' : 'cursor'} ${byte & 4 ? 'right' : 'left'}`),
  functionSet: {
    ...command('Function Set', setWords),
    // The number of repeats and the width bit depend on the bus, so a comparison ignores both.
    comparedAs: ({ op, byte }, next) => (next?.op === op && !((next.byte ^ byte) & 0x06) ? undefined : byte & 0x26),
  },
  setCgram: ofDrawing(command('Set CGRAM Address', (byte) => `glyph ${(byte >> 4) & 3}, row ${byte & 15}`)),
  setDdram: ofDrawing(command('Set DDRAM Address', (byte) => describeAddress(2 * (byte & 63)).replace('DDRAM ', ''))),
  standby: command('Standby'),
  scrollSelect: command('Scroll or CGRAM Select', (byte) => (byte & 1 ? 'scroll' : 'CGRAM')),
  reverse: command('Reverse', (byte) => `line ${byte & 3}`),
  scroll: command('Vertical Scroll', (byte) => `${byte & 63} pixels`),
  row: { name: 'Set GDRAM Row', kind: 'lead', words: ({ byte }) => `Set GDRAM Row: ${byte & 63}` },
  loneRow: ofDrawing(command('Set GDRAM Row', (byte) => `${byte & 63}, with no word address`)),
  setGdram: ofDrawing(command('Set GDRAM Address', (byte, row) => `row ${row}, word ${byte & 15}`)),
  ignored: command('Instruction with no effect in this mode', (byte) => hex(byte)),
  dropped: command('Dropped while busy', (byte) => hex(byte)),
  status: {
    name: 'Status read',
    kind: 'poll',
    words: ({ byte }) => `Status ${hex(byte)}: ${byte & BUSY_FLAG ? 'busy' : 'ready'}, address ${hex(byte & 0x7f)}`,
  },
  writeText: {
    name: 'Write text',
    kind: 'data',
    writes: 1,
    words: ({ byte, parameter }) => `Write "${characterOf(byte)}" (${hex(byte)}) to ${describeAddress(parameter)}`,
  },
  ...ramOps(describeAddress),
  ...unknownOps(describeAddress),
} satisfies Record<string, Op>;

export const OP = numbered(Object.keys(NAMED_OPS) as (keyof typeof NAMED_OPS)[]);
export const OPS: Op[] = Object.values(NAMED_OPS);
