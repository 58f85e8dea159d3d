// Which pulses pair up, where a capture starts in the middle of 4-bit traffic.
import { range } from '../../../base/arrays.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { plausibility } from '../text/plausibility.ts';
import { joinedNibbles, SHORTEST_EXECUTION } from './halves.ts';

const PAUSES_JUDGED = 12;
const PAUSES_FOR_PROOF = 4;
/** How much longer the pause between bytes must be than the one inside a byte, to go by. */
const CLEARLY_LONGER = 1.2;

export interface Phase {
  /** Whether the first pulse is the second nibble of a byte. */
  opensInsideByte: boolean;
  isProved: boolean;
}

function byPauses({ opens, closes, count }: Transfers): Phase | undefined {
  const pauses = range(Math.max(0, Math.min(count - 1, PAUSES_JUDGED))).map((step) => opens[step + 1] - closes[step]);
  const parity = [0, 1].find((long) =>
    pauses.slice(1).every((pause, before) => {
      const ratio = pause / pauses[before];
      return ((before & 1) === long ? 1 / ratio : ratio) > CLEARLY_LONGER;
    }),
  );
  if (pauses.length < 2 || parity === undefined) return undefined;
  const leavesNoTime = pauses.every((pause, index) => (index & 1) === parity || pause < SHORTEST_EXECUTION);
  return { opensInsideByte: parity === 0, isProved: leavesNoTime && pauses.length >= PAUSES_FOR_PROOF };
}

function byPlausibility({ flags, values, count }: Transfers): Phase {
  const plausibilityFrom = (first: number): number => {
    const steps = range(Math.max(0, Math.min(count - 1, 4 * PAUSES_JUDGED) >> 1)).map((byte) => first + 2 * byte);
    const words = Int32Array.from(
      steps.filter((step) => !(flags[step] & (READ | EVENT))),
      (step) => joinedNibbles(values[step], values[step + 1]) | ((flags[step] & RS_HIGH) << 8),
    );
    return plausibility({ words, count: words.length, fourBit: false });
  };
  return { opensInsideByte: plausibilityFrom(1) > plausibilityFrom(0), isProved: false };
}

/** RS and RW change only between bytes, and hosts pause there. */
export function nibblePhase(transfers: Transfers): Phase {
  const { flags, count } = transfers;
  const change = flags.subarray(0, count).findIndex((flag) => flag !== flags[0]);
  const paused = byPauses(transfers);
  // If the pauses prove the phase, a change of RS that disagrees with them is a fault of the firmware.
  if (paused?.isProved && !(change > 0 && change <= PAUSES_FOR_PROOF)) return paused;
  if (change > 0 && !(flags[change] & EVENT)) return { opensInsideByte: (change & 1) === 1, isProved: true };
  return paused ?? byPlausibility(transfers);
}
