export const DATA_ROLES = ['D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7'] as const;
export const ROLES = ['VDD', 'RES', 'CS', 'RS', 'RW', 'E', 'WR', 'RD', 'SCL', 'SDA', ...DATA_ROLES] as const;
export type Role = (typeof ROLES)[number];

export const isDataRole = (role: Role | undefined): boolean => DATA_ROLES.some((data) => data === role);

export const BUSES = ['68', '80', 'serial', 'i2c'] as const;
export type BusKind = (typeof BUSES)[number];

export const BUS_NAMES: Record<BusKind, string> = {
  68: '68 bus',
  80: '80 bus',
  serial: 'serial bus',
  i2c: 'I²C backpack',
};

/** Each role's bit in a trace word. No bus has both of two roles that share a bit. */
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
} as const satisfies Record<Role, number>;

export const DATA_LINES = 0xff;
/** A trace word's upper half marks the lines that are `x` or `z`. */
export const UNKNOWN_SHIFT = 16;

/** The mask that sees `lines` change level or become unknown. */
export function watching(lines: number): number {
  return lines | (lines << UNKNOWN_SHIFT);
}

/** What a module offers to be wired to. */
export interface Connector {
  /** Character modules have no CS or RES, and may leave D0-D3 open. */
  isCharacter: boolean;
}

export function rolesOf(bus: BusKind, { isCharacter }: Connector): { required: Role[]; optional: Role[] } {
  if (bus === 'i2c') return { required: ['SCL', 'SDA'], optional: ['VDD'] };
  const shared: Role[] = isCharacter ? ['VDD'] : ['CS', 'RES', 'VDD'];
  if (bus === 'serial') return { required: ['SCL', 'SDA', 'RS'], optional: shared };
  const [strobe, direction]: Role[] = bus === '68' ? ['E', 'RW'] : ['WR', 'RD'];
  const open = isCharacter ? 4 : 0;
  return {
    required: [strobe, 'RS', ...DATA_ROLES.slice(open)],
    optional: [direction, ...shared, ...DATA_ROLES.slice(0, open)],
  };
}

export function allRolesOf(bus: BusKind, connector: Connector): Role[] {
  const { required, optional } = rolesOf(bus, connector);
  return ROLES.filter((role) => required.includes(role) || optional.includes(role));
}
