// The dot patterns come from @wokwi/elements (MIT): eight rows to a code, with the leftmost dot in bit 0.
import { fontA00 } from '@wokwi/elements/dist/esm/lcd1602-font-a00.js';
import { fontA02 } from '@wokwi/elements/dist/esm/lcd1602-font-a02.js';
import type { ChoiceOption } from '../option.ts';
import { REVERSED_BITS } from '../screen.ts';

export type RomName = 'A00' | 'A02';

export const ROM: ChoiceOption = {
  key: 'rom',
  flag: '--rom <code>',
  help: 'the character ROM of an HD44780 module (default: A00)',
  label: 'Character ROM',
  usual: 'A00',
  described: 'ROM %',
  choices: ['A00', 'A02'],
};

/** One row of a glyph, with the leftmost dot in bit 4, as CGRAM has it. */
export function romRow(rom: RomName, code: number, row: number): number {
  return REVERSED_BITS[(rom === 'A00' ? fontA00 : fontA02)[code * 8 + row]] >> 3;
}

export const CUSTOM_GLYPHS = '₀₁₂₃₄₅₆₇';
const A00_FROM_E0 = 'αäβεμσρg√¹jˣ¢£ñöpqθ∞ΩüΣπxy千万円÷ █';
const A00_EXCEPTIONS: Record<number, string> = { 0x5c: '¥', 0x7e: '→', 0x7f: '←', 0xdf: '°' };
const A02_FROM_10 = '▶◀“”⇈⇊●↵↑↓→←≤≥▲▼';
const A02_FROM_7F = '⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♫τ⍾ΘΩδ∞♥ε∩‖';
const HALF_WIDTH_KATAKANA = 0xff61 - 0xa1;

/** The nearest Unicode character. A custom glyph is its number, as a subscript. */
export function characterOf(rom: RomName, code: number): string {
  if (code < 0x10) return CUSTOM_GLYPHS[code & 7];
  if (rom === 'A02')
    return A02_FROM_10[code - 0x10] ?? A02_FROM_7F[code - 0x7f] ?? (code === 0xad ? 'Я' : String.fromCharCode(code));
  if (code in A00_EXCEPTIONS) return A00_EXCEPTIONS[code];
  if (code >= 0xe0) return A00_FROM_E0[code - 0xe0];
  if (code > 0xa0) return String.fromCharCode(code + HALF_WIDTH_KATAKANA);
  return code >= 0x20 && code < 0x80 ? String.fromCharCode(code) : ' ';
}
