import { lastAtMost } from '../base/arrays.ts';
import type { Transfers } from '../bus/transfers.ts';
import type { ControllerState, Model, Recorder } from '../controllers/kit/controller.ts';
import { advance, quietRecorder } from '../controllers/kit/run.ts';

const MOST_CHECKPOINTS = 128;
const LEAST_SPACING = 256;

/** The controller's state at any moment: a checkpoint, plus a short replay. Checkpoints are made when first needed. */
export class Replay {
  private readonly checkpoints: ControllerState[] = [];
  private readonly spacing: number;
  private readonly quiet: Recorder;

  constructor(
    readonly model: Model,
    readonly transfers: Transfers,
    resolution: number,
    private readonly finalState?: ControllerState,
  ) {
    this.spacing = Math.max(LEAST_SPACING, Math.ceil(transfers.count / MOST_CHECKPOINTS));
    this.quiet = quietRecorder(resolution);
  }

  /** How many steps have taken effect by `time`. */
  stepsBy(time: number): number {
    return lastAtMost(this.transfers.closes, time, this.transfers.count) + 1;
  }

  /** A copy of the state after the first `steps` steps. */
  stateAfter(steps: number): ControllerState {
    const { model, checkpoints, spacing } = this;
    if (steps === this.transfers.count && this.finalState) return structuredClone(this.finalState);
    const index = Math.floor(steps / spacing);
    checkpoints[0] ??= model.initialState();
    for (let made = checkpoints.length; made <= index; made++) {
      checkpoints.push(this.advance(structuredClone(checkpoints[made - 1]), (made - 1) * spacing, made * spacing));
    }
    return this.advance(structuredClone(checkpoints[index]), index * spacing, steps);
  }

  advance(state: ControllerState, from: number, to: number): ControllerState {
    return advance(this.model, state, from, to, this.quiet);
  }
}
