import { range } from '../../../base/arrays.ts';
import { blankScreen, pixelOfWord, type Screen, textOfCodes, UNKNOWN_BYTE } from '../../kit/screen.ts';
import { characterOf, type RomName, romRow } from '../../kit/text/rom.ts';
import { cellAt, CGRAM, type Geometry, NONE, type State } from './state.ts';

export const CELL = { width: 5, height: 8 };
const FULL_ROW = 0x1f;
const CUSTOM_CODES = 0x10;
const TALL_ROWS = 11;
const FIRST_TALL_ROM_CODE = 0xe0;

/** The 5x10 font exists in one-line mode only. Its three lowest rows are wired to the top of the next row of the panel. */
const isTall = (state: State): boolean => state.F && !state.N;

/** The cell behind a line of dots, and which row of its glyph that is. */
function sourceOf(state: State, geometry: Geometry, column: number, y: number): { cell: number; row: number } {
  const [panelRow, row] = [Math.floor(y / CELL.height), y % CELL.height];
  const overhangs = isTall(state) && panelRow & 1 && row + CELL.height < TALL_ROWS;
  const cell = cellAt(geometry, state.N, state.shift, overhangs ? panelRow - 1 : panelRow, column);
  return { cell, row: overhangs ? row + CELL.height : row };
}

function cgramAddress(state: State, code: number, row: number): number {
  return CGRAM + (isTall(state) ? code & 6 : code & 7) * 8 + row;
}

function glyphRow(state: State, rom: RomName, cell: number, row: number, blinkVisible: boolean): number {
  const isCursorRow = row === (isTall(state) ? TALL_ROWS : CELL.height) - 1;
  if (cell === state.AC && ((state.B && blinkVisible) || (state.C && isCursorRow))) return FULL_ROW;
  const code = state.ram[cell];
  if (code > 0xff) return UNKNOWN_BYTE;
  if (code < CUSTOM_CODES) return state.ram[cgramAddress(state, code, row)];
  if (row < CELL.height) return romRow(rom, code, row);
  return code >= FIRST_TALL_ROM_CODE && !isCursorRow ? UNKNOWN_BYTE : 0;
}

export function render(state: State, geometry: Geometry, rom: RomName, blinkVisible: boolean): Screen {
  const screen = blankScreen(geometry.columns * CELL.width, geometry.rows * CELL.height, state.D);
  for (let y = 0; state.D && y < screen.height; y++) {
    for (let column = 0; column < geometry.columns; column++) {
      const { cell, row } = sourceOf(state, geometry, column, y);
      const dots = cell === NONE ? 0 : glyphRow(state, rom, cell, row, blinkVisible);
      for (let x = 0; x < CELL.width; x++)
        screen.dots[y * screen.width + column * CELL.width + x] = pixelOfWord(dots, 4 - x);
    }
  }
  const codes = range(geometry.rows).map((row) =>
    range(geometry.columns).map((column) => {
      const cell = cellAt(geometry, state.N, state.shift, row, column);
      if (cell === NONE) return 0x20;
      return state.ram[cell] > 0xff ? null : state.ram[cell];
    }),
  );
  return { ...screen, codes, text: textOfCodes(codes, (code) => characterOf(rom, code)) };
}

export function addressesAt(state: State, geometry: Geometry, x: number, y: number): number[] {
  const { cell, row } = sourceOf(state, geometry, Math.floor(x / CELL.width), y);
  if (cell === NONE) return [];
  return state.ram[cell] < CUSTOM_CODES ? [cell, cgramAddress(state, state.ram[cell], row)] : [cell];
}
