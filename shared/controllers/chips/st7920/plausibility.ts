// The basic set is the HD44780's, so only the extended set speaks for an ST7920 on a parallel bus.
import { range } from '../../../base/arrays.ts';
import type { Traffic } from '../../kit/controller.ts';
import { evidenceTable, Novelty, RS_BIT } from '../../kit/likelihood.ts';

export const PIN_NAMES = /(^|[^a-z])(sid|sclk|psb)$/i;

const INSTRUCTIONS = evidenceTable(0.0001, [
  [range(32, 0x80), 0.004],
  [[0x02, 0x03, 0x08, 0x0e, 0x0f, 0x40, 0x50, 0x60, 0x70, 0x38, 0x28], 0.01],
  [[0x88, 0x90, 0x98, 0x20, 0x24, 0x26, 0x3e], 0.03],
  [[0x01, 0x06, 0x0c, 0x30, 0x34, 0x36, 0x80], 0.07],
]);
/** In bits. */
const [ADDRESS_PAIR, NEXT_ROW, SPLIT_BYTE, LETTER, MOST_FOR_LETTERS] = [3, 3, -6, 0.7, 10];
/** Penalty for a third address with no data between. A binary counter sends that, but no driver does. */
const OVERWRITTEN = -1;
const novelty = new Novelty();

function scoreFrom({ words, count, fourBit }: Traffic, first: number): number {
  novelty.restart();
  let [score, letters, splitBytes, earlier, previous, lastRow] = [0, 0, 0, RS_BIT, RS_BIT, -2];
  for (let index = first, end = fourBit ? count - 1 : count; index < end; index++) {
    let word = words[index];
    if (fourBit && (word ^ words[index + 1]) & RS_BIT) {
      if (splitBytes++ < 16) score += SPLIT_BYTE;
      continue;
    }
    if (fourBit) word |= (words[++index] >> 4) & 0x0f;
    const isOverwriting = word >> 7 === 1 && previous >> 7 === 1 && earlier >> 7 === 1;
    if (!(word & RS_BIT)) score += (isOverwriting ? OVERWRITTEN : INSTRUCTIONS[word]) * novelty.weight(word);
    // A row and a word address, and then both bytes of the word.
    else if (previous >> 4 === 8 && earlier >> 6 === 2 && index + 1 < count && words[index + 1] & RS_BIT) {
      score += (ADDRESS_PAIR + (earlier === lastRow + 1 ? NEXT_ROW : 0)) * novelty.weight(512 + earlier);
      lastRow = earlier;
    } else if (word >= RS_BIT + 0x20 && word < RS_BIT + 0x7f) letters += LETTER * novelty.weight(word);
    earlier = previous;
    previous = word;
  }
  return score + Math.min(letters, MOST_FOR_LETTERS);
}

export function plausibility(traffic: Traffic): number {
  return traffic.fourBit ? Math.max(scoreFrom(traffic, 0), scoreFrom(traffic, 1)) - 1 : scoreFrom(traffic, 0);
}
