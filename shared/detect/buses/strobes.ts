// Which channels may be a parallel bus's strobe.
import { bestBy } from '../../base/arrays.ts';
import { remembered } from '../../base/remembered.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { isSameSignal, type Pin, type Pins } from '../../wiring/pins.ts';
import type { Role } from '../../wiring/roles.ts';
import { coherence, idlesInactive, latch, type Latched, type Strobe, strobeOf, typicalWidth } from './latching.ts';

export const STROBES_TO_RANK = 1500;
export const STROBES_TO_READ = 15_000;
/** A line may have two pulses for each strobe. */
export const EDGES_TO_READ = 4 * STROBES_TO_READ;
export const FEWEST_STROBES = 6;
const STROBES_TO_TRY = 5;
/** More are kept than tried, because the check for chip selects may change their order. */
const STROBES_TO_SHORTLIST = 2 * STROBES_TO_TRY;
/** Eight data lines and RS. */
export const WIDE_BUS_LINES = 9;
/** The quality of a strobe is scaled from this, if its lines hardly change, up to 1. */
const LEAST_LIVELINESS = 0.4;
/** With this gain, a line that changes at 15% of the strobes gives the full quality. */
const LIVELINESS_GAIN = 4;
const IDLES_ACTIVE_FACTOR = 0.5;
/** A candidate is taken for a chip select if it encloses another that has more than this share of its quality. */
const INNER_STROBE_SHARE = 0.6;
/** Just under that share, so that the chip select always ranks below the strobe inside it. */
const CHIP_SELECT_FACTOR = 0.59;

export type Parallel = '68' | '80';
export const busOf = ({ activeLevel }: Strobe): Parallel => (activeLevel ? '68' : '80');
export const strobeRole = (bus: Parallel): Role => (bus === '68' ? 'E' : 'WR');
export const gateRole = (bus: Parallel): Role => (bus === '68' ? 'RW' : 'CS');
export const isOn = (pin: Pin | undefined, { channel }: EdgeList): boolean =>
  pin?.channel !== undefined && isSameSignal(pin.channel, channel);
export const isTaken = (pins: Pins, list: EdgeList): boolean => Object.values(pins).some((pin) => isOn(pin, list));

/** A line as a strobe of each level, with what it sees of another line. A search ranks the same lines several times. */
const asStrobe = remembered((list: EdgeList) =>
  [0, 1].map((activeLevel) => {
    const strobe = strobeOf(list, activeLevel, STROBES_TO_RANK);
    const sightOf = remembered((line: EdgeList): Pick<Latched, 'changes' | 'edges'> => {
      const { changes, edges } = latch(line, strobe.closes);
      return { changes, edges };
    });
    return { strobe, sightOf };
  }),
);

/** Likeliest first: a strobe sees every change of its bus, idles inactive, and lies inside its chip select. */
export function rankStrobes(lists: EdgeList[], buses: Parallel[], fixed: Pins): Strobe[] {
  const candidates = buses.flatMap((bus) => {
    const pin = fixed[strobeRole(bus)];
    const allowed = lists.filter((list) => (pin ? isOn(pin, list) : !isTaken(fixed, list)));
    return allowed.map((list) => asStrobe(list)[Number(bus === '68')]);
  });
  const rated = candidates
    .filter(({ strobe }) => strobe.closes.length >= FEWEST_STROBES)
    .map(({ strobe, sightOf }) => {
      const lines = lists.filter((list) => list !== strobe.list).map(sightOf);
      const best = lines
        .filter(({ changes }) => changes > 1)
        .map(coherence)
        .sort((a, b) => b - a)
        .slice(0, WIDE_BUS_LINES);
      // A free-running clock also latches every change, but at most of its edges nothing has changed.
      const liveliness = Math.min(
        1,
        LEAST_LIVELINESS +
          (LIVELINESS_GAIN * Math.max(0, ...lines.map(({ changes }) => changes))) / strobe.closes.length,
      );
      return {
        strobe,
        quality:
          best.reduce((sum, share) => sum + share, 0) * liveliness * (idlesInactive(strobe) ? 1 : IDLES_ACTIVE_FACTOR),
      };
    });
  const best = bestBy(rated, ({ quality }) => quality, STROBES_TO_SHORTLIST);
  const encloses = (outer: Strobe, inner: Strobe): boolean =>
    inner.list !== outer.list &&
    latch(outer.list, inner.closes).highs === outer.activeLevel * inner.closes.length &&
    typicalWidth(inner) < typicalWidth(outer);
  const rankOf = ({ strobe, quality }: (typeof best)[number]): number =>
    quality *
    (best.some((other) => other.quality > quality * INNER_STROBE_SHARE && encloses(strobe, other.strobe))
      ? CHIP_SELECT_FACTOR
      : 1);
  return bestBy(best, rankOf, STROBES_TO_TRY).map(({ strobe }) =>
    strobeOf(strobe.list, strobe.activeLevel, STROBES_TO_READ),
  );
}
