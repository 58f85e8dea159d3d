// The I²C frames that a run of transfers was sent in.
import type { Transfers } from '../../../bus/transfers.ts';

/** In bytes: the address and the control byte of a new frame take 2. */
const GAP_BETWEEN_FRAMES = 1.5;

/** The steps from `from` up to, but not including, `to`. */
export interface Span {
  from: number;
  to: number;
}

export const lengthOf = ({ from, to }: Span): number => to - from;

/** The runs of at least `shortest` transfers that all have these flags. */
export function* longRunsOf({ flags, count }: Transfers, wanted: number, shortest: number): Generator<Span> {
  for (let [from, to] = [0, 0]; from < count; from = ++to) {
    while (to < count && flags[to] === wanted) to++;
    if (to - from >= shortest) yield { from, to };
  }
}

/** Transfers do not record where a frame begins, but their times show it. */
export function* framesIn({ opens, closes }: Transfers, run: Span): Generator<Span> {
  const gapBefore = (step: number): number => opens[step] - closes[step - 1];
  let shortestGap = Infinity;
  for (let step = run.from + 1; step < run.to; step++) shortestGap = Math.min(shortestGap, gapBefore(step));
  for (let [from, to] = [run.from, run.from + 1]; from < run.to; from = to++) {
    while (to < run.to && gapBefore(to) < shortestGap + GAP_BETWEEN_FRAMES * (closes[to] - opens[to])) to++;
    yield { from, to };
  }
}
