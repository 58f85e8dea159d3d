import type { Controller } from './controller.ts';
import { eg7504 } from './eg7504/index.ts';
import { hd44780u, ks0070b } from './hd44780/index.ts';
import { lh155, lh155ba } from './lh155/index.ts';
import { t6963c } from './t6963c/index.ts';

export const CONTROLLERS = { ks0070b, hd44780u, lh155, lh155ba, eg7504, t6963c } satisfies Record<string, Controller>;

export type ControllerId = keyof typeof CONTROLLERS;
export const CONTROLLER_IDS = Object.keys(CONTROLLERS) as ControllerId[];
