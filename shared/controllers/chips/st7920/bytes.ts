// From strobes to bytes.
// Only resets and function sets change how they pair up, so this is done once, ahead of the replay.
import { EVENT, GAP, READ, RESET_ENDS, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { opensWithReset } from '../../kit/common.ts';
import { evidenceOfFourLines, lowerLinesOf } from '../../kit/nibbles/bus-width.ts';
import { nibblePhase } from '../../kit/nibbles/nibble-phase.ts';

/** What a step is. `FILLER` is the second half of the function set that switches to 4 bits. */
export const PART = { WHOLE: 0, FIRST: 1, SECOND: 2, FILLER: 3, CUT: 4 };

export interface Bytes {
  parts: Uint8Array;
  /** At each step that ends a byte: its value, with the unknown bits in the high half. */
  words: Uint16Array;
  /** 1 where the pairing is only assumed. */
  isPhaseAssumed: Uint8Array;
  /** Whether D0-D3 carry nothing. */
  isNarrow: boolean;
}

const isFunctionSet = (byte: number): boolean => byte >> 5 === 1;

/** The single pulses 3 or 2 that an initialisation opens with, which the chip takes as 8-bit function sets. */
function opensAtEightBits({ flags, values, count }: Transfers): boolean {
  let step = 0;
  while (step < count && flags[step] === 0 && values[step] >> 4 === 3) step++;
  return step > 1 && flags[step] === 0 && values[step] >> 4 === 2;
}

function usesFourLines(transfers: Transfers): boolean {
  if (lowerLinesOf(transfers) === 'moving') return false;
  const first = transfers.flags.subarray(0, transfers.count).findIndex((flags) => !(flags & EVENT));
  const opensWithSwitch =
    first >= 0 && transfers.flags[first] === 0 && transfers.values[first] >> 4 === 2 && opensWithReset(transfers);
  return opensWithSwitch || evidenceOfFourLines(transfers) > 0;
}

export function bytesOf(transfers: Transfers, isSerial: boolean): Bytes {
  const { flags, values, unknown, count } = transfers;
  const [parts, words, isPhaseAssumed] = [new Uint8Array(count), new Uint16Array(count), new Uint8Array(count)];
  const isNarrow = !isSerial && usesFourLines(transfers);
  let [isFourBit, next, isAssumed] = [false, PART.FIRST, false];
  const join = (first: number): void => {
    const stretch = transfers.stretchFrom(first);
    const phase = isNarrow && !opensAtEightBits(stretch) && stretch.count > 0 ? nibblePhase(stretch) : undefined;
    [isFourBit, next, isAssumed] = [
      phase !== undefined,
      phase?.opensInsideByte ? PART.CUT : PART.FIRST,
      phase?.isProved === false,
    ];
  };
  if (!opensWithReset(transfers)) join(0);
  for (let step = 0; step < count; step++) {
    if (flags[step] & GAP) join(step + 1);
    else if (flags[step] & EVENT & ~RESET_ENDS) [isFourBit, next, isAssumed] = [false, PART.FIRST, false];
    if (flags[step] & EVENT) continue;
    const word = values[step] | (unknown[step] << 8);
    const part = (parts[step] = isFourBit ? next : PART.WHOLE);
    const before = values[step - 1] | (unknown[step - 1] << 8);
    words[step] = part === PART.SECOND ? (before & 0xf0f0) | ((word & 0xf0f0) >> 4) : isNarrow ? word & 0xf0f0 : word;
    isPhaseAssumed[step] = Number(isAssumed);
    next = part === PART.FIRST ? PART.SECOND : PART.FIRST;
    const endsByte = part === PART.WHOLE || part === PART.SECOND;
    if (isSerial || !endsByte || flags[step] & (READ | RS_HIGH) || words[step] > 0xff || !isFunctionSet(words[step]))
      continue;
    isFourBit = !(words[step] & 0x10);
    // The datasheet sends the switch to 4 bits as two pulses.
    // HD44780 drivers send one pulse, after a nibble 3 or before a nibble 2.
    const isLone = (flags[step - 1] === 0 && values[step - 1] >> 4 === 3) || values[step + 1] >> 4 === 2;
    if (isFourBit && part === PART.WHOLE && !isLone) next = PART.FILLER;
  }
  return { parts, words, isPhaseAssumed, isNarrow };
}
