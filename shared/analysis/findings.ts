// Turns the log of violations into one explained entry for each rule, causes first.
import { continuing } from '../base/text.ts';
import type { Transfers } from '../bus/transfers.ts';
import type { FaultId } from '../findings/fault.ts';
import { isTold, type Limitation, type Unconfirmed } from '../findings/limitation.ts';
import type { Occurrences } from '../findings/occurrences.ts';
import { type Occurrence, type Severity, type Weight, weightOf, type Wording } from '../findings/rule.ts';
import type { Tolerance } from '../modules/tolerance.ts';
import type { Bench } from './bench.ts';
import { weighViolations } from './tolerance.ts';
import type { IsWaived } from './waivers.ts';

/** A stretch of the capture's time. */
export interface Span {
  from: number;
  to: number;
}

export interface Finding {
  rule: FaultId;
  severity: Severity;
  title: string;
  count: number;
  /** How many of them can be stepped through. */
  listed: number;
  first: number;
  /** What happened, in the worst case. */
  message: string;
  effect: string;
  fix: string;
  section: string;
  /** The rule whose earlier violation probably led to this one. */
  follows?: FaultId;
  waived: boolean;
  /** What it does to the picture; and, if popular drivers do the same, which drivers. */
  weight: Weight;
  tolerance?: Tolerance;
  worstIndex: number;
  occurrences: Occurrences;
}

/** What would be a finding, had the capture shown all that the rule needs. */
export interface UnconfirmedFinding extends Finding {
  /** The limitation's id, what the capture lacks, and the capture that would settle it. */
  limitation: string;
  reason: string;
  remedy: string;
  limitedBy: Limitation;
}

/** An occurrence's interval; for a rule about a moment, its transfer. */
export function spanOf({ step, from, to }: Occurrence, { opens, closes, count }: Transfers): Span {
  if (!Number.isNaN(from)) return { from, to };
  const nearest = Math.min(step, count - 1);
  return nearest < 0 ? { from: 0, to: 0 } : { from: opens[nearest], to: closes[nearest] };
}

/** The moment at which the violation became one: the later of its two edges. */
export function momentOf(occurrence: Occurrence, transfers: Transfers): number {
  const { from, to } = spanOf(occurrence, transfers);
  return Math.max(from, to);
}

/** A cause may be noticed a byte or so after its first consequence. */
const CAUSE_SLACK_STEPS = 64;

function firstWithConsequences(occurrences: Occurrences): number {
  const { rule, steps, count } = occurrences;
  for (let index = 0; index < count; index++)
    if (weightOf(rule, occurrences.at(index)) !== 'tolerated') return steps[index];
  return Infinity;
}

function explains(cause: Occurrences, { rule, steps, count }: Occurrences): boolean {
  if (firstWithConsequences(cause) > steps[0] + CAUSE_SLACK_STEPS) return false;
  if (!rule.followsOnlyAtOnce) return true;
  const causeSteps = new Set(cause.steps.subarray(0, cause.count));
  return steps.subarray(0, count).every((step) => causeSteps.has(step) || causeSteps.has(step - 1));
}

export function explainFindings(
  all: readonly Occurrences[],
  transfers: Transfers,
  wording: Omit<Wording, 'worstOfEachDetail'>,
  bench: Bench,
  isWaived: IsWaived,
): Finding[] {
  const findings = all.map((occurrences): Finding => {
    const { rule, count, folded, worstIndex } = occurrences;
    let worstOfEach: Occurrence[] | undefined;
    const worst = occurrences.at(worstIndex);
    const ruleWording = { ...wording, worstOfEachDetail: () => (worstOfEach ??= occurrences.worstOfEachDetail()) };
    const cause = rule.causes
      ?.flatMap((id) => all.filter((other) => other.rule.id === id))
      .find((other) => explains(other, occurrences))?.rule;
    return {
      rule: rule.id,
      severity: rule.severity,
      title: rule.title,
      count: count + folded,
      listed: count,
      first: momentOf(occurrences.at(0), transfers),
      message: rule.what(worst, ruleWording),
      effect: rule.effect,
      fix: `${rule.fix(worst, ruleWording)}${cause ? ` This may also go away when the earlier fault is fixed: ${continuing(cause.title)}.` : ''}`,
      section: rule.section,
      follows: cause?.id,
      waived: isWaived(rule.id),
      ...weighViolations(occurrences, transfers, bench),
      worstIndex,
      occurrences,
    };
  });

  const consequencesOf = (cause: Finding): Finding[] => findings.filter(({ follows }) => follows === cause.rule);
  const isGrave = (finding: Finding): boolean =>
    (finding.severity === 'error' && !finding.waived) || consequencesOf(finding).some(isGrave);
  const inOrder = (some: Finding[]): Finding[] =>
    some
      .toSorted(
        (a, b) => Number(isGrave(b)) - Number(isGrave(a)) || Number(a.waived) - Number(b.waived) || a.first - b.first,
      )
      .flatMap((finding) => [finding, ...inOrder(consequencesOf(finding))]);
  return inOrder(findings.filter(({ follows }) => !follows));
}

export function explainUnconfirmed(
  unconfirmed: readonly Unconfirmed[],
  transfers: Transfers,
  wording: Omit<Wording, 'worstOfEachDetail'>,
  bench: Bench,
  isWaived: IsWaived,
): UnconfirmedFinding[] {
  return unconfirmed
    .flatMap(({ occurrences, limitation }) =>
      explainFindings([occurrences], transfers, wording, bench, isWaived).map((finding) => ({
        ...finding,
        limitation: limitation.id,
        // A limitation that is reported has its details in its own entry.
        reason: isTold(limitation) ? `${limitation.title}.` : limitation.cause,
        remedy: limitation.fix,
        limitedBy: limitation,
      })),
    )
    .sort((a, b) => a.first - b.first);
}
