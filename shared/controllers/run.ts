import { FindingLog } from '../findings/finding-log.ts';
import { CommandLog } from './command-log.ts';
import type { ControllerState, Model, Recorder } from './controller.ts';

/** Applies the steps from `from` up to, but not including, `to`. */
export function advance<State extends ControllerState>(
  model: Model<State>,
  state: State,
  from: number,
  to: number,
  out: Recorder,
): State {
  for (let step = from; step < to; step++) model.apply(state, step, out);
  return state;
}

/** Keeps no findings, and a log only of the first `steps`. It needs the resolution to know which writes are dropped. */
export function quietRecorder(resolution: number, steps = 0): Recorder {
  return { log: new CommandLog(steps), findings: new FindingLog(resolution, false) };
}
