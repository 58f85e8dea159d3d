import { moduleLinkOf } from '../../shared/bus/link.ts';
import { ROLES } from '../../shared/controllers/registry.ts';
import { linksOf } from '../../shared/modules/module.ts';
import type { Lane } from '../../shared/session/protocol.ts';
import { rolesOf } from '../../shared/wiring/pin-spec.ts';
import { NOT_PROBED, type PinMap } from '../../shared/wiring/pins.ts';
import type { Role } from '../../shared/wiring/roles.ts';
import { lanes } from './lanes.svelte.ts';
import { session } from './session.svelte.ts';

/** The roles that no bus has together. */
const RIVALS: Partial<Record<Role, Role[]>> = {
  E: ['WR', 'RD'],
  RW: ['WR', 'RD'],
  WR: ['E', 'RW'],
  RD: ['E', 'RW'],
};

/** Stores only the roles that the user gives. Detection finds the other roles, helped by the given ones. */
export function giveRole(lane: Lane, role: Role | undefined): void {
  const { overview, setup } = session;
  const holder = lanes.all.find((other) => other.role === role && other.owner === lane.owner);
  const isDropped = (candidate: Role): boolean =>
    candidate === lane.role || (role !== undefined && (RIVALS[role] ?? []).includes(candidate));
  const map: PinMap = Object.fromEntries(
    ROLES.flatMap((candidate) =>
      setup.map?.[candidate] && !isDropped(candidate) && setup.map[candidate] !== lane.name
        ? [[candidate, setup.map[candidate]]]
        : [],
    ),
  );
  if (role) map[role] = lane.name;
  // Two lines that are known change places; a role that was only found would come back unless it is ruled out.
  if (lane.role && role && holder && overview && !overview.isWiringGuessed) map[lane.role] = holder.name;
  else if (lane.role && !role && overview && !setup.map?.[lane.role]) map[lane.role] = NOT_PROBED;
  lanes.freezeLayout();
  void session.change({ map: Object.keys(map).length ? map : undefined });
}

/** The pins of the chosen module, or of any; for a backpack's port, those that it drives. */
export function rolesFor({ owner, role }: Lane): Role[] {
  const { overview } = session;
  if (!overview || (overview.isModuleGuessed && owner !== 'port')) return ROLES;
  const links = linksOf(overview.module);
  const specs = owner === 'port' ? moduleLinkOf(links[overview.link]).pins : links.flatMap(({ pins }) => pins);
  return ROLES.filter((candidate) => candidate === role || rolesOf(specs).includes(candidate));
}

const SPI_NAMES: Partial<Record<Role, string>> = { SCL: 'SCK', SDA: 'MOSI', RS: 'DC' };

/** What the bus itself calls a role. While the bus is unknown, both names. */
export function roleName(role: Role, bus = session.overview?.bus): string {
  const onSpi = SPI_NAMES[role];
  if (!onSpi || bus === undefined) return onSpi ? `${role}/${onSpi}` : role;
  const { overview } = session;
  const isBackpacksRs = role === 'RS' && overview && linksOf(overview.module)[overview.link].backpack;
  return bus === 'serial' && !isBackpacksRs ? onSpi : role;
}

export function leaveOut(channel: string, isLeftOut: boolean): void {
  const others = (session.setup.skipChannels ?? []).filter((name) => name !== channel);
  const skipChannels = isLeftOut ? [...others, channel] : others;
  const map = Object.entries(session.setup.map ?? {}).filter(([, name]) => name.replace(/^!/, '') !== channel);
  void session.change({
    skipChannels: skipChannels.length ? skipChannels : undefined,
    map: map.length ? Object.fromEntries(map) : undefined,
  });
}
