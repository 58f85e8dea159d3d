// The checksum of a zip's member.
import { viewOf } from '../ascii.ts';

/** Four tables of 256, for the four bytes of a word. Made when first needed. */
let tables: Int32Array | undefined;

function makeTables(): Int32Array {
  return new Int32Array(1024).map((_, index) => {
    let crc = index & 0xff;
    for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
}

export function crc32(bytes: Uint8Array): number {
  const [table, view] = [(tables ??= makeTables()), viewOf(bytes)];
  let [crc, at] = [-1, 0];
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= view.getInt32(at, true);
    crc =
      table[768 + (crc & 0xff)] ^
      table[512 + ((crc >>> 8) & 0xff)] ^
      table[256 + ((crc >>> 16) & 0xff)] ^
      table[crc >>> 24];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xff];
  return ~crc >>> 0;
}
