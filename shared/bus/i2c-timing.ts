// Times the frames for one address. Those for other devices may be as fast as those devices allow.
import { lastAtMost } from '../base/arrays.ts';
import type { TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import type { Trace } from '../wiring/trace.ts';
import { type I2cByte, type I2cListener, scanI2cStretch } from './i2c.ts';
import { CUT_BYTE } from './rules.ts';
import { stretchesOf } from './stretches.ts';
import type { Transfers } from './transfers.ts';

class FrameTimer implements I2cListener {
  private rise = NaN;
  private fall = NaN;
  private stop = NaN;
  private sdaChange = NaN;
  /** Each of these is NaN unless an interval is waiting for its other edge. */
  private start = NaN;
  private heldSince = NaN;
  private isOurs = false;
  private isReading = false;
  /** What was measured of a frame whose address is not yet whole. */
  private pending: [slot: number, from: number, to: number, cycle: number][] | undefined;
  private step = 0;
  private cycle = 0;
  private clocks = 0;

  constructor(
    private readonly address: number,
    private readonly checker: TimingChecker,
    private readonly transfers: Transfers,
  ) {}

  forget(): void {
    this.rise = this.fall = this.stop = this.sdaChange = this.start = this.heldSince = NaN;
    [this.pending, this.isOurs] = [undefined, false];
  }

  condition(kind: 'start' | 'stop', time: number): void {
    // The condition has one clock of its own.
    if (this.isOurs && !this.isReading && this.clocks > 1 && this.clocks < 9)
      this.checker.findings.report(CUT_BYTE, this.step, this.clocks - 1);
    if (kind === 'stop') {
      this.measure(SLOT.stopSetup, this.rise, time);
      this.forget();
      this.stop = time;
      return;
    }
    const { rise, stop } = this;
    this.forget();
    [this.pending, this.start, this.isReading] = [[], time, false];
    this.cycle++;
    this.measure(SLOT.startSetup, rise, time);
    this.measure(SLOT.busFree, stop, time);
  }

  clock(isRise: boolean, time: number, clocks: number): void {
    if (isRise) {
      [this.cycle, this.clocks] = [this.cycle + 1, clocks];
      this.measure(SLOT.clockLow, this.fall, time);
      // One wire cannot tell the host's edges from the listener's, around an acknowledge or in a read.
      if (clocks < 9 && !this.isReading) this.measure(SLOT.bitSetup, this.sdaChange, time);
      this.rise = time;
      this.sdaChange = this.heldSince = NaN;
      return;
    }
    this.measure(SLOT.startHold, this.start, time);
    this.measure(SLOT.clockHigh, this.rise, time);
    this.measure(SLOT.clockCycle, this.fall, time);
    [this.start, this.fall, this.heldSince] = [NaN, time, clocks < 8 && !this.isReading ? time : NaN];
  }

  data(time: number): void {
    this.measure(SLOT.bitHoldFromFall, this.heldSince, time);
    [this.heldSince, this.sdaChange] = [NaN, time];
  }

  byte({ index, header, time }: I2cByte): void {
    const { transfers, pending } = this;
    if (index === 0) {
      [this.isOurs, this.isReading, this.pending] = [header >> 1 === this.address, (header & 1) === 1, undefined];
      this.step = Math.max(0, Math.min(lastAtMost(transfers.closes, time, transfers.count) + 1, transfers.count - 1));
      for (const [slot, from, to, cycle] of this.isOurs ? (pending ?? []) : [])
        this.checker.measure(slot, from, to, this.step, cycle);
    } else if (this.step < transfers.count - 1 && transfers.closes[this.step] <= time) this.step++;
  }

  private measure(slot: number, from: number, to: number): void {
    if (this.pending) this.pending.push([slot, from, to, this.cycle]);
    else if (this.isOurs) this.checker.measure(slot, from, to, this.step, this.cycle);
  }
}

export function timeI2c(trace: Trace, address: number, checker: TimingChecker, transfers: Transfers): void {
  const timer = new FrameTimer(address, checker, transfers);
  for (const stretch of stretchesOf(trace)) {
    timer.forget();
    scanI2cStretch(stretch, timer);
  }
}
