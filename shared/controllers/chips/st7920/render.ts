// The chip scans 256x32 pixels, and the module folds the right half below the left.
import { range } from '../../../base/arrays.ts';
import { blankScreen, PIXEL_UNKNOWN, pixelOfWord, type Screen } from '../../kit/screen.ts';
import { characterOf, glyphRow, placeholderRow } from './font.ts';
import { CGRAM, DDRAM, FIRST_WIDE_CODE, GDRAM, isDriven, ROW_BYTES, type State } from './state.ts';

export const [WIDTH, HEIGHT] = [128, 64];
export const CELL = { width: 8, height: 16 };
const UNKNOWN_ROW = 0xff00;

/** A pixel's column, in bytes, and its row in the chip's plane. */
const planeOf = ({ scroll }: State, x: number, y: number): [number, number] => [
  (x >> 3) + 16 * (y >> 5),
  ((y & 31) + scroll) & 63,
];

const textAddress = ({ shift }: State, column: number, row: number): number =>
  DDRAM + 32 * (row >> 4) + ((column + 2 * shift) & 31);

const glyphAddress = ({ ram }: State, address: number, row: number): number =>
  CGRAM + 32 * ((ram[address | 1] >> 1) & 3) + 2 * (row & 15) + (address & 1);

/** Eight pixels of the text layer, as a RAM word. */
function textPixels(state: State, address: number, row: number): number {
  const { ram } = state;
  const high = ram[address & ~1];
  if (high === 0) return ram[address | 1] > 0xff ? UNKNOWN_ROW : ram[glyphAddress(state, address, row)];
  if (high >= FIRST_WIDE_CODE && high <= 0xff) return (placeholderRow(row & 15) >> (address & 1 ? 0 : 8)) & 0xff;
  return ram[address] > 0xff ? UNKNOWN_ROW : glyphRow(ram[address], row & 15);
}

export function addressesAt(state: State, x: number, y: number): number[] {
  const [column, row] = planeOf(state, x, y);
  const address = textAddress(state, column, row);
  return [
    ...(state.G ? [GDRAM + row * ROW_BYTES + column] : []),
    address,
    ...(state.ram[address & ~1] === 0 ? [glyphAddress(state, address, row)] : []),
  ];
}

function cellsOf(state: State): Pick<Screen, 'text' | 'codes'> {
  const { ram } = state;
  const addresses = range(4).map((line) =>
    range(16).map((cell) => textAddress(state, ...planeOf(state, 8 * cell, 16 * line))),
  );
  const characterAt = (address: number): string => {
    const high = ram[address & ~1];
    if (ram[address] > 0xff) return ' ';
    if (high === 0) return address & 1 ? ' ' : '₀₁₂₃'[(ram[address | 1] >> 1) & 3];
    return characterOf(high >= FIRST_WIDE_CODE && high <= 0xff ? high : ram[address]);
  };
  return {
    text: addresses.map((line) => line.map(characterAt).join('')),
    codes: addresses.map((line) => line.map((address) => (ram[address] > 0xff ? null : ram[address]))),
  };
}

export function render(state: State, blinkVisible: boolean): Screen {
  const screen = { ...blankScreen(WIDTH, HEIGHT, isDriven(state)), ...cellsOf(state) };
  for (let y = 0; screen.on && y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x += 8) {
      const [column, row] = planeOf(state, x, y);
      const address = textAddress(state, column, row);
      let pixels = textPixels(state, address, row);
      // Drivers that draw graphics leave the text blank, so unknown text does not hide their picture.
      if (state.G) pixels = (pixels > 0xff ? 0 : pixels) ^ state.ram[GDRAM + row * ROW_BYTES + column];
      const isAtCursor = state.target === DDRAM && address >> 1 === state.word;
      if (isAtCursor && state.C && (row & 15) === 15) pixels |= 0xff;
      const isFlipped = (row >> 4 === state.reversedLine) !== (isAtCursor && state.B && blinkVisible);
      for (let bit = 0; bit < 8; bit++) {
        const pixel = pixelOfWord(pixels, 7 - bit);
        screen.dots[y * WIDTH + x + bit] = pixel === PIXEL_UNKNOWN ? pixel : pixel ^ Number(isFlipped);
      }
    }
  }
  return screen;
}
