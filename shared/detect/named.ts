// The wirings that the user's map and the channels' names give, before any traffic is looked at.
import { isPortName } from '../bus/pcf8574.ts';
import type { Capture, Channel } from '../capture/capture.ts';
import { connectorOf, type Module } from '../modules/module.ts';
import { roleByName, wiringsByName } from '../wiring/names.ts';
import { channelsOf, isSameSignal, pinEntries, type PinMap, type Pins, resolvePins } from '../wiring/pins.ts';
import { allRolesOf, type BusKind, isDataRole, type Role, ROLES, rolesOf } from '../wiring/roles.ts';
import type { Reading } from './reading.ts';

export interface GivenWiring {
  map: PinMap;
  pins: Pins;
  /** The part of the map that names a backpack's port. */
  port: PinMap;
}

export interface PartialReading extends Reading {
  missing: Role[];
}

const BUS_MARKS: Record<BusKind, Role[]> = {
  68: ['E', 'RW'],
  80: ['WR', 'RD'],
  serial: ['SCL', 'SDA'],
  i2c: ['SCL', 'SDA'],
};
const ROWS_TO_SEE_MOVING = 100_000;

export function givenWiring(channels: readonly Channel[], map: PinMap): GivenWiring {
  const hasPortNames = channels.some(({ name }) => isPortName(name));
  const [own, port]: PinMap[] = [{}, {}];
  for (const role of ROLES) {
    const text = map[role];
    if (text !== undefined)
      (isPortName(text) && (!hasPortNames || (map.SCL && role !== 'SCL' && role !== 'SDA')) ? port : own)[role] = text;
  }
  return { map, pins: resolvePins(channels, own), port };
}

/** The module's buses that the map's strobe and direction lines allow. */
export function busesAllowed(module: Module, { pins, port }: GivenWiring): BusKind[] {
  const marked = module.buses.filter((bus) => BUS_MARKS[bus].some((role) => pins[role]?.channel));
  if (Object.keys(port).length > 0) return module.buses.filter((bus) => bus === 'i2c');
  return marked.length ? marked : module.buses;
}

export function namedReadings(
  { channels, banks }: Capture,
  module: Module,
  bus: BusKind,
  given: GivenWiring,
): PartialReading[] {
  const connector = connectorOf(module);
  const roles = allRolesOf(bus, connector);
  const fixed = Object.fromEntries(
    pinEntries(given.pins).filter(([role]) => roles.includes(role) || (bus !== 'i2c' && role === 'CS')),
  );
  const taken = channelsOf(given.pins);
  const isIdle = ({ bank, bit }: Channel): boolean => {
    const { levels } = banks[bank];
    return levels.subarray(0, ROWS_TO_SEE_MOVING).every((word) => !(((word ^ levels[0]) >>> bit) & 1));
  };
  // Sharp's sheet also calls the 68 bus's E and R/W by the names RDB and WRB.
  const borrowsNames = bus === '68' && !connector.isCharacter;
  return wiringsByName(channels, borrowsNames ? [...roles, 'WR', 'RD'] : roles, connector.isCharacter, isIdle).map(
    (named) => {
      if (borrowsNames && !named.E && /^rdb$/i.test(named.RD?.channel?.name ?? ''))
        Object.assign(named, { E: named.RD, RW: named.WR });
      const usable = pinEntries(named).filter(
        ([role, { channel }]) =>
          roles.includes(role) &&
          given.map[role] === undefined &&
          !taken.some((own) => channel && isSameSignal(own, channel)),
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
      return { module, bus, pins, missing: rolesOf(bus, connector).required.filter((role) => !pins[role]) };
    },
  );
}
