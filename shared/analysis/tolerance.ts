// Compares a rule's violations with what popular drivers do.
import { NS, SECOND } from '../base/units.ts';
import type { FaultId } from '../findings/fault.ts';
import type { Occurrences } from '../findings/occurrences.ts';
import { heaviest, type Occurrence, type Weight, weightOf } from '../findings/rule.ts';
import { type Tolerance, TOLERATED } from '../modules/tolerated.ts';
import { infoOf, type Interval, intervalOfSlot } from '../timing/intervals.ts';
import type { Bench } from './bench.ts';

/** The least share of a clock period that this interval lasts on a hardware SPI or I²C port. */
function shareOfPeriod(interval: Interval): number | undefined {
  if (interval === 'clockCycle') return 1;
  if (interval === 'clockHigh' || interval === 'clockLow') return 1 / 3;
  return infoOf(interval).followsClock || /ToRise|FromRise|byteAddressSetup/.test(interval) ? 1 / 5 : undefined;
}

/** The host's crystal and the analyzer's differ. */
const CRYSTALS = 1.001;

function covers(tolerance: Tolerance, id: FaultId, { detail, from, to, limit }: Occurrence, bench: Bench): boolean {
  const { bus, link, clockHz, forReads = false, leastNs, limitUpToNs = Infinity, details } = tolerance;
  const { interpretation, table, resolution } = bench;
  if (
    (bus ?? interpretation.link.bus) !== interpretation.link.bus ||
    (link ?? interpretation.link.name) !== interpretation.link.name
  )
    return false;
  const interval = table.limits.some(({ symbol }) => symbol === id) ? intervalOfSlot(detail) : undefined;
  const lasts = (least: number): boolean => to >= from && (to - from + resolution) * CRYSTALS >= least;
  if (clockHz) {
    const share = interval && shareOfPeriod(interval);
    return share !== undefined && forReads === Boolean(detail & 1) && to > from && lasts((share * SECOND) / clockHz);
  }
  if (!tolerance.covers?.includes(interval ?? id) || limit > limitUpToNs * NS) return false;
  return (leastNs === undefined || lasts(leastNs * NS)) && (details?.includes(detail) ?? true);
}

/** `tolerance` is what makes it tolerated, unless that is because it does no harm. */
export function weighViolations(occurrences: Occurrences, bench: Bench): { weight: Weight; tolerance?: Tolerance } {
  const { rule } = occurrences;
  const known = (TOLERATED[bench.interpretation.module.controller] ?? []).filter(
    (tolerance) => tolerance.covers?.includes(rule.id) || bench.table.limits.some(({ symbol }) => symbol === rule.id),
  );
  const variesByDetail = known.length > 0 || typeof rule.weight === 'function';
  const each = (variesByDetail ? occurrences.worstOfEachDetail() : [occurrences.at(0)]).map((worst) => {
    const tolerance = known.find((candidate) => covers(candidate, rule.id, worst, bench));
    return { tolerance, weight: tolerance ? 'tolerated' : weightOf(rule, worst) };
  });
  const weight = heaviest(each.map((judged) => judged.weight));
  return { weight, tolerance: weight === 'tolerated' ? each.find((judged) => judged.tolerance)?.tolerance : undefined };
}
