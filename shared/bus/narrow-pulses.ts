import { lowestBit, range } from '../base/arrays.ts';
import type { Piece } from '../capture/rows.ts';
import { type BusKind, DATA_LINES, LINE, UNKNOWN_SHIFT } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';
import { scanI2c } from './i2c.ts';
import type { Link } from './link.ts';

/** In samples, with half a sample to spare because times are rounded when a file is written. */
export const [ONE_SAMPLE, TWO_SAMPLES] = [1.5, 2.5];

export interface NarrowPulses {
  /** A bit of `LINE`. */
  line: number;
  /** Its pulses of one polarity: those that last one sample, those that last two, and all. */
  single: number;
  double: number;
  all: number;
  first: number;
}

/** Counts the pulses of some lines by their width, a piece of the rows at a time. */
class Census {
  /** The lines that change in two rows that are next to each other and one sample apart. */
  pulsed = 0;
  /** For each line, its low pulses and then its high ones. */
  readonly counts: NarrowPulses[] = range(2 * UNKNOWN_SHIFT).map((index) => ({
    line: 1 << (index >> 1),
    single: 0,
    double: 0,
    all: 0,
    first: NaN,
  }));
  private readonly since = new Float64Array(UNKNOWN_SHIFT).fill(NaN);
  private changedBefore = 0;

  constructor(
    private readonly lines: number,
    private readonly resolution: number,
    private before: number,
  ) {}

  take({ times, levels }: Piece): void {
    const { lines, since, counts } = this;
    const [single, double] = [ONE_SAMPLE * this.resolution, TWO_SAMPLES * this.resolution];
    let { before, changedBefore, pulsed } = this;
    for (let index = 0; index < levels.length; index++) {
      const word = levels[index];
      const changed = (word ^ before) & lines;
      for (let rest = changed; rest; rest &= rest - 1) {
        const bit = lowestBit(rest);
        const pulses = counts[2 * bit + ((before >> bit) & 1)];
        const width = times[index] - since[bit];
        if (width <= single) pulsed |= changedBefore & (1 << bit);
        if (word & LINE.VDD) {
          pulses.all++;
          if (width <= single) {
            if (pulses.single++ === 0) pulses.first = since[bit];
          } else if (width <= double) pulses.double++;
        }
        since[bit] = times[index];
      }
      before = word;
      changedBefore = changed;
    }
    Object.assign(this, { before, changedBefore, pulsed });
  }
}

/** The pulses on `lines` that last a single sample. Where there are such, shorter ones may have fallen between two. */
export function narrowPulses({ rows }: Trace, lines: number, resolution: number): NarrowPulses[] {
  if (!(resolution > 0) || !rows.mayStepWithin(ONE_SAMPLE * resolution)) return [];
  const census = new Census(lines, resolution, rows.at(0));
  for (const piece of rows.pieces()) census.take(piece);
  return range(UNKNOWN_SHIFT)
    .flatMap((bit) => [census.counts[2 * bit + 1], census.counts[2 * bit]])
    .filter(({ line, single }) => census.pulsed & line && single > 0);
}

/**
 * Sampling that is in step with a fast bus can show its strobes as a few long ones. The other lines reveal that,
 * by changing at every sample while a write seems to be open.
 */
export function pulsesInsideWrites({ rows }: Trace, bus: BusKind, resolution: number): NarrowPulses[] {
  const isWriting = (word: number): boolean =>
    bus === '68' ? (word & (LINE.E | LINE.RW)) === LINE.E : !(word & (LINE.WR | LINE.CS));
  const pulses = { line: 0, single: 0, double: 0, all: 0, first: NaN };
  const count = (row: number, pulsed: number): void => {
    if (rows.timeAt(row) - rows.timeAt(row - 1) > ONE_SAMPLE * resolution) return;
    if (!(rows.at(row) & LINE.VDD) || ![0, 1, 2].every((back) => isWriting(rows.at(row - back)))) return;
    pulses.line ||= pulsed & -pulsed;
    pulses.first ||= rows.timeAt(row - 1);
    if (pulsed & pulses.line) pulses.single++;
  };
  let [before, changedBefore] = [rows.at(0), 0];
  for (const { first, levels } of rows.pieces()) {
    for (let index = 0; index < levels.length; index++) {
      const changed = (levels[index] ^ before) & (DATA_LINES | LINE.RS);
      if (changed & changedBefore) count(first + index, changed & changedBefore);
      before = levels[index];
      changedBefore = changed;
    }
  }
  return pulses.single ? [pulses] : [];
}

const FEWEST_TO_TELL = 32;

/**
 * Whether a strobe latched every value that RS and the data lines took. A missed strobe leaves a sign: a line that
 * changes and changes back with no strobe between. Among many strobes, no such sign means that none was missed.
 */
export function latchesEveryChange({ rows }: Trace, strobes: number): boolean {
  let [before, changed, edges] = [rows.at(0), 0, 0];
  for (const { levels } of rows.pieces()) {
    for (let index = 0; index < levels.length; index++) {
      const word = levels[index];
      const moved = word ^ before;
      // What changes in the sample of a strobe's opening came before it, and in that of its close, after it.
      const opens = moved & strobes & (word ^ ~LINE.E);
      if (moved & strobes && !opens) changed = 0;
      if (moved & changed) return false;
      changed = opens ? 0 : changed | (moved & (DATA_LINES | LINE.RS));
      if (moved & strobes) edges++;
      before = word;
    }
  }
  return edges >= 2 * FEWEST_TO_TELL;
}

const [FEWEST_FRAMES, FEWEST_SELECTIONS] = [8, 4];

type Wholeness = 'whole' | 'cut' | 'untelling';

/** A missed clock would leave a frame that ends inside a byte. */
export function framesOf(trace: Trace): Wholeness {
  let [clocks, whole, cut] = [0, 0, 0];
  scanI2c(trace, {
    byte: () => (clocks = 0),
    clock: (isRise, _, count) => (clocks = isRise ? count : clocks),
    condition() {
      // A STOP or a repeated START has one clock of its own.
      [whole, cut, clocks] = [whole + Number(clocks === 1), cut + Number(clocks > 1), 0];
    },
  });
  return cut > 0 ? 'cut' : whole >= FEWEST_FRAMES ? 'whole' : 'untelling';
}

/**
 * On SPI, a missed clock leaves a selection that is no whole number of bytes. RS stands in where CS has no probe, or
 * stays low.
 */
export function selectionsOf(trace: Trace, { isThreeWire }: Pick<Link, 'isThreeWire'>): Wholeness {
  const bits = isThreeWire ? 9 : 8;
  const bySelect = trace.probed & LINE.CS ? partsBy(trace, LINE.CS, bits) : 'untelling';
  return bySelect === 'untelling' ? partsBy(trace, LINE.RS, bits) : bySelect;
}

function partsBy({ rows }: Trace, line: number, bits: number): Wholeness {
  let [clocks, whole, cut] = [NaN, 0, 0];
  for (let row = 1; row < rows.count; row++) {
    const rose = rows.at(row) & ~rows.at(row - 1);
    const changed = rows.changesAt(row);
    const ends = (line === LINE.CS ? rose : changed) & line;
    if (rose & LINE.SCL && !(rows.at(row - 1) & LINE.CS)) clocks++;
    if (ends && clocks % bits) cut++;
    else if (ends && clocks) whole++;
    if (changed & line) clocks = 0;
  }
  return cut > whole / FEWEST_FRAMES ? 'cut' : cut === 0 && whole >= FEWEST_SELECTIONS ? 'whole' : 'untelling';
}

/** Whether the periods inside each byte differ by no more than a sample. A missed pulse makes one twice as long. */
export function isClockRegular(
  { rows }: Trace,
  resolution: number,
  { isThreeWire }: Pick<Link, 'isThreeWire'>,
): boolean {
  let [clocks, rise, shortest, longest] = [0, 0, Infinity, 0];
  for (let row = 1; row < rows.count; row++) {
    if (rows.at(row) & ~rows.at(row - 1) & LINE.SCL && !(rows.at(row - 1) & LINE.CS)) {
      const period = rows.timeAt(row) - rise;
      if (clocks++ % (isThreeWire ? 9 : 8) === 0) [shortest, longest] = [Infinity, 0];
      else [shortest, longest] = [Math.min(shortest, period), Math.max(longest, period)];
      if (longest - shortest > ONE_SAMPLE * resolution) return false;
      rise = rows.timeAt(row);
    }
    if (rows.changesAt(row) & (LINE.CS | LINE.RS)) clocks = 0;
  }
  return true;
}
