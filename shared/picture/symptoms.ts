// The user's own picture with a symptom applied, so that they can point at what their display does.
import { seededRandom } from '../base/random.ts';
import { EXAMPLE_SHIFT } from '../controllers/kit/adjustment.ts';
import { mirrorScreen, PIXEL_OFF, PIXEL_ON, PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import { type Symptom, SYMPTOMS } from '../findings/fault.ts';
import { turnedScreen } from './turn.ts';

type Colour = [red: number, green: number, blue: number];

const NOISY_SHARE = 0.06;
const OF_COLOUR: readonly Symptom[] = ['red-blue-swapped', 'wrong-colours'];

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

/** What moves in from beyond the edge is not known. */
function moveUp({ dots, rgb, width }: Screen): void {
  const moved = EXAMPLE_SHIFT * width;
  dots.copyWithin(0, moved).fill(PIXEL_UNKNOWN, -moved);
  rgb?.copyWithin(0, 3 * moved).fill(0, -3 * moved);
}

/** Each changes a copy of the picture, which is turned as the firmware draws. Brightness is no part of a `Screen`. */
const EFFECTS: Record<Symptom, (screen: Screen) => void> = {
  blank: ({ dots, rgb }) => [dots, rgb].forEach((values) => values?.fill(0)),
  faint: () => undefined,
  flicker: () => undefined,
  inverted: (screen) => recolour(screen, negative),
  'red-blue-swapped': (screen) => recolour(screen, ([red, green, blue]) => [blue, green, red]),
  'wrong-colours': (screen) => recolour(screen, withBytesSwapped),
  mirrored: (screen) => mirrorScreen(screen, true, false),
  'upside-down': (screen) => mirrorScreen(screen, true, true),
  shifted: moveUp,
  'part-missing': (screen) =>
    recolour(screen, (colour, at) => (at % screen.width < screen.width / 2 ? colour : [0, 0, 0])),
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
): Screen {
  const upright = turnedScreen({ width, height, on, dots: dots.slice(), rgb: rgb?.slice() }, turns);
  for (const symptom of symptoms) EFFECTS[symptom](upright);
  return turnedScreen(upright, (4 - turns) % 4);
}
