export const PASS = 0;
export const UNRESOLVED = 1;
export const VIOLATION = 2;
export type Verdict = typeof PASS | typeof UNRESOLVED | typeof VIOLATION;

/** Times are rounded to a picosecond, and a sample period need not be a whole number of them. */
const ROUNDING = 1;

/** An analyzer has a crystal of its own, so it cannot prove a violation of less than this share of a limit. */
export const CRYSTAL = 0.001;

/** Judges a margin (measured less required; the reverse for a maximum) that is known to ± `resolution`. */
export function judge(margin: number, resolution: number, limit = 0): Verdict {
  const uncertainty = Number.isInteger(resolution) ? resolution : Math.max(0, resolution - ROUNDING);
  if (margin >= uncertainty) return PASS;
  return margin < 0 && margin <= -uncertainty && (uncertainty === 0 || -margin > CRYSTAL * limit)
    ? VIOLATION
    : UNRESOLVED;
}

/** The coarsest resolution that decides a margin, should a faster capture measure the same. */
export function decidingResolution(margin: number, resolution: number): number {
  // No rate decides an interval that is exactly at its limit; ten times finer shows which side it leans to.
  return margin === 0 ? resolution / 10 : Math.abs(margin);
}
