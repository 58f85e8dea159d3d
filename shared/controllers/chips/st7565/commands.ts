import { US } from '../../../base/units.ts';
import { EVENT, GAP, POWER_OFF, POWER_ON, READ, RESET_ENDS, RS_HIGH } from '../../../bus/transfers.ts';
import { isStuck, notePoll } from '../../kit/busy-polls.ts';
import { mismatchDetail } from '../../kit/common.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { forgetRam } from '../../kit/joins.ts';
import { awaitingNothing, countParameter, isInStep, loseStep, takeByte } from '../../kit/paged/parameters.ts';
import { loseColumn, NONE } from '../../kit/paged/pages.ts';
import { contradicts, UNKNOWN_BYTE } from '../../kit/screen.ts';
import { PLACE, RULES } from './rules.ts';
import { ALL_FACTS, BUSY_FLAG, COLUMNS, FACT, PAGES, resetState, type State } from './state.ts';
import { OP, TABLE } from './table.ts';

const OUTSIDE = -2;
/** The chip is busy only while it resets, which takes 3 µs at most. */
const LONGEST_BUSY = 3 * US;

/** Marks every setting as assumed: the replay draws with the old values, but no violation is confirmed by them. */
export function loseTrack(state: State): void {
  Object.assign(state, {
    assumed: ALL_FACTS,
    page: NONE,
    savedColumn: NONE,
    needsDummyRead: true,
    resetEnd: NaN,
    busyPolls: 0,
  });
  state.hasWrittenLastColumn = false;
  loseColumn(state);
  loseStep(state, TABLE);
  forgetRam(state);
}

function addressOf({ page, column, unknownColumn, ADC }: State): number {
  if (page === NONE || unknownColumn) return NONE;
  return page >= PAGES || column >= COLUMNS ? OUTSIDE : page * COLUMNS + (ADC ? COLUMNS - 1 - column : column);
}

function advanceColumn(state: State): void {
  if (state.unknownColumn) loseColumn(state);
  else if (state.column < COLUMNS - 1) state.column++;
}

export class Commands {
  private readonly resetTime: number;

  constructor(private readonly context: ModelContext) {
    this.resetTime = (context.vdd >= 3.3 ? 1 : context.vdd >= 2.7 ? 2 : 3) * US;
  }

  apply(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown, opens, closes } = this.context.transfers;
    const byte = values[step];
    if (flags[step] & EVENT) return this.event(state, step, flags[step], out);
    if (flags[step] === READ) {
      notePoll(state, step, (byte & BUSY_FLAG) !== 0);
      return out.log.record(step, unknown[step] ? OP.unknownStatus : OP.status, byte, unknown[step]);
    }
    if (!Number.isNaN(state.resetEnd))
      out.findings.wait(RULES.resetWait, step, state.resetEnd, opens[step], this.resetTime);
    if (state.busyPolls && opens[step] - closes[state.lastBusyPoll] < LONGEST_BUSY)
      out.findings.report(RULES.notReady, step);
    [state.resetEnd, state.busyPolls] = [NaN, 0];
    if (flags[step] & RS_HIGH) this.data(state, step, out);
    else this.command(state, step, byte, unknown[step], out);
    if (isInStep(state)) state.assumed &= ~FACT.framing;
  }

  checkHang(state: State, { findings }: Recorder): void {
    if (isStuck(state, this.context.transfers, 4 * LONGEST_BUSY))
      findings.report(RULES.neverReady, state.firstBusyPoll);
  }

  private event(state: State, step: number, event: number, out: Recorder): void {
    out.log.record(step, OP.event, 0, event);
    if (event & GAP) return loseTrack(state);
    if (event & RESET_ENDS) return void (state.resetEnd = this.context.transfers.closes[step]);
    this.checkHang(state, out);
    if (event & POWER_OFF) forgetRam(state);
    // Only RES gives the registers their values.
    const assumed = event & POWER_ON ? ALL_FACTS & ~FACT.framing : 0;
    Object.assign(state, resetState(state.ram), { hasWrittenRam: state.hasWrittenRam, assumed });
  }

  private command(state: State, step: number, byte: number, unknown: number, { log, findings }: Recorder): void {
    if (unknown) {
      loseTrack(state);
      return log.record(step, OP.unknownCommand, byte, unknown);
    }
    const isSure = isInStep(state);
    countParameter(state, TABLE, byte);
    if (state.pending.length === 0 && !TABLE.of(byte)) {
      findings.report(RULES.undefinedCommand, step, byte);
      return log.record(step, OP.undefined, byte);
    }
    const bytes = takeByte(state, TABLE, step, byte, log);
    const command = bytes && TABLE.of(bytes[0]);
    if (!command) return;
    if (command.onlyOn) findings.report(RULES.otherController, step, bytes[0]);
    if (bytes[0] === 0xf8 && (bytes[1] & 3) === 2) findings.report(RULES.prohibited, step);
    command.perform?.(state, bytes, step);
    // A capture's first byte may be a parameter that only looks like this command.
    if (isSure) state.assumed &= ~(command.shows ?? 0);
  }

  private data(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown } = this.context.transfers;
    if (state.pending.length) out.findings.report(RULES.missingParameter, step, state.pending[0]);
    Object.assign(state, awaitingNothing());
    const address = addressOf(state);
    if (address === OUTSIDE) out.findings.report(RULES.addressRange, step, PLACE.pack(state));
    if (flags[step] & READ) this.read(state, step, address, out);
    else this.write(state, step, address, values[step] | (unknown[step] << 8), out);
  }

  private write(state: State, step: number, address: number, word: number, { log, findings }: Recorder): void {
    log.record(
      step,
      address === OUTSIDE ? OP.lostWrite : word > 0xff ? OP.unknownWrite : OP.write,
      word,
      Math.max(NONE, address),
    );
    if (address >= 0) {
      if (state.hasWrittenLastColumn) findings.report(RULES.columnOverrun, step);
      [state.ram[address], state.hasWrittenRam, state.hasWrittenLastColumn] = [
        word,
        true,
        state.column === COLUMNS - 1,
      ];
    }
    state.needsDummyRead = true;
    advanceColumn(state);
  }

  private read(state: State, step: number, address: number, { log, findings }: Recorder): void {
    const [byte, unknown] = [this.context.transfers.values[step], this.context.transfers.unknown[step]];
    const { needsDummyRead, latch, latchAddress } = state;
    log.record(
      step,
      needsDummyRead ? OP.dummyRead : unknown ? OP.unknownRead : OP.read,
      byte,
      needsDummyRead ? NONE : latchAddress,
    );
    if (!needsDummyRead && contradicts(latch, byte, unknown))
      findings.report(RULES.readback, step, mismatchDetail(latch & 0xff, byte));
    [state.latch, state.latchAddress, state.needsDummyRead] = [
      state.ram[address] ?? UNKNOWN_BYTE,
      Math.max(NONE, address),
      false,
    ];
    if (state.savedColumn === NONE) advanceColumn(state);
  }
}
