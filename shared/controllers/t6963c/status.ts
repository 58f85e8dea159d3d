// Holds the host to the status protocol.
import { SECOND } from '../../base/units.ts';
import { LINE } from '../../wiring/roles.ts';
import { mismatchDetail } from '../common.ts';
import type { ModelContext, Recorder } from '../controller.ts';
import { OP } from './ops.ts';
import { RD_NOT_PROBED, RULES } from './rules.ts';
import { NONE, readyBits, STA, type State } from './state.ts';

const COMMAND_CLOCKS = 32;
const TYPICAL_HZ = 4e6;
/** So many polls with the same answer are a loop that is not going to end. */
export const STUCK_POLLS = 16;
/** STA7 follows the blink. */
const STEADY_BITS = 0x7f;

export class StatusProtocol {
  private readonly commandTime: number;
  private readonly unpolledDetail: number;

  constructor(private readonly context: ModelContext) {
    this.commandTime = Math.round((COMMAND_CLOCKS * SECOND) / (context.options.foscHz ?? TYPICAL_HZ));
    this.unpolledDetail = context.probed & LINE.RD ? 0 : RD_NOT_PROBED;
  }

  poll(state: State, step: number, { log, findings }: Recorder): void {
    const { values, unknown } = this.context.transfers;
    const needed = readyBits(state);
    // A bit that was not driven proves nothing, so it counts as ready.
    const status = (values[step] | (unknown[step] & needed)) & STEADY_BITS;
    log.record(step, OP.status, values[step], needed);
    state.samePolls = status === state.status ? state.samePolls + 1 : 1;
    state.status = status;
    if ((status & needed) !== needed) return;
    if (state.samePolls === STUCK_POLLS && (status & 0x0f) !== 0x0f)
      findings.report(RULES.wrongStatusBits, step, (needed << 8) | status);
    if (state.peekError !== NONE && (status ^ state.peekError) & STA.PEEK_ERROR & ~unknown[step]) {
      findings.report(RULES.readback, step, mismatchDetail(values[step] ^ STA.PEEK_ERROR, values[step]));
    }
    state.peekError = NONE;
  }

  /** To be called before every transfer but a status read. */
  admit(state: State, step: number, isWrite: boolean, { findings }: Recorder): void {
    const { status } = state;
    if (status !== NONE) {
      const needed = readyBits(state);
      if ((status & needed) !== needed) findings.report(RULES.notReady, step, (needed << 8) | status);
      state.status = NONE;
    } else if (isWrite && !state.joinsLate) {
      findings.report(RULES.noStatusCheck, step, this.unpolledDetail);
      const open = this.context.transfers.opens[step];
      if (open - state.workingSince < this.commandTime)
        findings.wait(RULES.commandWait, step, state.workingSince, open, this.commandTime);
    }
    state.joinsLate = false;
  }
}
