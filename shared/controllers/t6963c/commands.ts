import { EVENT, POWER_OFF, READ, RS_HIGH } from '../../bus/transfers.ts';
import { mismatchDetail } from '../common.ts';
import type { ModelContext, Recorder } from '../controller.ts';
import { contradicts, UNKNOWN_BYTE } from '../screen.ts';
import { OP, OP_OF_CODE } from './ops.ts';
import { pictureWord } from './render.ts';
import { RULES } from './rules.ts';
import { CODE, type Layout, MODE, NONE, operandsOf, STA, type State } from './state.ts';
import { StatusProtocol } from './status.ts';

const LAST_CURSOR_COLUMN = 0x4f;
/** For data read and write commands, by bits 2 and 1. */
const POINTER_STEPS = [1, -1, 0];

export class Commands {
  private readonly status: StatusProtocol;

  constructor(
    private readonly context: ModelContext,
    private readonly layout: Layout,
  ) {
    this.status = new StatusProtocol(context);
  }

  apply(state: State, step: number, out: Recorder): void {
    const { transfers } = this.context;
    const flags = transfers.flags[step];
    const byte = transfers.values[step];
    if (flags & EVENT) return this.reset(state, step, flags, out);
    if (flags === (READ | RS_HIGH)) return this.status.poll(state, step, out);
    this.status.admit(state, step, flags !== READ, out);
    if (flags !== 0 || state.auto) state.workingSince = transfers.closes[step];

    if (flags === RS_HIGH) this.command(state, step, byte, out);
    else if (flags === READ) this.readData(state, step, byte, out);
    else if (state.auto === CODE.AUTO_WRITE)
      this.store(state, step, OP.autoWrite, byte | (transfers.unknown[step] << 8), 1, out);
    else if (state.auto) this.stray(step, byte, out);
    else {
      state.operands = (state.operands >> 8) | (byte << 8);
      state.operandCount++;
      out.log.record(step, OP.operand, byte);
    }
  }

  /** The other registers and RAM survive a reset. */
  private reset(state: State, step: number, event: number, { log }: Recorder): void {
    Object.assign(state, {
      display: 0,
      auto: 0,
      operandCount: 0,
      pendingWord: NONE,
      status: NONE,
      joinsLate: false,
      mayLackOperands: false,
    });
    if (event & POWER_OFF) state.ram.fill(UNKNOWN_BYTE);
    log.record(step, OP.event, 0, event);
  }

  /** The RAM address that the pointer selects, after which the pointer moves on. */
  private takeAddress(state: State, by: number): number {
    const { ADP } = state;
    if (ADP === NONE) return NONE;
    state.ADP = (ADP + by) & 0xffff;
    return ADP & this.layout.addressMask;
  }

  private store(state: State, step: number, op: number, word: number, by: number, { log }: Recorder): void {
    const address = this.takeAddress(state, by);
    if (address !== NONE) state.ram[address] = word;
    log.record(step, op, word, address);
  }

  private fetch(state: State, by: number): number {
    const address = this.takeAddress(state, by);
    state.pendingWord = address === NONE ? UNKNOWN_BYTE : state.ram[address];
    return (state.pendingAddress = address);
  }

  private stray(step: number, byte: number, { log, findings }: Recorder): void {
    findings.report(RULES.strayData, step);
    log.record(step, OP.stray, byte, NONE);
  }

  private readData(state: State, step: number, byte: number, out: Recorder): void {
    if (state.auto === CODE.AUTO_READ || state.mayLackOperands) this.fetch(state, 1);
    if (state.pendingWord === NONE) return this.stray(step, byte, out);
    if (contradicts(state.pendingWord, byte, this.context.transfers.unknown[step])) {
      out.findings.report(RULES.readback, step, mismatchDetail(state.pendingWord, byte));
    }
    out.log.record(step, state.auto ? OP.autoRead : OP.read, byte, state.pendingAddress);
    state.pendingWord = NONE;
  }

  private command(state: State, step: number, code: number, out: Recorder): void {
    const { operandCount, mayLackOperands } = state;
    const op = OP_OF_CODE[code];
    state.operandCount = 0;
    state.mayLackOperands = false;
    state.pendingWord = state.peekError = NONE;
    if (state.auto && op !== OP.autoReset) {
      out.findings.report(RULES.autoModeCommand, step, code);
      out.log.record(step, OP.refused, code);
    } else if (op === OP.undefined) {
      out.findings.report(RULES.undefinedCommand, step, code);
      out.log.record(step, op, code);
    } else if (operandCount < operandsOf(code)) {
      if (!mayLackOperands) out.findings.report(RULES.missingOperand, step, (operandCount << 8) | code);
      out.log.record(step, OP.cutShort, code);
    } else if (op === OP.write) this.store(state, step, op, state.operands >> 8, POINTER_STEPS[(code >> 1) & 3], out);
    else if (op === OP.peek || op === OP.copy) this.readScreen(state, step, code, out);
    else
      out.log.record(
        step,
        op,
        code,
        code < CODE.MODE ? this.setRegister(state, step, code, out) : this.control(state, op, code),
      );
  }

  /** Returns the operands. */
  private setRegister(state: State, step: number, code: number, { findings }: Recorder): number {
    const word = state.operands;
    const [first, second] = [word & 0xff, word >> 8];
    if (code === CODE.POINTER) state.ADP = word;
    else if (code === CODE.TEXT_HOME) state.TH = word;
    else if (code === CODE.GRAPHIC_HOME) state.GH = word;
    else if (code === CODE.CURSOR) {
      [state.cursorX, state.cursorY] = [first & 0x7f, second & 0x1f];
      if (state.cursorX > LAST_CURSOR_COLUMN) findings.report(RULES.cursorRange, step, state.cursorX);
    } else {
      if (second !== 0) findings.report(RULES.secondOperand, step, (second << 8) | code);
      if (code === CODE.OFFSET) state.offset = first & 0x1f;
      else if (code === CODE.TEXT_AREA) state.TA = first;
      else state.GA = first;
    }
    return word;
  }

  /** Returns the address that the command touched, if any. */
  private control(state: State, op: number, code: number): number {
    if (op === OP.requestRead) return this.fetch(state, POINTER_STEPS[(code >> 1) & 3]);
    if (op === OP.bit) {
      const address = this.takeAddress(state, 0);
      const bit = 1 << (code & 7);
      if (address !== NONE) state.ram[address] = (state.ram[address] & ~(bit * 0x101)) | (code & 8 ? bit : 0);
      return address;
    }
    if (op === OP.mode) [state.mode, state.externalCG] = [code & 7, Boolean(code & 8)];
    else if (op === OP.display) state.display = code & 15;
    else if (op === OP.cursorPattern) state.cursorLines = (code & 7) + 1;
    else state.auto = op === OP.autoReset ? 0 : code;
    return 0;
  }

  private readScreen(state: State, step: number, code: number, { log, findings }: Recorder): void {
    const { layout } = this;
    const address = this.takeAddress(state, 0);
    const offset = (address - state.GH) & layout.addressMask;
    const isInside = address !== NONE && offset < state.GA * layout.height;
    const isInvalid = code === CODE.COPY && state.mode === MODE.ATTRIBUTE;
    if (isInvalid) findings.report(RULES.copyInAttributeMode, step);
    else if (address !== NONE) state.peekError = isInside ? 0 : STA.PEEK_ERROR;
    if (state.peekError === STA.PEEK_ERROR) findings.report(RULES.peekOutside, step, address);

    const [y, first] = [Math.floor(offset / state.GA), offset % state.GA];
    if (code === CODE.PEEK) {
      const hiddenBits = (0xff << layout.fontWidth) & 0xff;
      state.pendingWord = isInside ? pictureWord(state, layout, first, y, true) | (hiddenBits << 8) : UNKNOWN_BYTE;
      state.pendingAddress = address;
      return log.record(step, OP.peek, code, address);
    }
    if (isInvalid || !isInside) return log.record(step, OP.ignoredCopy, code);
    for (let column = first; column < Math.min(layout.columns, state.GA); column++) {
      state.ram[(address + column - first) & layout.addressMask] = pictureWord(state, layout, column, y, true);
    }
    log.record(step, OP.copy, code, address);
  }
}
