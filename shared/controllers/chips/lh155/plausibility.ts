import { range } from '../../../base/arrays.ts';
import type { Traffic } from '../../kit/controller.ts';
import { evidenceTable, Novelty, RS_BIT } from '../../kit/likelihood.ts';
import { REG } from './state.ts';

export const PIN_NAMES = /(^|[^a-z])(rs|csb|resb|wrb|rdb)$/i;

// Nearly every code is a valid command, so most of the evidence lies in the order of the address commands.
const COMMANDS = evidenceTable(0.0004, [
  [[...range(16, 0x10), ...range(3, 0x35), 0xe3, 0xe7, 0xeb, 0xef], 0.00004],
  [[...range(8, 0x38), ...range(12, 0x54), ...range(12, 0x74), ...range(8, 0xa8), ...range(14, 0xf2)], 0.0001],
  [range(16, 0xd0), 0.002],
  [[...range(16), ...range(16, 0x20), 0x88, 0x89, 0x91, 0x92, 0x93, 0xa0, 0xa2, 0xb0, 0xb1, 0xb8, 0xb9], 0.008],
  [[0x40, 0x50, 0x60, 0x70, 0x80, 0x90, 0xa1, 0xa3, 0xb2, 0xba, 0xe0, 0xf0, 0xf1], 0.015],
  [[0x00, 0x20, 0x30, 0x31, 0x32, 0x33, 0x81], 0.035],
]);

const PAIRED = 1;
const NEXT_ADDRESS = 1.5;
/** The penalty for setting a register twice before any data. Counters and noise do that, but drivers seldom do. */
const OVERWRITTEN = -3;
/** Any small number that counts up reads as an X or a Y. That says little unless Y is set whole, in two commands. */
const WITHOUT_WHOLE_Y = 0.2;
const novelty = new Novelty();

export function plausibility({ words, count }: Traffic): number {
  novelty.restart();
  let [settings, addresses, halvesOfY, pairedHalves] = [0, 0, 0, 0];
  let [previous, low, x, y, setSinceData, hasData] = [-1, 0, -2, -2, 0, false];
  for (let index = 0; index < count; index++) {
    const byte = words[index] & 0xff;
    if (!(words[index] & RS_BIT)) {
      hasData = true;
      previous = -1;
      setSinceData = 0;
      continue;
    }
    const register = byte >> 4;
    const weight = novelty.weight(byte);
    const isOverwritten = (setSinceData >> register) & 1;
    let score = COMMANDS[byte] * weight;
    if (isOverwritten && register < REG.DISPLAY_1) score += OVERWRITTEN * weight;
    else if (register === REG.X && byte === x + 1) score += NEXT_ADDRESS * weight;
    else if (register > REG.Y_LOW && register <= REG.N_LINE_HIGH && register & 1) {
      score +=
        (previous === register - 1 ? PAIRED : -PAIRED) * novelty.weight(256 + (previous === REG.Y_LOW ? low : byte));
      const next = ((byte & 7) << 4) | low;
      if (register === REG.Y_HIGH && previous === REG.Y_LOW && next === y + 1)
        score += NEXT_ADDRESS * novelty.weight(512 + next);
    }
    if (register <= REG.Y_HIGH && score > 0) addresses += score;
    else settings += score;
    if (register === REG.Y_LOW || register === REG.Y_HIGH) {
      halvesOfY++;
      if (previous === (register ^ 1) && !isOverwritten) pairedHalves += 2;
    }
    if (register === REG.X) x = byte;
    else if (register === REG.Y_LOW) low = byte & 15;
    else if (register === REG.Y_HIGH) y = ((byte & 7) << 4) | low;
    setSinceData |= 1 << register;
    previous = register;
  }
  const wholeShare = Math.min(1, pairedHalves / (halvesOfY || 1));
  const score = settings + addresses * (WITHOUT_WHOLE_Y + (1 - WITHOUT_WHOLE_Y) * wholeShare ** 2);
  return hasData ? score : score / 2;
}
