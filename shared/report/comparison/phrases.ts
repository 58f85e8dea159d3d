// The words that every view of a comparison shares.
import { capitalised, counted, listed } from '../../base/text.ts';
import { formatDuration, NS } from '../../base/units.ts';
import { type Both, onBoth } from '../../compare/sides.ts';
import type { Verdict } from '../report.ts';
import type { ComparisonSummary } from './summary.ts';

type Kind = ComparisonSummary['commands'][number]['kind'];

export const HEADINGS = {
  ending: 'What differs in the end',
  commands: 'Where the commands differ',
  tighter: 'Violations, waits and timing margins',
};

export const ROW_LABELS: Record<Kind, [mark: string, label: string]> = {
  same: ['=', 'same'],
  unseen: ['?', 'unknown'],
  missing: ['−', 'missing'],
  extra: ['+', 'extra'],
  changed: ['≠', 'changed'],
  moved: ['↕', 'moved'],
  repeated: ['…', 'repeated'],
  unaligned: ['≠', 'different'],
};

/** The same picture from different commands is not a failure, though the two are not the same. */
export function headlineOf({ verdict, detail, screen, cause }: ComparisonSummary): {
  mark: string;
  tone: Verdict['kind'];
  text: string;
} {
  const [mark, tone] =
    verdict === 'inconclusive'
      ? (['?', 'inconclusive'] as const)
      : verdict === 'same' || (screen.same && !cause)
        ? (['✓', 'pass'] as const)
        : (['≠', screen.same ? 'warning' : 'fail'] as const);
  return { mark, tone, text: capitalised(detail) };
}

export function describeRegister({ value, meaning, setBy }: ComparisonSummary['registers'][number]['good']): string {
  return `${value}${meaning.endsWith(')') ? `: ${meaning}` : ` (${meaning})`}, ${setBy ? `set by ${setBy}` : 'not set by any command'}`;
}

export interface Tightening extends Both<string> {
  name: string;
  atNs: Both<number>;
}

export function tighteningsOf({ waits, margins }: ComparisonSummary): Tightening[] {
  const row = (name: string, lengths: Both<{ ns: number; atNs: number }>, isSigned = false): Tightening => ({
    name,
    atNs: onBoth((side) => lengths[side].atNs),
    ...onBoth((side) => `${isSigned && lengths[side].ns > 0 ? '+' : ''}${formatDuration(lengths[side].ns * NS, 3)}`),
  });
  return [
    ...waits.map((wait) => row(`Wait after ${wait.after}`, wait)),
    ...margins.map((margin) => row(`Margin of ${margin.parameter}`, margin, true)),
  ];
}

/** What to say of the differences beyond the rows that are shown. */
export function describeRest(
  { commands, differences }: ComparisonSummary,
  shown = commands.length,
): string | undefined {
  const rest = differences - commands.slice(0, shown).reduce((sum, row) => sum + row.differences, 0);
  return rest > 0 ? `… and ${counted(rest, 'more difference')}.` : undefined;
}

/** The findings and the diagnoses that only one capture has. `label` goes in brackets after the title. */
export function loneFaultsOf({ findings, diagnoses }: ComparisonSummary) {
  return [
    ...findings.map((finding) => ({ ...finding, label: `${finding.severity} ${finding.rule}` })),
    ...diagnoses.map(({ id, cause, ...rest }) => ({
      ...rest,
      severity: 'warning' as const,
      message: cause,
      label: id,
    })),
  ];
}

export const NOTHING_TIGHTER =
  'Neither capture has a finding that the other lacks, and no wait or margin is more than 20% shorter in the bad capture.';
const UNSEEN = 'the supply, the logic levels and the wires, which a capture cannot show';
const MOST_NAMED = 4;

export function causeOf({ cause, verdict, registers }: ComparisonSummary): { heading: string; text: string } {
  if (cause) return { heading: 'Likeliest cause (a guess)', text: cause.text };
  if (verdict === 'inconclusive')
    return { heading: 'Cause unknown', text: 'Check each capture separately, to see what a new capture needs.' };
  const names = registers.slice(0, MOST_NAMED).map(({ name }) => name);
  const settings = names.length ? `the settings that differ, such as ${listed(names)}. Then check ` : '';
  return { heading: 'No cause found', text: `If the real displays differ, check ${settings}${UNSEEN}.` };
}
