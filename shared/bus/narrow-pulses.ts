import { range } from '../base/arrays.ts';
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

/** The high pulses, and the low ones. */
function census({ rows }: Trace, line: number, resolution: number): NarrowPulses[] {
  // By the pulse's level.
  const [all, single, double] = range(3).map(() => new Int32Array(2));
  const first = new Float64Array(2).fill(NaN);
  for (let row = 1, since = 0, before = rows.at(0); row < rows.count; row++) {
    const word = rows.at(row);
    if (!((word ^ before) & line)) continue;
    const level = before & line ? 1 : 0;
    const width = since === 0 ? Infinity : rows.timeAt(row) - rows.timeAt(since);
    if (word & LINE.VDD) {
      all[level]++;
      if (width <= ONE_SAMPLE * resolution) {
        if (single[level]++ === 0) first[level] = rows.timeAt(since);
      } else if (width <= TWO_SAMPLES * resolution) double[level]++;
    }
    since = row;
    before = word;
  }
  return [1, 0].map((level) => ({
    line,
    single: single[level],
    double: double[level],
    all: all[level],
    first: first[level],
  }));
}

/** The pulses on `lines` that last a single sample. Where there are such, shorter ones may have fallen between two. */
export function narrowPulses(trace: Trace, lines: number, resolution: number): NarrowPulses[] {
  const { rows } = trace;
  const longest = ONE_SAMPLE * resolution;
  if (!rows.mayStepWithin(longest)) return [];
  let pulsed = 0;
  for (let row = 2, before = rows.timeAt(1); resolution > 0 && row < rows.count; row++) {
    const time = rows.timeAt(row);
    if (time - before <= longest) pulsed |= rows.changesAt(row) & (rows.at(row - 1) ^ rows.at(row - 2));
    before = time;
  }
  return range(UNKNOWN_SHIFT)
    .map((bit) => pulsed & lines & (1 << bit))
    .flatMap((line) => (line ? census(trace, line, resolution) : []))
    .filter(({ single }) => single > 0);
}

/**
 * Sampling that is in step with a fast bus can show its strobes as a few long ones. The other lines reveal that,
 * by changing at every sample while a write seems to be open.
 */
export function pulsesInsideWrites({ rows }: Trace, bus: BusKind, resolution: number): NarrowPulses[] {
  const isWriting = (word: number): boolean =>
    bus === '68' ? (word & (LINE.E | LINE.RW)) === LINE.E : !(word & (LINE.WR | LINE.CS));
  const pulses = { line: 0, single: 0, double: 0, all: 0, first: NaN };
  for (let row = 2; row < rows.count; row++) {
    const pulsed = rows.changesAt(row) & (rows.at(row - 1) ^ rows.at(row - 2)) & (DATA_LINES | LINE.RS);
    if (!pulsed || rows.timeAt(row) - rows.timeAt(row - 1) > ONE_SAMPLE * resolution) continue;
    if (!(rows.at(row) & LINE.VDD) || ![0, 1, 2].every((back) => isWriting(rows.at(row - back)))) continue;
    pulses.line ||= pulsed & -pulsed;
    pulses.first ||= rows.timeAt(row - 1);
    if (pulsed & pulses.line) pulses.single++;
  }
  return pulses.single ? [pulses] : [];
}

const FEWEST_TO_TELL = 32;

/**
 * Whether a strobe latched every value that RS and the data lines took. A missed strobe leaves a sign: a line that
 * changes and changes back with no strobe between. Among many strobes, no such sign means that none was missed.
 */
export function latchesEveryChange({ rows }: Trace, strobes: number): boolean {
  let [changed, edges] = [0, 0];
  for (let row = 1; row < rows.count; row++) {
    const moved = rows.changesAt(row);
    // What changes in the sample of a strobe's opening came before it, and in that of its close, after it.
    const opens = moved & strobes & (rows.at(row) ^ ~LINE.E);
    if (moved & strobes && !opens) changed = 0;
    if (moved & changed) return false;
    changed = opens ? 0 : changed | (moved & (DATA_LINES | LINE.RS));
    if (moved & strobes) edges++;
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
