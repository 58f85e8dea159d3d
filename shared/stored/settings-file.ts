import * as v from 'valibot';
import type { Setup } from '../analysis/setup.ts';
import type { Module } from '../modules/module.ts';
import { moduleSchema } from './module-file.ts';
import { setupSchema } from './setup-file.ts';
import type { StoredFormat } from './versioned.ts';

export const THEMES = ['system', 'light', 'dark'] as const;

/** What the app remembers between runs. */
export interface Settings {
  theme: (typeof THEMES)[number];
  /** Newest first. Each is the path of a capture, or the paths of the files of one. */
  recent: string[][];
  /** The last setup for each set of channel names, newest first. */
  setups: { channels: string; setup: Setup }[];
  modules: Module[];
}

export const DEFAULT_SETTINGS: Settings = { theme: 'system', recent: [], setups: [], modules: [] };

export const settingsSchema: v.GenericSchema<unknown, Settings> = v.strictObject({
  theme: v.picklist(THEMES),
  recent: v.array(v.pipe(v.array(v.string()), v.nonEmpty())),
  setups: v.array(v.strictObject({ channels: v.string(), setup: setupSchema })),
  modules: v.array(moduleSchema),
});

export const SETTINGS_FILE: StoredFormat<Settings> = {
  format: 'lcd-replay-settings',
  version: 1,
  noun: 'settings file',
  schema: settingsSchema,
};
