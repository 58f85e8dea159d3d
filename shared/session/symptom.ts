// A violation happens before its symptom shows, often while the screen is still blank.
import type { Analysis } from '../analysis/analysis.ts';
import { bothPictures } from '../analysis/received.ts';
import { MS } from '../base/units.ts';
import { PIXEL_ON } from '../controllers/kit/screen.ts';

/** A picture must stay this long for a person to see it. */
const PAUSE = 20 * MS;
const MOST_STEPS_SEARCHED = 400_000;

/** The first pause after a step at which the screen shows something, and shows the harm if that can be replayed. */
export function whereItShows(analysis: Analysis, step: number, dropsWrites = false): number {
  const { transfers, capture } = analysis;
  const { opens, closes, count } = transfers;
  const last = Math.min(count - 1, step + MOST_STEPS_SEARCHED);
  let pause = Math.max(0, step);
  while (pause < last && opens[pause + 1] - closes[pause] < PAUSE) pause++;
  if (pause >= count - 1) return capture.duration;
  const time = closes[pause];
  const shows = dropsWrites ? bothPictures(analysis, time) : analysis.screenAt(time).dots.includes(PIXEL_ON);
  return shows ? time : capture.duration;
}
