// What keeps a glass blank under sound traffic: the things that a logic analyzer cannot see.
import type { Analysis } from '../analysis/analysis.ts';
import { controllerOf } from '../modules/module.ts';

const BACKLIGHT = 'The backlight: its supply and its resistor. Shine a torch at the glass to see a picture without it.';

/** The first whose pattern matches the controller's id. */
const DRIVES: [RegExp, string[]][] = [
  [
    /^(ssd13|sh11)/,
    [
      'The voltage that the board makes for the panel: measure across its capacitors, one of which should have 7 V or more. Never feed that to a pin.',
      'The glass itself: a chipped corner cuts its tracks.',
    ],
  ],
  [
    /^(st7032|st7565|lh155|any-paged)/,
    [
      'The contrast, which the firmware sets: try values across its range. The right one depends on the supply.',
      'The booster’s capacitors, and the voltage on VOUT.',
      BACKLIGHT,
    ],
  ],
  [
    /^(ks0108|t6963|eg7504)/,
    ['The contrast: V0 needs a negative voltage, from VEE or your own supply. Turn it from end to end.', BACKLIGHT],
  ],
  [
    /^st7920/,
    [
      'The contrast: turn the trimmer on the back, or V0, from end to end.',
      'PSB: low for serial, high for parallel.',
      BACKLIGHT,
    ],
  ],
  [
    /./,
    [
      'The contrast: turn the trimmer, or V0, from end to end. A 5 V glass on 3.3 V may show nothing at any setting.',
      BACKLIGHT,
    ],
  ],
];
const OF_A_TFT = [BACKLIGHT, 'The pins or solder jumpers that choose the bus (IM0-IM3).'];
const TIES = { RES: 'high', CS: 'at its active level', RW: 'low', RD: 'high' } as const;

/** The likeliest first. */
export function unseenCauses({ module, bench }: Analysis): string[] {
  const { link, pins } = bench.interpretation;
  const drive = controllerOf(module).isColour ? OF_A_TFT : DRIVES.find(([ids]) => ids.test(module.controller))?.[1];
  const unprobed = (Object.keys(TIES) as (keyof typeof TIES)[])
    .filter((role) => link.pins.some((pin) => pin.role === role) && !pins[role]?.channel)
    .map(
      (role) =>
        `${role} has no probe. If the module has that pin, the pin must be ${TIES[role]} for a write, and must not float.`,
    );
  return [
    ...(drive ?? []),
    ...unprobed,
    `The supply: measure it at the module’s pins. The checks assume ${bench.vdd} V.`,
    'The solder joints and wires between the probes and the module: probe at the module’s end.',
  ];
}
