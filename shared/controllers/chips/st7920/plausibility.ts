// The basic set is the HD44780's, so on a parallel bus only the extended set and the rows of text speak for an ST7920.
import { range } from '../../../base/arrays.ts';
import type { Traffic } from '../../kit/controller.ts';
import { evidenceTable, Novelty, RS_BIT } from '../../kit/likelihood.ts';
import { asText } from '../../kit/text/plausibility.ts';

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
/** Its rows of text start at 0x80, 0x90, 0x88 and 0x98. An HD44780 in one-line mode has no use for three such rows. */
const [FEWEST_TEXT_ROWS, TEXT_ROW] = [3, 4];
const ALL_TEXT_ROWS = 0b1111;
const novelty = new Novelty();

function scoreFrom({ words, count, fourBit }: Traffic, first: number): number {
  novelty.restart();
  let [score, letters, splitBytes, earlier, previous, lastRow] = [0, 0, 0, RS_BIT, RS_BIT, -2];
  let [text, textRows, isOneLine] = [0, 0, false];
  for (let index = first, end = fourBit ? count - 1 : count; index < end; index++) {
    let word = words[index];
    if (fourBit && (word ^ words[index + 1]) & RS_BIT) {
      if (splitBytes++ < 16) score += SPLIT_BYTE;
      continue;
    }
    if (fourBit) word |= (words[++index] >> 4) & 0x0f;
    const isOverwriting = word >> 7 === 1 && previous >> 7 === 1 && earlier >> 7 === 1;
    if (word >> 5 === 1) isOneLine = (word & 0x0f) === 0;
    if (word & RS_BIT && isOneLine) {
      if (previous >> 7 === 1 && earlier >> 7 !== 1) textRows |= 1 << ((previous >> 3) & 15);
      text += asText(word & 0xff) * novelty.weight(512 + word);
    }
    if (!(word & RS_BIT)) score += (isOverwriting ? OVERWRITTEN : INSTRUCTIONS[word]) * novelty.weight(word);
    // A row and a word address, and then both bytes of the word.
    else if (previous >> 4 === 8 && earlier >> 6 === 2 && index + 1 < count && words[index + 1] & RS_BIT) {
      score += (ADDRESS_PAIR + (earlier === lastRow + 1 ? NEXT_ROW : 0)) * novelty.weight(512 + earlier);
      lastRow = earlier;
    } else if (word >= RS_BIT + 0x20 && word < RS_BIT + 0x7f) letters += LETTER * novelty.weight(word);
    earlier = previous;
    previous = word;
  }
  const rows =
    textRows > ALL_TEXT_ROWS ? 0 : (textRows & 1) + ((textRows >> 1) & 1) + ((textRows >> 2) & 1) + (textRows >> 3);
  return score + Math.max(Math.min(letters, MOST_FOR_LETTERS), rows >= FEWEST_TEXT_ROWS ? text + TEXT_ROW * rows : 0);
}

export function plausibility(traffic: Traffic): number {
  return traffic.fourBit ? Math.max(scoreFrom(traffic, 0), scoreFrom(traffic, 1)) - 1 : scoreFrom(traffic, 0);
}
