import { groupBy } from '../../base/arrays.ts';
import type { Capture } from '../../capture/capture.ts';
import { isSameKind } from '../../modules/module.ts';
import { mapOf, type Interpretation } from '../interpretation.ts';
import { tryOut } from './members.ts';
import { GATE_COST, type ScoredInterpretation } from './score.ts';

/** An interpretation within this many bits of the best is about as good. */
const SCORE_MARGIN = 7;
/** In bits. One with no evidence for a display is a rival only if it is this near to the best one's evidence. */
const EVIDENCE_MARGIN = 2 * SCORE_MARGIN;
const MOST_ALTERNATIVES = 2;
const MOST_RIVALS_TRIED = 8;

/** The interpretations that are about as good as the first, and show something else. */
export function rivalsOf(capture: Capture, [best, ...others]: ScoredInterpretation[]): Interpretation[] {
  // A wide search reaches a fair score on any traffic, so the evidence, which allows for that, is checked too.
  const close = others.filter(
    ({ score, evidence }) =>
      score > best.score - SCORE_MARGIN && evidence > Math.min(0, best.evidence - EVIDENCE_MARGIN),
  );
  // Any unrelated line can be taken for a select that shuts out a few writes.
  const besideSelect = (interpretation: Interpretation): string =>
    JSON.stringify({ ...mapOf(interpretation), CS: undefined });
  const isMerelyGated = (interpretation: ScoredInterpretation): boolean =>
    interpretation.score <= best.score - GATE_COST &&
    besideSelect(interpretation) === besideSelect(best) &&
    interpretation.module === best.module;
  const distinct = [
    ...groupBy(
      close.filter((interpretation) => !isMerelyGated(interpretation)),
      (interpretation) => interpretation.module.id + JSON.stringify(mapOf(interpretation)),
    ).values(),
  ].map(([first]) => first);
  if (distinct.length === 0) return [];
  const pictureOf = (interpretation: Interpretation): string => {
    const { dots, codes, rgb } = tryOut(capture, interpretation).screen();
    // Another kind of controller has other limits, even where it shows the same.
    const isOtherKind = !isSameKind(interpretation.module, best.module);
    return `${isOtherKind ? interpretation.module.id : ''}${(rgb ?? dots).join('')}${JSON.stringify(codes)}`;
  };
  const pictures = new Set([pictureOf(best)]);
  const isNew = (interpretation: Interpretation): boolean =>
    pictures.size <= MOST_ALTERNATIVES && pictures.size < pictures.add(pictureOf(interpretation)).size;
  return distinct.slice(0, MOST_RIVALS_TRIED).filter(isNew);
}
