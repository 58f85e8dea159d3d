// Searches for the order of the data lines under which a controller's traffic makes most sense.
import { range } from '../../base/arrays.ts';
import { shuffled } from '../../base/random.ts';
import type { Controller, Traffic } from '../../controllers/kit/controller.ts';
import { RS_BIT } from '../../controllers/kit/likelihood.ts';
import { condensed, SCORED_WRITES } from '../chips/score.ts';
import type { Interpretation } from '../interpretation.ts';

/** A module, and the link to look for. */
export type Sought = Pick<Interpretation, 'module' | 'link'>;

export interface Hypothesis {
  sought: Sought;
  controller: Controller;
  fourBit: boolean;
  /** Latched words: a bit for each line. */
  words: Int32Array;
  /** Line numbers. A high `gate` marks a strobe that is no write to this module. */
  rs: number;
  gate?: number;
  /** In bits. */
  gateCost: number;
  /** The lines that may be data, and for each data pin the line that it is known to be. */
  free: number[];
  known: (number | undefined)[];
  /** For each line, the bits that using it costs. */
  costs: number[];
}

export interface Order {
  /** The line at each data pin, lowest first, and then the lines left over. */
  lines: number[];
  /** The controller's own score, and that with the picture's smoothness added. */
  sense: number;
  score: number;
}

/** The first writes are mostly the init sequence, in which RS changes as often as any line. */
export const FEW_WRITES = 100;
const [MOSTLY_DATA, MOST_SPLIT_BYTES] = [0.6, 8];
/** Lines are held above RS's bit while searching. */
const LINES_SHIFT = 9;
const SMOOTHNESS_WEIGHT = 3;
/** In bits: the most that text adds to the evidence of the commands. */
const MOST_FOR_TEXT = 28;
/** How many times the wanted number of writes is read at first, since condensing drops some. */
const OPENING_TIMES = 4;
const WRITES_TO_JUDGE_DATA_SHARE = 15 * FEW_WRITES;
/** A smaller gain is a rounding error, on which a climb could go round for ever. */
const LEAST_GAIN = 1e-9;
export const [NIBBLE_BITS, BYTE_BITS] = [4, 8];
/** A byte has 28 pairs of lines, and 7 of them are neighbours. */
const PAIRS_PER_ADJACENT_PAIR = 4;
const PICTURE_BYTES = 4096;
/** In bits: the price of taking a line for data that behaves as a select. */
const SELECT_AS_DATA = 16;

/** Two places in an order: a data pin, and a later pin or a line that is left over. */
interface Swap {
  lower: number;
  upper: number;
}

/** The words that its gate lets through, with the lines above `RS_BIT`. */
function writesUnder({ words, rs, gate }: Hypothesis, most: number): Int32Array {
  const writes = new Int32Array(Math.min(most, words.length));
  const shut = gate === undefined ? 0 : 1 << gate;
  let count = 0;
  for (let index = 0; index < words.length && count < writes.length; index++) {
    const word = words[index];
    if (!(word & shut)) writes[count++] = (word << LINES_SHIFT) | ((word >> rs) & 1 ? RS_BIT : 0);
  }
  return writes.subarray(0, count);
}

/** On a 4-bit bus RS stays the same for an even number of writes, but for a few lost nibbles. */
export function keepsBytesWhole(hypothesis: Hypothesis): boolean {
  let [run, level, splits] = [0, 0, 0];
  for (const write of writesUnder(hypothesis, hypothesis.fourBit ? FEW_WRITES : 0)) {
    if ((write & RS_BIT) !== level) [splits, level, run] = [splits + (run & 1), level ^ RS_BIT, 0];
    run++;
  }
  return splits <= MOST_SPLIT_BYTES;
}

export function hasEnoughData({ controller, words, rs, gate }: Hypothesis): boolean {
  const shut = gate === undefined ? 0 : 1 << gate;
  let [writes, data] = [0, 0];
  for (
    let index = 0;
    controller.sendsMostlyData && index < Math.min(words.length, WRITES_TO_JUDGE_DATA_SHARE);
    index++
  ) {
    if (words[index] & shut) continue;
    writes++;
    data += (words[index] >> rs) & 1;
  }
  return writes <= FEW_WRITES || data >= MOSTLY_DATA * writes;
}

function swapsFor({ free, known }: Hypothesis): Swap[] {
  const places = free.length + known.filter((line) => line !== undefined).length;
  const swaps: Swap[] = [];
  for (let lower = 0; lower < known.length; lower++) {
    for (let upper = lower + 1; upper < places; upper++)
      if (known[lower] === undefined && known[upper] === undefined) swaps.push({ lower, upper });
  }
  return swaps;
}

export class OrderSearch {
  readonly pins: number;
  private readonly raw: Int32Array;
  private words: Int32Array;
  /** For each two lines, how often they differ within a data byte. */
  private differences: number[][] | undefined;

  /** The words after a swap that is on trial. */
  private trial: Int32Array;
  private readonly swaps: Swap[];
  private selectLike = 0;
  /** Held here, since they are used a million times. */
  private readonly traffic: Traffic;
  private readonly plausibility: Controller['plausibility'];

  constructor(
    readonly hypothesis: Hypothesis,
    mostWrites: number,
  ) {
    const { controller, fourBit } = hypothesis;
    this.pins = fourBit ? NIBBLE_BITS : BYTE_BITS;
    // Most traffic fills the count from its first few writes.
    const opening = writesUnder(hypothesis, OPENING_TIMES * mostWrites);
    this.raw = condensed(opening, controller, mostWrites);
    if (this.raw.length < mostWrites && opening.length === OPENING_TIMES * mostWrites)
      this.raw = condensed(writesUnder(hypothesis, Infinity), controller, mostWrites);
    this.words = new Int32Array(this.raw.length);
    this.trial = new Int32Array(this.raw.length);
    this.swaps = swapsFor(hypothesis);
    this.traffic = { words: this.words, count: 0, fourBit };
    this.plausibility = controller.plausibility;
    if (mostWrites === SCORED_WRITES && !controller.cell && !controller.isColour && !fourBit) {
      this.countDifferences();
      this.selectLike = this.linesThatKeepToRuns();
    }
  }

  /** The free lines in the given order, with the known ones put in their places. */
  arranged(free: number[]): number[] {
    const { costs } = this.hypothesis;
    const rest = free.toSorted((a, b) => costs[a] - costs[b]);
    return [...range(this.pins).map((pin) => this.hypothesis.known[pin] ?? rest.shift() ?? 0), ...rest];
  }

  /** Climbs without end: from the hint, from the file's own order, from its reverse, and then from random ones. */
  *climbs(random: () => number, hint?: number[]): Generator<Order> {
    const { free } = this.hypothesis;
    if (hint) yield this.climb(this.adapted(hint));
    yield this.climb(this.arranged(free));
    yield this.climb(this.arranged(free.toReversed()));
    for (;;) yield this.climb(this.arranged(shuffled(free, random)));
  }

  /** The bits that it takes to pick one of the orders. */
  get freedom(): number {
    const { free, known } = this.hypothesis;
    const open = known.filter((line) => line === undefined);
    return open.reduce((bits: number, _, taken) => bits + Math.log2(free.length - taken), 0);
  }

  /** The sense of an order as evidence of a display. Many buses carry text in bytes, so that counts only so far. */
  evidence({ lines, sense }: Order): number {
    const { controller, fourBit } = this.hypothesis;
    if (!controller.cell || fourBit) return sense;
    this.load(lines);
    return Math.min(sense, this.senseOf(this.words.filter((word) => !(word & RS_BIT))) + MOST_FOR_TEXT);
  }

  /** Every order that is one swap away. */
  neighbours(lines: number[]): Order[] {
    this.load(lines);
    return this.swaps.map(({ lower, upper }) => {
      const swapped = lines.with(lower, lines[upper]).with(upper, lines[lower]);
      this.trySwap(lower, upper, swapped[lower]);
      const sense = this.senseOf(this.trial);
      return { lines: swapped, sense, score: this.scoreOf(swapped, sense) };
    });
  }

  /** Another hypothesis's order, with the lines that are not free here replaced by those that it lacks. */
  private adapted(order: number[]): number[] {
    const { free, known } = this.hypothesis;
    const lacking = free.filter((line) => !order.includes(line));
    const kept = order.flatMap((line) =>
      free.includes(line) || known.includes(line) ? line : (lacking.shift() ?? []),
    );
    return [...kept, ...lacking];
  }

  private climb(lines: number[]): Order {
    const { swaps } = this;
    this.load(lines);
    let sense = this.senseOf(this.words);
    let score = this.scoreOf(lines, sense);
    for (let tried = 0, next = 0; tried < swaps.length; tried++, next = (next + 1) % swaps.length) {
      const { lower, upper } = swaps[next];
      const leaving = lines[lower];
      const coming = (lines[lower] = lines[upper]);
      lines[upper] = leaving;
      const newSense = this.trySwap(lower, upper, coming) ? this.senseOf(this.trial) : sense;
      const newScore = this.scoreOf(lines, newSense);
      if (newScore > score + LEAST_GAIN) {
        [this.words, this.trial] = [this.trial, this.words];
        [sense, score, tried] = [newSense, newScore, 0];
      } else {
        lines[lower] = leaving;
        lines[upper] = coming;
      }
    }
    return { lines, sense, score };
  }

  private load(lines: number[]): void {
    const { raw, words, pins } = this;
    for (let index = 0; index < raw.length; index++) {
      let word = raw[index] & RS_BIT;
      for (let pin = 0; pin < pins; pin++)
        word |= ((raw[index] >> (LINES_SHIFT + lines[pin])) & 1) << (pin + BYTE_BITS - pins);
      words[index] = word;
    }
  }

  /** Fills `trial` with the words as they are when `coming` moves from place `upper` to `lower`. Returns whether any changes. */
  private trySwap(lower: number, upper: number, coming: number): boolean {
    const { raw, words, trial, pins } = this;
    const from = LINES_SHIFT + coming;
    const to = lower + BYTE_BITS - pins;
    const bits = (1 << to) | (upper < pins ? 1 << (upper + BYTE_BITS - pins) : 0);
    let changed = 0;
    for (let index = 0; index < raw.length; index++) {
      const word = words[index];
      const differs = ((word >> to) ^ (raw[index] >> from)) & 1;
      trial[index] = word ^ (bits & -differs);
      changed |= differs;
    }
    return changed !== 0;
  }

  private senseOf(words: Int32Array): number {
    const { traffic } = this;
    traffic.words = words;
    traffic.count = words.length;
    return this.plausibility(traffic);
  }

  private scoreOf(lines: number[], sense: number): number {
    const { rs, gate, costs } = this.hypothesis;
    let cost = costs[rs] + (gate === undefined ? 0 : costs[gate]);
    for (let pin = 0; pin < this.pins; pin++)
      cost += costs[lines[pin]] + SELECT_AS_DATA * ((this.selectLike >> lines[pin]) & 1);
    return sense + this.smoothness(lines) - cost;
  }

  /** In a picture, neighbouring pixels mostly agree. Gives about how many deviations this order is better than chance. */
  private smoothness(lines: number[]): number {
    const { differences } = this;
    if (!differences) return 0;
    let [adjacent, all] = [0, 0];
    for (let a = 0; a < BYTE_BITS - 1; a++) {
      adjacent += differences[lines[a]][lines[a + 1]];
      for (let b = a + 1; b < BYTE_BITS; b++) all += differences[lines[a]][lines[b]];
    }
    return SMOOTHNESS_WEIGHT * (Math.sqrt(all / PAIRS_PER_ADJACENT_PAIR) - Math.sqrt(adjacent));
  }

  /** A bit for each line that changes from one run of data to the next, but never inside one, where others do. */
  private linesThatKeepToRuns(): number {
    const dataBit = this.hypothesis.controller.commandLevel ? 0 : RS_BIT;
    let [inside, between, last, isInRun] = [0, 0, -1, false];
    for (const word of writesUnder(this.hypothesis, Infinity)) {
      const isData = (word & RS_BIT) === dataBit;
      if (isData && isInRun) inside |= word ^ last;
      else if (isData && last >= 0) between |= word ^ last;
      if (isData) last = word;
      isInRun = isData;
    }
    return inside ? (between & ~inside) >> LINES_SHIFT : 0;
  }

  private countDifferences(): void {
    const { controller, free, known } = this.hypothesis;
    const counts = new Map<number, number>();
    for (const word of writesUnder(this.hypothesis, Infinity)) {
      if (Number((word & RS_BIT) !== 0) === controller.commandLevel) continue;
      if (counts.set(word >> LINES_SHIFT, (counts.get(word >> LINES_SHIFT) ?? 0) + 1).size === PICTURE_BYTES) break;
    }
    const lines = range(Math.max(...free, ...known.map((line) => line ?? 0)) + 1);
    const differences = (this.differences = lines.map(() => lines.map(() => 0)));
    for (const [word, count] of counts) {
      // The square root keeps one repeated pattern, such as a dither, from deciding alone.
      const weight = Math.sqrt(count);
      for (let a = 0; a < lines.length; a++)
        for (let b = 0; b < lines.length; b++) differences[a][b] += (((word >> a) ^ (word >> b)) & 1) * weight;
    }
  }
}
