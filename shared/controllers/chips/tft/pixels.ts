// From the bytes of a write to colours.
import type { Depth } from './chips.ts';

/** At 12 bits, three bytes are two pixels. */
export const bytesInGroup = (depth: Depth): number => (depth === 16 ? 2 : 3);
export const pixelsOf = (bytes: number, depth: Depth): number =>
  Math.floor((bytes * (depth === 12 ? 2 : 1)) / bytesInGroup(depth));

/** `taken` counts the write's bytes so far. */
export const endsPixel = (taken: number, depth: Depth): boolean =>
  depth === 12 ? taken % 3 !== 1 : taken % bytesInGroup(depth) === 0;

/** The pixel that ends with the lowest byte of `latest`, as 0xRRGGBB with six bits of each. It only moves bits, so it also places unknown ones. */
export function colourOf(latest: number, taken: number, depth: Depth, isLowFirst: boolean): number {
  if (depth === 18) return latest & 0xfcfcfc;
  if (depth === 12) {
    const nibbles = taken % 3 ? latest >> 4 : latest;
    const spread = ((nibbles & 0xf00) << 8) | ((nibbles & 0xf0) << 4) | (nibbles & 0xf);
    return (spread * 0x11) & 0xfcfcfc;
  }
  const word = isLowFirst ? ((latest & 0xff) << 8) | ((latest >> 8) & 0xff) : latest;
  const redAndBlue = ((word & 0xf800) << 8) | ((word & 0x1f) << 3);
  return redAndBlue | ((redAndBlue >> 5) & 0x040004) | ((word & 0x07e0) << 5);
}
