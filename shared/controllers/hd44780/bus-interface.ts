// Pairs nibbles into bytes, and holds the host to the execution times.
import { SECOND } from '../../base/units.ts';
import { EVENT, POWER_ON, READ, RS_HIGH } from '../../bus/transfers.ts';
import { PASS, VIOLATION } from '../../findings/verdict.ts';
import type { ModelContext, Recorder } from '../controller.ts';
import { execute, readBusyFlag, readData, writeData } from './instructions.ts';
import { OP } from './ops.ts';
import type { Rules } from './rules.ts';
import {
  BUSY_FLAG,
  joinedNibbles,
  NOMINAL_HZ,
  NONE,
  powerOnState,
  SLOWEST_HZ,
  type State,
  type Variant,
} from './state.ts';

const UPPER = 0xf0;

export class BusInterface {
  private readonly slowdown: number;

  constructor(
    private readonly context: ModelContext,
    private readonly variant: Variant,
    private readonly rules: Rules,
    /** Whether D0-D3 carry nothing, even if they have probes. */
    private readonly upperLinesOnly: boolean,
  ) {
    this.slowdown = NOMINAL_HZ / (context.options.foscHz ?? NOMINAL_HZ);
  }

  apply(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown, closes } = this.context.transfers;
    if (flags[step] & EVENT) {
      Object.assign(state, powerOnState(), { tightestWait: state.tightestWait, tightestStep: state.tightestStep });
      if (flags[step] & POWER_ON) state.poweredAt = closes[step];
      out.log.record(step, OP.event, 0, flags[step]);
    } else if (state.skipsNibble) {
      state.skipsNibble = false;
      out.log.record(step, OP.cutNibble, values[step] >> 4);
    } else if (state.firstNibble !== NONE) this.endByte(state, step, out);
    else {
      this.beginByte(state, step, out);
      const open = this.upperLinesOnly ? 0x0f : 0;
      if (state.DL) this.perform(state, step, values[step] & ~open, unknown[step] | open, out);
      else out.log.record((state.firstNibble = step), OP.firstNibble, values[step] & UPPER);
    }
  }

  private endByte(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown } = this.context.transfers;
    const first = state.firstNibble;
    state.firstNibble = NONE;
    const differing = flags[first] ^ flags[step];
    if (differing) out.findings.report(this.rules.nibbleDesync, step, Number(!(differing & RS_HIGH)));
    const joined = (column: Uint8Array): number => joinedNibbles(column[first], column[step]);
    this.perform(state, step, joined(values), joined(unknown), out);
  }

  private beginByte(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown, opens } = this.context.transfers;
    state.isDropping = false;
    if (!(flags[step] & READ)) return this.checkWaits(state, step, out);
    if (flags[step] & RS_HIGH || unknown[step] & BUSY_FLAG) return;
    if (this.isFunctionSetSentAsRead(state, step)) out.findings.report(this.rules.readDuringInit, step, values[step]);
    else if (values[step] & BUSY_FLAG) state.lastSeenBusy = opens[step];
    else state.busyFor = 0;
  }

  /** While the counter is known to be 0, no status read can give 0x2 or 0x3: the host must be driving that. */
  private isFunctionSetSentAsRead(state: State, step: number): boolean {
    return state.DL && state.openingSets !== NONE && this.context.transfers.values[step] >> 5 === 1;
  }

  private checkWaits(state: State, step: number, { findings }: Recorder): void {
    const { rules, variant, context } = this;
    const open = context.transfers.opens[step];
    if (!Number.isNaN(state.poweredAt))
      findings.wait(rules.initWait, step, state.poweredAt, open, variant.powerOnWait(context.vdd));
    state.poweredAt = NaN;

    if (state.busyFor === 0) {
      const halfClock = (SECOND / NOMINAL_HZ / 2) * this.slowdown;
      const close = context.transfers.closes[step];
      if (variant.hasBusyFlagLag) findings.wait(rules.busyFlagLag, step, state.lastSeenBusy, close, halfClock);
      return;
    }
    const { busySince, busyFor, busyOp } = state;
    const verdict = findings.wait(rules.busy, step, busySince, open, Math.round(busyFor * this.slowdown), busyOp);
    if (verdict === PASS && !context.options.foscHz) {
      const slowest = Math.round((busyFor * NOMINAL_HZ) / SLOWEST_HZ);
      findings.wait(rules.busyMargin, step, busySince, open, slowest, busyOp);
    }
    const multiple = (open - busySince - findings.resolution) / busyFor;
    if (multiple < state.tightestWait) [state.tightestWait, state.tightestStep] = [multiple, state.busyStep];
    state.isDropping = verdict === VIOLATION && context.options.strict === true;
  }

  private perform(state: State, step: number, byte: number, unknown: number, out: Recorder): void {
    const { rules, variant } = this;
    const { flags, opens, closes } = this.context.transfers;
    const isData = flags[step] & RS_HIGH;
    if (state.isDropping) return out.log.record(step, OP.dropped, byte, isData);
    if (flags[step] & READ) {
      if (!isData) return readBusyFlag(state, byte, unknown, step, rules, out);
      // What is read while an instruction runs means nothing, and must not cut its time short.
      const isBusy = opens[step] < state.busySince + state.busyFor;
      readData(state, byte, isBusy ? 0xff : unknown, step, rules, out);
      if (closes[step] + variant.dataTime > state.busySince + state.busyFor)
        this.start(state, step, OP.readData, variant.dataTime);
      return;
    }

    const wasEightBit = state.DL;
    const op = isData ? writeData(state, byte, unknown, step, out) : execute(state, byte, unknown, step, rules, out);
    this.followOpening(state, step, op, out);
    const isLoneNibble = wasEightBit && !state.DL;
    if (op === OP.empty || (isLoneNibble && !variant.waitsAfterLoneNibble)) state.busyFor = 0;
    else if (op === OP.clear || op === OP.home) this.start(state, step, op, variant.clearTime);
    else this.start(state, step, op, isData ? variant.dataTime : variant.instructionTime);
  }

  private start(state: State, step: number, op: number, time: number): void {
    state.busySince = this.context.transfers.closes[step];
    state.busyFor = time;
    state.busyOp = op;
    state.busyStep = step;
    state.lastSeenBusy = -Infinity;
  }

  private followOpening(state: State, step: number, op: number, { findings }: Recorder): void {
    const { openingSets } = state;
    // A stray pulse, as the host sets up its port, may come first.
    if (openingSets === NONE || (openingSets === 0 && op !== OP.functionSet && step < 2)) return;
    if (op !== OP.functionSet || !state.DL) {
      state.openingSets = NONE;
      return;
    }
    const due = this.variant.openingWaits[openingSets - 1];
    const open = this.context.transfers.opens[step];
    if (due) findings.wait(this.rules.initWait, step, state.busySince, open, due, openingSets);
    state.openingSets++;
  }
}
