// Decides by trials which faults are consequences of which, and which cause harms the picture most.
import type { Analysis } from '../analysis/analysis.ts';
import { PIXEL_ON } from '../controllers/kit/screen.ts';
import type { Edit } from '../findings/edit.ts';
import type { Fault, FaultId } from '../findings/fault.ts';
import { heaviest, type Weight, WEIGHTS } from '../findings/rule.ts';
import type { Tolerance } from '../modules/tolerance.ts';
import { pixelsFrom } from './harm.ts';
import { type Gain, onlyTurnsUnknown, type Trial, Trials } from './trials.ts';

/** A finding or a diagnosis, as far as the resolver knows it. */
export interface Suspect extends Pick<Fault, 'id' | 'symptoms' | 'traits'> {
  weight: Weight;
  isGuess: boolean;
  /** Whether it is a rule's finding; and whether that rule's level is error. */
  isViolation: boolean;
  isError: boolean;
  /** Whether it only describes what is wrong with the picture, as a blank display does. */
  isOutcome: boolean;
  /** Its first and its last step. Infinity for a fault of the final state. */
  first: number;
  last: number;
  edit?(): Edit | undefined;
  /** Whether the controller may have got other bytes than were meant, from its first step to its last. */
  garbles: boolean;
  /** Whether it is a violation that can make the real controller lose or misread a transfer, as a short wait can. */
  corrupts?: boolean;
  /** Whether it is the firmware's reaction to an answer of the real controller. */
  followsAnswer?: boolean;
  /** The pixels that it leaves wrong or unknown, where its detector has counted them. */
  pixels?: number;
  tolerance?: Tolerance;
  /** Whether it is the rate of the clock, which is the one number that the firmware sets for several limits. */
  isClockRate?: boolean;
}

export interface Group<Member extends Suspect> {
  root: Member;
  /** Each consequence, and the member that it follows from. */
  consequences: Map<Member, Member>;
  weight: Weight;
  /** The replay with the root's fix. */
  trial?: Trial;
  edit?: Edit;
}

interface Tried<Member> {
  suspect: Member;
  weight: Weight;
  edit?: Edit;
  trial?: Trial;
  removes: FaultId[];
  /** The first step at which it can have had an effect. */
  start: number;
}

/** A fault may be noticed a few bytes after its first consequence. */
const SLACK_STEPS = 64;

/** Sorts by the first key that differs, the smallest first. */
const byKeys =
  <Item>(...keys: ((item: Item) => number | boolean)[]) =>
  (one: Item, other: Item): number => {
    const key = keys.find((keyOf) => keyOf(one) !== keyOf(other));
    return key ? Math.sign(Number(key(one)) - Number(key(other))) : 0;
  };

/** A fix that changes no pixel of a visible picture shows that the fault does not corrupt it. */
const isRefuted = ({ id, weight }: Suspect, { changedPixels, removes, before, after, at }: Trial): boolean =>
  weight === 'spoils' &&
  changedPixels === 0 &&
  !onlyTurnsUnknown({ before, after }) &&
  at === undefined &&
  removes.includes(id) &&
  before.dots.includes(PIXEL_ON);

function tried<Member extends Suspect>(suspect: Member, trials: Trials): Tried<Member> {
  const { id, weight, first, last } = suspect;
  const untried = { suspect, weight, removes: [], start: first };
  if (weight === 'tolerated') return untried;
  const edit = suspect.edit?.();
  const trial = edit && trials.run(edit, first);
  if (trial && (trial.changedPixels > 0 || trial.removes.length > 0))
    return {
      ...{ suspect, edit, trial },
      weight: isRefuted(suspect, trial) ? 'tolerated' : weight,
      removes: trial.removes.filter((removed) => removed !== id),
      start: Math.min(first, trial.firstChange),
    };
  if (!suspect.garbles) return untried;
  // What was meant is not known, so the bytes are left out, and whatever depended on them goes too.
  const probe = trials.run({ transfers: (editor) => editor.forget(first, last) }, first, true);
  return { ...untried, removes: probe?.removes.filter((removed) => removed !== id) ?? [] };
}

/** Where two fixes remove each other's fault, or both remove a third, this order decides which is the cause. */
const likelierCause = byKeys<Tried<Suspect>>(
  ({ trial }) => !trial,
  // A fix for this display is worth more than a picture of a display of another size.
  ({ trial }) => trial?.before.dots.length !== trial?.after.dots.length,
  ({ trial }) => trial?.backfires ?? false,
  ({ removes }) => -removes.length,
  ({ suspect }) => suspect.isGuess,
  ({ trial }) => !trial?.changedPixels,
  ({ suspect }) => !suspect.isClockRate,
  ({ start }) => start,
);

function removesFault(cause: Tried<Suspect>, { suspect }: Tried<Suspect>): boolean {
  if (!cause.removes.includes(suspect.id)) return false;
  // A probe leaves the picture unknown, so it cannot show that an outcome is gone.
  if (suspect.isOutcome) return cause.trial !== undefined;
  // A few forgotten bytes leave all RAM unknown, and that hides any diagnosis.
  if (!cause.trial && cause.suspect.isViolation && !suspect.isViolation) return false;
  return !cause.suspect.isOutcome && cause.start <= suspect.first + SLACK_STEPS;
}

/** A fix that cannot be tried is taken to remove the outcomes that its fault is known to have. */
function mayLeadTo({ suspect: cause, trial, weight }: Tried<Suspect>, { suspect: outcome }: Tried<Suspect>): boolean {
  if (trial || weight === 'tolerated' || (cause.isOutcome && !cause.garbles) || !outcome.isOutcome) return false;
  const isVisible = weight === 'spoils' || cause.garbles || cause.traits?.includes('misplaces-data');
  return Boolean(isVisible) && outcome.symptoms.some((symptom) => cause.symptoms.includes(symptom));
}

/** No trial can change what the real controller answered, but a violation that corrupts a transfer before it can. */
const maySpoilAnswer = ({ suspect: cause, weight }: Tried<Suspect>, { suspect: reaction }: Tried<Suspect>): boolean =>
  Boolean(reaction.followsAnswer) && Boolean(cause.corrupts) && weight !== 'tolerated' && cause.first <= reaction.first;

function parentOf<Member extends Suspect>(child: Tried<Member>, all: Tried<Member>[]): Tried<Member> | undefined {
  const others = all.filter((other) => other !== child);
  const { tolerance } = child.suspect;
  const firstAlike = tolerance && all.find(({ suspect }) => suspect.tolerance === tolerance);
  return (
    others.find(
      (other) => removesFault(other, child) && !(removesFault(child, other) && likelierCause(child, other) < 0),
    ) ??
    others
      .toSorted(byKeys(({ start }) => start))
      .find((other) => mayLeadTo(other, child) || maySpoilAnswer(other, child)) ??
    (firstAlike === child ? undefined : firstAlike)
  );
}

/** The pixels that the fix changes. With no fix to try, those that the fault leaves wrong or unknown. */
function pixelsOf({ root, consequences, trial, weight }: Group<Suspect>, analysis: Analysis): number {
  if (trial && !onlyTurnsUnknown(trial)) return trial.changedPixels;
  const members = [root, ...consequences.keys()];
  const counted = Math.max(...members.map(({ pixels = 0 }) => pixels));
  return counted || (weight === 'spoils' ? Math.max(1, pixelsFrom(analysis, root.first, root.last)) : 0);
}

function ranked<Member extends Suspect>(groups: Group<Member>[], analysis: Analysis): Group<Member>[] {
  const harmful = groups.filter(({ weight }) => weight !== 'tolerated');
  const pixels = new Map(harmful.map((group) => [group, harmful.length > 1 ? pixelsOf(group, analysis) : 0]));
  // A guess may lead other faults of the picture by its pixels, but alone it does not stand above a proved violation.
  const isOnlyGuessed = harmful.every((group) => group.root.isGuess || !pixels.get(group));
  return groups.toSorted(
    byKeys(
      ({ weight }) => weight === 'tolerated',
      ({ root }) => !(isOnlyGuessed && root.isError),
      (group) => -(pixels.get(group) ?? 0),
      ({ weight }) => WEIGHTS.indexOf(weight),
      ({ root }) => root.isGuess,
      ({ root }) => root.first,
    ),
  );
}

/** Groups the suspects under their causes, the most harmful first. `gain` measures a fix; left out, by the pixels that it changes. */
export function resolve<Member extends Suspect>(analysis: Analysis, suspects: Member[], gain?: Gain): Group<Member>[] {
  const trials = new Trials(analysis, gain);
  // The budget goes to the likeliest causes first.
  const inTrialOrder = suspects.toSorted(
    byKeys(
      ({ isOutcome }) => isOutcome,
      ({ weight }) => WEIGHTS.indexOf(weight),
      ({ first }) => first,
    ),
  );
  const all = inTrialOrder.map((suspect) => tried(suspect, trials)).sort(likelierCause);
  const parents = new Map<Tried<Member>, Tried<Member>>();
  const rootOf = (member: Tried<Member>): Tried<Member> => {
    const parent = parents.get(member);
    return parent ? rootOf(parent) : member;
  };
  for (const child of all.toReversed()) {
    const parent = parentOf(child, all);
    if (parent && rootOf(parent) !== child) parents.set(child, parent);
  }
  const inGivenOrder = byKeys<Tried<Member>>(({ suspect }) => suspects.indexOf(suspect));
  const groups = all
    .filter((member) => !parents.has(member))
    .map((root): Group<Member> => {
      const members = all.filter((member) => member !== root && rootOf(member) === root).sort(inGivenOrder);
      return {
        root: root.suspect,
        consequences: new Map(members.map((member) => [member.suspect, (parents.get(member) ?? root).suspect])),
        weight: heaviest([root, ...members].map(({ weight }) => weight)),
        trial: root.trial,
        edit: root.edit,
      };
    });
  return ranked(groups, analysis);
}
