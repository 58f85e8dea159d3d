// Scores each chip on the SPI wirings that the lines allow.
import { bestBy, groupBy } from '../../base/arrays.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { spiWirings, type Wiring } from '../buses/spi.ts';
import { type Banks, excerptFor, mapOf, type Reading } from '../reading.ts';
import { type BackpackHints, backpackReadings } from './backpack.ts';
import { raised, scoredBy, type ScoredReading, transfersUnder, writesIn } from './score.ts';

const [ROWS_AT_A_GLANCE, ROWS_TO_TRY, MOST_TRIED_WHOLE] = [1500, 24_000, 6];

/** `alike` have the same pins, and the same of them are known. They frame their bytes alike too. */
function readingsOfAlike(capture: Banks, lists: EdgeList[], alike: Reading[], hints: BackpackHints): ScoredReading[] {
  const wirings = spiWirings(lists, alike[0]);
  const readingsWith = ({ pins, cost }: Wiring, rows: number): ScoredReading[] => {
    const excerpt = excerptFor(capture, { pins }, rows);
    const readings = alike.map(({ module, link }) => ({ module, link, pins }));
    const transfers = !alike[0].link.backpack && transfersUnder(excerpt, readings[0]);
    return readings
      .flatMap((own) => (transfers ? scoredBy(writesIn(transfers, own), own) : backpackReadings(excerpt, own, hints)))
      .map((own) => raised(own, -cost, -cost - Math.log2(wirings.length)));
  };
  // The opening of an unlisted chip looks like nonsense until it draws, so a select that is plain counts for more.
  const promiseOf = (wiring: Wiring): number =>
    Math.max(...readingsWith(wiring, ROWS_AT_A_GLANCE).map(({ score }) => score)) - 10 * wiring.cost;
  const promising = wirings.length > MOST_TRIED_WHOLE ? bestBy(wirings, promiseOf, MOST_TRIED_WHOLE) : wirings;
  return promising.flatMap((wiring) => readingsWith(wiring, ROWS_TO_TRY));
}

export function serialReadings(
  capture: Banks,
  lists: EdgeList[],
  partial: Reading[],
  hints: BackpackHints,
): ScoredReading[] {
  const groups = groupBy(partial, (reading) => JSON.stringify([reading.link.name, reading.link.pins, mapOf(reading)]));
  return [...groups.values()].flatMap((alike) => readingsOfAlike(capture, lists, alike, hints));
}
