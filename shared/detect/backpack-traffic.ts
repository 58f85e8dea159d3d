// Finds a PCF8574 backpack: its two lines, its address and the wiring of its port.
import { maxBy } from '../base/arrays.ts';
import { decodeExpander, expanderAddresses, PORT_WIRINGS } from '../bus/pcf8574.ts';
import type { Capture } from '../capture/capture.ts';
import { type EdgeList, edgeLists } from '../capture/edge-lists.ts';
import type { Module } from '../modules/module.ts';
import { type PinMap, type Pins, resolvePins } from '../wiring/pins.ts';
import { traceOf } from '../wiring/trace.ts';
import { parallelReadings } from './parallel-traffic.ts';
import { DECISIVE, excerptFor, scored, type ScoredReading } from './reading.ts';
import { STROBES_TO_READ } from './strobes.ts';

const MOST_ADDRESSES = 4;
const MOST_LINES = 8;
const ROWS_TO_TRY = 200_000;
/** In bits: nearly every backpack has the first of `PORT_WIRINGS`. */
const USUAL_WIRING = 10;

export interface BackpackHints {
  address?: number;
  port: PinMap;
}

/** The readings with SCL and SDA as in `pins`; none if no expander is addressed there. */
export function backpackReadings(capture: Capture, module: Module, pins: Pins, hints: BackpackHints): ScoredReading[] {
  const excerpt = excerptFor(capture, { pins }, ROWS_TO_TRY);
  const trace = traceOf(excerpt, 'i2c', pins);
  const addresses = hints.address === undefined ? expanderAddresses(trace).slice(0, MOST_ADDRESSES) : [hints.address];
  return addresses.flatMap((address) => {
    const { port, portWrites } = decodeExpander(trace, address);
    const fixed = resolvePins(port.channels, hints.port);
    const reading = (portPins: Pins) => ({ module, bus: 'i2c' as const, pins, backpack: { address, pins: portPins } });
    const known = PORT_WIRINGS.map((wiring, index) => {
      const own = scored(excerpt, reading({ ...resolvePins(port.channels, wiring), ...fixed }));
      return { ...own, score: own.score + (index === 0 && portWrites ? USUAL_WIRING : 0) };
    });
    const best = maxBy(known, ({ score }) => score) ?? known[0];
    if (best.score >= DECISIVE || portWrites === 0) return [best];
    const found = parallelReadings(edgeLists(port, port.channels, 4 * STROBES_TO_READ), [module], fixed);
    return [best, ...found.map(({ pins: portPins, score }) => ({ ...reading(portPins), score }))];
  });
}

/** Tries each two busy channels as SCL and SDA. */
export function findBackpack(
  capture: Capture,
  lists: EdgeList[],
  module: Module,
  fixed: Pins,
  hints: BackpackHints,
): ScoredReading[] {
  const busy = lists
    .filter(({ times }) => times.length >= 8)
    .sort((a, b) => b.times.length - a.times.length)
    .slice(0, MOST_LINES);
  const pairs = busy.flatMap((clock, index) =>
    busy
      .slice(index + 1)
      .map((data): Pins => ({ SCL: { channel: clock.channel }, SDA: { channel: data.channel }, ...fixed })),
  );
  const speaksI2c = (pins: Pins): boolean =>
    expanderAddresses(traceOf(excerptFor(capture, { pins }, 8000), 'i2c', pins)).length > 0;
  return pairs.filter(speaksI2c).flatMap((pins) => backpackReadings(capture, module, pins, hints));
}
