// Pieces of text wait in shared memory, where two threads scan them: the reader's own, and a worker.
// The reader then takes the scans in order. A worker that is late, or never starts, only leaves it more to scan.
import { type RowsPlan, scanRows } from './csv/scan-rows.ts';
import { Scan, SCAN_BYTES } from './scan.ts';
import { type ChangesPlan, scanChanges } from './vcd/scan-changes.ts';

export type ScanPlan = ChangesPlan | RowsPlan;

/** All that a worker needs. */
export interface ScanJob {
  plan: ScanPlan;
  memory: SharedArrayBuffer;
}

/** The most that a slot holds. It is small enough to stay in the processor's cache while it is parsed. */
export const PIECE_BYTES = 1 << 18;
/** Enough to keep the worker busy while the reader packs its rows. */
const SLOTS = 32;
/** Text is copied into shared memory a word at a time only if both ends lie alike within their words. */
const WORD_BYTES = 8;
const TEXT_BYTES = PIECE_BYTES + WORD_BYTES;
const SLOT_BYTES = TEXT_BYTES + SCAN_BYTES;

/** The shared counters: the pieces that were added, and those that a thread has begun. Each slot's span and state follow. */
const [ADDED, CLAIMED, STARTS, LENGTHS, STATES, COUNTERS] = [0, 1, 2, 2 + SLOTS, 2 + 2 * SLOTS, 2 + 3 * SLOTS];
const [WAITING, SCANNED] = [0, 1];
/** In place of the number of pieces. */
const CLOSED = -1;

export const scanJobFor = (plan: ScanPlan): ScanJob => ({
  plan,
  memory: new SharedArrayBuffer(SLOTS * SLOT_BYTES + 4 * COUNTERS),
});

export class ScanRing {
  private readonly counters: Int32Array;
  private readonly scans: Scan[] = [];
  private taken = 0;

  constructor(private readonly job: ScanJob) {
    this.counters = new Int32Array(job.memory, SLOTS * SLOT_BYTES, COUNTERS);
    for (let slot = 0; slot < SLOTS; slot++) this.scans.push(new Scan(job.memory, slot * SLOT_BYTES + TEXT_BYTES));
  }

  get isEmpty(): boolean {
    return this.counters[ADDED] <= this.taken;
  }

  get isFull(): boolean {
    return this.counters[ADDED] - this.taken === SLOTS;
  }

  add(piece: Uint8Array): void {
    const { counters } = this;
    const slot = counters[ADDED] % SLOTS;
    counters[STARTS + slot] = slot * SLOT_BYTES + (piece.byteOffset % WORD_BYTES);
    counters[LENGTHS + slot] = piece.length;
    counters[STATES + slot] = WAITING;
    this.textOf(slot).set(piece);
    Atomics.add(counters, ADDED, 1);
    Atomics.notify(counters, ADDED);
  }

  /** The oldest piece and its scan. They hold until the next piece is added. */
  take(): { piece: Uint8Array; scan: Scan } {
    const { counters } = this;
    const slot = this.taken++ % SLOTS;
    while (Atomics.load(counters, STATES + slot) === WAITING)
      if (!this.scanNext()) Atomics.wait(counters, STATES + slot, WAITING);
    return { piece: this.textOf(slot), scan: this.scans[slot] };
  }

  close(): void {
    Atomics.store(this.counters, ADDED, CLOSED);
    Atomics.notify(this.counters, ADDED);
  }

  /** Scans the oldest piece that no thread has begun. False if there is none. */
  scanNext(): boolean {
    const {
      counters,
      job: { plan },
    } = this;
    const next = Atomics.load(counters, CLAIMED);
    if (next >= Atomics.load(counters, ADDED)) return false;
    if (Atomics.compareExchange(counters, CLAIMED, next, next + 1) !== next) return this.scanNext();
    const slot = next % SLOTS;
    const [text, scan] = [this.textOf(slot), this.scans[slot]];
    // If this thread fails, the reader finds an empty scan, and reads the piece itself.
    scan.clear();
    try {
      if (plan.format === 'vcd') scanChanges(plan, text, 0, scan);
      else scanRows(plan, text, 0, scan);
    } finally {
      Atomics.store(counters, STATES + slot, SCANNED);
      Atomics.notify(counters, STATES + slot);
    }
    return true;
  }

  /** The worker's side. Returns when the reader closes the ring. */
  serve(): void {
    for (let added; (added = Atomics.load(this.counters, ADDED)) !== CLOSED;)
      if (!this.scanNext()) Atomics.wait(this.counters, ADDED, added);
  }

  private textOf(slot: number): Uint8Array {
    return new Uint8Array(this.job.memory, this.counters[STARTS + slot], this.counters[LENGTHS + slot]);
  }
}
