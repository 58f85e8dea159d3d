// Holds the host to the order and the waits of waking, switching on, sleeping and powering off.
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { AFTER_RESET, RULES } from './rules.ts';
import { CODE, FACT, POWER_HOLD, type State, STATUS, WAKE_WAIT } from './state.ts';

const isSurely = (state: State, bit: number, level: boolean): boolean =>
  !(state.assumed & bit) && Boolean(state.modes & bit) === level;

/** To be called before a mode command takes effect. A repeat, which the sheet advises against noise, changes nothing. */
export function checkSequence(state: State, step: number, code: number, context: ModelContext, out: Recorder): void {
  const { findings } = out;
  const close = context.transfers.closes[step];
  const isAsleep = (state.modes & STATUS.ASLEEP) !== 0;
  const isSurelyOn = isSurely(state, STATUS.DISPLAY_OFF, false);
  if (code === CODE.SLPON && !isSurely(state, STATUS.ASLEEP, true)) {
    if (isSurelyOn) findings.report(RULES.sleepOrder, step);
    // A display that the capture has not shown to be on was switched off first, as the sheet asks.
    else state.modes |= STATUS.DISPLAY_OFF;
    state.sleptAt = close;
    if (state.assumed & FACT.waking) state.wokeAt = NaN;
    state.assumed &= ~FACT.waking;
  } else if (code === CODE.SLPOFF && isAsleep) {
    if (isSurelyOn) findings.wait(RULES.wakeWait, step, close, close, WAKE_WAIT, code);
    state.wokeAt = close;
    state.resetAwakeAt = NaN;
  } else if (code === CODE.DON && !isAsleep && state.modes & STATUS.DISPLAY_OFF && !Number.isNaN(state.wokeAt)) {
    findings.wait(RULES.wakeWait, step, state.wokeAt, context.transfers.opens[step], WAKE_WAIT, code);
  }
}

/** What a reset must not wipe: it sends the controller to sleep, but the drive supply still has to discharge. */
export function waitsThroughReset(state: State, time: number): Pick<State, 'wokeAt' | 'sleptAt' | 'resetAwakeAt'> {
  return {
    wokeAt: state.assumed & FACT.waking ? NaN : state.wokeAt,
    sleptAt: state.sleptAt,
    resetAwakeAt: isSurely(state, STATUS.ASLEEP, false) ? time : state.resetAwakeAt,
  };
}

export function checkPowerOff(state: State, step: number, time: number, { findings }: Recorder): void {
  if (!(state.modes & STATUS.ASLEEP)) findings.report(RULES.powerOffOrder, step);
  else if (time - state.resetAwakeAt + findings.resolution < POWER_HOLD)
    findings.report(RULES.powerOffOrder, step, AFTER_RESET);
  else if (!Number.isNaN(state.sleptAt))
    findings.wait(RULES.powerOffWait, step, state.sleptAt, time, POWER_HOLD, CODE.SLPON);
  if (!Number.isNaN(state.wokeAt) && !(state.assumed & FACT.waking))
    findings.wait(RULES.powerOffWait, step, state.wokeAt, time, WAKE_WAIT, CODE.SLPOFF);
}
