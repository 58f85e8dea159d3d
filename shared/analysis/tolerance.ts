// Compares a rule's violations with what popular drivers do.
import { range } from '../base/arrays.ts';
import { NS, SECOND } from '../base/units.ts';
import { EVENT, READ, type Transfers } from '../bus/transfers.ts';
import type { FaultId } from '../findings/fault.ts';
import type { Occurrences } from '../findings/occurrences.ts';
import { heaviest, type Occurrence, type Weight, weightOf } from '../findings/rule.ts';
import type { Situation, Tolerance } from '../modules/tolerance.ts';
import { TOLERATED } from '../modules/tolerated.ts';
import { directionOfSlot, type Interval, intervalOfSlot } from '../timing/intervals.ts';
import type { BusKind } from '../wiring/roles.ts';
import type { Bench } from './bench.ts';
import { meanClockAt } from './mean-clock.ts';

/** Half a period, less what an uneven duty cycle and skew take from it. */
const HALF = 1 / 3;
/** At 400 kHz, I²C allows 600 ns of the 2,500. */
const I2C_PHASE = 0.24;
/** One period, less its jitter. */
const WHOLE = 3 / 4;

/** The intervals that a clock sets, and the least share of its period that each lasts. */
const SHARES: Partial<Record<BusKind, Partial<Record<Interval, number>>>> = {
  serial: {
    clockCycle: WHOLE,
    clockHigh: HALF,
    clockLow: HALF,
    bitSetup: HALF,
    bitHold: HALF,
    byteAddressHoldFromRise: HALF,
    selectSetupToRise: HALF,
    selectHoldFromRise: HALF,
  },
  i2c: {
    clockCycle: WHOLE,
    clockHigh: I2C_PHASE,
    clockLow: HALF,
    startHold: I2C_PHASE,
    startSetup: I2C_PHASE,
    stopSetup: I2C_PHASE,
    busFree: HALF,
    // Many ports change SDA in the middle of the low time.
    bitSetup: HALF / 2,
  },
};

/** The host's crystal and the analyzer's differ. */
const CRYSTALS = 1.001;

const mayLast = (from: number, to: number, least: number, { resolution }: Bench): boolean =>
  to >= from && (to - from + resolution) * CRYSTALS >= least;

function isGivenByClock(clockHz: number, interval: Interval, { from, to }: Occurrence, bench: Bench): boolean {
  const share = SHARES[bench.interpretation.link.bus]?.[interval];
  if (share === undefined || to <= from) return false;
  const clock = meanClockAt(bench.signals.front.rows, (from + to) / 2, bench.resolution);
  if (!clock || (clock.period + clock.error) * CRYSTALS < SECOND / clockHz) return false;
  return mayLast(from, to, share * (clock.period - clock.error), bench);
}

function isIn({ bytes, idleNs = 0 }: Situation, step: number, transfers: Transfers, bench: Bench): boolean {
  const { flags, values, opens, closes, count } = transfers;
  const next = step + bytes.length;
  const isSent = (byte: number, index: number): boolean =>
    !(flags[step + index] & (EVENT | READ)) && values[step + index] === byte;
  if (next > count || !bytes.every(isSent)) return false;
  return next === count || mayLast(closes[next - 1], opens[next], idleNs * NS, bench);
}

function covers(
  { on = 'write', clockHz, covers: covered, leastNs, limitUpToNs = Infinity, details, situation }: Tolerance,
  id: FaultId,
  occurrence: Occurrence,
  transfers: Transfers,
  bench: Bench,
): boolean {
  const { step, detail, from, to, limit } = occurrence;
  const interval = isSymbol(id, bench) ? intervalOfSlot(detail) : undefined;
  if (interval && directionOfSlot(detail) !== on) return false;
  if (clockHz) return interval !== undefined && isGivenByClock(clockHz, interval, occurrence, bench);
  if (!covered?.includes(interval ?? id) || limit > limitUpToNs * NS) return false;
  if (details && !details.includes(detail)) return false;
  if (situation && !isIn(situation, step, transfers, bench)) return false;
  return leastNs === undefined || mayLast(from, to, leastNs * NS, bench);
}

const isSymbol = (id: FaultId, { table }: Bench): boolean => table.limits.some(({ symbol }) => symbol === id);

function tolerancesFor(id: FaultId, bench: Bench): Tolerance[] {
  const { module, link } = bench.interpretation;
  return (TOLERATED[module.controller] ?? []).filter(
    ({ bus = link.bus, link: name = link.name, covers: covered }) =>
      bus === link.bus && name === link.name && (covered?.includes(id) || isSymbol(id, bench)),
  );
}

/** One violation at each rate of the clock, which shows in how long its transfer lasts. There may be millions in all. */
function oneAtEachRate(occurrences: Occurrences, { opens, closes }: Transfers): Occurrence[] {
  const indexOfOctave = new Map<number, number>();
  for (let index = 0, previous = NaN; index < occurrences.count; index++) {
    const step = occurrences.steps[index];
    const length = closes[step] - opens[step];
    if (length === previous) continue;
    previous = length;
    const octave = Math.round(Math.log2(length));
    if (!indexOfOctave.has(octave)) indexOfOctave.set(octave, index);
  }
  return [...indexOfOctave.values()].map((index) => occurrences.at(index));
}

/** The violations that decide whether all are covered. */
function deciding(occurrences: Occurrences, known: Tolerance[], transfers: Transfers): Occurrence[] {
  if (known.some(({ situation, covers: covered }) => situation && covered?.includes(occurrences.rule.id)))
    return range(occurrences.count).map((index) => occurrences.at(index));
  if (known.length === 0 && typeof occurrences.rule.weight !== 'function') return [occurrences.at(0)];
  const hasClock = known.some(({ clockHz }) => clockHz);
  return [...occurrences.worstOfEachDetail(), ...(hasClock ? oneAtEachRate(occurrences, transfers) : [])];
}

/** `tolerance` is what makes it tolerated, unless that is because it does no harm. Of several, one with failures is named. */
export function weighViolations(
  occurrences: Occurrences,
  transfers: Transfers,
  bench: Bench,
): { weight: Weight; tolerance?: Tolerance } {
  const { rule } = occurrences;
  const known = tolerancesFor(rule.id, bench);
  const each = deciding(occurrences, known, transfers).map((occurrence) => {
    const tolerance = known.find((candidate) => covers(candidate, rule.id, occurrence, transfers, bench));
    return { tolerance, weight: tolerance ? 'tolerated' : weightOf(rule, occurrence) };
  });
  const weight = heaviest(each.map((judged) => judged.weight));
  const used = weight === 'tolerated' ? each.flatMap(({ tolerance }) => tolerance ?? []) : [];
  return { weight, tolerance: used.find(({ failures }) => failures) ?? used[0] };
}
