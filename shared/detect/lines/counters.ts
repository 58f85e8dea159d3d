// The bits of a counter. Under some order of them a search finds any chip's addresses, and spends long on it.
import { lastAtMost } from '../../base/arrays.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';

const FEWEST_BITS = 4;
/** Of the lowest bit. Fewer edges than this may carry by chance. */
const FEWEST_EDGES = 32;
/** A bit has about half the edges of the bit below it. A counter that wraps early has a smaller share. */
const [LEAST_SHARE, MOST_SHARE] = [1 / 4, 2 / 3];

/** Whether `upper` rises only at the very moments at which `lower` falls. */
function takesCarry(upper: EdgeList, lower: EdgeList): boolean {
  const end = lower.truncated ? lower.times[lower.times.length - 1] : Infinity;
  const edges = lastAtMost(upper.times, end) + 1;
  if (edges < LEAST_SHARE * lower.times.length || edges > MOST_SHARE * lower.times.length) return false;
  for (let rise = upper.initial; rise < edges; rise += 2) {
    const edge = lastAtMost(lower.times, upper.times[rise]);
    if (lower.times[edge] !== upper.times[rise] || (edge & 1) === lower.initial) return false;
  }
  return edges > upper.initial;
}

export function counterBits(lists: EdgeList[]): Set<EdgeList> {
  const next = new Map(lists.map((lower) => [lower, lists.filter((upper) => takesCarry(upper, lower))]));
  const bits = new Set<EdgeList>();
  for (const lowest of lists.filter(({ times }) => times.length >= FEWEST_EDGES)) {
    // A design shows one counter under several names, so each place may have several lines.
    const places: EdgeList[][] = [];
    for (let place = [lowest]; place.length > 0 && places.length < lists.length;) {
      places.push(place);
      place = [...new Set(place.flatMap((lower) => next.get(lower) ?? []))];
    }
    if (places.length >= FEWEST_BITS) for (const bit of places.flat()) bits.add(bit);
  }
  return bits;
}
