// How much traffic looks like a driver that sets a window and fills it. The three chips share this; `modules/tft.ts` tells them apart.
import type { Traffic } from '../../kit/controller.ts';
import { evidenceTable, Novelty, orAnotherChip, RS_BIT } from '../../kit/likelihood.ts';
import { CODE } from './state.ts';
import { VENDOR_CODES } from './table.ts';

export const PIN_NAMES = /(^|[^a-z])(dcx?|csx|wrx|rdx|resx)$/i;

const { CASET, RASET, RAMWR, WRMEMC, MADCTL, COLMOD, SWRESET, SLPOUT } = CODE;
const CODES = evidenceTable(0.00003, [
  [VENDOR_CODES, 0.001],
  [[0x00, 0x04, 0x09, 0x0a, 0x10, 0x12, 0x26, 0x28, 0x2e, 0x30, 0x33, 0x35, 0x37, 0x38, 0x3c], 0.002],
  [[0xb1, 0xb2, 0xb6, 0xc0, 0xc1, 0xc5, 0xe0, 0xe1, 0x13, 0x20, 0x21], 0.01],
  [[SWRESET, SLPOUT, 0x29, MADCTL, COLMOD], 0.03],
  [[CASET, RASET, RAMWR], 0.17],
]);
/** The data bytes expected after a code, as far as they are scored; -1 for any number but 0. */
const PARAMETERS = new Int8Array(256).fill(-1);
for (const code of [0x00, SWRESET, 0x10, SLPOUT, 0x12, 0x13, 0x20, 0x21, 0x28, 0x29, 0x38, 0x04, 0x09, 0x0a, 0x2e])
  PARAMETERS[code] = 0;
for (const code of [0x26, 0x35, MADCTL, COLMOD]) PARAMETERS[code] = 1;
for (const code of [CASET, RASET, 0x30, 0x33, 0xe0, 0xe1]) PARAMETERS[code] = 4;
const FORMATS = [0x05, 0x06, 0x55, 0x66];
const LAST_ADDRESSES = [79, 127, 159, 239, 319, 479];
/** In bits. */
const [RIGHT_COUNT, WRONG_COUNT, VALID_SPAN, WHOLE_SPAN, INVALID_SPAN, WINDOW_THEN_WRITE, USUAL_FORMAT] = [
  1.5, -5, 3, 3, -5, 6, 4,
];
const novelty = new Novelty();

function spanScore(words: Int32Array, at: number): number {
  const first = ((words[at] & 0xff) << 8) | (words[at + 1] & 0xff);
  const last = ((words[at + 2] & 0xff) << 8) | (words[at + 3] & 0xff);
  return first > last || last > 480 ? INVALID_SPAN : VALID_SPAN + (LAST_ADDRESSES.includes(last) ? WHOLE_SPAN : 0);
}

export function plausibility({ words, count }: Traffic): number {
  novelty.restart();
  let [score, ofVendor, spans, draws] = [0, 0, 0, false];
  for (let index = 0; index < count; index++) {
    const code = words[index];
    if (code & RS_BIT) continue;
    let taken = 0;
    while (index + taken + 1 < count && words[index + taken + 1] & RS_BIT) taken++;
    const expected = PARAMETERS[code];
    const isSpan = code === CASET || code === RASET;
    let evidence = CODES[code];
    if (expected < 0 ? taken === 0 : taken !== expected)
      evidence += index + taken + 1 === count || (isSpan && taken === 2) ? 0 : WRONG_COUNT;
    else if (expected > 0) evidence += RIGHT_COUNT + (isSpan ? spanScore(words, index + 1) : 0);
    if (code === COLMOD && taken === 1 && FORMATS.includes(words[index + 1] & 0xff)) evidence += USUAL_FORMAT;
    if (code === RAMWR && spans > 0 && taken > 0) evidence += WINDOW_THEN_WRITE;
    draws ||= code === RAMWR && spans > 1 && taken > 0 && spanScore(words, index - 4) > 0;
    spans = isSpan && taken > 1 ? spans + 1 : 0;
    if (code > WRMEMC) ofVendor += evidence * novelty.weight(code);
    else score += evidence * novelty.weight(code);
    index += taken;
  }
  return score + (draws ? orAnotherChip(ofVendor) : ofVendor);
}
