// SPI among channels whose names say nothing: a clock, a data line, and perhaps a select and an RS.
import { bestBy, lastAtMost } from '../../base/arrays.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { channelsOf, type Pin, type Pins } from '../../wiring/pins.ts';
import { GATE_COST } from '../chips/score.ts';
import type { Reading } from '../reading.ts';
import {
  busiest,
  coherence,
  distanceFrom,
  findReset,
  findSelect,
  latch,
  type Latched,
  pinOf,
  strobeOf,
  typicalCycle,
  typicalWidth,
} from './latching.ts';
import { isOn, isTaken } from './strobes.ts';

const CLOCKS_TO_READ = 8000;
const FEWEST_CLOCKS = 32;
const [CLOCKS_TO_TIME, CLOCKS_IN_A_SELECTION] = [200, 6];
const MOST_RESET_EDGES = 4;
const FAR_FROM_NEAREST = 8;
const NEARLY_ALL = 0.85;
/** In periods. */
const PAUSE = 1.6;
const MOST_TO_TRY = 4;

export type Wiring = Pick<Reading, 'pins'> & { cost: number };

const turnedOver = (line: Latched): Latched => ({ ...line, highs: line.levels.length - line.highs });

/** Whether nearly all of a line's changes are a whole number of bytes after the one before. */
function keepsToBytes({ levels, changes }: Latched): boolean {
  let [last, whole] = [NaN, 1];
  for (let clock = 1; clock < levels.length; clock++) {
    if (levels[clock] === levels[clock - 1]) continue;
    if ((clock - last) % 8 === 0) whole++;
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
    [8, 9].filter(
      (bits) => runs.length > 1 && runs.filter((run) => run % bits === 0).length >= NEARLY_ALL * runs.length,
    ),
  )[0];
}

export function wiringsWithClock(
  clock: EdgeList,
  others: EdgeList[],
  { link, pins: fixed }: Pick<Reading, 'link' | 'pins'>,
): Wiring[] {
  const rises = strobeOf(clock, 0, CLOCKS_TO_READ).closes;
  const lines = others.filter((list) => list !== clock).map((list) => latch(list, rises));
  const moving = bestBy(
    lines.filter((line) => coherence(line) > 0.1),
    coherence,
  );
  // RS and CS change between bytes at most.
  const liveliness = (line: Latched): number =>
    coherence(line) * (keepsToBytes(line) ? 1 + Math.sqrt(line.changes) : 1);
  const isSlow = ({ changes }: Latched): boolean => changes > 0 && changes <= rises.length / 7;
  const slow = bestBy(moving.filter(isSlow), liveliness);
  const choices = (pin: Pin | undefined, from: Latched[]): Pin[] =>
    pin ? [pin] : from.slice(0, MOST_TO_TRY).map(pinOf);
  const isActiveHigh = link.pins.some((pin) => pin.role === 'CS' && pin.isActiveHigh);
  // Another device's data line may also rest low throughout, but it pulses within a byte when it wakes.
  const period = typicalCycle({ closes: rises });
  const lastsBytes = ({ list }: Latched): boolean =>
    list.times.length <= MOST_RESET_EDGES ||
    typicalWidth(strobeOf(list, Number(isActiveHigh), CLOCKS_TO_TIME)) > CLOCKS_IN_A_SELECTION * period;
  const mayFrame = lines.filter(lastsBytes);
  const distanceOf = (line: Latched): number => distanceFrom({ opens: rises, closes: rises }, line);
  const low = (
    isActiveHigh ? mayFrame.filter(({ list }) => list.times.length > MOST_RESET_EDGES).map(turnedOver) : mayFrame
  ).filter(({ highs }) => highs === 0);
  // An unrelated line may be busier, and still happen to be low while the clock runs.
  const nearest = Math.min(...low.filter(({ list }) => list.times.length > MOST_RESET_EDGES).map(distanceOf));
  const select = findSelect(
    low.filter(
      (line) => line.list.times.length <= MOST_RESET_EDGES || distanceOf(line) <= FAR_FROM_NEAREST * (nearest + period),
    ),
    rises.at(-1),
  );
  if (link.isThreeWire && wordBitsOf(rises, select?.list ?? others.find((list) => isOn(fixed.CS, list))) !== 9)
    return [];
  const reset = findReset(lines, rises);
  const knownSelect = fixed.CS ?? (select && pinOf(select));
  const hasRs = link.pins.some(({ role }) => role === 'RS');
  // On a shared bus most of a select's pulses fall between two clocks, so it is told by keeping close to them.
  const mayGate = bestBy(mayFrame.filter(isSlow), (line) => -distanceOf(line));
  // With no data in the capture, an RS that falls for each command looks like a second select.
  const pulsed = low.filter((line) => line !== select && line.list.times.length > MOST_RESET_EDGES);
  const selects = knownSelect ? [knownSelect] : [undefined, ...choices(undefined, mayGate)];
  const lively = bestBy(moving, ({ changes }) => changes);

  return choices(fixed.SDA, lively).flatMap((SDA) =>
    (hasRs ? choices(fixed.RS, slow.length ? slow : pulsed) : [undefined]).flatMap((RS) =>
      selects.flatMap((CS) => {
        const pins: Pins = {
          SCL: { channel: clock.channel },
          SDA,
          ...(RS && { RS }),
          ...(CS && { CS }),
          ...(reset && link.pins.some(({ role }) => role === 'RES') && { RES: pinOf(reset) }),
          ...fixed,
        };
        const channels = channelsOf(pins);
        return new Set(channels).size < channels.length ||
          link.pins.some(({ role, isRequired }) => isRequired && !pins[role])
          ? []
          : [{ pins, cost: CS && !knownSelect ? GATE_COST : 0 }];
      }),
    ),
  );
}

export const clocksAmong = (lists: EdgeList[], most: number): EdgeList[] => busiest(lists, 2 * FEWEST_CLOCKS, most);

/** The ways to complete a reading's pins. */
export function spiWirings(lists: EdgeList[], reading: Reading): Wiring[] {
  const { pins, link } = reading;
  // A named select still tells how long the words are.
  const others = lists.filter((list) => !isTaken(pins, list) || (link.isThreeWire && isOn(pins.CS, list)));
  const clocks = clocksAmong(
    pins.SCL?.channel ? lists.filter((list) => isOn(pins.SCL, list)) : others,
    MOST_TO_TRY - 1,
  );
  return clocks.flatMap((clock) => wiringsWithClock(clock, others, reading));
}
