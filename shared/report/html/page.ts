// The report as one self-contained, printable page.
import type { Analysis } from '../../analysis/analysis.ts';
import { bothPictures, loneCaption, PICTURES } from '../../analysis/received.ts';
import { counted, hex } from '../../base/text.ts';
import { formatDuration, US } from '../../base/units.ts';
import { PIXEL_UNKNOWN } from '../../controllers/kit/screen.ts';
import { mapOf } from '../../detect/interpretation.ts';
import { otherScreens } from '../../explain/other-screens.ts';
import { describeSymptoms } from '../../explain/symptoms/words.ts';
import { caveatOfFixes, FIXED_PICTURE, showsFixes } from '../../explain/replayed.ts';
import { formatPinMap } from '../../wiring/pins.ts';
import { DIAGRAM_KEY, diagramMarkup, diagramsOf } from '../diagram/index.ts';
import { initSequenceOf } from '../init-sequence.ts';
import { markup, type Markup } from '../markup.ts';
import { describeAdvice, describeMethod, describeOptions, type Report, type Verdict } from '../report.ts';
import { MARKS, TONES } from '../timing-cells.ts';
import { withoutFlags } from '../without-flags.ts';
import { causesMarkup } from './causes.ts';
import { definitions, documentOf, pictureMarkup, section } from './document.ts';
import { timingMarkup } from './timing-table.ts';
import { titleBlockMarkup } from './title-block.ts';

const MOST_INIT_ROWS = 150;
/** Up to these many rows, the init sequence fills about half a page with the screen, and about half without it. */
const [SHORT_INIT_ROWS, MEDIUM_INIT_ROWS] = [9, 22];

function screenMarkup({ analysis, screen, screenModule, at, marks }: Report): Markup | false {
  if (!analysis.hasPicture) return false;
  const end = analysis.capture.isPart ? 'the end of this part of the capture' : 'the end of the capture';
  const isFixed = showsFixes(analysis);
  const both = !isFixed && bothPictures(analysis, at);
  const pictures = both
    ? (['meant', 'received'] as const).map((kind) => pictureMarkup(analysis, both[kind], PICTURES[kind].caption))
    : pictureMarkup({ module: screenModule }, screen, isFixed ? FIXED_PICTURE.caption : loneCaption(analysis));
  const differing =
    marks?.includes(1) && pictureMarkup({ module: screenModule }, screen, 'Red: not as expected', marks);
  const caption = [
    `The replayed screen at ${at === undefined ? end : analysis.formatTime(at)}.`,
    caveatOfFixes(analysis),
    !screen.on && 'The display is off.',
    screen.dots.includes(PIXEL_UNKNOWN) && 'Hatched pixels are unknown.',
  ];
  return markup`<h2>The screen</h2><figure><div class="pictures">${pictures}${differing}</div><figcaption>${caption.filter(Boolean).join(' ')}</figcaption></figure>`;
}

function otherScreensMarkup(analysis: Analysis): Markup | false {
  // The one that is not a variant is shown above, as Received.
  const figures = otherScreens(analysis).flatMap(({ symptom, screen, module, board, fix }) =>
    board
      ? markup`<figure>${pictureMarkup({ module }, screen, symptom)}<figcaption>${[module.name, ...describeOptions(board)].join(', ')}. ${fix && withoutFlags(fix)}</figcaption></figure>`
      : [],
  );
  return (
    figures.length > 0 &&
    markup`<h2>How other variants of the module would look</h2><div class="others">${figures}</div>`
  );
}

function initSequenceMarkup(analysis: Analysis): Markup | false {
  const rows = initSequenceOf(analysis)
    .commands.slice(0, MOST_INIT_ROWS)
    .map(({ code, parameters, step, words, waitUs: wait }) => {
      const bytes = [code, ...parameters].map((byte) => hex(byte).slice(2)).join(' ');
      return markup`<tr><td>${analysis.wording.when(step)}</td><td><code>${bytes}</code></td><td>${words}</td><td>${wait > 0 && formatDuration(wait * US, 3)}</td></tr>`;
    });
  return (
    rows.length > 0 &&
    markup`<h2>The init sequence that was sent</h2><table class="words init-sequence"><thead><tr><th>Time</th><th>Bytes</th><th>Command</th><th>Wait after</th></tr></thead><tbody>${rows}</tbody></table>`
  );
}

function resultMarkup({ explanation, verdict, comparison, symptoms }: Report): Markup {
  const { picture, answer } = explanation;
  const line = (label: string, tone: Verdict['kind'], text: string): Markup =>
    markup`<p class="verdict ${tone}"><b>${label}:</b> ${MARKS[tone]} ${withoutFlags(text)}</p>`;
  return markup`${line('Picture', TONES[picture], answer)}${line('Datasheet', verdict.tone, verdict.answer)}${symptoms.length > 0 && markup`<p><b>Seen on the display:</b> ${describeSymptoms(symptoms)}</p>`}${comparison && line('Expected screen', comparison.matches ? 'pass' : 'fail', comparison.message)}`;
}

function diagramsMarkup({ bench, timing, findings }: Analysis): Markup | false {
  const [first, ...others] = diagramsOf({
    table: bench.table,
    link: bench.interpretation.link,
    rows: timing,
    findings,
  }).map(diagramMarkup);
  return first !== undefined && markup`${first}<p class="remark key">${DIAGRAM_KEY}</p>${others}`;
}

function notesOf(analysis: Analysis): string[] {
  const rivals = analysis.detection.alternatives.map(
    (other) => `Another interpretation: the ${other.module.name}, wired as ${formatPinMap(mapOf(other))}.`,
  );
  return [...analysis.guesses, ...rivals, ...analysis.assumptions, ...analysis.notes, ...describeAdvice(analysis)];
}

/** About half a page at the end stays together, so that the last page is not left with a few lines. */
function endingMarkup(report: Report): Markup {
  const { analysis, file } = report;
  const method = markup`<h2>How this was checked</h2>
${definitions([...describeMethod(analysis), ['SHA-256', markup`<code>${file.sha256 ?? 'not available'}</code>`]])}
${section('Notes', notesOf(analysis))}`;
  const sections = [screenMarkup(report), otherScreensMarkup(analysis), initSequenceMarkup(analysis), method].filter(
    Boolean,
  );
  const initRows = initSequenceOf(analysis).commands.length;
  const kept = initRows <= SHORT_INIT_ROWS ? 3 : initRows <= MEDIUM_INIT_ROWS ? 2 : 1;
  return markup`${sections.slice(0, -kept)}<div class="together">${sections.slice(-kept)}</div>`;
}

export function toHtml(report: Report): string {
  const { analysis, file } = report;
  const unconfirmed = analysis.unconfirmed.map(
    ({ title, count, first, message, reason, remedy }) =>
      `${title} (${counted(count, 'time')}, first at ${analysis.formatTime(first)}): ${message} ${reason} ${remedy}`,
  );
  const body = markup`${titleBlockMarkup(report)}
${resultMarkup(report)}
${timingMarkup(analysis)}
${diagramsMarkup(analysis)}
${causesMarkup(report)}
${section('Unconfirmed, and so not counted', unconfirmed)}
${endingMarkup(report)}`;
  return documentOf(file.name, 'report', body, `Bus timing report: ${analysis.module.name}`);
}
