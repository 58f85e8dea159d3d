// SPI: eight bits to a byte, the most significant first. RS is taken at the eighth; or, on three wires, comes as a bit before them.
import type { Rule } from '../findings/rule.ts';
import type { TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import { LINE, UNKNOWN_SHIFT } from '../wiring/roles.ts';
import type { BusResult } from './bus-result.ts';
import { ClockedBus } from './clocked.ts';
import { clocksOfCutByte } from './serial-phase.ts';
import type { Stretch } from './stretches.ts';
import { READ, RS_HIGH } from './transfers.ts';

const { RS, CS, SDA } = LINE;

/** The last two are for a chip that needs SCL to idle low, and CS high after each byte. */
export interface SerialRules {
  partialByte: Rule;
  clockIdle?: Rule;
  selectHeld?: Rule;
}

/** For each command that the controller answers until CS rises: the dummy clocks before its answer. */
export type ReadCommands = ReadonlyMap<number, number>;

export class SerialBus extends ClockedBus {
  private bits = 0;
  private value = 0;
  private unknown = 0;
  private bytesWhileSelected = 0;
  private byteStart = NaN;
  private rsChange = NaN;
  /** Each of these is NaN unless an interval is waiting for its other edge. */
  private eighthRise = NaN;
  private eighthFall = NaN;
  private addressHeldSince = NaN;
  private clocksToSkip: number;

  constructor(
    trace: Stretch,
    checker: TimingChecker,
    result: BusResult,
    private readonly rules: SerialRules,
    private readonly reads?: ReadCommands,
    private readonly isThreeWire = false,
  ) {
    super(trace, checker, result);
    this.clocksToSkip = trace.follows === 'supply' ? 0 : clocksOfCutByte(trace, isThreeWire ? 9 : 8);
  }

  protected takeBit(word: number): void {
    if (this.clocksToSkip > 0) return void this.clocksToSkip--;
    if (this.bits === 0) this.byteStart = this.now;
    this.value = ((this.value << 1) | (word & SDA)) & 0x1ff;
    this.unknown = ((this.unknown << 1) | ((word >> UNKNOWN_SHIFT) & SDA)) & 0xff;
    if (++this.bits < (this.isThreeWire && !this.isRead ? 9 : 8)) return;
    const isData = this.isThreeWire ? this.value >> 8 : word & RS;
    this.value &= 0xff;
    this.bits = 0;
    if (this.isRead)
      return this.result.transfers.add(this.byteStart, this.now, READ | RS_HIGH, this.value, this.unknown);
    this.measure(SLOT.byteAddressSetup, this.rsChange, this.now);
    const { selectHeld } = this.rules;
    if (this.bytesWhileSelected++ > 0 && selectHeld && this.trace.probed & CS)
      this.checker.findings.report(selectHeld, this.step);
    if (word & (RS << UNKNOWN_SHIFT)) this.result.undefinedAddresses.add(this.step);
    this.result.transfers.add(this.byteStart, this.now, isData ? RS_HIGH : 0, this.value, this.unknown);
    this.eighthRise = this.addressHeldSince = this.now;
    this.eighthFall = NaN;
    const dummyClocks = isData || !(this.trace.probed & CS) ? undefined : this.reads?.get(this.value);
    if (dummyClocks === undefined) return;
    this.clocksToSkip = dummyClocks;
    this.startRead();
  }

  protected override clockFell(): void {
    if (this.rsChange >= this.eighthRise) this.measure(SLOT.byteAddressHold, this.now, this.rsChange);
    else if (!Number.isNaN(this.eighthRise)) this.eighthFall = this.now;
    this.eighthRise = NaN;
  }

  protected override addressChanged(): void {
    this.measure(SLOT.byteAddressHold, this.eighthFall, this.now);
    this.measure(SLOT.byteAddressHoldFromRise, this.addressHeldSince, this.now);
    this.eighthFall = this.addressHeldSince = NaN;
    this.rsChange = this.now;
  }

  protected endSelection(isWhole: boolean, clockIdlesHigh: boolean): void {
    const { findings } = this.checker;
    if (isWhole && this.bits > 0 && !this.isRead) findings.report(this.rules.partialByte, this.step, this.bits);
    if (clockIdlesHigh && this.rules.clockIdle) findings.report(this.rules.clockIdle, this.step);
    this.bits = this.bytesWhileSelected = this.clocksToSkip = 0;
    this.eighthRise = NaN;
  }
}
