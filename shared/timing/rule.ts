// A symbol of an AC table as a rule, with its words.
import { groupBy } from '../base/arrays.ts';
import { formatDuration, formatRate, SECOND } from '../base/units.ts';
import type { Fault, FaultId } from '../findings/fault.ts';
import { atLeast, measured, type Occurrence, required, type Rule, type Wording } from '../findings/rule.ts';
import type { BusKind } from '../wiring/roles.ts';
import { infoOf, intervalOfSlot, LEFT_OPEN, withPins } from './intervals.ts';
import { RUNT_PULSE } from './runt-pulse.ts';
import type { Limit, TimingTable } from './table.ts';

const PULL_UPS =
  'Make the edge take %. On I²C only the pull-ups raise a line, so use smaller ones, such as 2.2 kΩ, or shorten the wires.';

/** The worst measurement of each symbol of the table. */
export type WorstOfEach = () => Occurrence[];

const infoAt = ({ detail }: Occurrence) => infoOf(intervalOfSlot(detail));
const isLeftOpen = ({ detail }: Occurrence): boolean => detail >= LEFT_OPEN;
const lengthOf = ({ from, to }: Occurrence): number => to - from;

/** One occurrence for each way in which the symbol was broken. Where reads and writes both were, the stricter. */
function eachWay(wording: Wording): Occurrence[] {
  const ways = groupBy(wording.worstOfEachDetail(), ({ detail }) => detail >> 1);
  return [...ways.values()].map((own) => own.reduce((a, b) => (b.limit > a.limit ? b : a)));
}

/** The fastest clock, to two digits, at which every interval that stretches with it is long enough. */
function fastestClock(cycle: Occurrence, others: Occurrence[], resolution: number): string {
  const periods = others
    .filter((own) => infoAt(own).followsClock && lengthOf(own) > 0 && lengthOf(own) >= lengthOf(cycle) / 5)
    .map((own) => (own.limit * lengthOf(cycle)) / (lengthOf(own) + resolution));
  const hertz = SECOND / Math.max(cycle.limit, ...periods);
  const step = 10 ** (Math.floor(Math.log10(hertz)) - 1);
  return formatRate(Math.floor(hertz / step + 1e-9) * step);
}

/** A symbol's entry in the catalog. It is not declared, because each module's table has its own symbols. */
export function faultOfLimit({ symbol, name, interval }: Limit, bus: BusKind): Fault {
  const { span, effect, symptoms, fix, isMaximum } = infoOf(interval);
  const bound = isMaximum ? 'maximum' : 'minimum';
  return {
    kind: 'rule',
    id: symbol as FaultId,
    title: `${name} too ${isMaximum ? 'long' : 'short'}`,
    symptoms,
    about: {
      meaning: `${name} (${symbol}) is ${isMaximum ? 'longer' : 'shorter'} than the datasheet’s ${bound}. ${effect}`,
      seen: 'The display may work, because most chips are faster than their limits. If not, characters or pixels are wrong or missing.',
      method: `Each interval (${withPins(span, bus)}) is measured, and compared with the ${bound} for the supply in use.`,
      fix: withPins(fix, bus).replace('%', `${isMaximum ? 'at most' : 'at least'} ${symbol}`),
    },
  };
}

export function ruleFor(limits: Limit[], table: TimingTable, worstOfEach: WorstOfEach): Rule {
  const [{ symbol, interval, advisory, section, common, on }] = limits;
  const { effect, followsClock } = infoOf(interval);
  const needs = limits.map((limit) => infoOf(limit.interval).needs ?? {});
  const isOpenDrain = table.bus === 'i2c';
  const [strobe, active, idle] = table.bus === '68' ? ['E', 'high', 'low'] : ['WR or RD', 'low', 'high'];
  const clock =
    followsClock &&
    table.limits.find((limit) => limit.interval === 'clockCycle' && (limit.on === 'read') === (on === 'read'));

  const what = (worst: Occurrence): string => {
    const { span, isMaximum: isMost } = infoAt(worst);
    if (isLeftOpen(worst)) {
      const address = table.bus === '68' ? 'RS or RW' : 'RS';
      const line = intervalOfSlot(worst.detail) === 'selectSetup' ? 'CS fell' : `${address} changed`;
      return `${strobe} was left ${active}: it had been so for ${formatDuration(-lengthOf(worst))} when ${line}, and its return to ${idle} then counted as a transfer.`;
    }
    return `${symbol} (${withPins(span, table.bus)}) was ${measured(worst)} at worst; it must be ${isMost ? 'at most' : 'at least'} ${required(worst)}.`;
  };
  const fix = (worst: Occurrence, { resolution }: Wording): string => {
    if (isLeftOpen(worst))
      return `Drive ${strobe} ${idle} first of all at start-up, and leave it ${idle} between transfers.`;
    if (intervalOfSlot(worst.detail) === 'clockCycle')
      return `Run SCL at ${fastestClock(worst, worstOfEach(), resolution)} or less.`;
    // An interval right at its limit could never be proved, so there is room for the analyzer's doubt.
    const due = infoAt(worst).isMaximum ? `at most ${required(worst)}` : atLeast(worst.limit + 2 * resolution);
    return withPins(
      isOpenDrain && intervalOfSlot(worst.detail) === 'controlEdge' ? PULL_UPS : infoAt(worst).fix,
      table.bus,
    ).replace('%', due);
  };
  return {
    ...faultOfLimit(limits[0], table.bus),
    severity: advisory ? 'warning' : 'error',
    section: section ?? table.section,
    effect: common ? `${effect} ${common}` : effect,
    needs: {
      lines: needs.reduce((all, { lines = 0 }) => all | lines, 0),
      everyPulse: needs.some(({ everyPulse }) => everyPulse),
    },
    corrupts: true,
    causes: clock ? [clock.symbol as FaultId] : interval === 'width' ? [RUNT_PULSE.id] : [],
    what: (_, wording) => eachWay(wording).map(what).join(' '),
    fix: (_, wording) => [...new Set(eachWay(wording).map((worst) => fix(worst, wording)))].join(' '),
  };
}
