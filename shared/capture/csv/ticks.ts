// From the digits of a time to the capture's ticks.

const FURTHEST_POWER = 160;
const POWERS = Float64Array.from({ length: 2 * FURTHEST_POWER }, (_, index) => Number(`1e${index - FURTHEST_POWER}`));

/** From a table, since `**` would take longer than all the rest of a row. */
export const powerOfTen = (exponent: number): number => POWERS[exponent + FURTHEST_POWER];

export interface TimeScale {
  /** Ticks in one unit of the column. */
  scale: number;
  /** The first row's time in two parts, since a date in nanoseconds does not fit one double. */
  wholeAtStart: number;
  ticksAtStart: number;
}

/** Ticks since the first row, of the number `whole.fraction` × 10^`exponent`. The parts carry the sign. */
export function ticksOf(
  { scale, wholeAtStart, ticksAtStart }: TimeScale,
  whole: number,
  fraction: number,
  digits: number,
  exponent: number,
): number {
  const part = fraction * scale * powerOfTen(-digits);
  if (exponent === 0) return Math.round((whole - wholeAtStart) * scale + part) - ticksAtStart;
  return Math.round((whole * scale + part) * powerOfTen(exponent) - wholeAtStart * scale) - ticksAtStart;
}
