// Finds a place for each arrow and its label. Arrows lie in rows, in the bands between the lines: band n is above line n.
import { clamp, maxBy, range } from '../../base/arrays.ts';

export interface Request {
  from: number;
  to: number;
  /** The indexes of the lines that its two ends are on. */
  lines: [number, number];
  /** The bands that it may lie in, the better one first. */
  bands: number[];
  labelWidth: number;
}

export interface Place {
  band: number;
  row: number;
  labelMiddle: number;
  /** The stretch of the row that the arrow and its label take. */
  left: number;
  right: number;
}

/** An arrow shorter than this has its heads outside, pointing in. */
export const SHORTEST_INSIDE = 14;
export const OUTSIDE_REACH = 8;
const LABEL_GAP = 3;

/** What makes one place worse than another. The shift is per pixel, from the middle of the arrow. */
const COST = { newRow: 100, crossedGuide: 45, overhang: 20, beside: 120, shift: 0.1 };

/** Where thin lines from the edges to the arrows may pass through a band. */
function guidesThrough(band: number, requests: Request[]): number[] {
  return requests.flatMap(({ from, to, lines, bands }) =>
    [from, to].filter((_, end) =>
      bands.some((target) => band >= Math.min(lines[end] + 1, target) && band <= Math.max(lines[end], target)),
    ),
  );
}

function placesFor(request: Request, taken: Place[], requests: Request[], width: number): [Place, cost: number][] {
  const { from, to, bands, labelWidth } = request;
  const half = labelWidth / 2 + LABEL_GAP;
  const reach = to - from < SHORTEST_INSIDE ? OUTSIDE_REACH : 0;
  const centre = (from + to) / 2;
  return bands.flatMap((band) => {
    const neighbours = taken.filter((place) => place.band === band);
    const rows = Math.max(0, ...neighbours.map(({ row }) => row + 1));
    const guides = guidesThrough(band, requests);
    const middles = [centre, ...guides.filter((x) => x >= from && x <= to).flatMap((x) => [x + half, x - half])];
    return middles.flatMap((wanted) => {
      const labelMiddle = clamp(wanted, half, width - half);
      const [left, right] = [Math.min(from - reach, labelMiddle - half), Math.max(to + reach, labelMiddle + half)];
      const crossed = new Set(guides.filter((x) => Math.abs(x - labelMiddle) < labelWidth / 2)).size;
      const cost =
        COST.crossedGuide * crossed +
        COST.overhang * Number(left < from || right > to) +
        COST.beside * Number(!reach && (labelMiddle < from || labelMiddle > to)) +
        COST.shift * Math.abs(labelMiddle - centre);
      return range(rows + 1)
        .filter((row) => neighbours.every((other) => other.row !== row || other.right <= left || other.left >= right))
        .map((row): [Place, number] => [
          { band, row, labelMiddle, left, right },
          cost + COST.newRow * Number(row === rows),
        ]);
    });
  });
}

/** The places are in the order of the requests. A new row is always free, so every arrow gets one. */
export function pack(requests: Request[], width: number): Place[] {
  const places = new Map<Request, Place>();
  const leastFreeFirst = requests.toSorted(
    (a, b) => a.bands.length - b.bands.length || a.to - a.from - (b.to - b.from),
  );
  for (const request of leastFreeFirst) {
    const best = maxBy(placesFor(request, [...places.values()], requests, width), ([, cost]) => -cost);
    if (best) places.set(request, best[0]);
  }
  return requests.flatMap((request) => places.get(request) ?? []);
}
