// What a whole byte does. `bus-interface.ts` makes the bytes, and `waits.ts` keeps the time.
import { mismatchDetail } from '../../kit/common.ts';
import type { Recorder } from '../../kit/controller.ts';
import { LOWER_LINES } from '../../kit/nibbles/halves.ts';
import { contradicts, UNKNOWN_BYTE } from '../../kit/screen.ts';
import { OP, opOfInstruction, UPPER_NIBBLE_ONLY } from './ops.ts';
import type { Rules } from './rules.ts';
import {
  addressOfCell,
  BUSY_FLAG,
  cellOfAddress,
  CELLS,
  CGRAM,
  CGRAM_BYTES,
  FACT,
  isValidAddress,
  LINE_CELLS,
  NONE,
  type State,
} from './state.ts';

const SPACE = 0x20;

/** A register is known if all its bits were seen in the instruction that set it. */
function settle(state: State, fact: number, unknownBits: number): void {
  state.assumed = unknownBits ? state.assumed | fact : state.assumed & ~fact;
}

function setCounter(state: State, address: number): void {
  state.previousAC = state.AC;
  state.AC = address;
}

function moveCounter(state: State, forwards: boolean): void {
  if (state.AC === NONE) return;
  const [first, size] = state.AC >= CGRAM ? [CGRAM, CGRAM_BYTES] : [0, CELLS];
  setCounter(state, first + ((state.AC - first + (forwards ? 1 : size - 1)) % size));
  // Where a line ends depends on the line mode.
  if (state.assumed & FACT.lines && first === 0 && (forwards ? state.AC : state.previousAC) % LINE_CELLS === 0)
    state.counterIsSeen = false;
}

function advanceCounter(state: State): void {
  moveCounter(state, state.ID);
  if (state.assumed & FACT.direction) state.counterIsSeen = false;
}

function shiftDisplay(state: State, left: boolean): void {
  state.shift = (state.shift + (left ? 1 : CELLS - 1)) % CELLS;
}

function pointAt(state: State, address: number): void {
  setCounter(state, address);
  state.counterIsSeen = address !== NONE;
  state.canRead = true;
}

function goHome(state: State): void {
  state.shift = 0;
  state.shiftIsSeen = true;
  pointAt(state, 0);
}

/** Gives up all that an instruction could have changed, when its unknown bits leave open which one it was. */
function forget(state: State, byte: number, unknown: number): void {
  const mayBe = (bit: number): boolean => ((byte | unknown) & bit) !== 0 && byte < 2 * bit;
  if (mayBe(0x01)) state.ram.fill(UNKNOWN_BYTE, 0, CELLS);
  if (mayBe(0x01) || mayBe(0x04)) state.assumed |= FACT.direction | FACT.entryShift;
  if (mayBe(0x08)) {
    state.assumed |= FACT.display;
    state.D = true;
  }
  if (mayBe(0x20)) {
    state.assumed |= FACT.lines;
    state.N = true;
  }
  if ([0x01, 0x02, 0x10].some(mayBe)) state.shiftIsSeen = false;
  if ([0x01, 0x02, 0x10, 0x40, 0x80].some(mayBe)) pointAt(state, NONE);
}

/** Returns the op. The `unknown` bits are 0 in `byte`; for drawing, each takes its usual value. */
export function execute(
  state: State,
  byte: number,
  unknown: number,
  step: number,
  rules: Rules,
  out: Recorder,
): number {
  let op = opOfInstruction(byte, unknown);
  let parameter = 0;
  const usual = byte | unknown;
  const isHalf = state.DL && state.isNarrow && (unknown & LOWER_LINES) === LOWER_LINES;
  if (isHalf && op !== OP.functionSet) op = OP.partial;
  switch (op) {
    case OP.unclear:
      forget(state, byte, unknown);
      break;
    case OP.empty:
      out.findings.report(rules.emptyInstruction, step);
      break;
    case OP.clear:
      state.ram.fill(SPACE, 0, CELLS);
      state.isGuessed.fill(0, 0, CELLS);
      state.ID = true;
      settle(state, FACT.direction, 0);
      goHome(state);
      break;
    case OP.home:
      goHome(state);
      break;
    case OP.entryMode:
      [state.ID, state.S] = [Boolean(usual & 2), Boolean(byte & 1)];
      settle(state, FACT.direction, unknown & 2);
      settle(state, FACT.entryShift, unknown & 1);
      break;
    case OP.displayControl:
      [state.D, state.C, state.B] = [Boolean(usual & 4), Boolean(byte & 2), Boolean(byte & 1)];
      settle(state, FACT.display, unknown & 7);
      break;
    case OP.shift:
      if (unknown & 0x0c) forget(state, 0x10, 0);
      else if (byte & 8) shiftDisplay(state, !(byte & 4));
      else {
        moveCounter(state, Boolean(byte & 4));
        // Only in DDRAM does a cursor move fetch the byte.
        state.canRead ||= state.AC < CGRAM;
      }
      break;
    case OP.functionSet:
      if (!(unknown & 0x10)) state.DL = Boolean(byte & 0x10);
      // Open lines have pull-ups, so N reads as 1. Some boards tie them low, so that is not taken as seen.
      if (isHalf) [parameter, state.N] = [UPPER_NIBBLE_ONLY, true];
      else {
        [state.N, state.F] = [Boolean(usual & 8), Boolean(byte & 4)];
        settle(state, FACT.lines, unknown & 0x0c);
      }
      break;
    case OP.setCgram:
      pointAt(state, unknown ? NONE : CGRAM + (byte & 0x3f));
      break;
    case OP.setDdram:
      parameter = unknown ? NONE : cellOfAddress(byte & 0x7f, state.N);
      pointAt(state, parameter);
      if (unknown || isValidAddress(byte & 0x7f, state.N)) break;
      out.findings.report(rules.addressRange, step, byte & 0x7f);
      if (state.assumed & FACT.lines) state.counterIsSeen = false;
      break;
  }
  out.log.record(step, op, byte, parameter, isHalf ? unknown & ~LOWER_LINES : unknown);
  return op;
}

export function writeData(state: State, byte: number, unknown: number, step: number, { log }: Recorder): number {
  const op = state.AC >= CGRAM ? OP.writeCgram : OP.writeDdram;
  log.record(step, op, byte, state.AC, unknown);
  if (state.AC === NONE) state.ram.fill(UNKNOWN_BYTE);
  else {
    state.ram[state.AC] = byte | (unknown << 8);
    // A byte whose place is a guess may have landed on any other.
    if (state.counterIsSeen) state.isGuessed[state.AC] = 0;
    else state.isGuessed.fill(1);
  }
  if (op === OP.writeDdram) {
    state.hasCountedUp ||= state.ID;
    state.hasRunBackwards ||= !state.ID && !state.S && !state.canRead && state.previousAC % LINE_CELLS === 0;
    if (state.S) shiftDisplay(state, state.ID);
    if (state.assumed & FACT.entryShift) state.shiftIsSeen = false;
  }
  advanceCounter(state);
  state.canRead = false;
  return op;
}

export function readData(
  state: State,
  byte: number,
  unknown: number,
  isBusy: boolean,
  step: number,
  rules: Rules,
  out: Recorder,
): void {
  out.log.record(step, OP.readData, byte, state.AC, unknown);
  const isKnown = !isBusy && state.counterIsSeen && !state.isGuessed[state.AC];
  if (!state.canRead) out.findings.report(rules.staleRead, step);
  else if (isKnown && contradicts(state.ram[state.AC], byte, unknown)) {
    out.findings.report(rules.readback, step, mismatchDetail(state.ram[state.AC], byte));
  }
  advanceCounter(state);
  state.canRead = true;
}

export function readBusyFlag(
  state: State,
  byte: number,
  unknown: number,
  step: number,
  rules: Rules,
  out: Recorder,
): void {
  out.log.record(step, OP.readBusy, byte, 0, unknown);
  if ((byte | unknown) & BUSY_FLAG || !state.counterIsSeen) return;
  // The counter moves a little after the flag falls, so its previous value is right too.
  const differs = (cell: number): boolean => cell !== NONE && contradicts(addressOfCell(cell, state.N), byte, unknown);
  if (differs(state.AC) && differs(state.previousAC)) {
    out.findings.report(rules.readback, step, mismatchDetail(addressOfCell(state.AC, state.N), byte));
  }
}
