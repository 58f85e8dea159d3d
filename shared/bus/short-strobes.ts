// Tells a glitch from a real write whose strobe is too short. Firmware puts a byte on the bus for each strobe, and
// keeps a rhythm. A glitch latches whatever is on the bus, at any moment.
import { EVENT, READ, type Transfers } from './transfers.ts';

/** The strobes on each side that show the firmware's rhythm. */
const NEIGHBOURS = 16;
/** Two times are alike within this share, and two samples. */
const ALIKE = 0.1;
/** In usual strobe widths: how close to a real strobe its ringing, or the crosstalk from its data, comes. */
const CROWDING_WIDTHS = 10;
const FEWEST_FOR_A_HABIT = 2;
/** So many equal intervals in a row come from a loop of the firmware. A glitch splits one interval of a loop in two. */
const INTERVALS_OF_A_LOOP = 4;
/** In usual strobe widths: pulses that follow each other more quickly than this may be the ringing of one edge. */
const RINGING_WIDTHS = 1 / 2;

export interface StrobeScale {
  usualWidth: number;
  /** A strobe that is shorter than this is a suspect. */
  shortBelow: number;
  resolution: number;
}

class ShortStrobes {
  constructor(
    private readonly transfers: Transfers,
    private readonly scale: StrobeScale,
    private readonly dataLines: number,
  ) {}

  widthOf(step: number): number {
    return this.transfers.closes[step] - this.transfers.opens[step];
  }

  areAlike(time: number, other: number): boolean {
    return Math.abs(time - other) <= ALIKE * Math.min(time, other) + 2 * this.scale.resolution;
  }

  /** Whether it is closer to a strobe of the usual width than such strobes are to each other. */
  crowds(step: number): boolean {
    const gap = Math.min(
      this.isUsual(step - 1) ? this.gapBefore(step) : Infinity,
      this.isUsual(step + 1) ? this.gapBefore(step + 1) : Infinity,
    );
    const { usualWidth, resolution } = this.scale;
    if (gap >= CROWDING_WIDTHS * usualWidth) return false;
    const usualGaps = this.usualAround(step).flatMap((other) => (this.isUsual(other - 1) ? this.gapBefore(other) : []));
    return usualGaps.length ? gap + resolution < Math.min(...usualGaps) / 2 : gap < usualWidth / 4;
  }

  belongs(step: number): boolean {
    if (this.keepsPace(step)) return true;
    const [before, after] = [this.gapBefore(step), this.gapBefore(step + 1)];
    const usual = this.usualAround(step);
    const startsLike = (other: number): boolean => this.areAlike(before, this.gapBefore(other));
    const endsLike = (other: number): boolean => this.areAlike(after, this.gapBefore(other + 1));
    const isInRhythm = usual.filter((other) => startsLike(other) && endsLike(other)).length >= FEWEST_FOR_A_HABIT;
    if (isInRhythm) return true;
    if (this.crowds(step)) return false;
    // The second nibble of a byte may equal the first, and follows it closely.
    if (this.repeats(step, step - 1)) return before < this.gapBefore(step - 1) / 2 && usual.some(startsLike);
    if (this.repeats(step, step + 1)) return usual.some(endsLike);
    // A host may park its data lines low or high between transfers.
    const levels = this.transfers.values[step] & this.dataLines;
    return (levels !== 0 && levels !== this.dataLines) || usual.some(startsLike) || usual.some(endsLike);
  }

  /**
   * Whether it is one of several evenly spaced writes, short or not, as in a loop that fills the screen. A shorter pulse
   * leaves either the pause before each write as it was, or the time between the writes' opening or closing edges.
   */
  private keepsPace(step: number): boolean {
    const { opens, closes } = this.transfers;
    // With so few writes on each side, every series includes both of this strobe's own intervals.
    const [before, after] = [-1, 1].map((direction) => this.writesBeside(step, direction, INTERVALS_OF_A_LOOP - 1));
    const writes = [...before.reverse(), step, ...after];
    const later = writes.slice(1);
    const periodsOf = (edges: Float64Array): number[] =>
      later.map((write, index) => edges[write] - edges[writes[index]]);
    const periods = periodsOf(closes);
    const mayRing = Math.min(...periods) < RINGING_WIDTHS * this.scale.usualWidth;
    if (mayRing && this.usualAround(step).length > 0) return false;
    return [periods, periodsOf(opens), later.map((write) => this.gapBefore(write))].some((times) =>
      this.holdsLoop(times),
    );
  }

  private holdsLoop(times: number[]): boolean {
    return times.some((time, first) => {
      const series = times.slice(first, first + INTERVALS_OF_A_LOOP);
      return series.length === INTERVALS_OF_A_LOOP && series.every((other) => this.areAlike(time, other));
    });
  }

  /** The nearest writes in one direction, without the polls between them. */
  private writesBeside(step: number, direction: number, most: number): number[] {
    const writes: number[] = [];
    for (let other = step + direction; writes.length < most && this.isStrobe(other); other += direction)
      if (!(this.transfers.flags[other] & READ)) writes.push(other);
    return writes;
  }

  private isStrobe(step: number): boolean {
    return step >= 0 && step < this.transfers.count && !(this.transfers.flags[step] & EVENT);
  }

  private isUsual(step: number): boolean {
    return this.isStrobe(step) && this.widthOf(step) >= this.scale.shortBelow;
  }

  private usualAround(step: number): number[] {
    const steps: number[] = [];
    for (let other = step - NEIGHBOURS; other <= step + NEIGHBOURS; other++) if (this.isUsual(other)) steps.push(other);
    return steps;
  }

  /** NaN where no strobe comes before. */
  private gapBefore(step: number): number {
    const { opens, closes } = this.transfers;
    return this.isStrobe(step) && this.isStrobe(step - 1) ? opens[step] - closes[step - 1] : NaN;
  }

  /** RS is left out, since some hosts change it long before the data. */
  private repeats(step: number, other: number): boolean {
    const { values } = this.transfers;
    return this.isStrobe(other) && values[step] === values[other];
  }
}

/** Those of the short writes `suspects` that carry no byte of their own. `dataLines` are those with a probe. */
export function glitchesAmong(
  suspects: readonly number[],
  transfers: Transfers,
  scale: StrobeScale,
  dataLines: number,
): number[] {
  const strobes = new ShortStrobes(transfers, scale, dataLines);
  const [real, unexplained]: number[][] = [[], []];
  for (const step of suspects) (strobes.belongs(step) ? real : unexplained).push(step);
  if (real.length < Math.max(FEWEST_FOR_A_HABIT, unexplained.length)) return unexplained;
  // The firmware is known to make short strobes, so another of the same width is one of them.
  const habitualWidth = Float64Array.from(real, (step) => strobes.widthOf(step)).sort()[real.length >> 1];
  return unexplained.filter((step) => strobes.crowds(step) || !strobes.areAlike(strobes.widthOf(step), habitualWidth));
}
