// Laying out text for a terminal.
import { range } from '../base/arrays.ts';
import { printable } from '../base/text.ts';
import { blankScreen, PIXEL_OFF, PIXEL_ON, PIXEL_UNKNOWN, type Screen } from '../controllers/kit/screen.ts';
import { cellOf, type Module } from '../modules/module.ts';

export interface Terminal {
  colour: boolean;
  columns: number;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Style = keyof typeof STYLES;

export function styled({ colour }: Terminal, style: Style, text: string): string {
  return colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Wraps text after `label`, with later lines under the first. */
export function wrapped({ columns }: Terminal, label: string, text: string): string[] {
  const lines = [''];
  for (const word of printable(text).split(' ')) {
    const line = lines[lines.length - 1];
    if (line && label.length + line.length + word.length >= columns) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  }
  return lines.map((line, index) => (index ? ' '.repeat(label.length) : label) + line);
}

/** `rightAligned` lists the columns of numbers. */
export function tabulated(rows: string[][], rightAligned: number[] = []): string[] {
  const widths = range(rows[0].length).map((column) => Math.max(...rows.map((row) => row[column].length)));
  const padded = (cell: string, column: number): string =>
    rightAligned.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `  ${printable(row.map(padded).join('  '))}`.trimEnd());
}

interface Drawing {
  rows: string[];
  /** Its width, in characters. */
  across: number;
  /** The rows of pixels that one line of text stands for. */
  rowsToALine: number;
}

const UNKNOWN_MARK = '░';
const BRAILLE = 0x2800;
/** The bit of each dot of a Braille cell, row by row. */
const BRAILLE_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

function brailleRows({ width, height, dots }: Screen): string[] {
  const cell = (x: number, y: number): string => {
    const pixels = BRAILLE_BITS.map((_, index) =>
      x + (index & 1) < width ? dots[(y + (index >> 1)) * width + x + (index & 1)] : 0,
    );
    if (pixels.every((pixel) => pixel === PIXEL_UNKNOWN)) return UNKNOWN_MARK;
    const bits = pixels.reduce((all, pixel, index) => all | (pixel === PIXEL_ON ? BRAILLE_BITS[index] : 0), 0);
    return bits ? String.fromCharCode(BRAILLE + bits) : ' ';
  };
  return range(Math.ceil(height / 4)).map((row) =>
    range(Math.ceil(width / 2))
      .map((column) => cell(2 * column, 4 * row))
      .join(''),
  );
}

const WIDEST_PICTURE = 60;
const UNKNOWN_GREY = [96, 96, 96];
const SHADES = ' .:-=+*#%@';
/** By their plain mean, red, green and blue would all look alike. */
const LUMA = [0.3, 0.59, 0.11];

/** Each character stands for two squares of pixels, one above the other: in their mean colours, or by their brightness. */
function colourRows({ width, height, dots }: Screen, rgb: Uint8Array, { colour }: Terminal): Drawing {
  const side = Math.ceil(width / WIDEST_PICTURE);
  const meanAt = (left: number, top: number): number[] | undefined => {
    const square = range(side * side).map(
      (at) => Math.min(top + Math.floor(at / side), height - 1) * width + Math.min(left + (at % side), width - 1),
    );
    const known = square.filter((at) => dots[at] !== PIXEL_UNKNOWN);
    return known.length
      ? range(3).map((part) => Math.round(known.reduce((sum, at) => sum + rgb[3 * at + part], 0) / known.length))
      : undefined;
  };
  const cell = (column: number, row: number): string => {
    const [upper, lower] = [0, 1].map((half) => meanAt(column * side, (2 * row + half) * side));
    if (colour)
      return `\x1b[38;2;${(upper ?? UNKNOWN_GREY).join(';')};48;2;${(lower ?? UNKNOWN_GREY).join(';')}m${upper || lower ? '▀' : UNKNOWN_MARK}`;
    const parts = [...(upper ?? []), ...(lower ?? [])];
    return parts.length
      ? SHADES[
          Math.floor(
            (SHADES.length * parts.reduce((sum, part, at) => sum + 3 * LUMA[at % 3] * part, 0)) / parts.length / 256,
          )
        ]
      : UNKNOWN_MARK;
  };
  const across = Math.ceil(width / side);
  const line = (row: number): string =>
    range(across)
      .map((column) => cell(column, row))
      .join('') + (colour ? '\x1b[0m' : '');
  return { rows: range(Math.ceil(height / side / 2)).map(line), across, rowsToALine: 2 * side };
}

function plainRows(screen: Screen, module: Module): Drawing {
  const { text, codes } = screen;
  const rows =
    cellOf(module) && text && codes
      ? text.map((row, y) => [...row].map((character, x) => (codes[y][x] === null ? UNKNOWN_MARK : character)).join(''))
      : brailleRows(screen);
  return { rows: rows.map(printable), across: [...rows[0]].length, rowsToALine: 4 };
}

/** A shorter run of unknown lines is drawn, so that the picture keeps its shape. */
const FEWEST_LINES_TO_FOLD = 4;

const centred = (text: string, across: number, filler: string): string =>
  text.padStart((across + text.length) / 2, filler).padEnd(across, filler);

/** Replaces each long run of lines that have no known pixel by one line that names their rows. */
function withUnknownFolded(
  lines: string[],
  across: number,
  rowsToALine: number,
  { width, height, dots }: Screen,
): string[] {
  const isUnknown = lines.map((_, line) =>
    dots
      .subarray(line * rowsToALine * width, (line + 1) * rowsToALine * width)
      .every((pixel) => pixel === PIXEL_UNKNOWN),
  );
  const folded: string[] = [];
  for (let first = 0, end = 1; first < lines.length; first = end++) {
    while (isUnknown[first] && isUnknown[end]) end++;
    const label = ` rows ${first * rowsToALine}-${Math.min(height, end * rowsToALine) - 1} are unknown `;
    const folds = end - first >= FEWEST_LINES_TO_FOLD && label.length <= across;
    folded.push(...(folds ? [centred(label, across, UNKNOWN_MARK)] : lines.slice(first, end)));
  }
  return folded;
}

function framed(rows: string[], across: number): string[] {
  const rule = '─'.repeat(across);
  return [`┌${rule}┐`, ...rows.map((row) => `│${row}│`), `└${rule}┘`].map((line) => `  ${line}`);
}

/** A character module as its text, a graphic one as Braille, and a colour one as blocks. */
export function drawScreen(screen: Screen, module: Module, terminal: Terminal): string[] {
  const { rows, across, rowsToALine } = screen.rgb
    ? colourRows(screen, screen.rgb, terminal)
    : plainRows(screen, module);
  const isEmpty = screen.dots.every((pixel) => pixel === PIXEL_OFF);
  const graphicLines = (): string[] =>
    isEmpty ? [centred('no pixel is on', across, ' ')] : withUnknownFolded(rows, across, rowsToALine, screen);
  return framed(!screen.rgb && cellOf(module) ? rows : graphicLines(), across);
}

const WIDEST_MARKS = 120;

/** Draws the marked cells of a character module, or the marked pixels. A colour screen is reduced, and loses no mark. */
export function drawMarks(marks: Uint8Array, { width, height, rgb }: Screen, module: Module): string[] {
  const cell = cellOf(module);
  const side = rgb ? Math.ceil(width / WIDEST_MARKS) : 1;
  const unit = cell ?? { width: side, height: side };
  const reduced = blankScreen(Math.ceil(width / unit.width), Math.ceil(height / unit.height), true);
  marks.forEach((mark, at) => {
    reduced.dots[Math.floor(at / width / unit.height) * reduced.width + Math.floor((at % width) / unit.width)] |= mark;
  });
  const cellRow = (row: number): string =>
    range(reduced.width, row * reduced.width)
      .map((at) => (reduced.dots[at] ? '×' : '·'))
      .join('');
  const rows = cell ? range(reduced.height).map(cellRow) : brailleRows(reduced);
  return framed(rows, rows[0].length);
}

/** A display that is off keeps its text, but nobody sees it. */
export const asSeen = (screen: Screen): Screen =>
  screen.on ? screen : { ...screen, text: screen.text?.map((row) => row.replace(/./gu, ' ')) };
