// Holds expected text against the cells of a screen, and finds where missing text went.
import type { Analysis } from '../../analysis/analysis.ts';
import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { counted, hex, quoted } from '../../base/text.ts';
import type { Size } from '../../controllers/kit/controller.ts';
import { mirrorPixels, type Screen } from '../../controllers/kit/screen.ts';
import { runsOf, type TextLayer } from '../../controllers/kit/text/layer.ts';
import { CUSTOM_GLYPHS } from '../../controllers/kit/text/rom.ts';
import type { Diagnosis, Place } from '../../findings/diagnosis.ts';
import { AS_EXPECTED, boxAround } from '../../picture/compare.ts';
import type { Expectation, Outcome } from './expectation.ts';
import { NOT_AS_EXPECTED } from './faults.ts';
import { addressCommandsOf, describeAddressing, diagnosisOfWrite } from './writes.ts';

/** Fewer characters than this are found in other text by chance, unless they were sent on their own. */
const SHORTEST_PIECE = 3;

const describeCell = ({ row, column }: Place): string => `row ${row + 1}, column ${column + 1}`;

function codeOf(character: string, layer: TextLayer): number | undefined {
  if (CUSTOM_GLYPHS.includes(character)) return CUSTOM_GLYPHS.indexOf(character);
  return character > '~' ? layer.romCodeOf(character) : character.charCodeAt(0);
}

export class ExpectedText implements Expectation {
  private readonly rows: string[][];
  private readonly cell: Size;
  private readonly layer: TextLayer | undefined;

  constructor(
    private readonly analysis: Analysis,
    rows: string[],
    place: string,
  ) {
    const { model, run } = analysis;
    if (!model.cell)
      throw new InputError(
        place,
        'This is text, but the display has no characters.',
        'Give a picture: PNG, PBM or PPM.',
      );
    this.rows = rows.map((row) => [...row]);
    this.cell = model.cell;
    this.layer = model.textLayer?.(run.finalState, run.log);
  }

  isMetBy(screen: Screen): boolean {
    return !this.overflowOn(screen) && this.wrongCells(screen).length === 0;
  }

  outcomeOf(screen: Screen, steps: number): Outcome {
    const { analysis, cell } = this;
    const cells = this.wrongCells(screen);
    const marks = new Uint8Array(screen.dots.length);
    for (const { row, column } of cells)
      for (const y of range(cell.height, row * cell.height))
        marks
          .subarray(y * screen.width, (y + 1) * screen.width)
          .fill(1, column * cell.width, (column + 1) * cell.width);
    mirrorPixels(marks, screen.width, analysis.flips.x, analysis.flips.y);
    const overflow = this.overflowOn(screen);
    const matches = cells.length === 0 && !overflow;
    const differs = cells.length
      ? `The screen differs from the expected text in ${counted(cells.length, 'cell')}.`
      : 'The screen shows only a part of the expected text.';
    return {
      marks,
      matches,
      differingDots: marks.reduce((sum, mark) => sum + mark, 0),
      ...(cells.length > 0 && { box: boxAround(marks, screen.width) }),
      message: matches ? AS_EXPECTED : differs,
      explain: () => overflow ?? this.misplaced(screen, cells, steps) ?? this.ofCell(screen, cells[0], steps),
    };
  }

  private wanted({ row, column }: Place): string {
    return this.rows[row]?.[column] ?? ' ';
  }

  private wrongCells({ text = [], codes, on }: Screen): Place[] {
    const isRight = (shown: string, place: Place): boolean => {
      const wanted = this.wanted(place);
      if (!on) return wanted === ' ';
      // Several characters have the shape of one in the ROM, such as the micro sign and the Greek mu.
      return (
        shown === wanted ||
        (wanted > '~' && this.layer?.romCodeOf(wanted) === (codes?.[place.row][place.column] ?? NaN))
      );
    };
    return text.flatMap((line, row) =>
      [...line].flatMap((shown, column) => (isRight(shown, { row, column }) ? [] : { row, column })),
    );
  }

  private overflowOn({ text = [] }: Screen): Diagnosis | undefined {
    const columns = [...(text[0] ?? '')].length;
    const longest = this.rows.reduce((most, { length }) => Math.max(most, length), 0);
    if (this.rows.length <= text.length && longest <= columns) return undefined;
    return NOT_AS_EXPECTED.of({
      title: 'The expected text does not fit the display',
      cause: `The text has ${counted(this.rows.length, 'row')} of up to ${counted(longest, 'character')}. The display has ${counted(text.length, 'row')} of ${columns}.`,
      fix: 'Shorten the text, or select the module that has this size (--module).',
    });
  }

  private addressOf({ row, column }: Place, steps: number): number[] {
    const { model, replay } = this.analysis;
    const all = model.addressesAt(replay.stateAfter(steps), column * this.cell.width, row * this.cell.height);
    const ofText = all.filter((address) => this.layer?.placeOf(address));
    return ofText.length ? ofText : all;
  }

  private evidence({ text = [] }: Screen, { row }: Place): string[] {
    const shown = [...text[row]];
    return [`Expected |${shown.map((_, column) => this.wanted({ row, column })).join('')}|`, `Replayed |${text[row]}|`];
  }

  private ofCell(screen: Screen, place: Place, steps: number): Diagnosis {
    const shown = [...(screen.text?.[place.row] ?? '')][place.column];
    return diagnosisOfWrite(this.analysis, this.addressOf(place, steps), steps, {
      title: 'A character is not the expected one',
      cause: `The first wrong cell is ${describeCell(place)}, with ${quoted(shown)} in place of ${quoted(this.wanted(place))}.`,
      evidence: this.evidence(screen, place),
    });
  }

  /** Looks for the first text that is missing: from the start of its word, or else from its first wrong cell. */
  private misplaced(screen: Screen, cells: Place[], steps: number): Diagnosis | undefined {
    const missing = cells.find((place) => this.wanted(place) !== ' ');
    if (!missing) return undefined;
    const { row } = missing;
    const wordStart = this.rows[row].lastIndexOf(' ', missing.column) + 1;
    for (const column of new Set([wordStart, missing.column])) {
      const sent = this.sentElsewhere({ row, column }, missing.column - column + 1, steps);
      if (sent) return this.ofMisplaced(screen, { row, column }, sent, steps);
    }
    return undefined;
  }

  /** The longest piece of the text at `place` that was written since the last clear, unless it went where it is due. */
  private sentElsewhere(place: Place, fewest: number, steps: number): { step: number; length: number } | undefined {
    const { layer } = this;
    if (!layer) return undefined;
    const { run, transfers, commands } = this.analysis;
    const { runs, clears } = runsOf(layer, run.log, transfers, (step) => commands.kindOf(step) === 'command');
    const lastClear = clears.findLast((step) => step < steps) ?? -1;
    const rest = this.rows[place.row].slice(place.column);
    const codes = rest.map((character) => codeOf(character, layer));
    const least = Math.max(fewest, [...rest, ' '].indexOf(' '));
    const [due] = this.addressOf(place, steps);
    let best: { step: number; length: number; address: number } | undefined;
    for (const sent of runs.filter(({ steps: [first] }) => first > lastClear && first < steps))
      sent.steps.forEach((step, start) => {
        let length = 0;
        while (start + length < sent.codes.length && sent.codes[start + length] === codes[length]) length++;
        while (rest[length - 1] === ' ') length--;
        if (length < Math.max(least, best?.length ?? 0) || (length < SHORTEST_PIECE && start > 0)) return;
        const address = sent.address + start;
        const there = layer.placeOf(address);
        const belongsThere =
          there &&
          range(length).every((index) => this.wanted({ ...there, column: there.column + index }) === rest[index]);
        if (address === due || !belongsThere) best = { step, length, address };
      });
    return due === undefined || best?.address === due ? undefined : best;
  }

  private ofMisplaced(
    screen: Screen,
    place: Place,
    { step, length }: { step: number; length: number },
    steps: number,
  ): Diagnosis {
    const { analysis } = this;
    const { model, run, wording } = analysis;
    const [address] = this.addressOf(place, steps);
    const [sent, due] = [run.log.parameters[step], address].map((each) => model.describeAddress(each));
    const text = quoted(this.rows[place.row].slice(place.column, place.column + length).join(''));
    const setters = addressCommandsOf(analysis, step);
    const setter = setters.at(-1);
    const rowStart = this.layer?.cursorTo?.(place.row, address)?.at(-1)?.byte ?? NaN;
    const ored = rowStart | place.column;
    const isOred = rowStart & place.column && setter !== undefined && run.log.bytes[setter] === ored;
    return NOT_AS_EXPECTED.of(
      {
        title: 'Text is written to the wrong address',
        cause: `${text} is written to ${sent} at ${wording.when(step)}, but is due at ${due}. ${describeAddressing(analysis, setters)}`,
        fix: isOred
          ? `Send ${hex(rowStart + place.column)} in place of ${hex(ored)}. Add the column to the row’s address: ${hex(rowStart)} OR ${place.column} gives ${hex(ored)}.`
          : `Set the address to ${due} before this text.`,
        evidence: this.evidence(screen, place),
      },
      { step: setter ?? step },
    );
  }
}
