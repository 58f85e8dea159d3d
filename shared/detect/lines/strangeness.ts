// What other buses do and a display's does not. Each function gives bits of evidence against a display.
import { US } from '../../base/units.ts';
import { isFreeRunning, type Latched, type Strobe } from '../buses/latching.ts';
import { MOST_FOR_FETCHES } from '../chips/fetching.ts';
import { type Hypothesis, NIBBLE_BITS } from './order.ts';

const COUNTING_LINE = 12;
const FEWEST_RUNS = 4;
const FREE_RUNNING = 15;
const FEWEST_CYCLES = 64;
const RESTLESS = 24;
/** A processor's own bus writes more often than this. */
const PROCESSOR_CYCLE = 10 * US;
/** In write cycles: a gap this long is a pause. */
const SHORTEST_PAUSE = 32;
/** This many data writes in a row are taken for pixels. */
const RUN_OF_PIXELS = 16;
/** The two nibbles of a byte follow each other quickly, so the median cycle would be too short. */
const PACE_QUANTILE = 3 / 4;
/** Reads this far apart are compared, since a status may come in two nibbles. */
const POLLS_APART = 2;
const [FEWEST_POLLS, UNSTEADY_SHARE] = [16, 0.6];
/** At the last poll two bits may change: the busy flag, and one bit of the address. */
const BITS_WHEN_DONE = 2;

function isSquareWave({ levels }: Latched): boolean {
  const ends: number[] = [];
  for (let index = 1; index <= levels.length; index++) {
    if (levels[index] === levels[index - 1]) continue;
    const known = ends.length;
    // Stop at the first whole run whose length differs from that of the first whole run.
    if (known > 2 && index < levels.length && index - ends[known - 1] !== ends[1] - ends[0]) return false;
    ends.push(index);
  }
  const runs = ends.map((end, index) => end - (ends[index - 1] ?? 0));
  const whole = runs.slice(1, -1);
  return whole.length >= FEWEST_RUNS && whole.every((run) => run === whole[0]) && runs.every((run) => run <= whole[0]);
}

/** For a line that divides the strobe from first to last, as a counter's bits do. */
export const counting = (line: Latched): number => (isSquareWave(line) ? COUNTING_LINE : 0);

export const freeRunning = (strobe: Strobe): number => (isFreeRunning(strobe) ? FREE_RUNNING : 0);

/** Writes at a processor's pace with no pause suggest its memory bus, unless they include a run of pixels. */
export function restless({ closes }: Strobe, { controller, words, rs, gate }: Hypothesis): number {
  const writeCycles: number[] = [];
  let [lastWrite, longest, run] = [NaN, 0, 0];
  for (const [index, word] of words.entries()) {
    if (index > 1) longest = Math.max(longest, closes[index] - closes[index - 1]);
    if (gate !== undefined && (word >> gate) & 1) continue;
    run = ((word >> rs) & 1) === controller.commandLevel ? 0 : run + 1;
    if (run === RUN_OF_PIXELS && controller.sendsMostlyData && !controller.isSlow) return 0;
    if (lastWrite >= 0) writeCycles.push(closes[index] - lastWrite);
    lastWrite = closes[index];
  }
  const pace = writeCycles.sort((a, b) => a - b)[Math.floor(PACE_QUANTILE * writeCycles.length)];
  return words.length >= FEWEST_CYCLES && pace < PROCESSOR_CYCLE && longest < SHORTEST_PAUSE * pace ? RESTLESS : 0;
}

/** A status that is polled stays the same until the chip is done. */
export function unsteadyStatus({ controller, words, rs, gate }: Hypothesis, data: number[]): number {
  if (gate === undefined) return 0;
  const isPoll = (word = 0): boolean => ((word >> gate) & 1) === 1 && ((word >> rs) & 1) === controller.commandLevel;
  const readsOfAByte = data.length > NIBBLE_BITS ? 1 : 2;
  let [inARow, polls, changed] = [0, 0, 0];
  for (const [index, word] of words.entries()) {
    inARow = isPoll(word) ? inARow + 1 : 0;
    if (inARow <= POLLS_APART) continue;
    polls++;
    const isLast = !isPoll(words[index + readsOfAByte]);
    const differing = data.filter((line) => ((word ^ words[index - POLLS_APART]) >> line) & 1).length;
    if (differing > (isLast ? BITS_WHEN_DONE : 0)) changed++;
  }
  return polls >= FEWEST_POLLS && changed > UNSTEADY_SHARE * polls ? MOST_FOR_FETCHES : 0;
}
