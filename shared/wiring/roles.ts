import type { BusKind } from '../base/bus-kind.ts';
export const DATA_ROLES = ['D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7'] as const;
/** The roles that most buses are made of, in the order that they are shown in. A controller may declare others. */
export const COMMON_ROLES = ['VDD', 'RES', 'CS', 'RS', 'RW', 'E', 'WR', 'RD', 'SCL', 'SDA', ...DATA_ROLES] as const;
export type CommonRole = (typeof COMMON_ROLES)[number];
/** A controller that declares a role of its own adds it here, so that the API's `map` takes it. */
export type Role = CommonRole | 'CS1' | 'CS2' | 'CS3' | 'E1' | 'E2';

const PLACES = new Map<Role, number>(COMMON_ROLES.map((role, place) => [role, place]));
const placeOf = (role: Role): number =>
  PLACES.get(role) ?? COMMON_ROLES.findLastIndex((common) => role.startsWith(common));

/** A numbered role, such as CS2, follows the one that it is named after. */
export function inPinOrder(roles: Iterable<Role>): Role[] {
  return [...roles].sort((a, b) => placeOf(a) - placeOf(b) || (a < b ? -1 : 1));
}

export const rolesIn = (record: Partial<Record<Role, unknown>>): Role[] => inPinOrder(Object.keys(record) as Role[]);

export const isDataRole = (role: Role | undefined): boolean => DATA_ROLES.some((data) => data === role);

export { BUSES, type BusKind } from '../base/bus-kind.ts';

export const BUS_NAMES: Record<BusKind, string> = {
  68: '6800 bus',
  80: '8080 bus',
  serial: 'SPI',
  i2c: 'I²C bus',
};

/** The common roles' bits in a trace word. A bus that lacks a role may give its bit to a pin of its own. */
export const LINE = {
  D0: 0x01,
  D1: 0x02,
  D2: 0x04,
  D3: 0x08,
  D4: 0x10,
  D5: 0x20,
  D6: 0x40,
  D7: 0x80,
  RS: 0x100,
  RW: 0x200,
  E: 0x400,
  CS: 0x800,
  WR: 0x1000,
  RD: 0x2000,
  RES: 0x4000,
  VDD: 0x8000,
  SCL: 0x400,
  SDA: 0x01,
} as const satisfies Record<CommonRole, number>;

export const DATA_LINES = 0xff;
/** A trace word's upper half marks the lines that are `x` or `z`. */
export const UNKNOWN_SHIFT = 16;

/** The mask that sees `lines` change level or become unknown. */
export function watching(lines: number): number {
  return lines | (lines << UNKNOWN_SHIFT);
}
