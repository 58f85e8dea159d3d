// Where a display's traffic may begin. Another device may talk first, or the capture may open inside a long run of pixels.
import { groupBy, lowestBit } from '../../base/arrays.ts';
import type { Bank, Capture, Channel } from '../../capture/capture.ts';

/** About how many rows a search looks at, and how many rows before a line becomes busy it starts. */
const [OPENING_ROWS, ROWS_BEFORE] = [8000, 400];
/** A line that only takes its idle level, or resets something, has fewer edges. */
const EDGES_OF_A_BUSY_LINE = 4;
const FEWEST_BITS_OF_A_CARRY = 4;
const MOST_STARTS = 3;
const CHANNELS_IN_A_BANK = 32;
/** A start that is closer than this to the one before would only repeat its search. */
const FEWEST_ROWS_BETWEEN_STARTS = OPENING_ROWS / 4;

const vectorOf = ({ name }: Channel): string => name.replace(/\[-?\d+\]$/, '');

/** The bits below a vector's bit, if there are enough of them to tell a carry from chance; else 0. */
function bitsBelow(inBank: Channel[], bit: number): number {
  const channel = inBank.find((candidate) => candidate.bit === bit && candidate.isOfWord);
  const below = channel ? inBank.filter((other) => other.bit < bit && vectorOf(other) === vectorOf(channel)) : [];
  return below.length >= FEWEST_BITS_OF_A_CARRY ? below.reduce((bits, other) => bits | (1 << other.bit), 0) : 0;
}

/** The moments at which a line that was idle, or nearly idle, becomes busy. */
function wakings(bank: Bank, inBank: Channel[]): number[] {
  const edges: number[][] = Array.from({ length: CHANNELS_IN_A_BANK }, () => []);
  for (let [row, awaited] = [0, -1]; (row = bank.nextChange(row, awaited, 1)) > 0;) {
    for (let changed = bank.changesAt(row) & awaited; changed; changed &= changed - 1)
      if (edges[lowestBit(changed)].push(row) === EDGES_OF_A_BUSY_LINE) awaited &= ~(changed & -changed);
  }
  // The upper bits of a design's counter wake one after the other, each when all the bits below it turn over.
  const isCarry = (rows: number[], bit: number): boolean => {
    const below = bitsBelow(inBank, bit);
    return below !== 0 && rows.every((row) => (bank.changesAt(row) & below) === below);
  };
  return edges
    .filter((rows, bit) => !isCarry(rows, bit))
    .flatMap((rows) => rows.find((row) => rows[rows.length - 1] - row < OPENING_ROWS) ?? [])
    .filter((row) => row >= FEWEST_ROWS_BETWEEN_STARTS)
    .sort((a, b) => a - b)
    .filter((row, index, all) => index === 0 || row - all[index - 1] >= FEWEST_ROWS_BETWEEN_STARTS)
    .map((row) => bank.timeAt(row - ROWS_BEFORE));
}

/** The capture from each such moment on. */
export function laterStarts(capture: Capture): Capture[] {
  const byBank = groupBy(capture.channels, ({ bank }) => bank);
  const starts = capture.banks.flatMap((rows, bank) => wakings(rows, byBank.get(bank) ?? [])).sort((a, b) => a - b);
  return starts.slice(0, MOST_STARTS).map((start) => ({
    ...capture,
    gaps: capture.gaps.filter(({ from }) => from > start),
    banks: capture.banks.map((bank) => bank.slice(Math.max(0, bank.rowAt(start)))),
  }));
}
