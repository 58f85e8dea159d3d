// Aligns two scripts, as stretches that match and stretches that differ.
import diffSequences from '@jest/diff-sequences';
import { maxBy, range } from '../base/arrays.ts';
import type { Script } from './script.ts';
import { type Both, onBoth, otherThan, type Side, SIDES } from './sides.ts';

/** Items from `from` up to, but not including, `to`. */
export interface Stretch {
  kind: 'same' | 'different' | 'unseen' | 'unaligned';
  from: Both<number>;
  to: Both<number>;
}

/** The diff's time grows with the square of the differences. Past so many steps, only the openings are aligned. */
const MOST_STEPS = 6_000_000;
const OPENING_ITEMS = 1000;
/** A late capture may open with a cut command, or with parameters that are mistaken for commands. */
const MOST_CUT_ITEMS = 3;
const LONGEST_OVERLAP = 64;
const SPENT = new Error('the diff ran out of steps');

interface Match extends Both<number> {
  length: number;
}

function matchesIn({ good, bad }: Both<Script>, from: Both<number>, to: Both<number>): Match[] | undefined {
  const matches: Match[] = [];
  let steps = -(to.good - from.good + to.bad - from.bad);
  const isCommon = (inGood: number, inBad: number): boolean => {
    if (++steps > MOST_STEPS) throw SPENT;
    return good.keys[from.good + inGood] === bad.keys[from.bad + inBad];
  };
  try {
    diffSequences(to.good - from.good, to.bad - from.bad, isCommon, (length, inGood, inBad) =>
      matches.push({ length, good: from.good + inGood, bad: from.bad + inBad }),
    );
    return matches;
  } catch (error) {
    if (error === SPENT) return undefined;
    throw error;
  }
}

/** Where the late script's opening lies in the other. Of equally good places, the one that makes both scripts end together. */
function joiningPlace(scripts: Both<Script>, late: Side): Match | undefined {
  const [lateScript, other] = [scripts[late], scripts[otherThan(late)]];
  const places = range(Math.min(MOST_CUT_ITEMS + 1, lateScript.count)).map((cut) => {
    let [best, length, distance] = [0, 0, Infinity];
    for (let start = 0; start < other.count; start++) {
      let overlap = 0;
      while (
        overlap < LONGEST_OVERLAP &&
        cut + overlap < lateScript.count &&
        start + overlap < other.count &&
        lateScript.keys[cut + overlap] === other.keys[start + overlap]
      )
        overlap++;
      const apart = Math.abs(other.count - start - lateScript.count + cut);
      if (overlap > length || (overlap === length && apart < distance))
        [best, length, distance] = [start, overlap, apart];
    }
    return { ...onBoth((side) => (side === late ? cut : best)), length };
  });
  // The first items may also be the fault, so they are only cut off where they are found nowhere.
  const fair =
    places.find(({ length }) => length >= Math.min(2, lateScript.count)) ?? maxBy(places, ({ length }) => length);
  return fair?.length ? fair : undefined;
}

function startOf(scripts: Both<Script>): Both<number> {
  const { good, bad } = scripts;
  const opensAlike =
    good.count > 0 &&
    bad.count > 0 &&
    good.keys[0] === bad.keys[0] &&
    good.startsLate === bad.startsLate &&
    good.count === bad.count;
  const places = opensAlike
    ? []
    : SIDES.flatMap((side) => (scripts[side].startsLate && joiningPlace(scripts, side)) || []);
  const { good: inGood = 0, bad: inBad = 0 } =
    maxBy(places, (place) => place.length - (place.good + place.bad) / (good.count + bad.count)) ?? {};
  return { good: inGood, bad: inBad };
}

export function align(scripts: Both<Script>): Stretch[] {
  const [start, end] = [startOf(scripts), onBoth((side) => scripts[side].count)];
  const whole = matchesIn(scripts, start, end);
  const matches =
    whole ??
    matchesIn(
      scripts,
      start,
      onBoth((side) => Math.min(end[side], start[side] + OPENING_ITEMS)),
    ) ??
    [];
  const stretches: Stretch[] = [];
  let from = { good: 0, bad: 0 };
  const reach = (kind: Stretch['kind'], to: Both<number>): void => {
    const last = stretches.at(-1);
    if (to.good === from.good && to.bad === from.bad) return;
    if (last?.kind === kind) last.to = to;
    else stretches.push({ kind, from, to });
    from = to;
  };
  /** Items of one capture may have been sent during a gap in the other. A gap also truncates the items beside it. */
  const kindUpTo = (to: Both<number>): Stretch['kind'] =>
    SIDES.some(
      (side) =>
        to[side] - from[side] <= MOST_CUT_ITEMS &&
        range(to[side] - from[side] + 1, from[side]).some((item) => item > 0 && scripts[side].afterUnseen.has(item)),
    )
      ? 'unseen'
      : 'different';
  reach('unseen', start);
  for (const match of matches) {
    const at = onBoth((side) => match[side]);
    reach(kindUpTo(at), at);
    reach(
      'same',
      onBoth((side) => match[side] + match.length),
    );
  }
  reach(whole ? kindUpTo(end) : 'unaligned', end);
  return stretches;
}
