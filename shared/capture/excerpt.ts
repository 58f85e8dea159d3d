import { lastAtMost } from '../base/arrays.ts';
import type { Bank, Capture, Channel } from './capture.ts';

const EMPTY: Bank = { times: Float64Array.of(0), levels: Int32Array.of(0) };

/** The first row, and those up to `end` in which a bit of `mask` changes; `most` in all. */
function changesIn({ times, levels, unknown }: Bank, mask: number, most: number, end: number): Bank {
  const room = Math.min(Math.ceil(most), times.length);
  const [keptTimes, keptLevels] = [new Float64Array(room), new Int32Array(room)];
  let keptUnknown: Int32Array | undefined;
  const rows = lastAtMost(times, end) + 1;
  let count = 0;
  for (let row = 0, before = 0, unknownBefore = 0; row < rows && count < room; row++) {
    const level = levels[row] & mask;
    const unknownBits = unknown ? unknown[row] & mask : 0;
    if (row > 0 && level === before && unknownBits === unknownBefore) continue;
    if (unknownBits) (keptUnknown ??= new Int32Array(room))[count] = unknownBits;
    keptTimes[count] = times[row];
    keptLevels[count++] = before = level;
    unknownBefore = unknownBits;
  }
  return {
    times: keptTimes.subarray(0, count),
    levels: keptLevels.subarray(0, count),
    unknown: keptUnknown?.subarray(0, count),
  };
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
    if (kept.times.length >= rows) end = kept.times[kept.times.length - 1];
    return kept;
  });
  return {
    gaps: (capture.gaps ?? []).filter(({ from }) => from < end),
    banks: banks.map(({ times, levels, unknown }) => {
      const count = lastAtMost(times, end) + 1;
      return {
        times: times.subarray(0, count),
        levels: levels.subarray(0, count),
        unknown: unknown?.subarray(0, count),
      };
    }),
  };
}
