// A violation in a few words, for the Datasheet line and for lists of consequences.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { range } from '../base/arrays.ts';
import { continuing } from '../base/text.ts';
import { formatDuration, formatRate, SECOND } from '../base/units.ts';
import { infoOf } from '../timing/intervals.ts';
import type { Limit } from '../timing/table.ts';

const PERIODS_TO_AVERAGE = 1000;

/** Nothing, for a rule of the protocol. */
export const limitOf = ({ rule }: Pick<Finding, 'rule'>, { bench }: Analysis): Limit | undefined =>
  bench.table.limits.find(({ symbol }) => symbol === rule);

/** Whether it is about what was sent, and not about when. */
export const isOfTheBytes = (finding: Pick<Finding, 'rule' | 'occurrences'>, analysis: Analysis): boolean =>
  !limitOf(finding, analysis) && Number.isNaN(finding.occurrences.at(0).limit);

/** Nothing, unless it is the clock's period that is too short. */
export function describeClock(finding: Finding, analysis: Analysis): string | undefined {
  if (limitOf(finding, analysis)?.interval !== 'clockCycle') return undefined;
  const { occurrences, worstIndex } = finding;
  const worst = occurrences.at(worstIndex);
  // Sampling shows one period as two lengths, a sample apart.
  const periods = range(Math.min(PERIODS_TO_AVERAGE, occurrences.count - worstIndex), worstIndex)
    .map((index) => occurrences.at(index))
    .map(({ from, to }) => to - from)
    .filter((period) => period <= worst.to - worst.from + 1.5 * analysis.resolution.ps);
  const rateOf = (period: number): string => formatRate(Number((SECOND / period).toPrecision(3)));
  const mean = periods.reduce((sum, period) => sum + period) / periods.length;
  const [rate, most] = [rateOf(mean), rateOf(worst.limit)];
  return `SCL runs at ${rate === most ? formatRate(SECOND / mean) : rate}, and the limit is ${most}`;
}

/** To follow a colon. */
export function briefly(finding: Finding, analysis: Analysis): string {
  const limit = limitOf(finding, analysis);
  if (!limit) return continuing(finding.title);
  const { from, to, limit: due } = finding.occurrences.at(finding.worstIndex);
  const bound = `${infoOf(limit.interval).isMaximum ? 'at most' : 'at least'} ${formatDuration(due)}`;
  return (
    describeClock(finding, analysis) ??
    `${continuing(limit.name)} (${limit.symbol}) is ${formatDuration(to - from)}, and must be ${bound}`
  );
}

/** Such as "tSHW 12 ns (limit 40 ns)", or a rule's title. */
export function folded(finding: Finding, analysis: Analysis): string {
  const { from, to, limit } = finding.occurrences.at(finding.worstIndex);
  return limitOf(finding, analysis)
    ? `${finding.rule} ${formatDuration(to - from)} (limit ${formatDuration(limit)})`
    : continuing(finding.title);
}
