// Finds a backpack: its lines, its address and the wiring of its port.
import { maxBy, range } from '../../base/arrays.ts';
import type { Backpack, Port } from '../../bus/link.ts';
import { edgeLists } from '../../capture/edge-lists.ts';
import { type PinMap, type Pins, resolvePins } from '../../wiring/pins.ts';
import { traceOf } from '../../wiring/trace.ts';
import { parallelReadings } from '../lines/parallel.ts';
import { type Banks, excerptFor, type Reading } from '../reading.ts';
import { STROBES_TO_READ } from '../buses/strobes.ts';
import { DECISIVE, scored, type ScoredReading } from './score.ts';

const MOST_ADDRESSES = 4;
const ROWS_TO_TRY = 200_000;
/** In bits: nearly every backpack has the first of its wirings. */
const USUAL_WIRING = 10;
/** In bits: for each distinct byte that E pulses over, and for all of them. */
const [PULSE, MOST_FOR_PULSES] = [3, 24];
const MOSTLY = 0.8;
const MOST_WRITES_TO_A_PULSE = 5;
const FEWEST_CALLS = 4;
/** In bits: enough to open the capture, and to be likely only once the user has named a module. */
export const CALLED_IN_VAIN = 15;

export interface BackpackHints {
  address?: number;
  port: PinMap;
}

/** A driver lowers E in a write of its own, which nothing else that is sent to an expander keeps doing. */
function pulseEvidence({ capture: port, writes: portWrites }: Port, pins: Pins): number {
  const E = pins.E ?? pins.E1;
  if (!E?.channel) return 0;
  const [rows, strobe] = [port.banks[0], 1 << E.channel.bit];
  const falls = range(rows.count - 1).filter((row) => rows.at(row) & ~rows.at(row + 1) & strobe);
  const lone = falls.filter((row) => (rows.at(row) ^ rows.at(row + 1)) === strobe);
  if (lone.length < MOSTLY * falls.length || MOST_WRITES_TO_A_PULSE * (lone.length + 1) < portWrites) return 0;
  return Math.min(MOST_FOR_PULSES, PULSE * new Set(lone.map((row) => rows.at(row))).size);
}

/** Firmware that keeps calling a backpack's usual address in vain. */
function isCalledInVain(
  { address = -1, writes, refusals }: Port,
  { usualAddresses }: Backpack,
  isAsked: boolean,
): boolean {
  if (writes > 0 || refusals.length === 0) return false;
  return isAsked || (usualAddresses.includes(address) && refusals.length >= FEWEST_CALLS);
}

/** The readings with SCL and SDA as in `pins`; none if no expander is addressed there. */
export function backpackReadings(
  capture: Banks,
  { module, link, pins }: Reading,
  hints: BackpackHints,
): ScoredReading[] {
  const { backpack } = link;
  if (!backpack) return [];
  const excerpt = excerptFor(capture, { pins }, ROWS_TO_TRY);
  const trace = traceOf(excerpt, link.pins, pins);
  const addresses = backpack.addressesIn(trace, hints.address).slice(0, MOST_ADDRESSES);
  const fitsPort = ({ channels }: Port['capture']): boolean =>
    Object.entries(hints.port).every(
      ([role, pin]) =>
        backpack.inner.pins.some((own) => own.role === role) &&
        channels.some(({ name }) => name === pin?.replace('!', '').toUpperCase()),
    );
  return addresses.flatMap((address) => {
    const expander = backpack.decode(trace, address);
    const { capture: port, writes: portWrites } = expander;
    if (!fitsPort(port)) return [];
    const fixed = resolvePins(port.channels, hints.port);
    const reading = (portPins: Pins) => ({ module, link, pins, address, backpack: portPins });
    const known = backpack.wirings.map((wiring, index) => {
      const portPins = { ...resolvePins(port.channels, wiring), ...fixed };
      const own = scored(excerpt, reading(portPins));
      const pulses = pulseEvidence(expander, portPins);
      // On the common wiring, pulses like a driver's prove a display, however garbled its bytes.
      const evidence =
        index > 0
          ? own.evidence + pulses - USUAL_WIRING
          : Math.max(own.evidence, pulses === MOST_FOR_PULSES ? 0 : -Infinity) + pulses;
      return { ...own, score: own.score + (index === 0 && portWrites ? USUAL_WIRING : 0), evidence };
    });
    const best = maxBy(known, ({ score }) => score) ?? known[0];
    if (isCalledInVain(expander, backpack, hints.address !== undefined))
      return [{ ...best, score: CALLED_IN_VAIN, evidence: CALLED_IN_VAIN }];
    if (best.score >= DECISIVE || portWrites === 0 || !backpack.inner.pins.some(({ role }) => role === 'E'))
      return [best];
    const found = parallelReadings(
      edgeLists(port, port.channels, 4 * STROBES_TO_READ),
      [{ module, link: backpack.inner }],
      fixed,
    );
    return [
      best,
      ...found.map(({ pins: portPins, score, evidence }) => ({
        ...reading(portPins),
        score,
        evidence: evidence + pulseEvidence(expander, portPins) - USUAL_WIRING,
      })),
    ];
  });
}
