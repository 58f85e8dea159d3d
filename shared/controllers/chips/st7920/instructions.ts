// The two instruction sets, and the data that follows them.
import { mismatchDetail } from '../../kit/common.ts';
import type { Recorder } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { contradicts } from '../../kit/screen.ts';
import { OP } from './ops.ts';
import { ADDRESS, RULES, SET_ORDER } from './rules.ts';
import { CGRAM, DDRAM, FACT, FIRST_WIDE_CODE, GDRAM, type State, WORDS } from './state.ts';

const SPACE = 0x20;

function point(state: State, target: number, word: number): void {
  Object.assign(state, { target, word, isLowByte: false, needsDummyRead: true });
}

function stepWord(state: State, by: number): void {
  const { target, word } = state;
  state.word = target === GDRAM ? (word & ~15) | ((word + 1) & 15) : (word + by) & (WORDS - 1);
}

function functionSet(state: State, byte: number, step: number, isSerial: boolean, { findings }: Recorder): number {
  const [DL, RE] = [(byte & 0x10) !== 0, (byte & 4) !== 0];
  const G = RE ? (byte & 2) !== 0 : state.G;
  const changes = (fact: number, isChanged: boolean): boolean => isChanged && !(state.assumed & fact);
  const changesWidth = !isSerial && changes(FACT.DL, DL !== state.DL);
  if (changes(FACT.RE, RE !== state.RE) && (changes(FACT.G, G !== state.G) || changesWidth))
    findings.report(RULES.setOrder, step, SET_ORDER.pack({ code: byte, changesWidth: Number(changesWidth) }));
  Object.assign(state, { DL, RE, G, assumed: state.assumed & ~(FACT.RE | FACT.DL | (RE ? FACT.G : 0)) });
  return OP.functionSet;
}

function displayControl(state: State, byte: number): number {
  Object.assign(state, {
    D: (byte & 4) !== 0,
    C: (byte & 2) !== 0,
    B: (byte & 1) !== 0,
    assumed: state.assumed & ~FACT.display,
  });
  return OP.display;
}

function basic(state: State, byte: number, step: number, { findings }: Recorder): number {
  if (byte & 0x80) {
    if (byte & 0x40) findings.report(RULES.addressRange, step, ADDRESS.pack({ code: byte }));
    point(state, DDRAM, byte & 63);
    return OP.setDdram;
  }
  if (byte & 0x40) {
    if (!state.SR) point(state, CGRAM, byte & 63);
    else findings.report(RULES.wrongSet, step, byte);
    return state.SR ? OP.ignored : OP.setCgram;
  }
  if (byte & 0x10) {
    const by = byte & 4 ? 1 : -1;
    if (byte & 8) state.shift = (state.shift - by) & 15;
    else stepWord(state, by);
    return OP.shift;
  }
  if (byte & 8) return displayControl(state, byte);
  if (byte & 4) {
    Object.assign(state, {
      increments: (byte & 2) !== 0,
      shiftsOnWrite: (byte & 1) !== 0,
      assumed: state.assumed & ~FACT.entry,
    });
    return OP.entryMode;
  }
  point(state, DDRAM, 0);
  state.shift = 0;
  if (byte & 2) return OP.home;
  state.ram.fill(SPACE, DDRAM, CGRAM);
  state.hasWrittenRam = state.increments = true;
  return OP.clear;
}

function graphicAddress(state: State, byte: number, step: number, { findings }: Recorder): number {
  const isWord = state.pendingRow !== NONE;
  if (byte & (isWord ? 0x70 : 0x40))
    findings.report(RULES.addressRange, step, ADDRESS.pack({ code: byte, isGraphic: 1 }));
  if (isWord) point(state, GDRAM, 16 * state.pendingRow + (byte & 15));
  state.pendingRow = isWord ? NONE : byte & 63;
  return isWord ? OP.setGdram : OP.row;
}

function extended(state: State, byte: number, step: number, out: Recorder): number {
  if (byte & 0x80) return graphicAddress(state, byte, step, out);
  if (byte & 0x40) {
    if (state.SR) state.scroll = byte & 63;
    return state.SR ? OP.scroll : OP.ignored;
  }
  if (byte & 0x18) {
    out.findings.report(RULES.wrongSet, step, byte);
    // The datasheet has no Display Control in this set, but Marlin and Smoothieware switch the display on with it.
    return byte & 0x10 ? OP.ignored : displayControl(state, byte);
  }
  if (byte & 4) state.reversedLine = state.reversedLine === (byte & 3) ? NONE : byte & 3;
  else if (byte & 2) [state.SR, state.assumed] = [(byte & 1) === 1, state.assumed & ~FACT.SR];
  else state.isStandby = true;
  return byte & 4 ? OP.reverse : byte & 2 ? OP.scrollSelect : OP.standby;
}

/** To be called for any byte but a word address. */
export function dropRow(state: State, step: number, { log, findings }: Recorder): void {
  if (state.pendingRow === NONE) return;
  findings.report(RULES.missingParameter, step, state.pendingRow);
  const rowStep = log.ops.lastIndexOf(OP.row, step);
  if (rowStep >= 0) log.ops[rowStep] = OP.loneRow;
  state.pendingRow = NONE;
}

export function instruct(state: State, byte: number, step: number, isSerial: boolean, out: Recorder): number {
  if (!(byte & 0x80)) dropRow(state, step, out);
  if (state.isLowByte && state.target > DDRAM) {
    out.findings.report(RULES.halfWord, step);
    state.isLowByte = false;
  }
  state.isStandby = false;
  if (byte === 0) out.findings.report(RULES.undefinedCommand, step, byte);
  const op =
    byte === 0
      ? OP.undefined
      : byte >> 5 === 1
        ? functionSet(state, byte, step, isSerial, out)
        : (state.RE ? extended : basic)(state, byte, step, out);
  out.log.record(step, op, byte, op === OP.setGdram ? state.word >> 4 : 0);
  return op;
}

const addressOf = ({ target, word, isLowByte }: State): number =>
  target === NONE ? NONE : target + 2 * word + Number(isLowByte);

/** Returns whether a word was completed. */
function advanceAddress(state: State): boolean {
  state.isLowByte = !state.isLowByte;
  if (!state.isLowByte) stepWord(state, state.increments ? 1 : -1);
  return !state.isLowByte;
}

export function write(state: State, word: number, step: number, { log, findings }: Recorder): void {
  const [address, isText] = [addressOf(state), state.target === DDRAM];
  log.record(step, word > 0xff ? OP.unknownWrite : isText ? OP.writeText : OP.write, word, address);
  if (address === NONE) return;
  const high = state.ram[address - 1];
  if (isText && state.isLowByte && word >= FIRST_WIDE_CODE && word <= 0xff && high > 0 && high < 0x80)
    findings.report(RULES.wideSplit, step, word);
  [state.ram[address], state.hasWrittenRam, state.needsDummyRead] = [word, true, true];
  if (advanceAddress(state) && isText && state.shiftsOnWrite)
    state.shift = (state.shift + (state.increments ? 1 : -1)) & 15;
}

export function read(state: State, word: number, step: number, { log, findings }: Recorder): void {
  const [address, byte] = [addressOf(state), word & 0xff];
  if (state.needsDummyRead) {
    state.needsDummyRead = false;
    return log.record(step, OP.dummyRead, byte, NONE);
  }
  log.record(step, word > 0xff ? OP.unknownRead : OP.read, byte, address);
  if (address === NONE) return;
  if (contradicts(state.ram[address], byte, word >> 8))
    findings.report(RULES.readback, step, mismatchDetail(state.ram[address] & 0xff, byte));
  advanceAddress(state);
}
