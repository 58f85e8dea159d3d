import type { Analysis } from '../analysis/analysis.ts';
import { describeCounts } from '../analysis/counts.ts';
import { bothPictures, loneCaption, PICTURES } from '../analysis/received.ts';
import type { TimingRow } from '../analysis/timing-summary.ts';
import { groupBy } from '../base/arrays.ts';
import { capitalised, grouped, printable } from '../base/text.ts';
import { describePart } from '../capture/part.ts';
import { PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import { mapOf } from '../detect/interpretation.ts';
import { moduleVariants } from '../explain/explanation.ts';
import { describeSymptoms } from '../explain/symptoms/words.ts';
import { describeWrites } from '../explain/write-account.ts';
import { cellOf, controllerOf } from '../modules/module.ts';
import { caveatOfFixes, showsFixes } from '../explain/replayed.ts';
import { formatPinMap } from '../wiring/pins.ts';
import { describeAdvice, describeFlags, describeSettings, noteOf, type Report, type Verdict } from './report.ts';
import { asSeen, drawMarks, drawScreen, styled, tabulated, type Terminal, wrapped } from './terminal.ts';
import { causeLines, STYLE_OF_TONE } from './text-causes.ts';
import { MARKS, timingCells, TONES } from './timing-cells.ts';

function screenCaption({ analysis, file, at, screen, comparison }: Report): string {
  const end = analysis.capture.isPart ? 'the end of this part' : 'the end';
  const moment = at === undefined ? `at ${end} of ${file.name}` : `at ${analysis.formatTime(at)} in ${file.name}`;
  const isText = cellOf(analysis.module) !== undefined;
  const hasUnknown = screen.dots.includes(PIXEL_UNKNOWN) || (isText && screen.codes?.flat().includes(null));
  const legend = hasUnknown ? ' (░ is unknown)' : '';
  const [shows, isOff] = showsFixes(analysis)
    ? ['With the fixes, the display would show this', 'With the fixes, the display would be off']
    : [
        comparison?.matches === false ? 'The firmware draws this' : 'The display should show this',
        'The display is off',
      ];
  if (screen.on) return `${shows} ${moment}${legend}:`;
  return isText ? `${isOff} ${moment}. Its RAM holds this${legend}:` : `${isOff} ${moment}:`;
}

function pictureLines({ analysis, screen, screenModule, at }: Report, terminal: Terminal): string[] {
  const drawn = (shown: Screen, caption?: string): string[] => [
    ...(caption ? [`  ${caption}${shown.on ? '' : '. The display is off'}`] : []),
    ...drawScreen(shown, screenModule, terminal),
  ];
  if (showsFixes(analysis)) return drawn(screen);
  const both = bothPictures(analysis, at);
  if (!both) return drawn(screen, loneCaption(analysis));
  return [...drawn(both.meant, PICTURES.meant.caption), ...drawn(asSeen(both.received), PICTURES.received.caption)];
}

function comparisonLines({ screen, screenModule, comparison, marks }: Report, terminal: Terminal): string[] {
  if (!comparison) return [];
  return [
    ...wrapped(terminal, `  ${MARKS[comparison.matches ? 'pass' : 'fail']} `, comparison.message),
    ...(marks?.includes(1) ? drawMarks(marks, screen, screenModule).map((line) => styled(terminal, 'red', line)) : []),
  ];
}

function interpretationLines(analysis: Analysis, terminal: Terminal): string[] {
  const { detection } = analysis;
  if (detection.alternatives.length === 0) return [];
  return [detection.interpretation, ...detection.alternatives].flatMap((interpretation, index) => [
    '',
    printable(
      `${index ? 'Another interpretation' : 'This interpretation'}: --module ${interpretation.module.id} --map ${formatPinMap(mapOf(interpretation))}`,
    ),
    ...(index ? drawScreen(analysis.screenUnder(interpretation), interpretation.module, terminal) : []),
  ]);
}

function timingLines(analysis: Analysis, terminal: Terminal): string[] {
  const { timing, waits, notMeasurable } = analysis;
  const cells = (row: TimingRow, label: string, name: string): string[] => {
    const { limit, worst, margin } = timingCells(row);
    return [label, limit, worst, margin, ...[row.checked, row.violations, row.unresolved].map(grouped), name];
  };
  const rows = [
    ...timing
      .filter(({ checked }) => checked > 0)
      .map((row) => cells(row, `${MARKS[row.status]} ${row.symbol}`, row.name)),
    ...waits.map((row) =>
      cells(row, `${MARKS[row.violations ? row.severity : row.status]} ${row.rule}`, `Wait after ${row.after}`),
    ),
  ];
  const table = tabulated(
    [['Timing', 'Limit', 'Worst', 'Margin', 'Checked', 'Violations', 'Unresolved', ''], ...rows],
    [1, 2, 3, 4, 5, 6],
  );
  const unmeasured = [...groupBy(notMeasurable, ({ reason }) => reason)].flatMap(([reason, parameters]) =>
    wrapped(terminal, '  – ', `Not measurable: ${parameters.map(({ symbol }) => symbol).join(', ')}. ${reason}`),
  );
  const counts = describeCounts(analysis).flatMap((sentence) => wrapped(terminal, '  ', sentence));
  return [
    '',
    ...(rows.length ? [styled(terminal, 'bold', table[0]), ...table.slice(1)] : []),
    ...unmeasured,
    ...counts,
  ];
}

function variantLines(analysis: Analysis, terminal: Terminal, isVerbose: boolean): string[] {
  const shown = isVerbose || analysis.lastDrawing.on ? moduleVariants(analysis) : [];
  const lines = shown.flatMap((variant) =>
    wrapped(
      terminal,
      '  - ',
      `${capitalised(variant.shows)} (${describeFlags(variant)}).${isVerbose ? ` ${variant.fix}` : ''}`,
    ),
  );
  const heading = 'If your display looks like one of these, you may have a different variant';
  return lines.length ? ['', styled(terminal, 'bold', heading), ...lines] : [];
}

/** What was guessed or assumed in a few lines, and where the rest is. */
function footer({ analysis, explanation, symptoms }: Report, terminal: Terminal): string[] {
  const { isModuleGuessed, isWiringGuessed } = analysis.detection;
  const guessed = {
    Module: isModuleGuessed && ' Guessed: set it with --module.',
    Wiring: isWiringGuessed && '. Guessed: set it with --map.',
  };
  const settings = describeSettings(analysis).flatMap(([label, text]) => {
    if (label === 'Module' || label === 'Wiring')
      return label === 'Module' || guessed.Wiring
        ? [[label, `${text}${label === 'Module' && guessed.Module ? '.' : ''}${guessed[label] || ''}`]]
        : [];
    return label === 'Capture' || label === 'Options' ? [[label, text]] : [];
  });
  const { picture, causes, limitations } = explanation;
  const hints = [
    '--verbose adds the timing table and the assumptions.',
    symptoms.length === 0 && picture === 'sound' && 'If your display looks different, add --symptom.',
    causes.length + limitations.length > 0 && '"lcd-replay explain ID" explains an [id].',
  ];
  const unknown = picture === 'unknown' ? analysis.model.assumptions : [];
  return [
    '',
    ...[...settings, ...[...analysis.inputNotes, ...unknown].map((text) => ['Note', text])].flatMap(([label, text]) =>
      wrapped(terminal, `  ${label.padEnd(9)}`, text),
    ),
    ...wrapped(terminal, '  ', hints.filter(Boolean).join(' ')).map((line) => styled(terminal, 'dim', line)),
  ];
}

function details({ analysis }: Report, terminal: Terminal): string[] {
  const writes = controllerOf(analysis.module).standsIn === 'list' ? undefined : describeWrites(analysis);
  const remarks = [...analysis.guesses, ...analysis.assumptions, ...analysis.notes, ...describeAdvice(analysis)];
  return [
    ...timingLines(analysis, terminal),
    '',
    ...describeSettings(analysis).flatMap(([label, text]) => wrapped(terminal, `  ${label.padEnd(12)}`, text)),
    ...(writes ? wrapped(terminal, `  ${'Data'.padEnd(12)}`, writes) : []),
    ...remarks.flatMap((remark) => wrapped(terminal, `  ${'Note'.padEnd(12)}`, remark)),
  ];
}

export function toText(report: Report, terminal: Terminal, isVerbose = false): string {
  const { analysis, verdict } = report;
  const { picture, answer } = report.explanation;
  const isList = !analysis.hasPicture;
  const answerLines = (label: string, tone: Verdict['kind'], text: string): string[] =>
    wrapped(terminal, `${`${label}:`.padEnd(11)}${MARKS[tone]} `, text).map((line) =>
      styled(terminal, STYLE_OF_TONE[tone], line),
    );
  const labelled = (label: string, text?: string): string[] =>
    (text?.split('\n') ?? []).flatMap((line, index) => wrapped(terminal, (index ? '' : `${label}:`).padEnd(11), line));
  return [
    ...answerLines('Picture', TONES[picture], answer),
    ...answerLines('Datasheet', verdict.tone, verdict.answer),
    ...labelled('You see', report.symptoms.length ? describeSymptoms(report.symptoms) : undefined),
    ...labelled('Part', describePart(analysis.capture)),
    ...labelled('Note', noteOf(report)),
    ...labelled('Replay', caveatOfFixes(analysis)),
    ...(isList ? [] : ['', ...wrapped(terminal, '  ', screenCaption(report)), ...pictureLines(report, terminal)]),
    ...comparisonLines(report, terminal),
    ...causeLines(report, terminal, isVerbose),
    ...interpretationLines(analysis, terminal),
    ...(report.symptoms.length || report.comparison?.matches === false
      ? []
      : variantLines(analysis, terminal, isVerbose)),
    ...(controllerOf(analysis.module).standsIn && !isVerbose ? timingLines(analysis, terminal) : []),
    ...(isVerbose ? details : footer)(report, terminal),
    '',
  ].join('\n');
}
