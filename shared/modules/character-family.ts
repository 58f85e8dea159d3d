import { range } from '../base/arrays.ts';
import type { CommandLog } from '../controllers/kit/command-log.ts';
import { OP } from '../controllers/chips/hd44780/ops.ts';
import { LINE_CELLS } from '../controllers/chips/hd44780/state.ts';
import { dem16481 } from './dem16481.ts';
import type { Family } from './family.ts';
import { hd44780, hd44780With40x4 } from './hd44780.ts';
import { aip31068, st7032 } from './i2c-character.ts';
import type { Module } from './module.ts';
import { st7920 } from './st7920.ts';

/** The size of character module that the addresses suggest. */
function sizeByAddresses(log: CommandLog): Module {
  const steps = range(log.count);
  const columnsOf = (isWanted: (step: number) => boolean): number[] =>
    steps.filter(isWanted).map((step) => log.parameters[step] % LINE_CELLS);
  const starts = new Set(columnsOf((step) => log.ops[step] === OP.setDdram));
  const written = columnsOf((step) => log.ops[step] === OP.writeDdram && log.bytes[step] !== 0x20);
  const widest = written.reduce((most, column) => Math.max(most, column + 1), 0);
  const shifts = steps.some(
    (step) => log.ops[step] === OP.shift || (log.ops[step] === OP.entryMode && log.bytes[step] & 1),
  );
  if (shifts && ![...starts].some((column) => column > 16)) return hd44780(16, 2);
  const thirdRow = Math.min(...[...starts].filter((column) => column >= 16));
  if (thirdRow < Infinity && widest > 20) return thirdRow < 20 && widest <= 32 ? dem16481 : hd44780(20, 4);
  if (thirdRow === 16) return dem16481;
  // Text past column 16 that the display is then shifted over is a marquee.
  if (widest <= 16 || shifts) return hd44780(16, 2);
  return widest <= 20 ? hd44780(20, 2) : hd44780(20, 4);
}

/** An ST7920 that only shows text is initialised like a one-line HD44780, and its four rows start at 0x80, 0x90, 0x88 and 0x98. */
function isSt7920Text({ ops, bytes }: CommandLog): boolean {
  const sent = (op: number): Uint8Array => bytes.filter((_, step) => ops[step] === op);
  const [sets, addresses] = [sent(OP.functionSet), sent(OP.setDdram)];
  const printsAfter = (start: number): boolean =>
    ops.some(
      (op, step) => op === OP.setDdram && bytes[step] === start && ops.subarray(step, step + 8).includes(OP.writeDdram),
    );
  const startsRows = [0x88, 0x90, 0x98].filter((start) => addresses.includes(start)).length;
  return (
    (sets.length ? startsRows >= 2 || printsAfter(0x90) || printsAfter(0x98) : startsRows === 3) &&
    sets.every((byte) => !(byte & 0x08)) &&
    addresses.every((byte) => byte < 0xa0)
  );
}

export const CHARACTER_FAMILIES: Family[] = [
  {
    module: hd44780(16, 2),
    described: 'an HD44780 or a compatible controller, with a display size that is guessed from the addresses',
    refine: ({ log }, link) => [!link.backpack && isSt7920Text(log) ? st7920 : sizeByAddresses(log)],
  },
  { module: hd44780With40x4, described: 'a 40x4 display with two HD44780s' },
  { module: { ...aip31068, buses: ['serial'] }, refine: () => [aip31068] },
  {
    module: st7032,
    described: 'a character controller on I²C: an ST7032 if its second instruction set is used, otherwise an AiP31068',
    refine: ({ log }) => [log.ops.some((op) => op === OP.power || op === OP.follower) ? st7032 : aip31068],
  },
];
