// The fast path for the commonest rows: a decimal time, if any, and then a 0 or a 1 for each line.
import { CR, fourDigits, LF, LOWER_CASE, LOWER_E, MINUS, PLUS, SPACE, ZERO } from '../ascii.ts';
import { viewOf } from '../byte-stream.ts';
import type { Table } from './table.ts';

const MOST_DIGITS = 40;
/** In four bytes such as `1,0,`: the two bits that are levels. */
const TWO_LEVELS = 0x00010001;

/** Reads from `start` up to the first row of another kind, and returns its offset. `bytes` ends in a line feed. */
export function readPlainRows(table: Table, bytes: Uint8Array, start: number): number {
  const { clock } = table;
  const bank = table.banks[0];
  const width = table.levelColumns.length;
  const end = bytes.length;
  bank.reserve(Math.ceil((end - start) / (2 * width)));
  const { times, levels: stored, kept } = bank;
  const delimiter = table.layout.delimiter.charCodeAt(0);
  const mark = clock.mark.charCodeAt(0) === delimiter ? -1 : clock.mark.charCodeAt(0);
  const view = viewOf(bytes);
  const twoLows = Math.imul(ZERO | (delimiter << 8), TWO_LEVELS);
  const hasTime = clock.column === 0;
  let { rows, time: before, shortestStep, longestStep } = table;
  let { count } = bank;
  let rowStart = start;

  rows: while (rowStart < end) {
    let at = rowStart;
    let time = rows;
    if (hasTime) {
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
      time = clock.ticks(sign * whole, sign * fraction, digits, exponent);
      if (!(time > before)) break;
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

    levels &= kept;
    if (levels !== stored[count - 1]) {
      times[count] = time;
      stored[count++] = levels;
    }
    const step = time - before;
    if (step < shortestStep) shortestStep = step;
    if (step > longestStep) longestStep = step;
    before = time;
    rows++;
    rowStart = at + 1;
  }

  bank.count = count;
  table.rows = rows;
  table.time = before;
  table.shortestStep = shortestStep;
  table.longestStep = longestStep;
  return rowStart;
}
