// The user's own picture with a symptom applied, so that they can point at what their display does.
import { seededRandom } from '../base/random.ts';
import { EXAMPLE_SHIFT, type SymptomLooks } from '../controllers/kit/adjustment.ts';
import { mirrorScreen, PIXEL_OFF, PIXEL_ON, PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import { type Symptom, SYMPTOMS } from '../findings/fault.ts';
import { turnedScreen } from './turn.ts';

type Colour = [red: number, green: number, blue: number];

const NOISY_SHARE = 0.06;
export const OF_COLOUR: readonly Symptom[] = ['red-blue-swapped', 'wrong-colours'];

export const symptomsFor = (isColour: boolean): Symptom[] =>
  SYMPTOMS.filter((symptom) => isColour || !OF_COLOUR.includes(symptom));

function paint({ dots, rgb }: Screen, at: number, colour: Colour): void {
  rgb?.set(colour, 3 * at);
  dots[at] = colour.some((part) => part > 0) ? PIXEL_ON : PIXEL_OFF;
}

/** A monochrome pixel is white or black here. Unknown pixels stay unknown. */
function recolour(screen: Screen, change: (colour: Colour, at: number) => Colour): void {
  const { dots, rgb } = screen;
  for (let at = 0; at < dots.length; at++) {
    if (dots[at] === PIXEL_UNKNOWN) continue;
    const level = 255 * dots[at];
    paint(screen, at, change(rgb ? [rgb[3 * at], rgb[3 * at + 1], rgb[3 * at + 2]] : [level, level, level], at));
  }
}

const negative = ([red, green, blue]: Colour): Colour => [255 - red, 255 - green, 255 - blue];

/** As the controllers widen a 16-bit pixel: the top bit of red and of blue is repeated as their sixth. */
function withBytesSwapped([red, green, blue]: Colour): Colour {
  const sent = ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);
  const got = ((sent & 0xff) << 8) | (sent >> 8);
  const fromSix = (bits: number): number => (bits << 2) | (bits >> 4);
  const fromFive = (bits: number): number => fromSix((bits << 1) | (bits >> 4));
  return [fromFive(got >> 11), fromSix((got >> 5) & 63), fromFive(got & 31)];
}

/** What moves in from beyond the edge of a part is not known. */
function move({ dots, rgb, width, height }: Screen, { shift = { up: EXAMPLE_SHIFT } }: SymptomLooks): void {
  const { left = 0, up = 0 } = shift;
  const part = { width, height, ...shift.part };
  const [dotsBefore, rgbBefore] = [dots.slice(), rgb?.slice()];
  const isWithin = (place: number, size: number): boolean => place >= 0 && place < size;
  for (let at = 0; at < dots.length; at++) {
    const [x, y] = [(at % width) % part.width, Math.floor(at / width) % part.height];
    const isKnown = isWithin(x + left, part.width) && isWithin(y + up, part.height);
    const from = at + up * width + left;
    dots[at] = isKnown ? dotsBefore[from] : PIXEL_UNKNOWN;
    for (let channel = 0; rgb && rgbBefore && channel < 3; channel++)
      rgb[3 * at + channel] = isKnown ? rgbBefore[3 * from + channel] : 0;
  }
}

function losePart(screen: Screen, { rowsShown }: SymptomLooks): void {
  const { dots, width } = screen;
  if (!rowsShown) return recolour(screen, (colour, at) => (at % width < width / 2 ? colour : [0, 0, 0]));
  const before = dots.slice();
  dots.fill(PIXEL_OFF);
  rowsShown.forEach((row, y) => row >= 0 && dots.set(before.subarray(row * width, (row + 1) * width), y * width));
}

/** Each changes a copy of the picture, which is turned as the firmware draws. Brightness is no part of a `Screen`. */
const EFFECTS: Record<Symptom, (screen: Screen, looks: SymptomLooks) => void> = {
  blank: ({ dots, rgb }) => [dots, rgb].forEach((values) => values?.fill(0)),
  faint: () => undefined,
  flicker: () => undefined,
  inverted: (screen) => recolour(screen, negative),
  'red-blue-swapped': (screen) => recolour(screen, ([red, green, blue]) => [blue, green, red]),
  'wrong-colours': (screen) => recolour(screen, withBytesSwapped),
  mirrored: (screen) => mirrorScreen(screen, true, false),
  'upside-down': (screen) => mirrorScreen(screen, true, true),
  shifted: move,
  'part-missing': losePart,
  noise(screen) {
    const random = seededRandom(1);
    recolour(screen, (colour) => (random() < NOISY_SHARE ? negative(colour) : colour));
  },
};

/** `turns` are the quarter turns that bring the panel to the orientation that the firmware draws in. */
export function withSymptoms(
  { width, height, on, dots, rgb }: Screen,
  symptoms: readonly Symptom[],
  turns = 0,
  looks: SymptomLooks = {},
): Screen {
  const upright = turnedScreen({ width, height, on, dots: dots.slice(), rgb: rgb?.slice() }, turns);
  for (const symptom of symptoms) EFFECTS[symptom](upright, looks);
  return turnedScreen(upright, (4 - turns) % 4);
}
