// Groups findings and diagnoses into causes, each told once with its consequences under it, the most important first.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { bothPictures } from '../analysis/received.ts';
import { capitalised } from '../base/text.ts';
import { RUNT_PULSE } from '../bus/rules.ts';
import { BLANK, BUSY, NO_TRAFFIC } from '../controllers/kit/faults.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import type { Edit } from '../findings/edit.ts';
import { declaredFault, type FaultId } from '../findings/fault.ts';
import type { Weight } from '../findings/rule.ts';
import type { Tolerance } from '../modules/tolerance.ts';
import { POSSIBLE_EFFECTS } from './answers.ts';
import { editOf } from './edits.ts';
import { moduleWithoutLimit } from './guessed-limits.ts';
import { isHarmless } from './harm.ts';
import { type Group, resolve, type Suspect } from './resolver.ts';
import type { Trial } from './trials.ts';
import { briefly, describeClock, isOfTheBytes, limitOf } from './violations.ts';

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
  /** For each consequence, by its id: the fault that it follows from. */
  parents: Partial<Record<string, FaultId>>;
  /** What its fix changes, and the replay with that change. Both are left out if the fix cannot be tried. */
  edit?: Edit;
  tried?: Omit<Trial, 'firstChange' | 'backfires'>;
}

/** The ids of a cause and of its consequences. */
export function idsIn({ id, findings, diagnoses }: Cause<Pick<Finding, 'rule'>>): FaultId[] {
  return [...new Set([id, ...findings.map(({ rule }) => rule), ...diagnoses.map((diagnosis) => diagnosis.id)])];
}

type Account = Omit<Cause, 'findings' | 'diagnoses' | 'parents' | 'edit' | 'tried'>;
export type Described = Suspect & { account: Account };

function ofFinding(finding: Finding, analysis: Analysis): Described {
  const { rule: id, title, message, fix, first, tolerance, occurrences, severity } = finding;
  const { shows, symptoms, traits, corrupts = false, isGuess = false } = occurrences.rule;
  const dropsWrites = id === BUSY.id && finding.weight !== 'tolerated' && bothPictures(analysis) !== undefined;
  const isHarmful = dropsWrites || !isHarmless(finding, analysis);
  const spared = isHarmful ? moduleWithoutLimit(finding, analysis) : undefined;
  const weight: Weight = !isHarmful || spared ? 'tolerated' : dropsWrites ? 'spoils' : finding.weight;
  const proviso = spared
    ? ` The module is a guess. The traffic fits the ${spared.name} as well, and there this does no harm. Select your module (--module).`
    : '';
  const clock = describeClock(finding, analysis);
  const possibleEffect = symptoms.length ? POSSIBLE_EFFECTS[symptoms[0]] : title;
  return {
    ...{ id, symptoms, traits, weight, tolerance },
    isGuess,
    isViolation: true,
    isClockRate: clock !== undefined,
    isError: severity === 'error',
    isOutcome: id === NO_TRAFFIC.id,
    first: occurrences.steps[0],
    last: occurrences.steps[occurrences.count - 1],
    edit: () => editOf(finding, analysis),
    corrupts,
    garbles: corrupts && isOfTheBytes(finding, analysis),
    account: {
      ...{ id, weight, fix, first, tolerance, finding },
      title: clock ? 'The clock is too fast' : title,
      shows: dropsWrites ? 'Part of what was sent is missing' : (shows ?? possibleEffect),
      says: `${clock ? `${clock}.` : message}${proviso}`,
      isGuess,
    },
  };
}

export function ofDiagnosis(diagnosis: Diagnosis, { transfers, model }: Analysis): Described {
  const { id, title, shows = title, cause: says, fix, isGuess, step = Infinity, cells = [] } = diagnosis;
  const { weight = isGuess ? 'risks' : 'spoils', garbles = false, isOutcome = false } = diagnosis;
  const { symptoms = [], traits } = declaredFault(id) ?? {};
  const first = step < transfers.count ? transfers.closes[step] : undefined;
  return {
    ...{ id, symptoms, traits, weight, isGuess, isOutcome, garbles },
    isViolation: false,
    isError: false,
    first: garbles ? (diagnosis.step ?? 0) : step,
    last: garbles ? transfers.count : step,
    followsAnswer: diagnosis.followsAnswer,
    edit: () => diagnosis.edit,
    pixels: diagnosis.pixels ?? cells.length * (model.cell?.width ?? 1) * (model.cell?.height ?? 1),
    account: { id, weight, title, shows, says, fix, isGuess, first, diagnosis },
  };
}

/** A guess may be wrong, so a proved violation of an AC limit under it keeps its fix. */
function fixOf(root: Account, members: Account[], analysis: Analysis): string {
  const isGuessed = root.isGuess || root.id === RUNT_PULSE.id;
  const proved = members.flatMap(({ finding }) => (isGuessed && finding && limitOf(finding, analysis) ? finding : []));
  return [root.fix, ...proved.map((finding) => `${capitalised(briefly(finding, analysis))}. ${finding.fix}`)].join(' ');
}

export function causeOf({ root, consequences, weight, trial, edit }: Group<Described>, analysis: Analysis): Cause {
  const { account } = root;
  const members = [...consequences.keys()].map((member) => member.account);
  const telling = members.find((member) => member.weight === weight && !member.isGuess);
  const removes = trial?.removes.filter((id) => id !== root.id && members.some((member) => member.id === id)) ?? [];
  return {
    ...account,
    weight,
    fix: fixOf(account, members, analysis),
    shows: account.weight === weight || account.diagnosis?.shows ? account.shows : (telling?.shows ?? account.shows),
    tolerance: weight === 'tolerated' ? account.tolerance : undefined,
    findings: members.flatMap(({ finding }) => finding ?? []),
    diagnoses: members.flatMap(({ diagnosis }) => diagnosis ?? []),
    parents: Object.fromEntries([...consequences].map(([member, parent]) => [member.id, parent.id])),
    edit,
    tried: trial && {
      changedPixels: trial.changedPixels,
      removes,
      before: trial.before,
      after: trial.after,
      at: trial.at,
    },
  };
}

/** A diagnosis that stands alone, and is not tried. */
export function causeOfDiagnosis(diagnosis: Diagnosis, analysis: Analysis): Cause {
  const root = ofDiagnosis(diagnosis, analysis);
  return causeOf({ root, consequences: new Map(), weight: root.weight }, analysis);
}

export const faultsOf = (analysis: Analysis, diagnoses: readonly Diagnosis[]): Described[] => [
  ...analysis.findings.map((finding) => ofFinding(finding, analysis)),
  ...diagnoses.map((diagnosis) => ofDiagnosis(diagnosis, analysis)),
];

/** Leaves out the faults that are waived, and what only describes their outcome. A blank display is always reported. */
export function causesOf(analysis: Analysis, diagnoses: readonly Diagnosis[]): Cause[] {
  const all = faultsOf(analysis, diagnoses);
  const groups = resolve(analysis, all);
  if (!all.some(({ id }) => analysis.isWaived(id))) return groups.map((group) => causeOf(group, analysis));
  const parents = new Map(groups.flatMap(({ consequences }) => [...consequences]));
  const isLeftOut = (fault: Described): boolean =>
    analysis.isWaived(fault.id) ||
    (fault.isOutcome && fault.id !== BLANK.id && analysis.isWaived(parents.get(fault)?.id ?? fault.id));
  return resolve(
    analysis,
    all.filter((fault) => !isLeftOut(fault)),
  ).map((group) => causeOf(group, analysis));
}
