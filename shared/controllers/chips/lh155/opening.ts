// Decides what to assume where the capture joins the controller: just reset, or a display that is already running.
import { READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { opensWithReset } from '../../kit/common.ts';
import { forgetRam, type JoinRules, openingCommands } from '../../kit/joins.ts';
import {
  ADDRESS,
  ALL_FACTS,
  BIT,
  COLUMNS,
  FACT,
  FACT_OF_REGISTER,
  isBanked,
  LINES,
  NONE,
  REG,
  type State,
} from './state.ts';

const STEPS_TO_JUDGE = 20_000;
const CLEAR_RE = REG.RE << 4;

export interface Opening {
  isRunning: boolean;
  isExtended: boolean;
  increment: number;
  /** The parts of the address whose values are unknown. */
  unplaced: number;
  assumptions: string[];
}

/** What to assume after a command with unknown bits. */
export const LOST: Opening = {
  isRunning: true,
  isExtended: false,
  increment: BIT.AXI | BIT.AYI,
  unplaced: ADDRESS,
  assumptions: [],
};

function commandsBeforeData(transfers: Transfers, first: number): number[] {
  return openingCommands(transfers, first, RS_HIGH, (isCommand) => !isCommand).map((step) => transfers.values[step]);
}

function initialisesAt(transfers: Transfers, step: number): boolean {
  const registers = commandsBeforeData(transfers, step).map((byte) => byte >> 4);
  const settings = new Set(registers.filter((register) => register >= REG.START_LOW));
  return settings.has(REG.POWER_1) && settings.size >= 3;
}

/** A capture that opens with the duty command and then clears RE began between 0xF1 and 0xF0. */
function opensExtended(transfers: Transfers): boolean {
  const commands = commandsBeforeData(transfers, 0);
  const end = commands.findIndex((byte) => !isBanked(byte >> 4));
  return commands[end] === CLEAR_RE && commands.slice(0, end).some((byte) => byte >> 4 === REG.POWER_3);
}

/** Runs of more than a line that each start at the same Y are columns. Otherwise X counts, and carries into Y. */
function survey({ flags, values, unknown, count }: Transfers): { everSet: number; increment: number } {
  let [everSet, run, longestRun] = [0, 0, 0];
  const [xs, ys] = [new Set<number>(), new Set<number>()];
  for (let step = 0; step < Math.min(count, STEPS_TO_JUDGE); step++) {
    if (flags[step] === 0) longestRun = Math.max(longestRun, ++run);
    if ((flags[step] & (READ | RS_HIGH)) !== RS_HIGH) continue;
    run = 0;
    const register = values[step] >> 4;
    everSet |= unknown[step] ? ADDRESS : FACT_OF_REGISTER[register];
    if (register === REG.X) xs.add(values[step]);
    if (register === REG.Y_LOW) ys.add(values[step]);
  }
  const writesColumns = longestRun > COLUMNS && longestRun <= LINES && xs.size > ys.size;
  return { everSet, increment: writesColumns ? BIT.AYI : BIT.AXI | BIT.AYI };
}

function openingOf(stretch: Transfers, followsGap: boolean): Opening {
  const isExtended = opensExtended(stretch);
  const justReset = { isRunning: false, isExtended, increment: 0, unplaced: followsGap ? ADDRESS : 0 };
  if (!followsGap && (stretch.count === 0 || opensWithReset(stretch))) return { ...justReset, assumptions: [] };
  if (initialisesAt(stretch, 0)) {
    return {
      ...justReset,
      assumptions: [
        'The capture begins with an init sequence but shows no reset. A reset is assumed to have come before the capture.',
      ],
    };
  }
  const { everSet, increment } = survey(stretch);
  const unplaced = followsGap ? ADDRESS : everSet & ADDRESS;
  const counting = increment === BIT.AYI ? 'Y' : 'X and Y';
  const assumptions = [
    `The capture has no reset or init sequence, so the display is assumed to be running: on, ${counting} incrementing, start line 0, and no SWAP, REF or reverse.`,
  ];
  if (unplaced !== ADDRESS) assumptions.push('Any part of the address that is never set is assumed to start at 0.');
  return { isRunning: true, isExtended, increment, unplaced, assumptions };
}

export const JOIN_RULES: JoinRules<Opening> = { commandLevel: RS_HIGH, openingOf, initialisesAt };

/** Keeps the registers' values for drawing, but marks them as assumed so that no rule relies on them. */
export function forgetRegisters(state: State): void {
  state.assumed = ALL_FACTS;
  state.unassured = state.busyPolls = 0;
  state.heldWord = state.heldAddress = NONE;
  state.softwareResetAt = NaN;
  state.registers[REG.RE] = 0;
  // The dummy read, or the lower half of Y, may have come just before.
  state.readsInRun = 2;
  state.lastYHalf = REG.Y_LOW;
  state.yOutOfOrder = state.yIsWhole = false;
}

export function join(state: State, { isRunning, isExtended, increment, unplaced }: Opening): State {
  const { registers } = state;
  forgetRegisters(state);
  forgetRam(state);
  state.assumed &= ~FACT.contents;
  state.unplaced = unplaced;
  registers[REG.RE] = Number(isExtended);
  if (isRunning) {
    registers[REG.DISPLAY_1] |= BIT.ON;
    registers[REG.POWER_1] = (registers[REG.POWER_1] & BIT.BIAS) | BIT.PON;
    registers[REG.INCREMENT] ||= increment;
  }
  return state;
}
