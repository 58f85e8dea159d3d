import { groupBy } from '../base/arrays.ts';
import { BankBuilder } from '../capture/bank-builder.ts';
import type { Bank, Capture, Gap } from '../capture/capture.ts';
import { Rows } from '../capture/rows.ts';
import { PIN, type PinSpec, specOf } from './pin-spec.ts';
import { pinEntries, type Pins } from './pins.ts';
import { UNKNOWN_SHIFT } from './roles.ts';

/** The wired lines over time, one word to a moment, each in the bit that its bus declares. */
export interface Trace {
  rows: Rows;
  /** The lines that have a probe. */
  probed: number;
  /** Those, and the lines that the user says are tied. */
  wired: number;
  gaps: readonly Gap[];
}

interface Wire {
  bit: number;
  line: number;
}

/** The bits that are looked up at a time. */
const TABLE_BITS = 8;

const linesOf = (some: { line: number }[]): number => some.reduce((all, { line }) => all | line, 0);

/** For each value of the bits from `shift` up, the lines that are high. */
function tableOf(wires: Wire[], shift: number): Int32Array {
  const table = new Int32Array(2 << Math.max(...wires.map(({ bit }) => bit - shift)));
  for (let bit = shift, filled = 1; filled < table.length; bit++, filled *= 2) {
    const lines = linesOf(wires.filter((wire) => wire.bit === bit));
    for (let index = 0; index < filled; index++) table[filled + index] = table[index] | lines;
  }
  return table;
}

function flipByTable(words: Int32Array, from: Int32Array, table: Int32Array, shift: number): void {
  const mask = table.length - 1;
  for (let row = 0; row < from.length; row++) words[row] ^= table[(from[row] >>> shift) & mask];
}

/** Moves a bank's bits to their lines. */
function projectBank(bank: Bank, wires: Wire[], flipped: number): Rows {
  const tables = [...groupBy(wires, ({ bit }) => bit - (bit % TABLE_BITS))].map(([shift, group]) => {
    const table = tableOf(group, shift);
    return { shift, table, ofUnknown: bank.hasUnknown && table.map((lines) => lines << UNKNOWN_SHIFT) };
  });
  return bank.mapped(({ levels, unknown }) => {
    const words = new Int32Array(levels.length).fill(flipped);
    for (const { shift, table, ofUnknown } of tables) {
      flipByTable(words, levels, table, shift);
      if (unknown && ofUnknown) flipByTable(words, unknown, ofUnknown, shift);
    }
    return words;
  });
}

function merge(a: Rows, b: Rows): Rows {
  const merged = new BankBuilder();
  for (let inA = 0, inB = 0; inA < a.count || inB < b.count;) {
    const time = Math.min(inA < a.count ? a.timeAt(inA) : Infinity, inB < b.count ? b.timeAt(inB) : Infinity);
    if (a.timeAt(inA) === time) inA++;
    if (b.timeAt(inB) === time) inB++;
    merged.put(time, a.at(inA - 1) ^ b.at(inB - 1));
  }
  return merged.finish();
}

/** Gives each line that is `x` or `z` the level that its pin then counts as. */
function settleUnknownLines(rows: Rows, specs: PinSpec[]): Rows {
  const settled = linesOf(specs.filter(({ floating }) => floating !== 'unknown'));
  const high = linesOf(specs.filter(({ floating }) => floating === 'high'));
  return rows.mapped(({ levels }) =>
    levels.map((word) => {
      const unknown = (word >>> UNKNOWN_SHIFT) & settled;
      return (word & ~unknown) | (unknown & high);
    }),
  );
}

/** `specs` are the pins that the bus declares. */
export function traceOf(
  capture: Pick<Capture, 'banks'> & Partial<Pick<Capture, 'gaps'>>,
  specs: readonly PinSpec[],
  pins: Pins,
): Trace {
  const entries = pinEntries(pins).flatMap(([role, pin]) => {
    const spec = specOf(specs, role);
    return spec ? [{ ...spec, pin }] : [];
  });
  const wires = entries.flatMap(({ pin, line, isActiveHigh = false }) =>
    pin.channel ? [{ ...pin.channel, isFlipped: Boolean(pin.inverted) !== isActiveHigh, line }] : [],
  );
  // A bus with no reset or supply pin has them all the same.
  const open = [...specs, PIN.RES, PIN.VDD].filter(({ role }) => !pins[role]);
  const tiedHigh = entries.filter(
    ({ pin, isActiveHigh = false }) => !pin.channel && Boolean(pin.tied) !== isActiveHigh,
  );
  const constant =
    linesOf([...tiedHigh, ...open.filter(({ unprobed }) => unprobed === 'high')]) |
    (linesOf(open.filter(({ unprobed }) => unprobed === 'unknown')) << UNKNOWN_SHIFT);

  const byBank = [...groupBy(wires, ({ bank }) => bank)].map(([index, bankWires]) => ({
    bank: capture.banks[index],
    bankWires,
  }));
  const parts = byBank.map(({ bank, bankWires }, order) => {
    const flipped = linesOf(bankWires.filter(({ isFlipped }) => isFlipped)) | (order === 0 ? constant : 0);
    return projectBank(bank, bankWires, flipped);
  });
  const merged = parts.length
    ? parts.reduce(merge)
    : Rows.of({ times: Float64Array.of(0), levels: Int32Array.of(constant) });
  const rows = byBank.some(({ bank }) => bank.hasUnknown) ? settleUnknownLines(merged, entries) : merged;
  return { rows, probed: linesOf(wires), wired: linesOf(entries), gaps: capture.gaps ?? [] };
}
