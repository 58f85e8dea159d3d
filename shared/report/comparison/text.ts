import { range } from '../../base/arrays.ts';
import { continuing, printable } from '../../base/text.ts';
import { formatMoment, NS } from '../../base/units.ts';
import type { Comparison } from '../../compare/comparison.ts';
import { isDifference } from '../../compare/row.ts';
import { SIDES } from '../../compare/sides.ts';
import { PIXEL_UNKNOWN, type Screen } from '../../controllers/kit/screen.ts';
import { cellOf, type Module } from '../../modules/module.ts';
import { BUS_NAMES } from '../../wiring/roles.ts';
import { asSeen, drawScreen, styled, tabulated, type Terminal, wrapped } from '../terminal.ts';
import { STYLE_OF_TONE } from '../text-causes.ts';
import { MARKS } from '../timing-cells.ts';
import {
  causeOf,
  describeRegister,
  describeRest,
  HEADINGS,
  headlineOf,
  loneFaultsOf,
  NOTHING_TIGHTER,
  ROW_LABELS,
  tighteningsOf,
} from './phrases.ts';
import type { ComparisonSummary } from './summary.ts';

const MOST_ROWS = 40;

/** The places that differ, as a picture of its own. A pixel that one capture never draws stays unknown. */
function markedScreen({ screens: { good, bad }, marks }: Comparison['screen'], module: Module): Screen {
  const { width, height, rgb } = good;
  const cell = cellOf(module);
  const differs = (
    column: number,
    row: number,
    { width: across, height: down }: { width: number; height: number },
  ): boolean =>
    range(down, row * down).some((y) =>
      marks.subarray(y * width + column * across, y * width + (column + 1) * across).includes(1),
    );
  const codes =
    cell &&
    range(height / cell.height).map((row) =>
      range(width / cell.width).map((column) => Number(differs(column, row, cell))),
    );
  const text = codes?.map((row) => row.map((code) => (code ? '^' : ' ')).join(''));
  return {
    width,
    height,
    on: true,
    dots: marks.map((mark, at) =>
      good.dots[at] === PIXEL_UNKNOWN || bad.dots[at] === PIXEL_UNKNOWN ? PIXEL_UNKNOWN : mark,
    ),
    codes,
    text,
    rgb: rgb?.map((_, at) => 0xff * marks[Math.floor(at / 3)]),
  };
}

function endingLines(
  { screen, scripts, registers: ofController }: Comparison,
  { registers, screen: { text } }: ComparisonSummary,
  terminal: Terminal,
): string[] {
  const { module } = scripts.good.analysis;
  const drawn = (caption: string, picture: Screen): string[] => [
    `  ${caption}`,
    ...drawScreen(asSeen(picture), module, terminal),
  ];
  const { good, bad } = screen.screens;
  return [
    ...wrapped(terminal, '  ', text),
    ...(screen.isSame ? [] : [...drawn('Good', good), ...drawn('Bad', bad)]),
    ...(screen.dots && good.on && bad.on ? drawn('Differences', markedScreen(screen, module)) : []),
    // The settings of an expander or a multiplexer follow the controller's registers.
    ...registers.flatMap((register, index) => [
      `  ${index < ofController.length ? 'Register ' : ''}${register.name}`,
      ...SIDES.flatMap((side) => wrapped(terminal, `    ${side.padEnd(6)}`, describeRegister(register[side]))),
    ]),
  ];
}

function commandLines(summary: ComparisonSummary, terminal: Terminal): string[] {
  const rest = describeRest(summary, MOST_ROWS);
  const lines = summary.commands.slice(0, MOST_ROWS).flatMap(({ kind, text, good, bad }) => {
    const [mark, label] = ROW_LABELS[kind];
    const isQuiet = !isDifference({ kind });
    const when = isQuiet ? '' : ` [good ${formatMoment(good.atNs * NS)}, bad ${formatMoment(bad.atNs * NS)}]`;
    return wrapped(terminal, `  ${mark} ${label.padEnd(10)}`, text + when).map((line) =>
      styled(terminal, isQuiet ? 'dim' : 'yellow', line),
    );
  });
  return [
    ...lines,
    ...(rest
      ? [`  ${rest} The HTML report lists more (--report FILE.html).`]
      : lines.length
        ? []
        : ['  Neither capture has a command.']),
  ];
}

function tighterLines(summary: ComparisonSummary, terminal: Terminal): string[] {
  const rows = tighteningsOf(summary).map(({ name, good, bad }) => [name, good, bad]);
  const lines = [
    ...loneFaultsOf(summary).flatMap(({ only, label, severity, title, message, fix }) => [
      ...wrapped(terminal, `  ${MARKS[severity]} `, `Only in the ${only} capture: ${continuing(title)} [${label}]`),
      ...wrapped(terminal, '    ', message),
      ...(only === 'bad' ? wrapped(terminal, '    Fix  ', fix) : []),
    ]),
    ...(rows.length ? tabulated([['', 'Good', 'Bad'], ...rows], [1, 2]) : []),
  ];
  return lines.length ? lines : [`  ${NOTHING_TIGHTER}`];
}

export function comparisonText(comparison: Comparison, summary: ComparisonSummary, terminal: Terminal): string {
  const { captures, notes } = summary;
  const [{ mark, tone, text: headline }, cause] = [headlineOf(summary), causeOf(summary)];
  const heading = (text: string): string[] => ['', styled(terminal, 'bold', text)];
  return [
    ...wrapped(terminal, `${mark} `, headline).map((line) => styled(terminal, STYLE_OF_TONE[tone], line)),
    ...wrapped(terminal, '  ', `${cause.heading}: ${cause.text}`),
    '',
    ...SIDES.map((side) => printable(`  ${side.padEnd(8)}${captures[side].name}, ${BUS_NAMES[captures[side].bus]}`)),
    printable(`  module  ${comparison.scripts.good.analysis.module.name}`),
    ...notes.flatMap((note) => wrapped(terminal, '  note    ', note)),
    ...heading(HEADINGS.ending),
    ...endingLines(comparison, summary, terminal),
    ...heading(HEADINGS.commands),
    ...commandLines(summary, terminal),
    ...heading(HEADINGS.tighter),
    ...tighterLines(summary, terminal),
    '',
  ].join('\n');
}
