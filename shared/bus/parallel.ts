// The 68 and 80 buses: from a trace to transfers, measuring every interval on the way.
import type { TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import { DATA_LINES, LINE, UNKNOWN_SHIFT, watching } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';
import { BusResult } from './bus-result.ts';
import { rowOfReadValue } from './read-value.ts';
import { BUS_CONFLICT } from './rules.ts';
import { READ, RS_HIGH } from './transfers.ts';

const { RS, RW, E, CS, WR, RD, RES, VDD } = LINE;
const ADDRESS = watching(RS | RW);
const CONTROL = E | CS | WR | RD | RES | VDD;
const CONTROL_SHIFT = 10;

/** What the control lines amount to. The strobe pin may be active while CS, RES or VDD keeps the strobe shut. */
const STROBE = 3;
const WRITING = 1;
const READING = 2;
const CONFLICT = 3;
const PIN_ACTIVE = 4;

function phasesOf(bus: '68' | '80'): Uint8Array {
  return Uint8Array.from({ length: (CONTROL >> CONTROL_SHIFT) + 1 }, (_, index) => {
    const word = index << CONTROL_SHIFT;
    // On the 68 bus RW tells a read from a write, and only when the strobe closes.
    const pins = bus === '68' ? (word & E ? WRITING : 0) : (word & WR ? 0 : WRITING) | (word & RD ? 0 : READING);
    const listening = (word & (CS | RES | VDD)) === (RES | VDD);
    return (pins ? PIN_ACTIVE : 0) | (listening ? pins : 0);
  });
}

/** A time that the capture did not see is NaN, and the checker passes over intervals that rest on one. */
class ParallelBus {
  readonly result: BusResult;
  private addressChange = NaN;
  private dataChange = NaN;
  private selectFall = NaN;
  private selectRise = NaN;
  private pinOpen = NaN;
  private pinClose = NaN;
  private open = NaN;
  private openRow = 0;
  /** The latest strobe, and the latest write and read. */
  private lastOpen = NaN;
  private lastClose = NaN;
  private readonly lastOpenOfKind = Float64Array.of(NaN, NaN);
  private readonly lastCloseOfKind = Float64Array.of(NaN, NaN);
  private step = 0;
  private isRead = 0;
  /** The lines whose next change ends a hold time of the latest strobe. */
  private heldLines = 0;
  private awaitsSelectHold = false;
  private pinStrobed = false;
  private followsConflict = false;
  private dataMask = watching(DATA_LINES);

  constructor(
    private readonly trace: Trace,
    private readonly checker: TimingChecker,
    private readonly dataLinesOfStep: Uint8Array | undefined,
  ) {
    this.result = new BusResult(checker, trace.words[0], trace.words.length);
    this.chooseDataLines();
  }

  scan(phases: Uint8Array): void {
    const { times, words } = this.trace;
    let before = words[0];
    let phase = phases[(before & CONTROL) >> CONTROL_SHIFT];
    for (let row = 1; row < words.length; row++) {
      const word = words[row];
      const changed = word ^ before;
      const time = times[row];
      const next = phases[(word & CONTROL) >> CONTROL_SHIFT];
      const strobeChanged = (next ^ phase) & STROBE;

      // The close comes first and the open last, so that a change in the same sample is a hold or a setup of 0.
      if (strobeChanged && phase & STROBE) this.endStrobe(row, phase & STROBE, next & STROBE);
      if (changed & this.heldLines) this.endHolds(time, word, changed);
      if (changed & ADDRESS) this.addressChange = time;
      if (changed & this.dataMask) this.dataChange = time;
      if (changed & CS) {
        if (word & CS) this.selectRise = time;
        else this.selectFall = time;
      }
      if ((next ^ phase) & PIN_ACTIVE) this.followPin(time, before, next & PIN_ACTIVE);
      if (this.awaitsSelectHold) this.endSelectHold(next);
      if (changed & (RES | VDD)) this.followSupply(time, word, changed);
      if (strobeChanged && next & STROBE) this.startStrobe(row, next & STROBE);
      before = word;
      phase = next;
    }
  }

  private chooseDataLines(): void {
    if (this.dataLinesOfStep) this.dataMask = watching(this.dataLinesOfStep[this.result.transfers.count] || DATA_LINES);
  }

  private followSupply(time: number, word: number, changed: number): void {
    this.result.followSupply(time, word, changed);
    this.chooseDataLines();
  }

  private followPin(time: number, before: number, active: number): void {
    if (active) {
      this.pinOpen = time;
      this.pinStrobed = false;
    } else {
      this.pinClose = time;
      if (!this.pinStrobed) this.result.ignorePulse(before);
    }
  }

  private startStrobe(row: number, kind: number): void {
    this.open = this.trace.times[row];
    this.openRow = row;
    if (kind === CONFLICT) this.checker.findings.report(BUS_CONFLICT, this.result.transfers.count);
  }

  private endStrobe(row: number, kind: number, nextKind: number): void {
    const { checker, open, dataMask } = this;
    const { times, words } = this.trace;
    this.pinStrobed = true;
    // The part of a pulse before or after WR and RD overlap is no transfer either.
    const overlaps = nextKind === CONFLICT || kind === CONFLICT || this.followsConflict;
    this.followsConflict = kind === CONFLICT && nextKind !== 0;
    if (overlaps || (words[row] & (RES | VDD)) !== (RES | VDD)) return;

    const close = times[row];
    const word = words[row - 1];
    const isRead = kind === READING || word & RW ? 1 : 0;
    const step = this.result.transfers.count;
    checker.measure(SLOT.width + isRead, open, close, step, step);
    checker.measure(SLOT.cycle + isRead, this.lastOpen, open, step, step);
    checker.measure(SLOT.cycleToClose + isRead, this.lastClose, close, step, step);
    checker.measure(SLOT.recovery + isRead, this.lastClose, open, step, step);
    checker.measure(SLOT.cycleOfKind + isRead, this.lastOpenOfKind[isRead], open, step, step);
    checker.measure(SLOT.recoveryOfKind + isRead, this.lastCloseOfKind[isRead], open, step, step);
    checker.measure(SLOT.addressSetup + isRead, this.addressChange, open, step, step);
    checker.measure(SLOT.addressSetupToClose + isRead, this.addressChange, close, step, step);

    const closedBySelect = words[row] & CS && !((words[row] ^ word) & (E | WR | RD));
    const selectIsStrobe = closedBySelect && checker.table?.selectMayStrobe && !(this.selectFall <= this.pinOpen);
    if (!selectIsStrobe) checker.measure(SLOT.selectSetup + isRead, this.selectFall, this.pinOpen, step, step);
    this.awaitsSelectHold = !selectIsStrobe;

    let data = word;
    if (isRead) data = this.readValue(row, step);
    else checker.measure(SLOT.dataSetup, this.dataChange, close, step, step);
    // If the host took the bus back before the close, the module's hold cannot be seen.
    this.heldLines = (data ^ word) & dataMask ? ADDRESS : ADDRESS | dataMask;

    const flags = (word & RS ? RS_HIGH : 0) | (isRead ? READ : 0);
    this.result.transfers.add(open || 0, close, flags, data & DATA_LINES, (data >> UNKNOWN_SHIFT) & DATA_LINES);
    this.lastOpen = this.lastOpenOfKind[isRead] = open;
    this.lastClose = this.lastCloseOfKind[isRead] = close;
    this.step = step;
    this.isRead = isRead;
    this.chooseDataLines();
  }

  private readValue(closeRow: number, step: number): number {
    const { trace, checker, openRow, dataMask } = this;
    const validFrom = trace.times[openRow] + (checker.limitOf(SLOT.access + 1) || 0);
    const row = rowOfReadValue(trace, openRow, closeRow, validFrom, dataMask);
    const arrived = row > 0 && (trace.words[row] ^ trace.words[row - 1]) & dataMask;
    if (arrived) checker.measure(SLOT.access + 1, this.open, trace.times[row], step, step);
    return trace.words[row];
  }

  private endHolds(time: number, word: number, changed: number): void {
    const { checker, lastClose, step, isRead, heldLines } = this;
    if (changed & heldLines & ADDRESS) {
      checker.measure(SLOT.addressHold + isRead, lastClose, time, step, step);
      this.heldLines &= ~ADDRESS;
    }
    if (changed & heldLines & ~ADDRESS) {
      checker.measure(isRead ? SLOT.readHold + 1 : SLOT.dataHold, lastClose, time, step, step);
      const floats = word & (word >> UNKNOWN_SHIFT) & heldLines & DATA_LINES;
      if (isRead && floats) checker.measure(SLOT.readRelease + 1, lastClose, time, step, step);
      this.heldLines &= ADDRESS;
    }
  }

  /** CS is measured against the strobe pin's own edge, which may come after it. */
  private endSelectHold(phase: number): void {
    const pinHasClosed = this.pinClose >= this.lastClose;
    const selectHasRisen = this.selectRise >= this.lastClose;
    if (pinHasClosed && selectHasRisen) {
      this.checker.measure(SLOT.selectHold + this.isRead, this.pinClose, this.selectRise, this.step, this.step);
      this.awaitsSelectHold = false;
    } else if (phase & STROBE) this.awaitsSelectHold = false;
  }
}

/** `dataLinesOfStep` narrows the data lines that count, where the controller is in 4-bit mode. */
export function decodeParallel(
  trace: Trace,
  bus: '68' | '80',
  checker: TimingChecker,
  dataLinesOfStep?: Uint8Array,
): BusResult {
  const decoder = new ParallelBus(trace, checker, dataLinesOfStep);
  decoder.scan(phasesOf(bus));
  return decoder.result;
}
