import { counted, grouped } from '../base/text.ts';
import { PIXEL_ON, PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import type { Module } from '../modules/module.ts';
import { INK, lookOf, paletteOf } from './panel.ts';
import type { Bitmap } from './pbm.ts';

export interface ScreenComparison {
  matches: boolean;
  differingDots: number;
  /** The smallest box that holds every difference, in pixels from the top left. */
  box?: { left: number; top: number; right: number; bottom: number };
  message: string;
}

/** `marks` has 1 for each pixel that differs. */
export type Marked = ScreenComparison & { marks: Uint8Array };

export const AS_EXPECTED = 'The screen is as expected.';

export function boxAround(marks: Uint8Array, width: number): NonNullable<ScreenComparison['box']> {
  let [left, right] = [width, 0];
  for (let at = 0; at < marks.length; at++) {
    if (!marks[at]) continue;
    left = Math.min(left, at % width);
    right = Math.max(right, at % width);
  }
  return { left, top: Math.floor(marks.indexOf(1) / width), right, bottom: Math.floor(marks.lastIndexOf(1) / width) };
}

/** The bits of red, green and blue that a 16-bit pixel has. */
const TOP_BITS = [0xf8, 0xfc, 0xf8];

function differs({ dots, rgb }: Screen, expected: Bitmap, at: number, hatching: number[][]): boolean {
  const wanted = expected.rgb;
  if (!rgb || !wanted) return (dots[at] === PIXEL_ON) !== (expected.dots[at] === PIXEL_ON);
  const isHatched = (): boolean =>
    hatching.some((colour) => colour.every((value, part) => value === wanted[3 * at + part]));
  if (dots[at] === PIXEL_UNKNOWN && isHatched()) return false;
  return TOP_BITS.some((bits, part) => (rgb[3 * at + part] ^ wanted[3 * at + part]) & bits);
}

/** Unknown pixels count as off, as they do in a saved picture. `hatching` has the colours that a saved PNG gives unknown pixels. */
export function compareScreens(
  screen: Screen,
  expected: Bitmap,
  cell?: { width: number; height: number },
  hatching: number[][] = [],
): Marked {
  const { width, height, dots } = screen;
  if (expected.width !== width || expected.height !== height) {
    return {
      matches: false,
      marks: new Uint8Array(dots.length),
      differingDots: width * height,
      message: `The expected picture is ${expected.width}x${expected.height} pixels, but the display is ${width}x${height}.`,
    };
  }
  const differing = [...dots.keys()].filter((at) => differs(screen, expected, at, hatching));
  const marks = new Uint8Array(dots.length);
  for (const at of differing) marks[at] = 1;
  if (differing.length === 0) return { marks, matches: true, differingDots: 0, message: AS_EXPECTED };
  const box = boxAround(marks, width);
  const span = (low: number, high: number): string => (low === high ? `${low}` : `${low}-${high}`);
  const inCells = (low: number, high: number, size: number): string =>
    span(Math.floor(low / size) + 1, Math.floor(high / size) + 1);
  const cells = cell
    ? ` (row ${inCells(box.top, box.bottom, cell.height)}, column ${inCells(box.left, box.right, cell.width)})`
    : '';
  const unknown = differing.filter((at) => dots[at] === PIXEL_UNKNOWN).length;
  const where = `x ${span(box.left, box.right)}, y ${span(box.top, box.bottom)}${cells}`;
  const message = `The screen differs from the expected picture in ${counted(differing.length, 'pixel')}, at ${where}.${unknown ? ` The capture never writes ${grouped(unknown)} of those pixels.` : ''}`;
  return { marks, matches: false, differingDots: differing.length, box, message };
}

/** Compares as a module's pictures are drawn and saved. */
export function compareOn(module: Module, screen: Screen, expected: Bitmap): Marked {
  const look = lookOf(module);
  const palette = paletteOf(look);
  return compareScreens(screen, expected, look.cell, [palette[INK.OFF], palette[INK.HATCH]]);
}
