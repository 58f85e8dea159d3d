import type { TimingRow, TimingStatus } from '../analysis/timing-summary.ts';
import { formatDuration } from '../base/units.ts';
import type { Severity } from '../findings/rule.ts';
import type { Verdict } from './report.ts';

/** A verdict is never told by colour alone. */
export const MARKS: Record<TimingStatus | Severity | Verdict['kind'], string> = {
  pass: '✓',
  violation: '✕',
  error: '✕',
  fail: '✕',
  warning: '▲',
  unresolved: '?',
  inconclusive: '?',
  'not measurable': '–',
};

export function timingCells({ limit, isMaximum, worst, margin }: TimingRow): {
  limit: string;
  worst: string;
  margin: string;
} {
  return {
    limit: `${isMaximum ? '≤' : '≥'} ${formatDuration(limit)}`,
    worst: worst ? formatDuration(worst.to - worst.from) : '',
    margin: margin === undefined ? '' : `${margin > 0 ? '+' : ''}${formatDuration(margin)}`,
  };
}
