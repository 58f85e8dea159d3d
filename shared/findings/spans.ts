const PAGE_BITS = 11;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** A list of spans of time that may grow to millions. It is held in pages, so that growing copies nothing. */
export class Spans {
  private readonly starts: Float64Array[] = [];
  /** Most violations of a limit are equally long. A page of lengths is made only once one differs from the first. */
  private readonly lengths: (Float64Array | undefined)[] = [];
  private usualLength = NaN;

  /** `index` is that of a span to replace, or of the next. */
  set(index: number, from: number, to: number): void {
    const page = index >> PAGE_BITS;
    const place = index & PAGE_MASK;
    if (this.starts.length === 0) this.usualLength = to - from;
    (this.starts[page] ??= new Float64Array(PAGE_MASK + 1))[place] = from;
    if (to - from === this.usualLength && !this.lengths[page]) return;
    (this.lengths[page] ??= new Float64Array(PAGE_MASK + 1).fill(this.usualLength))[place] = to - from;
  }

  startOf(index: number): number {
    return this.starts[index >> PAGE_BITS][index & PAGE_MASK];
  }

  lengthOf(index: number): number {
    return this.lengths[index >> PAGE_BITS]?.[index & PAGE_MASK] ?? this.usualLength;
  }
}
