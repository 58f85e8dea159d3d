import { SECOND } from '../../base/units.ts';
import { EVENT, POWER_OFF, READ, RESET_ENDS, RS_HIGH } from '../../bus/transfers.ts';
import { mismatchDetail } from '../common.ts';
import type { ModelContext, Recorder } from '../controller.ts';
import { contradicts, REVERSED_BITS } from '../screen.ts';
import { OP, REGISTER_WORDS, SET_REGISTER } from './ops.ts';
import { type Rules, UNSUITED, type Variant } from './rules.ts';
import {
  ADDRESS_REGISTERS,
  BIT,
  COLUMNS,
  dutyOf,
  EXTENDED,
  LAST_Y,
  LINES,
  nLineOf,
  NONE,
  REG,
  REGISTER_BITS,
  resetState,
  SEGMENT_RAM,
  startLineOf,
  type State,
  yOf,
} from './state.ts';

const TYPICAL_HZ = 28e3;
const RESET_CYCLES = 2;

const reversed = (word: number): number => REVERSED_BITS[word & 0xff] | (REVERSED_BITS[word >> 8] << 8);

function registerAt(state: State, number: number): number {
  return state.registers[REG.RE] && (number | EXTENDED) in REGISTER_WORDS ? number | EXTENDED : number;
}

/** The model's address that X and Y select; `NONE` if there is none, or it is not known. */
function ramAddress(state: State): number {
  const { registers } = state;
  const y = yOf(state);
  const x = registers[REG.DISPLAY_2] & BIT.REF ? COLUMNS - 1 - registers[REG.X] : registers[REG.X];
  if (state.unplaced || y > LAST_Y) return NONE;
  if (y < LINES) return y * COLUMNS + x;
  return x < 2 ? SEGMENT_RAM + 2 * (y - LINES) + x : NONE;
}

function increment(state: State): void {
  const { registers } = state;
  const mode = registers[REG.INCREMENT];
  if (yOf(state) >= LINES) return;
  if (mode & BIT.AXI) registers[REG.X] = (registers[REG.X] + 1) % COLUMNS;
  if (!(mode & BIT.AYI) || (mode & BIT.AXI && registers[REG.X] !== 0)) return;
  const y = (yOf(state) + 1) % LINES;
  registers[REG.Y_LOW] = y & 15;
  registers[REG.Y_HIGH] = y >> 4;
}

function wholeValue(state: State, register: number): number {
  if (register === REG.Y_LOW || register === REG.Y_HIGH) return state.unplaced & ~(1 << REG.X) ? NONE : yOf(state);
  return register >= REG.N_LINE_LOW ? nLineOf(state) : startLineOf(state);
}

export class Commands {
  constructor(
    private readonly context: ModelContext,
    private readonly variant: Variant,
    private readonly rules: Rules,
  ) {}

  apply(state: State, step: number, out: Recorder): void {
    const { transfers } = this.context;
    const flags = transfers.flags[step];
    const byte = transfers.values[step];
    if (flags & EVENT) {
      if (!(flags & RESET_ENDS)) Object.assign(state, resetState(flags & POWER_OFF ? undefined : state.ram));
      return out.log.record(step, OP.event, 0, flags);
    }
    if (flags === (READ | RS_HIGH)) return this.readRegister(state, step, byte, out);
    if (flags === READ) return this.readData(state, step, byte, out);

    if (state.readsInRun === 1 && transfers.flags[step - 1] === READ)
      out.findings.report(this.rules.dummyRead, step - 1);
    if (!Number.isNaN(state.softwareResetAt)) this.checkResetWait(state, step, out);
    if (flags & RS_HIGH) this.setRegister(state, step, byte, out);
    else this.writeData(state, step, byte, out);
  }

  private checkResetWait(state: State, step: number, { findings }: Recorder): void {
    const { options, transfers } = this.context;
    const rule = options.foscHz ? this.rules.resetWaitAtGivenRate : this.rules.resetWait;
    const due = Math.round((RESET_CYCLES * SECOND) / (options.foscHz ?? TYPICAL_HZ));
    findings.wait(rule, step, state.softwareResetAt, transfers.opens[step], due);
    state.softwareResetAt = NaN;
  }

  private setRegister(state: State, step: number, byte: number, out: Recorder): void {
    const register = registerAt(state, byte >> 4);
    if (!(register in REGISTER_WORDS)) {
      out.findings.report(this.rules.undefinedCommand, step, byte);
      return out.log.record(step, OP.undefined, byte);
    }
    const value = byte & (REGISTER_BITS[register] ?? 15);
    this.checkSetting(state, step, register, byte, out);
    state.registers[register] = value;
    state.seen |= 1 << register;
    if ((1 << register) & ADDRESS_REGISTERS) this.addressChanges(state, step, register, out);
    else if (register === REG.INCREMENT) state.unassured = ADDRESS_REGISTERS & ~(1 << REG.Y_HIGH);
    state.previousRegister = register;
    out.log.record(step, SET_REGISTER + register, byte, wholeValue(state, register));
    if (register === REG.POWER_1 && value & BIT.ACL) {
      Object.assign(state, resetState(state.ram), { softwareResetAt: this.context.transfers.closes[step] });
    }
  }

  private checkSetting(state: State, step: number, register: number, byte: number, { findings }: Recorder): void {
    const { rules, variant } = this;
    const unsuited = (detail: number): void => findings.report(rules.moduleSetting, step, detail);
    if (state.registers[REG.RE] && register < REG.RE && register !== REG.READ_ADDRESS)
      findings.report(rules.extendedMode, step);
    if (register === REG.DUTY && (byte & 3) === 3) findings.report(rules.prohibitedBoost, step, byte);
    if (register === REG.DUTY && dutyOf(byte & 15) < this.context.height) unsuited(UNSUITED.duty);
    if (register === REG.SEGMENT_DRIVE && byte & 1) unsuited(UNSUITED.segmentDrive);
    if (!variant.hasFixedBits) return;
    if (register === REG.DISPLAY_1 && byte & BIT.SEGON) unsuited(UNSUITED.segmentOn);
    if (register === REG.POWER_1 && !(byte & BIT.BIAS)) unsuited(UNSUITED.bias);
    if (register === REG.POWER_3) unsuited(UNSUITED.segmentCommand);
  }

  private addressChanges(state: State, step: number, register: number, out: Recorder): void {
    state.unplaced &= ~(1 << register);
    state.unassured &= ~(1 << register);
    state.heldWord = NONE;
    state.readsInRun = 0;
    if (register === REG.X) return;
    state.yOutOfOrder = register === REG.Y_LOW && state.previousRegister === REG.Y_HIGH && !state.yIsWhole;
    state.yIsWhole = register === REG.Y_HIGH && state.previousRegister === REG.Y_LOW;
    state.yReported = false;
    // After the lower half alone, Y may still be on its way to a valid value.
    if (state.yIsWhole || yOf(state) >= 0x50) this.checkY(state, step, out);
  }

  private checkY(state: State, step: number, { findings }: Recorder): void {
    if (state.yReported || yOf(state) <= LAST_Y) return;
    findings.report(this.rules.addressRange, step, yOf(state));
    state.yReported = true;
  }

  private beginAccess(state: State, step: number, out: Recorder): number {
    if (state.unassured) out.findings.report(this.rules.addressNotSet, step);
    if (state.yOutOfOrder) out.findings.report(this.rules.addressOrder, step);
    if (state.registers[REG.RE]) out.findings.report(this.rules.extendedMode, step);
    this.checkY(state, step, out);
    state.unassured = 0;
    state.yOutOfOrder = false;
    state.previousRegister = NONE;
    return ramAddress(state);
  }

  private writeData(state: State, step: number, byte: number, out: Recorder): void {
    const address = this.beginAccess(state, step, out);
    const mode = state.registers[REG.DISPLAY_2];
    const word = byte | (this.context.transfers.unknown[step] << 8);
    if (address >= SEGMENT_RAM) state.ram[address] = address & 1 ? word & 0x0f0f : word;
    else if (address !== NONE) state.ram[address] = (mode ^ (mode >> 1)) & 1 ? reversed(word) : word;
    out.log.record(step, OP.write, byte, address);
    state.heldWord = NONE;
    state.readsInRun = 0;
    increment(state);
  }

  /** A read returns what the one before it fetched, which is why the first is a dummy. */
  private readData(state: State, step: number, byte: number, out: Recorder): void {
    const { registers, heldWord } = state;
    const address = this.beginAccess(state, step, out);
    const mode = registers[REG.DISPLAY_2];
    out.log.record(
      step,
      state.readsInRun ? OP.read : OP.dummyRead,
      byte,
      state.readsInRun ? state.heldAddress : address,
    );
    const differs = (word: number): boolean => contradicts(word, byte, this.context.transfers.unknown[step]);
    // The sheets speak of SWAP for writes only, so under it either order passes.
    if (heldWord !== NONE && differs(heldWord) && (!(mode & BIT.SWAP) || differs(reversed(heldWord)))) {
      out.findings.report(this.rules.readback, step, mismatchDetail(heldWord, byte));
    }
    const isGraphic = address !== NONE && address < SEGMENT_RAM;
    state.heldWord = !isGraphic ? NONE : mode & BIT.REF ? reversed(state.ram[address]) : state.ram[address];
    state.heldAddress = address;
    state.readsInRun = Math.min(2, state.readsInRun + 1);
    if (!(registers[REG.INCREMENT] & BIT.AIM)) increment(state);
  }

  private readRegister(state: State, step: number, byte: number, { log, findings }: Recorder): void {
    const hasAddress = state.seen & (1 << REG.READ_ADDRESS);
    const register = hasAddress ? registerAt(state, state.registers[REG.READ_ADDRESS]) : NONE;
    log.record(step, OP.readRegister, byte, register);
    // Polling ACL right after it is set is allowed, and reads power control 1.
    const lacksAddress = hasAddress
      ? !(register in REGISTER_WORDS)
      : state.wasReset && Number.isNaN(state.softwareResetAt);
    if (lacksAddress) findings.report(this.rules.moduleSetting, step, UNSUITED.readAddress);
    if (!(register in REGISTER_WORDS) || !(state.seen & (1 << register))) return;
    const ignored = ~(REGISTER_BITS[register] ?? 15) | (register === REG.POWER_1 ? BIT.ACL : 0);
    if (contradicts(state.registers[register], byte, ignored | this.context.transfers.unknown[step])) {
      findings.report(this.rules.readback, step, mismatchDetail(state.registers[register], byte & 15));
    }
  }
}
