// How much traffic looks like a driver for the instruction set that the HD44780 and its relatives share.
import { range } from '../../../base/arrays.ts';
import type { Traffic } from '../controller.ts';
import { evidenceTable, Novelty, RS_BIT } from '../likelihood.ts';

const codesOf = (text: string): number[] => [...text].map((character) => character.charCodeAt(0));

const INSTRUCTIONS = evidenceTable(0.0001, [
  [range(0x80), 0.0003],
  [[...range(40, 0x80), ...range(40, 0xc0)], 0.0008],
  [[...range(20, 0x80), ...range(20, 0xc0)], 0.002],
  [[0x03, 0x04, 0x05, 0x07, 0x0d, 0x24, 0x2c, 0x34, 0x3c], 0.004],
  [[...range(8).map((glyph) => 0x40 + 8 * glyph), 0x10, 0x14, 0x18, 0x1c], 0.008],
  [[0x02, 0x08, 0x0e, 0x0f, 0x20, 0x30, 0x32, 0x33, 0x40, 0x90, 0x94, 0xd0, 0xd4], 0.02],
  [[0x01, 0x06, 0x0c, 0x28, 0x38, 0x80, 0xc0], 0.07],
]);

const LATIN = evidenceTable(0.0001, [
  [[...range(8), ...range(0x5f, 0x20), 0xdf, 0xff], 0.0015],
  [[...range(26, 0x41), ...codesOf('.,:-%/!jqxz')], 0.005],
  [[...range(10, 0x30), ...codesOf('bfgkvwyACEORST')], 0.01],
  [codesOf('cdhmpu01'), 0.02],
  [codesOf('aeilnorst'), 0.04],
  [[0x20], 0.14],
]);

/** The upper half of the ROM: katakana in A00, accented and Cyrillic letters in others. Digits and spaces go with any. */
const UPPER_HALF = evidenceTable(0.0002, [
  [[...range(8), ...range(0x5f, 0x20)], 0.0015],
  [range(0x60, 0xa0), 0.004],
  [[...range(0x2f, 0xb1), ...range(10, 0x30)], 0.012],
  [[0x20], 0.1],
]);
/** In bits: the penalty for assuming that the text is not Latin. */
const OTHER_SCRIPT = 3;
/** In bits: for each code that is one above the last, as in a font table. A counter looks the same, so the total is capped. */
const [NEXT_CODE, MOST_FOR_TABLE] = [0.5, 12];

/** Text is weaker evidence than instructions: it need not be English, or text. */
const TEXT_WEIGHT = 0.6;
/** In bits, for a character of Latin text. */
export const asText = (code: number): number => TEXT_WEIGHT * LATIN[code];
const GLYPH_ROW = 1.5;
const OPENING = 10;
const WHOLE_NIBBLE_OPENING = 14;
const SPLIT_BYTE = -6;
const novelty = new Novelty();

/** The number of single pulses that open a 4-bit init sequence (3,3,3,2 or 2), with a stray one before; else 0. */
function openingPulses({ words, count }: Traffic): number {
  for (let first = 0; first < 2; first++) {
    let next = first;
    while (next < count && words[next] === 0x30) next++;
    if (next + 1 < count && words[next] === 0x20 && (next > first + 1 || words[next + 1] === 0x20)) return next + 1;
  }
  return 0;
}

/** An 8-bit init sequence opens with a function set, mostly repeated. */
function eightBitOpening({ words, count }: Traffic): number {
  let sets = 0;
  while (sets < Math.min(count, 3) && (words[sets] & ~0x0c) === 0x30) sets++;
  return (OPENING * sets) / 3;
}

/** Less than nothing, because the answers to polls look the same, and a line that marks them as reads explains them better. */
const NEXT_CELL = -1;

/** Whether it sets an address in the first 20 columns of a line. */
const isInRow = (instruction: number): boolean => instruction >= 0x80 && (instruction & 0x3f) < 20;

function scoreFrom({ words, count, fourBit }: Traffic, first: number): number {
  novelty.restart();
  let [score, latin, upperHalf, table, previous] = [0, 0, 0, 0, -2];
  let inCgram = false;
  let splitBytes = 0;
  let [lastCommand, commandBefore] = [0, 0];
  for (let index = first, end = fourBit ? count - 1 : count; index < end; index++) {
    let word = words[index];
    if (fourBit) {
      const low = words[index + 1];
      // Pair the nibbles afresh here, so that one lost nibble does not make all later bytes implausible.
      if ((word ^ low) & RS_BIT) {
        if (splitBytes++ < 16) score += SPLIT_BYTE;
        continue;
      }
      word |= (low >> 4) & 0x0f;
      index++;
    }
    const byte = word & 0xff;
    if (!(word & RS_BIT)) {
      // A driver that addresses each cell of a row, or of two rows in turn, sends many rare addresses for one reason.
      const ofNextCell = byte === lastCommand + 1 ? NEXT_CELL : byte === commandBefore + 1 ? 0 : -Infinity;
      score += Math.max(INSTRUCTIONS[byte], isInRow(byte) ? ofNextCell : -Infinity) * novelty.weight(byte);
      [lastCommand, commandBefore] = [byte, lastCommand];
      if (byte >= 0x40 || byte < 4) inCgram = byte >> 6 === 1;
    } else if (inCgram) score += (byte < 0x20 ? GLYPH_ROW : -GLYPH_ROW) * TEXT_WEIGHT * novelty.weight(512 + byte);
    else {
      const weight = TEXT_WEIGHT * novelty.weight(word);
      latin += LATIN[byte] * weight;
      upperHalf += UPPER_HALF[byte] * weight;
      if (byte === previous + 1) table += NEXT_CODE;
      previous = byte;
    }
  }
  // Any code may be shown, so text that suits no script is only weak evidence against the chip.
  return score + Math.max(latin, upperHalf - OTHER_SCRIPT, Math.min(table, MOST_FOR_TABLE) - OTHER_SCRIPT);
}

export function plausibility(traffic: Traffic): number {
  if (!traffic.fourBit) return scoreFrom(traffic, 0) + eightBitOpening(traffic);
  const opening = openingPulses(traffic);
  if (opening)
    return scoreFrom(traffic, opening) + (opening > 3 ? WHOLE_NIBBLE_OPENING : opening > 2 ? OPENING : OPENING / 3);
  return Math.max(scoreFrom(traffic, 0), scoreFrom(traffic, 1)) - 1;
}

/** In bits: for each instruction of an ST7032's second set that is in its place. */
const SECOND_SET = 3;

export function plausibilityOnI2c({ words, count }: Traffic): number {
  let [isSecondSet, bonus] = [false, 0];
  const ordinary = words.subarray(0, count).filter((word) => {
    if (word >> 5 === 1) isSecondSet = (word & 1) === 1;
    const isOfSecondSet = isSecondSet && word < 0x80 && word >= 0x10;
    if (isOfSecondSet) bonus = Math.min(bonus + SECOND_SET, 5 * SECOND_SET);
    return !isOfSecondSet;
  });
  return bonus + plausibility({ words: ordinary, count: ordinary.length, fourBit: false });
}
