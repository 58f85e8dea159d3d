// The wirings that the user's map and the channels' names give, before any traffic is looked at.
import { hasPin, isPortName, type Link } from '../../bus/link.ts';
import { type Capture, type Channel, moves } from '../../capture/capture.ts';
import { linksOf, type Module } from '../../modules/module.ts';
import { roleByName, wiringsByName } from './roles.ts';
import { type PinSpec, rolesOf } from '../../wiring/pin-spec.ts';
import { channelsOf, isSameSignal, pinEntries, type PinMap, type Pins, resolvePins } from '../../wiring/pins.ts';
import { type BusKind, isDataRole, LINE, type Role, rolesIn } from '../../wiring/roles.ts';
import type { Interpretation } from '../interpretation.ts';

export interface GivenWiring {
  map: PinMap;
  pins: Pins;
  /** The part of the map that names a backpack's port. */
  port: PinMap;
}

export interface PartialInterpretation extends Interpretation {
  missing: Role[];
}

const BUS_MARKS: Record<BusKind, Role[]> = {
  68: ['E', 'E1', 'RW'],
  80: ['WR', 'RD'],
  serial: ['SCL', 'SDA'],
  i2c: ['SCL', 'SDA'],
};
const FEWEST_DATA_LINES = 4;
const ROWS_TO_SEE_MOVING = 100_000;

export function givenWiring(channels: readonly Channel[], map: PinMap): GivenWiring {
  const hasPortNames = channels.some(({ name }) => isPortName(name));
  const [probed, port]: PinMap[] = [{}, {}];
  for (const role of rolesIn(map)) {
    const text = map[role];
    if (text !== undefined)
      (isPortName(text) && (!hasPortNames || (map.SCL && role !== 'SCL' && role !== 'SDA')) ? port : probed)[role] =
        text;
  }
  return { map, pins: resolvePins(channels, probed), port };
}

/** The module's links that the map's strobe, direction and RS lines allow. */
export function linksAllowed(module: Module, { pins, port }: GivenWiring): Link[] {
  const links = linksOf(module);
  const marked = links.filter(({ bus }) => BUS_MARKS[bus].some((role) => pins[role]?.channel));
  if (Object.keys(port).length > 0) return links.filter(({ backpack }) => backpack);
  const withRs = marked.filter((link) => pins.RS?.channel && hasPin(link, 'RS'));
  return [withRs, marked].find(({ length }) => length > 0) ?? links;
}

/** A pin's own names come first. An analyzer calls its channels D0 and D1 too, so those count only beside a named RS. */
function withOtherNames(specs: PinSpec[], channels: readonly Channel[]): PinSpec[] {
  const roles = new Set(channels.map((channel) => roleByName(channel)));
  if (!roles.has('RS') && !roles.has('E') && !roles.has('SDA') && !roles.has('SCL')) return specs;
  return specs.map((spec) => (spec.otherNames && !roles.has(spec.role) ? { ...spec, aliases: spec.otherNames } : spec));
}

export function namedInterpretations(
  capture: Capture,
  module: Module,
  link: Link,
  given: GivenWiring,
): PartialInterpretation[] {
  const { channels } = capture;
  const roles = rolesOf(link.pins);
  const mayBeGated = link.bus !== 'i2c' && !link.pins.some(({ line }) => line === LINE.CS);
  const fixed = Object.fromEntries(
    pinEntries(given.pins).filter(([role]) => roles.includes(role) || (mayBeGated && role === 'CS')),
  );
  const taken = channelsOf(given.pins);
  // One select may be the other's inverse, and one is enough to open the capture.
  const isSelect = (role: Role): boolean => link.pins.some((pin) => pin.role === role && pin.picksChipAs === 'select');
  const isIdle = (channel: Channel): boolean => !moves(capture, channel, ROWS_TO_SEE_MOVING);
  const hasDataBus = (): boolean =>
    channels.some((channel) => roleByName(channel) === 'WR') ||
    channels.filter((channel) => isDataRole(roleByName(channel)) && !isIdle(channel)).length >= FEWEST_DATA_LINES;
  const specs =
    link.pins.some(({ otherNames }) => otherNames) && !hasDataBus() ? withOtherNames(link.pins, channels) : link.pins;
  return wiringsByName(channels, specs, link.allowsFourBits ?? false, isIdle).map((named) => {
    const usable = pinEntries(named).filter(
      ([role, { channel }]) =>
        roles.includes(role) &&
        given.map[role] === undefined &&
        (isSelect(role) || !taken.some((mapped) => channel && isSameSignal(mapped, channel))),
    );
    // An analyzer calls its own channels D0-D7 too. They mean the data bus only beside a named strobe or RS.
    const controls = [...usable, ...pinEntries(fixed)].filter(
      ([role, { channel }]) => channel && !isDataRole(role) && role !== 'VDD',
    );
    const trustsData =
      controls.length > 0 && !controls.some(([, { channel }]) => channel && isDataRole(roleByName(channel)));
    const pins: Pins = {
      ...Object.fromEntries(usable.filter(([role]) => trustsData || !isDataRole(role))),
      ...fixed,
    };
    const hasSelect = pinEntries(pins).some(([role, { channel }]) => channel && isSelect(role));
    return {
      module,
      link,
      pins: link.settle?.(pins, capture, module.board ?? {}) ?? pins,
      missing: rolesOf(
        link.pins.filter(({ role, isRequired }) => isRequired && !pins[role] && !(hasSelect && isSelect(role))),
      ),
    };
  });
}
