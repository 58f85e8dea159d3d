// The screen and the controller at a moment, and which write set each pixel.
import type { Analysis } from '../analysis/analysis.ts';
import { otherReplay } from '../analysis/received.ts';
import type { ControllerState } from '../controllers/kit/controller.ts';
import { colourText, differsAt, mirrorPixels, type Screen, storedColour } from '../controllers/kit/screen.ts';
import { forEachSource, visibleAddresses } from '../controllers/kit/visible-addresses.ts';
import type { Place } from '../findings/diagnosis.ts';
import { controllerOf } from '../modules/module.ts';
import { replayedScreen, showsFixes } from '../explain/replayed.ts';
import { FindingMarks } from '../replay/finding-marks.ts';
import { type Frame, type FrameQuery, type Inside, MARK, type PixelHistory } from './protocol.ts';

const MOST_WRITES_LISTED = 50;

export class ScreenView {
  /** For each op, how many addresses it writes. */
  private readonly spans: Int32Array;
  /** For each op, where its copies lie from its parameter. */
  private readonly offsets: number[][];
  private risky: Uint8Array | undefined;

  constructor(private readonly analysis: Analysis) {
    this.spans = Int32Array.from(analysis.model.ops, ({ writes }) => writes ?? 0);
    this.offsets = analysis.model.ops.map(({ copies = [] }) => [0, ...copies]);
  }

  frame({ time, blinks, compares, marksRisk, lit, cells }: FrameQuery): Frame {
    const { analysis } = this;
    const { replay, model } = analysis;
    const steps = replay.stepsBy(time);
    // The marks belong to the writes that were recorded, so a fixed picture has none.
    if (showsFixes(analysis)) return { steps, screen: replayedScreen(analysis, time), differingDots: 0 };
    const state = replay.stateAfter(steps);
    const blinkVisible = !blinks || !model.blinkTime || Math.floor(time / model.blinkTime) % 2 === 0;
    const replayed = analysis.screenOf(state, blinkVisible);

    const byAddress = new Uint8Array(state.ram.length);
    if (marksRisk) this.markRisk(byAddress, steps);
    const wrote = lit !== undefined && lit.first >= 0 && this.markWrites(byAddress, lit.first, lit.last);
    const window = (lit && lit.first >= 0 && model.windowAt?.(analysis.commands.log, this.rowStart(lit.first))) || [];
    for (const address of window) if (address >= 0) byAddress[address] |= MARK.WINDOW;
    const marks =
      marksRisk || wrote || window.length ? this.pixelsOf(byAddress, state) : new Uint8Array(replayed.dots.length);
    const markDifferences = (other: Screen, from: Screen, mark: number): void =>
      marks.forEach((_, at) => (marks[at] |= differsAt(other, from, at) ? mark : 0));
    if (lit && lit.first >= 0 && !wrote) {
      const before = replay.stateAfter(lit.first);
      markDifferences(
        analysis.screenOf(before),
        analysis.screenOf(replay.advance(before, lit.first, lit.last + 1)),
        MARK.WRITTEN,
      );
    }

    const other =
      compares && this.analysis.canDropWrites
        ? analysis.screenOf(otherReplay(this.analysis).replay.stateAfter(steps), blinkVisible)
        : undefined;
    if (cells?.length) this.markCells(marks, cells);
    if (other) markDifferences(other, replayed, MARK.DIFFERS);
    const [screen, received] = other && analysis.bench.options.strict ? [other, replayed] : [replayed, other];
    const differingDots = other ? marks.filter((mark) => mark & MARK.DIFFERS).length : 0;
    return { steps, screen, received, marks: marks.some(Boolean) ? marks : undefined, differingDots };
  }

  history(time: number, x: number, y: number): PixelHistory {
    const { replay, model, module, flips, commands, transfers, findings } = this.analysis;
    const { log } = commands;
    const steps = replay.stepsBy(time);
    const state = replay.stateAfter(steps);
    const addresses = model.addressesAt(
      state,
      flips.x ? module.glass.width - 1 - x : x,
      flips.y ? module.glass.height - 1 - y : y,
    );
    const marks = new FindingMarks(findings.filter(({ occurrences }) => occurrences.rule.corrupts));
    const writes: PixelHistory['writes'] = [];
    for (let step = steps - 1; step >= 0 && writes.length <= MOST_WRITES_LISTED; step--) {
      if (this.spans[log.ops[step]] === 0 || !this.writesAny(step, addresses)) continue;
      const rules = marks.within(commands.startOfByte(step), step).map(({ rule }) => rule);
      writes.push({ step, time: transfers.closes[step], words: commands.words(step), rules });
    }
    return {
      sources: [...new Set(addresses.map((address) => model.describeAddress(address)))],
      writes: writes.slice(0, MOST_WRITES_LISTED),
      hasMore: writes.length > MOST_WRITES_LISTED,
      colours: this.coloursAt(state, addresses[0], y * module.glass.width + x),
    };
  }

  inside(time: number): Inside {
    const { replay, model, commands, module } = this.analysis;
    const steps = replay.stepsBy(time);
    const first = Math.max(0, commands.startOfByte(steps - 1));
    const state = replay.stateAfter(first);
    const before = model.registers(state);
    replay.advance(state, first, steps);
    const { op, parameter } = commands.log.at(steps - 1);
    return {
      registers: model
        .registers(state)
        .map((register, index) => ({ ...register, changed: register.value !== before[index].value })),
      memories: model.memories(state),
      ram: state.ram,
      written: this.spans[op] && parameter >= 0 ? { from: parameter, to: parameter + this.spans[op] } : undefined,
      visible: visibleAddresses(model, state, module.glass),
    };
  }

  private coloursAt(state: ControllerState, address: number | undefined, pixel: number): PixelHistory['colours'] {
    if (address === undefined || !controllerOf(this.analysis.module).isColour) return undefined;
    const { rgb = new Uint8Array(), on } = this.analysis.screenOf(state);
    const sent = storedColour(state.ram, address);
    return sent === undefined
      ? undefined
      : { sent, shown: on ? colourText([...rgb.subarray(3 * pixel, 3 * pixel + 3)]) : undefined };
  }

  private rowStart(step: number): number {
    const { commands } = this.analysis;
    return commands.row(commands.rowOfStep(step)).first;
  }

  private writesAny(step: number, addresses: number[]): boolean {
    const { ops, parameters } = this.analysis.commands.log;
    const [first, span] = [parameters[step], this.spans[ops[step]]];
    for (const offset of first < 0 ? [] : this.offsets[ops[step]])
      for (const address of addresses) if (address >= first + offset && address < first + offset + span) return true;
    return false;
  }

  /** 1 for each step whose command had a finding that can garble it, or that a real chip would drop. */
  private riskySteps(): Uint8Array {
    if (this.risky) return this.risky;
    const { findings, commands, transfers } = this.analysis;
    const risky = new Uint8Array(transfers.count);
    for (const { occurrences, waived } of findings) {
      if (waived || !occurrences.rule.corrupts) continue;
      for (const step of occurrences.steps.subarray(0, occurrences.count))
        if (step < risky.length) risky[commands.endOfCommand(step)] = 1;
    }
    if (this.analysis.canDropWrites)
      otherReplay(this.analysis).log.ops.forEach((op, step) => (risky[step] |= Number(op !== commands.log.ops[step])));
    return (this.risky = risky);
  }

  private markRisk(byAddress: Uint8Array, steps: number): void {
    const { ops, parameters } = this.analysis.commands.log;
    const risky = this.riskySteps();
    for (let step = 0; step < steps; step++) {
      const [from, span] = [parameters[step], this.spans[ops[step]]];
      if (span === 0 || from < 0) continue;
      for (const offset of this.offsets[ops[step]])
        for (let at = from + offset; at < from + offset + span; at++) byAddress[at] = risky[step] * MARK.AT_RISK;
    }
  }

  /** Returns whether the steps write to RAM at all. */
  private markWrites(byAddress: Uint8Array, first: number, last: number): boolean {
    const { ops, parameters } = this.analysis.commands.log;
    let wrote = false;
    for (let step = first; step <= last; step++) {
      const from = parameters[step];
      for (let address = from; from >= 0 && address < from + this.spans[ops[step]]; address++) {
        for (const offset of this.offsets[ops[step]]) byAddress[address + offset] |= MARK.WRITTEN;
        wrote = true;
      }
    }
    return wrote;
  }

  private markCells(marks: Uint8Array, cells: Place[]): void {
    const { model, module, flips } = this.analysis;
    const { width, height } = model.cell ?? { width: 1, height: 1 };
    const cellMarks = new Uint8Array(marks.length);
    for (const { row, column } of cells) {
      for (let y = row * height; y < (row + 1) * height; y++)
        cellMarks.fill(
          MARK.MISTAKE,
          y * module.glass.width + column * width,
          y * module.glass.width + (column + 1) * width,
        );
    }
    mirrorPixels(cellMarks, module.glass.width, flips.x, flips.y);
    cellMarks.forEach((mark, at) => (marks[at] |= mark));
  }

  private pixelsOf(byAddress: Uint8Array, state: ControllerState): Uint8Array {
    const { model, module, flips } = this.analysis;
    const { width, height } = module.glass;
    const marks = new Uint8Array(width * height);
    forEachSource(model, state, module.glass, (address, pixel) => (marks[pixel] |= byAddress[address]));
    mirrorPixels(marks, width, flips.x, flips.y);
    return marks;
  }
}
