import { momentOf } from '../analysis/findings.ts';
import { measure } from '../analysis/run.ts';
import { toNs } from '../base/units.ts';
import type { Occurrences } from '../findings/occurrences.ts';
import { type Cell, csvPieces, type Mark } from './csv-table.ts';
import type { Report } from './report.ts';

/** The analysis lists only the worst clock of each byte, where there are very many. */
function unfoldedOf({ analysis: { findings, unproved, bench, run } }: Report): Occurrences[] {
  if (![...findings, ...unproved].some(({ occurrences }) => occurrences.folded)) return [];
  return [...measure(bench, run.dataLines, undefined, Infinity).checker.findings.byRule.values()];
}

function* occurrenceRows({ analysis }: Report, unfolded: Occurrences[]): Generator<Cell[]> {
  const unproved = analysis.unproved.map((own) => ({
    ...own,
    severity: 'unproved',
    fix: `${own.reason} ${own.remedy}`,
  }));
  const all = [...analysis.findings, ...unproved];
  for (const { rule, severity, waived, occurrences: listed, fix, section } of all) {
    const occurrences = (listed.folded && unfolded.find((own) => own.rule.id === rule)) || listed;
    for (let index = 0; index < occurrences.count; index++) {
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
        analysis.messageOf(occurrences.rule, occurrence),
        fix,
        section,
      ];
    }
  }
}

/** A row for each occurrence. */
export function toCsv(report: Report, mark?: Mark): Iterable<string> {
  const unfolded = unfoldedOf(report);
  return csvPieces(
    ['rule', 'severity', 'waived', 'time_ns', 'measured_ns', 'limit_ns', 'command', 'message', 'fix', 'section'],
    () => occurrenceRows(report, unfolded),
    mark,
  );
}
