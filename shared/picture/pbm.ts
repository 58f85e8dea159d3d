import { InputError } from '../base/errors.ts';
import { PIXEL_ON, type Screen } from '../controllers/kit/screen.ts';

/** A picture with one byte per pixel, 1 for on. */
export type Bitmap = Pick<Screen, 'width' | 'height' | 'dots' | 'rgb'>;

const LONGEST_LINE = 70;

/** Plain P1. Unknown pixels are 0. */
export function toPbm({ width, height, dots }: Bitmap): string {
  const lines = ['P1', `${width} ${height}`];
  for (let y = 0; y < height; y++) {
    const row = Array.from(dots.subarray(y * width, (y + 1) * width), (pixel) => Number(pixel === PIXEL_ON)).join('');
    for (let at = 0; at < width; at += LONGEST_LINE) lines.push(row.slice(at, at + LONGEST_LINE));
  }
  return `${lines.join('\n')}\n`;
}

export function parsePbm(bytes: Uint8Array, place: string): Bitmap {
  const text = new TextDecoder('latin1').decode(bytes);
  const head = /^P([14])(?:\s|#[^\n]*\n)+(\d{1,5})(?:\s|#[^\n]*\n)+(\d{1,5})\s/.exec(text);
  const remedy = 'Save the expected picture from a good capture (--screen FILE.pbm).';
  if (!head) throw new InputError(place, 'This file is not a PNG, PBM (P1 or P4) or PPM (P6) picture.', remedy);
  const [width, height, start] = [Number(head[2]), Number(head[3]), head[0].length];
  const rowBytes = Math.ceil(width / 8);
  const digits = head[1] === '1' ? text.slice(start).replace(/#.*|\s/g, '') : undefined;
  const isWhole =
    digits === undefined
      ? bytes.length - start >= rowBytes * height
      : digits.length === width * height && !/[^01]/.test(digits);
  if (!isWhole) throw new InputError(place, `The picture does not hold ${width}x${height} pixels.`, remedy);
  const packedPixel = (x: number, y: number): number => (bytes[start + y * rowBytes + (x >> 3)] >> (7 - (x & 7))) & 1;
  const dots = Uint8Array.from({ length: width * height }, (_, at) =>
    digits ? Number(digits[at]) : packedPixel(at % width, Math.floor(at / width)),
  );
  return { width, height, dots };
}
