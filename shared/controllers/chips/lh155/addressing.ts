// The X and Y counters: where they point, how they move, and the order in which they must be set.
import type { Recorder } from '../../kit/controller.ts';
import type { Rules } from './rules.ts';
import {
  ADDRESS,
  BIT,
  COLUMNS,
  FACT,
  FACT_OF_REGISTER,
  LAST_Y,
  LINES,
  NONE,
  REG,
  SEGMENT_RAM,
  type State,
  Y_HALVES,
  yOf,
} from './state.ts';

/** The model's address that X and Y select; `NONE` if there is none, or it is not known. */
export function ramAddress(state: State): number {
  const { registers } = state;
  const y = yOf(state);
  const x = registers[REG.DISPLAY_2] & BIT.REF ? COLUMNS - 1 - registers[REG.X] : registers[REG.X];
  if (state.unplaced || y > LAST_Y) return NONE;
  if (y < LINES) return y * COLUMNS + x;
  return x < 2 ? SEGMENT_RAM + 2 * (y - LINES) + x : NONE;
}

export function increment(state: State): void {
  const { registers, assumed } = state;
  const mode = registers[REG.INCREMENT];
  if (assumed & FACT.increment) state.assumed |= ADDRESS;
  else if (mode & BIT.AYI && assumed & (mode & BIT.AXI ? ADDRESS : Y_HALVES)) state.assumed |= Y_HALVES;
  if (yOf(state) >= LINES) return;
  if (mode & BIT.AXI) registers[REG.X] = (registers[REG.X] + 1) % COLUMNS;
  if (!(mode & BIT.AYI) || (mode & BIT.AXI && registers[REG.X] !== 0)) return;
  const y = (yOf(state) + 1) % LINES;
  registers[REG.Y_LOW] = y & 15;
  registers[REG.Y_HIGH] = y >> 4;
}

function checkY(state: State, step: number, rules: Rules, { findings }: Recorder): void {
  if (state.yReported || state.assumed & FACT.yHigh) return;
  const lowest = state.assumed & FACT.yLow ? yOf(state) & ~15 : yOf(state);
  if (lowest <= LAST_Y) return;
  findings.report(rules.addressRange, step, lowest);
  state.yReported = true;
}

/** To be called once `register`, a part of the address, has its new value. */
export function noteAddress(state: State, step: number, register: number, rules: Rules, out: Recorder): void {
  state.unplaced &= ~FACT_OF_REGISTER[register];
  state.unassured &= ~FACT_OF_REGISTER[register];
  state.heldWord = NONE;
  state.readsInRun = 0;
  if (register === REG.X) return;
  state.yOutOfOrder = register === REG.Y_LOW && state.lastYHalf === REG.Y_HIGH && !state.yIsWhole;
  state.yIsWhole = register === REG.Y_HIGH && state.lastYHalf === REG.Y_LOW;
  state.lastYHalf = register;
  state.yReported = false;
  // After one half alone, Y may still be on its way to a valid value.
  if (register === REG.Y_HIGH && (state.yIsWhole || yOf(state) >= 0x50)) checkY(state, step, rules, out);
}

/** To be called before each access to RAM. */
export function checkAddress(state: State, step: number, rules: Rules, out: Recorder): void {
  if (state.unassured) out.findings.report(rules.addressNotSet, step, state.unassured);
  if (state.yOutOfOrder) out.findings.report(rules.addressOrder, step);
  checkY(state, step, rules, out);
  state.unassured = 0;
  state.yOutOfOrder = false;
  state.lastYHalf = NONE;
}
