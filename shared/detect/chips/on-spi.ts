// Scores each chip on the SPI wirings that the lines allow.
import { bestBy, groupBy } from '../../base/arrays.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { spiWirings, type Wiring } from '../buses/spi.ts';
import { type Banks, excerptFor, mapOf, type Interpretation } from '../interpretation.ts';
import { type BackpackHints, backpackInterpretations } from './backpack.ts';
import { raised, scoredBy, type ScoredInterpretation, transfersUnder, writesIn } from './score.ts';

const [ROWS_AT_A_GLANCE, ROWS_TO_TRY, MOST_TRIED_WHOLE] = [1500, 24_000, 6];
/** An unlisted chip's init sequence scores as nonsense, so at a glance a clear chip select counts for more than the bytes. */
const COST_WEIGHT_AT_A_GLANCE = 10;

/** `alike` have the same pins, and the same of them are known. They frame their bytes alike too. */
function interpretationsOfAlike(
  capture: Banks,
  lists: EdgeList[],
  alike: Interpretation[],
  hints: BackpackHints,
): ScoredInterpretation[] {
  const wirings = spiWirings(lists, alike[0]);
  const interpretationsWith = ({ pins, cost }: Wiring, rows: number): ScoredInterpretation[] => {
    const excerpt = excerptFor(capture, { pins }, rows);
    const interpretations = alike.map(({ module, link }) => ({ module, link, pins }));
    const transfers = !alike[0].link.backpack && transfersUnder(excerpt, interpretations[0]);
    return interpretations
      .flatMap((interpretation) =>
        transfers
          ? scoredBy(writesIn(transfers, interpretation), interpretation)
          : backpackInterpretations(excerpt, interpretation, hints),
      )
      .map((interpretation) => raised(interpretation, -cost, -cost - Math.log2(wirings.length)));
  };
  const promiseOf = (wiring: Wiring): number =>
    Math.max(...interpretationsWith(wiring, ROWS_AT_A_GLANCE).map(({ score }) => score)) -
    COST_WEIGHT_AT_A_GLANCE * wiring.cost;
  const promising = wirings.length > MOST_TRIED_WHOLE ? bestBy(wirings, promiseOf, MOST_TRIED_WHOLE) : wirings;
  return promising.flatMap((wiring) => interpretationsWith(wiring, ROWS_TO_TRY));
}

export function serialInterpretations(
  capture: Banks,
  lists: EdgeList[],
  partial: Interpretation[],
  hints: BackpackHints,
): ScoredInterpretation[] {
  const groups = groupBy(partial, (interpretation) =>
    JSON.stringify([interpretation.link.name, interpretation.link.pins, mapOf(interpretation)]),
  );
  return [...groups.values()].flatMap((alike) => interpretationsOfAlike(capture, lists, alike, hints));
}
