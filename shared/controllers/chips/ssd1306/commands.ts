import { US } from '../../../base/units.ts';
import { EVENT, GAP, POWER_OFF, READ, RESET_ENDS, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { LINE } from '../../../wiring/roles.ts';
import type { CommandTable } from '../../kit/command-table.ts';
import { isWired } from '../../kit/common.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { forgetRam } from '../../kit/joins.ts';
import { loseColumn, NONE } from '../../kit/paged/pages.ts';
import { countParameter, isInStep, ruleOutInnerParameter, takeByte } from '../../kit/paged/parameters.ts';
import { loseTrack } from './opening.ts';
import { ADDRESSING, type Rules, SIGN, UNDEFINED } from './rules.ts';
import { EDGE_COLUMNS, FACT, MODE, PAGES, resetState, SH1106, SSD1306, type State, type Variant } from './state.ts';
import { type OledCommand, OP, tableOf } from './table.ts';
import { noteTarget } from './targets.ts';

export const WINDOW_CODES = [0x21, 0x22];
const [DISPLAY_OFF, SET_PAGE] = [0xae, 0xb0];
/** A driver sends the rest of an address within this many bytes. */
const LONGEST_ADDRESS = 8;
/** Every parameter but a command's last is a page, a row, a column, a speed or a dummy 0. */
const LARGEST_INNER_PARAMETER = 0x7f;

/** Whether the byte selects a page beyond the last, and no data follows. A loop that runs one page too far does that. */
function isUnusedPage({ flags, values, count }: Transfers, step: number): boolean {
  if ((values[step] & 0xf0) !== SET_PAGE) return false;
  for (let next = step + 1; next < Math.min(count, step + LONGEST_ADDRESS); next++) {
    if (flags[next] === RS_HIGH) return false;
    if ((values[next] & 0xf0) === SET_PAGE) break;
  }
  return true;
}

/** Each returns whether it wrapped. A pointer beyond its window runs on to the end of RAM first. */
function stepColumn(state: State): boolean {
  const wraps = state.column === state.window.right || state.column === SSD1306.columns - 1;
  state.column = wraps ? state.window.left : (state.column + 1) & 0xff;
  return wraps;
}

function stepPage(state: State): boolean {
  const wraps = state.page === state.window.bottom || state.page === PAGES - 1;
  if (state.page !== NONE) state.page = wraps ? state.window.top : state.page + 1;
  return wraps;
}

export class Commands {
  private readonly table: CommandTable<OledCommand>;

  constructor(
    private readonly context: ModelContext,
    private readonly variant: Variant,
    private readonly rules: Rules,
  ) {
    this.table = tableOf(variant);
  }

  apply(state: State, step: number, out: Recorder): void {
    const { transfers, vdd } = this.context;
    const [flags, byte, unknown] = [transfers.flags[step], transfers.values[step], transfers.unknown[step]];
    if (flags & EVENT) return this.event(state, step, flags, out);
    if (this.variant === SH1106 && !Number.isNaN(state.resetEnd))
      out.findings.wait(this.rules.resetWait, step, state.resetEnd, transfers.opens[step], (vdd >= 2.4 ? 1 : 2) * US);
    state.resetEnd = NaN;
    if (flags === READ) out.log.record(step, OP.status, byte);
    else if (flags & READ) this.read(state, step, byte, out);
    else if (flags === RS_HIGH) this.write(state, step, byte | (unknown << 8), out);
    else this.command(state, step, byte, unknown, out);
    if (isInStep(state)) state.assumed &= ~FACT.framing;
  }

  private event(state: State, step: number, event: number, { log }: Recorder): void {
    log.record(step, OP.event, 0, event);
    if (event & GAP) return loseTrack(state, this.variant);
    if (event & RESET_ENDS) return void (state.resetEnd = this.context.transfers.closes[step]);
    if (event & POWER_OFF) forgetRam(state);
    Object.assign(state, resetState(this.variant, state.ram), { hasWrittenRam: state.hasWrittenRam });
  }

  private command(state: State, step: number, byte: number, unknown: number, { log, findings }: Recorder): void {
    const { table, rules } = this;
    if (unknown) {
      loseTrack(state, this.variant);
      return log.record(step, OP.unknownCommand, byte, unknown);
    }
    const excess = state.reach - SSD1306.columns;
    if (this.variant === SSD1306 && excess >= 2 && excess <= 4)
      findings.report(rules.wrongController, step - 1, SIGN.OVERRUN);
    state.reach = NONE;
    if (byte > LARGEST_INNER_PARAMETER) ruleOutInnerParameter(state);
    countParameter(state, table, byte);
    if (state.pending.length === 0 && !table.of(byte)) {
      const isUnused = Number(isUnusedPage(this.context.transfers, step));
      findings.report(rules.undefinedCommand, step, UNDEFINED.pack({ code: byte, isUnusedPage: isUnused }));
      return log.record(step, OP.undefined, byte);
    }
    const bytes = takeByte(state, table, step, byte, log);
    const command = bytes && table.of(bytes[0]);
    if (!command) return;
    const [code] = bytes;
    if (command.isForeign) findings.report(rules.foreignCommand, step, code);
    if (command.isForeign && WINDOW_CODES.includes(code)) findings.report(rules.wrongController, step, SIGN.WINDOW);
    if (command.setsUpScroll && state.isScrolling) findings.report(rules.scrollWrite, step, code);
    if (command.prohibits?.test(bytes)) return findings.report(rules.prohibited, step, code);
    command.perform?.(state, bytes, step);
    // A capture's first bytes may be parameters that only look like this command.
    if (!(state.assumed & FACT.framing)) state.assumed &= ~(command.shows ?? 0);
    // Restarted firmware begins with Display Off. With no probe on RES, an unseen reset may have stopped the scrolling.
    if (code === DISPLAY_OFF && state.isScrolling && !isWired(this.context, LINE.RES)) state.assumed |= FACT.scrolling;
  }

  /** The model's address; `NONE` if it is unknown or outside RAM. */
  private addressOf({ page, column, unknownColumn, isRemapped }: State): number {
    const { columns } = this.variant;
    if (page === NONE || unknownColumn || column >= columns) return NONE;
    return page * columns + (isRemapped ? column : columns - 1 - column);
  }

  private checkAddressing(state: State, step: number, { findings }: Recorder): void {
    const { columnCode, pageCode, mode } = state;
    if (columnCode === NONE && pageCode === NONE) return;
    const code = [columnCode, pageCode].find(
      (sent) => sent !== NONE && WINDOW_CODES.includes(sent) === (mode === MODE.PAGE),
    );
    if (code !== undefined && this.variant === SSD1306)
      findings.report(this.rules.addressMode, step, ADDRESSING.pack({ code, mode }));
    if (columnCode !== NONE && columnCode < 0x20 && !state.unknownColumn) state.reach = state.column;
    state.columnCode = state.pageCode = NONE;
  }

  private write(state: State, step: number, word: number, out: Recorder): void {
    const { log, findings } = out;
    if (state.pending.length) findings.report(this.rules.missingParameter, step, state.pending[0]);
    else state.awaitedCounts = 1;
    if (state.isScrolling) findings.report(this.rules.scrollWrite, step);
    const opensRun = step < log.count && this.context.transfers.flags[step - 1] !== RS_HIGH;
    if (opensRun && this.variant === SSD1306) noteTarget(state, step, log);
    this.checkAddressing(state, step, out);
    const address = this.addressOf(state);
    const isOutside = !state.unknownColumn && state.column >= this.variant.columns;
    if (isOutside) findings.report(this.rules.addressRange, step);
    log.record(step, isOutside ? OP.lostWrite : word > 0xff ? OP.unknownWrite : OP.write, word, address);
    if (address !== NONE) [state.ram[address], state.hasWrittenRam] = [word, true];
    const edge = address === NONE ? -1 : EDGE_COLUMNS.indexOf(state.column);
    if (edge >= 0) state.edges[state.page] |= 1 << edge;
    if (state.reach !== NONE) state.reach++;
    state.needsDummyRead = true;
    this.advanceAddress(state);
  }

  /** Only the SH1106 documents reads of its RAM. */
  private read(state: State, step: number, byte: number, { log }: Recorder): void {
    const isDummy = this.variant === SH1106 && state.needsDummyRead;
    log.record(
      step,
      isDummy ? OP.dummyRead : OP.read,
      byte,
      this.variant === SH1106 && !isDummy ? this.addressOf(state) : NONE,
    );
    if (this.variant === SH1106 && !isDummy && state.savedColumn === NONE) this.advanceAddress(state);
    state.needsDummyRead = false;
  }

  private advanceAddress(state: State): void {
    if (state.unknownColumn) {
      loseColumn(state);
      if (state.mode !== MODE.PAGE) state.page = NONE;
    } else if (this.variant === SH1106) state.column = Math.min(0xff, state.column + 1);
    else if (state.mode === MODE.VERTICAL) {
      if (stepPage(state)) stepColumn(state);
    } else if (stepColumn(state) && state.mode === MODE.HORIZONTAL) stepPage(state);
  }
}
