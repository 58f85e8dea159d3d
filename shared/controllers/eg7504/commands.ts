import { clamp } from '../../base/arrays.ts';
import { MS } from '../../base/units.ts';
import { EVENT, POWER_OFF, READ, RESET_ENDS, RS_HIGH } from '../../bus/transfers.ts';
import { mismatchDetail } from '../common.ts';
import type { ModelContext, Recorder } from '../controller.ts';
import { contradicts } from '../screen.ts';
import { OP, OP_OF_CODE } from './ops.ts';
import { COLUMN_DETAIL, RULES } from './rules.ts';
import {
  CODE,
  COLUMNS,
  dutyLines,
  MODE_COMMANDS,
  NONE,
  OPERANDS,
  PAGES,
  resetState,
  type State,
  STATUS,
} from './state.ts';

const WAKE_WAIT = 40 * MS;
const POWER_HOLD = 10 * MS;
const CA9 = 0x200;

/** A counter stops at its ends. One that is unknown, or set beyond them, stays as it is. */
function counted(value: number, by: number, size: number): number {
  return value === NONE || value >= size ? value : clamp(value + by, 0, size - 1);
}

function writeDisplayData(state: State, step: number, word: number, { log }: Recorder): void {
  const { page, column, modes } = state;
  const isPlaced = page >= 0 && page < PAGES && column >= 0 && column < COLUMNS;
  const address = isPlaced ? (modes & STATUS.PAGES_NORMAL ? page : PAGES - 1 - page) * COLUMNS + column : NONE;
  if (isPlaced) state.ram[address] = word;
  log.record(step, OP.write, word, address);
  if (modes & STATUS.SCANS_COLUMNS) state.column = counted(column, modes & STATUS.COLUMNS_INCREMENT ? 1 : -1, COLUMNS);
  else state.page = counted(page, 1, PAGES);
}

/** Returns the value that the command now holds. */
function storeOperand(state: State, step: number, byte: number, { findings }: Recorder): number {
  switch (state.command) {
    case CODE.PASET:
      if ((byte & 31) >= PAGES) findings.report(RULES.addressRange, step, byte & 31);
      return (state.page = state.pageRegister = byte & 31);
    case CODE.CASET:
      if (state.received === 1) return (state.columnRegister = (Math.max(0, state.columnRegister) & ~31) | (byte & 31));
      state.column = state.columnRegister = ((byte & 31) << 5) | (state.columnRegister & 31);
      if (state.column & CA9) findings.report(RULES.addressRange, step, COLUMN_DETAIL | state.column);
      return state.column;
    case CODE.DTYSET:
      state.dutyIsSeen = true;
      return (state.DT = byte & 63);
    case CODE.LINSET:
      return (state.LN = byte & 15);
    case CODE.PATSET:
      return (state.PT = byte & 3);
    case CODE.DVDSET:
      return (state.DV = byte & 3);
    case CODE.CKSET:
      return (state.CK = byte & 3);
    default:
      state.volumeIsSeen = true;
      return (state.VC = byte & 31);
  }
}

function moveCounters(state: State, code: number): void {
  if (code === CODE.CNTCLR) state.page = state.pageRegister = state.column = state.columnRegister = 0;
  else if (code === CODE.PCCLR) state.page = state.pageRegister;
  else if (code === CODE.CCCLR) state.column = state.columnRegister;
  else if (code !== CODE.RETURN) return;
  else if (state.modes & STATUS.SCANS_COLUMNS)
    [state.column, state.page] = [state.columnRegister, counted(state.page, 1, PAGES)];
  else [state.page, state.column] = [state.pageRegister, counted(state.column, 1, COLUMNS)];
}

export class Commands {
  constructor(private readonly context: ModelContext) {}

  apply(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown } = this.context.transfers;
    if (flags[step] === RS_HIGH && state.command === CODE.MWRITE)
      writeDisplayData(state, step, values[step] | (unknown[step] << 8), out);
    else if (flags[step] === RS_HIGH) this.operand(state, step, values[step], out);
    else if (flags[step] & EVENT) this.event(state, step, flags[step], out);
    else if (flags[step] & READ) this.read(state, step, values[step], out);
    else this.command(state, step, values[step], out);
  }

  private event(state: State, step: number, event: number, { log, findings }: Recorder): void {
    const time = this.context.transfers.closes[step];
    if (event & POWER_OFF) {
      if (state.seenModes & ~state.modes & STATUS.ASLEEP) findings.report(RULES.powerOffOrder, step);
      else if (!Number.isNaN(state.sleptAt))
        findings.wait(RULES.powerOffWait, step, state.sleptAt, time, POWER_HOLD, CODE.SLPON);
      if (!Number.isNaN(state.wokeAt))
        findings.wait(RULES.powerOffWait, step, state.wokeAt, time, WAKE_WAIT, CODE.SLPOFF);
    }
    if (!(event & RESET_ENDS)) Object.assign(state, resetState(event & POWER_OFF ? undefined : state.ram));
    log.record(step, OP.event, 0, event);
  }

  private command(state: State, step: number, code: number, out: Recorder): void {
    if (state.received < (OPERANDS[state.command] ?? 0)) {
      out.findings.report(RULES.missingData, state.commandStep, state.command);
      out.log.record(state.commandStep, OP.cutShort, out.log.bytes[state.commandStep], state.command);
    }
    [state.command, state.commandStep, state.received] = [code, step, 0];
    out.log.record(step, code in OPERANDS ? OP.awaiting : OP_OF_CODE[code], code);
    if (OP_OF_CODE[code] === OP.undefined) out.findings.report(RULES.undefinedCommand, step, code);
    if (!(code in MODE_COMMANDS)) return moveCounters(state, code);

    const [bit, level] = MODE_COMMANDS[code];
    // The sheet advises repeating these commands against noise, and a repeat changes nothing.
    if (Boolean(state.modes & bit) !== level) this.checkSequence(state, step, code, out);
    state.modes = level ? state.modes | bit : state.modes & ~bit;
    state.seenModes |= bit;
  }

  private checkSequence(state: State, step: number, code: number, { findings }: Recorder): void {
    const { transfers, height } = this.context;
    const close = transfers.closes[step];
    const isSurelyOn = state.seenModes & ~state.modes & STATUS.DISPLAY_OFF;
    if (code === CODE.SLPON) {
      if (isSurelyOn) findings.report(RULES.sleepOrder, step);
      state.sleptAt = close;
    } else if (code === CODE.SLPOFF) {
      if (isSurelyOn) findings.wait(RULES.wakeWait, step, close, close, WAKE_WAIT);
      state.wokeAt = close;
    } else if (code === CODE.DON) {
      const isAwake = !(state.modes & STATUS.ASLEEP) && !Number.isNaN(state.wokeAt);
      if (isAwake) findings.wait(RULES.wakeWait, step, state.wokeAt, transfers.opens[step], WAKE_WAIT);
      const isUnsuited = state.dutyIsSeen && dutyLines(state.DT) !== 4 * Math.ceil(height / 4);
      if (isUnsuited) findings.report(RULES.duty, step, (height << 8) | state.DT);
    }
  }

  private operand(state: State, step: number, byte: number, out: Recorder): void {
    const wanted = OPERANDS[state.command] ?? 0;
    if (state.received >= wanted) {
      out.findings.report(RULES.strayData, step);
      return out.log.record(step, OP.stray, byte, NONE);
    }
    state.received++;
    state.commandStep = step;
    const value = storeOperand(state, step, byte, out);
    out.log.record(step, state.received < wanted ? OP.lowColumn : OP_OF_CODE[state.command], byte, value);
  }

  private read(state: State, step: number, byte: number, { log, findings }: Recorder): void {
    const { flags, unknown } = this.context.transfers;
    const isStatus = !(flags[step] & RS_HIGH);
    if (!isStatus && state.command !== CODE.VOLRD) {
      findings.report(RULES.strayData, step);
      return log.record(step, OP.strayRead, byte, NONE);
    }
    log.record(step, isStatus ? OP.status : OP.volume, byte);
    const [expected, known] = isStatus ? [state.modes, state.seenModes] : [state.VC, state.volumeIsSeen ? 31 : 0];
    if (contradicts(expected, byte, ~known | unknown[step])) {
      findings.report(RULES.readback, step, mismatchDetail((expected & known) | (byte & ~known), byte));
    }
  }
}
