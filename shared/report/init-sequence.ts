// The settings that the drawing needs: the commands from the last reset up to the first picture on a lit display.
import type { Analysis } from '../analysis/analysis.ts';
import { MS, US } from '../base/units.ts';
import { isParallel, moduleLinkOf } from '../bus/link.ts';
import { EVENT, POWER_ON, READ, RESET_ENDS, RS_HIGH } from '../bus/transfers.ts';
import type { Register } from '../controllers/kit/controller.ts';
import { type Command, isWrite, longestRunOfCommands, partsFrom } from './init-parts.ts';
import { waitsWithoutPolls } from './init-polls.ts';

/** Shorter gaps are only the bus's own pace, unless the controller is slow enough to drop writes. */
const SHORTEST_WAIT = 10 * US;
/** The end of a capture says little about the last wait. No datasheet asks for more than this. */
const LONGEST_LAST_WAIT = 200 * MS;
/** On I²C, a stop, a start, the address and a control byte take up to this many times a byte's own time. */
const BYTES_BETWEEN_TRANSACTIONS = 4;
/** These end the search in a capture whose display never shows a picture. */
const [MOST_EXAMINED, MOST_LATER_COMMANDS] = [20_000, 256];
/** A running driver repeats fewer different settings than this. */
const LEAST_SETTINGS = 5;
/** The share of the registers that a short init sequence may leave unknown. */
const MOST_ASSUMED = 1 / 4;
/** On a 4-bit bus, each pulse is a whole command until this one. */
const TO_FOUR_BITS = 0x20;

export interface InitCommand extends Command {
  /** After it, in microseconds. */
  waitUs: number;
}

export interface InitSequence {
  /** Empty if the capture holds no init sequence. */
  commands: InitCommand[];
  /** The step of the reset or the power-on that it follows, and the wait after that. */
  reset?: { step: number; waitUs: number };
}

const valuesOf = (registers: Register[]): string[] =>
  registers.map(({ value, isIncidental, isAssumed }) => (isIncidental ? '' : `${value}${isAssumed ? '?' : ''}`));

function lastReset({ transfers: { flags, count } }: Analysis): number {
  const lastWrite = flags.subarray(0, count).findLastIndex((kind) => !(kind & (EVENT | READ)));
  return flags.subarray(0, lastWrite + 1).findLastIndex((kind) => kind & (RESET_ENDS | POWER_ON));
}

/** The last software reset after `from`, unless it leaves earlier settings in force. */
function lastSoftwareReset({ model, replay, commands: { log } }: Analysis, from: number): number {
  const step = log.ops.findLastIndex((op, at) => model.ops[op].resets?.(log.bytes[at]));
  if (step < from) return -1;
  const [alone, inTurn] = [replay.advance(replay.stateAfter(from), step, step + 1), replay.stateAfter(step + 1)].map(
    (state) => model.registers(state).map(({ value, isIncidental }) => isIncidental || value),
  );
  return alone.join() === inTurn.join() ? step : -1;
}

/** Where a controller with no reset is started anew. */
function lastRestart(analysis: Analysis): number {
  const { model, commands, bench } = analysis;
  let step = model.lastRestart?.(commands.log) ?? -1;
  // Only a parallel bus has waking pulses that mark the start.
  if (!isParallel(moduleLinkOf(bench.interpretation.link)))
    while (step > 0 && commands.kindOf(step - 1) === 'command') step--;
  return step;
}

/** Collects the commands that come between the drawing, and leaves out those that only lead back to earlier settings. */
class LaterCommands {
  readonly commands: Command[] = [];
  private readonly countAt = new Map<string, number>();
  private settings: string[] | undefined;

  addChange(command: Command, before: string[], after: string[]): void {
    const settings = (this.settings ??= before);
    this.countAt.set(settings.join(), this.commands.length);
    this.settings = settings.map((value, index) => (before[index] === after[index] ? value : after[index]));
    const count = this.countAt.get(this.settings.join());
    if (count === undefined) return void this.commands.push(command);
    this.commands.length = count;
    for (const [key, later] of this.countAt) if (later > count) this.countAt.delete(key);
  }

  /** For a command whose effect no register shows, so that nothing is known to undo it. */
  add(command: Command): void {
    this.commands.push(command);
    this.countAt.clear();
  }
}

/** The commands from a step on, if they are an init sequence. */
function commandsFrom(analysis: Analysis, from: number): Command[] {
  const { model, replay, transfers } = analysis;
  const { log } = analysis.commands;
  const state = replay.stateAfter(from);
  let done = from;
  const registersAt = (step: number): Register[] => model.registers(replay.advance(state, done, (done = step)));
  const hasModel = registersAt(from).length > 0;
  const isLitAt = (step: number): boolean => {
    const registers = registersAt(step);
    return !hasModel || (transfers.chips ? registers.every(({ fault }) => !fault) : !model.whyBlank(state, log));
  };

  const [opening, later] = [[] as Command[], new LaterCommands()];
  const [addressing, sent] = [new Set<number>(), new Set<string>()];
  /** By the settings, since a dark display is asked again after each change. */
  const dark = new Set<string>();
  let waiting = transfers.chips?.subarray(from, transfers.count).reduce((all, chips) => all | chips, 0) ?? 1;
  let [isDrawn, hasSetting, examined, settings] = [false, false, 0, ''];
  for (const part of partsFrom(analysis, from)) {
    if (!waiting || examined > MOST_EXAMINED || later.commands.length >= MOST_LATER_COMMANDS) break;
    if (isWrite(part)) {
      while (!isDrawn && opening.length && model.ops[opening[opening.length - 1].op].isOfDrawing) opening.pop();
      isDrawn = true;
      // The frame's command is left out, so what follows it, such as a refresh, would act on nothing.
      if (!hasModel && part.isDataOfCommand) break;
      if (!part.isPicture || dark.has(settings)) continue;
      if (isLitAt(part.step)) waiting &= ~part.chips;
      else dark.add(settings);
      continue;
    }
    const command = { ...part, chips: part.chips & waiting };
    const { op, code, parameters, chips } = command;
    if (!chips || (isDrawn && (model.ops[op].isOfDrawing || addressing.has(op)))) continue;
    examined++;
    const [before, after] = [registersAt(command.first), registersAt(command.step + 1)];
    const [was, is] = [valuesOf(before), valuesOf(after)];
    const isSetting = !model.ops[op].isOfDrawing && was.join() !== is.join();
    const movesAddress = after.some(({ value, isIncidental }, index) => isIncidental && value !== before[index].value);
    const key = `${chips} ${code} ${hasModel ? '' : parameters.length}`;
    if (isSetting) [hasSetting, settings] = [true, is.join()];
    if (!isDrawn) opening.push(command);
    else if (isSetting) later.addChange(command, was, is);
    else if (movesAddress) addressing.add(op);
    else if (!sent.has(key)) later.add(command);
    sent.add(key);
  }

  // With no model, a command after the last picture may well switch the display off.
  const all = [...opening, ...(hasModel || !waiting ? later.commands : [])];
  const codes = all.flatMap(({ op, code }) => (model.ops[op].isOfDrawing || addressing.has(op) ? [] : code));
  const isAfterReset = lastReset(analysis) >= 0;
  if (new Set(codes).size >= LEAST_SETTINGS || (!hasModel && isAfterReset)) return all;
  const registers = registersAt(done).filter(({ isIncidental }) => !isIncidental);
  const assumed = registers.filter(({ isAssumed }) => isAssumed).length;
  return hasSetting && assumed <= MOST_ASSUMED * registers.length ? all : [];
}

/** A controller that was in 4-bit mode already takes the waking pulses in pairs. After a reset it does not. */
function withSinglePulses({ transfers, commands }: Analysis, all: Command[], restart: number): Command[] {
  const { values, flags } = transfers;
  const last = values.findIndex((value, step) => step >= restart && (value & 0xf0) === TO_FOUR_BITS);
  const arePaired = all.some(({ first, step }) => first <= last && commands.kindOf(step - 1) === 'nibble');
  if (transfers.chips || !arePaired) return all;
  const pulses: Command[] = [];
  for (let step = restart; step <= last; step++) {
    if (flags[step] & (READ | RS_HIGH)) continue;
    const words = `Function Set: ${step === last ? 4 : 8}-bit bus`;
    pulses.push({ ...all[0], code: values[step] & 0xf0, first: step, step, words, isOnePulse: true });
  }
  return [...pulses, ...all.filter(({ step }) => step > last)];
}

/** In microseconds. It is the time for which nothing is written after the step. */
function waitAfter({ transfers, capture, canDropWrites, bench }: Analysis, step: number): number {
  const { opens, closes, flags, count } = transfers;
  let following = step + 1;
  while (following < count && flags[following] & READ) following++;
  const wait =
    following < count ? opens[following] - closes[step] : Math.min(LONGEST_LAST_WAIT, capture.duration - closes[step]);
  const isI2cByte = bench.interpretation.link.bus === 'i2c' && !(flags[step] & EVENT);
  const overhead = isI2cByte ? BYTES_BETWEEN_TRANSACTIONS * (closes[step] - opens[step]) : 0;
  return wait < SHORTEST_WAIT + overhead && !canDropWrites ? 0 : Math.min(2 ** 32 - 1, Math.ceil(wait / US));
}

export function initSequenceOf(analysis: Analysis): InitSequence {
  const reset = lastReset(analysis);
  const restart = lastRestart(analysis);
  const from = Math.max(reset + 1, restart, lastSoftwareReset(analysis, reset + 1));
  let all = commandsFrom(analysis, from);
  // With no probe on RES, an init sequence may follow some drawing.
  if (all.length === 0) all = commandsFrom(analysis, longestRunOfCommands(analysis, from));
  if (all.length === 0) return { commands: [] };
  if (from === restart) all = withSinglePulses(analysis, all, restart);
  const unpolled = waitsWithoutPolls(analysis, all[all.length - 1].step);
  return {
    commands: all.map((command) => ({
      ...command,
      waitUs: Math.max(waitAfter(analysis, command.step), Math.ceil((unpolled.get(command.step) ?? 0) / US)),
    })),
    reset: reset < 0 ? undefined : { step: reset, waitUs: waitAfter(analysis, reset) },
  };
}
