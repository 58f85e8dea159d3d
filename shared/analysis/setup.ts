import type { OptionValues } from '../controllers/kit/controller.ts';
import type { Option } from '../controllers/kit/option.ts';
import type { Mirror } from '../controllers/kit/screen.ts';
import type { Module } from '../modules/module.ts';
import type { PinMap } from '../wiring/pins.ts';

export const FAIL_ON = ['error', 'warning', 'unresolved', 'picture'] as const;
export const REPLAY_MODES = ['intended', 'strict', 'fixed'] as const;

/** What each number may be, on the command line, in a stored setup and in the window. Narrowing a range would make users' stored setups invalid. */
export const BOUNDS = {
  vdd: { least: 0, most: 1000 },
  i2cAddress: { least: 0, most: 0x7f },
  sampleRateHz: { least: 1, most: 1e12 },
  resolutionNs: { least: 0, most: 1e9 },
  glitchNs: { least: 0, most: 1e9 },
} as const satisfies Partial<Record<keyof Setup, { least: number; most: number }>>;

export type BoundedOption = keyof typeof BOUNDS;

/** The value, if the option may have it. */
export function inBounds(option: BoundedOption, value: number | undefined): number | undefined {
  const { least, most } = BOUNDS[option];
  return value !== undefined && value >= least && value <= most ? value : undefined;
}

/** All that a user can say about a capture. Whatever is left out is worked out, or takes its default. */
export interface Setup extends OptionValues {
  /** A built-in module's id, or a whole module. */
  module?: string | Module;
  vdd?: number;
  map?: PinMap;
  /** Channels that play no part, such as a clock on a spare probe. */
  skipChannels?: string[];
  i2cAddress?: number;
  sampleRateHz?: number;
  /** The uncertainty of an interval; 0 for a simulation. */
  resolutionNs?: number;
  /** Pulses shorter than this are removed before anything else. */
  glitchNs?: number;
  mirror?: Mirror;
  replay?: (typeof REPLAY_MODES)[number];
  /** Rules that are reported as waived, and diagnoses to leave out. Neither fails the check. */
  ignore?: string[];
  failOn?: (typeof FAIL_ON)[number];
}

export function valueOf(values: OptionValues, { key }: Option): string | number | undefined {
  return (values as Record<string, string | number | undefined>)[key];
}
