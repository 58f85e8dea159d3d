import { grown } from '../base/arrays.ts';

/** Bits of a transfer's flags. A transfer with one of `EVENT` is not a bus cycle, but a reset, a change of supply or a gap. */
export const RS_HIGH = 1;
export const READ = 2;
export const RESET_STARTS = 4;
export const RESET_ENDS = 8;
export const POWER_ON = 16;
export const POWER_OFF = 32;
/** A span that was not recorded. It opens and closes as the span does. */
export const GAP = 64;
export const EVENT = RESET_STARTS | RESET_ENDS | POWER_ON | POWER_OFF | GAP;

/** All that reached the controller, in order. An index into it is called a step. */
export class Transfers {
  count = 0;
  reads = 0;
  events = 0;
  /** For a strobe that was open when the recording started or resumed, that moment. */
  opens: Float64Array;
  closes: Float64Array;
  flags: Uint8Array;
  values: Uint8Array;
  /** The bits of each value that were not wired, `x` or `z`. They are 0 in `values`. */
  unknown: Uint8Array;
  /** Where a module has several chips: a bit for each that a transfer reaches. */
  chips: Uint8Array | undefined;

  constructor(capacity = 1024) {
    this.opens = new Float64Array(capacity);
    this.closes = new Float64Array(capacity);
    this.flags = new Uint8Array(capacity);
    this.values = new Uint8Array(capacity);
    this.unknown = new Uint8Array(capacity);
  }

  get writes(): number {
    return this.count - this.reads - this.events;
  }

  add(open: number, close: number, flags: number, value: number, unknown: number): void {
    const step = this.count++;
    if (step === this.opens.length) this.grow(step);
    this.opens[step] = open;
    this.closes[step] = close;
    this.flags[step] = flags;
    this.values[step] = value & ~unknown;
    this.unknown[step] = unknown;
    if (flags & READ) this.reads++;
  }

  setChips(step: number, chips: number): void {
    this.chips ??= new Uint8Array(this.opens.length);
    this.chips[step] = chips;
  }

  addEvent(time: number, event: number, end = time): void {
    this.add(time, end, event, 0, 0);
    this.events++;
  }

  /** Copies a step of another list; to `time`, if that is given. */
  addFrom({ opens, closes, flags, values, unknown, chips }: Transfers, step: number, time?: number): void {
    this.add(time ?? opens[step], time ?? closes[step], flags[step], values[step], unknown[step]);
    if (flags[step] & EVENT) this.events++;
    if (chips) this.setChips(this.count - 1, chips[step]);
  }

  /** Whether a strobe's opening edge was not seen. */
  isCut(step: number): boolean {
    return step === 0
      ? this.opens[0] === 0
      : (this.flags[step - 1] & EVENT) !== 0 && this.opens[step] === this.closes[step - 1];
  }

  /** The first `count` transfers, sharing this list's columns. */
  upTo(count: number): Transfers {
    if (count >= this.count) return this;
    const flags = this.flags.subarray(0, count);
    let [reads, events] = [0, 0];
    for (let step = 0; step < count; step++) {
      if (flags[step] & READ) reads++;
      if (flags[step] & EVENT) events++;
    }
    const [opens, closes] = [this.opens.subarray(0, count), this.closes.subarray(0, count)];
    const [values, unknown, chips] = [this.values, this.unknown, this.chips].map((column) =>
      column?.subarray(0, count),
    );
    return Object.assign(new Transfers(0), {
      count,
      reads,
      events,
      opens,
      closes,
      flags,
      values,
      unknown,
      chips,
    });
  }

  /** The transfers from `first` up to the next gap, numbered from 0: all that an opening state may be judged by. */
  stretchFrom(first: number): Transfers {
    const length = this.flags.subarray(first, this.count).indexOf(GAP);
    if (first === 0 && length < 0) return this;
    const stretch = new Transfers(length < 0 ? this.count - first : length);
    for (let step = first; stretch.count < stretch.opens.length; step++) stretch.addFrom(this, step);
    return stretch;
  }

  private grow(used: number): void {
    this.opens = grown(this.opens, used);
    this.closes = grown(this.closes, used);
    this.flags = grown(this.flags, used);
    this.values = grown(this.values, used);
    this.unknown = grown(this.unknown, used);
    this.chips &&= grown(this.chips, used);
  }
}
