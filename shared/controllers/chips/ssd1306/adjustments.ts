// The settings that govern what the user sees.
import { range } from '../../../base/arrays.ts';
import { hex, listed } from '../../../base/text.ts';
import type { Symptom } from '../../../findings/fault.ts';
import {
  type Adjustment,
  adjustmentFor,
  EXAMPLE_SHIFT,
  flipsFor,
  movingRows,
  ORIENTATION,
  raised,
  rolled,
  type Setting,
  type SymptomLooks,
  toggled,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { movingColumns } from '../../kit/paged/adjustments.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { ramRowAt } from './render.ts';
import { ALTERNATE, FACT, SSD1306, type State, type Variant } from './state.ts';
import { tableOf } from './table.ts';

const COLUMN_WINDOW = 0x21;
/** A quarter of the range: a step that can be seen. */
const CONTRAST_STEP = 64;
const CLOCK_AFTER_RESET = { SSD1306: 0x80, SH1106: 0x50 };
const FASTEST_CLOCK = 0xf0;

/** With the other COM pin setting, the rows are interleaved, or every second one is missing. */
export function symptomLooks(state: State, context: ModelContext): SymptomLooks {
  const rowsWith = (pins: number): number[] =>
    range(context.height).map((y) =>
      ramRowAt({ ...state, pins }, context, context.flips.y ? context.height - 1 - y : y),
    );
  const right = rowsWith(state.pins);
  return { rowsShown: rowsWith(state.pins ^ ALTERNATE).map((row) => (row === NONE ? NONE : right.indexOf(row))) };
}

/** Each is offered while the value that was sent is below `enough`. */
const BRIGHTENERS = [
  { code: 0xd9, enough: 0xf0, words: 'a longer pre-charge (0xD9, 0xF1)' },
  { code: 0xdb, enough: 0x40, words: 'a higher VCOM level (0xDB)' },
];

function otherBrighteners(lastSent: (code: number) => number | undefined): string | undefined {
  const left = BRIGHTENERS.filter(({ code, enough }) => (lastSent(code) ?? 0) < enough).map(({ words }) => words);
  return left.length ? `The display also gets brighter with ${listed(left, 'or')}.` : undefined;
}

export function adjustmentsFor(
  symptoms: readonly Symptom[],
  state: State,
  log: CommandLog,
  { width, board: { columnOffset = 0, rowOffset }, flips }: ModelContext,
  variant: Variant,
): Adjustment[] {
  const table = tableOf(variant);
  const setting = (name: string, otherwise: number, fact: number, code?: number): Setting => ({
    ...{ name, otherwise, code },
    steps: table.stepsOf(log, code ?? otherwise),
    isAssumed: (state.assumed & fact) !== 0,
  });
  return [
    ...adjustmentFor(symptoms, ORIENTATION, () => {
      const { x, y } = flipsFor(symptoms);
      // Where the panel is not in the middle of the RAM, the reversed columns begin elsewhere.
      const moved = x ? (variant.columns - width - 2 * columnOffset) * (state.isRemapped ? 1 : -1) : 0;
      const halves = movingColumns(moved, table, log);
      const windows = moved && variant === SSD1306 ? table.stepsOf(log, COLUMN_WINDOW) : [];
      return {
        says: 'Panels with this controller are mounted in either direction.',
        changes: [
          ...toggled(setting('Column Direction', 0xa0 | Number(state.isRemapped), FACT.remap), Number(x)),
          ...toggled(setting('Row Direction', state.scansUp ? 0xc8 : 0xc0, FACT.scan), y ? 0x08 : 0),
        ],
        further: [x && 'Column Direction acts only on what is drawn after it.', halves.further]
          .filter(Boolean)
          .join(' '),
        edit(editor) {
          halves.edit?.(editor);
          for (const step of windows.flatMap((last) => [last - 1, last])) editor.replace(step, log.bytes[step] + moved);
        },
      };
    }),
    ...adjustmentFor(symptoms, ['inverted'], () => ({
      says: 'With 0xA6 a bit of 1 lights its pixel, and with 0xA7 a bit of 0 does.',
      changes: toggled(setting('Inverse', 0xa6 | Number(state.isInverse), FACT.inverse), 1),
    })),
    // The lowest contrast is dim, but not dark, so it is no cause of a blank display.
    ...adjustmentFor(symptoms, ['faint'], () => ({
      says: 'The contrast sets the current of each pixel, from 0x00 to 0xFF.',
      changes: [raised(setting('Contrast', state.contrast, FACT.contrast, 0x81), 0xff, CONTRAST_STEP)],
      further: otherBrighteners((code) => log.bytes[table.stepsOf(log, code).at(-1) ?? -1]),
    })),
    ...adjustmentFor(symptoms, ['shifted'], () => {
      const direction = state.scansUp === flips.y ? -1 : 1;
      const offset = setting('Vertical Offset', state.offset, FACT.offset, 0xd3);
      const startLine = setting('Start Line', 0x40 | state.startLine, FACT.startLine);
      return movingRows({
        says: 'The vertical offset moves the picture by whole rows.',
        example: rolled(offset, 63, direction * EXAMPLE_SHIFT),
        moves: `That moves the picture up by ${EXAMPLE_SHIFT} rows.`,
        usuallyZero: rowOffset ? [startLine] : [startLine, offset],
        further:
          'To move the picture sideways, change every column address: a panel of 128 columns starts at column 0 on an SSD1306, and at column 2 on an SH1106.',
      });
    }),
    ...adjustmentFor(symptoms, ['part-missing'], () => ({
      says: 'The setting must match how the panel’s rows are wired: usually 0x12 for 64 rows, and 0x02 for 32 rows. With the other value, the rows are interleaved, or every second row is missing.',
      changes: toggled(setting('COM Pins', state.pins | 2, FACT.pins, 0xda), ALTERNATE),
      further: `Multiplex Ratio (0xA8) must also be the panel’s rows minus 1. It is ${hex(state.rows - 1)}.`,
    })),
    ...adjustmentFor(symptoms, ['flicker'], () => ({
      says: 'The clock sets the frame rate: its upper 4 bits speed up the oscillator, and its lower 4 bits divide it.',
      changes: [
        { setting: setting('Clock', CLOCK_AFTER_RESET[variant.name], FACT.rows, 0xd5), to: () => FASTEST_CLOCK },
      ],
      further: 'Flicker that shows only through a camera is normal.',
    })),
  ];
}
