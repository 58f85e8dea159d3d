import type { Limit, TimingTable } from '../timing/table.ts';
import type { BusKind } from '../wiring/roles.ts';
import { linksOf, type Module } from './module.ts';
import { MODULES } from './registry.ts';

/** A row of a timing table, and where it applies. */
export interface PlacedLimit {
  limit: Limit;
  bus: BusKind;
  /** The module's name, or its backpack's. */
  device: string;
  /** Left out for a backpack, whose limits do not depend on the module. */
  table?: TimingTable;
}

function limitsOf(module: Module): PlacedLimit[] {
  return [
    ...module.tables.flatMap((table) =>
      table.limits.map((limit) => ({ limit, bus: table.bus, device: module.name, table })),
    ),
    ...linksOf(module).flatMap(
      ({ bus, name, backpack }) =>
        backpack?.limits(module.defaultVdd).map((limit) => ({ limit, bus, device: name })) ?? [],
    ),
  ];
}

/** Those of `first`, which may be a user's module, and then those of every built-in module. */
export const allLimits = (first?: Module): PlacedLimit[] => [...(first ? [first] : []), ...MODULES].flatMap(limitsOf);
