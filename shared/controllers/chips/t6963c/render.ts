import { range } from '../../../base/arrays.ts';
import { blankScreen, inverted, pixelOfWord, type Screen, textOfCodes, UNKNOWN_BYTE } from '../../kit/screen.ts';
import { ROM, ROM_CODES, romCharacter } from './rom.ts';
import { BOTH_LAYERS, DISPLAY, FACT, type Layout, MODE, NONE, type State } from './state.ts';

export const CELL_HEIGHT = 8;
const ATTRIBUTE = { REVERSE: 5, INHIBIT: 3, BLINK: 8 };

export const textAddress = (state: State, layout: Layout, column: number, y: number): number =>
  (state.TH + (y >> 3) * state.TA + column) & layout.addressMask;

/** In attribute mode the graphic area has one byte for each character. */
function graphicAddress(state: State, layout: Layout, column: number, y: number): number {
  return (state.GH + (state.mode === MODE.ATTRIBUTE ? y >> 3 : y) * state.GA + column) & layout.addressMask;
}

/** `NONE` for a code that the ROM draws, or that is unknown. */
function generatorAddress(state: State, layout: Layout, code: number, y: number): number {
  if (code > 0xff || (code < ROM_CODES && !state.externalCG)) return NONE;
  return ((state.offset << 11) | (code << 3) | (y & 7)) & layout.addressMask;
}

function textWord(state: State, layout: Layout, column: number, y: number): number {
  const code = state.ram[textAddress(state, layout, column, y)];
  if (code > 0xff) return UNKNOWN_BYTE;
  const address = generatorAddress(state, layout, code, y);
  return address === NONE ? ROM[code * CELL_HEIGHT + (y & 7)] : state.ram[address];
}

function withAttribute(text: number, attribute: number, blinkVisible: boolean): number {
  if (attribute & 0x0f00) return UNKNOWN_BYTE;
  const isHidden = (attribute & 7) === ATTRIBUTE.INHIBIT || (attribute & ATTRIBUTE.BLINK && !blinkVisible);
  const shown = isHidden ? 0 : text;
  return (attribute & 7) === ATTRIBUTE.REVERSE ? inverted(shown) : shown;
}

/** A pixel that one layer decides is known, whatever the other holds. */
function combined(text: number, graphic: number, mode: number): number {
  const unknown = (text | graphic) >> 8;
  const knownZeros = (word: number): number => ~(word | (word >> 8));
  if (mode === MODE.EXOR) return ((text ^ graphic) & 0xff & ~unknown) | (unknown << 8);
  if (mode === MODE.AND) return (text & graphic & 0xff) | ((unknown & ~knownZeros(text) & ~knownZeros(graphic)) << 8);
  return ((text | graphic) & 0xff) | ((unknown & ~(text | graphic)) << 8);
}

/** The pixels of one column on one line, without the cursor. */
function pictureWord(state: State, layout: Layout, column: number, y: number, blinkVisible: boolean): number {
  const layers = state.display & BOTH_LAYERS;
  if (layers === DISPLAY.TEXT) return textWord(state, layout, column, y);
  const graphic = state.ram[graphicAddress(state, layout, column, y)];
  if (layers !== BOTH_LAYERS) return layers && state.mode !== MODE.ATTRIBUTE ? graphic : 0;
  const text = textWord(state, layout, column, y);
  return state.mode === MODE.ATTRIBUTE
    ? withAttribute(text, graphic, blinkVisible)
    : combined(text, graphic, state.mode);
}

/** As `pictureWord`, for Peek and Copy. A glyph is unknown if its place in CG RAM is only assumed. */
export function knownWord(state: State, layout: Layout, column: number, y: number): number {
  const code = state.ram[textAddress(state, layout, column, y)];
  const isFromRam = state.display & DISPLAY.TEXT && generatorAddress(state, layout, code, y) !== NONE;
  return isFromRam && state.assumed & FACT.offset ? UNKNOWN_BYTE : pictureWord(state, layout, column, y, true);
}

export function render(state: State, layout: Layout, blinkVisible: boolean): Screen {
  const { width, height, fontWidth, columns } = layout;
  const screen = blankScreen(width, height, (state.display & ~DISPLAY.BLINK) !== 0);
  const showsCursor = state.display & DISPLAY.CURSOR && (blinkVisible || !(state.display & DISPLAY.BLINK));
  for (let y = 0; screen.on && y < height; y++) {
    const isCursorLine = showsCursor && y >> 3 === state.cursorY && (y & 7) >= CELL_HEIGHT - state.cursorLines;
    for (let column = 0, x = 0; column < columns; column++) {
      const word =
        isCursorLine && column === state.cursorX ? 0xff : pictureWord(state, layout, column, y, blinkVisible);
      for (let bit = fontWidth - 1; bit >= 0 && x < width; bit--) screen.dots[y * width + x++] = pixelOfWord(word, bit);
    }
  }
  const codes = range(Math.ceil(height / CELL_HEIGHT)).map((row) =>
    range(columns).map((column) => {
      const code = state.ram[textAddress(state, layout, column, row * CELL_HEIGHT)];
      return code > 0xff || state.TA === 0 ? null : code;
    }),
  );
  const characterOf = (code: number): string => (code < ROM_CODES && !state.externalCG ? romCharacter(code) : '▒');
  return { ...screen, codes, text: textOfCodes(codes, characterOf) };
}

/** Without the text layer, one byte decides each pixel. */
export function addressing(state: State, layout: Layout): ((x: number, y: number) => number) | undefined {
  if (state.display & DISPLAY.TEXT) return undefined;
  return (x, y) => graphicAddress(state, layout, Math.floor(x / layout.fontWidth), y);
}

export function addressesAt(state: State, layout: Layout, x: number, y: number): number[] {
  const column = Math.floor(x / layout.fontWidth);
  const addresses =
    state.display & BOTH_LAYERS && !(state.display & DISPLAY.GRAPHIC) ? [] : [graphicAddress(state, layout, column, y)];
  if (!(state.display & DISPLAY.TEXT)) return addresses;
  const text = textAddress(state, layout, column, y);
  const generator = generatorAddress(state, layout, state.ram[text], y);
  return generator === NONE ? [text, ...addresses] : [text, generator, ...addresses];
}
