// Numbers as people type them and as datasheets print them.
import { formatDuration, NS, parseRate, parseTime, SECOND } from '../base/units.ts';
import { infoOf, type Interval } from '../timing/intervals.ts';

export type Parsed<T> = { value: T; problem?: undefined } | { value?: undefined; problem: string };

const LONGEST_NS = 1e9;
/** The intervals that a datasheet may give as a frequency. */
const PERIODS: Interval[] = ['clockCycle', 'cycle', 'cycleToClose', 'cycleOfKind', 'memoryCycle'];

/** The comma of 1,400 separates thousands. Those of 0,450 and 1,4 are decimal commas. */
export function withDecimalPoint(text: string): string {
  return text.replace(/(?<![\d.,])([1-9]\d{0,2}),(\d{3})(?!\d)/, '$1$2').replace(',', '.');
}

export const isRateText = (text: string): boolean => /hz\s*$/i.test(text);

/** In nanoseconds, which is also the unit of a bare number. A frequency stands for its period. */
export function parseLimit(typed: string, interval: Interval): Parsed<number> {
  const text = withDecimalPoint(typed.trim());
  const isRate = isRateText(text);
  if (isRate && !PERIODS.includes(interval))
    return { problem: 'This is a time, not a frequency. Write it as in 40 ns.' };
  const ps = isRate ? SECOND / (parseRate(text) ?? NaN) : (parseTime(text) ?? parseTime(`${text} ns`) ?? NaN);
  if (Number.isNaN(ps))
    return {
      problem: `Write a number and a unit, as in 40 ns or ${PERIODS.includes(interval) ? '400 kHz' : '1.2 µs'}.`,
    };
  if (ps < 0) return { problem: 'A limit cannot be negative. Write 0 instead.' };
  return ps > LONGEST_NS * NS ? { problem: 'A limit can be 1 s at most.' } : { value: Math.round(ps) / NS };
}

/** In nanoseconds. Displays have setup and hold times of a few, but no pulse, cycle or I²C condition that short. */
const LEAST_LIKELY = { setupOrHold: 1, other: 5 };

/** A minimum that is too small passes every capture, and is most often a number whose unit was left out. */
export function doubtAbout(ns: number, interval: Interval): string | undefined {
  const isSetupOrHold = /Setup|Hold/.test(interval) && !/^(start|stop)/.test(interval);
  if (infoOf(interval).isMaximum || ns <= 0 || ns >= LEAST_LIKELY[isSetupOrHold ? 'setupOrHold' : 'other'])
    return undefined;
  return `${ns} ns is unusually short for this minimum. If the datasheet gives microseconds, write ${ns} µs.`;
}

export const limitText = (ns: number): string => formatDuration(ns * NS, 12);

export function parseVolts(typed: string): Parsed<number> {
  const text = withDecimalPoint(typed.trim()).replace(/\s*v$/i, '');
  const volts = /^\d*\.?\d+$/.test(text) ? Number(text) : NaN;
  return volts > 0 && volts <= 30 ? { value: volts } : { problem: 'Write a voltage up to 30 V, as in 3.3.' };
}

export function parseCount(typed: string, most: number): Parsed<number> {
  const count = /^\d+$/.test(typed.trim()) ? Number(typed) : NaN;
  return count >= 1 && count <= most ? { value: count } : { problem: `Write a whole number from 1 to ${most}.` };
}
