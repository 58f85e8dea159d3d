// Finds a CSV's time column and reads its cells, however they are spelled.
import { InputError } from '../../base/errors.ts';
import { quoted } from '../../base/text.ts';
import { formatRate, SECOND, timeUnit } from '../../base/units.ts';
import { ANALYZER_RATES } from '../resolution.ts';
import { sigrokPeriod } from '../sigrok-period.ts';
import { areRemarks, type DecimalMark, levelOf, plainNumber } from './cells.ts';
import type { Column, Layout } from './shape.ts';
import { ticksOf, type TimeScale } from './ticks.ts';

const TIME_NAME = /^(time|zeit|temps|tiempo|tempo|tijd|tid|czas|aika|время|时间|時間|x-axis|[tx](?![\p{L}\d]))/iu;
export const INDEX_NAME = /^(sample|index|sequence|row|nr|no\.|#|n$|unnamed|$)/i;
const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?0*\d{1,2}))?$/i;
const TIME_OF_DAY = /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d?):(\d\d):(\d\d)(?:[.,](\d+))?\s*(Z|[+-]\d\d:?\d\d)?$/i;
/** A first time beyond this is a date, and the file's own time is then counted from it. */
const FURTHEST_ORIGIN = 1e6 * SECOND;
const SHORTEST_TELLING_STEP = 20;

export class Clock {
  readonly timeScale: TimeScale;
  origin = 0;
  note: string | undefined;
  /** Where the times give away a rate that the file does not state. */
  rateHz: number | undefined;
  commonStep: number | undefined;

  constructor(
    /** The column to read; none when a row is one sample. */
    readonly column: number | undefined,
    readonly unit: 'ps' | 'samples',
    /** Ticks in one unit of the column. */
    scale: number,
    readonly mark: DecimalMark = '.',
  ) {
    this.timeScale = { scale, wholeAtStart: 0, ticksAtStart: 0 };
  }

  /** Ticks since the first row; NaN if the cell is not a time. */
  read(cell: string): number {
    if (cell.includes(':')) return this.readTimeOfDay(cell);
    const suffix = /[^\d\s.,]+$/.exec(cell)?.[0] ?? '';
    const match = DECIMAL.exec(plainNumber(cell.slice(0, cell.length - suffix.length), this.mark) ?? '');
    if (!match || !(match[2] || match[3])) return NaN;
    const [, minus, whole, fraction = '', exponent = '0'] = match;
    const sign = minus === '-' ? -1 : 1;
    const shift = suffix ? Math.round(Math.log10((timeUnit(suffix) ?? NaN) / this.timeScale.scale)) : 0;
    return ticksOf(
      this.timeScale,
      sign * Number(whole),
      sign * Number(fraction),
      fraction.length,
      Number(exponent) + shift,
    );
  }

  startAt(cell: string): this {
    const first = this.read(cell);
    if (Math.abs(first) > FURTHEST_ORIGIN || cell.includes(':'))
      this.timeScale.wholeAtStart = Math.floor(first / this.timeScale.scale);
    else this.origin = first;
    this.timeScale.ticksAtStart = this.read(cell) || 0;
    return this;
  }

  private readTimeOfDay(cell: string): number {
    const [, date = '1970-01-01', hour, minute, second, fraction = '', zone = 'Z'] = TIME_OF_DAY.exec(cell) ?? [];
    const whole = Date.parse(`${date}T${hour?.padStart(2, '0')}:${minute}:${second}${zone.toUpperCase()}`) / 1000;
    return ticksOf(this.timeScale, whole, Number(fraction), fraction.length, 0);
  }
}

/** The decimal mark under which the cells are times in order. */
function markOf(cells: string[]): DecimalMark {
  const faults = (mark: DecimalMark): number => {
    const clock = new Clock(0, 'ps', SECOND, mark);
    const times = cells.map((cell) => clock.read(cell));
    return times.filter((time, row) => !(time >= (times[row - 1] ?? -Infinity))).length;
  };
  const marks = (['.', ','] as const).filter((mark) => cells.some((cell) => cell.includes(mark)));
  const [likely, other] = marks.includes(',') && !marks.includes('.') ? ([',', '.'] as const) : (['.', ','] as const);
  return marks.length > 0 && faults(likely) > 0 && faults(other) < faults(likely) ? other : likely;
}

export function countsUp({ cells }: Column): boolean {
  const clock = new Clock(0, 'ps', SECOND, markOf(cells));
  let before = -Infinity;
  const ordered = cells.every((cell) => before <= (before = clock.read(cell)));
  return ordered && new Set(cells).size >= Math.max(3, cells.length / 2);
}

function unitOf({ name, unit, cells }: Column): number | undefined {
  if (cells[0].includes(':')) return SECOND;
  const inCells = timeUnit(/[^\d\s.,]*$/.exec(cells[0])?.[0] ?? '');
  return timeUnit(unit) ?? timeUnit(name.split(/[\s_/,:-]+/).at(-1) ?? '') ?? inCells;
}

function findTimeColumn({ columns, dialect }: Layout): Column | undefined {
  const holdsLevels = ({ cells }: Column): boolean => cells.length > 2 && cells.every((cell) => /^[01xz]$/i.test(cell));
  const others = columns.filter(
    (column) => column.cells.length > 0 && !column.isIgnored && !holdsLevels(column) && !areRemarks(column.cells),
  );
  // A design's signals have any name, such as `state_ns`.
  if (dialect?.time === 'samples' && others[0]?.index === 0) return others[0];
  return (
    others.find((column) => unitOf(column) !== undefined) ??
    others.find(({ name }) => TIME_NAME.test(name)) ??
    others.find((column) => levelOf(column.cells.at(-1) ?? '') === undefined && countsUp(column))
  );
}

/** A spreadsheet may have given them digit groups or exponents. */
function numbersOf(cells: string[]): number[] {
  const mark = markOf(cells);
  return cells.map((cell) => Number(plainNumber(cell, mark)));
}

/** The first time, if all the others are multiples of it, as those of libsigrok 0.5 are. */
function commonStepOf(cells: string[]): number | undefined {
  const [step, ...later] = numbersOf(cells);
  return step > 0 && Number.isInteger(step) && later.every((time) => time % step === 0) ? step : undefined;
}

function steppedClock({ index, cells }: Column, step: number): Clock {
  const clock = new Clock(index, 'samples', 1 / step, markOf(cells)).startAt(cells[0]);
  clock.origin = Math.max(0, clock.origin - 1);
  return clock;
}

/** With `header=false` the only sign of the rate is the truncated period, and a short period fits many rates. */
function sigrokClockWithNoRate(column: Column): Clock | undefined {
  const [step, unit] = [commonStepOf(column.cells), unitOf(column)];
  if (!step || !unit) return undefined;
  const clock = steppedClock(column, step);
  const fitting = ANALYZER_RATES.filter((rate) => sigrokPeriod(rate).unit === unit && sigrokPeriod(rate).step === step);
  if (fitting.length !== 1 || step < SHORTEST_TELLING_STEP) return clock;
  clock.rateHz = fitting[0];
  clock.note = `The file states no sample rate. ${formatRate(clock.rateHz)} was assumed, because no other common rate fits the file’s times.`;
  return clock;
}

function sigrokClock(column: Column, rateHz: number | undefined): Clock | undefined {
  const { index, cells } = column;
  if (!rateHz) return sigrokClockWithNoRate(column);
  const { unit, step } = sigrokPeriod(rateHz);
  const times = numbersOf(cells).filter((time) => !Number.isNaN(time));
  if ((unitOf(column) ?? unit) !== unit || !times.every(Number.isInteger)) return undefined;
  // Later releases start at 0, and cut each time instead of the period.
  if (times[0] === step || (times[0] > 0 && times.every((time) => time % step === 0)))
    return steppedClock(column, step);
  const [ticks, scale] = step > 1 ? (['samples', (unit * rateHz) / SECOND] as const) : (['ps', unit] as const);
  return new Clock(index, ticks, scale, markOf(cells)).startAt(cells[0]);
}

function clockFor(column: Column, layout: Layout): Clock {
  const { dialect, rateHz } = layout;
  const { index, name, cells } = column;
  const mark = markOf(cells);
  const unit = unitOf(column);
  if (dialect?.time === 'samples') return new Clock(index, 'samples', 1, mark).startAt(cells[0]);
  const ofSigrok = dialect?.time === 'sigrok' && sigrokClock(column, rateHz);
  if (ofSigrok) return ofSigrok;
  if (unit) {
    const clock = new Clock(index, 'ps', unit, mark).startAt(cells[0]);
    // If the first cell is not a time, the row reader reports it, with its line number.
    if (dialect?.time !== 'rebuilt' || !rateHz || Number.isNaN(clock.origin)) return clock;
    return Object.assign(new Clock(undefined, 'samples', 1), { origin: (clock.origin * rateHz) / SECOND });
  }
  if (column.unit && !/sample|sequence/i.test(column.unit)) {
    throw new InputError(
      '',
      `The time column's unit ${quoted(column.unit)} is not known.`,
      'Put s, ms, us or ns in the column’s heading, as in "Time [ms]".',
    );
  }
  if (cells.some((cell) => cell.includes(mark) || /e-/i.test(cell))) {
    const clock = clockFor({ ...column, unit: 's' }, layout);
    if (!dialect) clock.note = `The time column ${quoted(name)} states no unit, so seconds were assumed.`;
    return clock;
  }
  const clock = new Clock(index, 'samples', 1, mark).startAt(cells[0]);
  if (index === 0 && /^(time)?$/i.test(name)) clock.commonStep = commonStepOf(cells);
  return clock;
}

/** The clock, and the column that it takes out of the signals. */
export function findClock(layout: Layout): { clock: Clock; timeColumn?: Column } {
  const timeColumn = findTimeColumn(layout);
  const clock = timeColumn ? clockFor(timeColumn, layout) : new Clock(undefined, 'samples', 1);
  if (clock.unit === 'samples') clock.origin += ((layout.start ?? 0) * (layout.rateHz ?? 0)) / SECOND;
  return { clock, timeColumn };
}
