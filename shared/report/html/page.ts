// The report as one self-contained, printable page.
import type { Analysis } from '../../analysis/analysis.ts';
import type { Finding } from '../../analysis/findings.ts';
import { bothPictures, loneCaption, PICTURES } from '../../analysis/received.ts';
import { counted, grouped, hex } from '../../base/text.ts';
import { formatDuration, US } from '../../base/units.ts';
import { describePart } from '../../capture/part.ts';
import { PIXEL_UNKNOWN } from '../../controllers/kit/screen.ts';
import { mapOf } from '../../detect/interpretation.ts';
import type { Cause } from '../../explain/causes.ts';
import { explain } from '../../explain/explanation.ts';
import { otherScreens } from '../../explain/other-screens.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import { formatPinMap } from '../../wiring/pins.ts';
import { describePlace } from '../diagnosis-place.ts';
import { initSequenceOf, waitAfter } from '../init-table.ts';
import { markup, type Markup } from '../markup.ts';
import { describeAdvice, describeFlags, describeSettings, type Report } from '../report.ts';
import { MARKS, timingCells, TONES, WEIGHT_MARKS, WEIGHT_WORDS } from '../timing-cells.ts';
import { definitions, documentOf, pictureMarkup, section } from './document.ts';
import { drawWorstCase } from './drawing.ts';

const MOST_INIT_ROWS = 150;

function screenMarkup({ analysis, screen, at, comparison }: Report): Markup {
  const both = bothPictures(analysis, at);
  const pictures = both
    ? (['meant', 'received'] as const).map((kind) => pictureMarkup(analysis, both[kind], PICTURES[kind].caption))
    : pictureMarkup(analysis, screen, loneCaption(analysis));
  const caption = [
    `The screen ${at === undefined ? 'at the end of the capture' : `at ${analysis.formatTime(at)}`}.`,
    !screen.on && 'The display is off.',
    screen.dots.includes(PIXEL_UNKNOWN) && 'Hatched pixels are unknown.',
    comparison?.message,
  ];
  return markup`<figure><div class="pictures">${pictures}</div><figcaption>${caption.filter(Boolean).join(' ')}</figcaption></figure>`;
}

const tagOf = (analysis: Analysis, { rule, severity, count, first, waived }: Finding): string =>
  `${waived ? 'waived ' : ''}${severity} ${rule}, ${counted(count, 'time')}, first at ${analysis.formatTime(first)}`;

/** A consequence, or a waived rule. */
function findingMarkup(analysis: Analysis, finding: Finding): Markup {
  const { severity, title, message, section: source } = finding;
  return markup`<div class="consequence"><p><b class="${severity}">${MARKS[severity]} ${title}</b> <small>${tagOf(analysis, finding)}; ${source}</small></p><p>${message}</p>${drawWorstCase(analysis, finding)}</div>`;
}

function exhibitsMarkup(analysis: Analysis, { evidence, picture, rewiring, module }: Diagnosis): Markup {
  const flags = [rewiring && `--map ${formatPinMap(rewiring)}`, module && `--module ${module}`]
    .filter(Boolean)
    .join(' ');
  return markup`${picture && pictureMarkup(analysis, picture)}${evidence && markup`<pre>${evidence.join('\n')}</pre>`}${flags !== '' && definitions([['Try', markup`<code>${flags}</code>`]])}`;
}

function causeMarkup(analysis: Analysis, cause: Cause): Markup {
  const { id, weight, title, says, fix, isGuess, tolerance, finding, diagnosis, findings, diagnoses } = cause;
  const tags = [
    WEIGHT_WORDS[weight],
    finding ? tagOf(analysis, finding) : id,
    isGuess && 'a guess',
    diagnosis && describePlace(analysis, diagnosis),
  ];
  const rows: [string, string | Markup | undefined][] = [
    ['Fix', markup`<b>${fix}</b>`],
    ['Effect', finding?.effect],
    ['Datasheet', finding?.section],
    ['Drivers', tolerance && `${tolerance.shipped} (${tolerance.source}).`],
  ];
  return markup`<article><h3><span class="${TONES[weight]}">${WEIGHT_MARKS[weight]} ${title}</span>
<small>${tags.filter(Boolean).join('; ')}</small></h3><p>${says}</p>
${definitions(rows.flatMap(([label, text]): [string, string | Markup][] => (text ? [[label, text]] : [])))}
${finding && drawWorstCase(analysis, finding)}${diagnosis && exhibitsMarkup(analysis, diagnosis)}
${diagnoses.map((later) => markup`<div class="consequence"><p><b>${later.title}</b></p><p>${later.cause}</p>${exhibitsMarkup(analysis, later)}</div>`)}
${findings.map((finding) => findingMarkup(analysis, finding))}</article>`;
}

function limitationMarkup(analysis: Analysis, limitation: Diagnosis): Markup {
  return markup`<article><h3><span class="inconclusive">${MARKS.inconclusive} ${limitation.title}</span> <small>${limitation.isGuess && 'a guess'}</small></h3><p>${limitation.cause}</p>${definitions([['Fix', markup`<b>${limitation.fix}</b>`]])}${exhibitsMarkup(analysis, limitation)}</article>`;
}

function timingMarkup({ timing, bench }: Analysis): Markup {
  const heads = ['Symbol', 'Parameter', 'Verdict', 'Limit', 'Worst', 'Margin', 'Checked', 'Violations', 'Unresolved'];
  const rows = timing.map((row) => {
    const cells = [...Object.values(timingCells(row)), ...[row.checked, row.violations, row.unresolved].map(grouped)];
    return markup`<tr><td>${row.symbol}</td><td>${row.name}</td><td class="${row.status}">${MARKS[row.status]} ${row.status}</td>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
  });
  return markup`<h2>Timing <small>${bench.table.section}</small></h2><table><thead><tr>${heads.map((head) => markup`<th>${head}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

function otherScreensMarkup(analysis: Analysis): Markup | false {
  // The one that is not a variant is shown above, as Received.
  const figures = otherScreens(analysis).flatMap(({ symptom, screen, module, board, fix }) =>
    board
      ? markup`<figure>${pictureMarkup({ module }, screen, symptom)}<figcaption>${board.module && `${module.name}. `}${fix} <code>${describeFlags({ module, options: board })}</code></figcaption></figure>`
      : [],
  );
  return (
    figures.length > 0 &&
    markup`<h2>How other variants of the module would look</h2><div class="others">${figures}</div>`
  );
}

function initSequenceMarkup(analysis: Analysis): Markup | false {
  const rows = initSequenceOf(analysis)
    .slice(0, MOST_INIT_ROWS)
    .map(({ code, parameters, step, words }) => {
      const [bytes, wait] = [
        [code, ...parameters].map((byte) => hex(byte).slice(2)).join(' '),
        waitAfter(analysis, step),
      ];
      return markup`<tr><td>${analysis.wording.when(step)}</td><td><code>${bytes}</code></td><td>${words}</td><td>${wait > 0 && formatDuration(wait * US, 3)}</td></tr>`;
    });
  return (
    rows.length > 0 &&
    markup`<h2>The init sequence that was sent</h2><table class="words init-sequence"><thead><tr><th>Time</th><th>Bytes</th><th>Command</th><th>Wait after</th></tr></thead><tbody>${rows}</tbody></table>`
  );
}

export function toHtml(report: Report): string {
  const { analysis, file, verdict } = report;
  const { findings, detection } = analysis;
  const { picture, answer, causes, limitations } = explain(analysis);
  const waived = findings.filter((finding) => finding.waived);
  const rivals = detection.alternatives.map(
    (other) => `Another interpretation: --module ${other.module.id} --map ${formatPinMap(mapOf(other))}`,
  );
  return documentOf(
    file.name,
    'report',
    markup`<p class="verdict ${TONES[picture]}"><b>Picture: ${MARKS[TONES[picture]]} ${answer}</b></p>
<p class="verdict ${verdict.tone}">Datasheet: ${MARKS[verdict.tone]} ${verdict.answer}</p>
${screenMarkup(report)}
${causes.length + limitations.length + waived.length > 0 && markup`<h2>Causes</h2>`}
${causes.map((cause) => causeMarkup(analysis, cause))}${limitations.map((limitation) => limitationMarkup(analysis, limitation))}${waived.map((finding) => findingMarkup(analysis, finding))}
${otherScreensMarkup(analysis)}
${section(
  'Unconfirmed, and so not counted',
  analysis.unconfirmed.map(
    ({ title, count, first, message, reason, remedy }) =>
      `${title} (${counted(count, 'time')}, first at ${analysis.formatTime(first)}): ${message} ${reason} ${remedy}`,
  ),
)}
${timingMarkup(analysis)}
${initSequenceMarkup(analysis)}
<h2>How this was checked</h2>
${definitions([...describeSettings(analysis), ['SHA-256', markup`<code>${file.sha256 ?? 'not available'}</code>`]])}
${section(
  'Not measurable',
  analysis.notMeasurable.map(({ symbol, reason }) => `${symbol}: ${reason}`),
)}
${section('Notes', [...[describePart(analysis.capture) ?? []].flat(), ...analysis.guesses, ...rivals, ...analysis.assumptions, ...analysis.notes, ...describeAdvice(analysis)])}`,
  );
}
