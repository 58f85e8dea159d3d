import type { ModelContext } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { blankScreen, PIXEL_ON, pixelOfWord, inverted, type Screen } from '../../kit/screen.ts';
import { pinsOfPanel } from './opening.ts';
import { ALTERNATE, isDriven, type State, SWAPPED, type Variant } from './state.ts';

/**
 * The RAM row that a row of the panel shows: from its pin back to its common, and to its line.
 * `NONE` if it gets none.
 */
export function ramRowAt(state: State, context: ModelContext, y: number): number {
  const place = (context.height - 1 + (context.board.rowOffset ?? 0) - y) & 63;
  const wired = pinsOfPanel(context) === ALTERNATE ? (place >> 1) + 32 * (place & 1) : place;
  const pin = state.pins & SWAPPED ? wired ^ 32 : wired;
  const common = state.pins & ALTERNATE ? 2 * (pin & 31) + (pin >> 5) : pin;
  const line = (state.scansUp ? state.rows - 1 - common + state.offset : common + state.offset) & 63;
  return line < state.rows ? ((state.isZoomed ? line >> 1 : line) + state.startLine) & 63 : NONE;
}

export const addressAt = (row: number, x: number, { board }: ModelContext, { columns }: Variant): number =>
  (row >> 3) * columns + (board.columnOffset ?? 0) + x;

export function render(state: State, context: ModelContext, variant: Variant): Screen {
  const { width, height } = context;
  const screen = blankScreen(width, height, isDriven(state));
  for (let y = 0; screen.on && y < height; y++) {
    const row = ramRowAt(state, context, y);
    for (let x = 0; row !== NONE && x < width; x++) {
      const word = state.ram[addressAt(row, x, context, variant)];
      screen.dots[y * width + x] = state.isAllOn
        ? PIXEL_ON
        : pixelOfWord(state.isInverse ? inverted(word) : word, row & 7);
    }
  }
  return screen;
}
