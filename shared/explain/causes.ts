// Groups findings and diagnoses into causes, each told once with its consequences under it, the most important first.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { bothPictures } from '../analysis/received.ts';
import { capitalised } from '../base/text.ts';
import { RUNT_PULSE } from '../bus/rules.ts';
import { BLANK, BUSY } from '../controllers/kit/faults.ts';
import { type Diagnosis, GARBLED } from '../findings/diagnosis.ts';
import type { FaultId } from '../findings/fault.ts';
import { heaviest, type Weight, WEIGHTS } from '../findings/rule.ts';
import type { Tolerance } from '../modules/tolerance.ts';
import { POSSIBLE_EFFECTS } from './answers.ts';
import { isPaintedOver } from './ledger.ts';
import { UNWRITTEN_AREA } from './questions/unwritten.ts';
import { briefly, describeClock, limitOf } from './violations.ts';

export interface Cause<Violation = Finding> {
  id: FaultId;
  weight: Weight;
  title: string;
  /** What the user sees because of it. */
  shows: string;
  says: string;
  fix: string;
  isGuess: boolean;
  /** In the capture's time. */
  first?: number;
  /** Why a violation is tolerated, unless that is because it does no harm. */
  tolerance?: Tolerance;
  /** It is one of these two. */
  finding?: Violation;
  diagnosis?: Diagnosis;
  /** Its consequences. */
  findings: Violation[];
  diagnoses: Diagnosis[];
}

/** The ids of a cause and of its consequences. */
export function idsIn({ id, findings, diagnoses }: Cause<Pick<Finding, 'rule'>>): FaultId[] {
  return [...new Set([id, ...findings.map(({ rule }) => rule), ...diagnoses.map((diagnosis) => diagnosis.id)])];
}

function ofFinding(finding: Finding, analysis: Analysis): Cause {
  const { rule: id, title, message, fix, first, tolerance, occurrences } = finding;
  const dropsWrites = id === BUSY.id && finding.weight !== 'tolerated' && bothPictures(analysis) !== undefined;
  const {
    shows,
    symptoms: [symptom],
  } = occurrences.rule;
  const clock = describeClock(finding, analysis);
  return {
    id,
    weight: dropsWrites ? 'spoils' : isPaintedOver(finding, analysis) ? 'tolerated' : finding.weight,
    title: clock ? 'The clock is too fast' : title,
    shows: dropsWrites ? 'Part of what was sent is missing' : (shows ?? (symptom ? POSSIBLE_EFFECTS[symptom] : title)),
    says: clock ? `${clock}.` : message,
    fix,
    isGuess: false,
    first,
    tolerance,
    finding,
    findings: [],
    diagnoses: [],
  };
}

export function ofDiagnosis(diagnosis: Diagnosis, { transfers }: Pick<Analysis, 'transfers'>): Cause {
  const { id, title, shows = title, cause: says, fix, isGuess, step = Infinity } = diagnosis;
  const { weight = isGuess ? 'risks' : 'spoils' } = diagnosis;
  const first = step < transfers.count ? transfers.closes[step] : undefined;
  return { id, weight, title, shows, says, fix, isGuess, first, diagnosis, findings: [], diagnoses: [] };
}

/** A cause may be noticed a byte or so after its first consequence. */
const SLACK_STEPS = 64;

/** Whether wrong bytes from `since` on would explain it. */
function isGarbled({ finding, diagnosis, id }: Cause, since: number, analysis: Analysis): boolean {
  if (diagnosis)
    return !diagnosis.explains?.includes(GARBLED) && (id === BLANK.id || (diagnosis.step ?? Infinity) >= since);
  if (!finding || finding.weight === 'tolerated' || limitOf(finding, analysis)) return false;
  return Boolean(finding.occurrences.rule.needs.everyPulse) && finding.occurrences.steps[0] >= since - SLACK_STEPS;
}

/** The cause that `child` is grouped under: one that explains it, one that it follows from, or one with the same tolerance. */
function parentOf(child: Cause, all: Cause[], analysis: Analysis): Cause | undefined {
  const others = all.filter((cause) => cause !== child);
  const explains = ({ diagnosis }: Cause): boolean =>
    diagnosis?.explains?.some((id) =>
      id === GARBLED ? isGarbled(child, diagnosis.step ?? 0, analysis) : id === child.id,
    ) ?? false;
  const isFollowed = (cause: Cause): boolean =>
    // A tolerated violation does not explain a harmful one.
    child.diagnosis
      ? (child.diagnosis.follows?.includes(cause.id) ?? false) && !(cause.tolerance && child.id === UNWRITTEN_AREA.id)
      : cause.finding !== undefined &&
        cause.id === child.finding?.follows &&
        (cause.weight !== 'tolerated' || child.weight === 'tolerated');
  const withSameTolerance = (): Cause | undefined => {
    const alike = all.filter(({ tolerance }) => tolerance && tolerance === child.tolerance);
    const first = alike.find(({ finding }) => !finding?.follows);
    return first === child ? undefined : first;
  };
  const leavesBlank = ({ finding, weight }: Cause): boolean =>
    child.id === BLANK.id && weight === 'spoils' && finding?.occurrences.rule.corrupts === true;
  return others.find(explains) ?? others.find(isFollowed) ?? others.find(leavesBlank) ?? withSameTolerance();
}

/** A glitch is only the likeliest source of a short pulse. The violation of the width is proved, so its fix is given too. */
function fixOf(root: Cause, members: Cause[], analysis: Analysis): string {
  const widths = members.flatMap(({ finding }) =>
    finding?.follows === RUNT_PULSE.id && limitOf(finding, analysis) ? finding : [],
  );
  return [root.fix, ...widths.map((finding) => `${capitalised(briefly(finding, analysis))}. ${finding.fix}`)].join(' ');
}

/** Leaves out the faults that are waived. */
export function causesOf(analysis: Analysis, diagnoses: readonly Diagnosis[]): Cause[] {
  const all = [
    ...diagnoses.filter(({ id }) => !analysis.isWaived(id)).map((diagnosis) => ofDiagnosis(diagnosis, analysis)),
    ...analysis.findings.filter(({ waived }) => !waived).map((finding) => ofFinding(finding, analysis)),
  ];
  const parents = new Map<Cause, Cause>();
  const rootOf = (cause: Cause): Cause => {
    const parent = parents.get(cause);
    return parent ? rootOf(parent) : cause;
  };
  for (const child of all) {
    const parent = parentOf(child, all, analysis);
    if (parent && rootOf(parent) !== child) parents.set(child, parent);
  }
  // A diagnosis that only adds detail to a waived rule is waived too.
  const isWaived = ({ diagnosis }: Cause): boolean =>
    diagnosis?.id !== BLANK.id &&
    analysis.findings.some(({ rule, waived }) => waived && diagnosis?.follows?.includes(rule));
  const causes = all
    .filter((cause) => !parents.has(cause) && !isWaived(cause))
    .map((root): Cause => {
      const members = all.filter((cause) => cause !== root && rootOf(cause) === root);
      const weight = heaviest([root, ...members].map((cause) => cause.weight));
      const telling = members.find((cause) => cause.weight === weight && !cause.isGuess);
      return {
        ...root,
        weight,
        fix: fixOf(root, members, analysis),
        shows: root.weight === weight || root.diagnosis?.shows ? root.shows : (telling?.shows ?? root.shows),
        tolerance: weight === 'tolerated' ? root.tolerance : undefined,
        findings: members.flatMap(({ finding }) => finding ?? []),
        diagnoses: members.flatMap(({ diagnosis }) => diagnosis ?? []),
      };
    });
  // Of equal weight: what explains others, then a diagnosis, then a violation that the replay shows, then the earlier.
  const rank = ({ weight, finding, diagnosis, findings, diagnoses: more }: Cause): number =>
    4 * WEIGHTS.indexOf(weight) -
    (diagnosis ? 2 + Math.sign(findings.length + more.length) : Number(finding?.occurrences.rule.shows !== undefined));
  return causes.sort((a, b) => rank(a) - rank(b) || (a.first ?? Infinity) - (b.first ?? Infinity) || 0);
}
