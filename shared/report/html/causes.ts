// Each cause with its fix and its worst case, and what the capture cannot show.
import type { Analysis } from '../../analysis/analysis.ts';
import type { Finding } from '../../analysis/findings.ts';
import { counted } from '../../base/text.ts';
import { formatDuration } from '../../base/units.ts';
import type { Cause } from '../../explain/causes.ts';
import { limitOf } from '../../explain/violations.ts';
import { type Diagnosis, wiringToTry } from '../../findings/diagnosis.ts';
import { describeFailures } from '../../modules/tolerance.ts';
import { infoOf, LEFT_OPEN } from '../../timing/intervals.ts';
import { formatPinMap } from '../../wiring/pins.ts';
import { afterFixOf, ALSO_REMOVES, byRemoval } from '../after-fix.ts';
import { describePlace } from '../diagnosis-place.ts';
import { markup, type Markup } from '../markup.ts';
import type { Report } from '../report.ts';
import { MARKS, TONES, WEIGHT_MARKS, WEIGHT_WORDS } from '../timing-cells.ts';
import { withoutFlags } from '../without-flags.ts';
import { definitions, pictureMarkup } from './document.ts';
import { drawWorstCase } from './drawing.ts';

type Row = [label: string, text: string | Markup | undefined];

function rowsMarkup(rows: Row[]): Markup | false {
  const filled = rows.flatMap(([label, text]): [string, string | Markup][] => (text ? [[label, text]] : []));
  return filled.length > 0 && definitions(filled);
}

const tagOf = (analysis: Analysis, { rule, severity, count, first, waived }: Finding): string =>
  `${waived ? 'waived ' : ''}${severity} ${rule}, ${count === 1 ? 'at' : `${counted(count, 'time')}, first at`} ${analysis.formatTime(first)}`;

/** Why the fix asks for more than the datasheet does. A rule that allows for a slow oscillator says so in its fix. */
function describeMargin(analysis: Analysis, finding: Finding): string | undefined {
  const { occurrences, worstIndex } = finding;
  const interval = limitOf(finding, analysis)?.interval;
  if (interval === 'clockCycle') return 'This rate is low enough for the other limits that depend on the clock too.';
  if (analysis.resolution.ps === 0) return undefined;
  const samples = `two samples (${formatDuration(2 * analysis.resolution.ps)})`;
  const purpose = 'so that this sample rate can confirm it';
  if (!interval) return occurrences.rule.wait && `The fix is rounded up, and may add ${samples}, ${purpose}.`;
  const hasNoMargin = infoOf(interval).isMaximum || occurrences.at(worstIndex).detail >= LEFT_OPEN;
  return hasNoMargin ? undefined : `The fix adds a margin of ${samples} to the limit, ${purpose}.`;
}

function fixRow(analysis: Analysis, fix: string, finding?: Finding): Row {
  const margin = finding && describeMargin(analysis, finding);
  return ['Fix', markup`<b>${withoutFlags(fix)}</b>${margin && markup`<br><small>${margin}</small>`}`];
}

/** A consequence, or a waived rule. It is proved, so it has its own fix, whatever it is grouped under. */
function findingMarkup(analysis: Analysis, finding: Finding): Markup {
  const { severity, title, message, fix, section } = finding;
  return markup`<div class="consequence together"><h4><span class="${severity}">${MARKS[severity]} ${title}</span> <small>${tagOf(analysis, finding)}</small></h4><p>${withoutFlags(message)}</p>
${rowsMarkup([fixRow(analysis, fix, finding), ['Datasheet', section]])}${drawWorstCase(analysis, finding)}</div>`;
}

function exhibitsMarkup(diagnosis: Diagnosis): Markup {
  const [{ evidence, module }, rewiring] = [diagnosis, wiringToTry(diagnosis)];
  const toTry = rowsMarkup([
    ['Wiring to try', rewiring && markup`<code>${formatPinMap(rewiring)}</code>`],
    ['Module to try', module],
  ]);
  return markup`${evidence && markup`<pre>${evidence.join('\n')}</pre>`}${toTry}`;
}

function afterFixMarkup(analysis: Analysis, cause: Cause): Markup | undefined {
  const afterFix = afterFixOf(cause, analysis);
  if (!afterFix) return undefined;
  const pictures = afterFix.pictures.map(({ label, screen, module }) => pictureMarkup({ module }, screen, label));
  return pictures.length
    ? markup`<figure class="after-fix"><div class="pictures">${pictures}</div><figcaption>${afterFix.says}</figcaption></figure>`
    : markup`<p class="remark">${afterFix.says}</p>`;
}

function consequencesMarkup(
  analysis: Analysis,
  heading: string | undefined,
  { findings, diagnoses }: Pick<Cause, 'findings' | 'diagnoses'>,
): Markup | false {
  const entries = [
    ...findings.map((later) => findingMarkup(analysis, later)),
    ...diagnoses.map(
      (later) =>
        markup`<div class="consequence"><h4>${later.title}</h4><p>${withoutFlags(later.cause)}</p>${exhibitsMarkup(later)}</div>`,
    ),
  ];
  return entries.length > 0 && markup`${heading && markup`<p class="lead-in">${heading}:</p>`}${entries}`;
}

function causeMarkup(analysis: Analysis, cause: Cause): Markup {
  const { id, weight, title, says, fix, isGuess, tolerance, finding, diagnosis } = cause;
  const { removed, rest } = byRemoval(cause);
  const tags = [
    WEIGHT_WORDS[weight],
    finding ? tagOf(analysis, finding) : id,
    isGuess && 'a guess',
    diagnosis && describePlace(analysis, diagnosis),
  ];
  const rows = rowsMarkup([
    fixRow(analysis, fix, finding),
    ['Effect', finding && withoutFlags(finding.effect)],
    ['Datasheet', finding?.section],
    ['Drivers', tolerance && `${tolerance.shipped} (${tolerance.source}).`],
    ['Failures', tolerance?.failures && describeFailures(tolerance.failures)],
  ]);
  return markup`<article><div class="together"><h3><span class="${TONES[weight]}">${WEIGHT_MARKS[weight]} ${title}</span>
<small>${tags.filter(Boolean).join('; ')}</small></h3><p>${withoutFlags(says)}</p>${rows}
${finding && drawWorstCase(analysis, finding)}</div>${diagnosis && exhibitsMarkup(diagnosis)}
${afterFixMarkup(analysis, cause)}${consequencesMarkup(analysis, ALSO_REMOVES, removed)}${consequencesMarkup(analysis, cause.tried && 'Also', rest)}</article>`;
}

function limitationMarkup(analysis: Analysis, limitation: Diagnosis): Markup {
  const { title, isGuess, cause, fix } = limitation;
  return markup`<article><div class="together"><h3><span class="inconclusive">${MARKS.inconclusive} ${title}</span> <small>${isGuess && 'a guess'}</small></h3><p>${withoutFlags(cause)}</p>${rowsMarkup([fixRow(analysis, fix)])}</div>${exhibitsMarkup(limitation)}</article>`;
}

export function causesMarkup({ analysis, explanation }: Report): Markup | false {
  const { causes, limitations } = explanation;
  const entries = [
    ...causes.map((cause) => causeMarkup(analysis, cause)),
    ...limitations.map((limitation) => limitationMarkup(analysis, limitation)),
    ...analysis.findings.filter(({ waived }) => waived).map((finding) => findingMarkup(analysis, finding)),
  ];
  return entries.length > 0 && markup`<h2>Causes and fixes</h2>${entries}`;
}
