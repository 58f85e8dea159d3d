import { joinBytes } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { PIXEL_ON } from '../controllers/kit/screen.ts';
import type { Bitmap } from './pbm.ts';

/** Binary P6. On a monochrome panel a pixel that is on is black, as in a PBM. */
export function toPpm({ width, height, dots, rgb }: Bitmap): Uint8Array {
  const pixels =
    rgb ?? Uint8Array.from({ length: 3 * dots.length }, (_, at) => (dots[Math.floor(at / 3)] === PIXEL_ON ? 0 : 255));
  return joinBytes([new TextEncoder().encode(`P6\n${width} ${height}\n255\n`), pixels]);
}

export function parsePpm(bytes: Uint8Array, place: string): Bitmap {
  const start = new TextDecoder('latin1').decode(bytes.subarray(0, 1024));
  const head = /^P6(?:\s|#[^\n]*\n)+(\d{1,5})(?:\s|#[^\n]*\n)+(\d{1,5})(?:\s|#[^\n]*\n)+255\s/.exec(start);
  const [width, height, rgb] = [Number(head?.[1]), Number(head?.[2]), bytes.subarray(head?.[0].length)];
  if (!(rgb.length >= 3 * width * height))
    throw new InputError(
      place,
      'The PPM picture is incomplete, or does not have 8 bits per colour.',
      'Save the expected picture from a good capture (--screen FILE.ppm).',
    );
  const dots = Uint8Array.from({ length: width * height }, (_, at) =>
    Number(rgb[3 * at] + rgb[3 * at + 1] + rgb[3 * at + 2] < 3 * 128),
  );
  return { width, height, dots, rgb };
}
