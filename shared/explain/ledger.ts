// A ledger of the data: where each run went, and which RAM was never written.
import type { Analysis } from '../analysis/analysis.ts';
import { MS } from '../base/units.ts';
import { EVENT, GAP } from '../bus/transfers.ts';
import type { Target } from '../controllers/kit/controller.ts';
import type { Playback } from '../controllers/kit/run.ts';
import { visibleAddresses } from '../controllers/kit/visible-addresses.ts';
import { controllerOf } from '../modules/module.ts';

/** A command that writes more addresses than a pixel has is a clearing. */
export const WORDS_IN_A_PIXEL = 3;
/** If the bus is idle for this long at the end, the firmware has finished drawing. */
export const IDLE_AT_END = 200 * MS;

/** Writes to RAM with no command between them. */
export interface DataRun {
  first: number;
  last: number;
  writes: number;
  /** The writes after which it came back to its first address; 0 if it never did. */
  cycle: number;
  /** Whether a command came after it. */
  isEnded: boolean;
  target?: Target;
}

/** Runs of a single write are left out: there may be millions, and each fills its target. */
export function* runsOf({ model, log }: Playback): Generator<DataRun> {
  const isWrite = Uint8Array.from(model.ops, ({ kind, writes }) => Number(kind === 'data' && writes !== undefined));
  const endsRun = Uint8Array.from(model.ops, ({ kind }) => Number(kind === 'command' || kind === 'event'));
  const { ops, parameters, count } = log;
  for (let first = 0; first < count; first++) {
    if (!isWrite[ops[first]]) continue;
    let [step, last, writes, cycle] = [first + 1, first, 1, 0];
    const start = parameters[first];
    for (; step < count && !endsRun[ops[step]]; step++) {
      if (!isWrite[ops[step]]) continue;
      if (parameters[step] === start && cycle === 0 && start >= 0) cycle = writes;
      writes++;
      last = step;
    }
    const isEnded = step < count && model.ops[ops[step]].kind === 'command';
    if (writes > 1) yield { first, last, writes, cycle, isEnded, target: model.targetOf?.(log, first) };
    first = step;
  }
}

/** A run that stops short of a window that the firmware chose for it. */
export const isShort = ({ target, writes }: DataRun): boolean => target?.isChosen === true && writes < target.size;

/** Calls `visit` for each step that writes RAM, from `from` on. The address is negative if it is not known. */
export function forEachWrite(
  { model, log }: Playback,
  from: number,
  visit: (address: number, span: number, step: number) => void,
): void {
  const spans = Int32Array.from(model.ops, ({ writes = 0 }) => writes);
  for (let step = from; step < log.count; step++) {
    const span = spans[log.ops[step]];
    if (span) visit(log.parameters[step], span, step);
  }
}

/** The addresses outside the visible area that hold something drawn. Glyph RAM is never shown directly, so it is left out. */
export function hiddenAddresses({ model, finalState: state, context, log }: Playback): number[] {
  const known = visibleAddresses(model, state, context);
  for (const { glyph, start, length } of model.memories(state)) if (glyph) known.fill(1, start, start + length);
  const [hidden, cleared] = [[] as number[], model.clearedWord ?? 0];
  state.ram.forEach((word, address) => word <= 0xff && word !== cleared && !known[address] && hidden.push(address));
  const inUse = hidden.length ? model.addressesInUse?.(state, log) : undefined;
  return inUse ? hidden.filter((address) => !inUse[address]) : hidden;
}

/** How long the bus is idle at the end. */
export const silenceOf = ({ capture, transfers }: Analysis): number =>
  capture.duration - (transfers.closes[transfers.count - 1] ?? 0);

/** An init sequence is recognised by a reset, or by setting at least half of the controller's state before the first data. */
export function showsInitSequence({ run, transfers, module }: Analysis): boolean {
  const firstDrawn = run.log.ops.findIndex(
    (op) => run.model.ops[op].kind === 'data' && run.model.ops[op].writes !== undefined,
  );
  const step = firstDrawn < 0 ? transfers.count : firstDrawn;
  if (transfers.flags.subarray(0, step).some((flags) => flags & EVENT & ~GAP)) return true;
  const facts = Object.keys(controllerOf(module).facts);
  // A driver may switch the display on only once it has cleared it.
  const [early, late] = [step, transfers.count].map((at) => {
    const assumed = run.assumed.find(({ from, to }) => from <= at && at < to)?.facts ?? 0;
    return facts.filter((_, bit) => !((assumed >> bit) & 1)).length / facts.length;
  });
  return early >= 1 / 2 && late > 1 / 2;
}
