import * as v from 'valibot';
import { type BoundedOption, BOUNDS, FAIL_ON, REPLAY_MODES, type Setup } from '../analysis/setup.ts';
import type { Option } from '../controllers/kit/option.ts';
import { MIRRORS } from '../controllers/kit/screen.ts';
import { OPTIONS, ROLES } from '../controllers/registry.ts';
import { moduleSchema } from './module-file.ts';
import type { StoredFormat } from './versioned.ts';

const between = ({ least, most }: { least: number; most: number }) =>
  v.pipe(v.number(), v.minValue(least), v.maxValue(most));
const bounded = (option: BoundedOption) => between(BOUNDS[option]);
const optionSchema = (option: Option) =>
  'choices' in option
    ? v.picklist(option.choices)
    : option.isWhole
      ? v.pipe(between(option), v.integer())
      : between(option);

export const setupSchema: v.GenericSchema<unknown, Setup> = v.strictObject({
  module: v.optional(v.lazy((module) => (typeof module === 'string' ? v.string() : moduleSchema))),
  vdd: v.optional(bounded('vdd')),
  map: v.optional(v.record(v.picklist(ROLES), v.pipe(v.string(), v.nonEmpty()))),
  skipChannels: v.optional(v.array(v.pipe(v.string(), v.nonEmpty()))),
  i2cAddress: v.optional(v.pipe(bounded('i2cAddress'), v.integer())),
  sampleRateHz: v.optional(bounded('sampleRateHz')),
  resolutionNs: v.optional(bounded('resolutionNs')),
  glitchNs: v.optional(bounded('glitchNs')),
  ...Object.fromEntries(OPTIONS.map((option) => [option.key, v.optional(optionSchema(option))])),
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
