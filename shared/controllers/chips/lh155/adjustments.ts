// The settings that govern what the user sees.
import { hex } from '../../../base/text.ts';
import { asCommands } from '../../../findings/edit.ts';
import type { Symptom } from '../../../findings/fault.ts';
import {
  type Adjustment,
  adjustmentFor,
  EXAMPLE_SHIFT,
  flipsFor,
  LOW_CONTRAST,
  movingRows,
  ORIENTATION,
  raised,
  rolled,
  type Setting,
  stepsOfOps,
  type SymptomChecks,
  toggled,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { SET_REGISTER } from './ops.ts';
import { BIT, FACT_OF_REGISTER, LINES, REG, startLineOf, type State } from './state.ts';

const [MOST_VOLUME, VOLUME_STEP] = [15, 3];

export function adjustmentsFor(
  symptoms: readonly Symptom[],
  state: State,
  log: CommandLog,
  { flips }: ModelContext,
): Adjustment[] {
  const setting = (name: string, register: number): Setting => ({
    name,
    steps: stepsOfOps(log, SET_REGISTER + register),
    otherwise: (register << 4) | state.registers[register],
    isAssumed: (state.assumed & FACT_OF_REGISTER[register]) !== 0,
  });
  return [
    // REF and REV are in one command, so one value must fix both.
    ...adjustmentFor(symptoms, [...ORIENTATION, 'inverted'], () => {
      const [{ x, y }, inverts] = [flipsFor(symptoms), symptoms.includes('inverted')];
      const meanings = [
        x && `The REF bit (${hex(BIT.REF)}) of Display Control 2 reverses the columns.`,
        y && `The SHIFT bit (${hex(BIT.SHIFT)}) of Display Control 1 reverses the rows.`,
        inverts && `The REV bit (${hex(BIT.REV)}) of Display Control 2 inverts every pixel.`,
      ];
      return {
        says: meanings.filter(Boolean).join(' '),
        changes: [
          ...toggled(setting('Display Control 2', REG.DISPLAY_2), (x ? BIT.REF : 0) | (inverts ? BIT.REV : 0)),
          ...toggled(setting('Display Control 1', REG.DISPLAY_1), y ? BIT.SHIFT : 0),
        ],
        further: x
          ? `REF acts only on what is drawn after it. If only each group of 8 pixels is reversed, toggle SWAP (${hex(BIT.SWAP)}) instead of REF.`
          : undefined,
      };
    }),
    ...adjustmentFor(symptoms, LOW_CONTRAST, () => ({
      says: 'The electronic volume sets the panel’s drive voltage, from 0xD0 (lowest) to 0xDF (highest).',
      changes: [raised(setting('Electronic Volume', REG.VOLUME), MOST_VOLUME, VOLUME_STEP)],
      further: 'If the background is dark, the voltage is too high: lower the volume.',
    })),
    ...adjustmentFor(symptoms, ['shifted'], () => {
      const direction = Boolean(state.registers[REG.DISPLAY_1] & BIT.SHIFT) === flips.y ? 1 : -1;
      const startLine: Setting = {
        ...setting('Start Line', REG.START_LOW),
        steps: stepsOfOps(log, SET_REGISTER + REG.START_LOW, SET_REGISTER + REG.START_HIGH),
        otherwise: startLineOf(state),
        valueAt: (step) => log.parameters[step],
        nameOf: (line) => `line ${line}`,
        writesOf: (line) => asCommands((REG.START_LOW << 4) | (line & 15), (REG.START_HIGH << 4) | (line >> 4)),
      };
      return movingRows({
        says: 'The start line chooses the RAM line that the first row shows.',
        example: rolled(startLine, LINES - 1, direction * EXAMPLE_SHIFT),
        usuallyZero: [startLine],
        moves: `That moves the picture up by ${EXAMPLE_SHIFT} rows.`,
        further: 'No setting moves the picture sideways: check the X addresses, which count bytes of 8 pixels.',
      });
    }),
  ];
}

export const SYMPTOM_CHECKS: SymptomChecks = {
  'part-missing': [
    'The increment mode (0xA0-0xA7): the firmware must set X and Y again wherever the address does not count on.',
    'The size that the driver is configured for: a row has 16 bytes, and there are 64 rows.',
  ],
};
