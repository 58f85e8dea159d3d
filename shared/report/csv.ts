import type { Analysis } from '../analysis/analysis.ts';
import { everyOccurrence } from '../analysis/every-occurrence.ts';
import { type Finding, momentOf } from '../analysis/findings.ts';
import { groupBy } from '../base/arrays.ts';
import { grouped } from '../base/text.ts';
import { toNs } from '../base/units.ts';
import type { Occurrence } from '../findings/rule.ts';
import { type Cell, csvPieces, type Mark } from './csv-table.ts';
import type { Report } from './report.ts';

type Entry = Omit<Finding, 'severity'> & { severity: Finding['severity'] | 'unproved' };

interface Row {
  entry: Entry;
  occurrence: Occurrence;
  /** On the last row of a rule that is capped. */
  leftOut?: number;
}

function* allRows(analysis: Analysis, entries: Entry[]): Generator<Row> {
  for (const entry of entries)
    for (const occurrence of everyOccurrence(analysis, entry.occurrences)) yield { entry, occurrence };
}

const isSame = (a: Occurrence, b: Occurrence): boolean =>
  a.step === b.step && a.detail === b.detail && Object.is(a.from, b.from) && Object.is(a.to, b.to);

/** `entries` are the proved and the unconfirmed violations of one rule. A cap keeps the first ones and the worst. */
function* rowsOfRule(analysis: Analysis, entries: Entry[], maxRows: number): Generator<Row> {
  const leftOut = entries.reduce((sum, { count }) => sum + count, 0) - maxRows;
  if (leftOut <= 0) return yield* allRows(analysis, entries);
  const [entry] = entries;
  const worst = { entry, occurrence: entry.occurrences.at(entry.worstIndex) };
  let [written, hasWorst] = [0, false];
  for (const row of allRows(analysis, entries)) {
    if (++written === maxRows) return yield { ...(hasWorst ? row : worst), leftOut };
    hasWorst ||= isSame(row.occurrence, worst.occurrence);
    yield row;
  }
}

function cellsOf(analysis: Analysis, { entry, occurrence, leftOut }: Row): Cell[] {
  const { rule, severity, waived, occurrences, fix, section } = entry;
  const { step, from, to, limit } = occurrence;
  const time = toNs(analysis.capture.origin + momentOf(occurrence, analysis.transfers));
  const [measured, required] = Number.isNaN(limit) ? [null, null] : [toNs(to - from), toNs(limit)];
  const rest = leftOut ? ` ${grouped(leftOut)} more of this rule ${leftOut === 1 ? 'is' : 'are'} left out.` : '';
  const message = analysis.messageOf(occurrences.rule, occurrence) + rest;
  return [rule, severity, waived, time, measured, required, analysis.wording.command(step), message, fix, section];
}

function* occurrenceRows({ analysis, maxRows = Infinity }: Report): Generator<Cell[]> {
  const unconfirmed = analysis.unconfirmed.map((finding): Entry => ({
    ...finding,
    severity: 'unproved',
    fix: `${finding.reason} ${finding.remedy}`,
  }));
  for (const entries of groupBy<Entry, string>([...analysis.findings, ...unconfirmed], ({ rule }) => rule).values())
    for (const row of rowsOfRule(analysis, entries, maxRows)) yield cellsOf(analysis, row);
}

/** A row for each occurrence. */
export function toCsv(report: Report, mark?: Mark): Iterable<string> {
  return csvPieces(
    ['rule', 'severity', 'waived', 'time_ns', 'measured_ns', 'limit_ns', 'command', 'message', 'fix', 'section'],
    () => occurrenceRows(report),
    mark,
  );
}
