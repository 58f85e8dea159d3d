// Pixels that make no sense as they were sent, but do with their bytes swapped or at another depth.
import { maxBy } from '../../../base/arrays.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { Screen } from '../../kit/screen.ts';
import type { Depth } from './chips.ts';
import { pixelsIn, widthOf } from './geometry.ts';
import type { FormatOverride } from './memory.ts';
import { colourOf, endsPixel, pixelsOf } from './pixels.ts';
import { FACT } from './state.ts';
import { depthMeantBy, type Write } from './writes.ts';

const [FEWEST_BYTES, MOST_BYTES, MOST_WRITES] = [256, 48_000, 12];
/** The mean step from a pixel to the next, over three channels of 0-255, from which a picture may be at the wrong depth. */
const ROUGH = 6;
const FAR_SMOOTHER = 1 / 3;
/** Neighbours that lie within this of each other are part of a gradient. */
const GENTLE = 16;
/** With fewer colours, a picture can be smoother by chance when its bytes are swapped. */
const FEWEST_COLOURS = 24;
const FAR_MORE = 4;
const COLMOD: Record<Depth, string> = { 12: '0x53', 16: '0x55', 18: '0x66' };

type Format = Pick<Write, 'depth' | 'isLowFirst'>;

export const BYTE_ORDER = defineDiagnosis({
  id: 'byte-order',
  title: 'The two bytes of each pixel seem to be swapped',
  symptoms: ['wrong-colours', 'noise'],
  about: {
    meaning:
      'By default a TFT controller takes an RGB565 pixel high byte first. A little-endian MCU that sends its buffer as bytes sends the low byte first.',
    seen: 'Shapes are in the right place, but photographs and gradients show as coloured noise.',
    method:
      'The largest writes are decoded in both byte orders, and the swapped order gives a much smoother picture. Flat colours cannot show this fault.',
    fix: 'Toggle the driver’s byte swapping, or swap the two bytes of each pixel in the image data.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ isLowFirst }: { isLowFirst: boolean }) => ({
    shows: 'Images show as coloured noise',
    cause:
      'Neighbouring pixels differ sharply as they are sent. In the other byte order they form the smooth picture shown here.',
    fix: `Send each pixel’s ${isLowFirst ? 'low' : 'high'} byte first: toggle the driver’s byte swapping. A little-endian MCU stores the low byte first.`,
  }),
});

export const PIXEL_DEPTH = defineDiagnosis({
  id: 'pixel-depth',
  title: 'The pixels seem to have a different colour depth',
  symptoms: ['wrong-colours', 'noise', 'part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'A TFT controller takes 12, 16 or 18 bits per pixel. The pixel data seems to have a different depth from the one that is set.',
    seen: 'The colours break up into stripes, and the picture is too short or wraps around.',
    method:
      'The largest writes are decoded at each depth. Another depth fills the window exactly, or gives a much smoother picture.',
    fix: 'Send COLMOD (0x3A) before the first pixel, with 0x53 for 12 bits, 0x55 for 16 bits or 0x66 for 18 bits.',
  },
  isGuess: true,
  describe: ({ set, meant, isAssumed }: { set: Depth; meant: Depth; isAssumed: boolean }) => ({
    title: `The data seems to have ${meant} bits per pixel`,
    cause: `The controller is ${isAssumed ? 'assumed to be ' : ''}set to ${set} bits per pixel. At ${meant} bits, the same bytes give the picture shown here.`,
    fix: `${isAssumed ? 'If the real display shows that picture, nothing is wrong. Otherwise, send' : 'Send'} COLMOD (0x3A) with ${COLMOD[meant]} before the first pixel.`,
  }),
});

/** The colours of the pixels in the middle of a write. */
function coloursOf({ values }: Transfers, { step, bytes }: Write, { depth, isLowFirst }: Format): number[] {
  const skipped = 6 * Math.floor(Math.max(0, bytes - MOST_BYTES) / 12);
  const colours: number[] = [];
  for (let taken = 1, latest = 0; taken <= Math.min(bytes, MOST_BYTES); taken++) {
    latest = ((latest << 8) | values[step + skipped + taken]) & 0xffffff;
    if (endsPixel(taken, depth)) colours.push(colourOf(latest, taken, depth, isLowFirst));
  }
  return colours;
}

const distance = (a: number, b: number): number =>
  Math.abs((a >> 16) - (b >> 16)) + Math.abs(((a >> 8) & 0xff) - ((b >> 8) & 0xff)) + Math.abs((a & 0xff) - (b & 0xff));

/** The colour differences between pixels that are `apart` pixels from each other. */
function stepsIn(colours: number[], apart: number): { mean: number; gentle: number } {
  let [sum, gentle] = [0, 0];
  for (let at = apart; at < colours.length; at++) {
    const step = distance(colours[at], colours[at - apart]);
    sum += step;
    if (step > 0 && step <= GENTLE) gentle++;
  }
  return { mean: sum / colours.length, gentle };
}

function isSmootherSwapped(transfers: Transfers, write: Write, sent: number[]): boolean {
  if (write.depth !== 16 || new Set(sent).size < FEWEST_COLOURS) return false;
  const [asSent, swapped] = [sent, coloursOf(transfers, write, { depth: 16, isLowFirst: !write.isLowFirst })].map(
    (colours) => {
      const [across, down] = [1, write.isPlaced ? Math.max(1, widthOf(write.window)) : 1].map((apart) =>
        stepsIn(colours, apart),
      );
      return { mean: across.mean + down.mean, gentle: across.gentle + down.gentle };
    },
  );
  return swapped.gentle > FAR_MORE * asSent.gentle + FEWEST_COLOURS && swapped.mean < asSent.mean;
}

function betterFormat(transfers: Transfers, write: Write): Format | undefined {
  const { isEnded, isPlaced, bytes, window, isLowFirst } = write;
  const sent = coloursOf(transfers, write, write);
  const roughness = stepsIn(sent, 1).mean;
  const mayBeOther = roughness >= ROUGH && !(isPlaced && pixelsOf(bytes, write.depth) === pixelsIn(window));
  const others = ([16, 18, 12] as const)
    .filter(
      (depth) =>
        mayBeOther &&
        depth !== write.depth &&
        (!isEnded || !isPlaced || pixelsOf(bytes, depth) % pixelsIn(window) === 0),
    )
    .map((depth) => ({
      depth,
      isLowFirst,
      meanStep: stepsIn(coloursOf(transfers, write, { depth, isLowFirst }), 1).mean,
    }));
  const best = maxBy(others, ({ meanStep }) => -meanStep);
  if (best && best.meanStep < FAR_SMOOTHER * roughness) return { depth: best.depth, isLowFirst };
  return isSmootherSwapped(transfers, write, sent) ? { depth: 16, isLowFirst: !isLowFirst } : undefined;
}

/** `draw` gives the last screen with some writes read in another way. */
export function garbledPixels(
  transfers: Transfers,
  writes: Write[],
  draw: (override: FormatOverride) => Screen,
): Diagnosis[] {
  const largest = writes
    .filter(({ bytes }) => bytes >= FEWEST_BYTES)
    .sort((a, b) => b.bytes - a.bytes || b.step - a.step)
    .slice(0, MOST_WRITES);
  const garbled = largest.flatMap((write) => {
    const meant = depthMeantBy(write);
    const format = (meant && { depth: meant, isLowFirst: write.isLowFirst }) ?? betterFormat(transfers, write);
    return format ? [{ write, format }] : [];
  });
  if (garbled.length === 0) return [];
  const [{ write, format }] = garbled;
  const isSwap = format.depth === write.depth;
  // A driver may get its fills and its text right, and only its bitmaps wrong.
  const isAlike = (candidate: Write): boolean =>
    candidate.depth === write.depth &&
    (!isSwap || garbled.some((other) => widthOf(other.write.window) === widthOf(candidate.window)));
  const isAssumed = (write.assumed & FACT.format) !== 0;
  const steps = new Set(writes.filter(isAlike).map(({ step }) => step));
  const marks = { step: write.step };
  if (isSwap) return [BYTE_ORDER.of({ isLowFirst: write.isLowFirst }, marks)];
  const facts = { set: write.depth, meant: format.depth, isAssumed };
  // Where the rule has already proved the fault, this diagnosis only adds the picture.
  if (write.isEnded && depthMeantBy(write) && !isAssumed)
    return [PIXEL_DEPTH.of(facts, { ...marks, isMistake: false, weight: 'tolerated', isOutcome: true })];
  return [PIXEL_DEPTH.of(facts, { ...marks, isMistake: true })];
}
