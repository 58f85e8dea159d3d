// Up to 32 lines over time. Few rows are plain arrays; many are blocks, of which one at a time is unpacked.
import { lastAtMost } from '../base/arrays.ts';
import {
  type Block,
  BLOCK_BITS,
  BLOCK_ROWS,
  changesIn,
  type Columns,
  LEAD_ROWS,
  type Levels,
  roomForBlock,
  unpack,
} from './blocks.ts';

interface Packed {
  blocks: readonly Block[];
  /** The blocks' rows that come before row 0. */
  skipped: number;
  /** From the blocks' times to the rows'. */
  timeOf?: (time: number) => number;
}

/** Neighbouring rows, from row `first` on. */
export interface Piece extends Columns {
  first: number;
}

const NO_ROWS: Columns = { times: new Float64Array(), levels: new Int32Array() };

/** Row 0 holds the first levels, and each later row a moment at which one changed. Reading them in order is quick. */
export class Rows {
  /** The rows that are at hand, from row `first` on. */
  private times: Float64Array;
  private levels: Int32Array;
  private unknown: Int32Array | undefined;
  private first = 0;
  private room: Required<Columns> | undefined = undefined;

  private constructor(
    readonly count: number,
    readonly hasUnknown: boolean,
    { times, levels, unknown }: Columns,
    private readonly packed?: Packed,
  ) {
    this.times = times;
    this.levels = levels;
    this.unknown = unknown;
  }

  static of(columns: Columns): Rows {
    return new Rows(columns.times.length, columns.unknown !== undefined, columns);
  }

  /** Each block but the last is full. */
  static ofBlocks(blocks: readonly Block[]): Rows {
    const count = (blocks.length - 1) * BLOCK_ROWS + blocks[blocks.length - 1].codes.length - LEAD_ROWS;
    return new Rows(
      count,
      blocks.some(({ unknown }) => unknown),
      NO_ROWS,
      { blocks, skipped: 0 },
    );
  }

  /** The levels of a row; 0 outside the rows. */
  at(row: number): number {
    return (row - this.first) >>> 0 < this.levels.length || this.fetch(row) ? this.levels[row - this.first] : 0;
  }

  /** NaN outside the rows. */
  timeAt(row: number): number {
    return (row - this.first) >>> 0 < this.times.length || this.fetch(row) ? this.times[row - this.first] : NaN;
  }

  unknownAt(row: number): number {
    const isAtHand = this.hasUnknown && ((row - this.first) >>> 0 < this.times.length || this.fetch(row));
    return isAtHand && this.unknown ? this.unknown[row - this.first] : 0;
  }

  /** The bits in which a row differs from the one before. */
  changesAt(row: number): number {
    return this.at(row) ^ this.at(row - 1);
  }

  /** The last row at or before a time; -1 if there is none. */
  rowAt(time: number): number {
    if (this.packed)
      this.fetch(Math.max(0, Math.min(this.count - 1, this.blockAt(time) * BLOCK_ROWS - this.packed.skipped)));
    return this.first + lastAtMost(this.times, time);
  }

  /** The nearest row after `row`, or before it, in which a bit of `mask` changes; -1 if none does by the time `until`. */
  nextChange(row: number, mask: number, direction: 1 | -1, until = direction * Infinity): number {
    const { packed, hasUnknown, count } = this;
    // Going back, a change shows in the row before it.
    const back = direction < 0 ? 1 : 0;
    const isBounded = until !== direction * Infinity;
    const levels = this.at(row - back);
    const unknown = hasUnknown ? this.unknownAt(row - back) : 0;
    for (let next = row + direction; next > 0 && next < count; next += direction) {
      if (packed && !(packed.blocks[(next + packed.skipped) >> BLOCK_BITS].changes & mask))
        next = ((next + packed.skipped) | (BLOCK_ROWS - 1)) - packed.skipped - back * (BLOCK_ROWS - 1);
      else if (isBounded && direction * (this.timeAt(next) - until) > 0) break;
      else if ((this.at(next - back) ^ levels) & mask || (hasUnknown && (this.unknownAt(next - back) ^ unknown) & mask))
        return next;
    }
    return -1;
  }

  /** Whether a bit of `mask` changes after the time `from`, and by `to`. The blocks in between are not unpacked. */
  changesWithin(from: number, to: number, mask: number): boolean {
    if (this.packed) {
      const [low, high] = [from, to].map((time) => this.blockAt(time));
      let hasAny = false;
      for (let index = low; index <= high; index++) {
        if (!(this.packed.blocks[index].changes & mask)) continue;
        if (index > low + 1 && index < high) return true;
        hasAny = true;
      }
      if (!hasAny) return false;
    }
    return this.nextChange(Math.max(0, this.rowAt(from)), mask, 1, to) >= 0;
  }

  /** False only if no two rows are as close as `step`, which the blocks tell without being unpacked. */
  mayStepWithin(step: number): boolean {
    const { blocks, timeOf = (time: number) => time } = this.packed ?? {};
    return (
      blocks?.some(({ steps, start }) =>
        steps.some((length) => length > 0 && timeOf(start + length) - timeOf(start) <= step + 1),
      ) ?? true
    );
  }

  /**
   * All the rows in order, as short plain arrays: quicker than `at`, for a loop over millions of rows. The arrays hold
   * only until the next piece is asked for.
   */
  *pieces(): Generator<Piece> {
    const cursor = this.slice(0);
    for (let first = 0; first < cursor.count;) {
      cursor.fetch(first);
      const from = first - cursor.first;
      const to = Math.min(cursor.times.length, from + LEAD_ROWS + BLOCK_ROWS);
      const { times, levels, unknown } = cursor;
      yield {
        first,
        times: times.subarray(from, to),
        levels: levels.subarray(from, to),
        unknown: unknown?.subarray(from, to),
      };
      first += to - from;
    }
  }

  some(test: (levels: number) => unknown): boolean {
    for (let row = 0; row < this.count; row++) if (test(this.at(row))) return true;
    return false;
  }

  slice(from: number, to = this.count): Rows {
    const { packed, times, levels, unknown } = this;
    const end = Math.min(to, this.count);
    if (packed)
      return new Rows(Math.max(0, end - from), this.hasUnknown, NO_ROWS, { ...packed, skipped: packed.skipped + from });
    return Rows.of({
      times: times.subarray(from, end),
      levels: levels.subarray(from, end),
      unknown: unknown?.subarray(from, end),
    });
  }

  /** The same moments with other levels, all known. `change` must treat each entry by itself. */
  mapped(change: (some: Levels) => Int32Array): Rows {
    const { packed, times, levels, unknown } = this;
    if (!packed) return Rows.of({ times, levels: change({ levels, unknown }) });
    const blocks = packed.blocks.map((block): Block => {
      const { steps, codes, leadStart, start } = block;
      const levels = change(block);
      return { levels, unknown: undefined, steps, codes, leadStart, start, changes: changesIn({ levels }) };
    });
    return new Rows(this.count, false, NO_ROWS, { ...packed, blocks });
  }

  /** Each time multiplied by a whole number. The blocks' steps then still add up, and no row needs rounding as it is read. */
  scaled(factor: number): Rows {
    const { packed } = this;
    if (!packed || packed.timeOf) return this.retimed((time) => time * factor);
    const blocks = packed.blocks.map((block) => ({
      ...block,
      steps: block.steps.map((step) => step * factor),
      leadStart: block.leadStart * factor,
      start: block.start * factor,
    }));
    return new Rows(this.count, this.hasUnknown, NO_ROWS, { ...packed, blocks });
  }

  /** The same levels at other times, in the same order. */
  retimed(change: (time: number) => number): Rows {
    const { packed, times, levels, unknown } = this;
    if (!packed) return Rows.of({ times: times.map(change), levels, unknown });
    const { timeOf } = packed;
    return new Rows(this.count, this.hasUnknown, NO_ROWS, {
      ...packed,
      timeOf: timeOf ? (time) => change(timeOf(time)) : change,
    });
  }

  /** Of the blocks that hold these rows, the last that starts by `time`; else the first. */
  private blockAt(time: number): number {
    const { blocks = [], skipped = 0, timeOf } = this.packed ?? {};
    let [low, high] = [skipped >> BLOCK_BITS, (skipped + this.count - 1) >> BLOCK_BITS];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((timeOf?.(blocks[middle].start) ?? blocks[middle].start) <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Brings a row to hand, if there is such a row. */
  private fetch(row: number): boolean {
    const { packed, count, hasUnknown } = this;
    if (!packed || !(row >= 0 && row < count)) return false;
    const index = (row + packed.skipped) >> BLOCK_BITS;
    const [block, lead] = [packed.blocks[index], index * BLOCK_ROWS - LEAD_ROWS - packed.skipped];
    const [from, to] = [Math.max(0, -lead), Math.min(block.codes.length, count - lead)];
    if (this.room && this.first === lead + from && this.times.length === to - from) return true;
    const room = (this.room ??= roomForBlock());
    unpack(block, room, hasUnknown);
    const { timeOf } = packed;
    if (timeOf) for (let at = from; at < to; at++) room.times[at] = timeOf(room.times[at]);
    this.first = lead + from;
    this.times = room.times.subarray(from, to);
    this.levels = room.levels.subarray(from, to);
    this.unknown = hasUnknown ? room.unknown.subarray(from, to) : undefined;
    return true;
  }
}
