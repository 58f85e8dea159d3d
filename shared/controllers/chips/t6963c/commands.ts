import { EVENT, GAP, POWER_OFF, POWER_ON, READ, RESET_ENDS, RS_HIGH } from '../../../bus/transfers.ts';
import { LINE } from '../../../wiring/roles.ts';
import { isWired, mismatchDetail } from '../../kit/common.ts';
import type { ModelContext, Recorder } from '../../kit/controller.ts';
import { forgetRam, type Joins } from '../../kit/joins.ts';
import { contradicts, UNKNOWN_BYTE } from '../../kit/screen.ts';
import { abandonCommand, forgetAfterUnseenReset, join, loseTrack, LOST, type Opening } from './opening.ts';
import { OP, OP_OF_CODE } from './ops.ts';
import { knownWord } from './render.ts';
import { reviewUnsetRegisters } from './review.ts';
import { COMMAND, RULES } from './rules.ts';
import {
  CODE,
  FACT,
  factsOfPicture,
  KEPT_REGISTERS,
  type Layout,
  MODE,
  NONE,
  parametersOf,
  STA,
  type State,
} from './state.ts';
import { StatusProtocol } from './status.ts';

const LAST_CURSOR_COLUMN = 0x4f;
/** For data read and write commands, by bits 2 and 1. */
const POINTER_STEPS = [1, -1, 0];

/** The register that each op sets. */
const FACT_OF_OP = new Int32Array(Object.keys(OP).length);
FACT_OF_OP[OP.cursor] = FACT.cursor;
FACT_OF_OP[OP.offset] = FACT.offset;
FACT_OF_OP[OP.pointer] = FACT.ADP;
FACT_OF_OP[OP.textHome] = FACT.TH;
FACT_OF_OP[OP.textArea] = FACT.TA;
FACT_OF_OP[OP.graphicHome] = FACT.GH;
FACT_OF_OP[OP.graphicArea] = FACT.GA;
FACT_OF_OP[OP.mode] = FACT.mode;
FACT_OF_OP[OP.display] = FACT.display;
FACT_OF_OP[OP.cursorPattern] = FACT.cursorLines;

export class Commands {
  private readonly status: StatusProtocol;

  constructor(
    private readonly context: ModelContext,
    private readonly layout: Layout,
    private readonly joins: Joins<Opening>,
  ) {
    this.status = new StatusProtocol(context);
  }

  apply(state: State, step: number, out: Recorder): void {
    const flags = this.context.transfers.flags[step];
    if (flags & EVENT) this.event(state, step, flags, out);
    else if (flags === (READ | RS_HIGH)) this.status.poll(state, step, out);
    else this.transfer(state, step, flags, out);
    if (this.joins.mayResetAfter(step)) forgetAfterUnseenReset(state);
  }

  /** Auto writes with no status read between them. */
  applyRun(state: State, from: number, to: number, out: Recorder): number {
    const { ADP, ram } = state;
    if (state.auto !== CODE.AUTO_WRITE || state.status !== NONE || ADP === NONE || state.unset & FACT.ADP) return from;
    const { flags, values, unknown } = this.context.transfers;
    const { addressMask } = this.layout;
    const last = Math.min(to, from + addressMask + 1);
    let step = from;
    for (; step < last && (flags[step] | unknown[step]) === 0 && !this.joins.mayResetAfter(step); step++) {
      const address = (ADP + step - from) & addressMask;
      ram[address] = values[step];
      out.log.record(step, OP.autoWrite, values[step], address);
    }
    if (step === from) return from;
    this.status.admitUnchecked(state, from, step, out);
    state.ADP = (ADP + step - from) & 0xffff;
    state.hasWrittenRam = true;
    return step;
  }

  /** To be called at the capture's end, and where a reset or the supply ends the firmware's work. */
  endWork(state: State, out: Recorder): void {
    this.status.checkHang(state, out);
    reviewUnsetRegisters(state, this.layout, out);
  }

  /** The other registers and RAM survive a reset. */
  private event(state: State, step: number, event: number, out: Recorder): void {
    out.log.record(step, OP.event, 0, event);
    if (event & GAP) {
      join(state, this.joins.afterGap(step));
      return;
    }
    if (!(event & RESET_ENDS)) this.endWork(state, out);
    abandonCommand(state);
    state.display = 0;
    state.displayStep = NONE;
    state.assumed &= KEPT_REGISTERS;
    if (event & POWER_OFF) forgetRam(state);
    if (event & POWER_ON) state.assumed = state.unset = KEPT_REGISTERS;
  }

  private transfer(state: State, step: number, flags: number, out: Recorder): void {
    const { transfers } = this.context;
    const byte = transfers.values[step];
    const unknown = transfers.unknown[step];
    this.status.admit(state, step, flags === READ, out);
    if (flags === RS_HIGH || state.auto) state.workingSince = transfers.closes[step];

    if (flags === RS_HIGH) this.command(state, step, byte, unknown, out);
    else if (flags === READ) this.readData(state, step, byte, unknown, out);
    else if (state.auto === CODE.AUTO_WRITE) this.store(state, step, OP.autoWrite, byte | (unknown << 8), 1, out);
    else if (state.auto) this.stray(state, step, byte, out);
    else {
      state.parameters = (state.parameters >> 8) | (byte << 8);
      state.unknownParameters = (state.unknownParameters >> 8) | (unknown << 8);
      state.parameterCount++;
      // After an unknown command it may as well be display data.
      if (unknown && state.assumed & FACT.command) out.log.record(step, OP.unknownWrite, byte, NONE);
      else out.log.record(step, OP.parameter, byte, unknown);
    }
  }

  /** The RAM address that the pointer selects, after which the pointer moves on. */
  private takeAddress(state: State, step: number, by: number, { findings }: Recorder): number {
    const { ADP } = state;
    if (state.unset & FACT.ADP) {
      findings.report(RULES.pointerNotSet, step);
      state.unset &= ~FACT.ADP;
    }
    if (ADP === NONE) return NONE;
    state.ADP = (ADP + by) & 0xffff;
    return ADP & this.layout.addressMask;
  }

  private store(state: State, step: number, op: number, word: number, by: number, out: Recorder): void {
    const address = this.takeAddress(state, step, by, out);
    if (address === NONE) forgetRam(state);
    else {
      state.ram[address] = word;
      state.hasWrittenRam = true;
    }
    out.log.record(step, word > 0xff ? OP.unknownWrite : op, word, address);
  }

  private fetch(state: State, step: number, by: number, out: Recorder): number {
    const address = this.takeAddress(state, step, by, out);
    state.pendingWord = state.assumed & FACT.ADP ? UNKNOWN_BYTE : state.ram[address];
    return (state.pendingAddress = address);
  }

  private stray(state: State, step: number, byte: number, { log, findings }: Recorder): void {
    if (!(state.assumed & FACT.command)) findings.report(RULES.strayData, step);
    log.record(step, OP.stray, byte, NONE);
  }

  private readData(state: State, step: number, byte: number, unknown: number, out: Recorder): void {
    if (state.auto === CODE.AUTO_READ) this.fetch(state, step, 1, out);
    else if (state.assumed & FACT.command) {
      state.pendingWord = UNKNOWN_BYTE;
      state.pendingAddress = NONE;
    }
    if (state.pendingWord === NONE) return this.stray(state, step, byte, out);
    if (contradicts(state.pendingWord, byte, unknown))
      out.findings.report(RULES.readback, step, mismatchDetail(state.pendingWord, byte));
    out.log.record(step, unknown ? OP.unknownRead : state.auto ? OP.autoRead : OP.read, byte, state.pendingAddress);
    state.pendingWord = NONE;
  }

  private command(state: State, step: number, code: number, unknown: number, out: Recorder): void {
    const { parameterCount } = state;
    const op = OP_OF_CODE[code];
    const wanted = parametersOf(code);
    const isJoined = state.assumed & FACT.command;
    if (unknown || (wanted === 2 && parameterCount >= 2 && state.unknownParameters)) {
      loseTrack(state, LOST);
      return out.log.record(step, OP.unknownCommand, code, unknown);
    }
    state.parameterCount = 0;
    state.assumed &= ~FACT.command;
    state.pendingWord = state.peekError = NONE;
    if (state.auto && op !== OP.autoReset) {
      out.findings.report(RULES.autoModeCommand, step, code);
      out.log.record(step, OP.ignoredInAuto, code);
    } else if (op === OP.undefined) {
      out.findings.report(RULES.undefinedCommand, step, code);
      out.log.record(step, op, code);
    } else if (parameterCount < wanted) {
      if (!isJoined)
        out.findings.report(RULES.missingParameter, step, COMMAND.pack({ code, parameter: parameterCount }));
      out.log.record(step, isJoined ? OP.joined : OP.cutShort, code);
    } else this.execute(state, step, op, code, out);
  }

  private execute(state: State, step: number, op: number, code: number, out: Recorder): void {
    const fact = FACT_OF_OP[op];
    state.assumed &= ~fact;
    state.unset &= ~fact;
    state.everSet |= fact;
    if (op === OP.write) {
      const word = (state.parameters >> 8) | (state.unknownParameters & 0xff00);
      this.store(state, step, op, word, POINTER_STEPS[(code >> 1) & 3], out);
    } else if (op === OP.peek || op === OP.copy) this.readScreen(state, step, code, out);
    else if (code < CODE.MODE) out.log.record(step, op, code, this.setRegister(state, step, code, out));
    else out.log.record(step, op, code, this.control(state, step, op, code, out));
  }

  /** Returns the parameters. */
  private setRegister(state: State, step: number, code: number, { findings }: Recorder): number {
    const word = state.parameters;
    const [first, second] = [word & 0xff, word >> 8];
    if (code === CODE.POINTER) state.ADP = word;
    else if (code === CODE.TEXT_HOME) state.TH = word;
    else if (code === CODE.GRAPHIC_HOME) state.GH = word;
    else if (code === CODE.CURSOR) {
      [state.cursorX, state.cursorY] = [first & 0x7f, second & 0x1f];
      if (state.cursorX > LAST_CURSOR_COLUMN) findings.report(RULES.cursorRange, step, state.cursorX);
    } else {
      if (second !== 0) findings.report(RULES.secondParameter, step, COMMAND.pack({ code, parameter: second }));
      if (code === CODE.OFFSET) state.offset = first & 0x1f;
      else if (code === CODE.TEXT_AREA) state.TA = first;
      else state.GA = first;
    }
    return word;
  }

  /** Returns the address that the command touched, if any. */
  private control(state: State, step: number, op: number, code: number, out: Recorder): number {
    if (op === OP.requestRead) return this.fetch(state, step, POINTER_STEPS[(code >> 1) & 3], out);
    if (op === OP.bit) return this.changeBit(state, step, code, out);
    if (op === OP.mode) [state.mode, state.externalCG] = [code & 7, Boolean(code & 8)];
    else if (op === OP.display) [state.display, state.displayStep] = [code & 15, step];
    else if (op === OP.cursorPattern) state.cursorLines = (code & 7) + 1;
    else state.auto = op === OP.autoReset ? 0 : code;
    if (op === OP.autoReadSet && !isWired(this.context, LINE.RD)) {
      // Reads that no probe shows move the pointer.
      state.ADP = NONE;
      state.assumed |= FACT.ADP;
    }
    return 0;
  }

  private changeBit(state: State, step: number, code: number, out: Recorder): number {
    const address = this.takeAddress(state, step, 0, out);
    const bit = 1 << (code & 7);
    if (address === NONE) forgetRam(state);
    else {
      state.ram[address] = (state.ram[address] & ~(bit * 0x101)) | (code & 8 ? bit : 0);
      state.hasWrittenRam = true;
    }
    return address;
  }

  private readScreen(state: State, step: number, code: number, out: Recorder): void {
    const { layout } = this;
    const { log, findings } = out;
    const address = this.takeAddress(state, step, 0, out);
    const offset = (address - state.GH) & layout.addressMask;
    const isInside = address !== NONE && offset < state.GA * layout.height;
    const isPlaced = !(state.assumed & (FACT.ADP | FACT.GH | FACT.GA));
    const isInvalid = code === CODE.COPY && state.mode === MODE.ATTRIBUTE;
    if (isInvalid) findings.report(RULES.copyInAttributeMode, step);
    else if (isPlaced) state.peekError = isInside ? 0 : STA.PEEK_ERROR;
    if (state.peekError === STA.PEEK_ERROR) findings.report(RULES.peekOutside, step, address);

    const isKnown = isPlaced && isInside && !(state.assumed & factsOfPicture(state));
    const [y, first] = [Math.floor(offset / state.GA), offset % state.GA];
    if (code === CODE.PEEK) {
      const hiddenBits = (0xff << layout.fontWidth) & 0xff;
      state.pendingWord = isKnown ? knownWord(state, layout, first, y) | (hiddenBits << 8) : UNKNOWN_BYTE;
      state.pendingAddress = address;
      return log.record(step, OP.peek, code, address);
    }
    if (isInvalid || (isPlaced && !isInside)) return log.record(step, OP.ignoredCopy, code);
    log.record(step, OP.copy, code, address);
    if (address === NONE) return forgetRam(state);
    const length = isPlaced ? Math.min(layout.columns, state.GA) - first : layout.columns;
    for (let index = 0; index < length; index++) {
      const word = isKnown ? knownWord(state, layout, first + index, y) : UNKNOWN_BYTE;
      state.ram[(address + index) & layout.addressMask] = word;
    }
    state.hasWrittenRam = true;
  }
}
