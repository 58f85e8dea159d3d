import { grown } from '../base/arrays.ts';
import type { Occurrence, Rule } from './rule.ts';

/** Every breach of one rule, in order of time, in columns: there may be millions. */
export class Occurrences {
  count = 0;
  steps = new Int32Array(16);
  private details = new Int32Array(16);
  /** From, to and limit of each; absent for a rule about moments. */
  private intervals: Float64Array | undefined;

  constructor(readonly rule: Rule) {}

  get hasIntervals(): boolean {
    return this.intervals !== undefined;
  }

  add(step: number, detail: number): void {
    const index = this.count++;
    if (index === this.steps.length) {
      this.steps = grown(this.steps, index);
      this.details = grown(this.details, index);
    }
    this.steps[index] = step;
    if (detail !== 0) this.details[index] = detail;
  }

  addInterval(step: number, detail: number, from: number, to: number, limit: number): void {
    const at = 3 * this.count;
    this.intervals ??= new Float64Array(48);
    if (at === this.intervals.length) this.intervals = grown(this.intervals, at);
    this.intervals[at] = from;
    this.intervals[at + 1] = to;
    this.intervals[at + 2] = limit;
    this.add(step, detail);
  }

  /** For when the same strobe breaks the rule again, and worse. */
  replaceLastIfWorse(detail: number, from: number, to: number, limit: number): void {
    if (this.marginOf(from, to, limit) >= this.marginAt(this.count - 1)) return;
    this.details[--this.count] = 0;
    this.addInterval(this.steps[this.count], detail, from, to, limit);
  }

  at(index: number): Occurrence {
    const [from = NaN, to = NaN, limit = NaN] = this.intervals?.subarray(3 * index, 3 * index + 3) ?? [];
    return { step: this.steps[index], detail: this.details[index], from, to, limit };
  }

  /** The occurrence with the least margin; the first, for a rule about moments. */
  worstIndex(): number {
    let [worst, least] = [0, Infinity];
    for (let index = 0; this.intervals && index < this.count; index++) {
      const margin = this.marginAt(index);
      if (margin < least) [worst, least] = [index, margin];
    }
    return worst;
  }

  worstOfEachDetail(): Occurrence[] {
    const worst = new Map<number, number>();
    for (let index = 0; index < this.count; index++) {
      const known = worst.get(this.details[index]);
      if (known === undefined || this.marginAt(index) < this.marginAt(known)) worst.set(this.details[index], index);
    }
    return [...worst.values()].sort((a, b) => this.marginAt(a) - this.marginAt(b)).map((index) => this.at(index));
  }

  private marginAt(index: number): number {
    const { intervals } = this;
    return intervals ? this.marginOf(intervals[3 * index], intervals[3 * index + 1], intervals[3 * index + 2]) : 0;
  }

  private marginOf(from: number, to: number, limit: number): number {
    // Only breaches are kept, so this holds for a minimum and a maximum alike.
    return -Math.abs(to - from - limit);
  }
}
