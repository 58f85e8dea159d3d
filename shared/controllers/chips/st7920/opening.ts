// What to assume where the capture joins a running display.
import { EVENT, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { forgetRam } from '../../kit/joins.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { type Bytes, PART } from './bytes.ts';
import { ALL_FACTS, type State } from './state.ts';

const WRITES_TO_JUDGE = 600;

export interface Opening {
  /** Whether the driver draws graphics, which shows as two address instructions in a row. */
  isGraphic: boolean;
  /** The step of a word address whose row came before the capture, or `NONE`. */
  orphan: number;
}

export function openingAt({ flags, count }: Transfers, { parts, words }: Bytes, first: number): Opening {
  const steps: number[] = [];
  for (let step = first; step < count && !(flags[step] & EVENT) && steps.length < WRITES_TO_JUDGE; step++)
    if (!(flags[step] & READ) && (parts[step] === PART.WHOLE || parts[step] === PART.SECOND)) steps.push(step);
  const isAddress = (index: number): boolean => flags[steps[index]] === 0 && words[steps[index]] >> 7 === 1;
  const set = steps.findIndex((step) => flags[step] === 0 && words[step] >> 5 === 1);
  const pair = steps.findIndex((_, index) => isAddress(index) && isAddress(index + 1));
  const opensWithWord = isAddress(0) && flags[steps[1]] === RS_HIGH;
  // Some drivers select the extended set repeatedly. A single address before that is then half of a GDRAM address.
  const isGraphic =
    pair >= 0 && (set < 0 || pair < set || (opensWithWord && (words[steps[set]] & 4) !== 0 && words[steps[0]] < 0x90));
  return { isGraphic, orphan: isGraphic && opensWithWord ? steps[0] : NONE };
}

/** Marks every setting as assumed: the replay draws with the old values, but no violation is confirmed by them. */
export function loseTrack(state: State, opening?: Opening): void {
  Object.assign(state, {
    assumed: ALL_FACTS,
    target: NONE,
    pendingRow: NONE,
    isLowByte: false,
    busySince: NaN,
    poweredAt: NaN,
    busyPolls: 0,
  });
  if (opening) [state.RE, state.G] = [opening.isGraphic, state.G || opening.isGraphic];
  forgetRam(state);
}
