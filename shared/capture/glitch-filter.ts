import { lowestBit } from '../base/arrays.ts';
import { BankBuilder } from './bank-builder.ts';
import type { Bank, Capture } from './capture.ts';

export interface RemovedGlitches {
  channel: string;
  count: number;
  first: number;
}

function filterBank(bank: Bank, shortest: number, bits: number, onRemoved: (bit: number, time: number) => void): Bank {
  const { times, levels, unknown } = bank;
  // Both edges of a glitch are cancelled here, and the levels are then summed up again.
  const toggles = levels.map((word, row) => (row ? word ^ levels[row - 1] : word));
  const lastEdge = new Int32Array(32);
  for (let row = 1; row < times.length; row++) {
    for (let left = toggles[row] & bits; left; left &= left - 1) {
      const bit = lowestBit(left);
      const start = lastEdge[bit];
      const isGlitch = start > 0 && times[row] - times[start] < shortest;
      lastEdge[bit] = isGlitch ? 0 : row;
      if (!isGlitch) continue;
      toggles[start] ^= 1 << bit;
      toggles[row] ^= 1 << bit;
      onRemoved(bit, times[start]);
    }
  }
  const filtered = new BankBuilder();
  for (let row = 0, word = 0; row < times.length; row++)
    filtered.put(times[row], (word ^= toggles[row]), unknown?.[row]);
  return filtered.finish();
}

/** Removes from `channels` every pulse shorter than `shortest`, and says what it removed. */
export function removeGlitches(capture: Capture, shortest: number, channels = capture.channels): { capture: Capture; removed: RemovedGlitches[] } {
  const tallies = new Map<number, { count: number; first: number }>();
  const banks = capture.banks.map((bank, index) =>
    filterBank(bank, shortest, channels.reduce((bits, own) => (own.bank === index ? bits | (1 << own.bit) : bits), 0), (bit, time) => {
      const tally = tallies.get(index * 32 + bit) ?? { count: 0, first: time };
      tally.count++;
      tallies.set(index * 32 + bit, tally);
    }),
  );
  const removed = capture.channels.flatMap(({ name, bank, bit }) => {
    const tally = tallies.get(bank * 32 + bit);
    return tally ? [{ channel: name, ...tally }] : [];
  });
  return { capture: { ...capture, banks }, removed };
}
