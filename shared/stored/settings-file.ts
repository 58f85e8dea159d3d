import * as v from 'valibot';
import type { Setup } from '../analysis/setup.ts';
import type { Picture } from '../explain/explanation.ts';
import type { Module } from '../modules/module.ts';
import { moduleSchema } from './module-file.ts';
import { setupSchema } from './setup-file.ts';
import type { StoredFormat } from './versioned.ts';

const PICTURES = ['sound', 'at-risk', 'spoiled', 'unknown'] as const satisfies Picture[];
export const THEMES = ['system', 'light', 'dark'] as const;

/** A recent file as it was last seen. */
export interface Glance {
  path: string;
  picture: Picture;
  answer: string;
  /** Its screen, as a data URL. */
  image: string;
}

/** What the app remembers between runs. */
export interface Settings {
  theme: (typeof THEMES)[number];
  /** Newest first. Each is the path of a capture, or the paths of the files of one. */
  recent: string[][];
  glances: Glance[];
  /** The last setup for each set of channel names, newest first. */
  setups: { channels: string; setup: Setup }[];
  /** Waivers, and what else was said about one capture alone, newest first. */
  captures: { capture: string; setup: Setup }[];
  /** The lanes' ids in the user's order, for each set of channel names, newest first. */
  laneOrders: { channels: string; order: string[] }[];
  modules: Module[];
  /** Where each of the window's dividers was left. */
  dividers: Record<string, number>;
}

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  recent: [],
  glances: [],
  setups: [],
  captures: [],
  laneOrders: [],
  modules: [],
  dividers: {},
};

export const settingsSchema: v.GenericSchema<unknown, Settings> = v.strictObject({
  theme: v.picklist(THEMES),
  recent: v.array(v.pipe(v.array(v.string()), v.nonEmpty())),
  glances: v.array(
    v.strictObject({
      path: v.string(),
      picture: v.picklist(PICTURES),
      answer: v.string(),
      image: v.pipe(v.string(), v.startsWith('data:image/png;base64,')),
    }),
  ),
  setups: v.array(v.strictObject({ channels: v.string(), setup: setupSchema })),
  captures: v.array(v.strictObject({ capture: v.string(), setup: setupSchema })),
  laneOrders: v.array(v.strictObject({ channels: v.string(), order: v.array(v.string()) })),
  modules: v.array(moduleSchema),
  dividers: v.record(v.string(), v.pipe(v.number(), v.finite())),
});

export const SETTINGS_FILE: StoredFormat<Settings> = {
  format: 'lcd-replay-settings',
  version: 3,
  noun: 'settings file',
  schema: settingsSchema,
  migrations: [
    (fields) => ({ ...fields, captures: [], dividers: {} }),
    (fields) => ({ ...fields, glances: [], laneOrders: [] }),
  ],
};
