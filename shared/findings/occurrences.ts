import { grown } from '../base/arrays.ts';
import type { Occurrence, Rule } from './rule.ts';
import { Spans } from './spans.ts';

const excessOf = ({ from, to, limit }: Occurrence): number => Math.abs(to - from - limit) || 0;

/** Every violation of one rule, in order of time, in columns: there may be millions. */
export class Occurrences {
  /** Those that are listed, and those that are only counted since a worse one of their step is. */
  count = 0;
  folded = 0;
  steps = new Int32Array(16);
  /** The occurrence with the least margin; the first, for a rule about moments. */
  worstIndex = 0;
  private worstExcess = 0;
  /** Each is held as its difference from the first. A column that stays 0 is never touched, and so takes no memory. */
  private details = new Int32Array(16);
  private firstDetail = 0;
  private hasOtherDetails = false;
  /** Absent for a rule about moments. */
  private intervals: Spans | undefined;
  /** Each detail has one limit. */
  private readonly limits: number[] = [];
  /** Of the violations that shared a strobe with a worse one, the worst for each detail. A fix must name them too. */
  private readonly hidden = new Map<number, Occurrence>();

  constructor(readonly rule: Rule) {}

  add(step: number, detail: number): void {
    const index = this.count++;
    if (index === this.steps.length) {
      this.steps = grown(this.steps, index);
      this.details = grown(this.details, index);
    }
    this.steps[index] = step;
    if (index === 0) this.firstDetail = detail;
    if (detail === this.firstDetail) return;
    this.details[index] = detail ^ this.firstDetail;
    this.hasOtherDetails = true;
  }

  addInterval(step: number, detail: number, from: number, to: number, limit: number): void {
    (this.intervals ??= new Spans()).set(this.count, from, to);
    this.limits[detail] = limit;
    const excess = Math.abs(to - from - limit);
    if (excess > this.worstExcess) {
      this.worstExcess = excess;
      this.worstIndex = this.count;
    }
    this.add(step, detail);
  }

  /** For when the same strobe violates the rule again: it counts once, as the worse of the two. */
  addToLast(detail: number, from: number, to: number, limit: number): void {
    const last = this.at(this.count - 1);
    const again = { step: last.step, detail, from, to, limit };
    if (excessOf(again) <= excessOf(last)) return this.hide(again);
    this.hide(last);
    if (this.details[--this.count]) this.details[this.count] = 0;
    this.addInterval(last.step, detail, from, to, limit);
  }

  foldIntoLast(detail: number, from: number, to: number, limit: number): void {
    const last = this.count - 1;
    this.folded++;
    if (detail !== this.detailAt(last) || Math.abs(to - from - limit) > this.excessAt(last))
      this.addToLast(detail, from, to, limit);
  }

  /** Those whose step passes the test, and the rest. */
  parted(test: (step: number) => boolean): [Occurrences, Occurrences] {
    const parts: [Occurrences, Occurrences] = [new Occurrences(this.rule), new Occurrences(this.rule)];
    const partOf = (step: number): Occurrences => parts[test(step) ? 0 : 1];
    for (let index = 0; index < this.count; index++) {
      const { step, detail, from, to, limit } = this.at(index);
      if (this.intervals) partOf(step).addInterval(step, detail, from, to, limit);
      else partOf(step).add(step, detail);
    }
    for (const occurrence of this.hidden.values()) partOf(occurrence.step).hide(occurrence);
    parts[parts[0].count ? 0 : 1].folded = this.folded;
    return parts;
  }

  at(index: number): Occurrence {
    const { intervals } = this;
    const [step, detail] = [this.steps[index], this.detailAt(index)];
    if (!intervals) return { step, detail, from: NaN, to: NaN, limit: NaN };
    const from = intervals.startOf(index);
    return { step, detail, from, to: from + intervals.lengthOf(index), limit: this.limits[detail] };
  }

  worstOfEachDetail(): Occurrence[] {
    return [...this.worstIndexes().map((index) => this.at(index)), ...this.hidden.values()]
      .sort((a, b) => excessOf(b) - excessOf(a))
      .filter(({ detail }, index, all) => all.findIndex((other) => other.detail === detail) === index);
  }

  /** One for each detail. */
  private worstIndexes(): number[] {
    if (!this.hasOtherDetails) return this.count > 0 ? [this.worstIndex] : [];
    const worst = new Map<number, number>();
    for (let index = 0; index < this.count; index++) {
      const known = worst.get(this.details[index]);
      if (known === undefined || this.excessAt(index) > this.excessAt(known)) worst.set(this.details[index], index);
    }
    return [...worst.values()];
  }

  detailAt(index: number): number {
    return this.details[index] ^ this.firstDetail;
  }

  private hide(occurrence: Occurrence): void {
    const known = this.hidden.get(occurrence.detail);
    if (!known || excessOf(occurrence) > excessOf(known)) this.hidden.set(occurrence.detail, occurrence);
  }

  /** How far beyond its limit an occurrence is, be that a minimum or a maximum. */
  private excessAt(index: number): number {
    const { intervals } = this;
    return intervals ? Math.abs(intervals.lengthOf(index) - this.limits[this.detailAt(index)]) : 0;
  }
}
