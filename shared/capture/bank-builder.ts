import { grown } from '../base/arrays.ts';
import { type Block, BLOCK_ROWS, LEAD_ROWS, pack } from './blocks.ts';
import { Rows } from './rows.ts';

/** So few are not worth packing. */
const MOST_PLAIN_ROWS = 16 * BLOCK_ROWS;
/** The last row may yet be replaced. */
const OPEN_ROWS = 2;

/** Collects a bank's rows. The readers' byte loops write to the arrays directly, after `reserve`. */
export class BankBuilder {
  /** The latest rows. Those before them are packed. */
  count = 0;
  times = new Float64Array(64);
  levels = new Int32Array(64);
  unknown: Int32Array | undefined;
  /** The bits that are recorded. The others stay 0, and take no rows. */
  kept = -1;
  private blocks: Block[] = [];
  /** Of the latest rows, those that are packed too. */
  private lead = 0;

  get total(): number {
    return this.blocks.length * BLOCK_ROWS + this.count - this.lead;
  }

  reserve(rows: number): void {
    if (this.count > MOST_PLAIN_ROWS) this.packBlocks();
    const needed = this.count + rows;
    if (needed <= this.times.length) return;
    this.times = grown(this.times, this.count, needed);
    this.levels = grown(this.levels, this.count, needed);
    this.unknown &&= grown(this.unknown, this.count, needed);
  }

  /** Records the levels from `time` on. A second call for the same time replaces the first. */
  put(time: number, levels: number, unknown = 0): void {
    levels &= this.kept;
    unknown &= this.kept;
    if (this.count > 0 && this.times[this.count - 1] === time) this.count--;
    const last = this.count - 1;
    if (last >= 0 && this.levels[last] === levels && (this.unknown?.[last] ?? 0) === unknown) {
      if (this.unknown) this.unknown[this.count] = 0;
      return;
    }
    if (this.count === this.times.length) this.reserve(1);
    if (unknown !== 0) this.unknown ??= new Int32Array(this.times.length);
    const row = this.count++;
    this.times[row] = time;
    this.levels[row] = levels;
    if (this.unknown) this.unknown[row] = unknown;
  }

  /** Puts the rows so far again, each with other levels. */
  rewrite(change: (levels: number, time: number) => number): void {
    if (this.count === 0) return;
    const rows = this.finish();
    Object.assign(this, new BankBuilder(), { kept: this.kept });
    for (let row = 0; row < rows.count; row++)
      this.put(rows.timeAt(row), change(rows.at(row), rows.timeAt(row)), rows.unknownAt(row));
  }

  /** Forgets these bits, in the rows so far and in those to come. */
  leaveOut(bits: number): void {
    this.kept &= ~bits;
    this.rewrite((levels) => levels);
  }

  /** Forgets most rows outside a span of time, and none that tells the levels inside it. */
  keepOnly(from: number, to: number): void {
    const { blocks } = this;
    const first = Math.max(
      0,
      blocks.findLastIndex(({ start }) => start <= from),
    );
    this.blocks = blocks.slice(
      first,
      Math.max(
        first,
        blocks.findLastIndex(({ start }) => start <= to),
      ) + 1,
    );
  }

  /** The rows so far. They hold until more are put. */
  finish(): Rows {
    if (this.count === 0) this.put(0, 0, -1);
    const { count, lead } = this;
    if (lead === 0 && count <= MOST_PLAIN_ROWS) {
      const [levels, unknown] = [this.levels.subarray(0, count), this.unknown?.subarray(0, count)];
      return Rows.of({ times: this.times.subarray(0, count), levels, unknown });
    }
    const blocks = [...this.blocks];
    for (let from = lead; from < count; from += BLOCK_ROWS)
      blocks.push(pack(this, from, Math.min(count, from + BLOCK_ROWS)));
    return Rows.ofBlocks(blocks);
  }

  private packBlocks(): void {
    let from = this.lead;
    for (; from + BLOCK_ROWS + OPEN_ROWS <= this.count; from += BLOCK_ROWS)
      this.blocks.push(pack(this, from, from + BLOCK_ROWS));
    const [end, start] = [this.count, from - (this.lead = LEAD_ROWS)];
    for (const column of [this.times, this.levels, this.unknown]) column?.copyWithin(0, start, end);
    this.count -= start;
    this.unknown?.fill(0, this.count, end);
  }
}

/** Each row with the levels that `levelsAt` gives it, asked for in order, and with only the `kept` bits. */
export function rebuilt(rows: Rows, levelsAt: (row: number) => number, kept = -1): Rows {
  const builder = Object.assign(new BankBuilder(), { kept });
  for (let row = 0; row < rows.count; row++) builder.put(rows.timeAt(row), levelsAt(row), rows.unknownAt(row));
  return builder.finish();
}
