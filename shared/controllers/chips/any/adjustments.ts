// The settings that govern what the user sees.
import type { Symptom } from '../../../findings/fault.ts';
import {
  type Adjustment,
  adjustmentFor,
  LOW_CONTRAST,
  raised,
  type Setting,
  type SymptomChecks,
  toggled,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { Command, CommandTable } from '../../kit/command-table.ts';

const [CONTRAST, CONTRAST_STEP] = [0x81, 8];
/** The chips of the family have a contrast of 6 bits or of 8. */
const [MOST_OF_SIX_BITS, MIDDLE_OF_SIX_BITS] = [0x3f, 0x20];

export function adjustmentsFor(
  symptoms: readonly Symptom[],
  log: CommandLog,
  table: CommandTable<Command>,
  isAssumed: boolean,
): Adjustment[] {
  const steps = table.stepsOf(log, CONTRAST);
  // The value after a reset depends on the chip, so it is always an assumption.
  const contrast: Setting = { name: 'Contrast', code: CONTRAST, steps, otherwise: MIDDLE_OF_SIX_BITS, isAssumed: true };
  const most = steps.some((step) => log.bytes[step] > MOST_OF_SIX_BITS) ? 0xff : MOST_OF_SIX_BITS;
  return [
    ...adjustmentFor(symptoms, ['inverted'], () => ({
      says: 'Controllers of this kind invert every pixel with 0xA7.',
      changes: toggled({ name: 'Inverse', steps: table.stepsOf(log, 0xa6), otherwise: 0xa6, isAssumed }, 1),
    })),
    ...adjustmentFor(symptoms, LOW_CONTRAST, () => ({
      says: 'Controllers of this kind set the contrast with 0x81.',
      changes: [raised(contrast, most, CONTRAST_STEP)],
      further: 'The range ends at 0x3F or at 0xFF: see your controller’s datasheet.',
    })),
  ];
}

/** The replay does not apply these commands, so it cannot try a change of them. */
export const SYMPTOM_CHECKS: SymptomChecks = {
  mirrored: ['On most controllers of this kind, send 0xA1 in place of 0xA0, or the reverse.'],
  'upside-down': ['On most controllers of this kind, exchange 0xA0 with 0xA1, and 0xC0 with 0xC8.'],
  shifted: [
    'Sideways: the RAM is often wider than the panel, so add to every column address.',
    'Up or down: on most controllers of this kind, change the start line (0x40-0x7F).',
  ],
};
