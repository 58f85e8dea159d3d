// Two pictures that differ in every pixel may still be one picture, seen another way.
import { PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';

/** The share of the differing pixels that may be left. */
const LEFT_OVER = 0.05;

interface Change {
  words: string;
  /** The pixel of the good picture that shows at this one. */
  from?(x: number, y: number, screen: Screen): number;
  colour?(rgb: number): number;
}

const CHANGES: Change[] = [
  { words: 'rotated by 180°', from: (x, y, { width, height }) => (height - y) * width - 1 - x },
  { words: 'mirrored left to right', from: (x, y, { width }) => (y + 1) * width - 1 - x },
  { words: 'mirrored top to bottom', from: (x, y, { width, height }) => (height - 1 - y) * width + x },
  { words: 'with its halves swapped', from: (x, y, { width }) => y * width + ((x + width / 2) % width) },
  { words: 'inverted', colour: (rgb) => rgb ^ 0xffffff },
  { words: 'with red and blue swapped', colour: (rgb) => (rgb >> 16) | (rgb & 0xff00) | ((rgb & 0xff) << 16) },
];

function colourAt({ dots, rgb }: Screen, at: number): number {
  if (dots[at] === PIXEL_UNKNOWN) return -1;
  return rgb ? (rgb[3 * at] << 16) | (rgb[3 * at + 1] << 8) | rgb[3 * at + 2] : dots[at] ? 0xffffff : 0;
}

/** Such as "mirrored", if that change explains nearly all of the `differing` pixels. */
export function likenessOf(good: Screen, bad: Screen, differing: number): string | undefined {
  const accountsFor = ({ from, colour }: Change): boolean => {
    for (let [at, left] = [0, 0]; at < bad.dots.length; at++) {
      const colourInGood = colourAt(good, from?.(at % bad.width, Math.floor(at / bad.width), bad) ?? at);
      if (
        (colourInGood < 0 ? colourInGood : (colour?.(colourInGood) ?? colourInGood)) !== colourAt(bad, at) &&
        ++left > LEFT_OVER * differing
      )
        return false;
    }
    return true;
  };
  return differing > 0 && good.on && bad.on ? CHANGES.find(accountsFor)?.words : undefined;
}
