import type { TimingRow, TimingStatus } from '../analysis/timing-summary.ts';
import { formatDuration, NS } from '../base/units.ts';
import type { Picture } from '../explain/explanation.ts';
import type { Severity, Weight } from '../findings/rule.ts';
import { NO_LIMIT } from '../timing/table.ts';
import { describeLimit } from './limit-words.ts';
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

export function timingCells(row: TimingRow): {
  limit: string;
  worst: string;
  margin: string;
} {
  const { limit, worst, margin } = row;
  const isLimited = limit > NO_LIMIT * NS;
  return {
    limit: !isLimited ? 'none' : describeLimit(row),
    worst: worst ? formatDuration(worst.to - worst.from) : '',
    margin: margin === undefined || !isLimited ? '' : `${margin > 0 ? '+' : ''}${formatDuration(margin)}`,
  };
}

/** How each answer about the picture, and each weight of a cause, is marked and coloured. */
export const TONES: Record<Picture | Weight, Verdict['kind']> = {
  spoiled: 'fail',
  spoils: 'fail',
  'at-risk': 'warning',
  risks: 'warning',
  unknown: 'inconclusive',
  sound: 'pass',
  tolerated: 'unresolved',
};

export const WEIGHT_MARKS: Record<Weight, string> = { spoils: '✕', risks: '▲', tolerated: '○' };
export const WEIGHT_WORDS: Record<Weight, string> = {
  spoils: 'corrupts the picture',
  risks: 'puts the picture at risk',
  tolerated: 'tolerated',
};
