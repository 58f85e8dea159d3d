// The ROM's bitmaps are not available. Letters are the HD44780's from @wokwi/elements (MIT), stretched to 8x16;
// the symbols of code page 437 are drawn here, at the same 5x7.
import { romRow } from '../../kit/text/rom.ts';
import { FIRST_WIDE_CODE } from './state.ts';

export const SYMBOLS = ' ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼';
const HOUSE = 0x7f;

/** Seven rows to a symbol, each a digit in base 32. */
const DRAWN = [
  '0000000',
  '0a0he00',
  'evlvhe0',
  '0avve40',
  '04eve40',
  'eevlv4e',
  '4evvv4e',
  '00eee00',
  'vvhhhvv',
  '0ehhhe0',
  'vheeehv',
  '735ciic',
  'ehhe4e4',
  '6544css',
  'f9f9bro',
  '4lerel4',
  'gosusog',
  '137f731',
  '4el4le4',
  'aaaaa0a',
  'fttd555',
  'egehe1e',
  '0000vv0',
  '4e4e40v',
  '4el4444',
  '4444le4',
  '042v240',
  '048v840',
  '00gggv0',
  '00ava00',
  '04eevv0',
  '0vvee40',
];
const DRAWN_HOUSE = '04ahhv0';

/** For each of the seven stretched columns, the column of the 5-dot glyph that it copies. */
const STRETCH = [4, 3, 3, 2, 1, 1, 0];

/** One row of a half-width character, with the leftmost dot in bit 7. */
export function glyphRow(code: number, row: number): number {
  const line = (row - 1) >> 1;
  if (line < 0 || code > HOUSE) return 0;
  const drawn = code === HOUSE ? DRAWN_HOUSE : DRAWN[code];
  const bits = drawn === undefined ? romRow('A02', code, line) : parseInt(drawn[line] ?? '0', 32);
  return STRETCH.reduce((all, column) => (all << 1) | ((bits >> column) & 1), 0) << 1;
}

/** A full-width character is drawn as a crossed box. */
export function placeholderRow(row: number): number {
  if (row === 0 || row === 15) return 0;
  return row === 1 || row === 14 ? 0x7ffe : 0x4002 | (0x8000 >> row) | (1 << row);
}

export function characterOf(code: number): string {
  if (code >= FIRST_WIDE_CODE) return '▒';
  return code < 0x20 ? SYMBOLS[code] : code === HOUSE ? '⌂' : code < HOUSE ? String.fromCharCode(code) : ' ';
}
