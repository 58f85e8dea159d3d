import { convertIndexedToRgb, decode, type DecodedPng, encode } from 'fast-png';
import { range } from '../base/arrays.ts';
import { InputError, messageOf } from '../base/errors.ts';
import { viewOf } from '../capture/ascii.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import {
  INK,
  layoutOf,
  paintPanel,
  paintRgba,
  paletteOf,
  type PanelLayout,
  type PanelLook,
  pictureScale,
} from './panel.ts';
import type { Bitmap } from './pbm.ts';
import { turnedLook } from './turn.ts';

const MOST_PIXELS = 1 << 25;

const TINT = [255, 45, 85];

function tint(rgba: Uint8Array, marks: Uint8Array, { x, y }: PanelLayout): void {
  marks.forEach((mark, place) => {
    const corner = y.starts[Math.floor(place / x.starts.length)] * x.length + x.starts[place % x.starts.length];
    for (let pixel = 0; mark && pixel < x.pitch * y.pitch; pixel++) {
      const at = 4 * (corner + Math.floor(pixel / x.pitch) * x.length + (pixel % x.pitch));
      // Mixed with grey, so that it is red over any colour.
      const grey = (rgba[at] + rgba[at + 1] + rgba[at + 2]) / 3;
      TINT.forEach((part, index) => (rgba[at + index] = (grey + part) >> 1));
    }
  });
}

/** `marks` has 1 for each panel pixel to tint. */
export function toPng(screen: Screen, look: PanelLook, scale = pictureScale(look), marks?: Uint8Array): Uint8Array {
  const layout = layoutOf(look, scale);
  if (screen.rgb ?? marks) {
    const data = paintRgba(screen, look, layout);
    if (marks) tint(data, marks, layout);
    return encode({ width: layout.x.length, height: layout.y.length, data });
  }
  return encode({
    width: layout.x.length,
    height: layout.y.length,
    data: paintPanel(screen, layout),
    channels: 1,
    depth: 8,
    palette: paletteOf(look),
  });
}

/** Gives each pixel's colour, 0-255, over white. */
function colourReader(png: DecodedPng): (x: number, y: number) => number[] {
  const { width, depth, palette } = png;
  if (!palette && depth < 8) {
    const [perByte, most] = [8 / depth, (1 << depth) - 1];
    const rowBytes = Math.ceil(width / perByte);
    return (x, y) =>
      Array<number>(3).fill(
        (((png.data[y * rowBytes + Math.floor(x / perByte)] >> (8 - depth * (1 + (x % perByte)))) & most) * 255) / most,
      );
  }
  const [data, channels] = palette ? [convertIndexedToRgb(png), palette[0].length] : [png.data, png.channels];
  return (x, y) => {
    const parts = Array.from(data.subarray((y * width + x) * channels, (y * width + x + 1) * channels), (part) =>
      depth === 16 ? part >> 8 : part,
    );
    const alpha = channels % 2 ? 1 : parts[channels - 1] / 255;
    return [0, 1, 2].map((index) => parts[channels > 2 ? index : 0] * alpha + 255 * (1 - alpha));
  };
}

function decodePng(bytes: Uint8Array, place: string): DecodedPng {
  try {
    if (viewOf(bytes).getUint32(16) * viewOf(bytes).getUint32(20) > MOST_PIXELS) throw new Error('it is too large');
    return decode(bytes);
  } catch (error) {
    throw new InputError(
      place,
      `The PNG cannot be read (${messageOf(error)}).`,
      'Save the expected picture from a good capture (--screen FILE.png).',
    );
  }
}

/** Reads a picture that `toPng` wrote, or a plain one in which dark is on and each panel pixel is a whole number of image pixels. */
export function parsePng(bytes: Uint8Array, panel: PanelLook, place: string): Bitmap {
  const png = decodePng(bytes, place);
  const colourAt = colourReader(png);
  const isDrawnAs = (look: PanelLook): boolean => {
    const layout = layoutOf(look, pictureScale(look));
    return png.width === layout.x.length && png.height === layout.y.length;
  };
  const isEnlarged = (look: PanelLook): boolean =>
    png.width % look.width === 0 && png.height * look.width === png.width * look.height;
  const fitting = [panel, turnedLook(panel, 1)].find((look) => isDrawnAs(look) || isEnlarged(look));
  const look = fitting ?? panel;
  const { x, y } = layoutOf(look, pictureScale(look));
  const isFromToPng = isDrawnAs(look);
  const { width, height } = fitting ?? png;
  const scale = png.width / width;
  // A picture that is larger than the screen is rejected by its size alone.
  const fits = width * height <= look.width * look.height;
  const palette = paletteOf(look);
  const distance = (colour: number[], ink: number): number =>
    Math.hypot(...colour.map((part, index) => part - palette[ink][index]));
  const colourOf = (at: number): number[] => {
    const [column, row] = [at % width, Math.floor(at / width)];
    return isFromToPng
      ? colourAt(x.starts[column] + (x.dot >> 1), y.starts[row] + (y.dot >> 1))
      : colourAt(Math.floor((column + 0.5) * scale), Math.floor((row + 0.5) * scale));
  };
  const isOn = (colour: number[]): boolean =>
    isFromToPng ? distance(colour, INK.ON) < distance(colour, INK.OFF) : colour.reduce((a, b) => a + b) < 3 * 128;
  const colours = range(fits ? width * height : 0).map(colourOf);
  const dots = Uint8Array.from(colours, (colour) => Number(isOn(colour)));
  return { width, height, dots, rgb: look.isColour ? Uint8Array.from(colours.flat()) : undefined };
}
