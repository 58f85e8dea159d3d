import { type Link, moduleLinkOf } from '../bus/link.ts';
import { rolesOf } from '../wiring/pin-spec.ts';
import { inPinOrder, type Role } from '../wiring/roles.ts';
import { anyBus } from './chips/any/bus.ts';
import { anyPaged } from './chips/any/paged.ts';
import { eg7504 } from './chips/eg7504/index.ts';
import { aip31068, hd44780Dual, hd44780u, ks0070b, st7032 } from './chips/hd44780/index.ts';
import { ks0108, ks0108Triple } from './chips/ks0108/index.ts';
import { lh155, lh155ba } from './chips/lh155/index.ts';
import { sh1106, ssd1306 } from './chips/ssd1306/index.ts';
import { st7565 } from './chips/st7565/index.ts';
import { st7920 } from './chips/st7920/index.ts';
import { t6963c } from './chips/t6963c/index.ts';
import { anyTft, ili9341, st7735, st7789 } from './chips/tft/index.ts';
import type { Controller } from './kit/controller.ts';
import type { Option } from './kit/option.ts';

export const CONTROLLERS = {
  ks0070b,
  hd44780u,
  'hd44780u-dual': hd44780Dual,
  aip31068,
  st7032,
  lh155,
  lh155ba,
  eg7504,
  t6963c,
  ks0108,
  'ks0108-triple': ks0108Triple,
  st7920,
  st7565,
  ssd1306,
  sh1106,
  st7735,
  st7789,
  ili9341,
  'any-tft': anyTft,
  'any-paged': anyPaged([ssd1306, st7565]),
  'any-bus': anyBus,
} satisfies Record<string, Controller>;

export type ControllerId = keyof typeof CONTROLLERS;
export const CONTROLLER_IDS = Object.keys(CONTROLLERS) as ControllerId[];

const ALL: Controller[] = Object.values(CONTROLLERS);

export const OPTIONS: Option[] = [...new Set(ALL.flatMap(({ options }) => options))];
export const LINKS: Link[] = [...new Set(ALL.flatMap(({ links }) => links))];
export const ROLES: Role[] = inPinOrder(
  new Set(LINKS.flatMap((link) => rolesOf([...link.pins, ...moduleLinkOf(link).pins]))),
);

/** The chips that people name their channels after, as alternatives of a pattern. */
export const CHIP_NAMES = [...new Set(ALL.flatMap(({ partNames }) => partNames?.source ?? []))].join('|');
