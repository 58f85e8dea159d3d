// The runs of data that may be frame buffers. A buffer may be sent whole, or in strips or tiles with addresses between.
import { range } from '../../../base/arrays.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';

/** A shorter run of data is a command's parameters. */
const SHORTEST_RUN = 10;
/** In bytes. An address has a row and a column, while a lone command selects a register, such as a waveform table. */
const [SHORTEST_ADDRESS, LONGEST_ADDRESS] = [2, 32];
const MOST_CHANGES_IN_AN_ADDRESS = 4;
/** It takes two equal steps to show that an address counts. Two runs alone may be a black and a red plane. */
const FEWEST_STRIPS = 3;
const [TILE_ROWS, LARGEST_TILE] = [8, 64];
const IS_PARAMETER = 0x100;

export interface FrameBuffer {
  /** The step of each byte, in the picture's order. */
  steps: Int32Array;
  /** The last commands and parameters before it. */
  header: number[];
  /** If it was sent in pieces: the bytes in each strip, or in each row of pixels across the tiles. */
  strip?: number;
}

function runsIn({ flags, values, count }: Transfers): FrameBuffer[] {
  const runs: FrameBuffer[] = [];
  const steps = new Int32Array(count);
  let [header, from, to] = [[] as number[], 0, 0];
  for (let step = 0; step <= count; step++) {
    const kind = step < count ? flags[step] : EVENT;
    if (kind === RS_HIGH) steps[to++] = step;
    if (kind === RS_HIGH || (kind & READ && !(kind & EVENT))) continue;
    if (to - from >= SHORTEST_RUN) {
      runs.push({ steps: steps.subarray(from, to), header: header.slice(-LONGEST_ADDRESS) });
      header = [];
    } else for (let at = from; at < to; at++) header.push(values[steps[at]] | IS_PARAMETER);
    from = to;
    if (!(kind & EVENT)) header.push(values[step]);
  }
  return runs;
}

/** How the address changed from one piece to the next: a number for each byte that changed, made of its place and its step. */
function addressSteps({ header: before }: FrameBuffer, { header }: FrameBuffer): number[] {
  const length = Math.min(before.length, header.length);
  const changes: number[] = [];
  for (let back = 1; back <= length; back++) {
    const change = header[header.length - back] - before[before.length - back];
    if (change) changes.push((back << 8) | (change & 0xff));
  }
  return length >= SHORTEST_ADDRESS && changes.length <= MOST_CHANGES_IN_AN_ADDRESS ? changes : [];
}

/** How many pieces from `first` on have one length and an address that counts evenly. The last may be shorter. */
function chainLength(pieces: FrameBuffer[], first: number): number {
  const { length } = pieces[first].steps;
  let common: number[] | undefined;
  let next = first + 1;
  for (; next < pieces.length && pieces[next - 1].steps.length === length; next++) {
    const changes = addressSteps(pieces[next - 1], pieces[next]);
    common = common?.filter((change) => changes.includes(change)) ?? changes;
    if (common.length === 0 || pieces[next].steps.length > length) break;
  }
  return next - first;
}

/** Replaces each chain of pieces by what `join` makes of it, if it makes anything. */
function joinChains(pieces: FrameBuffer[], join: (chain: FrameBuffer[]) => FrameBuffer | undefined): FrameBuffer[] {
  const buffers: FrameBuffer[] = [];
  for (let first = 0; first < pieces.length;) {
    const length = chainLength(pieces, first);
    const chain = pieces.slice(first, first + (length >= FEWEST_STRIPS ? length : 1));
    const joined = chain.length > 1 && join(chain);
    for (const buffer of joined ? [joined] : chain) buffers.push(buffer);
    first += chain.length;
  }
  return buffers;
}

function stacked(strips: FrameBuffer[]): FrameBuffer {
  const steps = new Int32Array(strips.reduce((sum, strip) => sum + strip.steps.length, 0));
  const strip = strips[0].steps.length;
  strips.forEach((piece, index) => steps.set(piece.steps, index * strip));
  return { steps, header: strips[0].header, strip };
}

/** Where a second address counts too, the strips of each band are tiles that lie side by side. U8g2 sends grey pixels so. */
function tiled(bands: FrameBuffer[]): FrameBuffer | undefined {
  const [{ strip: tile, steps, header }] = bands;
  if (!tile || tile > LARGEST_TILE || tile % TILE_ROWS || steps.length % tile) return undefined;
  const [across, strip] = [tile / TILE_ROWS, steps.length / TILE_ROWS];
  const order = range(steps.length).map((at) => {
    const [row, column] = [Math.floor(at / strip), at % strip];
    return Math.floor(column / across) * tile + row * across + (column % across);
  });
  const inRows = bands
    .filter((band) => band.steps.length === steps.length)
    .map((band) => ({ header, steps: Int32Array.from(order, (at) => band.steps[at]) }));
  return { ...stacked(inRows), strip };
}

export const buffersIn = (transfers: Transfers): FrameBuffer[] =>
  joinChains(joinChains(runsIn(transfers), stacked), tiled);
