// The report as one self-contained, printable page.
import type { Analysis } from '../../analysis/analysis.ts';
import type { Finding } from '../../analysis/findings.ts';
import { bothPictures, loneCaption, PICTURES } from '../../analysis/received.ts';
import { counted, grouped } from '../../base/text.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import { DOT_UNKNOWN } from '../../controllers/kit/screen.ts';
import { mapOf } from '../../detect/reading.ts';
import { formatPinMap } from '../../wiring/pins.ts';
import { describePlace } from '../diagnosis-place.ts';
import { markup, type Markup } from '../markup.ts';
import { describeAdvice, describeSettings, type Report } from '../report.ts';
import { MARKS, timingCells } from '../timing-cells.ts';
import { definitions, documentOf, pictureMarkup, section } from './document.ts';
import { drawWorstCase } from './drawing.ts';
import { explain, leads } from '../../explain/explanation.ts';

function screenMarkup({ analysis, screen, at, comparison }: Report): Markup {
  const both = bothPictures(analysis, at);
  const pictures = both
    ? (['meant', 'received'] as const).map((kind) => pictureMarkup(analysis, both[kind], PICTURES[kind].caption))
    : pictureMarkup(analysis, screen, loneCaption(analysis));
  const caption = [
    `The screen ${at === undefined ? 'at the end of the capture' : `at ${analysis.formatTime(at)}`}.`,
    !screen.on && 'The glass is not driven.',
    screen.dots.includes(DOT_UNKNOWN) && 'Hatched dots are unknown.',
    comparison?.message,
  ];
  return markup`<figure><div class="pictures">${pictures}</div><figcaption>${caption.filter(Boolean).join(' ')}</figcaption></figure>`;
}

function findingMarkup(analysis: Analysis, finding: Finding): Markup {
  const { rule, severity, title, count, first, message, effect, fix, section: source, follows, waived } = finding;
  return markup`<article><h3><span class="${severity}">${MARKS[severity]} ${title}</span>
<small>${waived && 'waived '}${severity} ${rule}, ${counted(count, 'time')}, first at ${analysis.formatTime(first)}</small></h3>
<p>${message}${follows && ` It probably follows from ${follows}.`}</p>
${definitions([
  ['Fix', markup`<b>${fix}</b>`],
  ['Effect', effect],
  ['Datasheet', source],
])}${drawWorstCase(analysis, finding)}</article>`;
}

function diagnosisMarkup(analysis: Analysis, diagnosis: Diagnosis): Markup {
  const { title, isGuess, cause, fix, evidence, rewiring, module, picture } = diagnosis;
  const remarks = [isGuess && 'a guess', describePlace(analysis, diagnosis)].filter(Boolean).join(', ');
  const wiring: [string, Markup][] = rewiring ? [['Wiring', markup`<code>--map ${formatPinMap(rewiring)}</code>`]] : [];
  const other: [string, Markup][] = module ? [['Module', markup`<code>--module ${module}</code>`]] : [];
  return markup`<article><h3>${title} <small>${remarks}</small></h3><p>${cause}</p>${picture && pictureMarkup(analysis, picture)}
${evidence && markup`<pre>${evidence.join('\n')}</pre>`}${definitions([['Fix', markup`<b>${fix}</b>`], ...wiring, ...other])}</article>`;
}

function timingMarkup({ timing, bench }: Analysis): Markup {
  const heads = ['Symbol', 'Parameter', 'Verdict', 'Limit', 'Worst', 'Margin', 'Checked', 'Violations', 'Unresolved'];
  const rows = timing.map((row) => {
    const cells = [...Object.values(timingCells(row)), ...[row.checked, row.violations, row.unresolved].map(grouped)];
    return markup`<tr><td>${row.symbol}</td><td>${row.name}</td><td class="${row.status}">${MARKS[row.status]} ${row.status}</td>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
  });
  return markup`<h2>Timing <small>${bench.table.section}</small></h2><table><thead><tr>${heads.map((head) => markup`<th>${head}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

export function toHtml(report: Report): string {
  const { analysis, file, verdict } = report;
  const { findings, detection } = analysis;
  const { diagnoses } = explain(analysis);
  const diagnosesWhere = (isLeading: boolean): Markup[] =>
    diagnoses.filter((own) => leads(own) === isLeading).map((own) => diagnosisMarkup(analysis, own));
  const rivals = detection.alternatives.map(
    (other) => `Another reading: --module ${other.module.id} --map ${formatPinMap(mapOf(other))}`,
  );
  return documentOf(
    file.name,
    'report',
    markup`<p class="verdict ${verdict.kind}"><b>${MARKS[verdict.kind]} ${verdict.label}:</b> ${verdict.detail}</p>
${definitions([...describeSettings(analysis), ['SHA-256', markup`<code>${file.sha256 ?? 'not available'}</code>`]])}
${screenMarkup(report)}
${findings.length + diagnoses.length > 0 && markup`<h2>Findings</h2>`}
${diagnosesWhere(true)}${findings.map((finding) => findingMarkup(analysis, finding))}${diagnosesWhere(false)}
${section(
  'Unproved, and so not counted',
  analysis.unproved.map(
    ({ rule, count, first, message, reason, remedy }) =>
      `${rule} (${counted(count, 'time')}, first at ${analysis.formatTime(first)}): ${message} ${reason} ${remedy}`,
  ),
)}
${timingMarkup(analysis)}
${section(
  'Not measurable',
  analysis.notMeasurable.map(({ symbol, reason }) => `${symbol}: ${reason}`),
)}
${section('Notes', [...analysis.guesses, ...rivals, ...analysis.assumptions, ...analysis.notes, ...describeAdvice(analysis)])}`,
  );
}
