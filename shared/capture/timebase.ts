import { InputError } from '../base/errors.ts';
import { SECOND } from '../base/units.ts';
import type { Capture } from './capture.ts';
import { mergedGaps } from './gaps.ts';
import { sigrokPeriod } from './sigrok-period.ts';

/** Gives a capture of sample numbers its times. Any other is returned as it is. */
export function inPicoseconds(capture: Capture, sampleRateHz = capture.statedRateHz): Capture {
  if (capture.timeUnit === 'ps') return capture;
  if (!sampleRateHz) {
    throw new InputError(
      '',
      'The file has sample numbers but no times, and does not state its sample rate.',
      'Set the sample rate that the capture was made with, for example 24 MHz (--sample-rate 24MHz).',
    );
  }
  const period = SECOND / sampleRateHz;
  const { step } = sigrokPeriod(sampleRateHz);
  const isSigroks = step > 1 && capture.commonStep === step;
  const tick = isSigroks ? period / step : period;
  const timeOf = (sample: number): number => Math.round(sample * tick);
  const isExact = Number.isInteger(tick) && Number.isSafeInteger(capture.duration * tick);
  const analogTimes = capture.analog[0]?.times.map(timeOf);
  return {
    ...capture,
    timeUnit: 'ps',
    origin: isSigroks ? 0 : timeOf(capture.origin),
    duration: timeOf(capture.duration),
    gaps: mergedGaps(capture.gaps.map(({ from, to }) => ({ from: timeOf(from), to: timeOf(to) }))),
    rowSpacing: period,
    banks: capture.banks.map((bank) => (isExact ? bank.scaled(tick) : bank.retimed(timeOf))),
    analog: capture.analog.map((channel) => ({ ...channel, times: analogTimes })),
  };
}
