// Pictures as the search sees them: one number for each pixel.
import { maxBy } from '../../base/arrays.ts';
import { seededRandom } from '../../base/random.ts';
import type { Size } from '../../controllers/kit/controller.ts';
import { PIXEL_UNKNOWN } from '../../controllers/kit/screen.ts';
import type { Bitmap } from '../../picture/pbm.ts';
import type { Point } from '../../picture/turn.ts';

/** A pixel that is unknown, or lies outside the picture. */
export const NONE = -1;

export type Reader = (x: number, y: number) => number;

/** A pixel is 0 or 1, or its colour as RGB565. */
export interface View extends Size {
  at: Reader;
}

export interface Grid extends View {
  values: Int32Array;
}

/** Leaves out the sixth bit of green, which is lost where green changes places with red or blue. */
export const COMPARED_BITS = 0xffdf;
export const isSame = (one: number, other: number): boolean => ((one ^ other) & COMPARED_BITS) === 0;

export const viewOf = ({ width, height }: Size, read: Reader): View => ({
  width,
  height,
  at: (x, y) => (x >= 0 && y >= 0 && x < width && y < height ? read(x, y) : NONE),
});

export function gridOf({ width, height, at }: View): Grid {
  const values = new Int32Array(width * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) values[y * width + x] = at(x, y);
  return { ...viewOf({ width, height }, (x, y) => values[y * width + x]), values };
}

export function gridOfBitmap({ width, height, dots, rgb }: Bitmap, isColour: boolean): Grid {
  const valueOf = (pixel: number): number => {
    if (dots[pixel] === PIXEL_UNKNOWN) return NONE;
    if (!isColour || !rgb) return dots[pixel];
    return ((rgb[3 * pixel] >> 3) << 11) | ((rgb[3 * pixel + 1] >> 2) << 5) | (rgb[3 * pixel + 2] >> 3);
  };
  return gridOf({ width, height, at: (x, y) => valueOf(y * width + x) });
}

/** The commonest value, and how many pixels have another. */
export function inkOf({ values }: Grid): { background: number; ink: number } {
  const counts = new Map<number, number>();
  for (const value of values) if (value !== NONE) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [background] = maxBy(counts, ([, count]) => count) ?? [0];
  return { background, ink: values.filter((value) => value !== NONE && !isSame(value, background)).length };
}

export interface Sample extends Point {
  value: number;
}

/** Pixels on both sides of edges, so that a plain background cannot match them. A flat picture gives its first pixel. */
export function samplesOf({ width, values }: Grid, count: number): Sample[] {
  const edges: number[] = [];
  const note = (pixel: number, next: number): unknown =>
    values[next] !== NONE && values[next] !== values[pixel] && edges.push(pixel, next);
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (values[pixel] === NONE) continue;
    if ((pixel + 1) % width) note(pixel, pixel + 1);
    if (pixel + width < values.length) note(pixel, pixel + width);
  }
  const random = seededRandom(1);
  const pixels = edges.length ? [] : [values.findIndex((value) => value !== NONE)].filter((pixel) => pixel >= 0);
  while (edges.length && pixels.length < count) {
    const edge = 2 * Math.floor((random() * edges.length) / 2);
    pixels.push(edges[edge], edges[edge + 1]);
  }
  return pixels.map((pixel) => ({ x: pixel % width, y: Math.floor(pixel / width), value: values[pixel] }));
}
