// Decides the state at the capture's start: just reset, or a display that is already running.
import { RS_HIGH, type Transfers } from '../../bus/transfers.ts';
import { openingCommands, opensWithReset } from '../common.ts';
import { ADDRESS_REGISTERS, BIT, COLUMNS, LINES, REG, resetState, type State } from './state.ts';

const STEPS_TO_JUDGE = 20_000;

function opensWithInitialisation(transfers: Transfers): boolean {
  const commands = openingCommands(transfers, RS_HIGH, (isCommand) => !isCommand);
  const settings = new Set(commands.map((byte) => byte >> 4).filter((register) => register >= REG.START_LOW));
  return settings.has(REG.POWER_1) && settings.size >= 3;
}

/** Runs of more than a line that each start at the same Y are columns. Otherwise X counts, and carries into Y. */
function survey({ flags, values, count }: Transfers): { everSet: number; increment: number } {
  let [everSet, run, longestRun] = [0, 0, 0];
  const [xs, ys] = [new Set<number>(), new Set<number>()];
  for (let step = 0; step < Math.min(count, STEPS_TO_JUDGE); step++) {
    if (flags[step] === 0) longestRun = Math.max(longestRun, ++run);
    if (flags[step] !== RS_HIGH) continue;
    run = 0;
    const register = values[step] >> 4;
    everSet |= 1 << register;
    if (register === REG.X) xs.add(values[step]);
    if (register === REG.Y_LOW) ys.add(values[step]);
  }
  const writesColumns = longestRun > COLUMNS && longestRun <= LINES && xs.size > ys.size;
  return { everSet, increment: writesColumns ? BIT.AYI : BIT.AXI | BIT.AYI };
}

export function openingOf(transfers: Transfers): { state: State; assumptions: string[] } {
  const state = resetState();
  if (transfers.count === 0 || opensWithReset(transfers)) return { state, assumptions: [] };
  Object.assign(state, { seen: 0, wasReset: false });
  if (opensWithInitialisation(transfers)) {
    return {
      state,
      assumptions: ['The capture opens with an initialisation but shows no reset; one was taken to come before it.'],
    };
  }
  const { everSet, increment } = survey(transfers);
  state.registers[REG.DISPLAY_1] = BIT.ON;
  state.registers[REG.POWER_1] = BIT.PON;
  state.registers[REG.INCREMENT] = increment;
  state.unplaced = everSet & ADDRESS_REGISTERS;
  const counting = increment === BIT.AYI ? 'Y' : 'X and Y';
  const assumptions = [
    `The capture has no reset or initialisation, so the display was taken to be running: on, ${counting} incrementing, start line 0, and no SWAP, REF or reverse.`,
  ];
  if (state.unplaced !== ADDRESS_REGISTERS)
    assumptions.push('The parts of the address that are never set were taken to start at 0.');
  return { state, assumptions };
}
