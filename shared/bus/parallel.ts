// The 6800 and 8080 buses: from a trace to transfers, measuring every interval on the way.
import type { Piece } from '../capture/rows.ts';
import type { TimingChecker } from '../timing/checker.ts';
import type { Gauge } from '../timing/gauge.ts';
import { SLOT } from '../timing/intervals.ts';
import { DATA_LINES, LINE, UNKNOWN_SHIFT, watching } from '../wiring/roles.ts';
import type { BusResult } from './bus-result.ts';
import type { Usage } from './link.ts';
import { readValue } from './read-value.ts';
import { BUS_CONFLICT } from './rules.ts';
import type { Stretch } from './stretches.ts';
import { READ, RS_HIGH, type Transfers } from './transfers.ts';

const { RS, RW, E, CS, WR, RD, RES, VDD } = LINE;
const CONTROL = E | CS | WR | RD | RES | VDD;
const CONTROL_SHIFT = 10;

/** What the control lines amount to. The strobe pin may be active while CS, RES or VDD keeps the strobe shut. */
const STROBE = 3;
const WRITING = 1;
const READING = 2;
const CONFLICT = 3;
const PIN_ACTIVE = 4;

/** How a module with several controllers tells them apart. */
export interface Chips {
  /** The lines that open a strobe while they are high. */
  strobes: number;
  /** The lines that are timed as RS is. */
  selects: number;
  /** A bit for each chip that listens while the lines are as in `word`. */
  reachedBy(word: number, wired: number): number;
}

function phasesOf(bus: '68' | '80', wired: number, chips?: Chips): Uint8Array {
  return Uint8Array.from({ length: (CONTROL >> CONTROL_SHIFT) + 1 }, (_, index) => {
    const word = index << CONTROL_SHIFT;
    // On the 6800 bus RW tells a read from a write, and only when the strobe closes.
    const pins =
      bus === '68'
        ? word & (chips?.strobes ?? E)
          ? WRITING
          : 0
        : (word & WR ? 0 : WRITING) | (word & RD ? 0 : READING);
    const isSelected = chips ? chips.reachedBy(word, wired) !== 0 : !(word & CS);
    return (pins ? PIN_ACTIVE : 0) | (isSelected && word & RES && word & VDD ? pins : 0);
  });
}

/** The edges that intervals run between, as indexes. Each of the last two is followed by its twin for reads. */
const OPEN = 0;
const CLOSE = 1;
const ADDRESS_CHANGE = 2;
const DATA_CHANGE = 3;
const SELECT_FALL = 4;
const SELECT_RISE = 5;
const PIN_OPEN = 6;
const PIN_CLOSE = 7;
const LAST_OPEN = 8;
const LAST_CLOSE = 9;
const LAST_OPEN_OF_KIND = 10;
const LAST_CLOSE_OF_KIND = 12;
/** The row that is being looked at. */
const NOW = 14;
const EDGES = 15;

interface GaugedInterval {
  gauge: Gauge;
  from: number;
  to: number;
}

/** Each interval that is known when a strobe closes, and that the table has a limit for. */
function intervalsAtClose(checker: TimingChecker, isRead: number, isOfMemory = false): GaugedInterval[] {
  const intervals = [
    [isOfMemory ? SLOT.memoryWidth : SLOT.width, OPEN, CLOSE],
    [SLOT.cycle, LAST_OPEN, OPEN],
    [SLOT.cycleToClose, LAST_CLOSE, CLOSE],
    [SLOT.recovery, LAST_CLOSE, OPEN],
    [isOfMemory ? SLOT.memoryCycle : SLOT.cycleOfKind, LAST_OPEN_OF_KIND + isRead, OPEN],
    [isOfMemory ? SLOT.memoryRecovery : SLOT.recoveryOfKind, LAST_CLOSE_OF_KIND + isRead, OPEN],
    [isOfMemory ? SLOT.memorySelectSetup : SLOT.selectSetupToClose, SELECT_FALL, CLOSE],
    [SLOT.addressSetup, ADDRESS_CHANGE, OPEN],
    [SLOT.addressSetupToClose, ADDRESS_CHANGE, CLOSE],
    ...(isRead ? [] : [[SLOT.dataSetup, DATA_CHANGE, CLOSE]]),
  ];
  return intervals.flatMap(([slot, from, to]) =>
    checker.hasLimit(slot + isRead) ? { gauge: checker.gauge(slot + isRead), from, to } : [],
  );
}

class ParallelBus {
  /** When each edge last came. One that the capture did not see is NaN, and the checker passes over it. */
  private readonly at = new Float64Array(EDGES).fill(NaN);
  private readonly intervalsAtClose: GaugedInterval[][];
  private readonly timesSelect: boolean;
  private readonly timesPinEdges: boolean;
  private readonly addressMask: number;
  private readonly transfers: Transfers;
  private readonly dataLinesOfStep: Uint8Array | undefined;
  /** Where each chip has a strobe of its own: when each last opened and closed. */
  private readonly lastOfChip: { open: number; close: number }[] = [];
  private openRow = 0;
  /** The latest strobe. */
  private step = 0;
  private isRead = 0;
  /** The lines whose next change ends a hold time of the latest strobe. */
  private heldLines = 0;
  private awaitsSelectHold = false;
  /** Whether the data lines have gone to `x` after a read, and may yet float. */
  private awaitsRelease = false;
  private pinStrobed = false;
  /** 1 while reads are of RAM. */
  private readsMemory = 0;
  /** Whether the strobe that is open is no transfer: the rest of an overlap of WR and RD, or a line that rises with the supply. */
  private isVoid = false;
  private dataMask = watching(DATA_LINES);

  constructor(
    private readonly trace: Stretch,
    private readonly checker: TimingChecker,
    private readonly result: BusResult,
    private readonly usage: Usage,
    private readonly lacksRw: boolean,
    private readonly chips: Chips | undefined,
    private readonly memoryReads: number[] | undefined,
  ) {
    this.transfers = result.transfers;
    this.dataLinesOfStep = usage.dataLinesOfStep;
    this.timesPinEdges = checker.table?.timesPinEdges ?? false;
    this.addressMask = watching(RS | RW | (chips?.selects ?? 0));
    this.intervalsAtClose = [
      intervalsAtClose(checker, 0),
      intervalsAtClose(checker, 1),
      intervalsAtClose(checker, 1, true),
    ];
    this.timesSelect = [SLOT.selectSetup, SLOT.selectHold].some(
      (slot) => checker.hasLimit(slot) || checker.hasLimit(slot + 1),
    );
    this.chooseDataLines();
  }

  scan(phases: Uint8Array): void {
    const { rows, follows, endsWithSupply } = this.trace;
    const strobeIn = (word: number): number => phases[(word & CONTROL) >> CONTROL_SHIFT] & STROBE;
    let before = rows.at(0);
    this.isVoid = follows === 'supply' && strobeIn(before) !== 0;
    for (const piece of rows.pieces()) before = this.scanPiece(piece, phases, before);
    if (strobeIn(before) === CONFLICT && !endsWithSupply) this.reportConflict();
  }

  private scanPiece({ first, times, levels }: Piece, phases: Uint8Array, before: number): number {
    const { at, addressMask } = this;
    let phase = phases[(before & CONTROL) >> CONTROL_SHIFT];
    for (let index = 0; index < levels.length; index++) {
      const row = first + index;
      const word = levels[index];
      const changed = word ^ before;
      const time = (at[NOW] = times[index]);
      const next = phases[(word & CONTROL) >> CONTROL_SHIFT];
      const strobeChanged = (next ^ phase) & STROBE;

      // The close comes first and the open last, so that a change in the same sample is a hold or a setup of 0.
      if (strobeChanged && phase & STROBE) this.endStrobe(row, before, word, phase & STROBE, next & STROBE);
      if (this.awaitsRelease && changed & this.dataMask) this.endRelease(word);
      if (changed & this.heldLines) this.endHolds(word, changed);
      if (changed & addressMask) at[ADDRESS_CHANGE] = time;
      if (changed & this.dataMask) at[DATA_CHANGE] = time;
      if (changed & CS) at[word & CS ? SELECT_RISE : SELECT_FALL] = time;
      if (next & ~phase & PIN_ACTIVE) {
        if (word & CS) this.measureSelectWait();
        at[PIN_OPEN] = time;
        this.pinStrobed = false;
      } else if (phase & ~next & PIN_ACTIVE) {
        at[PIN_CLOSE] = time;
        if (!this.pinStrobed) this.result.ignorePulse(before, time - at[PIN_OPEN]);
      }
      if (this.awaitsSelectHold) this.endSelectHold(next);
      if (changed & RES) this.followReset(word);
      if (strobeChanged && next & STROBE) {
        at[OPEN] = this.timesPinEdges ? this.pinOpening() : time;
        this.openRow = row;
        this.awaitsRelease = false;
      }
      before = word;
      phase = next;
    }
    return before;
  }

  private chooseDataLines(): void {
    const { dataLinesOfStep } = this;
    if (dataLinesOfStep) this.dataMask = watching(dataLinesOfStep[this.transfers.count] || DATA_LINES);
  }

  private followReset(word: number): void {
    this.result.followReset(this.at[NOW], word);
    this.chooseDataLines();
  }

  /** Measures from the rise of CS to the first pulse that is for another device. */
  private measureSelectWait(): void {
    const { at, step } = this;
    if (!(at[PIN_OPEN] > at[SELECT_RISE])) this.checker.measure(SLOT.selectWait, at[SELECT_RISE], at[NOW], step, step);
  }

  /** Where CS does the pulsing, the pin's fall belongs to an earlier strobe. */
  private pinOpening(): number {
    return this.pinStrobed || Number.isNaN(this.at[PIN_OPEN]) ? this.at[NOW] : this.at[PIN_OPEN];
  }

  /** An overlap whose start was not seen may only be lines that are coming up. */
  private reportConflict(): void {
    if (this.openRow > 0) this.checker.findings.report(BUS_CONFLICT, this.transfers.count);
  }

  /** `word` is the lines just before the close. */
  private endStrobe(row: number, word: number, after: number, kind: number, nextKind: number): void {
    const { at, dataMask } = this;
    this.pinStrobed = true;
    // The part of a pulse before or after WR and RD overlap is no transfer either.
    const overlaps = nextKind === CONFLICT || kind === CONFLICT || this.isVoid;
    this.isVoid = kind === CONFLICT && nextKind !== 0;
    if (kind === CONFLICT) this.reportConflict();
    if (overlaps || !(after & RES)) return;

    const open = at[OPEN];
    const close = (at[CLOSE] = at[NOW]);
    const isRead = kind === READING || word & RW ? 1 : 0;
    const step = this.transfers.count;
    this.step = step;
    this.isRead = isRead;
    const reached = this.chips ? this.reach(this.chips, row) : 0;
    const intervals = this.intervalsAtClose[isRead + (isRead & this.readsMemory)];
    for (const { gauge, from, to } of intervals) gauge.measure(at[from], at[to], step, step);
    if (this.timesSelect) this.measureSelectSetup(after, word ^ after);

    const data = isRead ? this.readValue(row, step) : word;
    // If the host took the bus back before the close, the module's hold cannot be seen.
    this.heldLines = (data ^ word) & dataMask ? this.addressMask : this.addressMask | dataMask;
    const flags = (word & RS ? RS_HIGH : 0) | (isRead ? READ : 0);
    if (this.memoryReads && !flags) this.readsMemory = Number(this.memoryReads.includes(data & DATA_LINES));
    if (this.lacksRw) this.countAnswer(flags & RS_HIGH);
    if (!isRead && word & (RS << UNKNOWN_SHIFT)) this.result.undefinedAddresses.add(step);
    this.transfers.add(open || this.trace.start, close, flags, data & DATA_LINES, (data >> UNKNOWN_SHIFT) & DATA_LINES);
    if (reached) this.transfers.setChips(step, reached);
    at[LAST_OPEN] = at[LAST_OPEN_OF_KIND + isRead] = open;
    at[LAST_CLOSE] = at[LAST_CLOSE_OF_KIND + isRead] = close;
    this.chooseDataLines();
  }

  /** The chips of the strobe that closes at `row`. Chips with strobes of their own also have cycles of their own. */
  private reach({ reachedBy, selects }: Chips, row: number): number {
    const { at, lastOfChip } = this;
    const { rows, wired } = this.trace;
    if (selects) return reachedBy(rows.at(row - 1), wired);
    let reached = 0;
    for (let open = this.openRow; open < row; open++) reached |= reachedBy(rows.at(open), wired);
    at[LAST_OPEN] = at[LAST_CLOSE] = NaN;
    for (let chip = 0; reached >> chip; chip++) {
      if (!((reached >> chip) & 1)) continue;
      const last = lastOfChip[chip];
      if (last && !(last.close < at[LAST_CLOSE])) [at[LAST_OPEN], at[LAST_CLOSE]] = [last.open, last.close];
      lastOfChip[chip] = { open: at[OPEN], close: at[CLOSE] };
    }
    return reached;
  }

  private countAnswer(level: number): void {
    const { at, checker } = this;
    const delay = at[DATA_CHANGE] - at[OPEN];
    this.result.answers[level].strobes++;
    if (delay > 0 && delay <= checker.limitOf(SLOT.access + 1) + checker.findings.resolution)
      this.result.answers[level].answered++;
  }

  private measureSelectSetup(word: number, changed: number): void {
    const { checker, at, step } = this;
    const closedBySelect = word & CS && !(changed & (E | WR | RD));
    const selectIsStrobe = closedBySelect && checker.table?.selectMayStrobe && !(at[SELECT_FALL] <= at[PIN_OPEN]);
    if (!selectIsStrobe) checker.measure(SLOT.selectSetup + this.isRead, at[SELECT_FALL], at[PIN_OPEN], step, step);
    this.awaitsSelectHold = !selectIsStrobe;
  }

  private readValue(closeRow: number, step: number): number {
    const { trace, checker, openRow, dataMask } = this;
    const access = (this.readsMemory ? SLOT.memoryAccess : SLOT.access) + 1;
    const validFrom = trace.rows.timeAt(openRow) + (checker.limitOf(access) || 0);
    const { status } = this.usage;
    const flags =
      status && Number((trace.rows.at(closeRow - 1) & RS) !== 0) === status.level ? status.flags : undefined;
    const { row, word } = readValue(trace, { openRow, closeRow, validFrom }, dataMask, flags);
    const arrived = row > 0 && trace.rows.changesAt(row) & dataMask;
    if (arrived) checker.measure(access, this.at[OPEN], trace.rows.timeAt(row), step, step);
    return word;
  }

  private endHolds(word: number, changed: number): void {
    const { isRead, heldLines } = this;
    if (changed & heldLines & this.addressMask) {
      this.measureHold(SLOT.addressHold + isRead);
      this.heldLines &= ~this.addressMask;
    }
    if (changed & heldLines & ~this.addressMask) {
      this.measureHold(isRead ? SLOT.readHold + 1 : SLOT.dataHold);
      if (isRead) this.endRelease(word);
      this.heldLines &= this.addressMask;
    }
  }

  private measureHold(slot: number): void {
    this.checker.measure(slot, this.at[LAST_CLOSE], this.at[NOW], this.step, this.step);
  }

  /** A simulated module drives `x` between its hold time and letting go. */
  private endRelease(word: number): void {
    const unknown = (word >> UNKNOWN_SHIFT) & this.dataMask & this.trace.probed & DATA_LINES;
    const floats = word & unknown;
    if (floats) this.measureHold(SLOT.readRelease + 1);
    this.awaitsRelease = unknown !== 0 && !floats;
  }

  /** CS is measured against the strobe pin's own edge, which may come after it. */
  private endSelectHold(phase: number): void {
    const pinHasClosed = this.at[PIN_CLOSE] >= this.at[LAST_CLOSE];
    const selectHasRisen = this.at[SELECT_RISE] >= this.at[LAST_CLOSE];
    if (pinHasClosed && selectHasRisen) {
      this.checker.measure(
        SLOT.selectHold + this.isRead,
        this.at[PIN_CLOSE],
        this.at[SELECT_RISE],
        this.step,
        this.step,
      );
      this.awaitsSelectHold = false;
    } else if (phase & STROBE) this.awaitsSelectHold = false;
  }
}

export function decodeParallel(
  stretch: Stretch,
  bus: '68' | '80',
  checker: TimingChecker,
  result: BusResult,
  usage: Usage,
  { chips, memoryReads }: { chips?: Chips; memoryReads?: number[] },
): void {
  const lacksRw = bus === '68' && !(stretch.wired & RW);
  new ParallelBus(stretch, checker, result, usage, lacksRw, chips, memoryReads).scan(
    phasesOf(bus, stretch.wired, chips),
  );
}
