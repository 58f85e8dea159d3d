import { range } from '../../../base/arrays.ts';
import type { Traffic } from '../../kit/controller.ts';
import { evidenceTable, Novelty, RS_BIT } from '../../kit/likelihood.ts';
import { OP, OP_OF_CODE } from './ops.ts';
import { CODE, parametersOf } from './state.ts';

export const PIN_NAMES = /(^|[^a-z])(cd|ce)$/i;

const COMMANDS = evidenceTable(0.00005, [
  [range(256).filter((code) => OP_OF_CODE[code] !== OP.undefined), 0.002],
  [[CODE.CURSOR, CODE.OFFSET, 0x81, 0x90, 0x94, 0x9c, 0xa0, 0xa7, 0xc1, 0xc4], 0.015],
  [[CODE.TEXT_HOME, CODE.TEXT_AREA, CODE.GRAPHIC_HOME, CODE.GRAPHIC_AREA, CODE.MODE, 0x98], 0.04],
  [[CODE.POINTER, CODE.AUTO_WRITE, CODE.AUTO_RESET, CODE.DATA], 0.12],
]);
const WANTED = Int8Array.from({ length: 256 }, (_, code) => parametersOf(code));

const RIGHT_LENGTH = 1;
const WRONG_LENGTH = -5;
const USUAL_VALUE = 4;
const MOST_STRIDES = 8;
const isUsualArea = (columns: number): boolean => columns === 30 || columns === 32 || columns === 40;
/** Of 128 and 160 pixels, with each font. */
const NARROW_AREAS = [16, 20, 21, 22, 26, 27];
const novelty = new Novelty();

export function plausibility({ words, count }: Traffic): number {
  novelty.restart();
  let [score, run, parameters, pointer, strides, previous] = [0, 0, 0, -1000, 0, -1];
  for (let index = 0; index < count; index++) {
    const byte = words[index] & 0xff;
    if (!(words[index] & RS_BIT)) {
      parameters = (parameters >> 8) | (byte << 8);
      run++;
      continue;
    }
    const inAuto = previous === CODE.AUTO_WRITE;
    const fits = previous < 0 || (inAuto ? byte === CODE.AUTO_RESET : run === WANTED[byte]);
    const weight = novelty.weight(byte);
    score += (COMMANDS[byte] + (fits ? RIGHT_LENGTH : WRONG_LENGTH)) * weight;
    if (fits && (byte === CODE.TEXT_AREA || byte === CODE.GRAPHIC_AREA))
      score += (isUsualArea(parameters) || NARROW_AREAS.includes(parameters) ? USUAL_VALUE : -1) * weight;
    if (fits && byte === CODE.POINTER) {
      if (isUsualArea(parameters - pointer) && parameters - pointer !== 32 && strides++ < MOST_STRIDES)
        score += USUAL_VALUE / 2;
      pointer = parameters;
    }
    [run, previous] = [0, byte];
  }
  return score;
}
