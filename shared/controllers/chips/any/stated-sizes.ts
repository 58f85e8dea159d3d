// The sizes that commands may state, judged by the shape of their parameters and not by their codes.
import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';

/** `across` may count pixels, or bytes. */
export interface StatedSize {
  across: number;
  down: number;
}

const MOST_PARAMETERS = 9;
const MOST_SIZES = 256;
const SMALLEST_HEIGHT = 16;

const word = (high: number, low: number): number => (high << 8) | low;
const span = (from: number, to: number): number => Math.abs(to - from) + 1;

/** What a command would span if it gave a first and a last address. */
function spansIn({ length, 0: a, 1: b, 2: c, 3: d }: number[]): number[] {
  if (length === 2) return [span(a, b)];
  return length === 4 ? [span(word(a, b), word(c, d)), span(word(b, a), word(d, c))] : [];
}

/** What a command would state if it gave a resolution, or both sides of a window and a flag. */
function sidesIn(parameters: number[]): [across: number, down: number] | undefined {
  const wordAt = (at: number): number => word(parameters[at], parameters[at + 1]);
  const spanAt = (at: number): number => span(wordAt(at), wordAt(at + 2));
  switch (parameters.length) {
    case 2:
      return [parameters[0], parameters[1]];
    case 3:
      return [parameters[0], wordAt(1)];
    case 4:
      return [wordAt(0), wordAt(2)];
    case 7:
      return [span(parameters[0], parameters[1]), spanAt(2)];
    case 9:
      return [spanAt(0), spanAt(4)];
    default:
      return undefined;
  }
}

/** From the commands before the step `end`. Most are chance, and only a buffer's length can bear one out. */
export function statedSizes({ flags, values }: Transfers, end: number): StatedSize[] {
  const sizes = new Map<string, StatedSize>();
  const add = (across: number, down: number): unknown =>
    down >= SMALLEST_HEIGHT && sizes.set(`${across}x${down}`, { across, down });
  let before: number[] = [];
  for (
    let step = flags.indexOf(0);
    step >= 0 && step < end && sizes.size < MOST_SIZES;
    step = flags.indexOf(0, step + 1)
  ) {
    const parameters: number[] = [];
    while (parameters.length <= MOST_PARAMETERS && flags[step + 1 + parameters.length] === RS_HIGH)
      parameters.push(values[step + 1 + parameters.length]);
    const [sides, spans] = [sidesIn(parameters), spansIn(parameters)];
    if (sides) add(...sides);
    for (const across of before) for (const down of spans) add(across, down);
    before = spans;
  }
  return [...sizes.values()];
}
