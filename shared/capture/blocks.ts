// A bus repeats a few small steps. A block lists each distinct step once, and then takes a byte or two for each row.

export const BLOCK_BITS = 12;
export const BLOCK_ROWS = 1 << BLOCK_BITS;
/** Each block repeats so many rows of the one before, so that a loop which looks back a little stays inside it. */
export const LEAD_ROWS = 8;

export interface Levels {
  levels: Int32Array;
  /** A set bit is `x` where its level is 0 and `z` where it is 1. Absent when every level is known. */
  unknown?: Int32Array;
}

export interface Columns extends Levels {
  times: Float64Array;
}

/** Its `levels` are those after each of its distinct `steps` in time. */
export interface Block extends Levels {
  steps: Float64Array;
  /** For each row, its step. */
  codes: Uint8Array | Uint16Array;
  /** The time of its first lead row, and of its first row after the lead. */
  leadStart: number;
  start: number;
  /** The bits that change in it, its lead included. */
  changes: number;
}

export function changesIn({ levels, unknown }: Levels): number {
  let changes = 0;
  for (let at = 1; at < levels.length; at++)
    changes |= (levels[at] ^ levels[0]) | (unknown ? unknown[at] ^ unknown[0] : 0);
  return changes;
}

export const roomForBlock = (): Required<Columns> => ({
  times: new Float64Array(LEAD_ROWS + BLOCK_ROWS),
  levels: new Int32Array(LEAD_ROWS + BLOCK_ROWS),
  unknown: new Int32Array(LEAD_ROWS + BLOCK_ROWS),
});

const SLOT_BITS = BLOCK_BITS + 2;
const SLOTS = 1 << SLOT_BITS;
const distinct = roomForBlock();
const codes = new Uint16Array(LEAD_ROWS + BLOCK_ROWS);
/** A hash table: the code of a step, plus one. */
const slots = new Uint16Array(SLOTS);

/** Fills `codes` and `distinct`, and returns the number of distinct steps. */
function encode(
  times: Float64Array,
  levels: Int32Array,
  unknown: Int32Array | undefined,
  first: number,
  length: number,
): number {
  const { times: steps, levels: stepLevels, unknown: stepUnknown } = distinct;
  let count = 0;
  slots.fill(0);
  for (let at = 0, reached = times[Math.max(0, first)]; at < length; at++) {
    const row = Math.max(0, first + at);
    const step = times[row] - reached;
    const word = levels[row];
    const open = unknown ? unknown[row] : 0;
    reached += step;
    let slot = (Math.imul(step, 0x9e3779b1) + Math.imul(word ^ (open << 7), 0x85ebca6b)) >>> (32 - SLOT_BITS);
    let code = slots[slot] - 1;
    while (code >= 0 && (steps[code] !== step || stepLevels[code] !== word || stepUnknown[code] !== open))
      code = slots[(slot = (slot + 1) & (SLOTS - 1))] - 1;
    if (code < 0) {
      slots[slot] = (code = count++) + 1;
      steps[code] = step;
      stepLevels[code] = word;
      stepUnknown[code] = open;
    }
    codes[at] = code;
  }
  return count;
}

/** The rows from `from` up to `to`. Where there are no rows before them to lead with, the first stands in. */
export function pack({ times, levels, unknown }: Columns, from: number, to: number): Block {
  const { times: steps, levels: stepLevels, unknown: stepUnknown } = distinct;
  const leadStart = times[Math.max(0, from - LEAD_ROWS)];
  const length = LEAD_ROWS + to - from;
  const count = encode(times, levels, unknown, from - LEAD_ROWS, length);
  const afterSteps = { levels: stepLevels.slice(0, count), unknown: unknown && stepUnknown.slice(0, count) };
  const used = codes.subarray(0, length);
  return {
    levels: afterSteps.levels,
    unknown: afterSteps.unknown,
    steps: steps.slice(0, count),
    codes: count > 256 ? used.slice() : new Uint8Array(used),
    leadStart,
    start: times[from],
    changes: changesIn(afterSteps),
  };
}

export function unpack(block: Block, into: Required<Columns>, hasUnknown: boolean): void {
  const { codes: rowCodes, steps, levels, unknown } = block;
  const { times, levels: words } = into;
  for (let at = 0, time = block.leadStart; at < rowCodes.length; at++) {
    times[at] = time += steps[rowCodes[at]];
    words[at] = levels[rowCodes[at]];
  }
  if (hasUnknown) for (let at = 0; at < rowCodes.length; at++) into.unknown[at] = unknown ? unknown[rowCodes[at]] : 0;
}
