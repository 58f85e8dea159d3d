// Searches the channels for each bus in turn, keeping to what the names say for as long as that makes sense.
import { groupBy } from '../base/arrays.ts';
import { remembered, rememberedBy } from '../base/remembered.ts';
import { isParallel } from '../bus/link.ts';
import type { Capture, Channel } from '../capture/capture.ts';
import { type EdgeList, edgeLists } from '../capture/edge-lists.ts';
import { channelsOf, NOT_PROBED, type Pin, pinEntries, type Pins, pinsWhere } from '../wiring/pins.ts';
import { isDataRole, type Role } from '../wiring/roles.ts';
import { findI2c } from './buses/i2c.ts';
import { busiest, mayBeReset } from './buses/latching.ts';
import { EDGES_TO_READ } from './buses/strobes.ts';
import type { BackpackHints } from './chips/backpack.ts';
import { i2cInterpretations } from './chips/on-i2c.ts';
import { serialInterpretations } from './chips/on-spi.ts';
import { byScore, CONVINCING, DECISIVE, type ScoredInterpretation } from './chips/score.ts';
import { mapOf } from './interpretation.ts';
import { counterBits } from './lines/counters.ts';
import { parallelInterpretations } from './lines/parallel.ts';
import { linesOfOtherBuses } from './names/evidence.ts';
import type { GivenWiring, PartialInterpretation } from './names/named.ts';

const MOST_CHANNELS_SEARCHED = 64;
const EDGES_IN_ALL = 4_000_000;
/** If more data lines than this have no name, the names of the others are not trusted either. */
const MOST_UNNAMED_DATA_LINES = 2;

/** The search and the survey share their lists, and with them what is remembered of each. The key is the channels left out. */
const edgeListsOf = remembered((capture: Capture) => {
  const most = Math.min(EDGES_TO_READ, Math.ceil(EDGES_IN_ALL / capture.channels.length));
  return rememberedBy(
    (foreign: Set<Channel>) => [...foreign].map(({ name }) => name).join('\n'),
    (foreign) =>
      edgeLists(
        capture,
        capture.channels.filter((channel) => !foreign.has(channel)),
        most,
      ),
  );
});

/** The first edges of the channels that are worth searching. Those of `wired` always are. */
export function busiestLines(capture: Capture, wired: Channel[]): EdgeList[] {
  const foreign = new Set(linesOfOtherBuses(capture.channels).filter((channel) => !wired.includes(channel)));
  const all = edgeListsOf(capture)(foreign);
  const kept = new Set(busiest(all, 0, MOST_CHANNELS_SEARCHED));
  const counting = counterBits([...kept].filter(({ channel }) => !wired.includes(channel)));
  return all.filter((list) => kept.has(list) && !counting.has(list));
}

function searchTraffic(
  capture: Capture,
  partial: PartialInterpretation[],
  hints: BackpackHints,
): ScoredInterpretation[] {
  const lists = busiestLines(
    capture,
    partial.flatMap(({ pins }) => channelsOf(pins)),
  );
  const trusted = ({ pins, missing }: PartialInterpretation): Pins =>
    missing.filter(isDataRole).length > MOST_UNNAMED_DATA_LINES
      ? pinsWhere(pins, (role, pin) => !isDataRole(role) || !pin.channel)
      : pins;

  const interpretations: ScoredInterpretation[] = [];
  const onI2c = partial.filter(({ link, pins }) => link.bus === 'i2c' && !(pins.SCL && pins.SDA));
  for (const pins of onI2c.length ? findI2c(capture, lists, onI2c[0].pins) : [])
    interpretations.push(
      ...i2cInterpretations(
        capture,
        onI2c.map((interpretation) => ({ ...interpretation, pins: { ...interpretation.pins, ...pins } })),
        hints,
      ),
    );
  if (interpretations.some(({ score }) => score >= DECISIVE)) return interpretations;
  const serial = partial.filter(({ link }) => link.bus === 'serial');
  interpretations.push(...serialInterpretations(capture, lists, serial, hints));
  if (interpretations.some(({ evidence }) => evidence >= CONVINCING)) return interpretations;
  const parallel = partial.filter(
    ({ link }) => isParallel(link) && !link.pins.some(({ picksChipAs }) => picksChipAs === 'strobe'),
  );
  for (const group of groupBy(parallel, (interpretation) =>
    JSON.stringify(mapOf({ ...interpretation, pins: trusted(interpretation) })),
  ).values()) {
    interpretations.push(
      ...parallelInterpretations(
        lists,
        group.map(({ module, link }) => ({ module, link })),
        trusted(group[0]),
      ),
    );
  }
  return interpretations;
}

const behavesAsReset = (capture: Capture, channel: Channel): boolean =>
  edgeLists(capture, [channel], EDGES_TO_READ).every(mayBeReset);

export function interpretationsByTraffic(
  capture: Capture,
  partial: PartialInterpretation[],
  given: GivenWiring,
  hints: BackpackHints,
): ScoredInterpretation[] {
  const search = (from: PartialInterpretation[]): ScoredInterpretation[] =>
    searchTraffic(capture, from, hints).map((interpretation) => ({
      ...interpretation,
      pins: pinsWhere(interpretation.pins, (role) => given.map[role] !== NOT_PROBED),
    }));
  const ranked = byScore(search(partial));
  if (ranked[0]?.score >= DECISIVE) return ranked;
  const mayMislead = ([role, { channel }]: [Role, Pin]): boolean =>
    !given.pins[role] && !(role === 'RES' && channel && behavesAsReset(capture, channel));
  const mayBeMisnamed = partial.filter(({ pins }) => pinEntries(pins).some(mayMislead));
  if (mayBeMisnamed.length === 0) return ranked;
  // A name can mislead: A0 may be an Arduino's pin, and E the fifth of A to H.
  const againstNames = search(
    mayBeMisnamed.map((interpretation) => ({
      ...interpretation,
      pins: pinsWhere(interpretation.pins, (role) => role in given.pins),
    })),
  );
  // Overruling names takes more evidence, or an unrelated channel would stand in for a missing probe.
  return againstNames.some(({ score }) => score >= DECISIVE) ? byScore([...ranked, ...againstNames]) : ranked;
}
