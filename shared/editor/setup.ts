import type { Setup } from '../analysis/setup.ts';
import { declaredFaults } from '../findings/fault.ts';
import { allLimits } from '../modules/limits.ts';
import type { Module } from '../modules/module.ts';

/** The setup with the edited module, at that module's supply. The waiver of a symbol that is gone would be an error. */
export function setupWith(setup: Setup, module: Module): Setup {
  const ids: string[] = [
    ...declaredFaults().map(({ id }) => id),
    ...allLimits(module).map(({ limit }) => limit.symbol),
  ];
  const ignore = setup.ignore?.filter((id) => ids.includes(id));
  return { ...setup, module, vdd: undefined, ignore: ignore?.length ? ignore : undefined };
}
