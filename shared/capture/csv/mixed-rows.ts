// The fast path for what scopes write: unquoted rows of a time, volts, levels and packed buses, in any order.
import {
  COMMA,
  CR,
  LF,
  LOWER_A,
  LOWER_CASE,
  LOWER_E,
  LOWER_F,
  LOWER_X,
  MINUS,
  NINE,
  PLUS,
  POINT,
  SPACE,
  ZERO,
} from '../ascii.ts';
import { LONGEST_TICKS, type Table } from './table.ts';
import { powerOfTen, ticksOf } from './ticks.ts';

const MOST_DIGITS = 40;
const IGNORED = 0;
const TIME = 1;
const VOLTS = 2;
const LEVEL = 3;
const WORD = 4;

/** What each column holds, and its place among those of its kind. */
function planOf({ layout, clock, levelColumns, analog, words }: Table): { kinds: Uint8Array; slots: Int32Array } {
  const [kinds, slots] = [new Uint8Array(layout.columns.length), new Int32Array(layout.columns.length)];
  const place = (kind: number, index: number | undefined, slot: number): void => {
    if (index !== undefined) [kinds[index], slots[index]] = [kind, slot];
  };
  place(TIME, clock.column, 0);
  analog.forEach(({ column }, slot) => place(VOLTS, column.index, slot));
  levelColumns.forEach((column, slot) => place(LEVEL, column?.index, slot));
  words.forEach(({ column }, slot) => place(WORD, column.index, slot));
  return { kinds, slots };
}

const isHexDigit = (byte: number): boolean =>
  (byte >= ZERO && byte <= NINE) || ((byte | LOWER_CASE) >= LOWER_A && (byte | LOWER_CASE) <= LOWER_F);
const isOfWord = (byte: number): boolean =>
  isHexDigit(byte) || (byte | LOWER_CASE) === LOWER_X || byte === POINT || byte === PLUS;

/** The cells of the packed buses in one row. Only one that differs from the row before is parsed. */
class WordCells {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private readonly latest: string[];

  constructor(private readonly table: Table) {
    [this.starts, this.ends] = [new Int32Array(table.words.length), new Int32Array(table.words.length)];
    this.latest = table.words.map(() => '');
  }

  /** Returns false if a cell is not a bus value. The general reader then reads the row again, and reports the error. */
  put(bytes: Uint8Array, time: number): boolean {
    const { starts, ends, latest } = this;
    for (let slot = 0; slot < latest.length; slot++) {
      const start = starts[slot];
      const length = ends[slot] - start;
      let same = 0;
      while (same < length && latest[slot].charCodeAt(same) === bytes[start + same]) same++;
      if (same === length && latest[slot].length === length) continue;
      latest[slot] = String.fromCharCode(...bytes.subarray(start, start + length));
      if (!this.table.words[slot].put(time, latest[slot])) return false;
    }
    return true;
  }
}

/** Reads from `start` up to the first row of another kind, and returns its offset. `bytes` ends in a line feed. */
export function readMixedRows(table: Table, bytes: Uint8Array, start: number): number {
  const { clock, analog } = table;
  const { kinds, slots } = planOf(table);
  const last = kinds.length - 1;
  const end = bytes.length;
  table.reserveAnalog(Math.ceil((end - start) / kinds.length));
  const { analogTimes } = table;
  const bank = table.banks.at(0);
  const wordCells = table.words.length ? new WordCells(table) : undefined;
  const delimiter = table.layout.delimiter.charCodeAt(0);
  const timeMark = clock.mark.charCodeAt(0);
  const { timeScale } = clock;
  let rowStart = start;

  rows: while (rowStart < end) {
    const { rows, time: before } = table;
    let at = rowStart;
    let time = rows;
    let levels = 0;
    for (let column = 0; ; column++) {
      const kind = kinds[column];
      while (bytes[at] === SPACE) at++;
      const cellStart = at;
      if (kind === TIME || kind === VOLTS) {
        const sign = bytes[at] === MINUS ? -1 : 1;
        if (sign < 0 || bytes[at] === PLUS) at++;
        let whole = 0;
        let fraction = 0;
        let digits = 0;
        let exponent = 0;
        let digit = bytes[at] - ZERO;
        if (digit >>> 0 > 9) break rows;
        for (; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) whole = whole * 10 + digit;
        const mark = bytes[at];
        if (mark !== delimiter && (kind === TIME ? mark === timeMark : mark === POINT || mark === COMMA)) {
          const point = ++at;
          for (digit = bytes[at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) fraction = fraction * 10 + digit;
          digits = at - point;
        }
        if ((bytes[at] | LOWER_CASE) === LOWER_E) {
          const isNegative = bytes[++at] === MINUS;
          if (isNegative || bytes[at] === PLUS) at++;
          digit = bytes[at] - ZERO;
          if (digit >>> 0 > 9) break rows;
          for (; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) exponent = exponent * 10 + digit;
          if (exponent > MOST_DIGITS) break rows;
          if (isNegative) exponent = 0 - exponent;
        }
        if (at - cellStart > MOST_DIGITS) break rows;
        if (kind === TIME) time = ticksOf(timeScale, sign * whole, sign * fraction, digits, exponent);
        else {
          const channel = analog[slots[column]];
          const value = ((whole * powerOfTen(digits) + fraction) / powerOfTen(digits - exponent)) * channel.scale;
          channel.volts[rows] = sign * value;
        }
      } else if (kind === LEVEL) {
        const level = bytes[at++] ^ ZERO;
        if (level > 1) break rows;
        levels |= level << slots[column];
      } else if (wordCells && kind === WORD) {
        if (!isHexDigit(bytes[at])) break rows;
        while (isOfWord(bytes[at])) at++;
        if (at - cellStart > MOST_DIGITS) break rows;
        wordCells.starts[slots[column]] = cellStart;
        wordCells.ends[slots[column]] = at;
      } else if (kind === IGNORED) {
        // Anything but a number here could be a comment or a quotation, and an empty last cell is a short row.
        while (isOfWord(bytes[at]) || bytes[at] === MINUS) at++;
        if (column === last && at === cellStart) break rows;
      }
      if (column === last) break;
      if (bytes[at++] !== delimiter) break rows;
    }
    while (bytes[at] === delimiter || bytes[at] === SPACE) at++;
    if (bytes[at] === CR) at++;
    // Scopes may print one time twice. With logic in the row, that takes the general reader's check.
    if (bytes[at] !== LF || !(time < LONGEST_TICKS && (time > before || (time === before && !bank)))) break;
    if (wordCells && !wordCells.put(bytes, time)) break;

    bank?.put(time, levels);
    if (analog.length) analogTimes[rows] = time;
    table.countRow(time);
    rowStart = at + 1;
  }

  for (const channel of analog) channel.count = table.rows;
  return rowStart;
}
