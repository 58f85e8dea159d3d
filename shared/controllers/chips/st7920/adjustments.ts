// The settings that govern what the user sees.
import { counted } from '../../../base/text.ts';
import { asCommands } from '../../../findings/edit.ts';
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
  type SymptomLooks,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import { HEIGHT } from './render.ts';
import { FACT, type State } from './state.ts';

const [SCROLL, SELECT_CGRAM, SELECT_SCROLL] = [0x40, 0x02, 0x03];

/** The chip scans the two halves of the panel side by side, so each scrolls alone. */
export const SYMPTOM_LOOKS: SymptomLooks = { shift: { up: EXAMPLE_SHIFT, part: { height: HEIGHT / 2 } } };

function scrollOf({ DL, RE, G, SR, scroll, assumed }: State, log: CommandLog): Setting {
  const steps = stepsOfOps(log, OP.scroll);
  const setting = { name: 'Vertical Scroll', steps, otherwise: SCROLL | scroll };
  if (steps.length) return setting;
  const basic = DL ? 0x30 : 0x20;
  const selected = (byte: number): number[] => (SR ? [byte] : [SELECT_SCROLL, byte, SELECT_CGRAM]);
  return {
    ...setting,
    isAssumed: (assumed & FACT.display) !== 0,
    addAt: log.count,
    nameOf: (byte) => counted(byte & 63, 'row'),
    writesOf: (byte) => asCommands(...(RE ? selected(byte) : [basic | (G ? 6 : 4), ...selected(byte), basic])),
  };
}

export const adjustmentsFor = (
  symptoms: readonly Symptom[],
  state: State,
  log: CommandLog,
  { flips }: ModelContext,
): Adjustment[] =>
  adjustmentFor(symptoms, ['shifted'], () => {
    const scroll = scrollOf(state, log);
    return movingRows({
      says: 'The scroll is in the extended instruction set, and moves the upper and the lower half separately.',
      example: rolled(scroll, 63, flips.y ? -EXAMPLE_SHIFT : EXAMPLE_SHIFT),
      moves: `That moves each half up by ${EXAMPLE_SHIFT} rows.`,
      usuallyZero: [scroll],
      further: state.shift ? 'The text is also shifted sideways: Return Home (0x02) undoes that.' : undefined,
    });
  });

export const SYMPTOM_CHECKS: SymptomChecks = {
  inverted: [
    'The contrast: if it is too high, the background turns dark.',
    'For graphics, invert the bits of the data. Reverse (0x04-0x07 in the extended set) inverts only one line at a time.',
  ],
  shifted: ['The text addresses: the rows start at 0x80, 0x90, 0x88 and 0x98, and each address holds two characters.'],
  'part-missing': [
    'If the lower half of the graphics is missing: it is in rows 0-31 at words 8-15, and not in rows 32-63.',
    'If all graphics are missing: send Function Set 0x34, and then 0x36 (0x24 and 0x26 on a 4-bit bus).',
  ],
};
