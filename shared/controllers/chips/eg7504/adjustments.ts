// The settings that govern what the user sees.
import { asCommands, asData, type TransferEditor } from '../../../findings/edit.ts';
import type { Symptom } from '../../../findings/fault.ts';
import {
  type Adjustment,
  adjustmentFor,
  LOW_CONTRAST,
  raised,
  type Setting,
  stepsOfOps,
  type SymptomChecks,
  toggled,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { OP, OP_OF_CODE } from './ops.ts';
import { CODE, FACT, type State, STATUS } from './state.ts';

const [MOST_VOLUME, VOLUME_STEP] = [31, 4];
const USUAL_PATTERN = 1;

/** The counter is also 0 after Counter Clear, and before the first Column Address. */
function mirrorColumns(editor: TransferEditor, log: CommandLog, width: number): void {
  const bytesFor = (column: number): number[] => [(width - 1 - column) & 31, (width - 1 - column) >> 5];
  const toFirstColumn = [...asCommands(CODE.CASET), ...asData(...bytesFor(0))];
  const addresses = stepsOfOps(log, OP_OF_CODE[CODE.CASET]);
  const firstWrite = log.ops.indexOf(OP_OF_CODE[CODE.MWRITE]);
  if (!addresses.some((step) => step < firstWrite)) editor.insert(firstWrite, toFirstColumn);
  for (const step of stepsOfOps(log, OP_OF_CODE[CODE.CNTCLR])) editor.insert(step + 1, toFirstColumn);
  for (const step of addresses.filter((address) => log.parameters[address] < width)) {
    const [low, high] = bytesFor(log.parameters[step]);
    editor.replace(log.ops.lastIndexOf(OP.lowColumn, step), low);
    editor.replace(step, high);
  }
}

export function adjustmentsFor(
  symptoms: readonly Symptom[],
  state: State,
  log: CommandLog,
  { width }: ModelContext,
): Adjustment[] {
  // Any command ends Display Data Write, so a new one goes before it.
  const addAt = Math.max(0, log.ops.indexOf(OP_OF_CODE[CODE.MWRITE]));
  const parameter = (name: string, code: number, register: 'VC' | 'PT' | 'CK'): Setting => ({
    ...{ name, code, addAt, isData: true },
    steps: stepsOfOps(log, OP_OF_CODE[code]),
    otherwise: state[register],
    isAssumed: (state.assumed & FACT[register]) !== 0,
  });
  /** Two commands that differ in their lowest bit. The first sets the bit of the status. */
  const mode = (name: string, statusBit: number, codes: [number, number], names: [string, string]): Setting => ({
    ...{ name, addAt },
    steps: stepsOfOps(log, ...codes.map((code) => OP_OF_CODE[code])),
    otherwise: codes[state.modes & statusBit ? 0 : 1],
    isAssumed: (state.assumed & statusBit) !== 0,
    nameOf: (code) => names[code & 1],
  });
  return [
    // In page scan the column direction has no effect.
    ...adjustmentFor(symptoms, state.modes & STATUS.SCANS_COLUMNS ? ['mirrored'] : [], () => ({
      says: 'The column direction chooses whether the column address counts up or down after each byte.',
      changes: toggled(
        mode('Column Direction', STATUS.COLUMNS_INCREMENT, [CODE.CAINC, CODE.CADEC], ['CAINC', 'CADEC']),
        1,
      ),
      further: `Also subtract every column address from ${width - 1}, so that each run of data starts at its other end.`,
      edit: (editor) => mirrorColumns(editor, log, width),
    })),
    ...adjustmentFor(symptoms, ['inverted'], () => ({
      says: 'DISINV inverts every pixel, and leaves the RAM as it is.',
      changes: toggled(mode('Inversion', STATUS.NOT_INVERTED, [CODE.DISNOR, CODE.DISINV], ['DISNOR', 'DISINV']), 1),
    })),
    ...adjustmentFor(symptoms, LOW_CONTRAST, () => ({
      says: 'The volume sets the panel’s drive voltage, from 0x00 to 0x1F. Each module needs its own value, between 0x08 and 0x16 at 3.3 V and 25 °C.',
      changes: [raised(parameter('Volume Control', CODE.VOLCTL, 'VC'), MOST_VOLUME, VOLUME_STEP)],
      further: 'If the background is dark, the voltage is too high: lower the volume.',
    })),
    ...adjustmentFor(symptoms, ['flicker'], () =>
      state.CK === 0
        ? {
            says: 'The pattern interval changes how much flicker is seen. The usual value is 0x01.',
            changes: [
              {
                setting: parameter('Pattern Interval', CODE.PATSET, 'PT'),
                to: (value) => ((value & 3) === USUAL_PATTERN ? 0 : USUAL_PATTERN),
              },
            ],
            further: 'Try each value from 0x00 to 0x03.',
          }
        : {
            says: 'The clock divider sets the frame rate, which is about 60 Hz with 0x00.',
            changes: [{ setting: parameter('Clock Divide', CODE.CKSET, 'CK'), to: () => 0 }],
          },
    ),
  ];
}

export const SYMPTOM_CHECKS: SymptomChecks = {
  'upside-down': [
    'Turn the picture in the graphics library, or turn the module. Page Direction (0x6B) reverses only the order of the pages, and not the 8 rows in a page.',
  ],
  shifted: [
    'Column Address (0x15): it takes the lower 5 bits first, and then the upper 5 bits.',
    'Page Address (0x75): it counts pages of 8 rows.',
  ],
  'part-missing': [
    'If the left or the right half is blank: Individual DOFF Set (0xB4) must have 0x03.',
    'If the lowest rows are blank: Duty Set (0xA8) must have 0x31 for 200 rows.',
  ],
};
