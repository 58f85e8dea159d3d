// A ledger of the data: where each run went, and which RAM was never written.
import type { Analysis } from '../analysis/analysis.ts';
import { remembered } from '../base/remembered.ts';
import { MS } from '../base/units.ts';
import { EVENT, GAP } from '../bus/transfers.ts';
import type { CommandLog } from '../controllers/kit/command-log.ts';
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

/** The run that begins at `first`, and the step that ends it. */
function runFrom(
  { ops, parameters, count }: CommandLog,
  first: number,
  isWrite: Uint8Array,
  endsRun: Uint8Array,
): Pick<DataRun, 'last' | 'writes' | 'cycle'> & { end: number } {
  const start = parameters[first];
  const run = { last: first, writes: 1, cycle: 0, end: first + 1 };
  for (; run.end < count && !endsRun[ops[run.end]]; run.end++) {
    if (!isWrite[ops[run.end]]) continue;
    if (parameters[run.end] === start && run.cycle === 0 && start >= 0) run.cycle = run.writes;
    run.writes++;
    run.last = run.end;
  }
  return run;
}

/** Runs of a single write are left out: there may be millions, and each fills its target. */
export function* runsOf({ model, log }: Playback): Generator<DataRun> {
  const isWrite = Uint8Array.from(model.ops, ({ kind, writes }) => Number(kind === 'data' && writes !== undefined));
  const endsRun = Uint8Array.from(model.ops, ({ kind }) => Number(kind === 'command' || kind === 'event'));
  for (let first = 0; first < log.count; first++) {
    if (!isWrite[log.ops[first]]) continue;
    const { last, writes, cycle, end } = runFrom(log, first, isWrite, endsRun);
    const isEnded = end < log.count && model.ops[log.ops[end]].kind === 'command';
    if (writes > 1) yield { first, last, writes, cycle, isEnded, target: model.targetOf?.(log, first) };
    first = end;
  }
}

/** For each RAM address, 1 if the display shows it at the end. */
export const visibleAtEnd = remembered(({ model, finalState, context }: Playback): Readonly<Uint8Array> =>
  visibleAddresses(model, finalState, context),
);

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
export function hiddenAddresses(playback: Playback): number[] {
  const { model, finalState: state, log } = playback;
  const known = visibleAtEnd(playback).slice();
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
