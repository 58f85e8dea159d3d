import { grown } from '../base/arrays.ts';
import type { Occurrence, Rule } from './rule.ts';

/** Every breach of one rule, in order of time, in columns: there may be millions. */
export class Occurrences {
  count = 0;
  steps = new Int32Array(16);
  /** The occurrence with the least margin; the first, for a rule about moments. */
  worstIndex = 0;
  private worstExcess = 0;
  private details = new Int32Array(16);
  /** From and to of each; absent for a rule about moments. */
  private intervals: Float64Array | undefined;
  /** Each detail has one limit. */
  private readonly limits: number[] = [];

  constructor(readonly rule: Rule) {}

  add(step: number, detail: number): void {
    const index = this.count++;
    if (index === this.steps.length) {
      this.steps = grown(this.steps, index);
      this.details = grown(this.details, index);
    }
    this.steps[index] = step;
    // A column that stays 0 is never touched, and so takes no memory.
    if (detail !== 0) this.details[index] = detail;
  }

  addInterval(step: number, detail: number, from: number, to: number, limit: number): void {
    const at = 2 * this.count;
    this.intervals ??= new Float64Array(32);
    if (at === this.intervals.length) this.intervals = grown(this.intervals, at);
    this.intervals[at] = from;
    this.intervals[at + 1] = to;
    this.limits[detail] = limit;
    const excess = Math.abs(to - from - limit);
    if (excess > this.worstExcess) {
      this.worstExcess = excess;
      this.worstIndex = this.count;
    }
    this.add(step, detail);
  }

  /** For when the same strobe breaks the rule again, and worse. */
  replaceLastIfWorse(detail: number, from: number, to: number, limit: number): void {
    if (Math.abs(to - from - limit) <= this.excessAt(this.count - 1)) return;
    this.details[--this.count] = 0;
    this.addInterval(this.steps[this.count], detail, from, to, limit);
  }

  at(index: number): Occurrence {
    const { intervals } = this;
    const [step, detail] = [this.steps[index], this.details[index]];
    if (!intervals) return { step, detail, from: NaN, to: NaN, limit: NaN };
    return { step, detail, from: intervals[2 * index], to: intervals[2 * index + 1], limit: this.limits[detail] };
  }

  worstOfEachDetail(): Occurrence[] {
    const worst = new Map<number, number>();
    for (let index = 0; index < this.count; index++) {
      const known = worst.get(this.details[index]);
      if (known === undefined || this.excessAt(index) > this.excessAt(known)) worst.set(this.details[index], index);
    }
    return [...worst.values()].sort((a, b) => this.excessAt(b) - this.excessAt(a)).map((index) => this.at(index));
  }

  /** How far beyond its limit an occurrence is, be that a minimum or a maximum. */
  private excessAt(index: number): number {
    const { intervals } = this;
    return intervals ? Math.abs(intervals[2 * index + 1] - intervals[2 * index] - this.limits[this.details[index]]) : 0;
  }
}
