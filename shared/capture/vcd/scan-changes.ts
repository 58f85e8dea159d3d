// The byte loop for what analyzers write: whole-number time stamps, and 0 or 1 for one-character identifiers.
import { fourDigits, HASH, LF, SPACE, viewOf, ZERO } from '../ascii.ts';
import { type Scan, SCAN_ROWS } from '../scan.ts';

/** Up to this many digits add up exactly in a double. */
const EXACT_DIGITS = 15;

export interface ChangesPlan {
  format: 'vcd';
  /** For each identifier byte, its bit in the first bank; 0 leaves it to the general reader. */
  bitOfId: Int32Array;
}

/**
 * Scans from `start` up to the first token of another kind, or a time stamp that is earlier than the one before it.
 * Each row has a time stamp and the levels before that stamp; one more row has the last levels. `bytes` ends in white space.
 */
export function scanChanges(
  { bitOfId }: ChangesPlan,
  bytes: Uint8Array,
  start: number,

  scan: Scan,
): void {
  const { times, levels: levelsOfRow, given: givenOfRow } = scan;
  const end = bytes.length;
  const view = viewOf(bytes);
  let levels = 0;
  let given = 0;
  let count = 0;
  let lines = 0;
  let at = start;

  while (at < end) {
    const byte = bytes[at];
    if ((byte & ~1) === ZERO) {
      const bit = bitOfId[bytes[at + 1]];
      if (bit === 0) break;
      const after = bytes[at + 2];
      if (after > SPACE) break;
      levels = (levels & ~bit) | (bit & -(byte & 1));
      given |= bit;
      if (after === LF) lines++;
      at += 3;
    } else if (byte === HASH) {
      let cursor = at + 1;
      // Minus zero is a double from the start. A plain 0 would have the loop compiled again at 2^31.
      let stamp = -0;
      for (; cursor + 4 <= end; cursor += 4) {
        const four = fourDigits(view.getInt32(cursor, true));
        if (four < 0) break;
        stamp = stamp * 10_000 + four;
      }
      let digit = bytes[cursor] - ZERO;
      for (; digit >>> 0 <= 9; digit = bytes[++cursor] - ZERO) stamp = stamp * 10 + digit;
      if (digit > SPACE - ZERO || (cursor - at - 2) >>> 0 >= EXACT_DIGITS || count === SCAN_ROWS) break;
      if (count > 0 && stamp < times[count - 1]) break;
      times[count] = stamp;
      levelsOfRow[count] = levels;
      givenOfRow[count++] = given;
      if (digit === LF - ZERO) lines++;
      at = cursor + 1;
    } else if (byte <= SPACE) {
      if (byte === LF) lines++;
      at++;
    } else break;
  }

  levelsOfRow[count] = levels;
  givenOfRow[count] = given;
  scan.finish(at, lines, count);
}
