import { range } from '../../../base/arrays.ts';
import { blankScreen, PIXEL_OFF, PIXEL_ON, PIXEL_UNKNOWN, type Flips, type Screen } from '../../kit/screen.ts';
import type { Chip } from './chips.ts';
import { type Fitting, MADCTL } from './geometry.ts';
import { type Settings, settingsOf } from './settings.ts';
import { CODE, isDriven, type State, wordsOf } from './state.ts';

const DARK = -1;

export function isScrollValid({ registers }: State, { ram }: Fitting): boolean {
  const [[top, moving, bottom], [start]] = [wordsOf(registers[CODE.VSCRDEF]), wordsOf(registers[CODE.VSCSAD])];
  // The ST7735S's datasheet asks for 162 rows, whatever its RAM is strapped to.
  const isWhole = [ram[1], ...(ram[0] <= 132 ? [162] : [])].includes(top + moving + bottom);
  return isWhole && start >= top && start < top + moving;
}

/** The RAM row on each row of the panel; `DARK` outside the partial area. */
function rowsShown(state: State, fitting: Fitting, { access, mirrorsLines }: Settings): number[] {
  const [[top, moving], [start], [first, last]] = [CODE.VSCRDEF, CODE.VSCSAD, CODE.PTLAR].map((code) =>
    wordsOf(state.registers[code]),
  );
  const scrolls = state.isScrolling && isScrollValid(state, fitting);
  const fromBelow = (line: number, isSo: boolean | number): number => (isSo ? fitting.ram[1] - 1 - line : line);
  return range(fitting.height, fitting.rowOffset).map((wired) => {
    const line = fromBelow(fromBelow(wired, mirrorsLines), access & MADCTL.ML);
    const isInPart = first <= last ? line >= first && line <= last : line >= first || line <= last;
    if (state.isPartial && !isInPart) return DARK;
    const moves = scrolls && line >= top && line < top + moving;
    const row = fromBelow(moves ? top + ((start + line - 2 * top) % moving) : line, access & MADCTL.ML);
    return row >= 0 && row < fitting.ram[1] ? row : DARK;
  });
}

/** Gives the model's address of the pixel at a place of the panel, or a negative number for none. */
export function addressing(state: State, chip: Chip, fitting: Fitting): (x: number, y: number) => number {
  const settings = settingsOf(state, chip);
  const rows = rowsShown(state, fitting, settings);
  const {
    ram: [width],
    columnOffset,
  } = fitting;
  const [first, direction] = settings.mirrorsColumns ? [width - 1 - columnOffset, -1] : [columnOffset, 1];
  return (x, y) => (rows[y] === DARK ? DARK : 3 * (rows[y] * width + first + direction * x));
}

export const swapsRedAndBlue = ({ access }: Pick<Settings, 'access'>, { filter }: Fitting): boolean =>
  Boolean(access & MADCTL.BGR) !== (filter === 'bgr');

export function render(state: State, chip: Chip, fitting: Fitting): Screen {
  const { width, height } = fitting;
  const [screen, rgb] = [blankScreen(width, height, isDriven(state)), new Uint8Array(3 * width * height)];
  const [settings, addressAt] = [settingsOf(state, chip), addressing(state, chip, fitting)];
  const levels = Uint8Array.from({ length: 256 }, (_, stored) => {
    const level = (stored | (stored >> 6)) ^ (settings.isInverted === fitting.inverts ? 0 : 0xff);
    return state.isIdle ? 0xff * (level >> 7) : level;
  });
  const [red, blue] = swapsRedAndBlue(settings, fitting) ? [2, 0] : [0, 2];
  const [{ ram }, { dots }] = [state, screen];
  for (let y = 0; screen.on && y < height; y++) {
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const address = addressAt(x, y);
      if (address < 0) break;
      if ((ram[address] | ram[address + 1] | ram[address + 2]) > 0xff) {
        dots[at] = PIXEL_UNKNOWN;
        continue;
      }
      rgb[3 * at] = levels[ram[address + red]];
      rgb[3 * at + 1] = levels[ram[address + 1]];
      rgb[3 * at + 2] = levels[ram[address + blue]];
      dots[at] = rgb[3 * at] | rgb[3 * at + 1] | rgb[3 * at + 2] ? PIXEL_ON : PIXEL_OFF;
    }
  }
  return { ...screen, rgb };
}

/** The quarter turns, clockwise, after which the firmware's rows run down the panel. */
export function turnsOf(state: State, chip: Chip, flips: Flips): number {
  const { access, mirrorsColumns, mirrorsLines } = settingsOf(state, chip);
  if (access & MADCTL.MV) return (Boolean(access & MADCTL.MX) !== mirrorsColumns) !== flips.x ? 3 : 1;
  return (Boolean(access & MADCTL.MY) !== mirrorsLines) !== flips.y ? 2 : 0;
}
