import { groupBy } from '../../base/arrays.ts';
import type { Capture } from '../../capture/capture.ts';
import { isSameKind } from '../../modules/module.ts';
import { mapOf, type Reading } from '../reading.ts';
import { tryOut } from './members.ts';
import { GATE_COST, type ScoredReading } from './score.ts';

/** A reading within this many bits of the best is about as good. */
const DOUBT = 7;
const MOST_ALTERNATIVES = 2;
const MOST_RIVALS_TRIED = 8;

/** The readings that are about as good as the first, and show something else. */
export function rivalsOf(capture: Capture, [best, ...others]: ScoredReading[]): Reading[] {
  // A wide search finds a fair score in anything, and that shows in its evidence.
  const close = others.filter(
    ({ score, evidence }) => score > best.score - DOUBT && evidence > Math.min(0, best.evidence - 2 * DOUBT),
  );
  // Any unrelated line can be taken for a select that shuts out a few writes.
  const besideSelect = (reading: Reading): string => JSON.stringify({ ...mapOf(reading), CS: undefined });
  const isMerelyGated = (reading: ScoredReading): boolean =>
    reading.score <= best.score - GATE_COST &&
    besideSelect(reading) === besideSelect(best) &&
    reading.module === best.module;
  const distinct = [
    ...groupBy(
      close.filter((own) => !isMerelyGated(own)),
      (reading) => reading.module.id + JSON.stringify(mapOf(reading)),
    ).values(),
  ].map(([first]) => first);
  if (distinct.length === 0) return [];
  const pictureOf = (reading: Reading): string => {
    const { dots, codes, rgb } = tryOut(capture, reading).screen();
    // Another kind of controller has other limits, even where it shows the same.
    const isOtherKind = !isSameKind(reading.module, best.module);
    return `${isOtherKind ? reading.module.id : ''}${(rgb ?? dots).join('')}${JSON.stringify(codes)}`;
  };
  const pictures = new Set([pictureOf(best)]);
  const isNew = (reading: Reading): boolean =>
    pictures.size <= MOST_ALTERNATIVES && pictures.size < pictures.add(pictureOf(reading)).size;
  return distinct.slice(0, MOST_RIVALS_TRIED).filter(isNew);
}
