// The causes, the capture's limitations and the waived rules, for a terminal.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding, UnconfirmedFinding } from '../analysis/findings.ts';
import { groupBy } from '../base/arrays.ts';
import { capitalised, continuing, counted, printable } from '../base/text.ts';
import { partsOf } from '../explain/cause-parts.ts';
import type { Cause } from '../explain/causes.ts';
import { folded } from '../explain/violations.ts';
import { type Diagnosis, wiringToTry } from '../findings/diagnosis.ts';
import type { Limitation } from '../findings/limitation.ts';
import { describeFailures } from '../modules/tolerance.ts';
import { formatPinMap } from '../wiring/pins.ts';
import { afterFixOf, ALSO_REMOVES, byRemoval, titlesOf } from './after-fix.ts';
import { describePlace } from './diagnosis-place.ts';
import type { Report, Verdict } from './report.ts';
import { type Style, styled, type Terminal, wrapped } from './terminal.ts';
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

/** One finding in full, for `--verbose` and for waived rules. */
const inFull = (finding: Finding, analysis: Analysis): string =>
  `[${finding.rule}] ${capitalised(finding.severity)}, ${timesOf(finding, analysis)}. ${finding.message}`;

function exhibits(diagnosis: Diagnosis): string[] {
  const [{ evidence = [], module }, rewiring] = [diagnosis, wiringToTry(diagnosis)];
  return [
    ...evidence.map((line) => `      ${printable(line)}`),
    ...(rewiring ? [`    Try     --map ${printable(formatPinMap(rewiring))}`] : []),
    ...(module ? [`    Try     --module ${module}`] : []),
  ];
}

function headingOf({ id, weight, title, isGuess, finding }: Cause, analysis: Analysis): string {
  const remarks = [
    weight === 'tolerated' && 'tolerated',
    finding?.severity,
    finding && timesOf(finding, analysis),
    isGuess && 'a guess',
  ].filter(Boolean);
  return `${title} [${id}]${remarks.length ? ` (${remarks.join(', ')})` : ''}`;
}

/** With `isVerbose`, what the fix removes follows in full. */
function describeTrial(cause: Cause, analysis: Analysis, isVerbose: boolean): string | undefined {
  const afterFix = afterFixOf(cause, analysis);
  if (!afterFix) return undefined;
  const { findings, diagnoses } = byRemoval(cause).removed;
  const titles = isVerbose ? '' : titlesOf([...findings, ...diagnoses]);
  const canShow = afterFix.pictures.length > 0 && analysis.setup.replay !== 'fixed';
  return [afterFix.says, titles && `${ALSO_REMOVES}: ${titles}.`, canShow && 'To see the result, add --replay fixed.']
    .filter(Boolean)
    .join(' ');
}

function linesOfCause(cause: Cause, analysis: Analysis, terminal: Terminal, isVerbose: boolean): string[] {
  const { weight, says, fix, tolerance, finding, diagnosis, diagnoses } = cause;
  const labelled = (label: string, text: string | false | undefined): string[] =>
    text
      ? text.split('\n').flatMap((line, index) => wrapped(terminal, `    ${(index ? '' : label).padEnd(8)}`, line))
      : [];
  const isBrief = weight === 'tolerated' && !isVerbose;
  const parts = partsOf(cause);
  const { removed, rest } = byRemoval(cause);
  const inDetail = (label: string, faults: typeof rest): string[] => [
    ...faults.findings.flatMap((later) => labelled(label, `${inFull(later, analysis)} See ${later.section}.`)),
    ...faults.diagnoses.flatMap((later) => labelled(label, `[${later.id}] ${later.cause}`)),
  ];
  const consequences = isVerbose
    ? [...inDetail('Removes', removed), ...inDetail('Also', rest)]
    : labelled(
        'Also',
        [
          ...rest.findings.map((later) => folded(later, analysis)),
          ...partsOf(rest).others.map(({ title }) => continuing(title)),
        ].join('; '),
      );
  const accounts = isVerbose || isBrief ? [] : parts.accounts;
  const isEffectTold = isBrief || accounts.length > 0 || finding?.occurrences.rule.shows !== undefined;
  const details = [says, ...accounts.map((account) => account.cause), tolerance && `${tolerance.shipped}.`];
  return [
    '',
    ...wrapped(terminal, `${WEIGHT_MARKS[weight]} `, headingOf(cause, analysis)).map((line) =>
      styled(terminal, STYLE_OF_TONE[TONES[weight]], line),
    ),
    ...wrapped(terminal, '    ', details.filter(Boolean).join(' ')),
    ...labelled('Where', diagnosis?.cells?.length ? describePlace(analysis, diagnosis) : undefined),
    ...labelled('Effect', (isVerbose || !isEffectTold) && finding?.effect),
    ...labelled('Reports', tolerance?.failures && describeFailures(tolerance.failures)),
    ...labelled('Fix', fix),
    ...(isBrief ? [] : [diagnosis ?? [], diagnoses].flat().flatMap((shown) => exhibits(shown))),
    ...labelled('Tried', describeTrial(cause, analysis, isVerbose)),
    ...consequences,
    ...labelled('See', isVerbose && [finding?.section, tolerance?.source].filter(Boolean).join('; ')),
  ];
}

function unconfirmedLines(findings: Finding[], analysis: Analysis, terminal: Terminal, isVerbose: boolean): string[] {
  if (findings.length === 0) return [];
  if (isVerbose)
    return findings.flatMap((finding) => wrapped(terminal, '    - ', `Unconfirmed: ${inFull(finding, analysis)}`));
  const list = findings.map((finding) => folded(finding, analysis)).join('; ');
  return wrapped(terminal, '    ', `Unconfirmed, and so not counted: ${list}.`);
}

/** Each limitation once, with the violations that it leaves unconfirmed. */
function limitationLines({ analysis, explanation }: Report, terminal: Terminal, isVerbose: boolean): string[] {
  const { limitations, causes } = explanation;
  const toldAs = ({ limitedBy }: UnconfirmedFinding): Limitation =>
    limitations.includes(limitedBy)
      ? limitedBy
      : ([...limitations, ...analysis.unconfirmed.map((other) => other.limitedBy)].find(
          ({ id }) => id === limitedBy.id,
        ) ?? limitedBy);
  const unconfirmed = groupBy(analysis.unconfirmed, toldAs);
  return [...new Set([...limitations, ...unconfirmed.keys()])].flatMap((limitation) => {
    const { id, title, isGuess, fix } = limitation;
    const findings = unconfirmed.get(limitation) ?? [];
    const list = unconfirmedLines(findings, analysis, terminal, isVerbose);
    if (causes.some(({ diagnosis }) => diagnosis === limitation)) return ['', ...list];
    const reasons = new Set([limitation, ...findings.map(({ limitedBy }) => limitedBy)].map(({ cause }) => cause));
    return [
      '',
      styled(terminal, 'cyan', `${MARKS.unresolved} ${title} [${id}]${isGuess ? ' (a guess)' : ''}`),
      ...wrapped(terminal, '    ', [...reasons].join(' ')),
      ...list,
      ...wrapped(terminal, '    Fix     ', fix),
      ...exhibits(limitation),
    ];
  });
}

export function causeLines(report: Report, terminal: Terminal, isVerbose: boolean): string[] {
  const {
    analysis,
    explanation: { causes, diagnoses },
  } = report;
  const lines = (isTolerated: boolean): string[] =>
    causes
      .filter(({ weight }) => (weight === 'tolerated') === isTolerated)
      .flatMap((cause) => linesOfCause(cause, analysis, terminal, isVerbose));
  const waived = [
    ...analysis.findings.filter((finding) => finding.waived).map((finding) => inFull(finding, analysis)),
    ...diagnoses.filter(({ id }) => analysis.isWaived(id)).map(({ id, title }) => `[${id}] ${title}.`),
  ].flatMap((text) => ['', ...wrapped(terminal, '  ', `Waived: ${text}`).map((line) => styled(terminal, 'dim', line))]);
  return [...lines(false), ...limitationLines(report, terminal, isVerbose), ...lines(true), ...waived];
}
