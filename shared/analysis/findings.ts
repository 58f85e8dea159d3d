// Turns the log of violations into one explained entry for each rule, errors first.
import type { Transfers } from '../bus/transfers.ts';
import type { FaultId } from '../findings/fault.ts';
import { isTold, type Limitation, type Unconfirmed } from '../findings/limitation.ts';
import type { Occurrences } from '../findings/occurrences.ts';
import type { Occurrence, Severity, Weight, Wording } from '../findings/rule.ts';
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
    return {
      rule: rule.id,
      severity: rule.severity,
      title: rule.title,
      count: count + folded,
      listed: count,
      first: momentOf(occurrences.at(0), transfers),
      message: rule.what(worst, ruleWording),
      effect: rule.effect,
      fix: rule.fix(worst, ruleWording),
      section: rule.section,
      waived: isWaived(rule.id),
      ...weighViolations(occurrences, transfers, bench),
      worstIndex,
      occurrences,
    };
  });

  const isGrave = ({ severity, waived }: Finding): boolean => severity === 'error' && !waived;
  return findings.sort(
    (one, other) =>
      Number(isGrave(other)) - Number(isGrave(one)) ||
      Number(one.waived) - Number(other.waived) ||
      one.first - other.first,
  );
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
