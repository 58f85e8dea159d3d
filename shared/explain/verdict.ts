// The one line at the top. Pass and Fail are claims, and each needs its proof.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { counted, listed } from '../base/text.ts';
import type { Severity } from '../findings/rule.ts';
import type { ScreenComparison } from '../picture/compare.ts';
import { doubtsReading } from '../findings/doubt.ts';
import { explain } from './explanation.ts';

export interface Verdict {
  /** `inconclusive`: nothing is proved wrong, but there was nothing to check, or the capture may hide a fault. */
  kind: 'fail' | 'inconclusive' | 'warning' | 'unresolved' | 'pass';
  /** Whether the check fails, under the setup's `failOn`. */
  failed: boolean;
  label: string;
  detail: string;
}

const standing = (findings: readonly Finding[], level?: Severity): Finding[] =>
  findings.filter(({ severity, waived }) => !waived && severity === (level ?? severity));

function describeErrors(errors: Finding[]): string {
  const causes = new Set(errors.map(({ rule, follows }) => follows ?? rule));
  return `${counted(errors.length, 'error')}${errors.length > 1 && causes.size === 1 ? ' from one cause' : ''}`;
}

export function verdictOf(analysis: Analysis, comparison?: ScreenComparison): Verdict {
  const { findings, setup, transfers, doubts } = analysis;
  const { diagnoses } = explain(analysis);
  const { failOn = 'error', ignore = [] } = setup;
  const [errors, warnings] = [standing(findings, 'error'), standing(findings, 'warning').length];
  const unproved = standing(analysis.unproved);
  const unresolved = analysis.unresolved.reduce((sum, { rule, count }) => sum + (ignore.includes(rule) ? 0 : count), 0);
  const waived = findings.length - standing(findings).length;
  const headlines = doubts.flatMap(({ headline }) => headline ?? []);
  const differs = comparison?.matches === false;
  const isBlank = diagnoses.some(({ id }) => id === 'blank');
  const mistakes = diagnoses.filter(({ isMistake }) => isMistake).length;
  const hangs = standing(findings).some(({ occurrences }) => occurrences.rule.shows?.includes('hangs'));

  const parts = [
    errors.length && describeErrors(errors),
    warnings && counted(warnings, 'warning'),
    mistakes && counted(mistakes, 'likely mistake'),
    ...headlines,
    unproved.length && counted(unproved.length, 'unproved finding'),
    unresolved && counted(unresolved, 'unresolved check'),
    differs && 'a screen that differs',
    isBlank && 'a blank glass',
    waived && counted(waived, 'waived rule'),
  ].filter((part) => typeof part === 'string');
  const detail = listed(parts) || 'no breach in all that the capture can show';

  const isUndecided = unresolved + unproved.length > 0;
  const isInconclusive =
    headlines.length > 0 || standing(unproved, 'error').length > 0 || transfers.count === transfers.events;
  const isReadingInDoubt = doubts.some(doubtsReading);
  const isProvedToFail = (differs && !isReadingInDoubt) || errors.length > 0 || (failOn !== 'error' && warnings > 0);
  if (isInconclusive && !isProvedToFail)
    return { kind: 'inconclusive', failed: differs || failOn !== 'error', label: 'Inconclusive', detail };
  if (isProvedToFail || (failOn === 'unresolved' && isUndecided))
    return { kind: 'fail', failed: true, label: 'Fail', detail };
  if (warnings || isBlank || mistakes)
    return { kind: 'warning', failed: false, label: hangs ? 'Hangs' : isBlank ? 'Nothing shows' : 'No errors', detail };
  return isUndecided
    ? { kind: 'unresolved', failed: false, label: 'No errors', detail }
    : { kind: 'pass', failed: false, label: 'Pass', detail };
}
