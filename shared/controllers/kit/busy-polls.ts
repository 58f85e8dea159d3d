// A run of polls that say busy: the host must not write after one, and a run that never ends is a hang.
import { RS_HIGH, type Transfers } from '../../bus/transfers.ts';
import { type Limitation, limitationCase } from '../../findings/limitation.ts';
import { LINE } from '../../wiring/roles.ts';
import { isWired } from './common.ts';
import type { ModelContext } from './controller.ts';
import { MISSING_PROBE } from './faults.ts';

/** So many polls with the same answer are a loop that is not going to end. */
export const STUCK_POLLS = 16;

/** The part of a controller's state that counts them. */
export const NO_BUSY_POLLS = { busyPolls: 0, firstBusyPoll: 0, lastBusyPoll: 0 };
type BusyPolls = typeof NO_BUSY_POLLS;

export function notePoll(state: BusyPolls, step: number, isBusy: boolean): void {
  state.busyPolls = isBusy ? state.busyPolls + 1 : 0;
  if (state.busyPolls === 1) state.firstBusyPoll = step;
  state.lastBusyPoll = step;
}

/** A capture may stop in a healthy polling loop, so the run must outlast `longestBusy`. */
export function isStuck(state: BusyPolls, { closes }: Transfers, longestBusy: number): boolean {
  return state.busyPolls >= STUCK_POLLS && closes[state.lastBusyPoll] - closes[state.firstBusyPoll] > longestBusy;
}

const FEWEST_POLLED_WRITES = 8;
const LEAST_POLLED_SHARE = 0.9;

const UNPROBED_RW = limitationCase(MISSING_PROBE, {
  isGuess: true,
  denies: { lines: LINE.RW },
  describe: () => ({
    headline: 'RW has no probe',
    title: 'RW has no probe, and the host seems to read',
    cause:
      'A strobe with RS low comes before almost every data byte, as when the host polls the status. Without RW, a read cannot be told from an instruction.',
    fix: 'Probe RW too, and capture again. If RW is tied low, set RW to low in the wiring (--map RW=low).',
  }),
});

/** With no probe on RW, a host that polls seems to send an instruction before each data byte. */
export function hiddenPolls(context: ModelContext, strobesToAByte = 1): Limitation[] {
  const { flags, count } = context.transfers;
  if (isWired(context, LINE.RW)) return [];
  let [strobes, afterRsLow] = [0, 0];
  for (let step = 1; step < count; step++) {
    if (flags[step] === RS_HIGH) [strobes, afterRsLow] = [strobes + 1, afterRsLow + Number(flags[step - 1] === 0)];
  }
  if (afterRsLow < FEWEST_POLLED_WRITES || afterRsLow * strobesToAByte < LEAST_POLLED_SHARE * strobes) return [];
  return [UNPROBED_RW.of()];
}
