import type { Screen } from '../../base/screen.ts';
import { hex } from '../../base/text.ts';

export const PIXEL_OFF = 0;
export const PIXEL_ON = 1;
export const PIXEL_UNKNOWN = 2;

export type { Screen };

/** A RAM word holds its byte in the low half, and marks the unknown bits in the high half. */
export const UNKNOWN_BYTE = 0xff00;

export function unknownRam(size: number): Uint16Array {
  return new Uint16Array(size).fill(UNKNOWN_BYTE);
}

export function pixelOfWord(word: number, bit: number): number {
  return (word >> (bit + 8)) & 1 ? PIXEL_UNKNOWN : (word >> bit) & 1;
}

/** The word with its known bits flipped. */
export function inverted(word: number): number {
  return word ^ ((~word >> 8) & 0xff);
}

/** Whether a byte that was read contradicts a word, in the bits that are known of both. */
export function contradicts(word: number, value: number, unknown: number): boolean {
  return ((word ^ value) & ~(word >> 8) & ~unknown & 0xff) !== 0;
}

export const colourText = (parts: number[]): string => `#${parts.map((part) => hex(part).slice(2)).join('')}`;

/** The pixel whose red, green and blue are the top six bits of three words, as #RRGGBB; nothing, if it is unknown. */
export function storedColour(ram: Uint16Array, address: number): string | undefined {
  const words = [...ram.subarray(address, address + 3)];
  return words.some((word) => word > 0xff) ? undefined : colourText(words.map((word) => word | (word >> 6)));
}

export const REVERSED_BITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  [0, 1, 2, 3, 4, 5, 6, 7].reduce((all, bit) => all | (((byte >> bit) & 1) << (7 - bit)), 0),
);

export function blankScreen(width: number, height: number, on: boolean): Screen {
  return { width, height, on, dots: new Uint8Array(width * height) };
}

export type Mirror = 'none' | 'x' | 'y' | 'xy';
export interface Flips {
  x: boolean;
  y: boolean;
}

export const MIRRORS = ['none', 'x', 'y', 'xy'] as const satisfies Mirror[];

/** Flips a map of pixels in place. */
export function mirrorPixels(pixels: Uint8Array, width: number, flipX: boolean, flipY: boolean): void {
  if (flipY) pixels.reverse();
  if (flipX === flipY) return;
  for (let start = 0; start < pixels.length; start += width) pixels.subarray(start, start + width).reverse();
}

export function mirrorScreen({ dots, rgb, width, height }: Screen, flipX: boolean, flipY: boolean): void {
  mirrorPixels(dots, width, flipX, flipY);
  const before = flipX || flipY ? rgb?.slice() : undefined;
  for (let at = 0; rgb && before && at < dots.length; at++) {
    const [x, y] = [at % width, Math.floor(at / width)];
    const from = 3 * ((flipY ? height - 1 - y : y) * width + (flipX ? width - 1 - x : x));
    for (let part = 0; part < 3; part++) rgb[3 * at + part] = before[from + part];
  }
}

export function differsAt(a: Screen, b: Screen, at: number): boolean {
  if (a.dots[at] !== b.dots[at]) return true;
  if (!a.rgb || !b.rgb) return false;
  return (
    a.rgb[3 * at] !== b.rgb[3 * at] ||
    a.rgb[3 * at + 1] !== b.rgb[3 * at + 1] ||
    a.rgb[3 * at + 2] !== b.rgb[3 * at + 2]
  );
}

export const isSamePicture = (a: Screen, b: Screen): boolean => a.dots.every((_, at) => !differsAt(a, b, at));

export function textOfCodes(codes: (number | null)[][], characterOf: (code: number) => string): string[] {
  return codes.map((row) => row.map((code) => (code === null ? ' ' : characterOf(code))).join(''));
}
