// SPI among channels whose names say nothing: a clock, a data line, and perhaps a select and an RS.
import { bestBy, lastAtMost } from '../../base/arrays.ts';
import { remembered } from '../../base/remembered.ts';
import { US } from '../../base/units.ts';
import { hasPin } from '../../bus/link.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { channelsOf, type Pin, type Pins } from '../../wiring/pins.ts';
import { GATE_COST } from '../chips/score.ts';
import type { Interpretation } from '../interpretation.ts';
import { NIBBLE_BITS } from '../lines/order.ts';
import {
  busiest,
  coherence,
  distanceFrom,
  findReset,
  findSelect,
  latch,
  type Latched,
  mayBeReset,
  pinOf,
  type Strobe,
  strobeOf,
  typicalCycle,
  typicalWidth,
} from './latching.ts';
import { isOn, isTaken } from './strobes.ts';

const CLOCKS_TO_READ = 8000;
const FEWEST_CLOCKS = 32;
const [CLOCKS_TO_TIME, CLOCKS_IN_A_SELECTION] = [200, 6];
/** A line that only goes to its idle level, or resets something, has at most this many edges. */
const FEW_EDGES = 4;
/** How long a host may take between its select and its clock: the longer of the two. */
const [PROMPT, PERIODS_TO_SELECT] = [200 * US, 100];
const FAR_FROM_NEAREST = 8;
const NEARLY_ALL = 0.85;
/** A gap of more than this many clock periods separates two words. */
const PAUSE = 1.6;
const MOST_TO_TRY = 4;
const MOST_CLOCKS_TO_TRY = 3;
/** RS and CS change at most once in a byte. This is just under 8, to allow for missed clocks. */
const FEWEST_CLOCKS_PER_SLOW_CHANGE = 7;
export const [BYTE_BITS, THREE_WIRE_BITS] = [8, 9];
/** A line with less coherence than this is not clocked by this clock. */
const LEAST_COHERENCE = 0.1;
/** In bits: the cost of leaving out a line that clearly is a chip select. */
const UNUSED_SELECT_COST = 2 * GATE_COST;

export type Wiring = Pick<Interpretation, 'pins'> & { cost: number };

type Known = Pick<Interpretation, 'link' | 'pins'>;

// Each kind of SPI link asks the same of the same clocks.
const risesOf = remembered((clock: EdgeList): number[] => strobeOf(clock, 0, CLOCKS_TO_READ).closes);
const latchedAt = remembered((moments: number[]) => remembered((list: EdgeList): Latched => latch(list, moments)));
const risesByLevel = remembered((rises: number[]) =>
  remembered((select: EdgeList): number[][] => {
    const { levels } = latchedAt(rises)(select);
    return [0, 1].map((level) => (levels.includes(level) ? rises.filter((_, at) => levels[at] === level) : rises));
  }),
);

const isSlow = ({ changes, levels }: Latched): boolean =>
  changes > 0 && changes <= levels.length / FEWEST_CLOCKS_PER_SLOW_CHANGE;

/** Whether nearly all of a line's changes are a whole number of bytes after the one before. */
export function keepsToBytes({ levels, changes }: Latched): boolean {
  let [last, whole] = [NaN, 1];
  for (let clock = 1; clock < levels.length; clock++) {
    if (levels[clock] === levels[clock - 1]) continue;
    if ((clock - last) % BYTE_BITS === 0) whole++;
    last = clock;
  }
  return whole >= NEARLY_ALL * changes;
}

/** 8 or 9, if most runs of clocks, between pauses or between changes of `frame`, are whole words of so many bits. */
export function wordBitsOf(rises: number[], frame: EdgeList | undefined): number | undefined {
  const period = typicalCycle({ closes: rises });
  const runsBy = (ends: (at: number) => boolean): number[] =>
    rises
      .flatMap((_, at) => (at > 0 && ends(at) ? at : []))
      .map((at, index, all) => at - (all[index - 1] ?? at))
      .slice(1);
  const edges = (at: number): number => lastAtMost(frame?.times ?? [], rises[at]);
  const framings = [
    runsBy((at) => edges(at) !== edges(at - 1)),
    runsBy((at) => rises[at] - rises[at - 1] > PAUSE * period),
  ];
  return framings.flatMap((runs) =>
    [BYTE_BITS, THREE_WIRE_BITS].filter(
      (bits) => runs.length > 1 && runs.filter((run) => run % bits === 0).length >= NEARLY_ALL * runs.length,
    ),
  )[0];
}

/** A host may send everything under one select and with no pause. Then only the bytes can show the length of a word. */
function mayHaveNineBits(rises: number[], select: EdgeList | undefined, others: EdgeList[]): boolean {
  const bits = wordBitsOf(rises, select);
  // With that little to go by, a parallel bus's strobe and one of its lines would pass too.
  const mayBeParallel = busiest(others, FEW_EDGES + 1, NIBBLE_BITS).length === NIBBLE_BITS;
  if (bits || !select || mayBeParallel) return bits === THREE_WIRE_BITS;
  const edges = lastAtMost(select.times, rises[rises.length - 1]) - lastAtMost(select.times, rises[0]);
  return edges <= FEW_EDGES && select.times[0] < rises[0];
}

/** Whether a line's pulses open just before clocks and close just after them, as a select's do. */
function framesClocks({ opens, closes }: Strobe, rises: number[]): boolean {
  const near = Math.max(PROMPT, PERIODS_TO_SELECT * typicalCycle({ closes: rises }));
  const fits = (open: number, at: number): boolean =>
    rises[lastAtMost(rises, open) + 1] - open < near && closes[at] - rises[lastAtMost(rises, closes[at])] < near;
  const seen = opens.filter((open, at) => open > 0 && closes[at] < rises[rises.length - 1] + near);
  return seen.length > 0 && opens.filter(fits).length >= NEARLY_ALL * seen.length;
}

/** The lines that may be the select, if the clock rises at `rises`; and those that frame some device's clocks. */
function selectsAmong(
  others: EdgeList[],
  rises: number[],
  active: number,
): { selects: (EdgeList | undefined)[]; framing: EdgeList[] } {
  // Each device of a shared bus has its own rate.
  const period = Math.min(...[rises, rises.slice(-CLOCKS_TO_TIME)].map((closes) => typicalCycle({ closes })));
  const pulsesOf = (list: EdgeList): Strobe => strobeOf(list, active, CLOCKS_TO_TIME);
  const isBusy = ({ list }: Latched): boolean => list.times.length > FEW_EDGES;
  // Another device's data line may also be idle throughout, but its pulses are shorter than a byte.
  const lines = others
    .map(latchedAt(rises))
    .filter((line) => (isBusy(line) ? typicalWidth(pulsesOf(line.list)) > CLOCKS_IN_A_SELECTION * period : !active));
  const framing = lines.flatMap(({ list }) => (framesClocks(pulsesOf(list), rises) ? list : []));
  const distanceOf = (line: Latched): number => distanceFrom({ opens: rises, closes: rises }, line);
  const always = lines.filter(({ highs }) => highs === active * rises.length).map((line) => ({ ...line, highs: 0 }));
  // An unrelated line may be busier, and still happen to be active while the clock runs.
  const nearest = Math.min(...always.filter(isBusy).map(distanceOf));
  const near = always.filter((line) => !isBusy(line) || distanceOf(line) <= FAR_FROM_NEAREST * (nearest + period));
  const select = findSelect(near, rises.at(-1))?.list;
  if (select && framing.includes(select)) return { selects: [select], framing: [] };
  // On a shared bus most of a select's pulses fall between two clocks, so it is recognised by its edges being near the clock's.
  const gates = lines.filter((line) => isSlow(line) && (!select || framing.includes(line.list)));
  return {
    selects: [select, ...bestBy(gates, (line) => -distanceOf(line), MOST_TO_TRY).map(({ list }) => list)],
    framing,
  };
}

/** A select that is active high and rises once looks just like the end of a reset. Only a word of its name tells them apart. */
function heldSelect(others: EdgeList[], rises: number[], { link }: Known): EdgeList | undefined {
  const spec = link.pins.find(({ role, isActiveHigh }) => role === 'CS' && isActiveHigh);
  const namesSelect = (word: string): boolean => Boolean(spec?.aliases?.test(word) || spec?.otherNames?.test(word));
  return others.find(
    (list) =>
      list.times.length <= FEW_EDGES &&
      list.channel.name
        .toLowerCase()
        .split(/[^a-z\d]+/)
        .some(namesSelect) &&
      latch(list, rises).highs === rises.length,
  );
}

/** The choices for SDA and RS, by the clocks that are for this device. */
function dataPins(lines: Latched[], { link, pins: fixed }: Known, isShared: boolean): Pins[] {
  const moving = bestBy(
    lines.filter((line) => coherence(line) > LEAST_COHERENCE),
    coherence,
  );
  // RS changes between bytes at most. With no data in the capture it is low at each clock, and may fall for each command.
  // Some drivers put RS back to one level after each byte, so the clock sees few of its edges.
  const returning = lines.filter((line) => !moving.includes(line) && line.changes > FEW_EDGES && keepsToBytes(line));
  const slow = bestBy(
    [...moving, ...returning].filter(isSlow),
    (line) => coherence(line) * (keepsToBytes(line) ? 1 + Math.sqrt(line.changes) : 1),
  );
  const pulsed = lines.filter(({ highs, list }) => !isShared && highs === 0 && list.times.length > FEW_EDGES);
  const choices = (pin: Pin | undefined, from: Latched[]): Pin[] =>
    pin ? [pin] : from.slice(0, MOST_TO_TRY).map(pinOf);
  const selects = hasPin(link, 'RS') ? choices(fixed.RS, slow.length ? slow : pulsed).map((RS) => ({ RS })) : [{}];
  const lively = bestBy(moving, ({ changes }) => changes);
  return choices(fixed.SDA, lively).flatMap((SDA) => selects.map((rsPin) => ({ SDA, ...rsPin })));
}

/** The select comes first, since only the clocks that it lets through say anything of the other lines. */
export function wiringsWithClock(clock: EdgeList, lists: EdgeList[], known: Known): Wiring[] {
  const { link, pins: fixed } = known;
  const all = risesOf(clock);
  const others = lists.filter((list) => list !== clock && !isTaken(fixed, list));
  const isActiveHigh = link.pins.some((pin) => pin.role === 'CS' && pin.isActiveHigh);
  const active = Number(isActiveHigh !== Boolean(fixed.CS?.channel && fixed.CS.inverted));
  const { selects, framing } = fixed.CS
    ? { selects: [lists.find((list) => isOn(fixed.CS, list))], framing: [] }
    : selectsAmong(others, all, active);
  return selects.flatMap((found, index) => {
    const select = found ?? (fixed.CS ? undefined : heldSelect(others, all, known));
    const rises = select ? risesByLevel(all)(select)[active] : all;
    if (link.isThreeWire && !mayHaveNineBits(rises, select, others)) return [];
    const free = others.filter((list) => list !== select);
    const since = all.slice(all.indexOf(rises[0]));
    const mayReset = hasPin(link, 'RES') ? free.filter((list) => !framing.includes(list)) : [];
    const reset = findReset(
      mayReset.filter(mayBeReset).map((list) => latch(list, since)),
      since,
    );
    const controls = {
      SCL: { channel: clock.channel },
      ...(select && { CS: pinOf({ list: select }) }),
      ...(reset && { RES: pinOf(reset) }),
    };
    return dataPins(free.map(latchedAt(rises)), known, index > 0).flatMap((data) => {
      const pins: Pins = { ...controls, ...data, ...fixed };
      const channels = channelsOf(pins);
      if (
        new Set(channels).size < channels.length ||
        link.pins.some(({ role, isRequired }) => isRequired && !pins[role])
      )
        return [];
      const leavesSelect = framing.some((list) => list.times.length > FEW_EDGES && !isTaken(pins, list));
      const isPlain = select !== undefined && framing.includes(select);
      return { pins, cost: isPlain ? 0 : GATE_COST * Number(index > 0) + UNUSED_SELECT_COST * Number(leavesSelect) };
    });
  });
}

export const clocksAmong = (lists: EdgeList[], most: number): EdgeList[] => busiest(lists, 2 * FEWEST_CLOCKS, most);

/** The ways to complete an interpretation's pins. */
export function spiWirings(lists: EdgeList[], interpretation: Interpretation): Wiring[] {
  const { pins } = interpretation;
  const lines = lists.filter((list) => (pins.SCL?.channel ? isOn(pins.SCL, list) : !isTaken(pins, list)));
  return clocksAmong(lines, MOST_CLOCKS_TO_TRY).flatMap((clock) => wiringsWithClock(clock, lists, interpretation));
}
