import { MS } from '../base/units.ts';
import type { TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import { LINE } from '../wiring/roles.ts';
import { UNPOWERED_INPUT } from './rules.ts';
import type { Stretch } from './stretches.ts';
import { GAP, POWER_OFF, POWER_ON, RESET_ENDS, RESET_STARTS, Transfers } from './transfers.ts';

/** With the supply off, a level that lasts longer than this is a line that fell with the supply, not a pulse. */
const LONGEST_UNPOWERED_PULSE = MS;
const [ROOM_FOR_EVENTS, MOST_ROOM] = [64, 1 << 27];

/** What every bus decoder produces, and the handling of RES and VDD that they share. */
export class BusResult {
  readonly transfers: Transfers;
  /** Pulses of the strobe or clock that never reached the controller. */
  readonly ignored = { deselected: 0, inReset: 0, unpowered: 0 };
  /** The writes that latched RS as `x` or `z`. */
  readonly undefinedAddresses = new Set<number>();
  /** With RW not wired, for each level of RS: the strobes, and those in which the data moved as it does in a read. */
  readonly answers = [0, 1].map(() => ({ strobes: 0, answered: 0 }));
  /** Pulses that were left out because the lines bounced as the board came up. */
  readonly bounces: { step: number; pulses: number }[] = [];
  /** On I²C, the moments at which the display's address was not acknowledged. */
  readonly nacks: number[] = [];
  /** The serial clocks so far. */
  clocks = 0;
  private resetSince = NaN;

  constructor(
    private readonly checker: TimingChecker,
    mostTransfers: number,
  ) {
    // Room that is never written to costs no memory, and a list that is never outgrown is never copied.
    this.transfers = new Transfers(Math.min(mostTransfers + ROOM_FOR_EVENTS, MOST_ROOM));
  }

  /** The same result with other transfers, for a replay of edited ones. */
  withTransfers(transfers: Transfers): BusResult {
    return Object.assign(new BusResult(this.checker, 0), this, { transfers });
  }

  begin({ start, follows, rows }: Stretch): void {
    const [{ transfers }, word] = [this, rows.at(0)];
    if (follows === 'supply') transfers.addEvent(start, word & LINE.VDD ? POWER_ON : POWER_OFF);
    else if (follows !== 'start') transfers.addEvent(follows.from, GAP, follows.to);
    // A reset counts only while there is a supply.
    this.resetSince = follows === 'supply' ? start : NaN;
    if (word & LINE.VDD && !(word & LINE.RES)) transfers.addEvent(start, RESET_STARTS);
  }

  /** To be called when RES changes. */
  followReset(time: number, word: number): void {
    const { transfers } = this;
    if (!(word & LINE.VDD)) return;
    if (word & LINE.RES) this.checker.measure(SLOT.resetWidth, this.resetSince, time, transfers.count, transfers.count);
    else this.resetSince = time;
    transfers.addEvent(time, word & LINE.RES ? RESET_ENDS : RESET_STARTS);
  }

  /** `width` is NaN for a pulse whose start was not seen. */
  ignorePulse(word: number, width: number): void {
    if (!(word & LINE.VDD)) {
      if (width < LONGEST_UNPOWERED_PULSE && this.ignored.unpowered++ === 0)
        this.checker.findings.report(UNPOWERED_INPUT, this.transfers.count);
    } else if (!(word & LINE.RES)) this.ignored.inReset++;
    else this.ignored.deselected++;
  }
}
