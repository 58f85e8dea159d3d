/** More than a chunk of a file usually holds. A byte loop stops when its scan is full. */
export const SCAN_ROWS = 1 << 15;

const [END, LINES, COUNT, TOTALS] = [0, 1, 2, 4];
/** With room for the changes that follow a VCD's last time stamp. */
const ROOM = SCAN_ROWS + 2;
export const SCAN_BYTES = 8 * ROOM + 4 * (2 * ROOM + TOTALS);

/**
 * What a byte loop makes of some text: times and levels, as the text gives them. It does not depend on the text
 * before it, so another thread can make it while that text is still being read.
 */
export class Scan {
  readonly times: Float64Array;
  readonly levels: Int32Array;
  /** In a VCD: the lines that the text has set so far. The others keep the levels that they had before it. */
  readonly given: Int32Array;
  private readonly totals: Int32Array;

  constructor(memory: ArrayBufferLike = new ArrayBuffer(SCAN_BYTES), offset = 0) {
    this.times = new Float64Array(memory, offset, ROOM);
    this.levels = new Int32Array(memory, offset + 8 * ROOM, ROOM);
    this.given = new Int32Array(memory, offset + 12 * ROOM, ROOM);
    this.totals = new Int32Array(memory, offset + 16 * ROOM, TOTALS);
  }

  /** The offset of the first byte that was not scanned. */
  get end(): number {
    return this.totals[END];
  }

  /** The line feeds that were passed. */
  get lines(): number {
    return this.totals[LINES];
  }

  get count(): number {
    return this.totals[COUNT];
  }

  clear(): void {
    this.levels[0] = this.given[0] = 0;
    this.finish(0, 0, 0);
  }

  finish(end: number, lines: number, count: number): void {
    this.totals[END] = end;
    this.totals[LINES] = lines;
    this.totals[COUNT] = count;
  }
}
