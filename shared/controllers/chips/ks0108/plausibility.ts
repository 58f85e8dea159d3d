import { range } from '../../../base/arrays.ts';
import type { Traffic } from '../../kit/controller.ts';
import { evidenceTable, Novelty, RS_BIT } from '../../kit/likelihood.ts';

export const PIN_NAMES = /(^|[^a-z])n?(di|cs[123])$/i;

const INSTRUCTIONS = evidenceTable(0.00003, [
  [range(64, 0xc0), 0.0005],
  [range(64, 0x40), 0.0035],
  [[0x3e, 0x3f, 0xc0], 0.04],
  [range(8, 0xb8), 0.06],
  [[0x40], 0.2],
]);
/** In bits. */
const [NEXT_PAGE, ADDRESSED_RUN] = [2, 4];
/**
 * Penalty for an address that replaces another before any data.
 * A binary counter sends that often, and a driver seldom.
 */
const OVERWRITTEN = -1;
const [COLUMN, PAGE] = [1, 2];
const novelty = new Novelty();

export function plausibility({ words, count }: Traffic): number {
  novelty.restart();
  let [score, page, column, addressed] = [0, -2, -2, 0];
  for (let index = 0; index < count; index++) {
    const word = words[index];
    if (word & RS_BIT) {
      if (addressed === (COLUMN | PAGE)) score += ADDRESSED_RUN * novelty.weight(512);
      addressed = 0;
      continue;
    }
    const part = word >> 6 === 1 ? COLUMN : word >> 3 === 0xb8 >> 3 ? PAGE : 0;
    const isOverwriting = addressed & part && word !== page && word !== column;
    score += (isOverwriting ? OVERWRITTEN : INSTRUCTIONS[word]) * novelty.weight(word);
    if (part === PAGE && word === page + 1 && !isOverwriting) score += NEXT_PAGE * novelty.weight(256 + word);
    if (part === PAGE) page = word;
    else if (part === COLUMN) column = word;
    addressed |= part;
  }
  return score;
}
