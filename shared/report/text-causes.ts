// The causes, the doubts and the waived rules, for a terminal.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { groupBy } from '../base/arrays.ts';
import { continuing, counted, printable } from '../base/text.ts';
import { folded } from '../explain/violations.ts';
import { partsOf } from '../explain/cause-parts.ts';
import type { Cause } from '../explain/causes.ts';
import { explain } from '../explain/explanation.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import { formatPinMap } from '../wiring/pins.ts';
import { describePlace } from './diagnosis-place.ts';
import type { Verdict } from './report.ts';
import { drawScreen, type Style, styled, type Terminal, wrapped } from './terminal.ts';
import { MARKS, TONES, WEIGHT_MARKS } from './timing-cells.ts';

export const STYLE_OF_TONE: Record<Verdict['kind'], Style> = {
  fail: 'red',
  inconclusive: 'cyan',
  warning: 'yellow',
  unresolved: 'cyan',
  pass: 'green',
};

const timesOf = ({ count, first }: Finding, analysis: Analysis): string =>
  `${count === 1 ? 'at' : `${counted(count, 'time')}, first at`} ${analysis.formatTime(first)}`;

const tagOf = (finding: Finding, analysis: Analysis): string =>
  `${finding.severity} ${finding.rule}, ${timesOf(finding, analysis)}`;

/** What a diagnosis has to show, and to try. */
function exhibits(
  { evidence = [], picture, rewiring, module }: Diagnosis,
  analysis: Analysis,
  terminal: Terminal,
): string[] {
  return [
    ...evidence.map((line) => `      ${printable(line)}`),
    ...(picture ? drawScreen(picture, analysis.module, terminal).map((line) => `  ${line}`) : []),
    ...(rewiring ? [`    Try     --map ${printable(formatPinMap(rewiring))}`] : []),
    ...(module ? [`    Try     --module ${module}`] : []),
  ];
}

function linesOfCause(cause: Cause, analysis: Analysis, terminal: Terminal, isVerbose: boolean): string[] {
  const { id, weight, title, says, fix, isGuess, tolerance, finding, diagnosis, findings, diagnoses } = cause;
  const labelled = (label: string, text: string | false | undefined): string[] =>
    text ? wrapped(terminal, `    ${label.padEnd(8)}`, text) : [];
  const tag = finding ? tagOf(finding, analysis) : [id, isGuess && 'a guess'].filter(Boolean).join(', ');
  const isBrief = weight === 'tolerated' && !isVerbose;
  const parts = partsOf(cause);
  const consequences = isVerbose
    ? [
        ...findings.flatMap((own) => labelled('Also', `${tagOf(own, analysis)}: ${own.message} See ${own.section}.`)),
        ...diagnoses.flatMap((own) => labelled('Also', own.cause)),
      ]
    : labelled(
        'Also',
        [...findings.map((own) => folded(own, analysis)), ...parts.others.map((own) => continuing(own.title))].join(
          ', ',
        ),
      );
  const accounts = isVerbose || isBrief ? [] : parts.accounts;
  return [
    '',
    ...wrapped(
      terminal,
      `${WEIGHT_MARKS[weight]} `,
      `${weight === 'tolerated' && finding ? 'Tolerated: ' + continuing(title) : title} (${tag})`,
    ).map((line) => styled(terminal, STYLE_OF_TONE[TONES[weight]], line)),
    ...wrapped(
      terminal,
      '    ',
      [says, ...accounts.map((own) => own.cause), tolerance && `${tolerance.shipped}.`].filter(Boolean).join(' '),
    ),
    ...labelled('Where', diagnosis?.cells?.length ? describePlace(analysis, diagnosis) : undefined),
    ...labelled(
      'Effect',
      (isVerbose || (!isBrief && accounts.length === 0 && !finding?.occurrences.rule.shows)) && finding?.effect,
    ),
    ...labelled('Fix', fix),
    ...(isBrief
      ? []
      : [...(diagnosis ? [diagnosis] : []), ...diagnoses].flatMap((own) => exhibits(own, analysis, terminal))),
    ...consequences,
    ...labelled('See', isVerbose && [finding?.section, tolerance?.source].filter(Boolean).join('; ')),
  ];
}

function limitationLines(analysis: Analysis, terminal: Terminal, isVerbose: boolean): string[] {
  const { limitations, causes } = explain(analysis);
  const unconfirmed = groupBy(analysis.unconfirmed, ({ reason }) => reason);
  const listOf = (own: Finding[] = []): string[] =>
    isVerbose
      ? own.flatMap((finding) =>
          wrapped(terminal, '    - ', `Unproved ${tagOf(finding, analysis)}: ${finding.message}`),
        )
      : own.length
        ? wrapped(
            terminal,
            '    ',
            `Unproved, and so not counted: ${own.map((finding) => folded(finding, analysis)).join(', ')}.`,
          )
        : [];
  const told = [...limitations, ...causes].map(({ title }) => `${title}.`);
  const head = (title: string): string[] => ['', styled(terminal, 'cyan', `${MARKS.unresolved} ${title}`)];
  return [
    ...limitations.flatMap((limitation) => [
      ...head(`${limitation.title}${limitation.isGuess ? ' (a guess)' : ''}`),
      ...wrapped(terminal, '    ', limitation.cause),
      ...listOf(unconfirmed.get(`${limitation.title}.`)),
      ...wrapped(terminal, '    Fix     ', limitation.fix),
      ...exhibits(limitation, analysis, terminal),
    ]),
    ...causes.flatMap(({ title }) =>
      unconfirmed.has(`${title}.`) ? ['', ...listOf(unconfirmed.get(`${title}.`))] : [],
    ),
    ...[...unconfirmed]
      .filter(([reason]) => !told.includes(reason))
      .flatMap(([reason, own]) => [
        ...head(reason.replace(/\.$/, '')),
        ...listOf(own),
        ...wrapped(terminal, '    Fix     ', own[0].remedy),
      ]),
  ];
}

export function causeLines(analysis: Analysis, terminal: Terminal, isVerbose: boolean): string[] {
  const lines = (isTolerated: boolean): string[] =>
    explain(analysis)
      .causes.filter(({ weight }) => (weight === 'tolerated') === isTolerated)
      .flatMap((cause) => linesOfCause(cause, analysis, terminal, isVerbose));
  const waived = analysis.findings
    .filter((own) => own.waived)
    .flatMap((own) => [
      '',
      ...wrapped(terminal, '  ', `Waived ${tagOf(own, analysis)}: ${own.message}`).map((line) =>
        styled(terminal, 'dim', line),
      ),
    ]);
  return [...lines(false), ...limitationLines(analysis, terminal, isVerbose), ...lines(true), ...waived];
}
