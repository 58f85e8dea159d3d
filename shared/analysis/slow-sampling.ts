// Whether the analyzer may have missed pulses between its samples.
import { lastAtMost } from '../base/arrays.ts';
import { counted } from '../base/text.ts';
import { formatRate, NS, roundUpNicely, SECOND } from '../base/units.ts';
import { isParallel } from '../bus/link.ts';
import {
  framesOf,
  isClockRegular,
  latchesEveryChange,
  type NarrowPulses,
  narrowPulses,
  pulsesInsideWrites,
  selectionsOf,
} from '../bus/narrow-pulses.ts';
import { defineLimitation, type Limitation } from '../findings/limitation.ts';
import { specOf } from '../wiring/pin-spec.ts';
import { LINE, type Role, rolesIn } from '../wiring/roles.ts';
import type { Bench } from './bench.ts';
import type { Run } from './run.ts';

/** Fewer narrow pulses than this share of a line's are glitches, if they are also far under the module's limit. */
const GLITCH_SHARE = 0.05;
const FEWEST_MEANT = 3;
const DOUBLE_SHARE = 0.1;
const SAMPLES_TO_A_PULSE = 2;
/** The shortest SCL pulse of fast-mode I²C. */
const I2C_PULSE = 600 * NS;

interface Sampling {
  rateHz: number;
  neededHz: number;
  role: Role | undefined;
  /** How many pulses last a single sample. */
  pulses: number;
  /** Why probably no pulse was missed. Left out: some may have been. */
  reassurance?: 'doubles' | 'latched';
}

export const SLOW_SAMPLING = defineLimitation({
  id: 'slow-sampling',
  title: 'The sample rate is too low',
  symptoms: [],
  about: {
    meaning:
      'Some pulses last only one sample, so the analyzer may have missed others. Violations that a missed pulse would explain are reported as unconfirmed.',
    seen: 'Nothing on the display. The replay may be garbled although the display is right.',
    method:
      'Pulses of one sample are counted on the lines that clock the bus. They are not reported if the SPI or I²C bytes show that no clock is missing.',
    fix: 'Capture again at a sample rate that gives the shortest pulse at least two samples.',
  },
  denies: { everyPulse: true },
  isWorthTelling: true,
  describe({ rateHz, neededHz, role, pulses, reassurance }: Sampling) {
    const evidence =
      reassurance === 'doubles' ? 'Other pulses last two samples' : 'Every value on the bus is latched by a pulse';
    const outlook = reassurance
      ? `${evidence}, so probably no pulse was missed`
      : 'The analyzer may have missed other pulses, so the replayed picture and commands may be wrong';
    return {
      ...(reassurance
        ? { title: 'The sample rate is barely enough' }
        : { headline: `the sample rate (${formatRate(rateHz)}) is too low` }),
      cause: `At ${formatRate(rateHz)}, ${counted(pulses, 'pulse')} on ${role} ${pulses === 1 ? 'lasts' : 'last'} only one sample. ${outlook}. Violations that a missed pulse would explain stay unconfirmed.`,
      fix: `Capture again at ${formatRate(neededHz)} or more.`,
    };
  },
});

/** The shortest strobe or clock pulse that the module allows. */
function shortestPulse({ interpretation, table }: Bench): number {
  const widths = table.limits.filter(
    ({ interval, ns }) => ['width', 'clockHigh', 'clockLow'].includes(interval) && ns > 0,
  );
  return interpretation.backpack || widths.length === 0 ? I2C_PULSE : Math.min(...widths.map(({ ns }) => ns * NS));
}

export function slowSampling(bench: Bench, { bus: { transfers } }: Run): Limitation[] {
  const { interpretation, signals, resolution } = bench;
  const { link } = interpretation;
  const specs = rolesIn(interpretation.pins).flatMap((role) => specOf(link.pins, role) ?? []);
  const lines = specs.reduce((all, { line, isPulsed }) => (isPulsed ? all | line : all), 0);
  const shortest = shortestPulse(bench);
  const isMeant = ({ single, all }: NarrowPulses): boolean =>
    2 * resolution > shortest || single >= Math.max(FEWEST_MEANT, GLITCH_SHARE * all);
  // Pulses of one width that show now as one sample and now as two are longer than a sample, and none is missed.
  const hasDoubles = ({ single, double }: NarrowPulses): boolean => double >= DOUBLE_SHARE * (single + double);
  const found = narrowPulses(signals.front, lines, resolution)
    .filter(isMeant)
    .sort((a, b) => (link.bus === 'serial' ? Number(b.line === LINE.SCL) - Number(a.line === LINE.SCL) : 0));
  const parts =
    found.length > 0 &&
    (link.bus === 'serial' ? selectionsOf(signals.front, link) : link.bus === 'i2c' && framesOf(signals.front));
  // A select that pulses with each write is longer than the strobe, so it is captured even when the strobe is missed.
  const strobes = found.every(({ line }) => line === LINE.CS) ? lines : lines & ~LINE.CS;
  let latchesAll: boolean | undefined;
  const seemsWhole = (pulses: NarrowPulses): boolean =>
    (hasDoubles(pulses) && parts !== 'cut') ||
    (isParallel(link) && (pulses.line & lines) !== 0 && (latchesAll ??= latchesEveryChange(signals.trace, strobes)));
  if (isParallel(link) && resolution > shortest) found.push(...pulsesInsideWrites(signals.trace, link.bus, resolution));
  const narrow = found.find((pulses) => !seemsWhole(pulses)) ?? found.at(0);
  if (!narrow || (link.bus === 'i2c' && parts === 'whole')) return [];
  if (parts === 'whole' && (seemsWhole(narrow) || isClockRegular(signals.front, resolution, link))) return [];
  const isWhole = seemsWhole(narrow);
  const limitation = SLOW_SAMPLING.of(
    {
      rateHz: SECOND / resolution,
      neededHz: roundUpNicely((SAMPLES_TO_A_PULSE * SECOND) / Math.min(shortest, resolution)),
      role: specs.find(({ line }) => line === narrow.line)?.role,
      pulses: narrow.single,
      reassurance: isWhole ? (hasDoubles(narrow) ? 'doubles' : 'latched') : undefined,
    },
    { step: transfers.count ? Math.max(0, lastAtMost(transfers.opens, narrow.first, transfers.count)) : undefined },
  );
  // Every pin of a backpack's port is decoded from those pulses, so no rule of the module can be confirmed.
  const ofPort: Limitation = { ...limitation, denies: 'module', isWorthTelling: false, headline: undefined };
  return interpretation.backpack && !isWhole ? [limitation, ofPort] : [limitation];
}
