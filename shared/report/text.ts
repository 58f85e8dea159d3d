import type { Analysis } from '../analysis/analysis.ts';
import { bothPictures, loneCaption, PICTURES } from '../analysis/received.ts';
import { groupBy } from '../base/arrays.ts';
import { capitalised, grouped, printable } from '../base/text.ts';
import { PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import { mapOf } from '../detect/interpretation.ts';
import { cellOf, controllerOf } from '../modules/module.ts';
import { formatPinMap } from '../wiring/pins.ts';
import { causeLines, STYLE_OF_TONE } from './text-causes.ts';
import { describeAdvice, describeFlags, describeSettings, type Report, type Verdict } from './report.ts';
import { asSeen, drawScreen, styled, tabulated, type Terminal, wrapped } from './terminal.ts';
import { MARKS, timingCells, TONES } from './timing-cells.ts';
import { explain, moduleVariants } from '../explain/explanation.ts';

function screenCaption({ analysis, at, screen }: Report): string {
  const moment = at === undefined ? 'at the end' : `at ${analysis.formatTime(at)}`;
  const off = cellOf(analysis.module) ? ': the display is off; this is what it holds' : ': the glass is not driven';
  return `${moment}${screen.on ? '' : off}`;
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

function interpretationLines(analysis: Analysis, terminal: Terminal): string[] {
  const { detection } = analysis;
  if (detection.alternatives.length === 0) return [];
  return [detection.interpretation, ...detection.alternatives].flatMap((interpretation, index) => [
    '',
    printable(
      `${index ? 'Another reading' : 'This reading'}: --module ${interpretation.module.id} --map ${formatPinMap(mapOf(interpretation))}`,
    ),
    ...(index ? drawScreen(analysis.screenUnder(interpretation), interpretation.module, terminal) : []),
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

function variantLines(analysis: Analysis, terminal: Terminal, isVerbose: boolean): string[] {
  // A user who has named the module knows which board it is.
  const shown = moduleVariants(analysis).filter(
    ({ options }) =>
      isVerbose || (analysis.lastDrawing.on && (options !== undefined || analysis.detection.isModuleGuessed)),
  );
  const lines = shown.flatMap((own) =>
    wrapped(terminal, '  - ', `${capitalised(own.shows)}: see ${describeFlags(own)}.${isVerbose ? ` ${own.fix}` : ''}`),
  );
  return lines.length
    ? ['', styled(terminal, 'bold', 'If your glass shows one of these, it is another board'), ...lines]
    : [];
}

/** What was guessed or assumed in a few lines, and where the rest is. */
function footer(analysis: Analysis, terminal: Terminal): string[] {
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
  const unknown = explain(analysis).picture === 'unknown' ? analysis.model.assumptions : [];
  return [
    '',
    ...[...settings, ...[...analysis.inputNotes, ...unknown].map((text) => ['Note', text])].flatMap(([label, text]) =>
      wrapped(terminal, `  ${label.padEnd(9)}`, text),
    ),
    styled(terminal, 'dim', '  --verbose adds every consequence, the timing table, and what was assumed.'),
  ];
}

function details(analysis: Analysis, terminal: Terminal): string[] {
  const remarks = [...analysis.guesses, ...analysis.assumptions, ...analysis.notes, ...describeAdvice(analysis)];
  return [
    ...timingLines(analysis, terminal),
    '',
    ...describeSettings(analysis).flatMap(([label, text]) => wrapped(terminal, `  ${label.padEnd(12)}`, text)),
    ...remarks.flatMap((remark) => wrapped(terminal, `  ${'Note'.padEnd(12)}`, remark)),
  ];
}

export function toText(report: Report, terminal: Terminal, isVerbose = false): string {
  const { analysis, file, screen, verdict, comparison } = report;
  const { picture, answer } = explain(analysis);
  const hasUnknown =
    screen.dots.includes(PIXEL_UNKNOWN) || (cellOf(analysis.module) && screen.codes?.flat().includes(null));
  const isList = controllerOf(analysis.module).standsIn === 'list';
  const answerLines = (tone: Verdict['kind'], text: string): string[] =>
    wrapped(terminal, `${MARKS[tone]} `, text).map((line) => styled(terminal, STYLE_OF_TONE[tone], line));
  return [
    ...answerLines(TONES[picture], answer),
    ...answerLines(verdict.tone, verdict.answer),
    ...(isList
      ? []
      : [
          '',
          printable(`  ${file.name} ${screenCaption(report)}${hasUnknown ? ' (░ is unknown)' : ''}`),
          ...pictureLines(report, terminal),
        ]),
    ...(comparison ? wrapped(terminal, `  ${MARKS[comparison.matches ? 'pass' : 'fail']} `, comparison.message) : []),
    ...causeLines(analysis, terminal, isVerbose),
    ...interpretationLines(analysis, terminal),
    ...variantLines(analysis, terminal, isVerbose),
    ...(controllerOf(analysis.module).standsIn && !isVerbose ? timingLines(analysis, terminal) : []),
    ...(isVerbose ? details : footer)(analysis, terminal),
    '',
  ].join('\n');
}
