import { groupBy } from '../base/arrays.ts';
import { BankBuilder } from '../capture/bank-builder.ts';
import type { Bank, Capture, Gap } from '../capture/capture.ts';
import { PIN, type PinSpec, specOf } from './pin-spec.ts';
import { pinEntries, type Pins } from './pins.ts';
import { UNKNOWN_SHIFT } from './roles.ts';

/** The wired lines over time, one word to a moment, each in the bit that its bus declares. */
export interface Trace {
  times: Float64Array;
  words: Int32Array;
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

/** The bits that are looked up at a time. A wide table saves passes, but takes longer to fill than an excerpt does. */
const [NARROW_TABLE, WIDE_TABLE] = [8, 16];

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
function projectBank({ levels, unknown }: Bank, wires: Wire[], flipped: number): Int32Array {
  const width = levels.length >> WIDE_TABLE ? WIDE_TABLE : NARROW_TABLE;
  const words = new Int32Array(levels.length).fill(flipped);
  for (const [shift, own] of groupBy(wires, ({ bit }) => bit - (bit % width))) {
    const table = tableOf(own, shift);
    flipByTable(words, levels, table, shift);
    if (unknown)
      flipByTable(
        words,
        unknown,
        table.map((lines) => lines << UNKNOWN_SHIFT),
        shift,
      );
  }
  return words;
}

type Part = Pick<Trace, 'times' | 'words'>;

function merge(a: Part, b: Part): Part {
  const merged = new BankBuilder();
  for (let inA = 0, inB = 0; inA < a.times.length || inB < b.times.length;) {
    const time = Math.min(a.times[inA] ?? Infinity, b.times[inB] ?? Infinity);
    if (a.times[inA] === time) inA++;
    if (b.times[inB] === time) inB++;
    merged.put(time, a.words[inA - 1] ^ b.words[inB - 1]);
  }
  const { times, levels } = merged.finish();
  return { times, words: levels };
}

/** Gives each line that is `x` or `z` the level that its pin then counts as. */
function settleUnknownLines(words: Int32Array, specs: PinSpec[]): void {
  const settled = linesOf(specs.filter(({ floating }) => floating !== 'unknown'));
  const high = linesOf(specs.filter(({ floating }) => floating === 'high'));
  for (let row = 0; row < words.length; row++) {
    const unknown = (words[row] >>> UNKNOWN_SHIFT) & settled;
    words[row] = (words[row] & ~unknown) | (unknown & high);
  }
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

  const byBank = [...groupBy(wires, ({ bank }) => bank)].map(([index, own]) => ({ bank: capture.banks[index], own }));
  const parts = byBank.map(({ bank, own }, order): Part => {
    const flipped = linesOf(own.filter(({ isFlipped }) => isFlipped)) | (order === 0 ? constant : 0);
    return { times: bank.times, words: projectBank(bank, own, flipped) };
  });
  const trace = parts.length ? parts.reduce(merge) : { times: Float64Array.of(0), words: Int32Array.of(constant) };
  if (byBank.some(({ bank }) => bank.unknown)) settleUnknownLines(trace.words, entries);
  return { ...trace, probed: linesOf(wires), wired: linesOf(entries), gaps: capture.gaps ?? [] };
}
