// What each channel would give if another were the strobe.
import { bestBy, lastAtMost, maxBy, median } from '../../base/arrays.ts';
import { SECOND, US } from '../../base/units.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import type { Pin } from '../../wiring/pins.ts';

/** While the host configures its port, its lines may make this many pulses that mean nothing. */
export const STRAY_STROBES = 4;

export interface Strobe {
  list: EdgeList;
  activeLevel: number;
  opens: number[];
  closes: number[];
}

export interface Latched {
  list: EdgeList;
  /** Its level just before each close. */
  levels: Uint8Array;
  changes: number;
  highs: number;
  /** Its edges between the first close and the last. */
  edges: number;
}

/** Of the lines with at least `fewest` edges, the `most` busiest, in that order. */
export const busiest = (lists: EdgeList[], fewest: number, most: number): EdgeList[] =>
  bestBy(
    lists.filter(({ times }) => times.length >= fewest),
    ({ times }) => times.length,
    most,
  );

export function strobeOf(list: EdgeList, activeLevel: number, most: number): Strobe {
  const [opens, closes]: number[][] = [[], []];
  for (let edge = list.initial === activeLevel ? 0 : 1; edge < list.times.length && closes.length < most; edge += 2) {
    opens.push(list.times[edge - 1] ?? 0);
    closes.push(list.times[edge]);
  }
  return { list, activeLevel, opens, closes };
}

/** A fast line has thousands of edges between two pulses of a slow one. */
const STRIDE = 32;

/** How many of the times are before a moment. At least `known` of them are. */
function edgesBefore(times: number[], known: number, moment: number): number {
  let edge = known;
  while (edge < times.length && times[edge] < moment)
    edge += edge + STRIDE < times.length && times[edge + STRIDE] < moment ? STRIDE : 1;
  return edge;
}

export function latch(list: EdgeList, moments: number[]): Latched {
  const { times, initial } = list;
  const levels = new Uint8Array(moments.length);
  const firstEdge = moments.length ? edgesBefore(times, 0, moments[0]) : 0;
  let edge = firstEdge;
  let changes = 0;
  let highs = 0;
  for (let index = 0, before = initial ^ (edge & 1); index < moments.length; index++) {
    if (edge < times.length && times[edge] < moments[index]) edge = edgesBefore(times, edge + 1, moments[index]);
    const level = initial ^ (edge & 1);
    levels[index] = level;
    highs += level;
    changes += level ^ before;
    before = level;
  }
  const ranOut = list.truncated && edge === times.length;
  return { list, levels, changes, highs, edges: ranOut ? Infinity : edge - firstEdge };
}

/** The share of a line's edges that the strobe sees. It is near 1 for a line of its bus. */
export function coherence({ changes, edges }: Pick<Latched, 'changes' | 'edges'>): number {
  return changes === 0 ? 0 : changes / edges;
}

export function typicalWidth({ opens, closes }: Pick<Strobe, 'opens' | 'closes'>): number {
  return median(closes.map((close, index) => close - opens[index]));
}

/** Whether the line idles at the other level between bursts, as a strobe does. */
export function idlesInactive({ opens, closes }: Strobe): boolean {
  const longest = (lengths: number[]): number => lengths.reduce((most, length) => Math.max(most, length), 0);
  const widths = closes.slice(1).map((close, index) => close - opens[index + 1]);
  return longest(opens.slice(1).map((open, index) => open - closes[index])) >= longest(widths);
}

const EDGES_TO_TIME = 200;
const FAR_OUT_OF_STEP = 8;

/** How far a line's edges usually lie from the strobe's pulses. */
export function distanceFrom({ opens, closes }: Pick<Strobe, 'opens' | 'closes'>, { list }: Latched): number {
  const distanceOf = (time: number): number => {
    const before = lastAtMost(opens, time);
    return Math.min(Math.max(0, time - (closes[before] ?? -Infinity)), (opens[before + 1] ?? Infinity) - time);
  };
  return median(list.times.slice(0, EDGES_TO_TIME).map(distanceOf));
}

/** For each line, whether its edges lie much further from the strobe's than most lines' do. */
export function outOfStep(lines: Latched[], strobe: Strobe): boolean[] {
  const distances = lines.map((line) => distanceFrom(strobe, line));
  const usual = Math.max(median(distances), typicalWidth(strobe));
  // An init sequence is sent slowly and a fill quickly. A line that changes only in the init sequence is therefore far
  // from the strobe too, but its distance is regular.
  return lines.map(({ list }, line) => distances[line] > FAR_OUT_OF_STEP * usual && !keepsTime(list, strobe));
}

/** Two lead times count as the same if they differ by at most this fraction. */
const SAME_LEAD = 0.03;
/** An edge is on time if more than this share of the line's edges have its lead time. */
const SHARE_ALIKE = 0.1;
const SHARE_ON_TIME = 0.7;

/** Whether a line's edges lead the strobe by the same few times, as the lines that one routine drives do. */
export function keepsTime({ times }: EdgeList, { closes }: Strobe): boolean {
  const leads = times
    .slice(0, EDGES_TO_TIME)
    .map((time) => closes[lastAtMost(closes, time) + 1] - time)
    .filter((lead) => lead > 0)
    .sort((a, b) => a - b);
  const alike = (lead: number): number =>
    lastAtMost(leads, (1 + SAME_LEAD) * lead) - lastAtMost(leads, (1 - SAME_LEAD) * lead);
  const onTime = leads.filter((lead) => alike(lead) > Math.max(1, SHARE_ALIKE * leads.length));
  return onTime.length > SHARE_ON_TIME * leads.length;
}

/** An unrelated line would have at least this many edges inside the pulses. */
const EDGES_INSIDE_BY_CHANCE = 12;

/** Whether a line never changes inside a pulse, though it changes so often that an unrelated one would. */
export function avoidsPulses({ times }: EdgeList, { opens, closes }: Strobe): boolean {
  const [first, last] = [closes[0], closes[closes.length - 1]];
  const edges = times.filter((time) => time > first && time < last);
  const duty = closes.slice(1).reduce((sum, close, at) => sum + close - opens[at + 1], 0) / (last - first);
  const isInside = (time: number): boolean => time > opens[lastAtMost(closes, time) + 1];
  return duty * edges.length >= EDGES_INSIDE_BY_CHANCE && !edges.some(isInside);
}

const FEWEST_LINES_IN_STEP = 4;

/** Any fast line latches every change of the slow ones. Only a real strobe also has a nibble of lines timed to it. */
export const isInStep = (lines: Latched[], strobe: Strobe): boolean =>
  lines.filter(({ list }) => keepsTime(list, strobe)).length >= FEWEST_LINES_IN_STEP;

/** A status that is polled may give the same answer this many times in a row. */
const READS_TO_AN_ANSWER = 20;
/** The share of the answered strobes at which the read line must be high. */
const SHARE_OF_ANSWERS = 0.9;

/** The line that is high just when data moves inside the strobe, as it does when the module answers a read. */
export function findReadLine(lines: Latched[], { opens }: Strobe): number | undefined {
  const justOpened = opens.map((open) => open + 1);
  const atOpen = lines.map(({ list }) => latch(list, justOpened).levels);
  const isAnswered = opens.map((_, strobe) =>
    lines.some(({ levels }, line) => levels[strobe] !== atOpen[line][strobe]),
  );
  const answered = isAnswered.filter(Boolean).length;
  const isHighWhenAnswered = ({ levels }: Latched): boolean =>
    levels.filter((level, strobe) => level && isAnswered[strobe]).length >= SHARE_OF_ANSWERS * answered;
  const best = maxBy(lines.filter(isHighWhenAnswered), ({ highs }) => -highs);
  // An unrelated line moves inside a few strobes too.
  return best && answered >= Math.max(STRAY_STROBES, best.highs / READS_TO_AN_ANSWER) ? lines.indexOf(best) : undefined;
}

/** A line that is low at every strobe, yet moves: the busiest such, by the time `until`, is the chip select. */
export function findSelect(lines: Latched[], until = Infinity): Latched | undefined {
  const selects = lines.filter(({ highs, list }) => highs === 0 && list.times.length > 0);
  return selects.sort(
    (a, b) =>
      lastAtMost(b.list.times, until) - lastAtMost(a.list.times, until) || b.list.times.length - a.list.times.length,
  )[0];
}

export function typicalCycle({ closes }: Pick<Strobe, 'closes'>): number {
  return median(closes.slice(1, EDGES_TO_TIME).map((close, index) => close - closes[index]));
}

const CYCLES_AFTER_SELECT = 100;

/** The lines that are low at every strobe, and that fell shortly before one. Others may be low by chance. */
export function promptSelects(lines: Latched[], strobe: Strobe): Latched[] {
  const [{ closes }, cycle] = [strobe, typicalCycle(strobe)];
  const isPrompt = (time: number): boolean => closes[lastAtMost(closes, time) + 1] - time < CYCLES_AFTER_SELECT * cycle;
  return lines.filter(({ highs, list }) => highs === 0 && list.times.slice(0, EDGES_TO_TIME).some(isPrompt));
}

/** A reset line has few edges and long pulses. The pulses of a read or a chip select are shorter. */
const [MOST_RESET_EDGES, SHORTEST_RESET, LONGEST_RESET] = [10, 100 * US, SECOND];

export const mayBeReset = ({ times, initial }: EdgeList): boolean =>
  times.length <= MOST_RESET_EDGES && (initial ^ (times.length & 1)) === 1;

/** A line that rises before the traffic starts. From then on it is low only for a few long pulses, with no strobe in them. */
export function findReset(lines: Latched[], closes: number[]): Latched | undefined {
  const settled = closes[Math.min(STRAY_STROBES, closes.length - 1)];
  const releaseOf = ({ list, highs, levels }: Latched): number => {
    const pulses = strobeOf(list, 0, MOST_RESET_EDGES);
    const later = pulses.closes.flatMap((close, at) => (close < settled ? [] : close - pulses.opens[at]));
    const isQuiet = mayBeReset(list) && highs >= levels.length - STRAY_STROBES - 1;
    const isReset = isQuiet && later.every((width) => width >= SHORTEST_RESET && width <= LONGEST_RESET);
    return (isReset && pulses.closes.findLast((close) => close < settled)) || 0;
  };
  // An unused RD rises too, as the host sets up its port. The reset is released after that.
  return maxBy(lines.filter(releaseOf), releaseOf);
}

export const pinOf = ({ list }: { list: EdgeList }): Pin => ({ channel: list.channel });

const FEWEST_CYCLES = 64;
/** In median cycles. Sampling alone cannot make one cycle of a clock this long. */
const SHORTEST_PAUSE = 2;
/** How far a clock's duty cycle may be from 50%. */
const DUTY_TOLERANCE = 0.1;

/** A strobe that never pauses is likelier a clock. */
export function isFreeRunning({ closes }: Strobe): boolean {
  const cycles = closes.slice(2).map((close, index) => close - closes[index + 1]);
  cycles.sort((a, b) => a - b);
  return cycles.length >= FEWEST_CYCLES && cycles[cycles.length - 1] < SHORTEST_PAUSE * cycles[cycles.length >> 1];
}

/** It never pauses, and is as long high as low. */
export const isClock = (strobe: Strobe): boolean =>
  isFreeRunning(strobe) && Math.abs(typicalWidth(strobe) / typicalCycle(strobe) - 1 / 2) < DUTY_TOLERANCE;
