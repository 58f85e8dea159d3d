// What a whole byte does. `bus-interface.ts` makes the bytes and keeps the time.
import { mismatchDetail } from '../common.ts';
import type { Recorder } from '../controller.ts';
import { contradicts } from '../screen.ts';
import { OP, OP_OF_BIT_LENGTH, UPPER_NIBBLE_ONLY } from './ops.ts';
import type { Rules } from './rules.ts';
import {
  addressOfCell,
  BUSY_FLAG,
  cellOfAddress,
  CELLS,
  CGRAM,
  CGRAM_BYTES,
  isValidAddress,
  NONE,
  type State,
} from './state.ts';

const SPACE = 0x20;

function setCounter(state: State, address: number): void {
  state.previousAC = state.AC;
  state.AC = address;
}

function moveCounter(state: State, forwards: boolean): void {
  if (state.AC === NONE) return;
  const [first, size] = state.AC >= CGRAM ? [CGRAM, CGRAM_BYTES] : [0, CELLS];
  setCounter(state, first + ((state.AC - first + (forwards ? 1 : size - 1)) % size));
}

function shiftDisplay(state: State, left: boolean): void {
  state.shift = (state.shift + (left ? 1 : CELLS - 1)) % CELLS;
}

function pointAt(state: State, address: number): void {
  setCounter(state, address);
  state.counterIsSeen = state.canRead = true;
}

/** Returns the op. `unknown` marks the bits that were on unconnected lines, which count as 0 unless they are all of D0-D3. */
export function execute(
  state: State,
  byte: number,
  unknown: number,
  step: number,
  rules: Rules,
  out: Recorder,
): number {
  let op = OP_OF_BIT_LENGTH[32 - Math.clz32(byte)];
  let operand = 0;
  const isHalf = (unknown & 0x0f) === 0x0f;
  if (isHalf && op !== OP.functionSet) op = OP.partial;
  switch (op) {
    case OP.empty:
      if (!unknown) out.findings.report(rules.emptyInstruction, step);
      break;
    case OP.clear:
      state.ram.fill(SPACE, 0, CELLS);
      state.ID = true;
      state.shift = 0;
      pointAt(state, 0);
      break;
    case OP.home:
      state.shift = 0;
      pointAt(state, 0);
      break;
    case OP.entryMode:
      [state.ID, state.S] = [Boolean(byte & 2), Boolean(byte & 1)];
      break;
    case OP.displayControl:
      [state.D, state.C, state.B] = [Boolean(byte & 4), Boolean(byte & 2), Boolean(byte & 1)];
      break;
    case OP.shift:
      if (byte & 8) shiftDisplay(state, !(byte & 4));
      else {
        moveCounter(state, Boolean(byte & 4));
        state.canRead = true;
      }
      break;
    case OP.functionSet:
      state.DL = Boolean(byte & 0x10);
      if (isHalf) operand = UPPER_NIBBLE_ONLY;
      else [state.N, state.F] = [Boolean(byte & 8), Boolean(byte & 4)];
      break;
    case OP.setCgram:
      pointAt(state, CGRAM + (byte & 0x3f));
      break;
    case OP.setDdram:
      if (!isValidAddress(byte & 0x7f, state.N)) out.findings.report(rules.addressRange, step, byte & 0x7f);
      pointAt(state, (operand = cellOfAddress(byte & 0x7f, state.N)));
      break;
  }
  out.log.record(step, op, byte, operand);
  return op;
}

export function writeData(state: State, byte: number, unknown: number, step: number, { log }: Recorder): number {
  const op = state.AC >= CGRAM ? OP.writeCgram : OP.writeDdram;
  log.record(step, op, byte, state.AC);
  if (state.AC !== NONE) state.ram[state.AC] = byte | (unknown << 8);
  if (state.S && op === OP.writeDdram) shiftDisplay(state, state.ID);
  moveCounter(state, state.ID);
  state.canRead = false;
  return op;
}

export function readData(state: State, byte: number, unknown: number, step: number, rules: Rules, out: Recorder): void {
  out.log.record(step, OP.readData, byte, state.AC);
  if (!state.canRead) out.findings.report(rules.staleRead, step);
  else if (state.AC !== NONE && contradicts(state.ram[state.AC], byte, unknown)) {
    out.findings.report(rules.readback, step, mismatchDetail(state.ram[state.AC], byte));
  }
  moveCounter(state, state.ID);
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
  out.log.record(step, OP.readBusy, byte);
  if (byte & BUSY_FLAG || !state.counterIsSeen) return;
  // The counter moves a little after the flag falls, so its previous value is right too.
  const differs = (cell: number): boolean => cell !== NONE && contradicts(addressOfCell(cell, state.N), byte, unknown);
  if (differs(state.AC) && differs(state.previousAC)) {
    out.findings.report(rules.readback, step, mismatchDetail(addressOfCell(state.AC, state.N), byte));
  }
}
