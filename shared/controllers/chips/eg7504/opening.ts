// Decides what to assume where the capture joins the controller: just reset, or a display that is already running.
import { MS } from '../../../base/units.ts';
import { READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { opensWithReset } from '../../kit/common.ts';
import { forgetRam, type JoinRules, openingCommands } from '../../kit/joins.ts';
import { ALL_FACTS, CODE, NONE, SETTINGS, type State, STATUS } from './state.ts';

/** The datasheet recommends repeating Sleep Off and Display On to recover from noise, with no wait between. */
const LONGEST_REFRESH = MS;
const MOST_PARAMETERS = 2;
const OFF_AND_ASLEEP = STATUS.DISPLAY_OFF | STATUS.ASLEEP;

export interface Opening {
  isRunning: boolean;
  isWriting: boolean;
  /** 0 for a part of the address that is never set, and `NONE` for one that is unknown until the firmware sets it. */
  page: number;
  column: number;
  assumptions: string[];
}

/** What to assume after a command with unknown bits. */
export const LOST: Opening = { isRunning: true, isWriting: false, page: NONE, column: NONE, assumptions: [] };

function maySend({ flags, values, unknown, count }: Transfers, code: number): boolean {
  for (let step = 0; step < count; step++)
    if (flags[step] === 0 && (unknown[step] || values[step] === code || values[step] === CODE.CNTCLR)) return true;
  return false;
}

const commandsBeforeDrawing = (transfers: Transfers, first: number): number[] =>
  openingCommands(transfers, first, 0, (isCommand, byte) => isCommand && byte === CODE.MWRITE);

function initialisesAt(transfers: Transfers, first: number): boolean {
  const codes = commandsBeforeDrawing(transfers, first).map((step) => transfers.values[step]);
  return codes.includes(CODE.DTYSET) && codes.includes(CODE.SLPOFF);
}

function opensByWaking(stretch: Transfers): boolean {
  const steps = commandsBeforeDrawing(stretch, 0);
  const codes = steps.map((step) => stretch.values[step]);
  const [wake, on] = [codes.indexOf(CODE.SLPOFF), codes.indexOf(CODE.DON)];
  const before = codes.slice(0, wake);
  if (wake < 0 || before.includes(CODE.SLPON) || before.includes(CODE.DON)) return false;
  if (before.some((code) => code in SETTINGS)) return true;
  return on >= 0 && stretch.opens[steps[on]] - stretch.closes[steps[wake]] > LONGEST_REFRESH;
}

/** If the capture begins with more data bytes than any command has parameters, they must be display data. */
function opensWriting({ flags, count }: Transfers): boolean {
  let bytes = 0;
  for (let step = 0; step < count && flags[step] & (READ | RS_HIGH); step++)
    if (flags[step] === RS_HIGH && ++bytes > MOST_PARAMETERS) return true;
  return false;
}

function openingOf(stretch: Transfers, followsGap: boolean): Opening {
  const start = followsGap ? NONE : 0;
  const justReset = { isRunning: false, isWriting: false, page: start, column: start };
  if (!followsGap && (stretch.count === 0 || opensWithReset(stretch))) return { ...justReset, assumptions: [] };
  if (opensByWaking(stretch)) {
    return {
      ...justReset,
      assumptions: [
        'The capture begins by waking the controller but shows no reset. The controller is assumed to start asleep, as after a reset.',
      ],
    };
  }
  const [page, column] = [CODE.PASET, CODE.CASET].map((code) => (followsGap || maySend(stretch, code) ? NONE : 0));
  const assumptions = [
    'The capture has no reset or init sequence, so the display is assumed to be running: awake, on, columns incrementing, pages in normal order.',
  ];
  if (page === 0 || column === 0)
    assumptions.push('Any part of the address that is never set is assumed to start at 0.');
  return { isRunning: true, isWriting: opensWriting(stretch), page, column, assumptions };
}

export const JOIN_RULES: JoinRules<Opening> = { commandLevel: 0, openingOf, initialisesAt };

/** Keeps the registers' values for drawing, but marks them as assumed so that no rule relies on them. */
export function forgetRegisters(state: State): void {
  state.assumed = ALL_FACTS;
  state.command = NONE;
  state.received = state.busyPolls = 0;
  state.wokeAt = state.sleptAt = state.resetAwakeAt = NaN;
}

export function join(state: State, { isRunning, isWriting, page, column }: Opening): State {
  forgetRegisters(state);
  forgetRam(state);
  state.modes = isRunning ? state.modes & ~OFF_AND_ASLEEP : state.modes | OFF_AND_ASLEEP;
  if (isWriting) state.command = CODE.MWRITE;
  state.page = state.pageRegister = page;
  state.column = state.columnRegister = column;
  return state;
}
