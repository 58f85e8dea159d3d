// Checks the order and the waits of waking, switching on, sleeping and powering off.
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { AFTER_RESET, POWER_OFF_ORDER, POWER_OFF_WAIT, SLEEP_ORDER, WAKE_WAIT } from './power-rules.ts';
import { CODE, FACT, POWER_HOLD, type State, STATUS, WAKE_TIME } from './state.ts';

const isSurely = (state: State, bit: number, level: boolean): boolean =>
  !(state.assumed & bit) && Boolean(state.modes & bit) === level;

/** Call this before a mode command takes effect. Repeats, which the datasheet recommends, change nothing. */
export function checkSequence(state: State, step: number, code: number, context: ModelContext, out: Recorder): void {
  const { findings } = out;
  const close = context.transfers.closes[step];
  const isAsleep = (state.modes & STATUS.ASLEEP) !== 0;
  const isSurelyOn = isSurely(state, STATUS.DISPLAY_OFF, false);
  if (code === CODE.SLPON && !isSurely(state, STATUS.ASLEEP, true)) {
    if (isSurelyOn) findings.report(SLEEP_ORDER, step);
    // Unless the capture shows that the display was on, assume that it was switched off first, as required.
    else state.modes |= STATUS.DISPLAY_OFF;
    state.sleptAt = close;
    if (state.assumed & FACT.waking) state.wokeAt = NaN;
    state.assumed &= ~FACT.waking;
  } else if (code === CODE.SLPOFF && isAsleep) {
    if (isSurelyOn) findings.wait(WAKE_WAIT, step, close, close, WAKE_TIME, code);
    state.wokeAt = close;
    state.resetAwakeAt = NaN;
  } else if (code === CODE.DON && !isAsleep && state.modes & STATUS.DISPLAY_OFF && !Number.isNaN(state.wokeAt)) {
    findings.wait(WAKE_WAIT, step, state.wokeAt, context.transfers.opens[step], WAKE_TIME, code);
  }
}

/** The times that survive a reset. A reset puts the controller to sleep, but the drive voltage has yet to discharge. */
export function waitsThroughReset(state: State, time: number): Pick<State, 'wokeAt' | 'sleptAt' | 'resetAwakeAt'> {
  return {
    wokeAt: state.assumed & FACT.waking ? NaN : state.wokeAt,
    sleptAt: state.sleptAt,
    resetAwakeAt: isSurely(state, STATUS.ASLEEP, false) ? time : state.resetAwakeAt,
  };
}

export function checkPowerOff(state: State, step: number, time: number, { findings }: Recorder): void {
  if (!(state.modes & STATUS.ASLEEP)) findings.report(POWER_OFF_ORDER, step);
  else if (time - state.resetAwakeAt + findings.resolution < POWER_HOLD)
    findings.report(POWER_OFF_ORDER, step, AFTER_RESET);
  else if (!Number.isNaN(state.sleptAt))
    findings.wait(POWER_OFF_WAIT, step, state.sleptAt, time, POWER_HOLD, CODE.SLPON);
  if (!Number.isNaN(state.wokeAt) && !(state.assumed & FACT.waking))
    findings.wait(POWER_OFF_WAIT, step, state.wokeAt, time, WAKE_TIME, CODE.SLPOFF);
}
