import type { Bank, Capture, Channel } from './capture.ts';
import { Rows } from './rows.ts';

const EMPTY = Rows.of({ times: Float64Array.of(0), levels: Int32Array.of(0) });

/** The first row, and those up to `end` in which a bit of `mask` changes; `most` in all. */
function changesIn(rows: Bank, mask: number, most: number, end: number): Bank {
  const room = Math.min(Math.ceil(most), rows.count);
  const [times, levels] = [new Float64Array(room), new Int32Array(room)];
  let unknown: Int32Array | undefined;
  let count = 0;
  for (let row = 0; row >= 0 && count < room; row = rows.nextChange(row, mask, 1, end)) {
    const unknownBits = rows.unknownAt(row) & mask;
    if (unknownBits) (unknown ??= new Int32Array(room))[count] = unknownBits;
    times[count] = rows.timeAt(row);
    levels[count++] = rows.at(row) & mask;
  }
  return Rows.of({ times, levels, unknown }).slice(0, count);
}

/** The start of a capture, with about `rows` changes of `channels` and no others: enough to try a wiring on. */
export function excerptOf(
  capture: Pick<Capture, 'banks'> & Partial<Pick<Capture, 'gaps'>>,
  channels: readonly Channel[],
  rows: number,
): Pick<Capture, 'banks' | 'gaps'> {
  const masks = new Int32Array(capture.banks.length);
  for (const { bank, bit } of channels) masks[bank] |= 1 << bit;
  let end = Infinity;
  const banks = capture.banks.map((bank, index) => {
    if (masks[index] === 0) return EMPTY;
    const kept = changesIn(bank, masks[index], rows, end);
    if (kept.count >= rows) end = kept.timeAt(kept.count - 1);
    return kept;
  });
  return {
    gaps: (capture.gaps ?? []).filter(({ from }) => from < end),
    banks: banks.map((bank) => bank.slice(0, bank.rowAt(end) + 1)),
  };
}
