// Decides the state at the capture's start: power-on, or a display that is already running.
import { range } from '../../base/arrays.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../bus/transfers.ts';
import { opensWithReset } from '../common.ts';
import type { ModelContext } from '../controller.ts';
import { type Geometry, joinedNibbles, NONE, powerOnState, type State } from './state.ts';

const LOWER_LINES = 0x0f;
const STROBES_TO_JUDGE = 12;
/** How much longer the pause between bytes must be than the one inside a byte, to go by. */
const CLEARLY_LONGER = 1.2;

/** Whether D0-D3 are unconnected, or have probes but never move. */
export function usesUpperLinesOnly({ values, unknown, flags, count }: Transfers): boolean {
  let [writes, first, open] = [0, 0, true];
  for (let step = 0; step < count; step++) {
    if (flags[step] & (READ | EVENT)) continue;
    open &&= (unknown[step] & LOWER_LINES) === LOWER_LINES;
    if (writes++ === 0) first = values[step];
    if ((values[step] ^ first) & LOWER_LINES) return false;
  }
  return open || writes >= STROBES_TO_JUDGE;
}

/** 1 if the first strobe is a byte's second nibble. RS and RW change only between bytes, and hosts pause there. */
function nibblePhase({ flags, opens, closes, count }: Transfers): number {
  const boundary = flags.subarray(0, count).findIndex((flag) => flag !== flags[0]);
  if (boundary > 0 && boundary <= STROBES_TO_JUDGE) return boundary & 1;
  const gaps = range(Math.min(count - 1, STROBES_TO_JUDGE)).map((step) => opens[step + 1] - closes[step]);
  const isPauseAt = (parity: number): boolean =>
    gaps.length > 1 &&
    gaps.every(
      (gap, index) =>
        index === 0 || ((index & 1) === parity ? gap / gaps[index - 1] : gaps[index - 1] / gap) > CLEARLY_LONGER,
    );
  if (isPauseAt(0) || isPauseAt(1)) return Number(isPauseAt(0));
  return Math.max(boundary, 0) & 1;
}

function opensWithInitialisation(transfers: Transfers, upperLinesOnly: boolean): boolean {
  const { flags, values, count } = transfers;
  const nibbleAt = (step: number): number => (step < count && !(flags[step] & RS_HIGH) ? values[step] >> 4 : NONE);
  const isFunctionSet = (step: number): boolean => nibbleAt(step) >> 1 === 1;
  // Some firmware repeats the function set now and then; an initialisation goes on to switch the display.
  const controlsDisplay = values
    .subarray(0, Math.min(count, STROBES_TO_JUDGE))
    .some((byte, step) => flags[step] === 0 && byte >> 3 === 1);
  let first = 0;
  while (first < count && flags[first] === READ && !isFunctionSet(first)) first++;
  // Hardware captures often open with a stray pulse, as the host sets up its port.
  return [first, first + 1].some((step) => {
    if (nibbleAt(step) === 3) return isFunctionSet(step + 1) || (!upperLinesOnly && controlsDisplay);
    if (nibbleAt(step) !== 2) return false;
    return (
      isFunctionSet(step + 1) || !upperLinesOnly || (step === 0 && nibblePhase(transfers) === 1 && nibbleAt(1) === 0)
    );
  });
}

function setsAnAddress({ flags, values, count }: Transfers, firstStep: number, stride: number): boolean {
  for (let step = firstStep; step + stride <= count; step += stride) {
    const byte = stride === 1 ? values[step] : joinedNibbles(values[step], values[step + 1]);
    if (flags[step] === 0 && (byte >= 0x40 || (byte > 0 && byte < 4))) return true;
  }
  return false;
}

export function openingOf(
  { transfers }: ModelContext,
  { rows }: Geometry,
  upperLinesOnly: boolean,
): { state: State; assumptions: string[] } {
  const state = powerOnState();
  if (transfers.count === 0 || opensWithReset(transfers) || opensWithInitialisation(transfers, upperLinesOnly)) {
    return { state, assumptions: [] };
  }
  Object.assign(state, { D: true, N: rows > 1, DL: !upperLinesOnly, openingSets: NONE });
  state.skipsNibble = upperLinesOnly && nibblePhase(transfers) === 1;
  const running = `display on, ${state.N ? 'two lines' : 'one line'}, increment, no shift, ${state.DL ? 8 : 4} bits`;
  const assumptions = [`The capture has no initialisation, so the display was taken to be running: ${running}.`];
  if (state.skipsNibble) assumptions.push('By RS and the pauses, the first pulse is the second nibble of a byte.');
  if (!setsAnAddress(transfers, Number(state.skipsNibble), state.DL ? 1 : 2)) {
    assumptions.push('No address is ever set, so writing was taken to start at 0x00.');
  } else state.AC = NONE;
  return { state, assumptions };
}
