// Some programs quote every cell. Without the quotes, such rows can take the byte loops.
import { CR, LF } from '../ascii.ts';

const QUOTE = 0x22;

/** A line stays as it is unless each of its quotes encloses a whole, plain cell. `bytes` ends in a line feed. */
export function unquoted(bytes: Uint8Array, delimiter: number): Uint8Array {
  if (!bytes.includes(QUOTE)) return bytes;
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let start = 0, at = 0; start < bytes.length; start = ++at) {
    const lineStart = length;
    let opened = -1;
    let isPlain = true;
    for (let byte = bytes[at]; byte !== LF; byte = bytes[++at]) {
      if (byte !== QUOTE) {
        if (byte === delimiter && opened >= 0) isPlain = false;
        plain[length++] = byte;
      } else if (opened < 0) {
        if (at > start && bytes[at - 1] !== delimiter) isPlain = false;
        opened = at;
      } else {
        const next = bytes[at + 1];
        if (at === opened + 1 || (next !== delimiter && next !== LF && next !== CR)) isPlain = false;
        opened = -1;
      }
    }
    if (!isPlain || opened >= 0) {
      plain.set(bytes.subarray(start, at), lineStart);
      length = lineStart + at - start;
    }
    plain[length++] = LF;
  }
  return plain.subarray(0, length);
}
