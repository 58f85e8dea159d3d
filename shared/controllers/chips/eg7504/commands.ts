import { US } from '../../../base/units.ts';
import { EVENT, GAP, POWER_OFF, READ, RESET_ENDS, RESET_STARTS, RS_HIGH } from '../../../bus/transfers.ts';
import { isStuck, notePoll } from '../../kit/busy-polls.ts';
import { mismatchDetail } from '../../kit/common.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { forgetRam, type Joins } from '../../kit/joins.ts';
import { contradicts } from '../../kit/screen.ts';
import { countOn, loadColumn, loadPage, moveCounters, ramAddress } from './counters.ts';
import { forgetRegisters, join, LOST, type Opening } from './opening.ts';
import { OP, OP_OF_CODE } from './ops.ts';
import { checkPowerOff, checkSequence, waitsThroughReset } from './power-sequence.ts';
import { ADDRESS, DUTY, RULES, STRAY_READ } from './rules.ts';
import {
  ALL_MODES,
  CODE,
  COUNTERS,
  dutyFor,
  FACT,
  MODE_COMMANDS,
  NONE,
  PARAMETERS,
  PAGES,
  resetState,
  SETTINGS,
  type State,
  STATUS,
} from './state.ts';

const CA9 = 0x200;
const ADDRESS_BITS = 31;
const VOLUME_BITS = 31;
/** Ten write cycles; the datasheet says that one is enough. */
const LONGEST_BUSY = 13 * US;

function writeDisplayData(state: State, step: number, word: number, { log }: Recorder): void {
  const address = ramAddress(state);
  if (address !== NONE) {
    state.ram[address] = word;
    state.hasWrittenRam = true;
  }
  log.record(
    step,
    word > 0xff ? OP.unknownWrite : state.assumed & COUNTERS ? OP.assumedWrite : OP.write,
    word,
    address,
  );
  countOn(state);
}

/** Returns the value that the register now holds. */
function storeAddress(state: State, step: number, value: number, { findings }: Recorder): number {
  if (state.command === CODE.PASET) {
    if (value >= PAGES) findings.report(RULES.addressRange, step, value);
    state.pageRegister = value;
    state.assumed &= ~FACT.pageRegister;
    loadPage(state);
    return value;
  }
  if (state.received === 1) return (state.columnRegister = (Math.max(0, state.columnRegister) & ~ADDRESS_BITS) | value);
  state.columnRegister = (value << 5) | (state.columnRegister & ADDRESS_BITS);
  state.assumed &= ~FACT.columnRegister;
  loadColumn(state);
  if (state.column & CA9)
    findings.report(RULES.addressRange, step, ADDRESS.pack({ address: state.column, isColumn: 1 }));
  return state.column;
}

export class Commands {
  constructor(
    private readonly context: ModelContext,
    private readonly joins: Joins<Opening>,
  ) {}

  apply(state: State, step: number, out: Recorder): void {
    const { transfers } = this.context;
    const flags = transfers.flags[step];
    const byte = transfers.values[step];
    const unknown = transfers.unknown[step];
    if (flags & EVENT) this.event(state, step, flags, out);
    else if (flags === READ) this.readStatus(state, step, byte, unknown, out);
    else {
      if (state.busyPolls) out.findings.report(RULES.notReady, step);
      state.busyPolls = 0;
      if (flags === RS_HIGH && state.command === CODE.MWRITE) writeDisplayData(state, step, byte | (unknown << 8), out);
      else if (flags === RS_HIGH) this.parameter(state, step, byte, unknown, out);
      else if (flags & READ) this.readData(state, step, byte, unknown, out);
      else this.command(state, step, byte, unknown, out);
    }
    if (this.joins.mayResetAfter(step)) forgetRegisters(state);
  }

  /** Call this where polling must have ended: at a reset, a change of the supply, or the end of the capture. */
  checkHang(state: State, { findings }: Recorder): void {
    if (isStuck(state, this.context.transfers, LONGEST_BUSY)) findings.report(RULES.neverReady, state.firstBusyPoll);
  }

  private event(state: State, step: number, event: number, out: Recorder): void {
    const time = this.context.transfers.closes[step];
    out.log.record(step, OP.event, 0, event);
    if (event & GAP) join(state, this.joins.afterGap(step));
    if (event & (GAP | RESET_ENDS)) return;
    this.checkHang(state, out);
    if (event & POWER_OFF) {
      checkPowerOff(state, step, time, out);
      forgetRam(state);
    }
    const waits = event & RESET_STARTS ? waitsThroughReset(state, time) : undefined;
    Object.assign(state, resetState(state.ram), { hasWrittenRam: state.hasWrittenRam }, waits);
  }

  private command(state: State, step: number, code: number, unknown: number, out: Recorder): void {
    if (state.received < (PARAMETERS[state.command] ?? 0)) {
      out.findings.report(RULES.missingData, state.commandStep, state.command);
      out.log.record(state.commandStep, OP.cutShort, out.log.bytes[state.commandStep], state.command);
    }
    if (unknown) {
      join(state, LOST);
      return out.log.record(step, OP.unknownCommand, code, unknown);
    }
    state.command = code;
    state.commandStep = step;
    state.received = 0;
    state.assumed &= ~FACT.command;
    out.log.record(step, code in PARAMETERS ? OP.awaiting : OP_OF_CODE[code], code);
    if (OP_OF_CODE[code] === OP.undefined) out.findings.report(RULES.undefinedCommand, step, code);
    if (!(code in MODE_COMMANDS)) return moveCounters(state, code);

    const [bit, level] = MODE_COMMANDS[code];
    checkSequence(state, step, code, this.context, out);
    const isSwitchedOn = code === CODE.DON && state.modes & STATUS.DISPLAY_OFF;
    if (isSwitchedOn && !state.hasDuty && !(state.assumed & FACT.DT)) this.checkDuty(state, step, out);
    state.modes = level ? state.modes | bit : state.modes & ~bit;
    state.assumed &= ~bit;
  }

  private checkDuty({ DT }: State, step: number, { findings }: Recorder): void {
    const { height } = this.context;
    if (DT !== dutyFor(height)) findings.report(RULES.duty, step, DUTY.pack({ sent: DT, lines: height }));
  }

  private parameter(state: State, step: number, byte: number, unknown: number, out: Recorder): void {
    const wanted = PARAMETERS[state.command] ?? 0;
    if (state.received >= wanted) {
      const isUnseen = state.assumed & FACT.command;
      if (!isUnseen) out.findings.report(RULES.strayData, step);
      return out.log.record(step, unknown ? OP.unknownWrite : isUnseen ? OP.unplacedData : OP.stray, byte, NONE);
    }
    const setting = SETTINGS[state.command];
    const bits = setting?.bits ?? ADDRESS_BITS;
    if (unknown & bits) {
      join(state, LOST);
      return out.log.record(step, OP.unknownCommand, byte, 0);
    }
    state.received++;
    state.commandStep = step;
    const value = setting ? (state[setting.name] = byte & bits) : storeAddress(state, step, byte & bits, out);
    if (setting) state.assumed &= ~FACT[setting.name];
    if (state.command === CODE.DTYSET) {
      state.hasDuty = true;
      this.checkDuty(state, step, out);
    }
    out.log.record(step, state.received < wanted ? OP.lowColumn : OP_OF_CODE[state.command], byte, value);
  }

  private readStatus(state: State, step: number, byte: number, unknown: number, out: Recorder): void {
    out.log.record(step, unknown ? OP.unknownStatus : OP.status, byte, unknown);
    notePoll(state, step, !((byte | unknown) & STATUS.READY));
    this.compare(step, state.modes, ALL_MODES & ~state.assumed, out);
  }

  private readData(state: State, step: number, byte: number, unknown: number, out: Recorder): void {
    const isStray = state.command !== CODE.VOLRD && !(state.assumed & FACT.command);
    if (isStray) out.findings.report(RULES.strayData, step, STRAY_READ);
    else this.compare(step, state.VC, state.assumed & FACT.VC ? 0 : VOLUME_BITS, out);
    if (unknown & (state.command === CODE.VOLRD ? VOLUME_BITS : 0xff)) out.log.record(step, OP.unknownRead, byte, NONE);
    else out.log.record(step, isStray ? OP.strayRead : OP.volume, byte, isStray ? NONE : 0);
  }

  private compare(step: number, expected: number, known: number, { findings }: Recorder): void {
    const { values, unknown } = this.context.transfers;
    const byte = values[step];
    if (contradicts(expected, byte, ~known | unknown[step]))
      findings.report(RULES.readback, step, mismatchDetail((expected & known) | (byte & ~known), byte));
  }
}
