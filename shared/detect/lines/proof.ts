// A search fills every data pin with some channel. This checks that each channel really carries that pin's data.
import { median, range } from '../../base/arrays.ts';
import type { Capture, Channel } from '../../capture/capture.ts';
import { edgeLists } from '../../capture/edge-lists.ts';
import { DATA_ROLES, type Role } from '../../wiring/roles.ts';
import { avoidsPulses, keepsTime, strobeOf } from '../buses/latching.ts';
import { writesOf } from '../chips/score.ts';
import { EXCERPT_ROWS, excerptFor, type Interpretation } from '../interpretation.ts';
import { roleByName } from '../names/roles.ts';

/** In bits: by how much a channel must score better than a time-shifted copy of itself. */
const PROOF = 3;
const DELAYS_TO_TRY = 12;
/** A line may hardly move until the screen has been cleared, so it is timed on more rows if need be. */
const ROWS_TO_TIME = [EXCERPT_ROWS, 8 * EXCERPT_ROWS];

/** The data lines that neither their names nor the traffic confirm. */
export function unprovenLines(capture: Capture, interpretation: Interpretation): Role[] {
  const {
    pins,
    link: { bus },
  } = interpretation;
  const strobe = (pins.E ?? pins.WR)?.channel;
  if (!strobe) return [];
  const excerpt = excerptFor(capture, interpretation);
  const isInStep = (channel: Channel, rows: number): boolean => {
    const [pulses, edges] = edgeLists(excerptFor(capture, interpretation, rows), [strobe, channel], rows);
    const strobes = strobeOf(pulses, Number(bus === '68'), rows);
    return keepsTime(edges, strobes) || avoidsPulses(edges, strobes);
  };
  const { words, rate } = writesOf(excerpt, interpretation);
  const score = rate(words);
  const delays = range(DELAYS_TO_TRY, 1).map((turn) => Math.ceil((turn * words.length) / (DELAYS_TO_TRY + 1)));
  return DATA_ROLES.filter((role) => {
    const [channel, line] = [pins[role]?.channel, 1 << DATA_ROLES.indexOf(role)];
    if (!channel || roleByName(channel) === role) return false;
    const outOfTurn = delays.map((delay) =>
      rate(words.map((word, at) => (word & ~line) | (words[(at + delay) % words.length] & line))),
    );
    if (score >= Math.max(...outOfTurn) + PROOF) return false;
    // A line that keeps time with the strobe need only do better than most delays.
    return score <= median(outOfTurn) || !ROWS_TO_TIME.some((rows) => isInStep(channel, rows));
  });
}
