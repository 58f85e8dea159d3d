// The wirings that the user's map and the channels' names give, before any traffic is looked at.
import { hasPin, isPortName, type Link } from '../../bus/link.ts';
import { type Capture, type Channel, moves } from '../../capture/capture.ts';
import { edgeLists } from '../../capture/edge-lists.ts';
import { linksOf, type Module } from '../../modules/module.ts';
import { PIN, type PinSpec, rolesOf, specOf } from '../../wiring/pin-spec.ts';
import { channelsOf, isSameSignal, pinEntries, type PinMap, type Pins, resolvePins } from '../../wiring/pins.ts';
import { type BusKind, isDataRole, LINE, type Role, rolesIn } from '../../wiring/roles.ts';
import { latch, strobeOf } from '../buses/latching.ts';
import { STROBES_TO_RANK, STROBES_TO_READ } from '../buses/strobes.ts';
import type { Interpretation } from '../interpretation.ts';
import { MOST_ANALYZER_CHANNELS, roleByName, wiringsByName } from './roles.ts';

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
const SIGNS_OF_SERIAL_NAMES: Role[] = ['RS', 'E', 'SDA', 'SCL'];
const STB: PinSpec = { ...PIN.CS, aliases: /^n?(stb|strobe)$/ };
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
  const renamed = specs.map((spec) =>
    spec.otherNames && !roles.has(spec.role) ? { ...spec, aliases: spec.otherNames } : spec,
  );
  if (SIGNS_OF_SERIAL_NAMES.some((role) => roles.has(role))) return renamed;
  // CLK beside DAT needs no such sign, except in a design, where both names are common.
  const spoken = channels.filter((channel) => !roleByName(channel)).map((channel) => roleByName(channel, renamed));
  return channels.length <= MOST_ANALYZER_CHANNELS && spoken.includes('SCL') && spoken.includes('SDA')
    ? renamed
    : specs;
}

const selectNumbered = (number: number): RegExp => new RegExp(`^n?cs${number}[bn]?$`);

/** Some boards and drivers count their chips from CS0. */
function withSelectsFromZero(specs: PinSpec[], channels: readonly Channel[]): PinSpec[] {
  const selects = specs.filter(({ picksChipAs }) => picksChipAs === 'select');
  const first = [{ ...PIN.CS, aliases: selectNumbered(0) }];
  if (selects.length === 0 || !channels.some((channel) => roleByName(channel, first) === 'CS')) return specs;
  return specs.map((spec) =>
    selects.includes(spec) ? { ...spec, aliases: selectNumbered(selects.indexOf(spec)) } : spec,
  );
}

/** STB is the select of many serial drivers. It is active low on some and high on others, so the clock must tell. */
function strobeAsSelect(capture: Capture, link: Link, pins: Pins): Pins {
  const [clock, strobe] = [pins.SCL?.channel, capture.channels.find((channel) => roleByName(channel, [STB]) === 'CS')];
  if (link.bus !== 'serial' || link.backpack || !clock || !strobe || channelsOf(pins).includes(strobe)) return {};
  if (pins.CS?.channel && moves(capture, pins.CS.channel, ROWS_TO_SEE_MOVING)) return {};
  const [clocks, strobes] = edgeLists(capture, [clock, strobe], STROBES_TO_READ);
  if (strobes.times.length === 0) return {};
  const { highs, levels } = latch(strobes, strobeOf(clocks, 0, STROBES_TO_RANK).closes);
  const isActiveHigh = 2 * highs > levels.length;
  return { CS: { channel: strobe, inverted: isActiveHigh !== Boolean(specOf(link.pins, 'CS')?.isActiveHigh) } };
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
    link.pins.some(({ otherNames }) => otherNames) && !hasDataBus()
      ? withOtherNames(link.pins, channels)
      : withSelectsFromZero(link.pins, channels);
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
    if (given.map.CS === undefined) Object.assign(pins, strobeAsSelect(capture, link, pins));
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
