// The byte loop for the commonest rows: a decimal time, if any, and then a 0 or a 1 for each line.
import { CR, fourDigits, LF, LOWER_CASE, LOWER_E, MINUS, PLUS, SPACE, viewOf, ZERO } from '../ascii.ts';
import { type Scan, SCAN_ROWS } from '../scan.ts';
import { ticksOf, type TimeScale } from './ticks.ts';

const MOST_DIGITS = 40;
/** In four bytes such as `1,0,`: the two bits that are levels. */
const TWO_LEVELS = 0x00010001;

export interface RowsPlan {
  format: 'csv';
  /** The number of levels in a row. */
  width: number;
  delimiter: number;
  /** The decimal mark; -1 if it is the delimiter too. */
  mark: number;
  /** Left out: the rows have no time. */
  timeScale?: TimeScale;
}

/** Scans from `start` up to the first row of another kind, or one that is no later than the row before. `bytes` ends in a line feed. */
export function scanRows(
  { width, delimiter, mark, timeScale }: RowsPlan,
  bytes: Uint8Array,
  start: number,

  scan: Scan,
): void {
  const { times, levels: levelsOfRow } = scan;
  const end = bytes.length;
  const view = viewOf(bytes);
  const twoLows = Math.imul(ZERO | (delimiter << 8), TWO_LEVELS);
  let count = 0;
  let rowStart = start;

  rows: while (rowStart < end && count < SCAN_ROWS) {
    let at = rowStart;
    if (timeScale) {
      const sign = bytes[at] === MINUS ? -1 : 1;
      if (sign < 0) at++;
      const firstDigit = at;
      let whole = 0;
      // Minus zero is a double from the start, so the loop is compiled once.
      let fraction = -0;
      let digits = 0;
      let exponent = 0;
      let digit = bytes[at] - ZERO;
      for (; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) whole = whole * 10 + digit;
      if (at === firstDigit) break;
      if (bytes[at] === mark) {
        const point = ++at;
        for (; at + 4 <= end; at += 4) {
          const four = fourDigits(view.getInt32(at, true));
          if (four < 0) break;
          fraction = fraction * 10_000 + four;
        }
        for (digit = bytes[at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) fraction = fraction * 10 + digit;
        digits = at - point;
      }
      if ((bytes[at] | LOWER_CASE) === LOWER_E) {
        const exponentSign = bytes[++at] === MINUS ? -1 : 1;
        if (exponentSign < 0 || bytes[at] === PLUS) at++;
        for (digit = bytes[at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) exponent = exponent * 10 + digit;
        if (exponent === 0 || exponent > MOST_DIGITS) break;
        exponent *= exponentSign;
      }
      if (at - firstDigit > MOST_DIGITS || bytes[at++] !== delimiter) break;
      const time = ticksOf(timeScale, sign * whole, sign * fraction, digits, exponent);
      if (count > 0 && !(time > times[count - 1])) break;
      times[count] = time;
    }

    let levels = 0;
    let bit = 0;
    for (; bit + 2 < width && at + 4 <= end; bit += 2, at += 4) {
      const two = view.getInt32(at, true) ^ twoLows;
      if (two & ~TWO_LEVELS) break;
      levels |= ((two | (two >> 15)) & 3) << bit;
    }
    for (;;) {
      let level = bytes[at++] ^ ZERO;
      if (level > 1) {
        if (level !== (SPACE ^ ZERO)) break rows;
        level = bytes[at++] ^ ZERO;
        if (level > 1) break rows;
      }
      levels |= level << bit;
      if (++bit === width) break;
      if (bytes[at++] !== delimiter) break rows;
    }
    if (bytes[at] !== LF) {
      if (bytes[at] === delimiter) at++;
      if (bytes[at] === CR) at++;
      if (bytes[at] !== LF) break;
    }

    levelsOfRow[count++] = levels;
    rowStart = at + 1;
  }

  scan.finish(rowStart, count, count);
}
