import { blankScreen, pixelOfWord, inverted, type Screen } from '../../kit/screen.ts';
import { BIT, COLUMNS, dutyOf, isDriven, LINES, NONE, REG, startLineOf, type State } from './state.ts';

/** The RAM line that a common shows; `NONE` if the duty leaves it out. */
function lineOn(state: State, common: number): number {
  const scanned = state.registers[REG.DISPLAY_1] & BIT.SHIFT ? LINES - 1 - common : common;
  return scanned < dutyOf(state.registers[REG.DUTY]) ? (startLineOf(state) + scanned) % LINES : NONE;
}

export function render(state: State, width: number, height: number): Screen {
  const { registers, ram } = state;
  const screen = blankScreen(width, height, isDriven(state));
  for (let y = 0; screen.on && y < height; y++) {
    const line = lineOn(state, y);
    for (let x = 0; line !== NONE && x < width; x++) {
      const word = ram[line * COLUMNS + (x >> 3)];
      const shown = registers[REG.DISPLAY_2] & BIT.REV ? inverted(word) : word;
      screen.dots[y * width + x] = pixelOfWord(registers[REG.DISPLAY_1] & BIT.ALLON ? 0xff : shown, x & 7);
    }
  }
  return screen;
}

export function addressesAt(state: State, x: number, y: number): number[] {
  const line = lineOn(state, y);
  return line === NONE ? [] : [line * COLUMNS + (x >> 3)];
}
