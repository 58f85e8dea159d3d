// The settings that govern what the user sees.
import type { Symptom } from '../../../findings/fault.ts';
import {
  type Adjustment,
  adjustmentFor,
  EXAMPLE_SHIFT,
  movingRows,
  rolled,
  type Setting,
  stepsOfOps,
  type SymptomChecks,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import { FACT, type State } from './state.ts';

const START_LINE = 0xc0;

export function adjustmentsFor(
  symptoms: readonly Symptom[],
  state: State,
  log: CommandLog,
  { flips }: ModelContext,
): Adjustment[] {
  // One chip alone may be off, and then its command is the one to show.
  const line = state.chips.find((chip) => chip.startLine)?.startLine ?? 0;
  const startLine: Setting = {
    name: 'Start Line',
    steps: stepsOfOps(log, OP.startLine).filter((step) => !line || log.bytes[step] !== START_LINE),
    otherwise: START_LINE | line,
    isAssumed: (state.assumed & FACT.startLine) !== 0,
    writesOf: (byte) => [{ byte, chips: (1 << state.chips.length) - 1 }],
  };
  return adjustmentFor(symptoms, ['shifted'], () =>
    movingRows({
      says: 'The start line chooses the RAM line that the first row shows. Each chip has its own.',
      example: rolled(startLine, 63, flips.y ? -EXAMPLE_SHIFT : EXAMPLE_SHIFT),
      usuallyZero: [startLine],
      moves: `Sent to every chip, that moves the picture up by ${EXAMPLE_SHIFT} rows; each step from 0xC0 to 0xFF is one row.`,
    }),
  );
}

export const SYMPTOM_CHECKS: SymptomChecks = {
  inverted: ['The contrast: if V0 is too negative, the background turns dark.', 'Invert the bits of the data.'],
  shifted: [
    'If blocks of 64 columns have changed places: the selects are exchanged, or the module needs the other level on them.',
  ],
  'part-missing': [
    'If a block of 64 columns is blank, its chip is not selected: check the wire of each select, and whether the module needs the selects high or low.',
    'The init sequence: each chip needs its own Display On (0x3F).',
  ],
};
