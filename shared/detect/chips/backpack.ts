// Finds the wiring of a backpack's port.
import { range } from '../../base/arrays.ts';
import { hasPin, type Port } from '../../bus/link.ts';
import { edgeLists } from '../../capture/edge-lists.ts';
import { type PinMap, type Pins, resolvePins } from '../../wiring/pins.ts';
import { traceOf } from '../../wiring/trace.ts';
import { parallelInterpretations } from '../lines/parallel.ts';
import { type Banks, type Interpretation } from '../interpretation.ts';
import { EDGES_TO_READ } from '../buses/strobes.ts';
import { byScore, DECISIVE, raised, scoredBy, type ScoredInterpretation, writesIn } from './score.ts';
import { transfersOf } from '../../bus/decode.ts';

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

/** A display driver lowers E in a write that changes no other pin. Other users of an expander rarely do that. */
function pulseEvidence({ capture: port, writes: portWrites }: Port, pins: Pins): number {
  const E = pins.E ?? pins.E1;
  if (!E?.channel) return 0;
  const [rows, strobe] = [port.banks[0], 1 << E.channel.bit];
  const falls = range(rows.count - 1).filter((row) => rows.at(row) & ~rows.at(row + 1) & strobe);
  const lone = falls.filter((row) => (rows.at(row) ^ rows.at(row + 1)) === strobe);
  if (lone.length < MOSTLY * falls.length || MOST_WRITES_TO_A_PULSE * (lone.length + 1) < portWrites) return 0;
  return Math.min(MOST_FOR_PULSES, PULSE * new Set(lone.map((row) => rows.at(row))).size);
}

/** The interpretations with the lines and the address of `front`; none if its backpack is not there. */
export function backpackInterpretations(
  excerpt: Banks,
  front: Interpretation,
  hints: BackpackHints,
): ScoredInterpretation[] {
  const { module, link, pins, address } = front;
  const { backpack } = link;
  const [trace, isAsked] = [traceOf(excerpt, link.pins, pins), hints.address !== undefined];
  if (!backpack?.isAt(trace, address, isAsked)) return [];
  const expander = backpack.decode(trace, address);
  const { capture: port, writes, nacks } = expander;
  const isOnPort = ([role, pin]: [string, string]): boolean =>
    backpack.inner.pins.some((spec) => spec.role === role) &&
    port.channels.some(({ name }) => name === pin.replace('!', '').toUpperCase());
  if (!Object.entries(hints.port).every(isOnPort)) return [];
  const fixed = resolvePins(port.channels, hints.port);
  const known = backpack.wirings.map((wiring, index) => {
    const interpretation = { ...front, backpack: { ...resolvePins(port.channels, wiring), ...fixed } };
    const transfers = transfersOf(traceOf(port, backpack.inner.pins, interpretation.backpack), backpack.inner);
    const [byBytes, pulses] = [
      scoredBy(writesIn(transfers, interpretation), interpretation),
      pulseEvidence(expander, interpretation.backpack),
    ];
    if (index > 0) return raised(byBytes, 0, pulses - USUAL_WIRING);
    // On the common wiring, pulses like a driver's prove a display, however garbled its bytes.
    return raised(
      byBytes,
      writes ? USUAL_WIRING : 0,
      pulses + (pulses === MOST_FOR_PULSES ? Math.max(0, -byBytes.evidence) : 0),
    );
  });
  const [best] = byScore(known);
  const isUsual = backpack.usualAddresses.some((usual) => usual === address);
  if (writes === 0 && nacks.length >= (isAsked ? 1 : isUsual ? FEWEST_CALLS : Infinity))
    return [{ ...best, score: CALLED_IN_VAIN, evidence: CALLED_IN_VAIN }];
  if (best.score >= DECISIVE || writes === 0 || !hasPin(backpack.inner, 'E')) return [best];
  const lists = edgeLists(port, port.channels, EDGES_TO_READ);
  const found = parallelInterpretations(lists, [{ module, link: backpack.inner }], fixed).map(
    ({ pins: portPins, score, evidence }) =>
      raised({ ...front, backpack: portPins, score, evidence }, 0, pulseEvidence(expander, portPins) - USUAL_WIRING),
  );
  return [best, ...found];
}
