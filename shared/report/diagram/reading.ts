// What one arrow says: its limit, and what was measured between its two edges.
import type { TimingRow, TimingStatus } from '../../analysis/timing-summary.ts';
import { formatDuration, NS } from '../../base/units.ts';
import { PASS, type Verdict, VIOLATION } from '../../findings/verdict.ts';
import { infoOf, SLOT, withPins } from '../../timing/intervals.ts';
import type { Direction } from '../../timing/pin-words.ts';
import { type Limit, NO_LIMIT } from '../../timing/table.ts';
import type { BusKind } from '../../wiring/roles.ts';
import { describeLimit } from '../limit-words.ts';
import { MARKS } from '../timing-cells.ts';
import type { Reading, Tone } from './geometry.ts';

export interface Results {
  /** Left out for a module with no capture. */
  rows?: readonly TimingRow[];
  /** With these, a violation that is only a warning is marked as one. */
  findings?: readonly { rule: string; severity: string }[];
}

const TONE_WORDS: Record<Tone, string> = {
  pass: 'passed',
  violation: 'violated',
  warning: 'violated, as a warning',
  unresolved: 'unresolved',
  'not measurable': 'not measured',
  'no limit': 'only measured',
};

/** The key to the signs, for a caption. */
export const DIAGRAM_KEY = `${(['pass', 'violation', 'warning', 'unresolved', 'not measurable'] as const)
  .map((tone) => `${MARKS[tone]}\u00a0${tone === 'warning' ? tone : TONE_WORDS[tone]}`)
  .join(', ')}. Not to scale.`;

/** The row may be milder than a measurement: a clock may pass by its mean, and a violation may be unconfirmed. */
function statusOfPart(verdict: Verdict, ofRow: TimingStatus): TimingStatus {
  if (verdict === PASS || ofRow === 'pass') return 'pass';
  return verdict === VIOLATION ? ofRow : 'unresolved';
}

export function readingOf(limit: Limit, bus: BusKind, direction: Direction, { rows, findings }: Results): Reading {
  const { symbol, name, interval, ns } = limit;
  const { span, isMaximum } = infoOf(interval);
  const row = rows?.find((candidate) => candidate.symbol === symbol);
  const part = row?.parts?.find(({ slot }) => slot === SLOT[interval] + Number(direction === 'read'));
  const status = row && part ? statusOfPart(part.verdict, row.status) : 'not measurable';
  const worst = part?.worst;
  const isLimited = ns > NO_LIMIT;
  const isWarning = findings?.some(({ rule, severity }) => rule === symbol && severity === 'warning');
  const tone = worst && !isLimited ? 'no limit' : status === 'violation' && isWarning ? 'warning' : status;
  const required = isLimited ? describeLimit({ symbol, limit: ns * NS, isMaximum }) : '';
  const measured = worst && `${isLimited ? 'worst' : 'shortest'} ${formatDuration(worst.to - worst.from)}`;
  const result = rows ? [measured, TONE_WORDS[tone]] : [];
  // It starts with the words on the arrow, which is how voice control finds a button.
  const summary = [`${symbol} ${required}`.trim(), ...result].filter(Boolean).join(', ');
  return {
    symbol,
    interval,
    tone,
    heading: [rows && tone !== 'no limit' && MARKS[tone], symbol, required].filter(Boolean).join(' '),
    value: rows ? (measured ?? TONE_WORDS[tone]) : '',
    description: `${summary}. ${name}: ${withPins(span, bus, direction)}`,
    worst,
  };
}
