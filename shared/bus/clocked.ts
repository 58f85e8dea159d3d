// What every SPI-like bus shares: SDA is taken at each rise of SCL while CS is active. A subclass makes bytes of the bits.
import type { Piece } from '../capture/rows.ts';
import type { TimingChecker } from '../timing/checker.ts';
import type { Gauge } from '../timing/gauge.ts';
import { SLOT } from '../timing/intervals.ts';
import { LINE, watching } from '../wiring/roles.ts';
import type { BusResult } from './bus-result.ts';
import type { Stretch } from './stretches.ts';

const { RS, CS, SCL, SDA, RES, VDD } = LINE;
/** A fall within so many periods of the last rise still belongs to that clock. */
const LATE_FALL_PERIODS = 2;

export const isListening = (word: number): boolean => (word & (CS | RES | VDD)) === (RES | VDD);

/** The intervals of every clock. */
type BitGauges = Record<'low' | 'high' | 'period' | 'setup' | 'hold', Gauge>;

const bitGaugesOf = (checker: TimingChecker, isRead: number): BitGauges => ({
  low: checker.gauge(SLOT.clockLow + isRead),
  high: checker.gauge(SLOT.clockHigh + isRead),
  period: checker.gauge(SLOT.clockCycle + isRead),
  setup: checker.gauge(SLOT.bitSetup + isRead),
  hold: checker.gauge(SLOT.bitHold + isRead),
});

export abstract class ClockedBus {
  /** The transfer that the latest clock belongs to. */
  protected step = 0;
  /** 1 while the controller answers a read, which has limits of its own. */
  protected isRead = 0;
  private gauges: BitGauges;
  private readonly gaugesByDirection: BitGauges[];
  private rise = NaN;
  private fall = NaN;
  private ignoredRise = NaN;
  private sdaChange = NaN;
  /** Each of these is NaN unless an interval is waiting for its other edge. */
  private selectFall = NaN;
  private heldSince = NaN;
  private selectRise = NaN;
  private selectedAt = NaN;
  private firstRise = NaN;

  constructor(
    protected readonly trace: Stretch,
    protected readonly checker: TimingChecker,
    protected readonly result: BusResult,
  ) {
    this.gaugesByDirection = [bitGaugesOf(checker, 0), bitGaugesOf(checker, 1)];
    this.gauges = this.gaugesByDirection[0];
  }

  /** `word` is the lines just before the rise. */
  protected abstract takeBit(time: number, word: number): void;
  /** `isWhole` when CS ended it, and not a reset; `clockIdlesHigh` when SCL is left high. */
  protected abstract endSelection(isWhole: boolean, clockIdlesHigh: boolean): void;
  protected clockFell?(time: number): void;
  protected addressChanged?(time: number): void;

  scan(): void {
    const { rows } = this.trace;
    let before = rows.at(0);
    for (const piece of rows.pieces()) before = this.scanPiece(piece, before);
  }

  /** Nearly all rows only shift a bit in. Keeping the others out of this loop halves its time. */
  private scanPiece({ first, times, levels }: Piece, before: number): number {
    for (let index = 0; index < levels.length; index++) {
      const word = levels[index];
      const time = times[index];
      const changed = word ^ before;
      if (changed & ~(SCL | SDA) || !isListening(word)) this.takeRow(first + index, time, word, before);
      else {
        if (changed & SCL) this.clockEdge(time, before);
        if (changed & SDA) this.dataChanges(time);
      }
      before = word;
    }
    return before;
  }

  private takeRow(row: number, time: number, word: number, before: number): void {
    const changed = word ^ before;
    if (changed & CS) this.followSelect(time, word);
    if (changed & SCL && (isListening(word) || isListening(before))) this.clockEdge(time, before);
    else if (changed & SCL) this.ignoreClock(time, word);
    if (changed & watching(SDA)) this.dataChanges(time);
    if (changed & watching(RS)) this.addressChanged?.(time);
    if (isListening(before) && !isListening(word)) this.deselect(row);
    if (changed & RES) this.result.followReset(time, word);
  }

  protected measure(slot: number, from: number, to: number): void {
    this.checker.measure(slot + this.isRead, from, to, this.step, this.result.clocks);
  }

  /** Only the command shows that CS was lowered for a read, so the read's setup limit is checked here. */
  protected startRead(): void {
    this.isRead = 1;
    this.gauges = this.gaugesByDirection[1];
    if (this.checker.limitOf(SLOT.selectSetupToRise + 1) > this.checker.limitOf(SLOT.selectSetupToRise))
      this.measure(SLOT.selectSetupToRise, this.selectedAt, this.firstRise);
  }

  protected followSelect(time: number, word: number): void {
    if (word & CS) return void (this.selectRise = time);
    this.selectFall = this.selectedAt = time;
    if (word & RES) this.measure(SLOT.selectHigh, this.selectRise, time);
  }

  protected ignoreClock(time: number, word: number): void {
    if (word & SCL) this.ignoredRise = time;
    else this.result.ignorePulse(word, time - this.ignoredRise);
  }

  private clockEdge(time: number, before: number): void {
    if (!(before & SCL)) {
      this.result.clocks++;
      this.step = this.result.transfers.count;
    }
    if (!Number.isNaN(this.selectFall)) this.measure(SLOT.selectSetup, this.selectFall, time);
    this.selectFall = NaN;
    if (before & SCL) this.clockFalls(time);
    else this.clockRises(time, before);
  }

  private clockRises(time: number, before: number): void {
    const { gauges, step } = this;
    if (Number.isNaN(this.rise)) this.measure(SLOT.selectSetupToRise, this.selectedAt, (this.firstRise = time));
    else gauges.low.measure(this.fall, time, step, this.result.clocks);
    gauges.setup.measure(this.sdaChange, time, step, this.result.clocks);
    this.rise = this.heldSince = time;
    this.takeBit(time, before);
  }

  private clockFalls(time: number): void {
    const { gauges, step } = this;
    gauges.high.measure(this.rise, time, step, this.result.clocks);
    gauges.period.measure(this.fall, time, step, this.result.clocks);
    this.fall = time;
    this.clockFell?.(time);
  }

  private dataChanges(time: number): void {
    this.gauges.hold.measure(this.heldSince, time, this.step, this.result.clocks);
    this.heldSince = NaN;
    this.sdaChange = time;
  }

  /** When the clock that is still high at `row` falls; NaN if it idles high instead. */
  private lateFall(row: number): number {
    const { rows } = this.trace;
    const deadline = this.rise + LATE_FALL_PERIODS * 2 * (this.rise - this.fall);
    for (let next = row + 1; next < rows.count && rows.at(next) & CS && rows.timeAt(next) <= deadline; next++)
      if (!(rows.at(next) & SCL)) return rows.timeAt(next);
    return NaN;
  }

  private deselect(row: number): void {
    const [time, word] = [this.trace.rows.timeAt(row), this.trace.rows.at(row)];
    const isWhole = (word & CS) !== 0 && !Number.isNaN(this.rise);
    const lateFall = isWhole && word & SCL ? this.lateFall(row) : NaN;
    if (isWhole) this.measure(SLOT.selectHold, lateFall || this.fall, time);
    if (isWhole) this.measure(SLOT.selectHoldFromRise, this.rise, time);
    this.endSelection(isWhole, isWhole && (word & SCL) !== 0 && !lateFall);
    this.rise = this.fall = this.selectFall = this.selectedAt = NaN;
    if (this.isRead) [this.isRead, this.heldSince, this.gauges] = [0, NaN, this.gaugesByDirection[0]];
  }
}
