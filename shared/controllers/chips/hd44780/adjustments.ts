// The settings that govern what the user sees.
import { range } from '../../../base/arrays.ts';
import { counted, hex, listed } from '../../../base/text.ts';
import { asCommands } from '../../../findings/edit.ts';
import type { Symptom } from '../../../findings/fault.ts';
import {
  type Adjustment,
  adjustmentFor,
  LOW_CONTRAST,
  raised,
  type Setting,
  stepsOfOps,
  type SymptomChecks,
  type SymptomLooks,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { rewriting } from './edits.ts';
import { OP } from './ops.ts';
import { CELL } from './render.ts';
import { CELLS, type Geometry, HALF_ROW, isSplit, LINE_CELLS, NONE, SECOND_LINE, type State } from './state.ts';
import type { Variant } from './variants.ts';

const [RETURN_HOME, SHIFT_LEFT, NORMAL_SET, SECOND_SET] = [0x02, 0x18, 0x38, 0x39];
const SHIFTS_ON_WRITE = 0x01;
/** Of the ST7032. The step is an eighth of the range. */
const [MOST_CONTRAST, CONTRAST_AFTER_RESET, CONTRAST_STEP] = [63, 32, 8];

type Advice = Omit<Adjustment, 'symptoms'>;

export const symptomLooks = ({ N }: State, geometry: Geometry): SymptomLooks => ({
  shift: { left: CELL.width, part: N && isSplit(geometry) ? { width: HALF_ROW * CELL.width } : {} },
});

function describeRowAddresses(geometry: Geometry): string {
  if (isSplit(geometry))
    return 'On most 16x1 displays the right half starts at DDRAM address 0x40, and on the others at 0x08.';
  const starts = range(geometry.rows).map((row) => hex((row & 1) * SECOND_LINE + (row >> 1) * geometry.columns));
  return `If only some rows are out of place, check the driver’s row addresses: with ${geometry.columns} columns, the rows start at ${listed(starts)}.`;
}

function addingShift({ IS }: State, geometry: Geometry): Advice {
  const commands = IS ? [NORMAL_SET, SHIFT_LEFT] : [SHIFT_LEFT];
  return {
    subject: { name: 'the row addresses or the display shift' },
    says: 'The firmware leaves the display shift at 0, so DDRAM address 0x00 shows in the first column.',
    changes: [],
    further: `${describeRowAddresses(geometry)} To move every row by one column, send Shift (0x18 for left, 0x1C for right)${IS ? ' after Function Set 0x38' : ''}. Clear Display and Return Home undo that.`,
    edit: (editor) => editor.insert(editor.to, asCommands(...commands)),
  };
}

function undoingShift({ shift, N, S }: State, log: CommandLog): Advice {
  const ring = N ? LINE_CELLS : CELLS;
  const left = shift % ring;
  const distance =
    left > ring / 2 ? `${counted(ring - left, 'column')} to the right` : `${counted(left, 'column')} to the left`;
  const step = stepsOfOps(log, S ? OP.entryMode : OP.shift).at(-1);
  return {
    subject: { name: 'the display shift', step },
    says: `The firmware leaves the display shifted by ${distance}.${S ? ' Entry Mode has its S bit (0x01) set, so each character shifts the display.' : ''}`,
    changes: [],
    further: S ? 'Send Entry Mode as 0x06.' : 'Send Return Home (0x02) to undo the shift.',
    edit(editor) {
      if (S) rewriting(log, OP.entryMode, (byte) => byte & ~SHIFTS_ON_WRITE).transfers?.(editor);
      else editor.insert(editor.to, asCommands(RETURN_HOME));
    },
  };
}

/** The upper two bits share an instruction with the booster and the icons, whose bits must stay. */
function contrastOf({ contrast, joinedLate, N }: State, log: CommandLog): Setting {
  const steps = stepsOfOps(log, OP.contrast, OP.power).slice(-1);
  const power = log.bytes[log.ops.lastIndexOf(OP.power)] ?? 0x50;
  const value = contrast === NONE ? CONTRAST_AFTER_RESET : contrast;
  const functionSet = (code: number): number[] => (steps.length ? [] : [N ? code : code & ~0x08]);
  return {
    ...{ name: 'Contrast', steps, otherwise: value, isAssumed: joinedLate },
    valueAt: () => value,
    nameOf: String,
    writesOf: (level) =>
      asCommands(
        ...functionSet(SECOND_SET),
        0x70 | (level & 15),
        (power & ~3) | (level >> 4),
        ...functionSet(NORMAL_SET),
      ),
  };
}

export function adjustmentsFor(
  symptoms: readonly Symptom[],
  state: State,
  log: CommandLog,
  geometry: Geometry,
  variant: Variant,
): Adjustment[] {
  const isShifted = state.shift % (state.N ? LINE_CELLS : CELLS) !== 0;
  return [
    ...adjustmentFor(symptoms, variant.hasSecondSet ? LOW_CONTRAST : [], () => ({
      says: 'The contrast runs from 0 to 63. Its lower 4 bits are in Contrast Set (0x7x), and its upper 2 bits in the power setting (0x5x).',
      changes: [raised(contrastOf(state, log), MOST_CONTRAST, CONTRAST_STEP)],
      further: `${state.Bon ? '' : 'On a 3.3 V supply, also set the booster bit (0x04) of the power setting. '}If the characters turn into dark boxes, the contrast is too high.`,
    })),
    ...adjustmentFor(symptoms, ['shifted'], () =>
      isShifted ? undoingShift(state, log) : addingShift(state, geometry),
    ),
  ];
}

export const SYMPTOM_CHECKS: SymptomChecks = {
  inverted: [
    'The contrast: if it is too high, every character has a dark box behind it.',
    'The type of panel: a negative panel, such as white on blue, always shows light characters on a dark background.',
  ],
  mirrored: [
    'If the text runs from right to left: send Entry Mode as 0x06.',
    'If a custom character is mirrored: bit 4 of each row is its leftmost dot.',
  ],
  'upside-down': ['Turn the module. The characters come from a ROM, so the firmware cannot turn them.'],
  'part-missing': [
    'If every second row, or the right half of a 16x1, is blank: Function Set needs two-line mode (bit 0x08).',
    'The size that the driver is configured for: rows 3 and 4 start at 0x10 and 0x50 on a 16x4, and at 0x14 and 0x54 on a 20x4. A 40x4 needs a second enable.',
  ],
  flicker: ['Clear Display (0x01) before each update: write over the old text instead.'],
};
