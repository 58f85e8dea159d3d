import { FindingLog } from '../../findings/finding-log.ts';
import { CommandLog } from './command-log.ts';
import type { Controller, ControllerState, Model, ModelContext, Op, Recorder } from './controller.ts';
import { mirrorScreen, type Screen } from './screen.ts';

/** Applies a run or one step, and returns the step that follows. */
function applyNext<State extends ControllerState>(
  model: Model<State>,
  state: State,
  step: number,
  to: number,
  out: Recorder,
): number {
  const end = model.applyRun?.(state, step, to, out) ?? step;
  if (end > step) return end;
  model.apply(state, step, out);
  return step + 1;
}

/** Applies the steps from `from` up to, but not including, `to`. */
export function advance<State extends ControllerState>(
  model: Model<State>,
  state: State,
  from: number,
  to: number,
  out: Recorder,
): State {
  for (let step = from; step < to;) step = applyNext(model, state, step, to, out);
  return state;
}

/** Keeps no findings, and a log only of the first `steps`. It needs the resolution to know which writes are dropped. */
export function quietRecorder(resolution: number, steps = 0): Recorder {
  return { log: new CommandLog(steps), findings: new FindingLog(resolution, false) };
}

/** The facts that were only assumed when the steps from `from` up to `to` arrived. */
export interface Assumed {
  facts: number;
  from: number;
  to: number;
}

/** Sees the steps from `from` up to `to` once they have been applied. */
interface Follower {
  note(from: number, to: number, ram: Uint16Array): void;
}

function advanceNotingAssumptions(
  model: Model,
  state: ControllerState,
  count: number,
  out: Recorder,
  follower?: Follower,
): Assumed[] {
  const spans: Assumed[] = [];
  let facts = 0;
  // The step after the last stands for the final state.
  for (let step = 0; ;) {
    if (state.assumed !== facts) {
      if (facts) spans[spans.length - 1].to = step;
      facts = state.assumed;
      if (facts) spans.push({ facts, from: step, to: Infinity });
    }
    if (step === count) break;
    const next = applyNext(model, state, step, count, out);
    follower?.note(step, next, state.ram);
    step = next;
  }
  return spans;
}

/** Transfers that a model has taken from first to last. */
export interface Playback extends Recorder {
  context: ModelContext;
  model: Model;
  finalState: ControllerState;
  assumed: Assumed[];
}

export function play(
  controller: Controller,
  context: ModelContext,
  findings: FindingLog,
  follow?: (ops: Op[], log: CommandLog, ram: Uint16Array) => Follower | undefined,
): Playback {
  const model = controller.createModel(context);
  const out = { log: new CommandLog(context.transfers.count), findings };
  const finalState = model.initialState();
  const follower = follow?.(model.ops, out.log, finalState.ram);
  const assumed = advanceNotingAssumptions(model, finalState, out.log.count, out, follower);
  // The review judges the final state, which the start of a file does not show.
  model.review(finalState, context.isUnfinished ? { ...out, findings: new FindingLog(findings.resolution) } : out);
  return { context, model, ...out, finalState, assumed };
}

/** What the panel shows at the end, with nothing checked. */
export function lastScreenOf(model: Model, { transfers, flips }: Pick<ModelContext, 'transfers' | 'flips'>): Screen {
  const screen = model.render(advance(model, model.initialState(), 0, transfers.count, quietRecorder(0)), true);
  mirrorScreen(screen, flips.x, flips.y);
  return screen;
}
