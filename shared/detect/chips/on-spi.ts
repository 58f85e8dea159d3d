// Scores each chip on the SPI wirings that the lines allow.
import { groupBy } from '../../base/arrays.ts';
import type { Capture } from '../../capture/capture.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { controllerOf } from '../../modules/module.ts';
import { channelsOf, isSameSignal, type Pins } from '../../wiring/pins.ts';
import { FEWEST_CLOCKS, MOST_TO_TRY, type Wiring, wiringsWithClock } from '../buses/spi.ts';
import { isOn } from '../buses/strobes.ts';
import { type BackpackHints, backpackReadings } from './backpack.ts';
import { excerptFor, mapOf, type Reading } from '../reading.ts';
import { condensed, scored, type ScoredReading, transfersUnder, writtenWords } from './score.ts';

const [ROWS_AT_A_GLANCE, ROWS_TO_TRY] = [1500, 24_000];
/** Beyond so many wirings, one that opens with nonsense, in bits, is not tried on more rows. */
const [MOST_TRIED_WHOLE, NONSENSE] = [2, -20];

/** For each of the modules, the wirings that are worth trying on more than their opening. */
function mostPromising(capture: Capture, alike: Reading[], wirings: Wiring[]): Wiring[][] {
  const [first] = alike;
  if (wirings.length <= MOST_TRIED_WHOLE || first.link.backpack) return alike.map(() => wirings);
  const openings = wirings.map(({ pins }) =>
    writtenWords(transfersUnder(excerptFor(capture, { pins }, ROWS_AT_A_GLANCE), { ...first, pins })),
  );
  return alike.map(({ module }) => {
    const controller = controllerOf(module);
    const scores = openings.map((all) => {
      const words = condensed(all, controller);
      return controller.plausibility({ words, count: words.length, fourBit: false });
    });
    const least = Math.min(NONSENSE, scores.toSorted((a, b) => b - a)[MOST_TRIED_WHOLE - 1]);
    return wirings.filter((_, index) => scores[index] >= least);
  });
}

/** `alike` have the same pins, and the same of them are known. */
function readingsOfAlike(capture: Capture, lists: EdgeList[], alike: Reading[], hints: BackpackHints): ScoredReading[] {
  const fixed = alike[0].pins;
  const taken = channelsOf(fixed);
  const isFree = (list: EdgeList): boolean => !taken.some((own) => isSameSignal(own, list.channel));
  // A named select still tells how long the words are.
  const others = lists.filter((list) => isFree(list) || (alike[0].link.isThreeWire && isOn(fixed.CS, list)));
  const givenClock = fixed.SCL?.channel;
  const clocks = (givenClock ? lists.filter(({ channel }) => isSameSignal(channel, givenClock)) : others)
    .filter(({ times }) => times.length >= 2 * FEWEST_CLOCKS)
    .sort((a, b) => b.times.length - a.times.length);
  const tried = clocks.slice(0, MOST_TO_TRY - 1).flatMap((clock) => wiringsWithClock(clock, others, alike[0]));
  const excerpts = new Map<Pins, ReturnType<typeof excerptFor>>();
  const sharedExcerpt = (pins: Pins): ReturnType<typeof excerptFor> => {
    const excerpt = excerpts.get(pins) ?? excerptFor(capture, { pins }, ROWS_TO_TRY);
    excerpts.set(pins, excerpt);
    return excerpt;
  };
  return mostPromising(capture, alike, tried).flatMap((wirings, index) =>
    wirings.flatMap(({ pins, cost }) => {
      const reading = { module: alike[index].module, link: alike[index].link, pins };
      return (
        reading.link.backpack ? backpackReadings(capture, reading, hints) : [scored(sharedExcerpt(pins), reading)]
      ).map((own) => ({ ...own, score: own.score - cost, evidence: own.evidence - cost - Math.log2(tried.length) }));
    }),
  );
}

export function serialReadings(
  capture: Capture,
  lists: EdgeList[],
  partial: Reading[],
  hints: BackpackHints,
): ScoredReading[] {
  const groups = groupBy(partial, (reading) => JSON.stringify([reading.link.name, reading.link.pins, mapOf(reading)]));
  return [...groups.values()].flatMap((alike) => readingsOfAlike(capture, lists, alike, hints));
}
