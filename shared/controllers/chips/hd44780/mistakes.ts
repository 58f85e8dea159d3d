// Legal instructions that send the text where it cannot show.
import { range } from '../../../base/arrays.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import { asCommands, type Edit } from '../../../findings/edit.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { type TextLayer, textOf } from '../../kit/text/layer.ts';
import { characterOf, type RomName } from '../../kit/text/rom.ts';
import { SET_DDRAM, withTwoLines } from './edits.ts';
import { type Naming, OP, placeOf } from './ops.ts';
import {
  addressOfCell,
  CELLS,
  CGRAM,
  FACT,
  type Geometry,
  HALF_ROW,
  isSplit,
  NONE,
  SECOND_LINE,
  type State,
} from './state.ts';

const GLYPH_ROWS = 8;
const FEWEST_LETTERS = 2;
/** Characters that people type, and the ones in the ROM that look the same. */
const SAME_SHAPE_IN_ROM: Record<string, string> = { µ: 'μ', ß: 'β', Ω: 'Ω', º: '°' };

export function textLayerOf(state: State, naming: Naming, rom: RomName, log: CommandLog): TextLayer {
  const shifts = (op: number, step: number): boolean =>
    (op === OP.shift && (log.bytes[step] & 8) !== 0) || (op === OP.entryMode && (log.bytes[step] & 1) === 1);
  const isGlyphWritten = (code: number): boolean =>
    log.ops.some((op, step) => op === OP.writeCgram && (log.parameters[step] - CGRAM) >> 3 === (code & 7));
  const defined = new Map<number, boolean>();
  return {
    columns: naming.columns,
    codeOf: ({ op, byte }) => (op === OP.writeDdram ? byte : undefined),
    placeOf: (address) => (address < CGRAM ? placeOf(naming, address) : undefined),
    cursorTo(row) {
      const cell = range(CELLS).find((candidate) => placeOf(naming, candidate)?.row === row);
      return cell === undefined ? undefined : asCommands(SET_DDRAM | addressOfCell(cell, naming.twoLines));
    },
    isClear: ({ op }) => op === OP.clear,
    scrolls: log.ops.some(shifts) || !state.shiftIsSeen,
    isDefined(code) {
      defined.set(code, defined.get(code) ?? isGlyphWritten(code));
      return defined.get(code) || (state.joinedLate ? undefined : false);
    },
    characterOf: (code) => characterOf(rom, code),
    romCodeOf: (character) =>
      range(0xf0, 0x10).find((code) => [character, SAME_SHAPE_IN_ROM[character]].includes(characterOf(rom, code))),
  };
}

const isPrintable = (byte: number): boolean => byte >= 0x20 && byte < 0x7f;

export const TEXT_IN_CGRAM = defineDiagnosis({
  id: 'text-in-cgram',
  title: 'Text is written to the custom character RAM (CGRAM)',
  symptoms: ['part-missing', 'blank'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'Text is written while the HD44780’s address points into CGRAM, so the text is stored as custom characters.',
    seen: 'The text is missing, and a custom character may be corrupted.',
    method:
      'Printable characters are written to CGRAM after a custom character’s eight rows, or in place of those rows.',
    fix: 'Send Set DDRAM Address (0x80 + address) before printing.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ codes, isAllText }: { codes: number[]; isAllText: boolean }) => ({
    shows: 'Some text is missing',
    cause: `${isAllText ? 'The last address instruction selects CGRAM' : 'After a custom character is defined, the address stays in CGRAM'}. “${textOf(codes)}” is therefore stored as rows of dots, and overwrites a custom character.`,
    fix: isAllText
      ? 'Add 0x80 to each text address, which makes Set DDRAM Address. For row 2, send 0xC0 instead of 0x40.'
      : 'After defining a custom character, send Set DDRAM Address (0x80 + address) or Clear Display (0x01) before printing.',
  }),
});

interface StrayText {
  letters: number[];
  isAllText: boolean;
  /** The step of the last Set CGRAM Address, and the cell at which the text before it ended. */
  addressedAt: number;
  cursor: number;
}

function* strayTexts(log: CommandLog): Generator<StrayText> {
  let run: number[] = [];
  let [addressedAt, cursor] = [NONE, 0];
  for (let step = 0; step <= log.count; step++) {
    const op = log.ops[step];
    if (op === OP.writeCgram) run.push(step);
    if (op === OP.writeCgram || op === OP.firstNibble || op === OP.readBusy) continue;
    const stray = run.length ? lettersIn(run, log) : undefined;
    run = [];
    if (stray && stray.letters.length >= FEWEST_LETTERS) {
      yield { ...stray, addressedAt, cursor: cursor % CELLS };
      cursor += stray.letters.length;
    }
    if (op === OP.setCgram) addressedAt = step;
    if (op === OP.clear || op === OP.home) cursor = 0;
    if (op === OP.setDdram || op === OP.writeDdram)
      cursor = Math.max(0, log.parameters[step] + Number(op === OP.writeDdram));
  }
}

/** A glyph's rows have five bits. Some drivers set the other three, but then in every row. */
function lettersIn(run: number[], { bytes }: CommandLog): Pick<StrayText, 'letters' | 'isAllText'> {
  const first = run.findIndex((write) => bytes[write] >= 0x20);
  const isAllText =
    run.every((write) => isPrintable(bytes[write])) && new Set(run.map((write) => bytes[write] >> 5)).size > 1;
  const letters =
    first < GLYPH_ROWS - 1 && !isAllText ? [] : run.slice(first).filter((write) => isPrintable(bytes[write]));
  return { letters, isAllText };
}

function addressingDdram(log: CommandLog, twoLines: boolean): Edit {
  return {
    transfers(editor) {
      let fixedAt = NONE;
      for (const { letters, isAllText, addressedAt, cursor } of strayTexts(log)) {
        if (addressedAt === fixedAt) continue;
        fixedAt = addressedAt;
        if (isAllText) editor.replace(addressedAt, SET_DDRAM | log.bytes[addressedAt]);
        else editor.insert(letters[0], asCommands(SET_DDRAM | addressOfCell(cursor, twoLines)));
      }
    },
  };
}

function textInCgram({ N }: State, log: CommandLog): Diagnosis[] {
  const [stray] = strayTexts(log);
  if (!stray) return [];
  const { letters, isAllText } = stray;
  const codes = letters.map((letter) => log.bytes[letter]);
  return [TEXT_IN_CGRAM.of({ codes, isAllText }, { step: letters[0], edit: addressingDdram(log, N) })];
}

const firstText = (log: CommandLog, isWanted: (cell: number) => boolean): number =>
  log.ops.findIndex((op, step) => op === OP.writeDdram && log.bytes[step] !== 0x20 && isWanted(log.parameters[step]));

export const ONE_LINE_MODE = defineDiagnosis({
  id: 'one-line-mode',
  title: 'The controller is in one-line mode',
  symptoms: ['part-missing', 'blank'],
  about: {
    meaning:
      'Function Set has N=0, so the HD44780 drives only its first line. The driver writes to the second line too.',
    seen: 'Row 2 is blank. On a display with four rows, row 4 is blank too.',
    method: 'N is 0 at the end of the capture, and the driver sets an address of 0x40 or above.',
    fix: 'Send Function Set 0x28 on a 4-bit bus, or 0x38 on an 8-bit bus.',
  },
  isMistake: true,
  describe: ({ rows }: { rows: number }) => ({
    shows: rows > 2 ? 'Rows 2 and 4 are blank' : 'Row 2 is blank',
    cause: `Function Set has N=0, but the driver writes to the second line. The controller does not drive ${rows > 2 ? 'rows 2 and 4' : 'row 2'}.`,
    fix: 'Select two lines: send Function Set 0x28 on a 4-bit bus, or 0x38 on an 8-bit bus. A display with four rows needs the same setting.',
  }),
});

function oneLineMode(state: State, { rows, columns, firstRow = 0 }: Geometry, log: CommandLog): Diagnosis[] {
  const { N, assumed } = state;
  const addressesSecondLine = log.ops.some((op, step) => op === OP.setDdram && log.bytes[step] & SECOND_LINE);
  if (N || assumed & FACT.lines || rows < 2 || !addressesSecondLine || firstText(log, () => true) < 0) return [];
  const undriven = range(rows / 2).map((pair) => firstRow + 2 * pair + 1);
  const cells = undriven.flatMap((row) => range(columns).map((column) => ({ row, column })));
  return [
    ONE_LINE_MODE.of({ rows }, { step: log.ops.lastIndexOf(OP.functionSet), cells, edit: withTwoLines(log, state) }),
  ];
}

export const SPLIT_ROW = defineDiagnosis({
  id: 'split-row',
  title: 'Text is written past the first 8 characters of a 16x1',
  symptoms: ['part-missing'],
  about: {
    meaning:
      'Most 16x1 displays with an HD44780 are wired as two lines of 8 characters. The right half is at 0x40-0x47.',
    seen: 'Only the first 8 characters show.',
    method: 'Text is written at 0x08-0x0F on a 16x1, and the driver sends no Cursor or Display Shift.',
    fix: 'Select two lines with Function Set (0x28 or 0x38), and write characters 9 to 16 at address 0x40.',
  },
  isGuess: true,
  isMistake: true,
  describe: () => ({
    shows: 'The right half of the display may stay blank',
    cause:
      'Text is written at addresses 0x08-0x0F. Most 16x1 displays are wired as two lines of 8 characters, and do not show these addresses.',
    fix: 'If only 8 characters show, select two lines with Function Set (0x28 or 0x38). Then write characters 9 to 16 at addresses 0x40-0x47.',
  }),
});

const isInRightHalf = (cell: number): boolean => cell >= HALF_ROW && cell < 2 * HALF_ROW;

function inTwoHalves(state: State, log: CommandLog): Edit {
  const toRightHalf = (cell: number): number => SET_DDRAM | (SECOND_LINE + cell - HALF_ROW);
  return {
    transfers(editor) {
      withTwoLines(log, state).transfers?.(editor);
      for (let step = editor.from; step < editor.to; step++) {
        const [op, cell] = [log.ops[step], log.parameters[step]];
        if (op === OP.setDdram && isInRightHalf(cell)) editor.replace(step, toRightHalf(cell));
        if (op === OP.writeDdram && cell === HALF_ROW) editor.insert(step, asCommands(toRightHalf(cell)));
      }
    },
  };
}

function splitRow(state: State, geometry: Geometry, log: CommandLog): Diagnosis[] {
  const step = isSplit(geometry) && !log.ops.includes(OP.shift) ? firstText(log, isInRightHalf) : -1;
  if (step < 0) return [];
  const cells = range(HALF_ROW, HALF_ROW).map((column) => ({ row: 0, column }));
  return [SPLIT_ROW.of(undefined, { step, cells, edit: inTwoHalves(state, log) })];
}

export function diagnoseAddressing(state: State, geometry: Geometry, log: CommandLog): Diagnosis[] {
  return [...textInCgram(state, log), ...oneLineMode(state, geometry, log), ...splitRow(state, geometry, log)];
}
