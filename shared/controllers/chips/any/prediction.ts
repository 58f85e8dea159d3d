// How well each pixel is predicted from its neighbours under a layout: the bits that it would take to compress them.
import { bestBy, range } from '../../../base/arrays.ts';
import { type Packing, RGB565, rowsInStride, shiftOf, widthOf } from './packing.ts';

/** Only the busiest blocks of a buffer are judged, so a large or a mostly white one costs no more than a small one. */
const [BLOCK, MOST_BLOCKS] = [64, 48];
const MOST_PROBES = 600;
/** A pixel is the same as its left neighbour, or as the one above, or new. Its context is which neighbours agree. */
const [AS_LEFT, AS_ABOVE, NEW, OUTCOMES] = [0, 1, 2, 3];
/** A dithered picture needs eight neighbours. Any other gets six, since more would hide a wrong number of bits. */
const [NEAR_CONTEXTS, CONTEXTS] = [64, 256];
/** In bits for each byte: a picture that costs more is taken to be dithered. */
const DITHERED = 3;
/** Any larger step in a colour is an edge. */
const LARGEST_SHADING_STEP = 4;
/** The bytes that are unpacked on each side of a block, for the neighbours of its first and last pixels. */
const MARGIN = 4;
const ONES = Uint8Array.from(range(256), (byte) => range(8).filter((bit) => (byte >> bit) & 1).length);

/** The entropy of what was counted, and the cost of learning how often each kind occurs. */
function bitsFor(counts: Int32Array): number {
  let [all, kinds, bits] = [0, 0, 0];
  for (const count of counts) {
    if (count === 0) continue;
    all += count;
    kinds++;
    bits -= count * Math.log2(count);
  }
  return (
    all &&
    bits + (all + kinds / 2) * Math.log2(all) + Math.min(kinds, 1) + (kinds - 1) * Math.log2(counts.length / kinds)
  );
}

/** Shades change by small steps. With a pixel's two bytes swapped, the steps are as regular, but large. */
const costOfJumps = (differences: Int32Array): number =>
  differences.reduce(
    (sum, count, step) =>
      sum + count * Math.log2(Math.max(1, Math.min(step, differences.length - step, LARGEST_SHADING_STEP))),
    0,
  ) / 2;

function costOfOutcomes(outcomes: Int32Array, contexts: number): number {
  const folded = new Int32Array(contexts * OUTCOMES);
  outcomes.forEach((count, at) => (folded[at % folded.length] += count));
  let bits = 0;
  for (let at = 0; at < folded.length; at += OUTCOMES) bits += bitsFor(folded.subarray(at, at + OUTCOMES));
  return bits;
}

export class Sample {
  private readonly starts: number[];

  constructor(
    private readonly bytes: Uint8Array,
    mostBlocks = MOST_BLOCKS,
  ) {
    const changes = new Int32Array(Math.ceil(bytes.length / BLOCK));
    for (let at = 2; at < bytes.length; at++) if (bytes[at] !== bytes[at - 2]) changes[Math.floor(at / BLOCK)]++;
    const busy = range(changes.length).filter((block) => changes[block] > 0);
    const spacing = Math.ceil(busy.length / mostBlocks);
    const blocks = changes.length > MOST_BLOCKS ? busy.filter((_, at) => at % spacing === 0) : range(changes.length);
    this.starts = blocks.map((block) => block * BLOCK);
  }

  private get places(): number[] {
    return this.starts.flatMap((start) => range(Math.min(BLOCK, this.bytes.length - start), start));
  }

  /** The cost if the bits had no order at all. */
  costAsBits(): number {
    const { places, bytes } = this;
    const ones = places.reduce((sum, at) => sum + ONES[bytes[at]], 0);
    return bitsFor(Int32Array.of(ones, 8 * places.length - ones));
  }

  /** The cost as bytes that are no picture: each repeats the one before, or is as likely as it is frequent. */
  costAsBytes(): number {
    const { places, bytes } = this;
    const [repeats, values] = [new Int32Array(2), new Int32Array(256)];
    for (const at of places) {
      repeats[Number(bytes[at] === bytes[at - 1])]++;
      if (bytes[at] !== bytes[at - 1]) values[bytes[at]]++;
    }
    return bitsFor(repeats) + bitsFor(values);
  }

  /** The `most` strides at which bytes are most alike, and as many at which they stand out from the strides beside them. */
  likelyStrides(longest: number, most: number): number[] {
    const { bytes } = this;
    const edges = this.places.filter((at) => bytes[at] !== bytes[at - 1]);
    const probes = edges.filter((_, index) => index % Math.ceil(edges.length / MOST_PROBES) === 0);
    const unlike = range(longest + 2).map((stride) => {
      let bits = 0;
      for (const at of probes) bits += ONES[bytes[at] ^ bytes[at < stride ? at + stride : at - stride]];
      return bits;
    });
    const strides = range(Math.max(0, longest - 2), 3);
    // In a dithered picture, the pixel above is more often the opposite, and the one above that is alike.
    const contrast = (stride: number): number => Math.abs(unlike[stride - 1] + unlike[stride + 1] - 2 * unlike[stride]);
    const best = [...bestBy(strides, (stride) => -unlike[stride], most), ...bestBy(strides, contrast, most)];
    return [...best, ...best.filter((stride) => stride % 2 === 0).map((stride) => stride / 2)];
  }

  /** One row of pixels from the block at `start`, with its margins. In a page, `row` says which. */
  private unpack(packing: Packing, start: number, row: number, pixels: Int32Array): void {
    const { bytes } = this;
    const { bits, isPaged, isHighFirst } = packing;
    const mask = (1 << bits) - 1;
    let count = 0;
    for (let at = start - MARGIN; at < start + BLOCK + MARGIN; at += bits === RGB565 ? 2 : 1) {
      const isInside = at >= 0 && at < bytes.length;
      const byte = bytes[isInside ? at : at & 1];
      if (bits === RGB565) {
        const next = bytes[isInside ? at + 1 : 1];
        pixels[count++] = isHighFirst ? (byte << 8) | next : (next << 8) | byte;
      } else if (isPaged) pixels[count++] = (byte >> shiftOf(packing, row)) & mask;
      else for (let place = 0; place * bits < 8; place++) pixels[count++] = (byte >> shiftOf(packing, place)) & mask;
    }
  }

  costUnder(packing: Packing, stride: number): number {
    const outcomes = new Int32Array(CONTEXTS * OUTCOMES);
    // A new pixel is coded as its difference from the left one, in each of its colours.
    const fields =
      packing.bits === RGB565
        ? [
            [0, 31],
            [5, 63],
            [11, 31],
          ]
        : [[0, (1 << packing.bits) - 1]];
    const differences = fields.map(([, mask]) => new Int32Array(mask + 1));
    const rows = rowsInStride(packing);
    let [higher, above, line] = range(3).map(() => new Int32Array(widthOf(packing, BLOCK + 2 * MARGIN)));
    for (const start of this.starts) {
      const end = widthOf(packing, MARGIN + Math.min(BLOCK, this.bytes.length - start));
      for (let row = -2; row < rows; row++) {
        [higher, above, line] = [above, line, higher];
        this.unpack(packing, start + Math.floor(row / rows) * stride, row, line);
        for (let x = widthOf(packing, MARGIN); row >= 0 && x < end; x++) {
          const pixel = line[x];
          const left = line[x - 1];
          const up = above[x];
          const context =
            Number(left === up) |
            (Number(above[x - 1] === left) << 1) |
            (Number(above[x - 1] === up) << 2) |
            (Number(above[x + 1] === up) << 3) |
            (Number(line[x - 2] === left) << 4) |
            (Number(higher[x] === up) << 5) |
            (Number(higher[x - 1] === up) << 6) |
            (Number(higher[x + 1] === up) << 7);
          const outcome = pixel === left ? AS_LEFT : pixel === up ? AS_ABOVE : NEW;
          outcomes[context * OUTCOMES + outcome]++;
          for (let field = 0; outcome === NEW && field < fields.length; field++) {
            const shift = fields[field][0];
            differences[field][((pixel >> shift) - (left >> shift)) & fields[field][1]]++;
          }
        }
      }
    }
    const near = costOfOutcomes(outcomes, NEAR_CONTEXTS);
    const isDithered = near > DITHERED * BLOCK * this.starts.length;
    const bits = isDithered ? Math.min(near, costOfOutcomes(outcomes, CONTEXTS)) : near;
    const jumps = packing.bits === RGB565 ? differences.reduce((sum, counts) => sum + costOfJumps(counts), 0) : 0;
    return differences.reduce((sum, counts) => sum + bitsFor(counts), bits + jumps);
  }
}
