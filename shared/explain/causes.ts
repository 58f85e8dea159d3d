// Groups findings and diagnoses into causes, each told once with its consequences under it, the most telling first.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { bothPictures } from '../analysis/received.ts';
import { type Diagnosis, GARBLED } from '../findings/diagnosis.ts';
import { heaviest, type Weight, WEIGHTS } from '../findings/rule.ts';
import type { Tolerance } from '../modules/tolerated.ts';
import { describeClock, limitOf } from './violations.ts';
import { isPaintedOver } from './ledger.ts';

export interface Cause<Violation = Finding> {
  id: string;
  weight: Weight;
  title: string;
  /** What the user sees because of it. */
  shows: string;
  says: string;
  fix: string;
  isGuess: boolean;
  /** In the capture's time. */
  first?: number;
  /** Why a breach is tolerated, unless that is because it does no harm. */
  tolerance?: Tolerance;
  /** It is one of these two. */
  finding?: Violation;
  diagnosis?: Diagnosis;
  /** Its consequences. */
  findings: Violation[];
  diagnoses: Diagnosis[];
}

/** The ids of a cause and of its consequences. */
export function idsIn({ id, findings, diagnoses }: Cause<Pick<Finding, 'rule'>>): string[] {
  return [...new Set([id, ...findings.map(({ rule }) => rule), ...diagnoses.map((own) => own.id)])];
}

function ofFinding(finding: Finding, analysis: Analysis): Cause {
  const { rule: id, title, message, fix, first, tolerance, occurrences } = finding;
  const dropsWrites = id === 'busy' && finding.weight !== 'tolerated' && bothPictures(analysis) !== undefined;
  const clock = describeClock(finding, analysis);
  return {
    id,
    weight: dropsWrites ? 'spoils' : isPaintedOver(finding, analysis) ? 'tolerated' : finding.weight,
    title: clock ? 'The clock is too fast' : title,
    shows: dropsWrites
      ? 'The controller is still busy, and drops part of what is sent'
      : (clock ?? occurrences.rule.shows ?? title),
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
    return !diagnosis.explains?.includes(GARBLED) && (id === 'blank' || (diagnosis.step ?? Infinity) >= since);
  if (!finding || finding.weight === 'tolerated' || limitOf(finding, analysis)) return false;
  return Boolean(finding.occurrences.rule.needs.everyPulse) && finding.occurrences.steps[0] >= since - SLACK_STEPS;
}

/** A diagnosis that explains it; else what it follows from; else an earlier breach with the same excuse. */
function parentOf(child: Cause, all: Cause[], analysis: Analysis): Cause | undefined {
  const others = all.filter((own) => own !== child);
  const explains = ({ diagnosis }: Cause): boolean =>
    diagnosis?.explains?.some((id) =>
      id === GARBLED ? isGarbled(child, diagnosis.step ?? 0, analysis) : id === child.id,
    ) ?? false;
  const isFollowed = (own: Cause): boolean =>
    // A breach that popular drivers share does not account for one that they do not.
    child.diagnosis
      ? (child.diagnosis.follows?.includes(own.id) ?? false) && !(own.tolerance && child.id === 'unwritten-area')
      : own.finding !== undefined &&
        own.id === child.finding?.follows &&
        (own.weight !== 'tolerated' || child.weight === 'tolerated');
  const sameExcuse = (): Cause | undefined => {
    const alike = all.filter(({ tolerance }) => tolerance && tolerance === child.tolerance);
    const first = alike.find(({ finding }) => !finding?.follows);
    return first === child ? undefined : first;
  };
  const leavesBlank = ({ finding, weight }: Cause): boolean =>
    child.id === 'blank' && weight === 'spoils' && finding?.occurrences.rule.corrupts === true;
  return others.find(explains) ?? others.find(isFollowed) ?? others.find(leavesBlank) ?? sameExcuse();
}

/** Rules that were waived are no part of it. */
export function causesOf(analysis: Analysis, diagnoses: readonly Diagnosis[]): Cause[] {
  const all = [
    ...diagnoses.filter(({ id }) => !analysis.setup.ignore?.includes(id)).map((own) => ofDiagnosis(own, analysis)),
    ...analysis.findings.filter(({ waived }) => !waived).map((own) => ofFinding(own, analysis)),
  ];
  const parents = new Map<Cause, Cause>();
  const rootOf = (own: Cause): Cause => {
    const parent = parents.get(own);
    return parent ? rootOf(parent) : own;
  };
  for (const child of all) {
    const parent = parentOf(child, all, analysis);
    if (parent && rootOf(parent) !== child) parents.set(child, parent);
  }
  // What only says more about a waived rule goes with it.
  const isWaived = ({ diagnosis }: Cause): boolean =>
    diagnosis?.id !== 'blank' &&
    analysis.findings.some(({ rule, waived }) => waived && diagnosis?.follows?.includes(rule));
  const causes = all
    .filter((own) => !parents.has(own) && !isWaived(own))
    .map((root): Cause => {
      const members = all.filter((own) => own !== root && rootOf(own) === root);
      const weight = heaviest([root, ...members].map((own) => own.weight));
      const telling = members.find((own) => own.weight === weight && !own.isGuess);
      return {
        ...root,
        weight,
        shows: root.weight === weight || root.diagnosis?.shows ? root.shows : (telling?.shows ?? root.shows),
        tolerance: weight === 'tolerated' ? root.tolerance : undefined,
        findings: members.flatMap(({ finding }) => finding ?? []),
        diagnoses: members.flatMap(({ diagnosis }) => diagnosis ?? []),
      };
    });
  // Of equal weight: what explains others, then a diagnosis, then a breach that the replay shows, then the earlier.
  const rank = ({ weight, finding, diagnosis, findings, diagnoses: more }: Cause): number =>
    4 * WEIGHTS.indexOf(weight) -
    (diagnosis ? 2 + Math.sign(findings.length + more.length) : Number(finding?.occurrences.rule.shows !== undefined));
  return causes.sort((a, b) => rank(a) - rank(b) || (a.first ?? Infinity) - (b.first ?? Infinity) || 0);
}
