// Hides the bits that are the same in every row, such as those that fill a row's last byte.
import { maxBy, range } from '../../../base/arrays.ts';

function commonestOf(bytes: Uint8Array): number {
  const counts = new Int32Array(256);
  for (const byte of bytes) counts[byte]++;
  return maxBy(range(counts.length), (byte) => counts[byte]) ?? 0;
}

/** The bytes, with the background in place of each bit that never changes from row to row. */
export function withoutPadding(bytes: Uint8Array, stride: number): Uint8Array {
  const background = commonestOf(bytes);
  const changing = new Uint8Array(stride);
  for (let at = stride; at < bytes.length; at++) changing[at % stride] |= bytes[at] ^ bytes[at - stride];
  return bytes.map((byte, at) => (byte & changing[at % stride]) | (background & ~changing[at % stride]));
}
