// How much traffic looks like a driver that sets a page and a column, and sends eight rows at a time.
import type { Traffic } from '../controller.ts';
import { Novelty, orAnotherChip, RS_BIT } from '../likelihood.ts';

/** In bits. */
const [NEXT_PAGE, ADDRESSED_RUN, PARAMETER_MISSING, USUAL_PARAMETER] = [2, 4, -5, 2];
const [MOST_FROM_COLUMNS, STRAY_BYTE, MOST_STRAY_BYTES] = [12, -5, 12];
const [MOST_IN_A_ROW, MOST_AGAINST_SURPLUS] = [12, 30];
const [UNKNOWN_CODE, FEWEST_RUNS] = [-6, 4];
/** Bits of `addressed`. */
const [LOW_HALF, HIGH_HALF, PAGE] = [1, 2, 4];
const COLUMN = LOW_HALF | HIGH_HALF;
const novelty = new Novelty();

export interface Habits {
  /** From `evidenceTable`. */
  codes: Float64Array;
  parametersOfCode: Uint8Array;
  /** For a code: the first parameters that drivers give it. */
  usualParameters: Partial<Record<number, number[]>>;
}

export function pagedPlausibility(
  { words, count }: Traffic,
  { codes, parametersOfCode, usualParameters }: Habits,
): number {
  novelty.restart();
  let [score, ofColumns, page, addressed, strays] = [0, 0, -2, 0, 0];
  let [inARow, surplus, ofUnknown, addressedRuns] = [-Infinity, 0, 0, 0];
  for (let index = 0; index < count; index++) {
    const code = words[index];
    if (code & RS_BIT) {
      if (addressed === (COLUMN | PAGE) && ++addressedRuns) score += ADDRESSED_RUN * novelty.weight(512);
      // Drivers do not send one or two data bytes between commands without setting a column for them.
      const isStray =
        index > 0 &&
        index + 2 < count &&
        !(words[index - 1] & RS_BIT) &&
        !(words[index + 1] & words[index + 2] & RS_BIT);
      if (isStray && (addressed & COLUMN) !== COLUMN && strays++ < MOST_STRAY_BYTES) score += STRAY_BYTE;
      addressed = inARow = 0;
      continue;
    }
    // Once drawing has begun, few commands come between two runs of data.
    if (++inARow > MOST_IN_A_ROW && surplus < MOST_AGAINST_SURPLUS) surplus++;
    // Two page commands with no data between suggest a counting address bus, so the second scores nothing.
    const isIdlePage = code >> 4 === 0xb && addressed & PAGE;
    const weight = isIdlePage ? 0 : novelty.weight(code);
    // Small numbers are common on any bus, so the score from column commands is capped.
    if (code < 0x20) ofColumns += codes[code] * weight;
    else if (codes[code] < UNKNOWN_CODE) ofUnknown += codes[code] * weight;
    else score += codes[code] * weight;
    addressed |= code < 0x10 ? LOW_HALF : code < 0x20 ? HIGH_HALF : code >> 4 === 0xb ? PAGE : 0;
    // A window is given as its first and last column, and then its pages.
    if (parametersOfCode[code] === 2) addressed |= addressed ? PAGE | COLUMN : COLUMN;
    if (code >> 4 === 0xb) {
      if (!isIdlePage && Math.abs(code - page) === 1) score += NEXT_PAGE * novelty.weight(256 + code);
      page = code;
    }
    if (parametersOfCode[code] === 0 || index + 1 === count) continue;
    if (usualParameters[code]?.includes(words[index + 1])) score += USUAL_PARAMETER * weight;
    for (let remaining = parametersOfCode[code]; remaining > 0 && index + 1 < count; remaining--, index++) {
      if (!(words[index + 1] & RS_BIT)) continue;
      score += PARAMETER_MISSING * weight;
      break;
    }
  }
  const draws = addressedRuns >= FEWEST_RUNS && strays === 0;
  return score - surplus + (draws ? orAnotherChip(ofUnknown) : ofUnknown) + Math.min(ofColumns, MOST_FROM_COLUMNS);
}
