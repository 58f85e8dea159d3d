import { grown } from '../base/arrays.ts';
import type { Bank } from './capture.ts';

/** A file that is not short is likely long, and room that is never written to costs less than a copy does. */
const [ROWS_OF_SHORT_FILE, ROOM_FOR_LONG_FILE] = [1 << 18, 1 << 24];

/** Collects a bank's rows. The readers' byte loops write to the arrays directly, after `reserve`. */
export class BankBuilder {
  count = 0;
  times = new Float64Array(64);
  levels = new Int32Array(64);
  unknown: Int32Array | undefined;
  /** The bits that are recorded. The others stay 0, and take no rows. */
  kept = -1;

  reserve(rows: number): void {
    const needed = this.count + rows;
    if (needed > this.times.length)
      this.grow(needed > ROWS_OF_SHORT_FILE ? Math.max(needed, ROOM_FOR_LONG_FILE) : needed);
  }

  /** Records the levels from `time` on. A second call for the same time replaces the first. */
  put(time: number, levels: number, unknown = 0): void {
    levels &= this.kept;
    unknown &= this.kept;
    if (this.count > 0 && this.times[this.count - 1] === time) this.count--;
    const row = this.count;
    if (row > 0 && this.levels[row - 1] === levels && (this.unknown?.[row - 1] ?? 0) === unknown) {
      if (this.unknown) this.unknown[row] = 0;
      return;
    }
    if (row === this.times.length) this.grow(row + 1);
    if (unknown !== 0) this.unknown ??= new Int32Array(this.times.length);
    this.times[row] = time;
    this.levels[row] = levels;
    if (this.unknown) this.unknown[row] = unknown;
    this.count++;
  }

  /** Forgets these bits, in the rows so far and in those to come. */
  leaveOut(bits: number): void {
    const { count, times, levels, unknown } = this;
    this.kept &= ~bits;
    this.count = 0;
    for (let row = 0; row < count; row++) this.put(times[row], levels[row], unknown?.[row]);
  }

  finish(): Bank {
    if (this.count === 0) this.put(0, 0, -1);
    return {
      times: this.times.subarray(0, this.count),
      levels: this.levels.subarray(0, this.count),
      unknown: this.unknown?.subarray(0, this.count),
    };
  }

  private grow(needed: number): void {
    this.times = grown(this.times, this.count, needed);
    this.levels = grown(this.levels, this.count, needed);
    this.unknown &&= grown(this.unknown, this.count, needed);
  }
}
