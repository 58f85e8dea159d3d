// Checks that the host follows the status protocol.
import { SECOND } from '../../../base/units.ts';
import { isStuck, notePoll, STUCK_POLLS } from '../../kit/busy-polls.ts';
import { mismatchDetail } from '../../kit/common.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import { RULES } from './rules.ts';
import { ALL_READY, FACT, NONE, readyBits, STA, type State } from './state.ts';
import { STATUS } from './status-rules.ts';

const COMMAND_CLOCKS = 32;
const TYPICAL_HZ = 4e6;
/** A command may wait for the end of a display line: one of 128, at about 60 frames a second. */
const LONGEST_BUSY = SECOND / 60 / 128;
/** STA7 follows the blink. */
const STEADY_BITS = 0x7f;
const READY_BITS_OF_EACH_MODE = [STA.COMMAND | STA.DATA, STA.AUTO_WRITE, STA.AUTO_READ];

/** While the mode is only assumed, a status that means ready in any mode counts. */
function neededBits(state: State, status: number): number {
  const ofMode = readyBits(state);
  if (!(state.assumed & FACT.command) || (status & ofMode) === ofMode) return ofMode;
  for (const bits of READY_BITS_OF_EACH_MODE) if ((status & bits) === bits) return bits;
  return ofMode;
}

export class StatusProtocol {
  private readonly commandTime: number;

  constructor(private readonly context: ModelContext) {
    this.commandTime = Math.round((COMMAND_CLOCKS * SECOND) / (context.options.foscHz ?? TYPICAL_HZ));
  }

  poll(state: State, step: number, { log, findings }: Recorder): void {
    const byte = this.context.transfers.values[step];
    const unknown = this.context.transfers.unknown[step];
    // A bit that is not known proves nothing, so it counts as ready.
    const status = (byte | (unknown & ALL_READY)) & STEADY_BITS;
    const needed = neededBits(state, status);
    const isReady = (status & needed) === needed;
    log.record(step, unknown ? OP.unknownStatus : OP.status, byte, unknown || needed);
    state.samePolls = status === state.status ? state.samePolls + 1 : 1;
    state.status = status;
    notePoll(state, step, !isReady);
    if (!isReady || unknown & needed) return;
    if (state.samePolls === STUCK_POLLS && (status & ALL_READY) !== ALL_READY)
      findings.report(RULES.wrongStatusBits, step, STATUS.pack({ status: byte, needed }));
    if (state.peekError !== NONE && (status ^ state.peekError) & STA.PEEK_ERROR & ~unknown)
      findings.report(RULES.readback, step, mismatchDetail(byte ^ STA.PEEK_ERROR, byte));
    state.peekError = NONE;
  }

  /** To be called before every transfer but a status read. */
  admit(state: State, step: number, isRead: boolean, { findings }: Recorder): void {
    if (state.status === NONE) {
      findings.report(RULES.noStatusCheck, step, Number(isRead));
      this.checkWait(state.workingSince, step, findings);
    } else if (state.busyPolls) findings.report(RULES.notReady, step, this.unreadyDetail(state));
    state.status = NONE;
    state.busyPolls = 0;
  }

  /** In place of `admit`, for auto writes that follow no status read. */
  admitUnchecked(state: State, from: number, to: number, { findings }: Recorder): void {
    const { transfers } = this.context;
    findings.reportEach(RULES.noStatusCheck, from, to);
    this.checkWait(state.workingSince, from, findings);
    findings.waitBeforeEach(RULES.commandWait, transfers, from + 1, to, this.commandTime);
    state.workingSince = transfers.closes[to - 1];
    state.busyPolls = 0;
  }

  /** The wait ends with the first transfer after `since`. A later transfer counts only if it is too early as well. */
  private checkWait(since: number, step: number, findings: Recorder['findings']): void {
    const { opens, closes } = this.context.transfers;
    if (since === closes[step - 1] || opens[step] - since < this.commandTime)
      findings.wait(RULES.commandWait, step, since, opens[step], this.commandTime);
  }

  /** Call this where polling must have ended: at a reset, a change of the supply, or the end of the capture. */
  checkHang(state: State, { findings }: Recorder): void {
    if (isStuck(state, this.context.transfers, LONGEST_BUSY))
      findings.report(RULES.neverReady, state.firstBusyPoll, this.unreadyDetail(state));
  }

  private unreadyDetail(state: State): number {
    return STATUS.pack({ status: this.context.transfers.values[state.lastBusyPoll], needed: readyBits(state) });
  }
}
