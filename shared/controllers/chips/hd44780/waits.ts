// Checks the execution times, the waits of the init sequence and the busy flag.
import { US } from '../../../base/units.ts';
import { VIOLATION } from '../../../findings/verdict.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import { type Rules, WAIT } from './rules.ts';
import { atSlowest, HALF_CLOCK, NOMINAL_HZ, NONE, type State } from './state.ts';
import type { Variant } from './variants.ts';

const LONGEST_DETAIL = 2 ** 31 - 1;
/** A flag is stuck once it has read 1 for this many times the longest instruction. */
const STUCK_MULTIPLE = 2;

export class Waits {
  private readonly slowdown: number;
  private readonly isOscillatorGiven: boolean;

  constructor(
    private readonly context: ModelContext,
    private readonly variant: Variant,
    private readonly rules: Rules,
  ) {
    this.slowdown = variant.isOscillatorUnknown ? 1 : NOMINAL_HZ / (context.options.foscHz ?? NOMINAL_HZ);
    this.isOscillatorGiven = context.options.foscHz !== undefined || variant.isOscillatorUnknown === true;
  }

  start(state: State, step: number, op: number, time: number): void {
    state.busySince = this.context.transfers.closes[step];
    state.busyFor = time;
    state.busyOp = op;
    state.busyStep = step;
    state.lastSeenBusy = -Infinity;
  }

  /** An execution time, at this module's oscillator. */
  scaled(time: number): number {
    return Math.round(time * this.slowdown);
  }

  noteFlag(state: State, step: number, isBusy: boolean): void {
    const open = this.context.transfers.opens[step];
    if (isBusy && state.flag !== 'busy') state.firstSeenBusy = open;
    state.readsOfReady = state.flag === 'ready' ? state.readsOfReady + 1 : 1;
    state.flag = isBusy ? 'busy' : 'ready';
    if (isBusy) state.lastSeenBusy = open;
    else state.busyFor = 0;
  }

  beforeWrite(state: State, step: number, out: Recorder): void {
    const { rules, variant, context } = this;
    const { findings } = out;
    const open = (variant.isOnI2c ? context.transfers.closes : context.transfers.opens)[step];
    if (!Number.isNaN(state.poweredAt))
      findings.wait(rules.initWait, step, state.poweredAt, open, variant.powerOnWait(context.vdd));
    state.poweredAt = NaN;

    if (state.busyFor === 0) {
      if (state.flag === 'busy') this.heedsFlag(state, step, out);
      else if (variant.hasBusyFlagLag) {
        const close = context.transfers.closes[step];
        findings.wait(rules.busyFlagLag, step, state.lastSeenBusy, close, HALF_CLOCK * this.slowdown);
      }
      return;
    }
    const { busySince, busyFor } = state;
    const detail = WAIT.pack({
      op: state.busyOp,
      openingWait: this.openingWaitBefore(state, step),
      isOscillatorGiven: Number(this.isOscillatorGiven),
    });
    const verdict = findings.wait(rules.busy, step, busySince, open, this.scaled(busyFor), detail);
    const reporter = verdict === VIOLATION ? rules.busy : this.heedsFlag(state, step, out) ? undefined : rules.notReady;
    if (!this.isOscillatorGiven) {
      const limit = atSlowest(busyFor);
      if (reporter) findings.countWait(rules.busyMargin, { step, from: busySince, to: open, limit, detail }, reporter);
      else findings.wait(rules.busyMargin, step, busySince, open, limit, detail);
    }
    const multiple = (open - busySince - findings.resolution) / busyFor;
    if (multiple < state.tightestWait) [state.tightestWait, state.tightestStep] = [multiple, state.busyStep];
    state.isDropping = verdict === VIOLATION && context.options.strict === true;
  }

  /** For a read of RAM. */
  beforeRead(state: State, step: number, out: Recorder): void {
    const { busySince, busyFor, busyOp } = state;
    if (!this.heedsFlag(state, step, out) || busyFor === 0) return;
    const detail = WAIT.pack({ op: busyOp, isOscillatorGiven: Number(this.isOscillatorGiven) });
    const open = this.context.transfers.opens[step];
    out.findings.wait(this.rules.earlyRead, step, busySince, open, this.scaled(busyFor), detail);
  }

  /** After a flag of 1, the host must read a 0 or wait for the longest time that the instruction can take. */
  heedsFlag(state: State, step: number, { findings }: Recorder): boolean {
    if (state.flag !== 'busy') return true;
    const longest = this.longest(state.busyFor || this.variant.instructionTime);
    const latestEnd = state.busySince + longest;
    const end = state.busyFor > 0 && state.lastSeenBusy < latestEnd ? latestEnd : state.lastSeenBusy + longest;
    if (this.context.transfers.opens[step] + findings.resolution >= end) return true;
    findings.report(this.rules.notReady, step);
    return false;
  }

  /** Reports a busy flag that is stuck high when the capture, or a stretch of it, ends before `step`. */
  reviewFlag(state: State, step: number, { findings }: Recorder): void {
    if (state.flag !== 'busy') return;
    const { variant, context } = this;
    // The flag is also 1 during the reset that follows power-on.
    const reset = state.busyStep === NONE ? variant.powerOnWait(context.vdd) : 0;
    const span = state.lastSeenBusy - state.firstSeenBusy;
    if (span > Math.max(reset, STUCK_MULTIPLE * this.longest(variant.clearTime)))
      findings.report(this.rules.neverReady, step - 1, Math.min(Math.round(span / US), LONGEST_DETAIL));
  }

  followOpening(state: State, step: number, op: number, { findings }: Recorder): void {
    const { openingSets } = state;
    // A stray pulse, as the host sets up its port, may come first.
    if (openingSets === NONE || (openingSets === 0 && op !== OP.functionSet && state.busyStep === NONE)) return;
    if (op !== OP.functionSet || !state.DL) {
      state.openingSets = NONE;
      return;
    }
    const limit = state.busyOp === OP.functionSet && this.variant.openingWaits[openingSets - 1];
    const open = this.context.transfers.opens[step];
    if (limit) findings.wait(this.rules.initWait, step, state.busySince, open, limit, openingSets);
    state.openingSets++;
  }

  /** The number of the init sequence's wait that ends at a step; 0 for none. */
  private openingWaitBefore({ openingSets }: State, step: number): number {
    const { flags, values } = this.context.transfers;
    const isOpening = openingSets > 0 && openingSets <= this.variant.openingWaits.length;
    return isOpening && flags[step] === 0 && values[step] >> 4 === 3 ? openingSets : 0;
  }

  private longest(time: number): number {
    return this.isOscillatorGiven ? time * this.slowdown : atSlowest(time);
  }
}
