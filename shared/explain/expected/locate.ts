// Finds where one picture lies in another.
import { bestBy } from '../../base/arrays.ts';
import type { Point } from '../../picture/turn.ts';
import type { Box } from '../regions.ts';
import { COMPARED_BITS, type Grid, NONE, samplesOf } from './view.ts';

const SAMPLES = 48;
/** A place is given up once its misses outnumber half of its hits by this many. */
const SPARE_MISSES = 4;
const PLACES_KEPT = 3;

/** The places of its top left corner at which all of `part` is on the screen. */
export const placesWithin = (screen: Grid, part: Grid): Box => ({
  left: 0,
  top: 0,
  right: screen.width - part.width,
  bottom: screen.height - part.height,
});

/** The likeliest few of `places`, by a sample of pixels. Beyond an edge, a pixel counts only if it has wrapped round. */
export function likelyPlaces({ width, height, values }: Grid, part: Grid, places: Box): Point[] {
  const samples = samplesOf(part, SAMPLES);
  const found: (Point & { score: number })[] = [];
  for (let top = places.top; top <= places.bottom; top++)
    for (let left = places.left; left <= places.right; left++) {
      let hits = 0;
      let misses = 0;
      for (let index = 0; index < samples.length && 2 * (misses - SPARE_MISSES) < hits; index++) {
        const x = left + samples[index].x;
        const y = top + samples[index].y;
        const isInside = x >= 0 && y >= 0 && x < width && y < height;
        const shown = values[isInside ? y * width + x : ((y + height) % height) * width + ((x + width) % width)];
        if (shown === NONE) continue;
        if (((shown ^ samples[index].value) & COMPARED_BITS) === 0) hits++;
        else if (isInside) misses++;
      }
      if (hits > SAMPLES / 4 && hits > 3 * misses) found.push({ x: left, y: top, score: hits - 2 * misses });
    }
  // Of equal places, that nearest to the corner is the smallest shift.
  return bestBy(found, ({ x, y, score }) => score - Math.hypot(x, y) / (width + height), PLACES_KEPT);
}

/** The first place at which every pixel of `part` is on the screen. Unknown pixels count as off. */
export function intactPlace(screen: Grid, part: Grid): Point | undefined {
  const samples = samplesOf(part, SAMPLES);
  const { right, bottom } = placesWithin(screen, part);
  const shows = (x: number, y: number, value: number): boolean => Math.max(0, screen.at(x, y)) === value;
  for (let top = 0; top <= bottom; top++)
    for (let left = 0; left <= right; left++)
      if (
        samples.every(({ x, y, value }) => shows(left + x, top + y, value)) &&
        part.values.every((value, pixel) =>
          shows(left + (pixel % part.width), top + Math.floor(pixel / part.width), value),
        )
      )
        return { x: left, y: top };
  return undefined;
}
