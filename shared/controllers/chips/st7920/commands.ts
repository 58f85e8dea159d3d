// Passes each byte to the instruction sets, and checks the host's waits against the execution times.
import { MS } from '../../../base/units.ts';
import { EVENT, GAP, POWER_OFF, POWER_ON, READ, RESET_ENDS, RS_HIGH } from '../../../bus/transfers.ts';
import { VIOLATION } from '../../../findings/verdict.ts';
import { isStuck, notePoll } from '../../kit/busy-polls.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { forgetRam } from '../../kit/joins.ts';
import { type Bytes, PART } from './bytes.ts';
import { dropRow, instruct, read, write } from './instructions.ts';
import { loseTrack, type Opening, openingAt } from './opening.ts';
import { OP } from './ops.ts';
import { RULES, WAIT } from './rules.ts';
import { BUSY_FLAG, CLEAR_TIME, FACT, NOMINAL_HZ, resetState, SLOWEST_HZ, type State, USUAL_TIME } from './state.ts';

const POWER_ON_WAIT = 40 * MS;

export class Commands {
  private readonly openings = new Map<number, Opening>();
  private readonly orphans = new Set<number>();

  constructor(
    private readonly context: ModelContext,
    private readonly bytes: Bytes,
    private readonly isSerial: boolean,
  ) {
    const { transfers } = context;
    for (let step = 0; step <= transfers.count; step++) {
      if (step > 0 && !(transfers.flags[step - 1] & GAP)) continue;
      const opening = openingAt(transfers, bytes, step);
      this.openings.set(step, opening);
      this.orphans.add(opening.orphan);
    }
  }

  initialState(): State {
    const state = { ...resetState(), D: true, DL: !this.bytes.isNarrow };
    loseTrack(state, this.openings.get(0));
    this.notePhase(state, 0);
    return state;
  }

  apply(state: State, step: number, out: Recorder): void {
    const { flags, values, closes } = this.context.transfers;
    const part = this.bytes.parts[step];
    if (flags[step] & EVENT) this.event(state, step, flags[step], out);
    else if (part === PART.FIRST) out.log.record(step, OP.firstNibble, values[step]);
    else if (part === PART.CUT || this.orphans.has(step)) out.log.record(step, OP.cut, values[step]);
    else if (part === PART.FILLER) {
      out.log.record(step, OP.filler, values[step]);
      state.busySince = closes[step];
    } else this.takeByte(state, step, out);
    this.notePhase(state, step + 1);
  }

  checkHang(state: State, { findings }: Recorder): void {
    if (isStuck(state, this.context.transfers, 4 * CLEAR_TIME)) findings.report(RULES.neverReady, state.firstBusyPoll);
  }

  private notePhase(state: State, next: number): void {
    state.assumed = this.bytes.isPhaseAssumed[next] ? state.assumed | FACT.phase : state.assumed & ~FACT.phase;
  }

  private event(state: State, step: number, event: number, out: Recorder): void {
    out.log.record(step, OP.event, 0, event);
    if (event & GAP) loseTrack(state, this.openings.get(step + 1));
    if (event & (GAP | RESET_ENDS)) return;
    this.checkHang(state, out);
    if (event & POWER_OFF) forgetRam(state);
    const poweredAt = event & POWER_ON ? this.context.transfers.closes[step] : state.poweredAt;
    Object.assign(state, resetState(state.ram), { hasWrittenRam: state.hasWrittenRam, poweredAt });
  }

  private takeByte(state: State, step: number, out: Recorder): void {
    const { flags, closes } = this.context.transfers;
    const word = this.bytes.words[step];
    const first = this.bytes.parts[step] === PART.SECOND ? step - 1 : step;
    if (flags[first] !== flags[step]) out.findings.report(RULES.desync, step);
    if (flags[step] === READ) {
      out.log.record(step, word > 0xff ? OP.unknownStatus : OP.status, word, word >> 8);
      notePoll(state, step, (word & BUSY_FLAG) !== 0);
      if (!(word & BUSY_FLAG)) state.busySince = NaN;
      return;
    }
    if (this.isBusy(state, first, step, out) && !(flags[step] & READ) && this.context.options.strict)
      return out.log.record(step, OP.dropped, word);
    [state.busySince, state.isClearing] = [closes[step], false];
    if (flags[step] & RS_HIGH) {
      dropRow(state, step, out);
      (flags[step] & READ ? read : write)(state, word, step, out);
    } else if (word > 0xff) {
      loseTrack(state);
      out.log.record(step, OP.unknownCommand, word, word >> 8);
    } else
      state.isClearing = instruct(state, word, step, this.isSerial, out) === OP.clear && !(state.assumed & FACT.RE);
  }

  /** Where E rests high between writes, its rise belongs to the write before. The byte then comes with the fall. */
  private arrivalOf(step: number): number {
    const { opens, closes, flags } = this.context.transfers;
    const restsHigh = !(flags[step] & READ) && closes[step] - opens[step] > opens[step] - closes[step - 1];
    return restsHigh ? closes[step] : opens[step];
  }

  /** On the serial bus a byte is timed at its last clock, which is the most lenient interpretation of the datasheet. */
  private isBusy(state: State, first: number, step: number, { findings }: Recorder): boolean {
    const { transfers, options } = this.context;
    const { busySince, poweredAt, isClearing, busyPolls } = state;
    const time = this.isSerial ? transfers.closes[step] : this.arrivalOf(first);
    [state.poweredAt, state.busyPolls] = [NaN, 0];
    if (!Number.isNaN(poweredAt)) findings.wait(RULES.initWait, step, poweredAt, transfers.opens[first], POWER_ON_WAIT);
    const executionTime = (hertz: number): number =>
      Math.round(((isClearing ? CLEAR_TIME : USUAL_TIME) * NOMINAL_HZ) / hertz);
    if (
      busyPolls &&
      time - transfers.closes[state.lastBusyPoll] < USUAL_TIME &&
      !(time - busySince >= executionTime(SLOWEST_HZ))
    )
      findings.report(RULES.notReady, step);
    if (Number.isNaN(busySince)) return false;
    const wait = { isClear: Number(isClearing), isRead: Math.sign(transfers.flags[step] & READ) };
    const detail = WAIT.pack({ ...wait, isAtNominal: Number(!options.foscHz) });
    const isBusy =
      findings.wait(RULES.busy, step, busySince, time, executionTime(options.foscHz ?? NOMINAL_HZ), detail) ===
      VIOLATION;
    if (options.foscHz) return isBusy;
    const limit = executionTime(SLOWEST_HZ);
    if (isBusy)
      findings.countWait(
        RULES.busyMargin,
        { step, from: busySince, to: time, limit, detail: WAIT.pack(wait) },
        RULES.busy,
      );
    else findings.wait(RULES.busyMargin, step, busySince, time, limit, WAIT.pack(wait));
    return isBusy;
  }
}
