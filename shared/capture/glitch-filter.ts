import { lowestBit } from '../base/arrays.ts';
import { rebuilt } from './bank-builder.ts';
import type { Bank, Capture } from './capture.ts';

export interface RemovedGlitches {
  channel: string;
  count: number;
  first: number;
}

function filterBank(rows: Bank, shortest: number, bits: number, onRemoved: (bit: number, time: number) => void): Bank {
  if (bits === 0) return rows;
  // The bits that are inside a glitch. Each is turned back until its next edge.
  let inside = 0;
  return rebuilt(rows, (row) => {
    const [changed, time] = [row && rows.changesAt(row), rows.timeAt(row)];
    let opening = changed & bits & ~inside;
    inside &= ~changed;
    for (let next = row + 1; opening && rows.timeAt(next) - time < shortest; next++) {
      const ending = rows.changesAt(next) & opening;
      for (let left = ending; left; left &= left - 1) onRemoved(lowestBit(left), time);
      inside |= ending;
      opening &= ~ending;
    }
    return rows.at(row) ^ inside;
  });
}

/** Removes from `channels` every pulse shorter than `shortest`, and says what it removed. */
export function removeGlitches(
  capture: Capture,
  shortest: number,
  channels = capture.channels,
): { capture: Capture; removed: RemovedGlitches[] } {
  const tallies = new Map<number, { count: number; first: number }>();
  const banks = capture.banks.map((bank, index) =>
    filterBank(
      bank,
      shortest,
      channels.reduce((bits, channel) => (channel.bank === index ? bits | (1 << channel.bit) : bits), 0),
      (bit, time) => {
        const tally = tallies.get(index * 32 + bit) ?? { count: 0, first: time };
        tally.count++;
        tallies.set(index * 32 + bit, tally);
      },
    ),
  );
  const removed = capture.channels.flatMap(({ name, bank, bit }) => {
    const tally = tallies.get(bank * 32 + bit);
    return tally ? [{ channel: name, ...tally }] : [];
  });
  return { capture: { ...capture, banks }, removed };
}
