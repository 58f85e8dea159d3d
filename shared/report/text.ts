import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { bothPictures, loneCaption, PICTURES } from '../analysis/received.ts';
import { groupBy } from '../base/arrays.ts';
import { counted, grouped, printable } from '../base/text.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import { DOT_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import { mapOf } from '../detect/reading.ts';
import { cellOf } from '../modules/module.ts';
import { formatPinMap } from '../wiring/pins.ts';
import { describePlace } from './diagnosis-place.ts';
import { describeAdvice, describeSettings, type Report, type Verdict } from './report.ts';
import { asSeen, drawScreen, type Style, styled, tabulated, type Terminal, wrapped } from './terminal.ts';
import { MARKS, timingCells } from './timing-cells.ts';
import { explain, leads } from '../explain/explanation.ts';

const VERDICT_STYLES: Record<Verdict['kind'], Style> = {
  fail: 'red',
  inconclusive: 'cyan',
  warning: 'yellow',
  unresolved: 'cyan',
  pass: 'green',
};

export function screenCaption({ analysis, at, screen }: Report): string {
  const moment = at === undefined ? 'at the end' : `at ${analysis.formatTime(at)}`;
  const off = cellOf(analysis.module) ? ': the display is off; this is what it holds' : ': the glass is not driven';
  return `Screen ${moment}${screen.on ? '' : off}`;
}

const describeTimes = (count: number, first: string): string =>
  `${count === 1 ? 'at' : `${counted(count, 'time')}, first at`} ${first}`;

function findingLines(finding: Finding, analysis: Analysis, terminal: Terminal): string[] {
  const { rule, severity, title, count, first, follows, waived } = finding;
  const head = `${MARKS[severity]} ${waived ? 'waived ' : ''}${severity} ${rule}: ${title}`;
  const when = describeTimes(count, analysis.formatTime(first));
  return [
    '',
    `${styled(terminal, waived ? 'dim' : severity === 'error' ? 'red' : 'yellow', printable(head))} (${when})`,
    ...wrapped(terminal, '    ', finding.message + (follows ? ` It probably follows from ${follows}.` : '')),
    ...wrapped(terminal, '    Effect  ', finding.effect),
    ...wrapped(terminal, '    Fix     ', finding.fix),
    ...wrapped(terminal, '    See     ', finding.section),
  ];
}

function unprovedLines(analysis: Analysis, terminal: Terminal): string[] {
  return [...groupBy(analysis.unproved, ({ reason }) => reason)].flatMap(([reason, own]) => [
    '',
    styled(terminal, 'cyan', `${MARKS.unresolved} Unproved, and so not counted`),
    ...wrapped(terminal, '    ', reason),
    ...own.flatMap(({ rule, count, first, message }) =>
      wrapped(terminal, '    - ', `${rule} (${describeTimes(count, analysis.formatTime(first))}): ${message}`),
    ),
    ...wrapped(terminal, '    Settle  ', own[0].remedy),
  ]);
}

function diagnosisLines(diagnosis: Diagnosis, analysis: Analysis, terminal: Terminal): string[] {
  const { title, isGuess, cause, fix, evidence = [], rewiring, module, picture } = diagnosis;
  const place = describePlace(analysis, diagnosis);
  return [
    '',
    styled(terminal, 'cyan', `» ${title}${isGuess ? ' (a guess)' : ''}`),
    ...wrapped(terminal, '    ', cause),
    ...evidence.map((line) => `      ${printable(line)}`),
    ...(picture ? drawScreen(picture, analysis.module, terminal).map((line) => `  ${line}`) : []),
    ...(place ? wrapped(terminal, '    Where   ', place) : []),
    ...wrapped(terminal, '    Fix     ', fix),
    ...(rewiring ? [`    Try     --map ${printable(formatPinMap(rewiring))}`] : []),
    ...(module ? [`    Try     --module ${module}`] : []),
  ];
}

function pictureLines({ analysis, screen, at }: Report, terminal: Terminal): string[] {
  const drawn = (own: Screen, caption?: string): string[] => [
    ...(caption ? [`  ${caption}${own.on ? '' : '. The display is off'}`] : []),
    ...drawScreen(own, analysis.module, terminal),
  ];
  const both = bothPictures(analysis, at);
  if (!both) return drawn(screen, loneCaption(analysis));
  return [...drawn(both.meant, PICTURES.meant.caption), ...drawn(asSeen(both.received), PICTURES.received.caption)];
}

function readingLines(analysis: Analysis, terminal: Terminal): string[] {
  const { detection } = analysis;
  if (detection.alternatives.length === 0) return [];
  return [detection.reading, ...detection.alternatives].flatMap((reading, index) => [
    '',
    printable(
      `${index ? 'Another reading' : 'This reading'}: --module ${reading.module.id} --map ${formatPinMap(mapOf(reading))}`,
    ),
    ...(index ? drawScreen(analysis.screenUnder(reading), reading.module, terminal) : []),
  ]);
}

function timingLines({ timing, notMeasurable }: Analysis, terminal: Terminal): string[] {
  const rows = timing
    .filter(({ checked }) => checked > 0)
    .map((row) => {
      const { limit, worst, margin } = timingCells(row);
      return [
        `${MARKS[row.status]} ${row.symbol}`,
        limit,
        worst,
        margin,
        ...[row.checked, row.violations, row.unresolved].map(grouped),
        row.name,
      ];
    });
  const table = tabulated(
    [['Timing', 'Limit', 'Worst', 'Margin', 'Checked', 'Violations', 'Unresolved', ''], ...rows],
    [1, 2, 3, 4, 5, 6],
  );
  const unmeasured = [...groupBy(notMeasurable, ({ reason }) => reason)].flatMap(([reason, own]) =>
    wrapped(terminal, '  – ', `Not measurable: ${own.map(({ symbol }) => symbol).join(', ')}. ${reason}`),
  );
  return ['', ...(rows.length ? [styled(terminal, 'bold', table[0]), ...table.slice(1)] : []), ...unmeasured];
}

export function toText(report: Report, terminal: Terminal): string {
  const { analysis, file, screen, verdict, comparison } = report;
  const hasUnknown =
    screen.dots.includes(DOT_UNKNOWN) || (cellOf(analysis.module) && screen.codes?.flat().includes(null));
  const remarks = [...analysis.guesses, ...analysis.assumptions, ...analysis.notes, ...describeAdvice(analysis)];
  const diagnosesWhere = (isLeading: boolean): string[] =>
    explain(analysis)
      .diagnoses.filter((own) => leads(own) === isLeading)
      .flatMap((own) => diagnosisLines(own, analysis, terminal));
  return [
    `${styled(terminal, VERDICT_STYLES[verdict.kind], `${MARKS[verdict.kind]} ${verdict.label.toUpperCase()}`)}  ${printable(file.name)}: ${verdict.detail}`,
    '',
    `  ${screenCaption(report)}${hasUnknown ? ' (░ is unknown)' : ''}`,
    ...pictureLines(report, terminal),
    ...(comparison ? wrapped(terminal, `  ${MARKS[comparison.matches ? 'pass' : 'fail']} `, comparison.message) : []),
    ...readingLines(analysis, terminal),
    ...diagnosesWhere(true),
    ...analysis.findings.flatMap((finding) => findingLines(finding, analysis, terminal)),
    ...diagnosesWhere(false),
    ...unprovedLines(analysis, terminal),
    ...timingLines(analysis, terminal),
    '',
    ...describeSettings(analysis).flatMap(([label, text]) => wrapped(terminal, `  ${label.padEnd(12)}`, text)),
    ...remarks.flatMap((remark) => wrapped(terminal, `  ${'Note'.padEnd(12)}`, remark)),
    '',
  ].join('\n');
}
