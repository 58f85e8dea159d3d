import type { Analysis } from '../analysis/analysis.ts';
import { printable } from '../base/text.ts';
import { startsWith } from '../capture/byte-stream.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import { compareScreens, type ScreenComparison } from './compare.ts';
import { INK, lookOf, paletteOf } from './panel.ts';
import { parsePbm } from './pbm.ts';
import { parsePpm } from './ppm.ts';

/** Reads a PNG, a PBM or a PPM, told by its content, and gives the function that compares a screen with it. */
export async function readExpectedScreen(
  analysis: Analysis,
  picture: Uint8Array,
  name: string,
): Promise<(screen: Screen) => ScreenComparison> {
  const look = lookOf(analysis.module);
  const place = printable(name);
  const expected = startsWith(picture, '\x89PNG')
    ? (await import('./png.ts')).parsePng(picture, look, place)
    : (startsWith(picture, 'P6') ? parsePpm : parsePbm)(picture, place);
  const palette = paletteOf(look);
  return (screen) => compareScreens(screen, expected, look.cell, [palette[INK.OFF], palette[INK.HATCH]]);
}
