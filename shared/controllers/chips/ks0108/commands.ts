import { lowestBit } from '../../../base/arrays.ts';
import { SECOND } from '../../../base/units.ts';
import { EVENT, GAP, POWER_OFF, POWER_ON, READ, RESET_ENDS, RS_HIGH } from '../../../bus/transfers.ts';
import { VIOLATION } from '../../../findings/verdict.ts';
import { isStuck, notePoll } from '../../kit/busy-polls.ts';
import { mismatchDetail } from '../../kit/common.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { forgetRam } from '../../kit/joins.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { contradicts, UNKNOWN_BYTE } from '../../kit/screen.ts';
import { OP, opOfInstruction, writeToChips } from './ops.ts';
import { RULES } from './rules.ts';
import {
  addressOf,
  BUSY_FLAG,
  BUSY_PERIODS,
  type Chip,
  CHIP_BYTES,
  COLUMNS,
  FACT,
  LONGEST_BUSY,
  loseTrack,
  RESET_FLAG,
  SHORTEST_BUSY,
  type State,
  STATUS_ZEROS,
  USUAL_BUSY,
} from './state.ts';

function advanceColumn(chip: Chip): void {
  if (chip.column !== NONE) chip.column = (chip.column + 1) % COLUMNS;
}

function obey(chip: Chip, op: number, byte: number): void {
  if (op === OP.display) [chip.isOn, chip.assumed] = [(byte & 1) === 1, chip.assumed & ~FACT.display];
  else if (op === OP.startLine) [chip.startLine, chip.assumed] = [byte & 63, chip.assumed & ~FACT.startLine];
  else if (op === OP.page) [chip.page, chip.needsDummyRead] = [byte & 7, true];
  else if (op === OP.column) [chip.column, chip.needsDummyRead] = [byte & 63, true];
}

export class Commands {
  /** Some drivers release only D7 for a status read. The other bits are then the host's, and say nothing of a reset. */
  private readonly isStatusWhole: boolean;

  constructor(private readonly context: ModelContext) {
    const { flags, values, count } = context.transfers;
    this.isStatusWhole = !flags.subarray(0, count).some((kind, step) => kind === READ && values[step] & STATUS_ZEROS);
  }

  apply(state: State, step: number, out: Recorder): void {
    const { flags, values, unknown, chips } = this.context.transfers;
    const mask = chips?.[step] ?? 0;
    if (flags[step] & EVENT) this.event(state, step, flags[step], out);
    else if (flags[step] & READ) this.read(state, step, mask, out);
    else if (this.isDropped(state, step, mask, out)) out.log.record(step, OP.dropped, values[step]);
    else if (flags[step] & RS_HIGH) this.write(state, step, mask, values[step] | (unknown[step] << 8), out);
    else this.instruction(state, step, mask, out);
    state.assumed = state.chips.reduce((all, { assumed }) => all | assumed, 0);
  }

  checkHang(state: State, { findings }: Recorder): void {
    if (isStuck(state, this.context.transfers, 2 * LONGEST_BUSY))
      findings.report(RULES.neverReady, state.firstBusyPoll);
  }

  private reached({ chips }: State, mask: number): Chip[] {
    return chips.filter((_, index) => (mask >> index) & 1);
  }

  private event(state: State, step: number, event: number, out: Recorder): void {
    out.log.record(step, OP.event, 0, event);
    if (event & RESET_ENDS) return;
    if (!(event & GAP)) this.checkHang(state, out);
    state.busyPolls = 0;
    if (event & (GAP | POWER_OFF)) forgetRam(state);
    for (const chip of state.chips) {
      if (event & (GAP | POWER_OFF | POWER_ON)) loseTrack(chip);
      if (!(event & GAP))
        Object.assign(chip, { isOn: false, startLine: 0, assumed: 0, busySince: NaN, saysReset: false });
    }
  }

  /** Checks the wait before a write, and starts timing the next wait. */
  private isDropped(state: State, step: number, mask: number, out: Recorder): boolean {
    const chips = this.reached(state, mask);
    if (this.isBusy(state, chips, step, out) && this.context.options.strict) return true;
    for (const chip of chips) chip.busySince = this.context.transfers.closes[step];
    return false;
  }

  /** To be called for every transfer but a status read. */
  private isBusy(state: State, chips: Chip[], step: number, { findings }: Recorder): boolean {
    const { transfers, options } = this.context;
    const isRead = Math.sign(transfers.flags[step] & READ);
    const open = transfers.opens[step];
    let since = -Infinity;
    let inReset = 0;
    for (const chip of chips) {
      if (chip.busySince > since) since = chip.busySince;
      if (chip.saysReset) inReset |= 1 << state.chips.indexOf(chip);
      chip.saysReset = false;
    }
    if (inReset) findings.report(RULES.stillInReset, step, inReset);
    else if (state.busyPolls && open - transfers.closes[state.lastBusyPoll] < USUAL_BUSY)
      findings.report(RULES.notReady, step);
    state.busyPolls = 0;
    const limit = options.foscHz ? Math.round((BUSY_PERIODS * SECOND) / options.foscHz) : SHORTEST_BUSY;
    const isBusy = findings.wait(RULES.busy, step, since, open, limit, isRead) === VIOLATION;
    if (options.foscHz) return isBusy;
    if (isBusy)
      findings.countWait(
        RULES.busyMargin,
        { step, from: since, to: open, limit: USUAL_BUSY, detail: isRead },
        RULES.busy,
      );
    else findings.wait(RULES.busyMargin, step, since, open, USUAL_BUSY, isRead);
    return isBusy;
  }

  private instruction(state: State, step: number, mask: number, { log, findings }: Recorder): void {
    const [byte, unknown] = [this.context.transfers.values[step], this.context.transfers.unknown[step]];
    const op = unknown ? OP.unknownCommand : opOfInstruction(byte);
    log.record(step, op, byte, unknown || mask);
    if (op === OP.undefined) findings.report(RULES.undefinedCommand, step, byte);
    for (const chip of this.reached(state, mask)) {
      if (unknown) loseTrack(chip);
      else obey(chip, op, byte);
    }
  }

  private write(state: State, step: number, mask: number, word: number, { log }: Recorder): void {
    const first = addressOf(state.chips[lowestBit(mask)], lowestBit(mask));
    let alike = 0;
    state.chips.forEach((chip, index) => {
      if (!((mask >> index) & 1)) return;
      const address = addressOf(chip, index);
      if (address !== NONE) [state.ram[address], state.hasWrittenRam] = [word, true];
      if (address % CHIP_BYTES === first % CHIP_BYTES) alike |= 1 << index;
      [chip.needsDummyRead, chip.lastData] = [true, step];
      advanceColumn(chip);
    });
    log.record(step, word > 0xff ? OP.unknownWrite : writeToChips(alike), word, first);
  }

  private read(state: State, step: number, mask: number, out: Recorder): void {
    const { log, findings } = out;
    const { flags, values, unknown, closes } = this.context.transfers;
    const [byte, chips] = [values[step], this.reached(state, mask)];
    if (chips.length > 1) findings.report(RULES.busConflict, step, mask);
    if (!(flags[step] & RS_HIGH)) {
      log.record(step, unknown[step] ? OP.unknownStatus : OP.status, byte, unknown[step]);
      notePoll(state, step, (byte & BUSY_FLAG) !== 0);
      if (!(byte & BUSY_FLAG)) for (const chip of chips) chip.busySince = NaN;
      for (const chip of chips) chip.saysReset = this.isStatusWhole && (byte & RESET_FLAG) !== 0;
      return;
    }
    this.isBusy(state, chips, step, out);
    const [{ needsDummyRead, latch, latchAddress }] = chips;
    log.record(
      step,
      needsDummyRead ? OP.dummyRead : unknown[step] ? OP.unknownRead : OP.read,
      byte,
      needsDummyRead ? NONE : latchAddress,
    );
    if (!needsDummyRead && chips.length === 1 && contradicts(latch, byte, unknown[step]))
      findings.report(RULES.readback, step, mismatchDetail(latch & 0xff, byte));
    for (const chip of chips) {
      chip.latchAddress = addressOf(chip, state.chips.indexOf(chip));
      chip.latch = state.ram[chip.latchAddress] ?? UNKNOWN_BYTE;
      [chip.needsDummyRead, chip.busySince] = [false, closes[step]];
      advanceColumn(chip);
    }
  }
}
