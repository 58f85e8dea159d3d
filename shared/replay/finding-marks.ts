import { lastAtMost } from '../base/arrays.ts';
import type { Occurrences } from '../findings/occurrences.ts';

/** Looks up which findings lie on a stretch of steps. */
export class FindingMarks<Finding extends { occurrences: Occurrences }> {
  constructor(private readonly findings: readonly Finding[]) {}

  /** The index of a finding's first occurrence from `first` to `last`, or -1. */
  indexWithin({ occurrences: { steps, count } }: Finding, first: number, last: number): number {
    const index = lastAtMost(steps, first - 1, count) + 1;
    return index < count && steps[index] <= last ? index : -1;
  }

  within(first: number, last: number): Finding[] {
    return this.findings.filter((finding) => this.indexWithin(finding, first, last) >= 0);
  }
}
