import type { Size } from '../../kit/controller.ts';
import { blankScreen, PIXEL_UNKNOWN, type Screen } from '../../kit/screen.ts';
import { addressOf, type Layout, RGB565, shiftOf } from './packing.ts';

export function addressesAt(layout: Layout | undefined, x: number, y: number): number[] {
  if (!layout || x >= layout.width || y >= layout.height) return [];
  const address = addressOf(layout, x, y);
  return layout.packing.bits === RGB565 ? [address, address + 1] : [address];
}

/** Negative if the capture does not show it. */
function levelAt(ram: Uint16Array, layout: Layout, x: number, y: number): number {
  const { packing } = layout;
  const address = addressOf(layout, x, y);
  if (packing.bits === RGB565) {
    const [first, second] = [ram[address], ram[address + 1]];
    return (first | second) > 0xff ? -1 : packing.isHighFirst ? (first << 8) | second : (second << 8) | first;
  }
  const word = ram[address] >> shiftOf(packing, packing.isPaged ? y : x);
  const mask = (1 << packing.bits) - 1;
  return (word >> 8) & mask ? -1 : word & mask;
}

const scaled = (level: number, highest: number): number => Math.round((255 * level) / highest);

/** Pixels of 2 and 4 bits are drawn as greys. */
export function render(
  ram: Uint16Array,
  layout: Layout | undefined,
  { width, height }: Size,
  isInverted: boolean,
): Screen {
  const screen = blankScreen(width, height, true);
  screen.dots.fill(PIXEL_UNKNOWN);
  if (!layout) return screen;
  const { bits } = layout.packing;
  const highest = (1 << bits) - 1;
  const rgb = bits > 1 ? (screen.rgb = new Uint8Array(3 * width * height)) : undefined;
  for (let y = 0; y < Math.min(height, layout.height); y++) {
    for (let x = 0; x < Math.min(width, layout.width); x++) {
      const stored = levelAt(ram, layout, x, y);
      if (stored < 0) continue;
      const level = isInverted ? highest - stored : stored;
      const at = y * width + x;
      screen.dots[at] = Math.sign(level);
      if (bits === RGB565)
        rgb?.set([scaled(level >> 11, 31), scaled((level >> 5) & 63, 63), scaled(level & 31, 31)], 3 * at);
      else rgb?.fill(scaled(level, highest), 3 * at, 3 * at + 3);
    }
  }
  return screen;
}
