// The settings that govern what the user sees.
import { hex } from '../../../base/text.ts';
import { asCommands, asData } from '../../../findings/edit.ts';
import type { Symptom } from '../../../findings/fault.ts';
import {
  type Adjustment,
  adjustmentFor,
  ONLY_AN_EXAMPLE,
  rolled,
  type Setting,
  stepsOfOps,
  type SymptomChecks,
  type SymptomLooks,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { OP } from './ops.ts';
import { CELL_HEIGHT } from './render.ts';
import { BOTH_LAYERS, CODE, DISPLAY, FACT, MODE, type State } from './state.ts';

/** Text moves only by whole rows of characters. */
export const SYMPTOM_LOOKS: SymptomLooks = { shift: { up: CELL_HEIGHT } };

export function adjustmentsFor(
  symptoms: readonly Symptom[],
  state: State,
  log: CommandLog,
  { flips }: ModelContext,
): Adjustment[] {
  const word = (name: string, code: number, op: number, fact: number, otherwise: number): Setting => ({
    ...{ name, otherwise, addAt: log.count },
    steps: stepsOfOps(log, op),
    isAssumed: (state.assumed & fact) !== 0,
    valueAt: (step) => log.parameters[step],
    nameOf: (value) => hex(value, 4),
    writesOf: (value) => [...asData(value & 0xff, value >> 8), ...asCommands(code)],
  });
  return adjustmentFor(symptoms, ['shifted'], () => {
    const direction = flips.y ? -1 : 1;
    const layers = state.display & BOTH_LAYERS || BOTH_LAYERS;
    const graphicRows = state.mode === MODE.ATTRIBUTE ? 1 : CELL_HEIGHT;
    const text = word('Text Home', CODE.TEXT_HOME, OP.textHome, FACT.TH, state.TH);
    const graphic = word('Graphic Home', CODE.GRAPHIC_HOME, OP.graphicHome, FACT.GH, state.GH);
    const cursor = word('Cursor', CODE.CURSOR, OP.cursor, FACT.cursor, (state.cursorY << 8) | state.cursorX);
    return {
      says: 'A home address is the RAM address that the top left corner shows.',
      changes: [
        ...(layers & DISPLAY.TEXT ? [rolled(text, 0xffff, direction * state.TA)] : []),
        ...(layers & DISPLAY.GRAPHIC ? [rolled(graphic, 0xffff, direction * graphicRows * state.GA)] : []),
        ...(state.display & DISPLAY.CURSOR ? [rolled(cursor, 0x1fff, -direction * 0x100)] : []),
      ],
      further: `That moves the picture up by ${CELL_HEIGHT} rows, if the firmware draws at the same addresses as before. ${ONLY_AN_EXAMPLE} Adding 1 to a home address moves the picture left by one character.`,
    };
  });
}

const FONT_PIN =
  'The FS pin: high selects the 6x8 font, and low the 8x8 font. The firmware must use the same width for text and graphics.';

export const SYMPTOM_CHECKS: SymptomChecks = {
  inverted: [
    'The contrast: if V0 is too negative, the background turns dark.',
    'For graphics, invert the bits of the data. For text, use the reverse attribute (0x05) in attribute mode (0x84).',
  ],
  mirrored: ['Reverse each row of the data. The highest bit that shows is the leftmost pixel of a byte.'],
  shifted: [FONT_PIN],
  'part-missing': [
    FONT_PIN,
    'Display Mode (0x90-0x9F): text needs bit 0x04, and graphics need bit 0x08.',
    'The size that the driver is configured for: Text Area (0x41) and Graphic Area (0x43) must cover the panel’s width.',
  ],
};
