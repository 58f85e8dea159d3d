import type { Mirror } from '../controllers/screen.ts';
import type { Module } from '../modules/module.ts';
import type { PinMap } from '../wiring/pins.ts';

export const FAIL_ON = ['error', 'warning', 'unresolved'] as const;
export const FONTS = ['6x8', '8x8'] as const;
export const REPLAY_MODES = ['intended', 'strict'] as const;
export const ROMS = ['A00', 'A02'] as const;

/** All that a user can say about a capture. Whatever is left out is worked out, or takes its default. */
export interface Setup {
  /** A built-in module's id, or a whole module. */
  module?: string | Module;
  vdd?: number;
  map?: PinMap;
  i2cAddress?: number;
  sampleRateHz?: number;
  /** The uncertainty of an interval; 0 for a simulation. */
  resolutionNs?: number;
  /** Pulses shorter than this are removed before anything else. */
  glitchNs?: number;
  foscHz?: number;
  font?: (typeof FONTS)[number];
  ramKb?: 8 | 64;
  rom?: (typeof ROMS)[number];
  mirror?: Mirror;
  replay?: (typeof REPLAY_MODES)[number];
  /** Rules that are reported as waived, and do not fail the check. */
  ignore?: string[];
  failOn?: (typeof FAIL_ON)[number];
}
