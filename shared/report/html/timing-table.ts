// The AC parameters and the waits, in one table.
import type { Analysis } from '../../analysis/analysis.ts';
import { describeCounts } from '../../analysis/counts.ts';
import type { TimingRow } from '../../analysis/timing-summary.ts';
import { groupBy } from '../../base/arrays.ts';
import { grouped } from '../../base/text.ts';
import type { Severity } from '../../findings/rule.ts';
import { markup, type Markup } from '../markup.ts';
import { MARKS, timingCells } from '../timing-cells.ts';
import { withoutFlags } from '../without-flags.ts';

const HEADS = ['Symbol', 'Parameter', 'Result', 'Limit', 'Worst', 'Margin', 'Checked', 'Violations', 'Unresolved'];

/** `label` fills the first two columns. */
function rowMarkup(
  { findings }: Analysis,
  row: TimingRow & { severity?: Severity },
  rule: string,
  label: Markup,
): Markup {
  const finding = row.status === 'violation' ? findings.find((candidate) => candidate.rule === rule) : undefined;
  const result = row.status === 'violation' && (finding ?? row).severity === 'warning' ? 'warning' : row.status;
  const remark = finding?.waived ? 'waived' : finding?.tolerance && 'tolerated';
  const cells = [...Object.values(timingCells(row)), ...[row.checked, row.violations, row.unresolved].map(grouped)];
  return markup`<tr class="row-of-${result}">${label}<td class="${result}">${MARKS[result]} ${result}${remark && `, ${remark}`}</td>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
}

/** Why the Violations column may add up to more than the result says. */
function describeTotals({ timing, waits, findings }: Analysis): string[] {
  const inTable = [...timing, ...waits].reduce((sum, { violations }) => sum + violations, 0);
  const inResult = findings.filter(({ severity, waived }) => severity === 'error' && !waived).length;
  if (inTable === 0 || inTable === inResult) return [];
  return [
    'The result above counts each violated rule once, and leaves out warnings where there is an error. The Violations column counts every time that a limit was violated, in each row that it applies to.',
  ];
}

export function timingMarkup(analysis: Analysis): Markup {
  const { timing, waits, notMeasurable } = analysis;
  const parameters = timing
    .filter(({ checked }) => checked > 0)
    .map((row) => rowMarkup(analysis, row, row.symbol, markup`<td>${row.symbol}</td><td>${row.name}</td>`));
  const waitGroups = [...groupBy(waits, ({ rule }) => rule)].map(
    ([rule, rows]) =>
      markup`<tr class="group"><th colspan="${HEADS.length}">${rows[0].name} (${rule})</th></tr>${rows.map((row) => rowMarkup(analysis, row, rule, markup`<td colspan="2">After ${row.after}</td>`))}`,
  );
  const lines = [...parameters, ...waitGroups];
  const table =
    lines.length > 0
      ? markup`<table class="timing"><thead><tr>${HEADS.map((head) => markup`<th>${head}</th>`)}</tr></thead><tbody>${lines}</tbody></table>`
      : markup`<p>The capture has no interval that can be checked against a limit.</p>`;
  const unmeasured = [...groupBy(notMeasurable, ({ reason }) => reason)].map(
    ([reason, parameters]) => `${parameters.map(({ symbol }) => symbol).join(', ')}: ${withoutFlags(reason)}`,
  );
  const remark = (label: string, sentences: string[]): Markup | false =>
    sentences.length > 0 && markup`<p class="remark"><b>${label}</b> ${sentences.join(' ')}</p>`;
  return markup`<h2>Timing</h2>${table}${remark('Not measurable.', unmeasured)}${remark('Counts.', [...describeTotals(analysis), ...describeCounts(analysis)])}`;
}
