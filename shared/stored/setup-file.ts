import * as v from 'valibot';
import { FAIL_ON, FONTS, REPLAY_MODES, ROMS, type Setup } from '../analysis/setup.ts';
import { MIRRORS } from '../controllers/screen.ts';
import { ROLES } from '../wiring/roles.ts';
import { moduleSchema } from './module-file.ts';
import type { StoredFormat } from './versioned.ts';

const within = (low: number, high: number) => v.optional(v.pipe(v.number(), v.minValue(low), v.maxValue(high)));

export const setupSchema: v.GenericSchema<unknown, Setup> = v.strictObject({
  module: v.optional(v.lazy((module) => (typeof module === 'string' ? v.string() : moduleSchema))),
  vdd: within(0, 1000),
  map: v.optional(v.record(v.picklist(ROLES), v.pipe(v.string(), v.nonEmpty()))),
  i2cAddress: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0x7f))),
  sampleRateHz: within(1, 1e12),
  resolutionNs: within(0, 1e9),
  glitchNs: within(0, 1e9),
  foscHz: within(1, 1e9),
  font: v.optional(v.picklist(FONTS)),
  ramKb: v.optional(v.picklist([8, 64])),
  rom: v.optional(v.picklist(ROMS)),
  mirror: v.optional(v.picklist(MIRRORS)),
  replay: v.optional(v.picklist(REPLAY_MODES)),
  ignore: v.optional(v.array(v.string())),
  failOn: v.optional(v.picklist(FAIL_ON)),
});

export const SETUP_FILE: StoredFormat<Setup> = {
  format: 'lcd-replay-setup',
  version: 1,
  noun: 'setup',
  schema: setupSchema,
};
