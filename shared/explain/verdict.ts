// The second answer, about the datasheet, and the exit status. Pass and Fail are claims, and each needs its proof.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { counted, listed } from '../base/text.ts';
import { formatRate, SECOND } from '../base/units.ts';
import { questionsInterpretation } from '../findings/limitation.ts';
import type { Severity } from '../findings/rule.ts';
import { briefly } from './violations.ts';
import { explain } from './explanation.ts';

export interface Verdict {
  /** `inconclusive`: nothing is proved wrong, but there was nothing to check, or the capture may hide a fault. */
  kind: 'fail' | 'inconclusive' | 'warning' | 'unresolved' | 'pass';
  /** Whether the check fails, under the setup's `failOn`. */
  failed: boolean;
  /** A line with no full stop, and how grave it is. Neither depends on `failOn`, or on what the sheet allows. */
  answer: string;
  tone: Verdict['kind'];
}

const standing = (findings: readonly Finding[], level?: Severity): Finding[] =>
  findings.filter(({ severity, waived }) => !waived && severity === (level ?? severity));

/** The gravest breach, and how many causes have others. */
function describeViolations(analysis: Analysis, level: Severity): string {
  const causes = explain(analysis).causes.flatMap(({ finding, findings, tolerance }) => {
    const [first] = standing([...(finding ? [finding] : []), ...findings], level);
    return first ? [{ first, tolerance }] : [];
  });
  const { first } = causes.at(0) ?? { first: standing(analysis.findings, level)[0] };
  const more = causes.length > 1 ? `; and ${causes.length - 1} more` : '';
  const excuse =
    causes.length && causes.every(({ tolerance }) => tolerance)
      ? `. Popular drivers do ${more ? 'all of ' : ''}this`
      : '';
  return `${briefly(first, analysis)}${more}${excuse}`;
}

/** `differs` if the screen is not the one that was expected. */
export function verdictOf(analysis: Analysis, differs = false): Verdict {
  const { findings, setup, transfers, limitations, resolution } = analysis;
  const { diagnoses, picture } = explain(analysis);
  const { ignore = [] } = setup;
  const failOn = setup.failOn === 'picture' ? 'error' : (setup.failOn ?? 'error');
  const [errors, warnings] = [standing(findings, 'error').length, standing(findings, 'warning').length];
  const unconfirmed = standing(analysis.unconfirmed);
  const isTooCoarse = analysis.unresolved.some(({ rule }) => !ignore.includes(rule));
  const isUndecided = isTooCoarse || unconfirmed.length > 0;
  const lacks = [
    ...limitations.flatMap(({ headline }) => headline ?? []),
    ...(transfers.count === transfers.events ? ['no transfer to the display'] : []),
  ];
  const isInconclusive = lacks.length > 0 || standing(unconfirmed, 'error').length > 0;

  const waived = findings.length - standing(findings).length;
  const beside = waived ? ` (${counted(waived, 'rule')} waived)` : '';
  const [tone, answer]: [Verdict['tone'], string] = errors
    ? ['fail', `It breaks the datasheet${beside}: ${describeViolations(analysis, 'error')}`]
    : isInconclusive
      ? [
          'inconclusive',
          `It may or may not keep to the datasheet${beside}: the capture has ${listed(lacks) || 'a breach that it cannot prove'}`,
        ]
      : warnings
        ? [
            'warning',
            `It breaks no limit of the datasheet${beside}, but has a warning: ${describeViolations(analysis, 'warning')}`,
          ]
        : isUndecided
          ? [
              'unresolved',
              `It keeps to the datasheet${beside}, as far as ${isTooCoarse ? `sampling at ${formatRate(SECOND / resolution.ps)}` : 'this capture'} can tell`,
            ]
          : ['pass', `It keeps to the datasheet${beside}`];

  const isProvedToFail =
    (differs && !limitations.some(questionsInterpretation)) || errors > 0 || (failOn !== 'error' && warnings > 0);
  const hasMistakes = diagnoses.some(({ id, isMistake }) => isMistake || id === 'blank');
  const kind =
    isInconclusive && !isProvedToFail
      ? 'inconclusive'
      : isProvedToFail || (failOn === 'unresolved' && isUndecided)
        ? 'fail'
        : warnings || hasMistakes
          ? 'warning'
          : tone;
  const failsOnSheet = kind === 'fail' || (kind === 'inconclusive' && failOn !== 'error');
  return { kind, failed: differs || (setup.failOn === 'picture' ? picture !== 'sound' : failsOnSheet), answer, tone };
}
