// Turns pulses into bytes, and hands each to the controller.
import { EVENT, GAP, POWER_ON, READ, RS_HIGH } from '../../../bus/transfers.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { joinedNibbles, LOWER_LINES, SHORTEST_EXECUTION } from '../../kit/nibbles/halves.ts';
import { isHiddenPoll, type Polling } from './hidden-polls.ts';
import { execute, readBusyFlag, readData, writeData } from './instructions.ts';
import { OP } from './ops.ts';
import type { Rules } from './rules.ts';
import { performSecondSet } from './second-set.ts';
import { BUSY_FLAG, FACT, NONE, powerOnState, type State, UPPER_LINES } from './state.ts';
import type { Variant } from './variants.ts';
import { Waits } from './waits.ts';

/** What a look at the whole capture has settled. */
export interface Foresight {
  stateAfterGap(step: number, earlier: State): State;
  /** How the host polls, where RW has no probe to show it. */
  polling: Polling | undefined;
}

export class BusInterface {
  private readonly waits: Waits;

  constructor(
    private readonly context: ModelContext,
    private readonly variant: Variant,
    private readonly rules: Rules,
    private readonly foresight: Foresight,
  ) {
    this.waits = new Waits(context, variant, rules);
  }

  apply(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown } = this.context.transfers;
    if (flags[step] & EVENT) this.restart(state, step, out);
    else if (state.skipsNibble) {
      state.skipsNibble = false;
      out.log.record(step, OP.cutNibble, values[step] >> 4);
    } else if (state.firstNibble !== NONE && !this.missesFirstHalf(state, step, out)) this.endByte(state, step, out);
    else {
      this.beginByte(state, step, out);
      const open = state.isNarrow ? LOWER_LINES : 0;
      if (state.DL) this.perform(state, step, values[step] & ~open, unknown[step] | open, out);
      else {
        state.firstNibble = step;
        out.log.record(step, OP.firstNibble, values[step] & UPPER_LINES, 0, unknown[step] & UPPER_LINES);
      }
    }
  }

  review(state: State, out: Recorder): void {
    this.waits.reviewFlag(state, this.context.transfers.count, out);
  }

  private restart(state: State, step: number, out: Recorder): void {
    const { flags, closes } = this.context.transfers;
    const { tightestWait, tightestStep, isNarrow } = state;
    this.waits.reviewFlag(state, step, out);
    const fresh = flags[step] & GAP ? this.foresight.stateAfterGap(step, state) : { ...powerOnState(), isNarrow };
    Object.assign(state, fresh, { tightestWait, tightestStep });
    if (flags[step] & POWER_ON) Object.assign(state, { poweredAt: closes[step], counterIsSeen: true, canRead: false });
    out.log.record(step, OP.event, 0, flags[step]);
  }

  /**
   * A busy chip misses single strobes, not whole bytes, so it takes a second nibble that comes once it is ready as a
   * first nibble. The strict replay always models this. The usual replay does so only after a Clear Display or Return
   * Home that was joined from the nibbles of two different bytes.
   */
  private missesFirstHalf(state: State, step: number, { log }: Recorder): boolean {
    const { opens, closes, flags } = this.context.transfers;
    const { firstNibble: first, busySince, busyFor, busyStep } = state;
    if (flags[first] & READ || busyStep < 1 || opens[step] - closes[first] < SHORTEST_EXECUTION) return false;
    const isBusyAt = (pulse: number): boolean => opens[pulse] < busySince + this.waits.scaled(busyFor);
    const wasOutOfStep =
      busyFor === this.variant.clearTime &&
      busyStep === first - 1 &&
      opens[busyStep] - closes[busyStep - 1] > 4 * (opens[first] - closes[busyStep]);
    if (!(state.isDropping || wasOutOfStep) || !isBusyAt(first) || isBusyAt(step)) return false;
    log.record(first, OP.missedNibble, this.context.transfers.values[first] >> 4);
    state.firstNibble = NONE;
    return true;
  }

  private endByte(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown } = this.context.transfers;
    const first = state.firstNibble;
    state.firstNibble = NONE;
    const differing = flags[first] ^ flags[step];
    if (differing) {
      out.findings.report(this.rules.nibbleDesync, step, Number(!(differing & RS_HIGH)));
      state.isReading = (flags[step] & READ) !== 0;
    }
    this.perform(
      state,
      step,
      joinedNibbles(values[first], values[step]),
      joinedNibbles(unknown[first], unknown[step]),
      out,
    );
  }

  private beginByte(state: State, step: number, out: Recorder): void {
    const { transfers } = this.context;
    const { polling } = this.foresight;
    const { flags, values, unknown } = transfers;
    state.isDropping = false;
    state.isReading =
      (flags[step] & READ) !== 0 || (polling !== undefined && isHiddenPoll(transfers, polling, state, step));
    if (state.isReading && !(flags[step] & RS_HIGH)) {
      if (this.isFunctionSetSentAsRead(state, step))
        out.findings.report(this.rules.readDuringInit, step, values[step] >> 4);
      // A flag that cannot be seen may have been 0.
      else this.waits.noteFlag(state, step, (values[step] & ~unknown[step] & BUSY_FLAG) !== 0);
      return;
    }
    if (state.isReading) this.waits.beforeRead(state, step, out);
    else this.waits.beforeWrite(state, step, out);
    state.flag = 'unread';
  }

  /** The counter is 0 after power-on, so no status read can give 0x2 or 0x3: the host must be driving that. */
  private isFunctionSetSentAsRead(state: State, step: number): boolean {
    const { values, unknown } = this.context.transfers;
    if (!state.DL || state.openingSets === NONE || values[step] >> 5 !== 1 || unknown[step] >> 5) return false;
    // On eight lines a host may poll once it has sent a function set, and a display that stayed powered has any address.
    return state.isNarrow || state.busyStep === NONE || !(state.assumed & FACT.display);
  }

  private perform(state: State, step: number, byte: number, unknown: number, out: Recorder): void {
    const { rules, variant, waits } = this;
    const { flags, opens, closes } = this.context.transfers;
    const isData = flags[step] & RS_HIGH;
    if (state.isDropping) return out.log.record(step, OP.dropped, byte, isData, unknown);
    if (state.isReading) {
      if (!isData) return readBusyFlag(state, byte, unknown, step, rules, out);
      // What is read while an instruction runs means nothing, and must not cut its time short.
      const isBusy = opens[step] < state.busySince + state.busyFor;
      readData(state, byte, unknown, isBusy, step, rules, out);
      if (closes[step] + variant.dataTime > state.busySince + state.busyFor)
        waits.start(state, step, OP.readData, variant.dataTime);
      return;
    }

    const wasEightBit = state.DL;
    const op =
      (variant.hasSecondSet ? performSecondSet(state, byte, isData !== 0, step, out) : undefined) ??
      (isData ? writeData(state, byte, unknown, step, out) : execute(state, byte, unknown, step, rules, out));
    if (variant.isOnI2c) state.DL = true;
    waits.followOpening(state, step, op, out);
    const isLoneNibble = wasEightBit && !state.DL;
    // 3, 3, 3, 2 ends in the same place from any width and phase.
    if (isLoneNibble && state.busyOp === OP.functionSet) state.assumed &= ~(FACT.width | FACT.phase);
    const mayBeEmpty = op === OP.empty || (op === OP.unclear && byte === 0);
    if (mayBeEmpty || (isLoneNibble && !variant.waitsAfterLoneNibble)) waits.start(state, step, op, 0);
    else if (op === OP.clear || op === OP.home) waits.start(state, step, op, variant.clearTime);
    else waits.start(state, step, op, isData ? variant.dataTime : variant.instructionTime);
  }
}
