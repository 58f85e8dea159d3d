import { SLOT } from '../timing/intervals.ts';
import type { TimingChecker } from '../timing/checker.ts';
import { LINE } from '../wiring/roles.ts';
import { UNPOWERED_INPUT } from './rules.ts';
import { POWER_OFF, POWER_ON, RESET_ENDS, RESET_STARTS, Transfers } from './transfers.ts';

/** What every bus decoder produces, and the handling of RES and VDD that they share. */
export class BusResult {
  readonly transfers: Transfers;
  /** Pulses of the strobe or clock that never reached the controller. */
  readonly ignored = { deselected: 0, inReset: 0, unpowered: 0 };
  private resetSince = NaN;

  constructor(
    private readonly checker: TimingChecker,
    firstWord: number,
    rows: number,
  ) {
    // A strobe takes two rows, and room that is never written to costs no memory.
    this.transfers = new Transfers((rows >> 1) + 4);
    if (!(firstWord & LINE.RES)) this.transfers.addEvent(0, RESET_STARTS);
  }

  /** To be called when RES or VDD is among `changed`. */
  followSupply(time: number, word: number, changed: number): void {
    const { transfers } = this;
    if (changed & LINE.VDD) transfers.addEvent(time, word & LINE.VDD ? POWER_ON : POWER_OFF);
    if (!(changed & LINE.RES)) return;
    if (word & LINE.RES) this.checker.measure(SLOT.resetWidth, this.resetSince, time, transfers.count, transfers.count);
    else this.resetSince = time;
    transfers.addEvent(time, word & LINE.RES ? RESET_ENDS : RESET_STARTS);
  }

  ignorePulse(word: number): void {
    if (!(word & LINE.VDD)) {
      if (this.ignored.unpowered++ === 0) this.checker.findings.report(UNPOWERED_INPUT, this.transfers.count);
    } else if (!(word & LINE.RES)) this.ignored.inReset++;
    else if (word & LINE.CS) this.ignored.deselected++;
  }
}
