// The execution times and the waits after reset, power and sleep, as rows of the timing table.
import type { FaultId } from '../findings/fault.ts';
import type { FindingLog, WaitTally } from '../findings/finding-log.ts';
import type { MarginBins } from '../findings/margin-bins.ts';
import { type Severity, startOfWait, type WaitRule } from '../findings/rule.ts';
import { PASS, UNRESOLVED, VIOLATION } from '../findings/verdict.ts';
import type { Finding } from './findings.ts';
import { statusOf, type TimingRow } from './timing-summary.ts';

/** One rule's waits after one thing. Its `symbol`, such as "busy after Clear Display", is that of no other row. */
export interface WaitRow extends TimingRow {
  rule: FaultId;
  after: string;
  /** What a violation of the rule is. */
  severity: Severity;
}

function unconfirmedCount(rule: WaitRule, start: number, unconfirmed: readonly Finding[]): number {
  const occurrences = unconfirmed.find((finding) => finding.occurrences.rule === rule)?.occurrences;
  let count = 0;
  for (let index = 0; occurrences && index < occurrences.count; index++)
    if (startOfWait(rule, occurrences.detailAt(index)) === start) count++;
  return count;
}

/** A violation that another rule reports is no better proved than that rule's finding. */
function unconfirmedElsewhere({ reportedAs }: WaitTally, unconfirmed: readonly Finding[]): number {
  let count = 0;
  for (const { occurrences } of unconfirmed) {
    const steps = new Set(reportedAs.get(occurrences.rule));
    for (let index = 0; steps.size > 0 && index < occurrences.count; index++)
      if (steps.delete(occurrences.at(index).step)) count++;
  }
  return count;
}

/** Each row with the margins behind it. The rows of a rule are together, in the order in which they first came. */
export function summariseWaits(
  { waits }: FindingLog,
  unconfirmed: readonly Finding[],
): { row: WaitRow; bins: MarginBins }[] {
  return [...waits].flatMap(([rule, tallies]) =>
    [...tallies].map(([start, tally]) => {
      const { bins, worst, margin } = tally;
      const { name, until = 'the next transfer' } = rule.wait;
      const after = rule.wait.after(worst);
      const notProved = unconfirmedCount(rule, start, unconfirmed) + unconfirmedElsewhere(tally, unconfirmed);
      const violations = bins.total(VIOLATION) - notProved;
      const unresolved = bins.total(UNRESOLVED) + notProved;
      const counts = { checked: bins.total(PASS) + unresolved + violations, violations, unresolved };
      const row: WaitRow = {
        rule: rule.id,
        after,
        severity: rule.severity,
        symbol: `${rule.id} after ${after}`,
        name,
        section: rule.section,
        status: statusOf(counts),
        limit: worst.limit,
        isMaximum: false,
        isInferred: rule.wait.isInferred,
        span: `${after} to ${until}`,
        ...counts,
        worst,
        margin,
      };
      return { row, bins };
    }),
  );
}
