/** Judges a measurement that its gauge cannot simply count. */
type Examine = (gauge: Gauge, from: number, to: number, step: number, cycle: number) => void;

/** Measures one interval in one direction. A bus holds on to those that it uses at every edge. */
export class Gauge {
  /** NaN where the table sets none. */
  limit = NaN;
  /** -1 where the limit is a maximum. */
  sign = 1;
  /** A signed length of at least this passes and is no new worst: nearly all do, and are only counted. */
  unremarkable = -Infinity;
  count = 0;
  /** For a clock: its periods that are near the limit or under it, and the sum of their margins. */
  nearPeriods = 0;
  nearMargins = -0;
  nearBelow = NaN;

  constructor(
    readonly slot: number,
    private readonly examine: Examine,
  ) {}

  /** `cycle` numbers the strobe or serial clock, and `step` the transfer. A time that was not seen is NaN. */
  measure(from: number, to: number, step: number, cycle: number): void {
    const signed = (to - from) * this.sign;
    if (signed >= this.unremarkable) this.count++;
    else if (signed === signed) this.examine(this, from, to, step, cycle);
    if (signed < this.nearBelow) this.countNear(signed - this.limit);
  }

  countNear(margin: number): void {
    this.nearPeriods++;
    this.nearMargins += margin;
  }
}
