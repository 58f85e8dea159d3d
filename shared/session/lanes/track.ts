// A line or a bus over time. Each question takes time in proportion to its pixels, however many edges there are.
import type { Span } from '../../analysis/findings.ts';
import { lowestBit, range } from '../../base/arrays.ts';
import type { Rows } from '../../capture/rows.ts';
import { watching } from '../../wiring/roles.ts';
import type { Trace } from '../../wiring/trace.ts';
import { type Measure, PIXEL, type Segment } from '../protocol.ts';

export class Track {
  constructor(
    private readonly rows: Rows,
    private readonly mask: number,
    /** `0` or `1` for a line, hexadecimal for a bus, and `X` or `Z` for either. */
    private readonly valueOf: (row: number) => string,
  ) {}

  static ofBank(rows: Rows, mask: number): Track {
    const digits = Math.ceil((32 - Math.clz32(mask) - lowestBit(mask)) / 4);
    return new Track(rows, mask, (row) => {
      const floating = rows.unknownAt(row) & mask;
      if (floating) return (rows.at(row) & floating) === floating ? 'Z' : 'X';
      return ((rows.at(row) & mask) >>> lowestBit(mask)).toString(16).toUpperCase().padStart(digits, '0');
    });
  }

  static ofTrace({ rows }: Trace, mask: number, valueOf: (word: number) => string): Track {
    return new Track(rows, watching(mask), (row) => valueOf(rows.at(row)));
  }

  /** The first edge after `time`, or the last before it. */
  edge(time: number, direction: 1 | -1): number | undefined {
    const row = this.rows.rowAt(time);
    const start = direction > 0 ? Math.max(0, row) : row + Number(this.rows.timeAt(row) < time);
    return this.timeOfChange(start, direction);
  }

  measure(time: number): Measure {
    const row = Math.max(0, this.rows.rowAt(time));
    const to = this.timeOfChange(row, 1);
    return {
      value: this.valueOf(row),
      from: this.timeOfChange(row + 1, -1),
      to,
      next: to === undefined ? undefined : this.edge(to, 1),
    };
  }

  pixels(view: Span, width: number): Uint8Array {
    const pixels = new Uint8Array(width);
    this.forEachRun(view, width, (left, right, value) => {
      const level = value === '0' ? PIXEL.LOW : value === '1' ? PIXEL.HIGH : PIXEL.UNKNOWN;
      pixels.fill(value === undefined ? PIXEL.CHANGING : level, left, right);
    });
    return pixels;
  }

  values(view: Span, width: number): Segment[] {
    const segments: Segment[] = [];
    this.forEachRun(view, width, (left, right, value) =>
      segments.push({ left, right, tone: 'command', labels: value === undefined ? [] : [value] }),
    );
    return segments;
  }

  private timeOfChange(row: number, direction: 1 | -1): number | undefined {
    const next = this.rows.nextChange(row, this.mask, direction);
    return next < 0 ? undefined : this.rows.timeAt(next);
  }

  /** Calls back for each stretch of pixels in which the track holds a value, and each in which it changes. */
  private forEachRun(
    { from, to }: Span,
    width: number,
    visit: (left: number, right: number, value?: string) => void,
  ): void {
    const { rows, mask } = this;
    const timeOf = (pixel: number): number => from + ((to - from) * pixel) / width;
    const changing = range(width).map((pixel) => rows.changesWithin(timeOf(pixel), timeOf(pixel + 1), mask));
    for (let left = 0, right = 1; left < width; left = right++) {
      const isChanging = changing[left];
      while (right < width && changing[right] === isChanging) right++;
      visit(left, right, isChanging ? undefined : this.valueOf(Math.max(0, rows.rowAt(timeOf(left)))));
    }
  }
}
