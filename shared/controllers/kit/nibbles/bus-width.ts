// Whether the host drives four data lines or eight, judged from the traffic alone.
import { clamp } from '../../../base/arrays.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { joinedNibbles, LOWER_LINES, SHORTEST_EXECUTION } from './halves.ts';

const STROBES_WEIGHED = 2000;
const WRITES_TO_JUDGE = 12;
/** Evidence is in rough bits: positive for four lines, negative for eight. This much settles it. */
export const PROOF = 5;
/** Probes on D0-D3 suggest eight lines, and no probes suggest four, because people probe the lines that they use. */
const PROBES_PRIOR = 3;
const [EVEN_RUN, ODD_RUN, QUICK_PAIR] = [2, -4, 4];
const [MIXED_PAIR, UPPER_PAIR] = [1, -0.6];
const MOST_FROM_PAIRS = 16;
const MOST_FROM_VALUES = 8;

/** What D0-D3 do in the writes. */
export function lowerLinesOf({ values, unknown, flags, count }: Transfers): 'open' | 'constant' | 'moving' {
  let first: number | undefined;
  let open = true;
  for (let step = 0; step < count; step++) {
    if (flags[step] & (READ | EVENT)) continue;
    open &&= (unknown[step] & LOWER_LINES) === LOWER_LINES;
    first ??= values[step];
    if ((values[step] ^ first) & LOWER_LINES) return 'moving';
  }
  return open ? 'open' : 'constant';
}

/** The lengths of the runs between two changes of RS or RW, each with its flags. */
function runsOf({ flags, count }: Transfers): { kind: number; length: number }[] {
  const runs = [];
  for (let step = 1, start = 0; step < Math.min(count, STROBES_WEIGHED); step++) {
    if (flags[step] === flags[start]) continue;
    if (start > 0 && !(flags[start] & EVENT)) runs.push({ kind: flags[start], length: step - start });
    start = step;
  }
  return runs;
}

/** On four lines RS and RW change only after an even number of pulses. A screen that is redrawn counts once. */
function evidenceOfRuns(transfers: Transfers): number {
  const runs = runsOf(transfers);
  const distinct = new Map(runs.map(({ kind, length }) => [`${kind} ${length}`, length]));
  const odd = runs.filter(({ length }) => length & 1).length;
  const areOddRunsCommon = odd > 1 && odd > runs.length / 4;
  return [...distinct.values()].reduce(
    (sum, length) => sum + (length & 1 ? ODD_RUN : EVEN_RUN),
    areOddRunsCommon ? ODD_RUN : 0,
  );
}

/** Data pulses that come in twos, closer than any two bytes may. */
function quickPairs({ flags, opens, closes, count }: Transfers): number {
  const isQuick = (step: number): boolean =>
    step > 0 &&
    step < count &&
    flags[step] === RS_HIGH &&
    flags[step - 1] === RS_HIGH &&
    opens[step] - closes[step - 1] < SHORTEST_EXECUTION;
  let pairs = 0;
  for (let step = 1; step < Math.min(count, STROBES_WEIGHED); step++)
    if (isQuick(step) && !isQuick(step - 1) && !isQuick(step + 1)) pairs++;
  return pairs;
}

/** The upper half of a letter or a digit is 2 to 7, while the lower half is anything. */
function evidenceOfText({ flags, values, unknown, count }: Transfers): number {
  const nibbleAt = (step: number): number => values[step] >> 4;
  const isUpperHalf = (step: number): number => Number(nibbleAt(step) >= 2 && nibbleAt(step) <= 7);
  const weightOfPair = new Map<number, number>();
  for (let step = 1; step < Math.min(count, STROBES_WEIGHED); step++) {
    if (flags[step] !== RS_HIGH || flags[step - 1] !== RS_HIGH || unknown[step] >> 4) continue;
    const upperHalves = isUpperHalf(step - 1) + isUpperHalf(step);
    // Digits on four lines are all 2 to 7 too, but every other pulse is the same.
    const alternates = nibbleAt(step - 2) === nibbleAt(step) || nibbleAt(step - 1) === nibbleAt(step + 1);
    if (upperHalves === 1 || (upperHalves === 2 && !alternates))
      weightOfPair.set(joinedNibbles(values[step - 1], values[step]), upperHalves === 1 ? MIXED_PAIR : UPPER_PAIR);
  }
  const weights = [...weightOfPair.values()];
  return clamp(
    weights.reduce((sum, weight) => sum + weight, 0),
    -MOST_FROM_VALUES,
    MOST_FROM_VALUES,
  );
}

/** Evidence from the pulses on D4-D7 that they are the halves of bytes. */
export function evidenceOfNibbles(transfers: Transfers): number {
  const pairs = Math.min(QUICK_PAIR * quickPairs(transfers), MOST_FROM_PAIRS);
  return evidenceOfRuns(transfers) + pairs + evidenceOfText(transfers);
}

/** All the evidence for four lines, with that of the probes on D0-D3. */
export function evidenceOfFourLines(transfers: Transfers): number {
  const lowerLines = lowerLinesOf(transfers);
  if (lowerLines === 'open') return evidenceOfNibbles(transfers) + PROBES_PRIOR;
  const { values, flags, count } = transfers;
  const end = Math.min(count, STROBES_WEIGHED);
  if (lowerLines === 'constant') {
    const distinct = new Set(values.subarray(0, end)).size;
    return evidenceOfNibbles(transfers) - PROBES_PRIOR + clamp(distinct - 2, 0, MOST_FROM_VALUES);
  }
  // Probes on D0-D3 may see other signals of the same port, but then every character is a quick pair.
  const dataPulses = flags.subarray(0, end).filter((flag) => flag === RS_HIGH).length;
  const pairs = quickPairs(transfers);
  return QUICK_PAIR * pairs >= MOST_FROM_PAIRS && 2 * pairs >= dataPulses - 2 ? PROOF : -PROOF;
}

/** Whether D0-D3 are unconnected, or have probes but carry nothing. */
export function usesUpperLinesOnly(transfers: Transfers): boolean {
  const lowerLines = lowerLinesOf(transfers);
  if (lowerLines !== 'constant') return lowerLines === 'open';
  return transfers.writes >= WRITES_TO_JUDGE && evidenceOfFourLines(transfers) > -PROOF;
}
