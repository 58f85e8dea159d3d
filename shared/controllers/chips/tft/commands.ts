import { EVENT, GAP, POWER_OFF, READ, RESET_ENDS, RS_HIGH } from '../../../bus/transfers.ts';
import type { CommandTable } from '../../kit/command-table.ts';
import { mismatchDetail } from '../../kit/common.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { forgetRam } from '../../kit/joins.ts';
import { contradicts, UNKNOWN_BYTE } from '../../kit/screen.ts';
import type { Chip } from './chips.ts';
import { CUT_SHORT } from './command-rules.ts';
import { type Fitting, UNKNOWN_PLACE } from './geometry.ts';
import { Memory } from './memory.ts';
import { isDip, loseTrack } from './opening.ts';
import { isScrollValid } from './render.ts';
import type { Rules } from './rules.ts';
import { CODE, FACT, FIRST_VENDOR_CODE, type Kept, NO_COMMAND, resetState, SKIPPED, type State } from './state.ts';
import { OP, tableOf, type TftCommand } from './table.ts';
import { judgeWaits, startWaitsAfter, startWaitsAfterReset } from './waits.ts';

const [POWER_MODE, ACCESS_CONTROL] = [0x0a, 0x0b];
/** In bytes, with room for a driver that reads a few too many. */
const LONGEST_ANSWER = 8;
/** The datasheets do not say how five bits of a channel are widened to six. */
const LOW_BITS = 0x0700;

/** What a read of a register must give, as a RAM word. */
function expectedAnswer({ code, assumed, registers, isIdle, isPartial, isAsleep, isOn, isScrolling }: State): number {
  if (code === ACCESS_CONTROL && !(assumed & FACT.madctl)) return registers[CODE.MADCTL][0] | 0x0300;
  if (code !== POWER_MODE || assumed & (FACT.sleep | FACT.display | FACT.history)) return UNKNOWN_BYTE;
  const mode = (isIdle ? 0x40 : 0) | (isPartial ? 0x20 : 0x08) | (isAsleep ? 0 : 0x10) | (isOn ? 0x04 : 0);
  return mode | (isScrolling ? 0x8b00 : 0x8300);
}

export class Commands {
  private readonly table: CommandTable<TftCommand>;
  private readonly memory: Memory;

  constructor(
    private readonly context: ModelContext,
    private readonly chip: Chip,
    private readonly fitting: Fitting,
    private readonly rules: Rules,
  ) {
    this.table = tableOf(chip);
    this.memory = new Memory(context.transfers, chip, fitting, rules);
  }

  apply(state: State, step: number, out: Recorder): void {
    const { transfers } = this.context;
    const flags = transfers.flags[step];
    const byte = transfers.values[step];
    const unknown = transfers.unknown[step];
    if (flags === RS_HIGH && (state.code === CODE.RAMWR || state.code === CODE.WRMEMC))
      this.memory.write(state, step, byte, unknown, out);
    else if (flags & EVENT) this.event(state, step, flags, out);
    else if (flags & READ) this.read(state, step, byte, unknown, out);
    else if (flags === RS_HIGH) this.parameter(state, step, byte, unknown, out);
    else this.command(state, step, byte, unknown, out);
  }

  private reset(state: State, kept?: Kept): void {
    const { hasWrittenRam, ram } = state;
    Object.assign(state, resetState(this.chip, this.fitting, ram, kept), { hasWrittenRam });
  }

  private event(state: State, step: number, event: number, { log }: Recorder): void {
    log.record(step, OP.event, 0, event);
    if (event & GAP) return loseTrack(state);
    if (isDip(this.context.transfers, event & RESET_ENDS ? step - 1 : step)) return;
    if (event & POWER_OFF) forgetRam(state);
    this.reset(state);
    if (event & RESET_ENDS) startWaitsAfterReset(state, this.context.transfers.closes[step]);
  }

  private command(state: State, step: number, code: number, unknown: number, out: Recorder): void {
    const {
      table,
      rules,
      context: { transfers },
    } = this;
    const { log, findings } = out;
    this.endCommand(state, out);
    judgeWaits(state, step, transfers, rules, findings);
    if (unknown) {
      loseTrack(state);
      return log.record(step, OP.unknownCommand, code, unknown);
    }
    const command = table.of(code);
    startWaitsAfter(state, code, transfers.closes[step], this.chip);
    if (code === CODE.SWRESET) {
      const { registers, waits, assumed, sentAt } = state;
      this.reset(state, { madctl: registers[CODE.MADCTL][0], colmod: registers[CODE.COLMOD][0] });
      Object.assign(state, { waits, assumed: assumed & (FACT.madctl | FACT.format) });
      for (const kept of [CODE.MADCTL, CODE.COLMOD]) if (kept in sentAt) state.sentAt[kept] = sentAt[kept];
    }
    [state.code, state.codeStep, state.taken] = [command ? code : SKIPPED, step, 0];
    if (!command) {
      findings.report(rules.undefinedCommand, step, code);
      return log.record(step, OP.undefined, code);
    }
    table.record(log, step, code, code, step);
    const { [CODE.CASET]: across = -1, [CODE.RASET]: down = -1, [CODE.RAMWR]: written = -1 } = state.sentAt;
    if (code === CODE.WRMEMC && Math.max(across, down) > written) findings.report(rules.staleWindow, step);
    state.sentAt[code] = step;
    Object.assign(state, command.sets);
    if (!command.parameters) state.assumed &= ~(command.shows ?? 0);
    if (code === CODE.RAMWR || code === CODE.WRMEMC) this.memory.startWrite(state, step, out);
    if (code === CODE.RAMRD || code === CODE.RDMEMC) this.memory.open(state, code);
  }

  private endCommand({ code, codeStep, taken }: State, { findings }: Recorder): void {
    const { needsAll, parameters = 0 } = (code >= 0 && this.table.of(code)) || {};
    // Drivers set only a window's first corner, to save two bytes.
    const isShortcut = taken === 2 && (code === CODE.CASET || code === CODE.RASET);
    if (needsAll && taken < parameters && !isShortcut)
      findings.report(this.rules.missingParameter, codeStep, CUT_SHORT.pack({ code, taken }));
  }

  private parameter(state: State, step: number, byte: number, unknown: number, { log, findings }: Recorder): void {
    const { table, rules } = this;
    const { code, registers } = state;
    if (code === SKIPPED) return log.record(step, OP.skipped, byte, UNKNOWN_PLACE, unknown);
    const { parameters = 0, shows = 0, reads } = (code !== NO_COMMAND && table.of(code)) || {};
    // With no probe on CS, the bus cannot tell where an answer ends, and passes it on as data.
    if (reads && this.context.bus === 'serial') return log.record(step, OP.answer, byte, UNKNOWN_PLACE, unknown);
    const index = state.taken++;
    if (index >= parameters) {
      if (index === parameters && code < FIRST_VENDOR_CODE) findings.report(rules.strayData, step, code);
      return log.record(step, OP.surplus, byte, UNKNOWN_PLACE, unknown);
    }
    table.record(log, step, byte, code, state.codeStep);
    if (unknown) return loseTrack(state);
    if (code === CODE.COLMOD && !this.chip.depths[byte & 7]) return findings.report(rules.prohibited, step, byte);
    (registers[code] ??= [])[index] = byte;
    if (state.taken < parameters) return;
    state.assumed &= ~shows;
    state.unplaced &= ~shows;
    if (code !== CODE.VSCSAD) return;
    state.isScrolling = true;
    if (!isScrollValid(state, this.fitting)) findings.report(rules.scrollArea, step, this.fitting.ram[1]);
  }

  private read(state: State, step: number, byte: number, unknown: number, { log, findings }: Recorder): void {
    const { code } = state;
    const isSerial = this.context.bus === 'serial';
    if (code < 0 || !this.table.of(code)?.reads) return log.record(step, OP.answer, byte, UNKNOWN_PLACE, unknown);
    const index = state.taken++ - Number(!isSerial);
    if (index < 0) return log.record(step, OP.dummyRead, byte, UNKNOWN_PLACE, unknown);
    const address = code === CODE.RAMRD || code === CODE.RDMEMC ? this.memory.read(state, index) : UNKNOWN_PLACE;
    log.record(step, OP.answer, byte, address, unknown);
    if (isSerial && index === LONGEST_ANSWER && code !== CODE.RAMRD && code !== CODE.RDMEMC)
      findings.report(this.rules.readNotEnded, step, code);
    // On SPI the answer may come on a pin that has no probe, while SDA is idle or carries the host's filler.
    if (isSerial && (byte === 0 || byte === 0xff || address !== UNKNOWN_PLACE)) return;
    const expected = address >= 0 ? state.ram[address] | LOW_BITS : index === 0 ? expectedAnswer(state) : UNKNOWN_BYTE;
    if (contradicts(expected, byte, unknown))
      findings.report(this.rules.readback, step, mismatchDetail(expected & 0xff, byte));
  }
}
