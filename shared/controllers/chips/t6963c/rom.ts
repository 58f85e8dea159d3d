// ROM 0101. The glyphs are the HD44780's from @wokwi/elements (MIT), but for two drawn here,
// so single dots may differ from the chip's.
import { romRow } from '../../kit/text/rom.ts';

export const ROM_CODES = 0x80;
const FROM_60 = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ';
const DRAWN: Record<string, number[]> = {
  '₧': [0x1c, 0x12, 0x1c, 0x12, 0x17, 0x12, 0x13, 0],
  ƒ: [0x03, 0x04, 0x04, 0x1f, 0x04, 0x04, 0x18, 0],
};

export function romCharacter(code: number): string {
  if (code >= 0x60) return FROM_60[code - 0x60];
  return code === 0x5f ? ' ' : String.fromCharCode(code + 0x20);
}

function glyphOf(character: string): number[] {
  const code = character.charCodeAt(0);
  const isInA00 = code < 0x7e && character !== '\\';
  const rows = DRAWN[character] ?? Array.from({ length: 8 }, (_, row) => romRow(isInA00 ? 'A00' : 'A02', code, row));
  // The A02 glyphs stand one row lower.
  return !isInA00 && rows[0] === 0 ? [...rows.slice(1), 0] : rows;
}

/** Eight rows to a code, five dots wide at the right of the cell. */
export const ROM = Uint8Array.from(Array.from({ length: ROM_CODES }, (_, code) => glyphOf(romCharacter(code))).flat());
