import { grown, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { quoted } from '../../base/text.ts';
import { SECOND } from '../../base/units.ts';
import { BankBuilder } from '../bank-builder.ts';
import { busName } from '../bus-name.ts';
import type { Capture, Channel } from '../capture.ts';
import { GapLog } from '../gaps.ts';
import { AnalogColumn, isAnalog } from './analog-column.ts';
import { areRemarks, isComment, levelOf } from './cells.ts';
import { type Clock, countsUp, findClock, INDEX_NAME } from './clock.ts';
import type { Column, Layout } from './shape.ts';
import { statedRadix, WordColumn } from './word-column.ts';

const FIX_THE_LINE = 'Fix that line, or export the capture again.';
const ALL_X = /^x+h?$/i;
export const LONGEST_TICKS = 1e7 * SECOND;

function isWord(column: Column): boolean {
  const others = column.cells.filter((cell) => cell && levelOf(cell) === undefined);
  const isStray = others.length < 3 && column.cells.length > 8;
  return /hex/i.test(column.unit) || (others.length > 0 && (!isStray || statedRadix(column) !== undefined));
}

function nameOf({ name, index }: Column): string {
  return name.replace(/\s*[([（［]m?v(olts?)?[)\]）］]$/i, '') || `Column ${index + 1}`;
}

/** The general reader of data rows. `plain-rows.ts` and `mixed-rows.ts` are its fast paths. */
export class Table {
  readonly clock: Clock;
  /** Columns of single levels, 32 to a bank. One that turned out to be a bus leaves a hole. */
  readonly levelColumns: (Column | undefined)[] = [];
  readonly banks: BankBuilder[];
  rows = 0;
  time = 0;
  private shortestStep = Infinity;
  private longestStep = 0;
  readonly words: WordColumn[] = [];
  readonly analog: AnalogColumn[] = [];
  analogTimes = new Float64Array(1024);
  /** A short row is an error only if another row follows it. */
  private shortRow: { line: number; cause: string } | undefined;
  private readonly gaps = new GapLog();
  private hasSeenLevels = false;
  private readonly notes: string[] = [];

  constructor(readonly layout: Layout) {
    const { clock, timeColumn } = findClock(layout);
    this.clock = clock;
    const names = new Set(layout.columns.map(({ name }) => name));
    for (const column of layout.columns) {
      const bus = busName(column.name);
      const isAlsoByBit = bus?.indexes.every((index) => names.has(`${bus.stem}[${index}]`));
      const isRowNumber = INDEX_NAME.test(column.name) && countsUp(column);
      if (column === timeColumn || isAlsoByBit || isRowNumber || column.isIgnored) continue;
      if (areRemarks(column.cells))
        this.notes.push(`Column ${column.index + 1}, ${quoted(nameOf(column))}, holds no levels and was left out.`);
      else if (bus) this.words.push(new WordColumn(column));
      else if (isAnalog(column)) this.analog.push(new AnalogColumn(column));
      else if (isWord(column)) this.words.push(new WordColumn(column));
      else this.levelColumns.push(column);
    }
    this.banks = range(Math.ceil(this.levelColumns.length / 32)).map(() => new BankBuilder());
  }

  /** Whether nothing is pending, so that a fast path may take the next row. */
  get isSettled(): boolean {
    const { banks, words } = this;
    if (this.rows === 0 || this.shortRow || this.gaps.isPaused || banks.length > 1) return false;
    if (!this.hasSeenLevels) return banks.length + words.length === 0;
    return !banks[0]?.unknown?.[banks[0].count - 1];
  }

  /** Whether rows are a time, if any, and then single levels. */
  get holdsOnlyLevels(): boolean {
    const { levelColumns, words, layout, clock } = this;
    const width = levelColumns.length;
    return width > 0 && !words.length && width + Number(clock.column === 0) === layout.columns.length;
  }

  /** The channels of single levels, each after its column's index. */
  levelChannels(): [number, Channel][] {
    return this.levelColumns.flatMap((column, slot): [number, Channel][] =>
      column ? [[column.index, { name: nameOf(column), aliases: [], bank: slot >> 5, bit: slot & 31 }]] : [],
    );
  }

  reserveAnalog(rows: number): void {
    for (const analog of this.analog) analog.reserve(rows);
    if (this.analog.length && this.rows + rows > this.analogTimes.length)
      this.analogTimes = grown(this.analogTimes, this.rows, this.rows + rows);
  }

  get changes(): number {
    return [...this.banks, ...this.words].reduce((sum, { total }) => sum + total, this.rows * this.analog.length);
  }

  read(row: string[], line: number): void {
    const width = this.layout.columns.length;
    if (row.length === 0 || isComment(row)) return;
    // Scopes begin and end a record with rows that have a time and no voltages.
    if (row.length === 1 && this.analog.length && !Number.isNaN(this.clock.read(row[0]))) return;
    if (this.shortRow) throw new InputError(`line ${this.shortRow.line}`, this.shortRow.cause, FIX_THE_LINE);
    if (row.length < width || row.length > this.layout.mostCells) {
      const cause = `The row has ${row.length} cells where the others have ${width}.`;
      if (row.length > width) throw new InputError(`line ${line}`, cause, FIX_THE_LINE);
      this.shortRow = { line, cause };
      return;
    }
    const time = this.timeOf(row, line);
    this.readLogic(row, time, line);
    this.reserveAnalog(1);
    for (const analog of this.analog) {
      if (this.gaps.isPaused) analog.hold();
      else if (!analog.put(row[analog.column.index])) this.rejectCell(analog.column, row, line, 'a voltage');
    }
    if (this.analog.length) this.analogTimes[this.rows] = time;
    this.countRow(time);
  }

  countRow(time: number): void {
    const step = time - this.time;
    this.time = time;
    if (this.rows++ === 0) return;
    if (step < this.shortestStep) this.shortestStep = step;
    if (step > this.longestStep) this.longestStep = step;
  }

  /** A last line with no line end may have lost any part of its last cell. */
  readUnterminated(row: string[], before: string[] | undefined, line: number): void {
    const cutShort = row.length === before?.length && (row.at(-1) ?? '').length < (before.at(-1) ?? '').length;
    const isLevel = this.levelColumns.at(-1)?.index === row.length - 1 && levelOf(row[row.length - 1]) !== undefined;
    if (cutShort && !isLevel && !this.shortRow) this.shortRow = { line, cause: '' };
    else this.read(row, line);
  }

  finish(): Capture {
    const { clock, layout, rows } = this;
    if (rows === 0)
      throw new InputError(`line ${layout.headLines + 1}`, 'The file has no whole row of data.', FIX_THE_LINE);
    if (clock.note) this.notes.push(clock.note);
    if (this.shortRow) this.notes.push(`The last line (line ${this.shortRow.line}) is cut off, and was left out.`);
    const banks = this.banks.map((bank) => bank.finish());
    const placed = this.levelChannels();
    for (const word of this.words) {
      if (word.note) this.notes.push(word.note);
      const { bank, bits } = word.finish(nameOf(word.column));
      for (const bit of bits)
        placed.push([word.column.index, { ...bit, bank: banks.length, isOfWord: bits.length > 1 }]);
      banks.push(bank);
    }
    const times = this.analogTimes.subarray(0, rows);
    for (const analog of this.analog.filter(({ holdsLevels }) => holdsLevels)) {
      const bank = new BankBuilder();
      times.forEach((time, row) => bank.put(time, analog.volts[row]));
      const channel = { name: nameOf(analog.column), aliases: [], bank: banks.push(bank.finish()) - 1, bit: 0 };
      placed.push([analog.column.index, channel]);
    }
    const rowSpacing = this.rowSpacing();
    const isThinnedOut = clock.unit === 'ps' && rowSpacing && rowSpacing * (layout.rateHz ?? 0) > 1.5 * SECOND;
    return {
      format: layout.dialect ? `CSV (${layout.dialect.name})` : 'CSV',
      channels: placed.sort(([a], [b]) => a - b).map(([, channel]) => channel),
      banks,
      analog: this.analog
        .filter(({ holdsLevels }) => !holdsLevels)
        .map((analog) => ({ name: nameOf(analog.column), aliases: [], times, volts: analog.finish(rows) })),
      timeUnit: clock.unit,
      origin: clock.origin,
      duration: this.time,
      gaps: this.gaps.finish(this.time),
      statedRateHz: isThinnedOut ? undefined : (layout.rateHz ?? clock.rateHz),
      commonStep: clock.commonStep,
      rowSpacing,
      notes: this.notes,
    };
  }

  private rowSpacing(): number | undefined {
    const isEven = this.rows > 2 && this.longestStep <= this.shortestStep * 1.5 && this.shortestStep > 0;
    return isEven ? this.time / (this.rows - 1) : undefined;
  }

  private timeOf(row: string[], line: number): number {
    const { column } = this.clock;
    if (column === undefined) return this.rows;
    const time = this.clock.read(row[column]);
    if (!(Math.abs(time) < LONGEST_TICKS)) this.rejectCell(this.layout.columns[column], row, line, 'a time');
    if (time >= this.time) return time;
    const remedy = 'Sort the rows by time, and export one capture to one file.';
    throw new InputError(`line ${line}`, `Time runs backwards, to ${quoted(row[column])}.`, remedy);
  }

  /** A row of nothing but X is how an analyzer marks a span that it did not record. */
  private readLogic(row: string[], time: number, line: number): void {
    const isX = (column: Column | undefined): boolean => !column || ALL_X.test(row[column.index]);
    const isBlank = this.levelColumns.every(isX) && [...this.words, ...this.analog].every(({ column }) => isX(column));
    if (isBlank && this.hasSeenLevels) return this.gaps.pause(time);
    this.hasSeenLevels ||= !isBlank;
    this.gaps.resume(time);
    this.banks.forEach((_, bank) => this.readLevels(bank, row, time, line));
    for (const word of this.words) {
      if (!word.put(time, row[word.column.index])) this.rejectCell(word.column, row, line, 'a value of this bus');
    }
  }

  private readLevels(index: number, row: string[], time: number, line: number): void {
    const bank = this.banks[index];
    let [levels, unknown] = [0, 0];
    for (let bit = 0, slot = index * 32; bit < 32 && slot < this.levelColumns.length; bit++, slot++) {
      const column = this.levelColumns[slot];
      if (!column) continue;
      const level = levelOf(row[column.index]) ?? this.promoteToWord(slot, column, row, line);
      levels |= (level & 1) << bit;
      unknown |= (level >> 1) << bit;
    }
    const last = bank.count - 1;
    const undoesAnEdge = last > 0 && (bank.levels[last] ^ bank.levels[last - 1]) & (bank.levels[last] ^ levels);
    if (undoesAnEdge && bank.times[last] === time) {
      const cause = 'A line changes twice at one printed time, so the times have lost digits.';
      throw new InputError(
        `line ${line}`,
        cause,
        'Use the original export, or save the time column with all its decimals.',
      );
    }
    bank.put(time, levels, unknown);
  }

  /** A bus that idles at 0 looks like a single line until its first word. A column that has already toggled is a single line. */
  private promoteToWord(slot: number, column: Column, row: string[], line: number): 0 {
    const bank = this.banks[slot >> 5];
    const word = new WordColumn(column);
    const wasIdle = bank.count === 0 || !bank.finish().some((all) => (all >>> (slot & 31)) & 1);
    if (!wasIdle || !/^(0x)?[\da-f]+$/i.test(row[column.index]))
      this.rejectCell(column, row, line, 'a level (0, 1 or X)');
    word.put(0, '0');
    this.words.push(word);
    this.levelColumns[slot] = undefined;
    return 0;
  }

  private rejectCell(column: Column, row: string[], line: number, expected: string): never {
    const cause = `${quoted(row[column.index])} in column ${column.index + 1}, ${quoted(nameOf(column))}, is not ${expected}.`;
    throw new InputError(`line ${line}`, cause, FIX_THE_LINE);
  }
}
