// Chooses the layout of one buffer: that under which its pixels are best predicted, weighed by how usual it is.
import { bestBy, maxBy, range } from '../../../base/arrays.ts';
import type { OptionValues } from '../../kit/controller.ts';
import { bytesIn, type Layout, type Packing, PACKINGS, RGB565, rowsInStride, strideOf, widthOf } from './packing.ts';
import { withoutPadding } from './padding.ts';
import { Sample } from './prediction.ts';
import type { StatedSize } from './stated-sizes.ts';

export const [NARROWEST, LONGEST_SIDE] = [8, 2048];
const [FEWEST_ROWS, STRIDES_BY_LIKENESS, STRIDES_BY_SHAPE] = [8, 3, 4];
const USUAL_WIDTHS = [64, 84, 96, 102, 128, 132, 160, 192, 240, 256];
/** The cost is multiplied by these: for each doubling of the bits, and for a stated size. */
const [MORE_BITS, STATED] = [1.05, 0.75];
/** In bits, so that it decides only where the pixels say little. */
const RARER_ORDER = 10;
/** In bits, added to the cost. They decide where the pixels say little, as lines of text in pages do of the width. */
const [UNUSUAL_WIDTH, UNFINISHED_ROW, UNFINISHED_CAPTURE, NOT_AS_SENT, NOT_STATED, OBLONG] = [16, 60, 16, 80, 40, 4];
/** Layouts that cost at most so many times the best are judged again, on so many blocks. */
const [CLOSE, BLOCKS_FOR_CLOSE] = [1.05, 400];
/** A picture costs at most this share of what its bits would cost in no order. Noise costs it all. */
const MOST_OF_NOISE = 0.92;
/** Small text in pages repeats its bytes so often that it costs a little more as pixels than as bytes. */
const MOST_OF_BYTES = 1.15;

export interface Evidence {
  bytes: Uint8Array;
  /** The length of the whole frame, if the capture shows it. */
  length?: number;
  strip?: number;
  sizes: StatedSize[];
}

export interface Guess extends Layout {
  /** Whether the commands state its size. */
  isStated: boolean;
  /** Whether the bytes make more sense as this picture than as other data. */
  isClear: boolean;
}

interface Candidate extends Layout {
  isStated: boolean;
  stride: number;
  /** In bits. */
  oddness: number;
}

function candidateOf(evidence: Evidence, packing: Packing, stride: number, givenWidth?: number): Candidate {
  const { bytes, length, strip, sizes } = evidence;
  const rows = Math.ceil((length ?? bytes.length) / stride) * rowsInStride(packing);
  const isAsHigh = ({ down }: StatedSize): boolean => (length ? down === rows && length % stride === 0 : down >= rows);
  const inPixels = sizes.find((size) => strideOf(packing, size.across) === stride && isAsHigh(size));
  const inBytes = sizes.find((size) => !packing.isPaged && size.across === stride && isAsHigh(size));
  // With no length to bear it out, a size may be chance, and a height beyond any panel's surely is.
  const stated = [inPixels, inBytes].find((size) => size && size.down <= LONGEST_SIDE);
  const width = givenWidth ?? inPixels?.across ?? widthOf(packing, stride);
  const height = stated?.down ?? rows;
  const isWhole = (length ?? bytes.length) % stride === 0;
  const oddness =
    (USUAL_WIDTHS.includes(width) ? 0 : UNUSUAL_WIDTH) +
    (isWhole ? 0 : length ? UNFINISHED_ROW : UNFINISHED_CAPTURE) +
    (!strip || strip === stride ? 0 : strip % stride ? NOT_AS_SENT : NOT_AS_SENT / 2) +
    (stated ? 0 : NOT_STATED) +
    OBLONG * Math.log2(width / height / (packing.isPaged ? 2 : 1)) ** 2;
  const isStated = stated !== undefined && (stated === inPixels || packing.bits < RGB565);
  return { packing, stride, width, height: Math.min(height, LONGEST_SIDE), isStated, oddness };
}

function candidatesFor(evidence: Evidence, packing: Packing, alike: number[]): Candidate[] {
  const { bytes, length = bytes.length, strip, sizes } = evidence;
  const under = (strides: number[]): Candidate[] =>
    [...new Set(strides)]
      .filter((stride) => Number.isInteger(widthOf(packing, stride)) && stride > 1 && 2 * stride <= length)
      .map((stride) => candidateOf(evidence, packing, stride))
      .filter(({ width, height }) => width >= NARROWEST && width <= LONGEST_SIDE && height >= FEWEST_ROWS);
  const stated = under(sizes.flatMap(({ across }) => [across, strideOf(packing, across)]));
  const dividing = range(LONGEST_SIDE, 1).filter((stride) => length % stride === 0);
  const usual = evidence.length ? [] : USUAL_WIDTHS.map((width) => strideOf(packing, width));
  const plainest = (candidates: Candidate[]): number[] =>
    bestBy(candidates, ({ oddness }) => -oddness, packing.isPaged ? 4 * STRIDES_BY_SHAPE : STRIDES_BY_SHAPE).map(
      ({ stride }) => stride,
    );
  return under([
    ...alike,
    ...(strip ? [strip] : []),
    ...plainest(stated.filter(({ isStated }) => isStated)),
    ...plainest(under([...dividing, ...usual])),
  ]);
}

const isGreyInRows = ({ isPaged, bits }: Packing): boolean => !isPaged && bits > 1 && bits < RGB565;

/** Nothing, if the bytes are noise. What the user gives is always drawn. */
export function guessLayout(evidence: Evidence, { width, packing: id }: OptionValues): Guess | undefined {
  const sample = new Sample(evidence.bytes);
  const longest = Math.min(LONGEST_SIDE, Math.floor(evidence.bytes.length / 3));
  const alike = width ? [] : sample.likelyStrides(longest, STRIDES_BY_LIKENESS);
  const weighed = (candidate: Candidate, pixels = sample) => {
    const { packing, stride, isStated, oddness } = candidate;
    const cost = pixels.costUnder(packing, stride);
    const factor = MORE_BITS ** Math.log2(packing.bits) * (isStated && evidence.length ? STATED : 1);
    const order = packing.isHighFirst === packing.isPaged ? RARER_ORDER : 0;
    return { ...candidate, cost, merit: -(cost * factor + oddness + order) };
  };
  const candidates = PACKINGS.filter((packing) => packing.id === (id ?? packing.id)).flatMap((packing) =>
    width ? candidateOf(evidence, packing, strideOf(packing, width), width) : candidatesFor(evidence, packing, alike),
  );
  const bestOf = (rivals: Candidate[], pixels: Sample) =>
    maxBy(
      rivals.map((rival) => weighed(rival, pixels)),
      ({ merit }) => merit,
    );
  const rough = candidates.map((candidate) => weighed(candidate));
  const top = Math.max(...rough.map(({ merit }) => merit));
  const close = rough.filter(({ merit }) => merit >= CLOSE * top);
  const winner = close.length > 1 ? bestOf(close, new Sample(evidence.bytes, BLOCKS_FOR_CLOSE)) : close.at(0);
  if (!winner) return undefined;
  let best = weighed(winner);
  if (isGreyInRows(best.packing)) {
    // Padding makes an edge in every row, which more bits tell from the picture's edges more cheaply.
    // It is good evidence of the stride, but none of the bits, so those are chosen again without it.
    const {
      stride,
      packing: { bits },
    } = best;
    const noDeeper = PACKINGS.filter(
      (packing) => !packing.isPaged && packing.bits <= bits && packing.id === (id ?? packing.id),
    )
      .map((packing) => candidateOf(evidence, packing, stride, width))
      .filter((rival) => strideOf(rival.packing, rival.width) === stride && rival.width <= LONGEST_SIDE);
    best = weighed(bestOf(noDeeper, new Sample(withoutPadding(evidence.bytes, stride))) ?? best);
  }
  const isStated = best.isStated && bytesIn(best) === evidence.length;
  if (!width && !id && !isStated && best.cost > MOST_OF_NOISE * sample.costAsBits()) return undefined;
  const isClear = isStated || best.stride === evidence.strip || best.cost < MOST_OF_BYTES * sample.costAsBytes();
  return { packing: best.packing, width: best.width, height: best.height, isStated, isClear };
}
