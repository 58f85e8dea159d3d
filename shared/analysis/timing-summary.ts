import { groupBy } from '../base/arrays.ts';
import { roundUpNicely, SECOND } from '../base/units.ts';
import { declaredFaults } from '../findings/fault.ts';
import type { FindingLog } from '../findings/finding-log.ts';
import type { Occurrence } from '../findings/rule.ts';
import type { Part } from '../timing/checker.ts';
import { infoOf, type Interval, intervalOfSlot, withPins } from '../timing/intervals.ts';
import type { Limit } from '../timing/table.ts';
import { DATA_LINES } from '../wiring/roles.ts';
import type { Bench } from './bench.ts';
import type { Finding } from './findings.ts';
import type { Run } from './run.ts';
import type { IsWaived } from './waivers.ts';

export type TimingStatus = 'pass' | 'violation' | 'unresolved' | 'not measurable';

export interface TimingRow {
  symbol: string;
  name: string;
  section: string;
  status: TimingStatus;
  /** The limit of the worst measurement, where rows of the datasheet share a symbol. */
  limit: number;
  isMaximum: boolean;
  /** Set where no datasheet states the limit. */
  isInferred?: boolean;
  span: string;
  checked: number;
  violations: number;
  unresolved: number;
  worst?: Occurrence;
  margin?: number;
  /** Each interval and direction of the symbol that was measured. A wait has none. */
  parts?: Part[];
}

export interface NotMeasurable {
  symbol: string;
  reason: string;
}

export interface Unresolved {
  rule: string;
  /** Its symbol, or a wait's rule in words. */
  name: string;
  waived: boolean;
  count: number;
  first: number;
  /** The sample rate that would decide them, should it measure the same. */
  rateHz: number;
  isAtLimit: boolean;
}

export const statusOf = ({
  checked,
  violations,
  unresolved,
}: Pick<TimingRow, 'checked' | 'violations' | 'unresolved'>): TimingStatus =>
  violations ? 'violation' : unresolved ? 'unresolved' : checked ? 'pass' : 'not measurable';

const READ_INTERVALS: Interval[] = ['access', 'readHold', 'readRelease'];

function whyNotMeasured(
  [{ interval, on }]: Limit[],
  { interpretation, crossings, signals }: Bench,
  { bus }: Run,
): string {
  if (interval.endsWith('Edge')) {
    return crossings.size
      ? 'The analog sample rate is too low to measure the edges, or these lines have no analog probe.'
      : 'Rise and fall times need an analog capture.';
  }
  const isOfData = interval.startsWith('data') || READ_INTERVALS.includes(interval);
  if (isOfData && !(signals.trace.probed & DATA_LINES)) return 'No data line was identified among the channels.';
  if (on === 'read' && bus.transfers.reads === 0) return 'The capture shows no reads.';
  if (READ_INTERVALS.includes(interval) && interpretation.backpack)
    return 'Reads through a backpack do not show their timing.';
  if (interval === 'resetWidth')
    return interpretation.pins.RES?.channel ? 'The capture has no complete reset pulse.' : 'RES has no probe.';
  if (interval.startsWith('select') && !interpretation.pins.CS?.channel) return 'CS has no probe.';
  if (interval.startsWith('memory')) return 'The capture shows no reads of RAM.';
  if (interval === 'selectWait') return 'The capture has no transfer to another device while CS is high.';
  if (interval === 'startSetup') return 'The capture has no repeated START.';
  return 'The capture does not have both edges of this interval.';
}

export function summariseTiming(
  bench: Bench,
  run: Run,
  unconfirmed: readonly Finding[],
): { timing: TimingRow[]; notMeasurable: NotMeasurable[] } {
  const parameters = run.checker.parameters();
  const notMeasurable: NotMeasurable[] = [];
  const bySymbol = groupBy(
    bench.table.limits.filter(({ advisory }) => !advisory),
    ({ symbol }) => symbol,
  );
  const timing = [...bySymbol].map(([symbol, limits]): TimingRow => {
    const {
      checked = 0,
      violations: measuredViolations = 0,
      unresolved: tooFine = 0,
      worst,
      worstMargin,
    } = parameters.find((parameter) => parameter.symbol === symbol) ?? {};
    const unconfirmedCount = unconfirmed.find(({ rule }) => rule === symbol)?.count ?? 0;
    const [violations, unresolved] = [measuredViolations - unconfirmedCount, tooFine + unconfirmedCount];
    const { span, isMaximum = false } = infoOf(worst ? intervalOfSlot(worst.detail) : limits[0].interval);
    const direction = limits.every(({ on }) => on === limits[0].on) ? limits[0].on : undefined;
    if (checked === 0) notMeasurable.push({ symbol, reason: whyNotMeasured(limits, bench, run) });
    if (limits.some(({ interval }) => interval === 'readRelease') && !run.checker.hasMeasured('readRelease')) {
      notMeasurable.push({
        symbol: `${symbol} (maximum)`,
        reason: 'The maximum needs a capture that records the floating bus as z.',
      });
    }
    return {
      symbol,
      name: limits[0].name,
      section: limits[0].section ?? bench.table.section,
      status: statusOf({ checked, violations, unresolved }),
      limit: worst?.limit ?? limits[0].ns * 1000,
      isMaximum,
      span: withPins(span, bench.table.bus, direction),
      checked,
      violations,
      unresolved,
      worst,
      margin: worst && worstMargin,
      parts: run.checker.partsOf(symbol),
    };
  });
  return { timing, notMeasurable: [...notMeasurable, ...(bench.table.notMeasurable ?? [])] };
}

export function summariseUnresolved({ undecided }: FindingLog, isWaived: IsWaived): Unresolved[] {
  return [...undecided]
    .filter(([rule, { count }]) => count > 0 && rule.severity === 'error')
    .map(([rule, { count, first, decidingResolution, isAtLimit }]) => ({
      rule: rule.id,
      name: declaredFaults().some(({ id }) => id === rule.id) ? `“${rule.title}”` : rule.id,
      waived: isWaived(rule.id),
      count,
      first,
      isAtLimit,
      rateHz: roundUpNicely(SECOND / decidingResolution),
    }));
}
