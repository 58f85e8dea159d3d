// The wired lines as the lanes of a report's drawings, and the intervals that are drawn over a waveform.
import { moduleLinkOf } from '../bus/link.ts';
import { mapOf } from '../detect/interpretation.ts';
import type { Occurrence } from '../findings/rule.ts';
import { judge, UNRESOLVED, type Verdict, VIOLATION } from '../findings/verdict.ts';
import { infoOf, intervalOfSlot } from '../timing/intervals.ts';
import { specOf } from '../wiring/pin-spec.ts';
import { DATA_LINES, DATA_ROLES, isDataRole, type Role, rolesIn } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';
import type { Analysis } from './analysis.ts';

export interface Lane {
  label: string;
  channel: string;
  /** An index into `tracesOf`. */
  trace: number;
  /** One bit for a line, and several for the data bus. */
  mask: number;
  kind: 'control' | 'bus' | 'data';
}

export function tracesOf({ bench: { signals } }: Analysis): Trace[] {
  return [signals.trace, signals.front];
}

export function lanesOf(analysis: Analysis): Lane[] {
  const { interpretation } = analysis.detection;
  const { link, pins, backpack = {} } = interpretation;
  const map = mapOf(interpretation);
  const isProbed = (role: Role): boolean => (pins[role] ?? backpack[role])?.channel !== undefined;
  const lane = (role: Role, kind: Lane['kind']): Lane => ({
    label: role,
    channel: map[role] ?? role,
    trace: Number(link.backpack !== undefined && pins[role] !== undefined),
    mask: specOf((pins[role] ? link : moduleLinkOf(link)).pins, role)?.line ?? 0,
    kind,
  });
  const data = DATA_ROLES.filter(isProbed).reverse();
  const controls = rolesIn(map)
    .filter((role) => isProbed(role) && !isDataRole(role))
    .map((role) => lane(role, 'control'));
  const mask = analysis.bench.signals.trace.probed & DATA_LINES;
  const bus: Lane[] = data.length
    ? [{ label: `${data[0]}-${data.at(-1)}`, channel: 'data bus', trace: 0, mask, kind: 'bus' }]
    : [];
  return [...controls.sort((a, b) => b.trace - a.trace), ...bus, ...data.map((role) => lane(role, 'data'))];
}

/** The bus's value in a trace word, in hexadecimal; `Z` or `X` when it has none. */
export function busValue(word: number, mask: number): string {
  const unknown = (word >>> 16) & mask;
  if (unknown && (mask !== 0xff || unknown !== 0x0f)) return (word & unknown) === unknown ? 'Z' : 'X';
  const digits = (word & mask).toString(16).toUpperCase().padStart(2, '0');
  return mask & 0x0f && !unknown ? digits : digits[0];
}

/** An interval as a datasheet draws it. */
export interface Dimension {
  symbol: string;
  from: number;
  to: number;
  limit: number;
  isMaximum: boolean;
  isInferred?: boolean;
  verdict: Verdict;
  /** Whether a violation of it is only a warning, or waived. */
  isMild: boolean;
}

export function dimensionOf(
  analysis: Analysis,
  symbol: string,
  { from, to, limit, detail }: Occurrence,
): Dimension | undefined {
  if (Number.isNaN(limit)) return undefined;
  const isParameter = analysis.bench.table.limits.some((row) => row.symbol === symbol);
  const isMaximum = isParameter && infoOf(intervalOfSlot(detail)).isMaximum === true;
  const judged = judge((to - from - limit) * (isMaximum ? -1 : 1), analysis.resolution.ps);
  const finding = analysis.findings.find(({ rule }) => rule === symbol);
  const isMild = finding !== undefined && (finding.waived || finding.severity === 'warning');
  return {
    symbol,
    from,
    to,
    limit,
    isMaximum,
    isInferred: analysis.waits.find(({ rule }) => rule === symbol)?.isInferred,
    isMild,
    verdict: judged === VIOLATION && !finding ? UNRESOLVED : judged,
  };
}

/** A view that shows a span, and its limit if it has one, with room on both sides. */
export function viewAround(
  { from, to }: { from: number; to: number },
  limit = 0,
  least = 0,
): { from: number; to: number } {
  const [low, high] = [Math.min(from, to), Math.max(from, to, from + (limit || 0))];
  const room = Math.max((high - low) * 0.35, least, 1000);
  return { from: low - room, to: high + room };
}
