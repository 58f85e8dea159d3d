import { digitise } from '../capture/analog.ts';
import type { Capture } from '../capture/capture.ts';
import { lowestBit } from '../base/arrays.ts';
import { ChangeIndex } from './change-index.ts';
import type { Thumbnail } from './protocol.ts';

const CHANGING = 2;

/** Each channel's activity, from the first edge of any to the last. It works on a capture that has no wiring yet. */
export function thumbnailsOf(raw: Capture, width: number): Thumbnail[] {
  const { banks, channels } = digitise(raw).capture;
  const busy = banks.filter(({ times }) => times.length > 1);
  const from = busy.reduce((first, { times }) => Math.min(first, times[1]), raw.duration);
  const to = busy.reduce((last, { times }) => Math.max(last, times[times.length - 1]), from);
  const margin = (to - from) / 50 || 1;
  const summaries = banks.map(({ times, levels }) => {
    const edges = new Uint32Array(32);
    for (let row = 1; row < levels.length; row++)
      for (let left = levels[row] ^ levels[row - 1]; left; left &= left - 1) edges[lowestBit(left)]++;
    return { edges, ...new ChangeIndex(times, levels).byPixel({ from: from - margin, to: to + margin }, width) };
  });
  return channels.map(({ name, bank, bit }) => {
    const { edges, words, changes } = summaries[bank];
    return {
      name,
      edges: edges[bit],
      pixels: Uint8Array.from(changes, (changed, pixel) =>
        (changed >>> bit) & 1 ? CHANGING : (words[pixel] >>> bit) & 1,
      ),
    };
  });
}
