import type { Traffic } from '../../kit/controller.ts';
import { evidenceTable, Novelty, RS_BIT } from '../../kit/likelihood.ts';
import { CODE, PARAMETERS, PAGES } from './state.ts';

export const PIN_NAMES = /(^|[^a-z])(a0)$/i;

const COMMANDS = evidenceTable(0.00005, [
  [Object.values(CODE), 0.01],
  [[CODE.DON, CODE.SLPOFF, CODE.DTYSET, CODE.VOLCTL, CODE.RETURN], 0.05],
  [[CODE.PASET, CODE.CASET, CODE.MWRITE], 0.15],
]);
const WANTED = Int8Array.from({ length: 256 }, (_, code) => PARAMETERS[code] ?? 0);

const RIGHT_LENGTH = 1;
const WRONG_LENGTH = -5;
const LIKELY_VALUE = 2;
const DUTY_FOR_200_LINES = 0x31;
const novelty = new Novelty();

export function plausibility({ words, count }: Traffic): number {
  novelty.restart();
  let [score, page] = [0, -2];
  for (let index = 0; index < count; index++) {
    if (words[index] & RS_BIT) continue;
    const code = words[index];
    let end = index + 1;
    while (end < count && words[end] & RS_BIT) end++;
    const length = end - index - 1;
    const fits = code === CODE.MWRITE ? length > 0 : length === WANTED[code];
    score += (COMMANDS[code] + (fits || end === count ? RIGHT_LENGTH : WRONG_LENGTH)) * novelty.weight(code);
    const value = words[index + 1] & 0xff;
    if (fits && WANTED[code]) {
      const isLikely = code === CODE.DTYSET ? value === DUTY_FOR_200_LINES : value < (code === CODE.PASET ? PAGES : 32);
      const isNextPage = code === CODE.PASET && value === page + 1;
      score +=
        ((isLikely ? LIKELY_VALUE : -LIKELY_VALUE) + (isNextPage ? LIKELY_VALUE : 0)) * novelty.weight(256 + value);
      if (code === CODE.PASET) page = value;
    }
    index = end - 1;
  }
  return score;
}
