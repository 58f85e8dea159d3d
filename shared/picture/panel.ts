// Draws a screen to look like its module. The window, the reports and the saved pictures all use this.
import type { Size } from '../controllers/kit/controller.ts';
import { PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import { cellOf, controllerOf, type Panel, type Module } from '../modules/module.ts';

export interface PanelLook extends Panel {
  /** The dots of a character, where there is a gap around each. */
  cell?: Size;
  isColour: boolean;
}

export function lookOf(module: Module): PanelLook {
  return { ...module.glass, cell: cellOf(module), isColour: controllerOf(module).isColour ?? false };
}

/** One direction of a drawn panel, in image pixels. `dot` is the drawn size of one panel pixel. */
export interface Axis {
  length: number;
  dot: number;
  pitch: number;
  /** Where each panel pixel starts. */
  starts: number[];
}

export interface PanelLayout {
  x: Axis;
  y: Axis;
}

const MARGIN_PIXELS = 3;

function axisOf(count: number, pitch: number, fill: number, cell: number): Axis {
  const gap = Math.min(pitch - 1, Math.max(Number(pitch >= 5), Math.round(pitch * (1 - fill))));
  const starts = Array.from(
    { length: count },
    (_, index) => (MARGIN_PIXELS + index + Math.floor(index / cell)) * pitch,
  );
  return { length: starts[count - 1] + pitch - gap + MARGIN_PIXELS * pitch, dot: pitch - gap, pitch, starts };
}

/** `scale` is the horizontal distance from one panel pixel to the next, in image pixels. */
export function layoutOf({ width, height, dot, pitch, cell }: PanelLook, scale: number): PanelLayout {
  return {
    x: axisOf(width, scale, dot[0] / pitch[0], cell?.width ?? Infinity),
    y: axisOf(
      height,
      Math.max(1, Math.round((scale * pitch[1]) / pitch[0])),
      dot[1] / pitch[1],
      cell?.height ?? Infinity,
    ),
  };
}

/** The scale of saved pictures. */
export function pictureScale({ width, cell, isColour }: PanelLook): number {
  return isColour ? 2 : cell ? 8 : width > 128 ? 4 : 6;
}

export type Rgb = [number, number, number];
export const INK = { BACKGROUND: 0, OFF: 1, ON: 2, HATCH: 3 } as const;

export function paletteOf({ colors }: PanelLook): Rgb[] {
  const rgb = (colour: string): Rgb => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)) as Rgb;
  const [off, on] = [rgb(colors.off), rgb(colors.on)];
  return [rgb(colors.background), off, on, off.map((part, index) => Math.round(part * 0.62 + on[index] * 0.38)) as Rgb];
}

/** An index into the palette for each image pixel. Unknown panel pixels are hatched. */
export function paintPanel({ dots, width, height, rgb }: Screen, { x, y }: PanelLayout): Uint8Array {
  const pixels = new Uint8Array(x.length * y.length);
  // A colour panel is mostly shown scaled down, which would blur fine stripes into a grey.
  const stripe = rgb ? 9 * x.pitch : Math.max(6, Math.min(2 * x.pitch, 12));
  for (let row = 0; row < height; row++) {
    for (let top = y.starts[row], line = top; line < top + y.dot; line++) {
      for (let column = 0; column < width; column++) {
        const state = dots[row * width + column];
        for (let left = x.starts[column], at = left; at < left + x.dot; at++) {
          pixels[line * x.length + at] =
            state !== PIXEL_UNKNOWN ? INK.OFF + state : (at + line) % stripe < stripe / 3 ? INK.HATCH : INK.OFF;
        }
      }
    }
  }
  return pixels;
}

/** Red, green, blue and alpha for each pixel. */
export function paintRgba(screen: Screen, look: PanelLook, layout: PanelLayout): Uint8Array<ArrayBuffer> {
  const { x, y } = layout;
  const palette = new Uint32Array(Uint8Array.from(paletteOf(look).flatMap((rgb) => [...rgb, 255])).buffer);
  const inks = paintPanel(screen, layout);
  const pixels = new Uint32Array(inks.length);
  for (let at = 0; at < inks.length; at++) pixels[at] = palette[inks[at]];
  const { rgb, dots, width } = screen;
  for (let at = 0; rgb && at < dots.length; at++) {
    if (dots[at] === PIXEL_UNKNOWN) continue;
    // Every machine that runs this is little-endian.
    const colour = rgb[3 * at] | (rgb[3 * at + 1] << 8) | (rgb[3 * at + 2] << 16) | (255 << 24);
    const corner = y.starts[Math.floor(at / width)] * x.length + x.starts[at % width];
    for (let line = 0; line < y.dot; line++)
      for (let step = 0; step < x.dot; step++) pixels[corner + line * x.length + step] = colour;
  }
  return new Uint8Array(pixels.buffer);
}
