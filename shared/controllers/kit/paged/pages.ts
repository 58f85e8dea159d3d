// RAM in pages: each byte is eight pixels of one column, with bit 0 on top.
import { range } from '../../../base/arrays.ts';
import { hex } from '../../../base/text.ts';
import type { Memory, Op } from '../controller.ts';

export const NONE = -1;

export function pageMemories(pages: number, columns: number, start = 0, prefix = 'Page'): Memory[] {
  return range(pages).map((page) => ({
    name: `${prefix} ${page}`,
    start: start + page * columns,
    shownStart: 0,
    length: columns,
    perRow: 16,
  }));
}

export const pageAndColumn =
  (columns: number) =>
  (address: number): string =>
    address < 0 ? 'an unknown address' : `page ${Math.floor(address / columns)}, column ${address % columns}`;

export const RAM_OP_NAMES = ['write', 'lostWrite', 'read', 'dummyRead'] as const;

export function ramOps(describeAddress: (address: number) => string) {
  return {
    write: {
      name: 'Write data',
      kind: 'data',
      writes: 1,
      words: ({ byte, parameter }) => `Write ${hex(byte)} to ${describeAddress(parameter)}`,
    },
    lostWrite: { name: 'Write outside RAM', kind: 'data', words: ({ byte }) => `Write ${hex(byte)} outside RAM` },
    read: {
      name: 'Read data',
      kind: 'read',
      words: ({ byte, parameter }) => `Read ${hex(byte)} from ${describeAddress(parameter)}`,
    },
    dummyRead: { name: 'Dummy read', kind: 'read' },
  } satisfies Record<(typeof RAM_OP_NAMES)[number], Op>;
}

/** The column is set a half at a time, so after a late start either half may be unknown. */
export interface Column {
  column: number;
  unknownColumn: number;
}

/** `code` is 0x00-0x0F for the low half, and 0x10-0x1F for the high one. */
export function setColumnHalf(state: Column, code: number): void {
  const shift = code & 0x10 ? 4 : 0;
  state.column = (state.column & ~(0x0f << shift)) | ((code & 0x0f) << shift);
  state.unknownColumn &= ~(0x0f << shift);
}

/** Data that goes to an unknown column moves it by an unknown amount. */
export function loseColumn(state: Column): void {
  state.unknownColumn = 0xff;
}

export const COLUMN_HALVES = [
  { name: 'Column, low half', codes: range(16), words: ([code]: number[]) => hex(code & 15, 1) },
  { name: 'Column, high half', codes: range(16, 0x10), words: ([code]: number[]) => hex(code & 15, 1) },
];
