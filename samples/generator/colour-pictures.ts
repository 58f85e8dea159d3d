import { range } from '../../shared/base/arrays.ts';
import { Canvas } from './canvas.ts';

/** Each pixel as 0xRRGGBB, row by row. */
export interface ColourPicture {
  width: number;
  height: number;
  pixels: number[];
}

const INKS = [0x000000, 0xffffff, 0xf82020, 0xf8d000, 0x20c848, 0x2060f8, 0x303848];
const [WHITE, RED, YELLOW, GREEN, BLUE, GREY] = range(INKS.length - 1, 1);

/** `behind` gives the colour wherever the canvas has no ink. */
function coloured({ width, height, dots }: Canvas, behind: (x: number, y: number) => number): ColourPicture {
  return {
    width,
    height,
    pixels: Array.from(dots, (ink, at) => (ink ? INKS[ink] : behind(at % width, Math.floor(at / width)))),
  };
}

/** Each colour is named beside its bar, so that a wrong one shows at a glance. It suits any display from 80 by 80. */
export function mixer(width: number, height: number, levels = [0.9, 0.6, 0.75]): ColourPicture {
  const canvas = new Canvas(width, height).frame(0, 0, width, height).text(6, 6, 'LED mixer', 1, YELLOW);
  const pitch = Math.floor((height - 22) / 3);
  (['RED', 'GREEN', 'BLUE'] as const).forEach((name, bar) => {
    const [top, length] = [21 + bar * pitch, width - 12];
    canvas
      .text(6, top, name, 1, WHITE)
      .fill(6, top + 9, length, pitch >> 2, GREY)
      .fill(6, top + 9, Math.round(length * levels[bar]), pitch >> 2, [RED, GREEN, BLUE][bar]);
  });
  return coloured(canvas, () => 0);
}

/** Smooth, as a photograph is. */
export function sunset(width: number, height: number): ColourPicture {
  const canvas = new Canvas(width, height)
    .ring(0.68 * width, 0.62 * height, 0, height / 7, YELLOW)
    .text(5, 5, '19:42', 2, WHITE);
  for (const x of range(width)) {
    const ridge = Math.round(height * (0.76 + 0.07 * Math.sin(x / 11) + 0.03 * Math.sin(x / 4)));
    canvas.fill(x, ridge, 1, height - ridge, GREY);
  }
  return coloured(canvas, (x, y) => {
    const glow = Math.min(1, (1.1 * y) / height + (0.25 * x) / width);
    return (Math.round(30 + 225 * glow) << 16) | (Math.round(40 + 110 * glow ** 2) << 8) | Math.round(150 - 110 * glow);
  });
}
