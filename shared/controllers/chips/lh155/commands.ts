import { SECOND } from '../../../base/units.ts';
import { EVENT, GAP, POWER_OFF, READ, RESET_ENDS, RS_HIGH } from '../../../bus/transfers.ts';
import { isStuck, notePoll } from '../../kit/busy-polls.ts';
import { mismatchDetail } from '../../kit/common.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { forgetRam, type Joins } from '../../kit/joins.ts';
import { contradicts, REVERSED_BITS } from '../../kit/screen.ts';
import { checkAddress, increment, noteAddress, ramAddress } from './addressing.ts';
import { forgetRegisters, join, LOST, type Opening } from './opening.ts';
import { OP, REGISTER_WORDS, SET_REGISTER } from './ops.ts';
import type { Rules } from './rules.ts';
import { isProhibitedBoost, settingDetail, suitedDuty, UNSUITED, type Variant, withBias } from './settings.ts';
import {
  ADDRESS,
  BIT,
  EXTENDED,
  FACT,
  FACT_OF_REGISTER,
  isBanked,
  nLineOf,
  NONE,
  REG,
  REGISTER_BITS,
  reset,
  SEGMENT_RAM,
  startLineOf,
  type State,
  Y_HALVES,
  yOf,
} from './state.ts';

const TYPICAL_HZ = 28e3;
const RESET_CYCLES = 2;
/** The datasheets give no lowest frequency, so ACL counts as stuck only after several typical reset times. */
const STUCK_FACTOR = 4;

const reversed = (word: number): number => REVERSED_BITS[word & 0xff] | (REVERSED_BITS[word >> 8] << 8);

function registerAt(state: State, number: number): number {
  return state.registers[REG.RE] && isBanked(number) ? number | EXTENDED : number;
}

function wholeValue(state: State, register: number): number {
  if (register === REG.Y_LOW || register === REG.Y_HIGH) return state.unplaced & Y_HALVES ? NONE : yOf(state);
  return register >= REG.N_LINE_LOW ? nLineOf(state) : startLineOf(state);
}

export class Commands {
  private readonly resetTime: number;

  constructor(
    private readonly context: ModelContext,
    private readonly variant: Variant,
    private readonly rules: Rules,
    private readonly joins: Joins<Opening>,
  ) {
    this.resetTime = Math.round((RESET_CYCLES * SECOND) / (context.options.foscHz ?? TYPICAL_HZ));
  }

  apply(state: State, step: number, out: Recorder): void {
    const { transfers } = this.context;
    const flags = transfers.flags[step];
    const byte = transfers.values[step];
    if (flags & EVENT) this.event(state, step, flags, out);
    else if (flags === (READ | RS_HIGH)) this.readRegister(state, step, byte, out);
    else if (flags === READ) this.readData(state, step, byte, out);
    else {
      this.admitWrite(state, step, out);
      if (flags & RS_HIGH) this.command(state, step, byte, out);
      else this.writeData(state, step, byte, out);
    }
    // Straight after ACL, a reset by the pin would change nothing.
    if (this.joins.mayResetAfter(step) && Number.isNaN(state.softwareResetAt)) forgetRegisters(state);
  }

  /** Call this where polling must have ended: at a reset, a change of the supply, or the end of the capture. */
  checkHang(state: State, { findings }: Recorder): void {
    if (isStuck(state, this.context.transfers, STUCK_FACTOR * this.resetTime))
      findings.report(this.rules.neverReady, state.firstBusyPoll);
  }

  private event(state: State, step: number, event: number, out: Recorder): void {
    if (event & GAP) join(state, this.joins.afterGap(step));
    else if (!(event & RESET_ENDS)) {
      this.checkHang(state, out);
      if (event & POWER_OFF) forgetRam(state);
      reset(state);
    }
    out.log.record(step, OP.event, 0, event);
  }

  private admitWrite(state: State, step: number, { findings }: Recorder): void {
    const { rules } = this;
    const { options, transfers } = this.context;
    if (state.readsInRun === 1 && transfers.flags[step - 1] === READ) findings.report(rules.dummyRead, step - 1);
    if (state.busyPolls) findings.report(rules.notReady, step);
    state.busyPolls = 0;
    if (Number.isNaN(state.softwareResetAt)) return;
    const rule = options.foscHz ? rules.resetWaitAtGivenRate : rules.resetWait;
    findings.wait(rule, step, state.softwareResetAt, transfers.opens[step], this.resetTime);
    state.softwareResetAt = NaN;
  }

  private command(state: State, step: number, byte: number, out: Recorder): void {
    const register = registerAt(state, byte >> 4);
    const unknown = this.context.transfers.unknown[step];
    if (unknown & (0xf0 | (REGISTER_BITS[register] ?? 15))) {
      join(state, LOST);
      out.log.record(step, OP.unknownCommand, byte, unknown);
    } else if (!(register in REGISTER_WORDS)) {
      out.findings.report(this.rules.undefinedCommand, step, byte);
      out.log.record(step, OP.undefined, byte);
    } else if (register & EXTENDED && register !== REG.DUTY && !this.variant.hasSegmentCommands) {
      out.findings.report(this.rules.extendedMode, step, byte);
      out.log.record(step, OP.misdirected, byte);
    } else this.setRegister(state, step, register, byte, out);
  }

  private setRegister(state: State, step: number, register: number, byte: number, out: Recorder): void {
    const fact = FACT_OF_REGISTER[register];
    if (state.registers[REG.RE] && register < REG.RE && register !== REG.READ_ADDRESS)
      out.findings.report(this.rules.extendedMode, step, byte);
    if (register >= REG.DISPLAY_1) this.checkSetting(state, step, register, byte, out);
    // What was written under an assumed REF and SWAP may now be read back in another order.
    if (fact & state.assumed & FACT.display2 && state.hasWrittenRam) state.assumed |= FACT.contents;
    state.registers[register] = byte & (REGISTER_BITS[register] ?? 15);
    state.assumed &= ~fact;
    if (fact & ADDRESS) noteAddress(state, step, register, this.rules, out);
    else if (register === REG.INCREMENT) state.unassured = ADDRESS;
    else if (register === REG.READ_ADDRESS) state.hasReadAddress = true;
    out.log.record(step, SET_REGISTER + register, byte, wholeValue(state, register));
    if (register === REG.POWER_1 && byte & BIT.ACL) {
      reset(state);
      state.softwareResetAt = this.context.transfers.closes[step];
    }
  }

  private checkSetting(state: State, step: number, register: number, byte: number, { findings }: Recorder): void {
    const { rules, variant } = this;
    const unsuited = (kind: number, needed: number): void => {
      if (needed !== byte) findings.report(rules.moduleSetting, step, settingDetail(kind, byte, needed));
    };
    const duty = suitedDuty(byte, this.context.height);
    if (register === REG.DUTY && isProhibitedBoost(byte))
      findings.report(rules.prohibitedBoost, step, settingDetail(UNSUITED.duty, byte, duty));
    // ACL clears BIAS at once, but Sharp's datasheet lists the command only with that bit set.
    if (register === REG.POWER_1 && (variant.bias || !(byte & BIT.ACL)))
      unsuited(UNSUITED.bias, withBias(byte, variant));
    if (register === REG.DISPLAY_1 && !variant.hasSegmentCommands) unsuited(UNSUITED.segmentOn, byte & ~BIT.SEGON);
    // Which register the other commands reach depends on RE.
    if (state.assumed & FACT.re) return;
    if (register === REG.DUTY && byte >> 2 !== duty >> 2) unsuited(UNSUITED.duty, duty);
    if (register === REG.SEGMENT_DRIVE) unsuited(UNSUITED.segmentDrive, byte & ~1);
    if (register === REG.POWER_3 && !variant.hasSegmentCommands)
      findings.report(rules.moduleSetting, step, settingDetail(UNSUITED.segmentCommand, byte, duty));
  }

  private beginAccess(state: State, step: number, out: Recorder): number {
    if (state.registers[REG.RE]) out.findings.report(this.rules.extendedMode, step, NONE);
    checkAddress(state, step, this.rules, out);
    return ramAddress(state);
  }

  private writeData(state: State, step: number, byte: number, out: Recorder): void {
    const address = this.beginAccess(state, step, out);
    const mode = state.registers[REG.DISPLAY_2];
    const word = byte | (this.context.transfers.unknown[step] << 8);
    if (address !== NONE) {
      if (address >= SEGMENT_RAM) state.ram[address] = address & 1 ? word & 0x0f0f : word;
      else state.ram[address] = (mode ^ (mode >> 1)) & 1 ? reversed(word) : word;
      state.hasWrittenRam = true;
      if (state.assumed & ADDRESS) state.assumed |= FACT.contents;
    }
    out.log.record(step, word > 0xff ? OP.unknownWrite : OP.write, byte, address);
    state.heldWord = NONE;
    state.readsInRun = 0;
    increment(state);
  }

  /** A read returns what the one before it fetched, which is why the first is a dummy. */
  private readData(state: State, step: number, byte: number, out: Recorder): void {
    const { registers, heldWord } = state;
    const address = this.beginAccess(state, step, out);
    const mode = registers[REG.DISPLAY_2];
    const unknown = this.context.transfers.unknown[step];
    if (state.readsInRun) out.log.record(step, unknown ? OP.unknownRead : OP.read, byte, state.heldAddress);
    else out.log.record(step, OP.dummyRead, byte, address);
    if (heldWord !== NONE && contradicts(heldWord, byte, unknown)) {
      // The datasheets describe SWAP only for writes, so a read is accepted in either bit order.
      const maySwap = mode & BIT.SWAP || state.assumed & FACT.display2;
      if (!maySwap || contradicts(reversed(heldWord), byte, unknown))
        out.findings.report(this.rules.readback, step, mismatchDetail(heldWord, byte));
    }
    const isKnown = address !== NONE && address < SEGMENT_RAM && !(state.assumed & (ADDRESS | FACT.contents));
    state.heldWord = !isKnown ? NONE : mode & BIT.REF ? reversed(state.ram[address]) : state.ram[address];
    state.heldAddress = address;
    state.readsInRun = Math.min(2, state.readsInRun + 1);
    if (!(registers[REG.INCREMENT] & BIT.AIM)) increment(state);
    else if (state.assumed & FACT.increment) state.assumed |= ADDRESS;
  }

  /** `NONE` if the register is not known. */
  private registerToRead(state: State, step: number, { findings }: Recorder): number {
    if (state.assumed & FACT.readAddress) return NONE;
    // Polling ACL right after it is set is allowed.
    if (!Number.isNaN(state.softwareResetAt)) return this.variant.readsAclAfterReset ? REG.POWER_1 : NONE;
    const register = registerAt(state, state.registers[REG.READ_ADDRESS]);
    if (state.hasReadAddress && register in REGISTER_WORDS) return register;
    findings.report(this.rules.moduleSetting, step, settingDetail(UNSUITED.readAddress));
    return NONE;
  }

  private readRegister(state: State, step: number, byte: number, out: Recorder): void {
    const register = this.registerToRead(state, step, out);
    const unknown = this.context.transfers.unknown[step];
    if (unknown & 15) out.log.record(step, OP.unknownStatus, byte, unknown);
    else out.log.record(step, OP.readRegister, byte, register);
    if (register === REG.POWER_1) notePoll(state, step, (byte & BIT.ACL) !== 0);
    // While ACL reads 1, the registers are still being cleared.
    if (register === NONE || state.busyPolls || state.assumed & FACT_OF_REGISTER[register]) return;
    if (contradicts(state.registers[register], byte, ~(REGISTER_BITS[register] ?? 15) | unknown))
      out.findings.report(this.rules.readback, step, mismatchDetail(state.registers[register], byte & 15));
  }
}
