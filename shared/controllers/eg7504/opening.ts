// Decides the state at the capture's start: just reset, or a display that is already running.
import type { Transfers } from '../../bus/transfers.ts';
import { openingCommands, opensWithReset } from '../common.ts';
import { CODE, NONE, resetState, type State, STATUS } from './state.ts';

function sends({ flags, values, count }: Transfers, codes: number[]): boolean {
  for (let step = 0; step < count; step++) if (flags[step] === 0 && codes.includes(values[step])) return true;
  return false;
}

export function openingOf(transfers: Transfers): { state: State; assumptions: string[] } {
  const state = resetState();
  if (transfers.count === 0 || opensWithReset(transfers)) return { state, assumptions: [] };
  Object.assign(state, { seenModes: 0, dutyIsSeen: false, volumeIsSeen: false });
  const opening = openingCommands(
    transfers,
    0,
    (isCommand, byte) => isCommand && (byte === CODE.MWRITE || byte === CODE.DON),
  );
  if (opening.includes(CODE.SLPOFF) && !opening.includes(CODE.SLPON)) {
    return {
      state,
      assumptions: [
        'The capture opens by waking the controller but shows no reset; it was taken to be asleep, as after one.',
      ],
    };
  }
  state.modes &= ~(STATUS.DISPLAY_OFF | STATUS.ASLEEP);
  state.command = CODE.MWRITE;
  const assumptions = [
    'The capture has no reset or initialisation, so the display was taken to be running: awake, on, scanning columns upwards, pages in normal order.',
  ];
  if (sends(transfers, [CODE.PASET, CODE.CNTCLR])) state.page = state.pageRegister = NONE;
  if (sends(transfers, [CODE.CASET, CODE.CNTCLR])) state.column = state.columnRegister = NONE;
  if (state.page === 0 || state.column === 0)
    assumptions.push('The parts of the address that are never set were taken to start at 0.');
  return { state, assumptions };
}
