export type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/**
 * The steps are large because copying costs memory, and untouched pages do not. Beyond the last step an array grows by
 * half, to stay under Electron's limit of 2 GiB for as long as possible.
 */
const CAPACITIES = [1 << 10, 1 << 14, 1 << 18, 1 << 20, 1 << 24, 1 << 27];

/** A copy that is always longer, with room for `needed` items, of which the first `used` are kept. */
export function grown<T extends NumberArray>(array: T, used: number, needed = used + 1): T {
  const Kind = array.constructor as new (length: number) => T;
  const least = Math.max(needed, array.length + 1);
  const larger = new Kind(
    CAPACITIES.find((capacity) => capacity >= least) ?? Math.max(least, Math.ceil(1.5 * array.length)),
  );
  larger.set(array.subarray(0, used));
  return larger;
}

/** The index of the last of the first `count` sorted values that is at most `limit`; -1 if none is. */
export function lastAtMost(sorted: ArrayLike<number>, limit: number, count = sorted.length): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function range(count: number, from = 0): number[] {
  // `Array.from` takes twenty times as long, which shows in a search.
  const numbers: number[] = [];
  for (let index = 0; index + 1 <= count; index++) numbers.push(from + index);
  return numbers;
}

export function maxBy<T>(items: Iterable<T>, score: (item: T) => number): T | undefined {
  let best: T | undefined;
  let bestScore = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (best === undefined || value > bestScore) [best, bestScore] = [item, value];
  }
  return best;
}

/** The `most` items with the highest scores, best first. Equals keep their order, and each is scored once. */
export function bestBy<T>(items: readonly T[], score: (item: T) => number, most = Infinity): T[] {
  const scores = items.map((item) => score(item));
  return range(items.length)
    .sort((a, b) => scores[b] - scores[a] || 0)
    .slice(0, most)
    .map((index) => items[index]);
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The upper of the two middle values; 0 for none. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
}

/** Cuts a list into runs. An item joins the run before it if `goesOn` says so. */
export function runsBy<T>(items: Iterable<T>, goesOn: (last: T, item: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && goesOn(run[run.length - 1], item)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}
