// A span of a capture, read as if the analyzer had been started and stopped there.
import { lastAtMost } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { formatMoment, US } from '../base/units.ts';
import type { AnalogChannel, Capture } from './capture.ts';
import { inPicoseconds } from './timebase.ts';

/** In the file's own time. */
export interface Part {
  from?: number;
  to?: number;
  /** For a file that has only sample numbers. */
  sampleRateHz?: number;
}

export function partOf(whole: Capture, { from = -Infinity, to = Infinity, sampleRateHz }: Part): Capture {
  const capture = inPicoseconds(whole, sampleRateHz);
  const { origin, duration } = capture;
  const [start, end] = [Math.max(0, Math.round(from - origin)), Math.min(duration, Math.round(to - origin))];
  if (start >= end) {
    const span = `Choose a time from ${formatMoment(origin)} to ${formatMoment(origin + duration)}.`;
    throw new InputError(from > origin ? '--from' : '--to', 'No part of the capture is in that time range.', span);
  }
  const shifted = (time: number): number => Math.max(0, time - start);
  const cutAnalog = ({ times, volts, ...names }: AnalogChannel): AnalogChannel => {
    const rows = [Math.max(0, lastAtMost(times, start)), lastAtMost(times, end) + 1];
    return { ...names, times: times.subarray(...rows).map(shifted), volts: volts.subarray(...rows) };
  };
  return {
    ...capture,
    origin: origin + start,
    duration: end - start,
    banks: capture.banks.map((rows) =>
      rows.slice(Math.max(0, rows.rowAt(start)), rows.rowAt(end) + 1).retimed(shifted),
    ),
    analog: capture.analog.map(cutAnalog),
    gaps: capture.gaps
      .filter((gap) => gap.to > start && gap.from < end)
      .map((gap) => ({ from: shifted(gap.from), to: shifted(Math.min(gap.to, end)) })),
    isPart: true,
  };
}

/** Nothing, for a whole capture. */
export function describePart({ isPart, origin, duration }: Capture): string | undefined {
  if (!isPart) return undefined;
  const [from, to] = [origin, origin + duration].map((moment) => formatMoment(moment, Math.min(US, duration / 10)));
  return `Only the part from ${from} to ${to} was read. The rest of the capture was not checked.`;
}
