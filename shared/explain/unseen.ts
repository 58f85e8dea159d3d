// What can keep a display blank although the traffic is OK: the things that a logic analyzer cannot see.
import type { Analysis } from '../analysis/analysis.ts';
import { controllerOf } from '../modules/module.ts';

const TIES = { RES: 'high', CS: 'at its active level', RW: 'low', RD: 'high' } as const;

/** The likeliest first. */
export function unseenCauses({ module, bench }: Analysis): string[] {
  const { link, pins } = bench.interpretation;
  const unprobed = (Object.keys(TIES) as (keyof typeof TIES)[])
    .filter((role) => link.pins.some((pin) => pin.role === role) && !pins[role]?.channel)
    .map(
      (role) =>
        `${role} has no probe. If the module has that pin, the pin must be ${TIES[role]} for a write, and must not float.`,
    );
  return [
    ...(controllerOf(module).benchChecks ?? []),
    ...unprobed,
    `The supply: measure it at the module’s pins. The checks assume ${bench.vdd} V.`,
    'The solder joints and wires between the probes and the module: probe at the module’s end.',
  ];
}
