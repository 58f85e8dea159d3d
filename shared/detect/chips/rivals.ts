import { groupBy } from '../../base/arrays.ts';
import type { Capture } from '../../capture/capture.ts';
import { PIXEL_ON } from '../../controllers/kit/screen.ts';
import { isSameKind } from '../../modules/module.ts';
import { formatPinMap } from '../../wiring/pins.ts';
import { type Interpretation, mapOf } from '../interpretation.ts';
import { tryOut } from './members.ts';
import { CONVINCING, GATE_COST, type ScoredInterpretation } from './score.ts';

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
  // A second display on the same I²C bus is no other interpretation of the first.
  const isOtherDisplay = ({ address, score }: ScoredInterpretation): boolean =>
    address !== undefined && best.address !== undefined && address !== best.address && score >= CONVINCING;
  const distinct = [
    ...groupBy(
      close.filter((interpretation) => !isMerelyGated(interpretation) && !isOtherDisplay(interpretation)),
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

/** Leaves out each interpretation that the user would select with the same options as an earlier one. */
export function withoutRepeats(interpretations: Interpretation[]): Interpretation[] {
  const optionsOf = (interpretation: Interpretation): string =>
    `${interpretation.module.id} ${formatPinMap(mapOf(interpretation))}`;
  return [...groupBy(interpretations, optionsOf).values()].map(([first]) => first);
}

/** Whether all are of one kind and draw one picture, which is not blank. The choice among them then decides only the limits. */
export function drawAlike(capture: Capture, interpretations: Interpretation[]): boolean {
  if (!interpretations.every(({ module }) => isSameKind(module, interpretations[0].module))) return false;
  const [first, ...others] = interpretations.map((interpretation) => tryOut(capture, interpretation).screen());
  const isAlike = (other: typeof first): boolean =>
    other.width === first.width && (other.rgb ?? other.dots).join() === (first.rgb ?? first.dots).join();
  return first.dots.includes(PIXEL_ON) && others.every(isAlike);
}
