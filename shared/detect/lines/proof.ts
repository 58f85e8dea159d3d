// A search fills every data pin with some channel. This checks that each channel really carries that pin's data.
import { median, range } from '../../base/arrays.ts';
import type { Capture, Channel } from '../../capture/capture.ts';
import { edgeLists } from '../../capture/edge-lists.ts';
import { writesOf } from '../chips/score.ts';
import { roleByName } from '../names/roles.ts';
import { DATA_ROLES, type Role } from '../../wiring/roles.ts';
import { keepsTime, strobeOf } from '../buses/latching.ts';
import { excerptFor, type Interpretation } from '../interpretation.ts';
import { STROBES_TO_READ } from '../buses/strobes.ts';

/** In bits: by how much a channel must score better than a time-shifted copy of itself. */
const PROOF = 3;
const DELAYS_TO_TRY = 12;

/** The data lines that neither their names nor the traffic confirm. */
export function unprovenLines(capture: Capture, interpretation: Interpretation): Role[] {
  const {
    pins,
    link: { bus },
  } = interpretation;
  const strobe = (pins.E ?? pins.WR)?.channel;
  if (!strobe) return [];
  const excerpt = excerptFor(capture, interpretation);
  const edgesOf = (channel: Channel) => edgeLists(excerpt, [channel], STROBES_TO_READ)[0];
  const strobes = strobeOf(edgesOf(strobe), Number(bus === '68'), STROBES_TO_READ);
  const { words, rate } = writesOf(excerpt, interpretation);
  const score = rate(words);
  const delays = range(DELAYS_TO_TRY, 1).map((turn) => Math.ceil((turn * words.length) / (DELAYS_TO_TRY + 1)));
  return DATA_ROLES.filter((role) => {
    const [channel, line] = [pins[role]?.channel, 1 << DATA_ROLES.indexOf(role)];
    if (!channel || roleByName(channel) === role) return false;
    const outOfTurn = delays.map((delay) =>
      rate(words.map((word, at) => (word & ~line) | (words[(at + delay) % words.length] & line))),
    );
    // A line that keeps time with the strobe need only do better than most delays.
    return keepsTime(edgesOf(channel), strobes) ? score <= median(outOfTurn) : score < Math.max(...outOfTurn) + PROOF;
  });
}
