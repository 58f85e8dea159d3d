// The second answer, about the datasheet, and the exit status. Pass and Fail are claims, and each needs its proof.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { counted } from '../base/text.ts';
import { formatRate, SECOND } from '../base/units.ts';
import { BLANK } from '../controllers/kit/faults.ts';
import { questionsInterpretation } from '../findings/limitation.ts';
import type { Severity } from '../findings/rule.ts';
import { sentenceOf } from './answers.ts';
import type { Cause } from './causes.ts';
import { explain } from './explanation.ts';
import { briefly } from './violations.ts';

export interface Verdict {
  /** `inconclusive`: nothing is proved wrong, but there was nothing to check, or the capture may hide a fault. */
  kind: 'fail' | 'inconclusive' | 'warning' | 'unresolved' | 'pass';
  /** Whether the check fails, under the setup's `failOn`. */
  failed: boolean;
  /** The text after "Datasheet:", and its mark. Neither depends on `failOn`, or on mistakes that the datasheet allows. */
  answer: string;
  tone: Verdict['kind'];
}

const standing = (findings: readonly Finding[], level?: Severity): Finding[] =>
  findings.filter(({ severity, waived }) => !waived && severity === (level ?? severity));

/** Such as "2 violations. Worst: write while the controller is busy". */
function describeViolations(analysis: Analysis, level: Severity): string {
  const all = standing(analysis.findings, level);
  const [worst = all[0]] = explain(analysis).causes.flatMap(({ finding, findings }) =>
    standing([...(finding ? [finding] : []), ...findings], level),
  );
  const isOne = all.length === 1;
  const tolerated = all.every(({ tolerance }) => tolerance) ? `. Most boards tolerate ${isOne ? 'this' : 'these'}` : '';
  const count = counted(all.length, level === 'error' ? 'violation' : 'warning');
  return `${count}${isOne ? '' : '. Worst'}: ${briefly(worst, analysis)}${tolerated}`;
}

/** What may hide a violation, as lower-case clauses. */
function hidingLimitations({ limitations, transfers }: Analysis): string[] {
  return [
    ...limitations.flatMap(({ headline }) => headline ?? []),
    ...(transfers.count === transfers.events ? ['the capture holds no transfer to the display'] : []),
  ];
}

const isTooCoarse = ({ unresolved }: Analysis): boolean => unresolved.some(({ waived }) => !waived);

function toneOf(analysis: Analysis): Verdict['tone'] {
  const { findings, unconfirmed } = analysis;
  if (standing(findings, 'error').length) return 'fail';
  if (hidingLimitations(analysis).length || standing(unconfirmed, 'error').length) return 'inconclusive';
  if (standing(findings, 'warning').length) return 'warning';
  return isTooCoarse(analysis) || standing(unconfirmed).length ? 'unresolved' : 'pass';
}

function describeInconclusive(analysis: Analysis): string {
  const hiding = hidingLimitations(analysis);
  if (hiding.length === 0)
    return `Inconclusive. The capture cannot confirm ${counted(standing(analysis.unconfirmed, 'error').length, 'possible violation')}`;
  const { picture, causes } = explain(analysis);
  const isInFirstAnswer =
    picture === 'unknown' || (hiding.length === 1 && causes[0]?.diagnosis?.rewiring !== undefined);
  return isInFirstAnswer ? 'Inconclusive, for the same reason' : `Inconclusive. ${sentenceOf(hiding)}`;
}

const ANSWERS: Record<Verdict['tone'], (analysis: Analysis) => string> = {
  fail: (analysis) => describeViolations(analysis, 'error'),
  inconclusive: describeInconclusive,
  warning: (analysis) => describeViolations(analysis, 'warning'),
  unresolved: (analysis) =>
    isTooCoarse(analysis)
      ? `No violation found. Some limits are too close to decide at ${formatRate(SECOND / analysis.resolution.ps)}`
      : `No violation found. The capture cannot confirm ${counted(standing(analysis.unconfirmed).length, 'possible warning')}`,
  pass: () => 'No violation found',
};

/** A mistake that the datasheet allows makes the verdict a warning, unless it is waived. */
const hasMistake = ({ diagnosis, diagnoses }: Cause): boolean =>
  [...(diagnosis ? [diagnosis] : []), ...diagnoses].some(({ id, isMistake }) => isMistake || id === BLANK.id);

/** `differs` if the screen is not the one that was expected. */
export function verdictOf(analysis: Analysis, differs = false): Verdict {
  const { findings, setup, limitations } = analysis;
  const { causes, picture } = explain(analysis);
  const failOn = setup.failOn === 'picture' ? 'error' : (setup.failOn ?? 'error');
  const tone = toneOf(analysis);
  const waived = findings.length - standing(findings).length;
  const answer = `${ANSWERS[tone](analysis)}${waived ? ` (${counted(waived, 'rule')} waived)` : ''}`;

  const hasWarnings = standing(findings, 'warning').length > 0;
  const isUndecided = isTooCoarse(analysis) || standing(analysis.unconfirmed).length > 0;
  const isProvedToFail =
    tone === 'fail' || (differs && !limitations.some(questionsInterpretation)) || (failOn !== 'error' && hasWarnings);
  const kindOf = (): Verdict['kind'] => {
    if (isProvedToFail) return 'fail';
    if (tone === 'inconclusive') return tone;
    if (failOn === 'unresolved' && isUndecided) return 'fail';
    return causes.some(hasMistake) ? 'warning' : tone;
  };
  const kind = kindOf();
  const failsOnDatasheet = kind === 'fail' || (kind === 'inconclusive' && failOn !== 'error');
  const failed = differs || (setup.failOn === 'picture' ? picture !== 'sound' : failsOnDatasheet);
  return { kind, failed, answer, tone };
}
