// Lit pixels in RAM that the panel does not show.
import { range } from '../../../base/arrays.ts';
import { hex } from '../../../base/text.ts';
import { caseOf, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { OFF_SCREEN } from '../../kit/faults.ts';
import { sendingAtEnd } from '../../kit/paged/edits.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { pinsOfPanel } from './opening.ts';
import { ramRowAt } from './render.ts';
import { isDriven, PAGES, type State, type Variant } from './state.ts';
import { OP } from './table.ts';

const [RAM_ROWS, START_LINE] = [8 * PAGES, 0x40];

const isLit = (word: number): boolean => word > 0 && word <= 0xff;

/**
 * The first write of the lit pixels that lie before the panel's first column; `NONE` if there are none. A driver that
 * also lights the columns beyond the panel's width knows of the offset, and only fills the whole RAM.
 */
export function litBeforePanel(
  { ram, isRemapped }: State,
  { board: { columnOffset = 0 }, width }: ModelContext,
  { columns }: Variant,
  log: CommandLog,
): number {
  const litIn = (sentColumns: number[]): number[] =>
    range(PAGES)
      .flatMap((page) => sentColumns.map((column) => page * columns + (isRemapped ? column : columns - 1 - column)))
      .filter((address) => isLit(ram[address]));
  const lit = litIn(range(columnOffset));
  if (lit.length === 0 || litIn(range(columns - width, width)).length > 0) return NONE;
  return log.parameters.findIndex(
    (address, step) => log.ops[step] === OP.write && log.bytes[step] !== 0 && lit.includes(address),
  );
}

/** The pages that hold lit pixels, and of which the panel shows no row. */
export function hiddenLitPages(state: State, context: ModelContext, { columns }: Variant): number[] {
  const shown = new Set(range(context.height).map((y) => ramRowAt(state, context, y) >> 3));
  return range(PAGES).filter(
    (page) => !shown.has(page) && state.ram.subarray(page * columns, (page + 1) * columns).some(isLit),
  );
}

const FRAME_NEVER_SHOWN = caseOf(OFF_SCREEN, {
  isGuess: true,
  isMistake: true,
  describe: ({ top, height, when }: { top: number; height: number; when: string }) => ({
    title: 'A frame is drawn in hidden RAM, and never shown',
    shows: 'The last drawing does not appear',
    cause: `The last drawing, at ${when}, goes to pages ${top / 8}-${(top + height) / 8 - 1}. This ${height}-row panel does not show those pages, and the firmware never switches to them.`,
    fix: `For double buffering, send Start Line (${hex(START_LINE + top)}) after drawing the frame. Otherwise set the driver’s display height to ${height} pixels.`,
  }),
});

/** A short panel leaves room for a second frame in RAM. Firmware that has switched frames once is trusted to do so again. */
export function frameNeverShown(
  state: State,
  context: ModelContext,
  variant: Variant,
  log: CommandLog,
  when: (step: number) => string,
): Diagnosis[] {
  const { height } = context;
  const suitsPanel = state.geometryStep !== NONE && state.rows === height && state.pins === pinsOfPanel(context);
  if (RAM_ROWS % height || height === RAM_ROWS || !suitsPanel || !isDriven(state) || state.hasMovedView) return [];
  const step = log.ops.lastIndexOf(OP.write);
  const page = Math.floor((log.parameters[step] ?? NONE) / variant.columns);
  const top = 8 * page - ((8 * page) % height);
  const isInFrame = (litPage: number): boolean => 8 * litPage >= top && 8 * litPage < top + height;
  const hidden = hiddenLitPages(state, context, variant).filter(isInFrame);
  // A fill or a test pattern that covers the whole RAM hides nothing.
  const frameSize = (height / 8) * variant.columns;
  if (hidden.length === 0 || state.ram.every((word, address) => word === state.ram[address % frameSize])) return [];
  return [FRAME_NEVER_SHOWN.of({ top, height, when: when(step) }, { step, edit: sendingAtEnd(START_LINE + top) })];
}
