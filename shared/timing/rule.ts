// A symbol of an AC table as a rule, with its words.
import { groupBy } from '../base/arrays.ts';
import { formatDuration, formatRate, SECOND } from '../base/units.ts';
import { type Fault, idOfSymbol } from '../findings/fault.ts';
import { atLeast, measured, type Occurrence, required, type Rule, type Wording } from '../findings/rule.ts';
import type { BusKind } from '../wiring/roles.ts';
import { directionOfSlot, infoOf, intervalOfSlot, LEFT_OPEN, withPins } from './intervals.ts';
import { type Direction, pinWordsOf } from './pin-words.ts';
import type { Limit, TimingTable } from './table.ts';

const smallerPullUps = (time: string): string =>
  `Make each edge take ${time}. On I²C only the pull-ups raise a line, so use smaller pull-ups, such as 2.2 kΩ, or shorten the wires.`;

/** The worst measurement of each symbol of the table. */
export type WorstOfEach = () => Occurrence[];

const infoAt = ({ detail }: Occurrence) => infoOf(intervalOfSlot(detail));
const isLeftOpen = ({ detail }: Occurrence): boolean => detail >= LEFT_OPEN;
const lengthOf = ({ from, to }: Occurrence): number => to - from;

/** A way in which a symbol is violated. `direction` is left out where both reads and writes violate it. */
interface Way {
  worst: Occurrence;
  direction?: Direction;
}

/** Where reads and writes have different limits, the stricter one counts. */
function eachWay(wording: Wording): Way[] {
  const ways = groupBy(wording.worstOfEachDetail(), ({ detail }) => detail >> 1);
  return [...ways.values()].map((occurrences) => ({
    worst: occurrences.reduce((a, b) => (b.limit > a.limit ? b : a)),
    direction: occurrences.length === 1 ? directionOfSlot(occurrences[0].detail) : undefined,
  }));
}

/** An interval that is a smaller share of the clock's period has a cause of its own, which a slower clock would hardly fix. */
export const LEAST_SHARE_OF_CYCLE = 1 / 5;

/** The fastest clock, to two digits, at which every interval that stretches with it is long enough. */
function fastestClock(cycle: Occurrence, others: Occurrence[], resolution: number): string {
  const periods = others
    .filter(
      (other) =>
        infoAt(other).followsClock && lengthOf(other) > 0 && lengthOf(other) >= LEAST_SHARE_OF_CYCLE * lengthOf(cycle),
    )
    .map((other) => (other.limit * lengthOf(cycle)) / (lengthOf(other) + resolution));
  const hertz = SECOND / Math.max(cycle.limit, ...periods);
  const step = 10 ** (Math.floor(Math.log10(hertz)) - 1);
  return formatRate(Math.floor(hertz / step + 1e-9) * step);
}

/** A symbol's entry in the catalog. It is not declared, because each module's table has its own symbols. */
export function faultOfLimit({ symbol, name, interval, on }: Limit, bus: BusKind): Fault {
  const { span, effect, symptoms, fix, isMaximum } = infoOf(interval);
  const bound = isMaximum ? 'maximum' : 'minimum';
  return {
    kind: 'rule',
    id: idOfSymbol(symbol),
    title: `${name} too ${isMaximum ? 'long' : 'short'}`,
    symptoms,
    about: {
      meaning: `${name} (${symbol}) is ${isMaximum ? 'longer' : 'shorter'} than the datasheet’s ${bound}. ${effect}`,
      seen: 'Many modules work a little outside a limit. On others, characters or pixels are wrong or missing.',
      method: `Each interval (${withPins(span, bus, on)}) is measured, and compared with the ${bound} for the supply in use.`,
      fix: fix(`${isMaximum ? 'at most' : 'at least'} ${symbol}`, pinWordsOf(bus, on)),
    },
  };
}

export function ruleFor(limits: Limit[], table: TimingTable, worstOfEach: WorstOfEach): Rule {
  const [{ symbol, interval, advisory, section, common }] = limits;
  const { effect } = infoOf(interval);
  const needs = limits.map((limit) => infoOf(limit.interval).needs ?? {});
  const isOpenDrain = table.bus === 'i2c';

  const what = ({ worst }: Way): string => {
    const { span, isMaximum } = infoAt(worst);
    const direction = directionOfSlot(worst.detail);
    if (isLeftOpen(worst)) {
      const { pin, active, idle, address } = pinWordsOf(table.bus, direction);
      const change = intervalOfSlot(worst.detail) === 'selectSetup' ? 'CS fell' : `${address.join(' or ')} changed`;
      return `${pin} was left ${active} for ${formatDuration(-lengthOf(worst))} before ${change}. When ${pin} went ${idle}, the controller took that edge as a transfer.`;
    }
    const order = lengthOf(worst) < 0 ? ' The time is negative because the two edges came in the wrong order.' : '';
    return `${symbol} (${withPins(span, table.bus, direction)}) was ${measured(worst)} at worst, and must be ${isMaximum ? 'at most' : 'at least'} ${required(worst)}.${order}`;
  };
  const fix = ({ worst, direction }: Way, { resolution }: Wording): string => {
    const pins = pinWordsOf(table.bus, direction);
    if (isLeftOpen(worst))
      return `Drive ${pins.pin} ${pins.idle} first at start-up, and keep it ${pins.idle} between transfers.`;
    if (intervalOfSlot(worst.detail) === 'clockCycle')
      return `Run SCL at ${fastestClock(worst, worstOfEach(), resolution)} or less.`;
    // An interval exactly at its limit could never be confirmed, so the advice adds the analyzer's uncertainty.
    const time = infoAt(worst).isMaximum ? `at most ${required(worst)}` : atLeast(worst.limit + 2 * resolution);
    return isOpenDrain && intervalOfSlot(worst.detail) === 'controlEdge'
      ? smallerPullUps(time)
      : infoAt(worst).fix(time, pins);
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
    what: (_, wording) => eachWay(wording).map(what).join(' '),
    fix: (_, wording) => [...new Set(eachWay(wording).map((way) => fix(way, wording)))].join(' '),
  };
}
