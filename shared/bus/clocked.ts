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

/** Where the fast path takes less than a byte, as on a clock that is too fast, it is left out for a while. */
const [FEWEST_QUICK_ROWS, ROWS_BEFORE_RETRY] = [8, 64];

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
  /** The time of the row that is being looked at. As an argument, it would be allocated anew for most calls. */
  protected now = NaN;
  /** The transfer that the latest clock belongs to. */
  protected step = 0;
  /** 1 while the controller answers a read, which has limits of its own. */
  protected isRead = 0;
  /** By `isRead`. */
  private readonly gauges: BitGauges[];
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
    this.gauges = [bitGaugesOf(checker, 0), bitGaugesOf(checker, 1)];
  }

  /** `word` is the lines just before the rise. */
  protected abstract takeBit(word: number): void;
  /** `isWhole` when CS ended it, and not a reset; `clockIdlesHigh` when SCL is left high. */
  protected abstract endSelection(isWhole: boolean, clockIdlesHigh: boolean): void;
  protected clockFell?(): void;
  protected addressChanged?(): void;

  scan(): void {
    const { rows } = this.trace;
    let before = rows.at(0);
    for (const piece of rows.pieces()) before = this.scanPiece(piece, before);
  }

  private scanPiece(piece: Piece, before: number): number {
    const { first, times, levels } = piece;
    for (let index = 0, retryAt = 1; index < levels.length; index++) {
      if (index >= retryAt && !Number.isNaN(this.rise)) {
        const start = index;
        index = this.shiftBits(piece, start);
        before = levels[index - 1];
        if (index === levels.length) break;
        if (index - start < FEWEST_QUICK_ROWS) retryAt = index + ROWS_BEFORE_RETRY;
      }
      this.now = times[index];
      this.takeRow(first + index, levels[index], before);
      before = levels[index];
    }
    return before;
  }

  /**
   * The fast path inside a selection, for rows in which only SCL and SDA change and every interval is unremarkable.
   * It does what `takeRow` would, and returns the index of the first row that it leaves to that.
   */
  private shiftBits({ times, levels }: Piece, start: number): number {
    const { isRead, result } = this;
    const { low, high, period, setup, hold } = this.gauges[isRead];
    const { unremarkable: leastLow } = low;
    const { unremarkable: leastHigh } = high;
    const { unremarkable: leastSetup } = setup;
    const { unremarkable: leastHold } = hold;
    const { unremarkable: leastPeriod, nearBelow, limit } = period;
    let { rise, fall, sdaChange, heldSince } = this;
    let rises = 0;
    let falls = 0;
    let holds = 0;
    let index = start;
    for (; index < levels.length && this.isRead === isRead; index++) {
      const before = levels[index - 1];
      const changed = levels[index] ^ before;
      const time = times[index];
      const endsHold = (changed & SDA) !== 0 && !Number.isNaN(heldSince);
      if (changed & ~(SCL | SDA) || (endsHold && time - heldSince < leastHold)) break;
      if (changed & before & SCL) {
        if (!(time - rise >= leastHigh && time - fall >= leastPeriod)) break;
        falls++;
        if (time - fall < nearBelow) period.countNear(time - fall - limit);
        this.now = fall = time;
        this.clockFell?.();
      } else if (changed & SCL) {
        if (changed & SDA || !(time - fall >= leastLow && time - sdaChange >= leastSetup)) break;
        rises++;
        result.clocks++;
        this.step = result.transfers.count;
        this.now = rise = heldSince = time;
        this.takeBit(before);
      }
      if (changed & SDA) {
        if (endsHold) holds++;
        heldSince = NaN;
        sdaChange = time;
      }
    }
    this.rise = rise;
    this.fall = fall;
    this.sdaChange = sdaChange;
    this.heldSince = heldSince;
    low.count += rises;
    setup.count += rises;
    high.count += falls;
    period.count += falls;
    hold.count += holds;
    return index;
  }

  private takeRow(row: number, word: number, before: number): void {
    const changed = word ^ before;
    if (changed & CS) this.followSelect(word);
    if (changed & SCL && (isListening(word) || isListening(before))) this.clockEdge(before);
    else if (changed & SCL) this.ignoreClock(word);
    if (changed & watching(SDA)) this.dataChanges();
    if (changed & watching(RS)) this.addressChanged?.();
    if (isListening(before) && !isListening(word)) this.deselect(row);
    if (changed & RES) this.result.followReset(this.now, word);
  }

  protected measure(slot: number, from: number, to: number): void {
    this.checker.measure(slot + this.isRead, from, to, this.step, this.result.clocks);
  }

  /** Only the command shows that CS was lowered for a read, so the read's setup limit is checked here. */
  protected startRead(): void {
    this.isRead = 1;
    if (this.checker.limitOf(SLOT.selectSetupToRise + 1) > this.checker.limitOf(SLOT.selectSetupToRise))
      this.measure(SLOT.selectSetupToRise, this.selectedAt, this.firstRise);
  }

  protected followSelect(word: number): void {
    if (word & CS) return void (this.selectRise = this.now);
    this.selectFall = this.selectedAt = this.now;
    if (word & RES) this.measure(SLOT.selectHigh, this.selectRise, this.now);
  }

  protected ignoreClock(word: number): void {
    if (word & SCL) this.ignoredRise = this.now;
    else this.result.ignorePulse(word, this.now - this.ignoredRise);
  }

  private clockEdge(before: number): void {
    if (!(before & SCL)) {
      this.result.clocks++;
      this.step = this.result.transfers.count;
    }
    if (!Number.isNaN(this.selectFall)) this.measure(SLOT.selectSetup, this.selectFall, this.now);
    this.selectFall = NaN;
    if (before & SCL) this.clockFalls();
    else this.clockRises(before);
  }

  private clockRises(before: number): void {
    const { step } = this;
    const gauges = this.gauges[this.isRead];
    if (Number.isNaN(this.rise)) this.measure(SLOT.selectSetupToRise, this.selectedAt, (this.firstRise = this.now));
    else gauges.low.measure(this.fall, this.now, step, this.result.clocks);
    gauges.setup.measure(this.sdaChange, this.now, step, this.result.clocks);
    this.rise = this.heldSince = this.now;
    this.takeBit(before);
  }

  private clockFalls(): void {
    const { step } = this;
    const gauges = this.gauges[this.isRead];
    gauges.high.measure(this.rise, this.now, step, this.result.clocks);
    gauges.period.measure(this.fall, this.now, step, this.result.clocks);
    this.fall = this.now;
    this.clockFell?.();
  }

  private dataChanges(): void {
    this.gauges[this.isRead].hold.measure(this.heldSince, this.now, this.step, this.result.clocks);
    this.heldSince = NaN;
    this.sdaChange = this.now;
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
    const word = this.trace.rows.at(row);
    const isWhole = (word & CS) !== 0 && !Number.isNaN(this.rise);
    const lateFall = isWhole && word & SCL ? this.lateFall(row) : NaN;
    if (isWhole) this.measure(SLOT.selectHold, lateFall || this.fall, this.now);
    if (isWhole) this.measure(SLOT.selectHoldFromRise, this.rise, this.now);
    this.endSelection(isWhole, isWhole && (word & SCL) !== 0 && !lateFall);
    this.rise = this.fall = this.selectFall = this.selectedAt = NaN;
    if (this.isRead) [this.isRead, this.heldSince] = [0, NaN];
  }
}
