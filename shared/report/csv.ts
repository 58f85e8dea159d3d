import { momentOf } from '../analysis/findings.ts';
import { range } from '../base/arrays.ts';
import { grouped } from '../base/text.ts';
import { toNs } from '../base/units.ts';
import { type Cell, csvPieces, type Mark } from './csv-table.ts';
import type { Report } from './report.ts';

/** A rule with more violations than anyone would read gets rows for its first ones, and for its worst. */
const [MOST_LISTED_WHOLE, FIRST_LISTED] = [100_000, 1000];

function* occurrenceRows({ analysis }: Report): Generator<Cell[]> {
  const unconfirmed = analysis.unconfirmed.map((finding) => ({
    ...finding,
    severity: 'unproved',
    fix: `${finding.reason} ${finding.remedy}`,
  }));
  const all = [...analysis.findings, ...unconfirmed];
  for (const { rule, severity, waived, occurrences, count, fix, section } of all) {
    const isCut = count > MOST_LISTED_WHOLE;
    const indexes = range(isCut ? FIRST_LISTED : occurrences.count);
    if (occurrences.worstIndex >= indexes.length) indexes.push(occurrences.worstIndex);
    for (const index of indexes) {
      const rest =
        isCut && index === indexes.at(-1)
          ? ` ${grouped(count - indexes.length)} more, none worse, are not listed.`
          : '';
      const occurrence = occurrences.at(index);
      const { step, from, to, limit } = occurrence;
      const time = toNs(analysis.capture.origin + momentOf(occurrence, analysis.transfers));
      const [measured, required] = Number.isNaN(limit) ? [null, null] : [toNs(to - from), toNs(limit)];
      yield [
        rule,
        severity,
        waived,
        time,
        measured,
        required,
        analysis.wording.command(step),
        analysis.messageOf(occurrences.rule, occurrence) + rest,
        fix,
        section,
      ];
    }
  }
}

/** A row for each occurrence. */
export function toCsv(report: Report, mark?: Mark): Iterable<string> {
  return csvPieces(
    ['rule', 'severity', 'waived', 'time_ns', 'measured_ns', 'limit_ns', 'command', 'message', 'fix', 'section'],
    () => occurrenceRows(report),
    mark,
  );
}
