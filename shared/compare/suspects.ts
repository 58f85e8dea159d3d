// Which difference matters: each is undone in a trial, and so is each fault that only the bad capture has.
import { groupBy } from '../base/arrays.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import { type Described, faultsOf } from '../explain/causes.ts';
import { explain } from '../explain/explanation.ts';
import { type Group, resolve, type Suspect } from '../explain/resolver.ts';
import { limitOf } from '../explain/violations.ts';
import type { FaultId } from '../findings/fault.ts';
import { screenDifference } from './ending.ts';
import type { Evidence } from './evidence.ts';
import { lengthOn, type Row } from './row.ts';
import { ITEM, type Script } from './script.ts';
import { type Both, SIDES } from './sides.ts';
import { firstStepOf, undoing } from './undoing.ts';

/** A row that differs. It stands for the later rows that differ in the same way too. */
type Difference = Suspect & {
  row: Row;
  /** A fault that goes when the row is undone. */
  result?: Described;
};
export type Culprit = Difference | Described;

const MOST_DIFFERENCES_TRIED = 24;
/** A trial fixes the picture if it leaves no more than this share of the distance to the good picture. */
const MOSTLY_FIXED = 0.5;
/** The resolver needs an id. A difference is not in the catalog, and no report prints this. */
const DIFFERENCE = 'difference' as FaultId;

export function setsRegister({ registers }: Evidence, { from, to }: Row): boolean {
  return registers.some((register) =>
    SIDES.some(
      (side) =>
        register[side].setBy !== undefined && register[side].setBy >= from[side] && register[side].setBy < to[side],
    ),
  );
}

const isOfData = (scripts: Both<Script>, row: Row): boolean =>
  SIDES.some((side) => lengthOn(row, side) === 1 && scripts[side].kinds[row.from[side]] === ITEM.DATA);

/** One line of firmware causes all the rows that are alike, so they are undone together. */
function likenessKey(scripts: Both<Script>, row: Row): string {
  if (isOfData(scripts, row)) return `${row.kind} data`;
  const sent = SIDES.map(
    (side) => lengthOn(row, side) && `${lengthOn(row, side)} ${scripts[side].keys[row.from[side]]}`,
  );
  return [row.kind, ...sent].join();
}

function differencesToTry(evidence: Evidence, differences: Row[]): Difference[] {
  const { scripts, rows } = evidence;
  const groups = [...groupBy(differences, (row) => likenessKey(scripts, row)).values()];
  return groups.slice(0, MOST_DIFFERENCES_TRIED).map(([row, ...later]) => {
    const alike = [row, ...later].sort((one, other) => one.from.bad - other.from.bad);
    return {
      ...{ id: DIFFERENCE, row, symptoms: [], weight: 'risks' },
      ...{ isViolation: false, isError: false, isOutcome: false, garbles: false },
      isGuess: !setsRegister(evidence, row),
      first: firstStepOf(scripts.bad, alike[0].from.bad),
      last: firstStepOf(scripts.bad, alike[later.length].to.bad),
      edit: () => (row.kind === 'unaligned' ? undefined : undoing(scripts, alike, rows)),
    };
  });
}

/** The violations and the diagnoses that only the bad capture has. */
export function faultsOfBadCapture({ scripts: { good, bad }, findings }: Evidence): Described[] {
  const { diagnoses, limitations } = explain(bad.analysis);
  const shared = [...limitations, ...explain(good.analysis).diagnoses].map(({ id }) => id);
  const lone = diagnoses.filter(({ id }) => !shared.includes(id) && !bad.analysis.isWaived(id));
  return faultsOf(bad.analysis, lone).filter(
    ({ account }) => !account.finding || findings.some(({ finding }) => finding === account.finding),
  );
}

/** Counts how far a screen is from the good one, without what the good capture draws after the bad capture has ended. */
function distanceToGood({ scripts, rows, screen }: Evidence): (bad: Screen) => number {
  const { analysis, firstSteps } = scripts.good;
  const cut = rows.find(({ cutShort }) => cutShort === 'bad');
  const good = cut ? analysis.screenOf(analysis.replay.stateAfter(firstSteps[cut.from.good])) : screen.screens.good;
  return (bad) => {
    if (bad.width !== good.width || bad.height !== good.height) return 3 * good.dots.length;
    return screenDifference({ good, bad }, scripts).dots + (good.on === bad.on ? 0 : 2 * good.dots.length);
  };
}

const misplacesData = ({ traits }: Culprit): boolean => traits?.includes('misplaces-data') ?? false;

/** A row is the cause, unless a fault that goes with it says more. */
function culpritIn({ root, consequences, trial }: Group<Culprit>, scripts: Both<Script>): Culprit {
  if (!('row' in root)) return root;
  const faults = [...consequences.keys()].filter(({ isOutcome, weight }) => !isOutcome && weight !== 'tolerated');
  // Other data, or a change that does not help, does not tell the user what to correct.
  if (isOfData(scripts, root.row) || !trial || trial.changedPixels <= 0) return faults.at(0) ?? root;
  // A command that a trial inserts comes with a wait, and that wait may be all that helps.
  const isMissedWait = (fault: Culprit): boolean =>
    'account' in fault && fault.weight === 'spoils' && fault.account.finding?.occurrences.rule.wait !== undefined;
  // Two values of one command say little alone. A command that is missing or extra names its own effect.
  const result = root.row.kind === 'changed' ? faults.find((fault) => 'account' in fault) : undefined;
  return faults.find(isMissedWait) ?? { ...root, result };
}

/** What keeps the bad picture furthest from the good picture. `differences` has the likeliest first. */
export function culpritOf(evidence: Evidence, differences: Row[]): Culprit | undefined {
  const { scripts, screen } = evidence;
  const { analysis } = scripts.bad;
  const distanceOf = distanceToGood(evidence);
  if (screen.isSame || distanceOf(screen.screens.bad) === 0) return undefined;
  // The replay takes the bytes as they were sent, so no AC timing violation can have changed its picture.
  const faults = faultsOfBadCapture(evidence).filter(
    ({ account: { finding } }) => !finding || !limitOf(finding, analysis),
  );
  // Commands that are proved to arrive as something else only seem to differ.
  const misread = faults.find(
    (fault) => fault.garbles && !fault.isViolation && !fault.isGuess && !fault.isOutcome && misplacesData(fault),
  );
  if (misread) return misread;
  const groups = resolve<Culprit>(
    analysis,
    [...faults, ...differencesToTry(evidence, differences)],
    (before, after) => distanceOf(before) - distanceOf(after),
  ).filter(({ weight }) => weight !== 'tolerated');
  const fixing = groups.filter(
    ({ trial }) =>
      trial && trial.changedPixels > 0 && distanceOf(trial.after) <= MOSTLY_FIXED * distanceOf(trial.before),
  );
  // The good picture is that of the end, so a trial that was measured earlier proves less.
  const [best] = [
    ...fixing.filter(({ trial }) => trial?.at === undefined),
    ...fixing,
    // If no trial fixes the picture, a fault that is known to misplace data is likelier than a mere difference.
    ...groups.filter(({ root, consequences }) => !root.isOutcome && [root, ...consequences.keys()].some(misplacesData)),
    ...groups.filter(({ root }) => !root.isOutcome),
  ];
  return best && culpritIn(best, scripts);
}
