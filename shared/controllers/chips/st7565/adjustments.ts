// The settings that govern what the user sees.
import { hex } from '../../../base/text.ts';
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
  toggled,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { movingColumns } from '../../kit/paged/adjustments.ts';
import { COLUMNS, FACT, type State } from './state.ts';
import { TABLE } from './table.ts';

/** About a sixth of the electronic volume's range: a step that can be seen. */
const VOLUME_STEP = 10;

export function adjustmentsFor(
  symptoms: readonly Symptom[],
  state: State,
  log: CommandLog,
  { width, board: { columnOffset = 0, rowOffset }, flips }: ModelContext,
): Adjustment[] {
  const setting = (name: string, otherwise: number, fact: number, code?: number): Setting => ({
    ...{ name, otherwise, code },
    steps: TABLE.stepsOf(log, code ?? otherwise),
    isAssumed: (state.assumed & fact) !== 0,
  });
  const ratio = setting('Regulator Ratio', 0x20 | state.ratio, FACT.ratio);
  return [
    ...adjustmentFor(symptoms, ORIENTATION, () => {
      const { x, y } = flipsFor(symptoms);
      // The RAM is wider than the panel, so the reversed columns begin elsewhere.
      const moved = x ? (COLUMNS - width - 2 * columnOffset) * (state.ADC ? -1 : 1) : 0;
      return {
        says: 'Panels with this controller are mounted in either direction.',
        changes: [
          ...toggled(setting('Column Direction', 0xa0 | Number(state.ADC), FACT.ADC), Number(x)),
          ...toggled(setting('Row Direction', state.scansUp ? 0xc8 : 0xc0, FACT.scan), y ? 0x08 : 0),
        ],
        ...movingColumns(moved, TABLE, log),
      };
    }),
    ...adjustmentFor(symptoms, ['inverted'], () => ({
      says: 'A panel with light pixels on a dark background looks inverted with the same setting.',
      changes: toggled(setting('Inverse', 0xa6 | Number(state.isInverse), FACT.inverse), 1),
    })),
    ...adjustmentFor(symptoms, LOW_CONTRAST, () => ({
      says: 'The regulator ratio sets the panel’s drive voltage coarsely, and the electronic volume finely.',
      changes: [
        raised(ratio, 7, 1),
        raised(setting('Electronic Volume', state.volume, FACT.volume, 0x81), 63, VOLUME_STEP),
      ],
      further: 'Raise one of them at a time. If the background turns dark, the voltage is too high.',
    })),
    ...adjustmentFor(symptoms, ['shifted'], () => {
      const direction = state.scansUp === flips.y ? -1 : 1;
      const startLine = setting('Start Line', 0x40 | state.startLine, FACT.startLine);
      return movingRows({
        says: 'The start line chooses the RAM line that the first row shows.',
        example: rolled(startLine, 63, direction * EXAMPLE_SHIFT),
        usuallyZero: rowOffset ? [] : [startLine],
        moves: `That moves the picture up by ${EXAMPLE_SHIFT} rows; each step from ${hex(0x40)} to ${hex(0x7f)} is one row.`,
        further: `To move the picture sideways, add to every column address: the RAM has ${COLUMNS} columns, and this panel shows ${width}.`,
      });
    }),
  ];
}
