import { range } from '../../../base/arrays.ts';
import { hex, onOff } from '../../../base/text.ts';
import { EVENT_OP, UNDEFINED_OP } from '../../kit/common.ts';
import { numbered, ofDrawing, type Op } from '../../kit/controller.ts';
import { pageAndColumn, RAM_OP_NAMES, ramOps } from '../../kit/paged/pages.ts';
import { UNKNOWN_OP_NAMES, unknownOps } from '../../kit/unknown-bits.ts';
import { BUSY_FLAG, CHIP_BYTES, chipNames, COLUMNS, RESET_FLAG } from './state.ts';

export function describeAddress(address: number): string {
  const chip = address < 0 ? '' : `${chipNames(1 << Math.floor(address / CHIP_BYTES))} `;
  return chip + pageAndColumn(COLUMNS)(address < 0 ? address : address % CHIP_BYTES);
}

const NAMES = [
  'event',
  'undefined',
  'display',
  'column',
  'page',
  'startLine',
  'status',
  'dropped',
  ...RAM_OP_NAMES,
  ...UNKNOWN_OP_NAMES,
] as const;
export const OP = numbered(NAMES);

/** The parameter is the mask of the chips. */
const instruction = (name: string, value: (byte: number) => string | number): Op => ({
  name,
  kind: 'command',
  words: ({ byte, parameter }) => `${name}: ${value(byte)} (${chipNames(parameter)})`,
});

const NAMED_OPS: Record<(typeof NAMES)[number], Op> = {
  event: EVENT_OP,
  undefined: UNDEFINED_OP,
  display: instruction('Display', (byte) => onOff(byte & 1)),
  column: ofDrawing(instruction('Column', (byte) => byte & 63)),
  page: ofDrawing(instruction('Page', (byte) => byte & 7)),
  startLine: instruction('Start line', (byte) => byte & 63),
  status: {
    name: 'Status read',
    kind: 'poll',
    words: ({ byte }) =>
      `Status ${hex(byte)}: ${byte & BUSY_FLAG ? 'busy' : 'ready'}, display ${onOff(!(byte & 0x20))}${byte & RESET_FLAG ? ', in reset' : ''}`,
  },
  dropped: { name: 'Dropped while busy', kind: 'command', words: ({ byte }) => `${hex(byte)}, dropped while busy` },
  ...ramOps(describeAddress),
  ...unknownOps(describeAddress),
};

/** For a write to the same address of each chip of a mask. */
export const writeToChips = (mask: number): number => NAMES.length + mask;

export const OPS: Op[] = [
  ...NAMES.map((name) => NAMED_OPS[name]),
  ...range(8).map((mask): Op => {
    const [first, ...others] = range(3).filter((chip) => (mask >> chip) & 1);
    return {
      ...NAMED_OPS.write,
      copies: others.map((chip) => (chip - first) * CHIP_BYTES),
      words: ({ byte, parameter }) =>
        `Write ${hex(byte)} to ${describeAddress(parameter).replace(/^CS\d/, chipNames(mask))}`,
    };
  }),
];

export function opOfInstruction(byte: number): number {
  if (byte >= 0xb8) return byte >= 0xc0 ? OP.startLine : OP.page;
  return byte >> 6 === 1 ? OP.column : byte >> 1 === 0x1f ? OP.display : OP.undefined;
}
