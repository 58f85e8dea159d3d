// Pixels that make no sense as they were sent, but do with their bytes swapped or at another depth.
import { maxBy } from '../../../base/arrays.ts';
import { hex } from '../../../base/text.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { Edit } from '../../../findings/edit.ts';
import type { Depth } from './chips.ts';
import { COLMOD_OF, withDepth } from './editing.ts';
import { pixelsIn, widthOf } from './geometry.ts';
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
/** Neighbours that lie this far apart are on the two sides of an edge. */
const SHARP = 96;
/** A fill has one colour, and text has two. */
const COLOURS_OF_TEXT = 2;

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
      'The largest writes are decoded in both byte orders, and the swapped order turns sharp edges into gradients. Flat colours cannot show this fault.',
    fix: 'Toggle the driver’s byte swapping, or swap the two bytes of each pixel in the image data.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ isLowFirst }: { isLowFirst: boolean }) => ({
    shows: 'Images show as coloured noise',
    cause: 'Neighbouring pixels differ sharply as they are sent. In the other byte order they form a smooth picture.',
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
    cause: `The controller is ${isAssumed ? 'assumed to be ' : ''}set to ${set} bits per pixel. At ${meant} bits, the same bytes fit the window or give a smoother picture.`,
    fix: `${isAssumed ? 'If the real display looks right, nothing is wrong. Otherwise, send' : 'Send'} COLMOD (0x3A) with ${hex(COLMOD_OF[meant])} before the first pixel.`,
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

/** The sharp edges in one picture at which the other has a gradient. */
function edgesOnlyIn(colours: number[], other: number[], apart: number): number {
  let edges = 0;
  for (let at = apart; at < colours.length; at++)
    if (distance(colours[at], colours[at - apart]) >= SHARP && distance(other[at], other[at - apart]) <= 2 * GENTLE)
      edges++;
  return edges;
}

function isSmootherSwapped(transfers: Transfers, write: Write, sent: number[]): boolean {
  if (write.depth !== 16 || new Set(sent).size < FEWEST_COLOURS) return false;
  const inOtherOrder = coloursOf(transfers, write, { depth: 16, isLowFirst: !write.isLowFirst });
  const [asSent, swapped] = [
    [sent, inOtherOrder],
    [inOtherOrder, sent],
  ].map(([colours, other]) => {
    const [across, down] = [1, write.isPlaced ? Math.max(1, widthOf(write.window)) : 1].map((apart) => ({
      ...stepsIn(colours, apart),
      edges: edgesOnlyIn(colours, other, apart),
    }));
    return { mean: across.mean + down.mean, gentle: across.gentle + down.gentle, edges: across.edges + down.edges };
  });
  // A coarse gradient is also smoother when swapped. Only the wrong order breaks a gradient wherever a low bit carries.
  const rowEnds = write.isPlaced ? sent.length / Math.max(1, widthOf(write.window)) : 0;
  const isBrokenUp = asSent.edges - rowEnds > FAR_MORE * swapped.edges + FEWEST_COLOURS;
  return isBrokenUp && swapped.gentle > FAR_MORE * asSent.gentle + FEWEST_COLOURS && swapped.mean < asSent.mean;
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

/** A driver may get its fills and its text right, and only its images wrong. `widths` are those of the garbled writes. */
function withBytesSwapped(transfers: Transfers, writes: Write[], widths: number[]): Edit {
  const isSwapped = (write: Write): boolean => {
    const reversed = { ...write, isLowFirst: !write.isLowFirst };
    const colours = coloursOf(transfers, write, reversed);
    const isAlike = widths.includes(widthOf(write.window)) || new Set(colours).size > COLOURS_OF_TEXT;
    return isAlike && !isSmootherSwapped(transfers, reversed, colours);
  };
  return {
    transfers(editor) {
      const tried = writes.filter(
        ({ depth, step, lastStep }) => depth === 16 && step < editor.to && lastStep >= editor.from,
      );
      for (const { step, lastStep } of tried.filter(isSwapped))
        for (let first = step + 1; first < lastStep; first += 2) {
          editor.replace(first, transfers.values[first + 1]);
          editor.replace(first + 1, transfers.values[first]);
        }
    },
  };
}

export function garbledPixels(transfers: Transfers, writesByStep: Map<number, Write>): Diagnosis[] {
  const writes = [...writesByStep.values()];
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
  const { step, depth, isLowFirst } = write;
  if (format.depth === depth) {
    const widths = garbled.map((found) => widthOf(found.write.window));
    return [BYTE_ORDER.of({ isLowFirst }, { step, edit: withBytesSwapped(transfers, writes, widths) })];
  }
  const isAssumed = (write.assumed & FACT.format) !== 0;
  // The rule on the pixel format has already proved this.
  if (write.isEnded && depthMeantBy(write) && !isAssumed) return [];
  const edit = withDepth(transfers, writesByStep, depth, format.depth);
  return [PIXEL_DEPTH.of({ set: depth, meant: format.depth, isAssumed }, { step, isMistake: true, edit })];
}
