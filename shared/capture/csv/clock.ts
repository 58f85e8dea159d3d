// Finds a CSV's time column and reads its cells, however they are spelled.
import { InputError } from '../../base/errors.ts';
import { quoted } from '../../base/text.ts';
import { MS, NS, SECOND, timeUnit, US } from '../../base/units.ts';
import { type DecimalMark, levelOf, plainNumber } from './cells.ts';
import type { Column, Layout } from './layout.ts';

const TIME_NAME = /^(time|zeit|temps|tiempo|tempo|tijd|tid|czas|aika|время|时间|時間|x-axis|[tx](?![\p{L}\d]))/iu;
export const INDEX_NAME = /^(sample|index|sequence|row|nr|no\.|#|n$|unnamed|$)/i;
const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,2}))?$/i;
const TIME_OF_DAY = /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d?):(\d\d):(\d\d)(?:[.,](\d+))?\s*(Z|[+-]\d\d:?\d\d)?$/i;
/** A first time beyond this is a date, and the file's own time is then counted from it. */
const FURTHEST_ORIGIN = 1e6 * SECOND;
const TENTHS = Float64Array.from({ length: 64 }, (_, digits) => Number(`1e-${digits}`));

export class Clock {
  /** The first row's time in two parts, since a date in nanoseconds does not fit one double. */
  private wholeAtStart = 0;
  private ticksAtStart = 0;
  origin = 0;
  note: string | undefined;

  constructor(
    /** The column to read; none when a row is one sample. */
    readonly column: number | undefined,
    readonly unit: 'ps' | 'samples',
    /** Ticks in one unit of the column. */
    private readonly scale: number,
    readonly mark: DecimalMark = '.',
  ) {}

  /** Ticks since the first row, of the number `whole.fraction` × 10^`exponent`. The parts carry the sign. */
  ticks(whole: number, fraction: number, digits: number, exponent: number): number {
    const { scale, wholeAtStart } = this;
    const part = fraction * scale * TENTHS[digits];
    if (exponent === 0) return Math.round((whole - wholeAtStart) * scale + part) - this.ticksAtStart;
    return Math.round((whole * scale + part) * 10 ** exponent - wholeAtStart * scale) - this.ticksAtStart;
  }

  /** Ticks since the first row; NaN if the cell is no time. */
  read(cell: string): number {
    if (cell.includes(':')) return this.readTimeOfDay(cell);
    const suffix = /[^\d\s.,]+$/.exec(cell)?.[0] ?? '';
    const match = DECIMAL.exec(plainNumber(cell.slice(0, cell.length - suffix.length), this.mark) ?? '');
    if (!match || !(match[2] || match[3])) return NaN;
    const [, minus, whole, fraction = '', exponent = '0'] = match;
    const sign = minus === '-' ? -1 : 1;
    const shift = suffix ? Math.round(Math.log10((timeUnit(suffix) ?? NaN) / this.scale)) : 0;
    return this.ticks(sign * Number(whole), sign * Number(fraction), fraction.length, Number(exponent) + shift);
  }

  startAt(cell: string): this {
    const first = this.read(cell);
    if (Math.abs(first) > FURTHEST_ORIGIN || cell.includes(':')) this.wholeAtStart = Math.floor(first / this.scale);
    else this.origin = first;
    this.ticksAtStart = this.read(cell) || 0;
    return this;
  }

  private readTimeOfDay(cell: string): number {
    const [, date = '1970-01-01', hour, minute, second, fraction = '', zone = 'Z'] = TIME_OF_DAY.exec(cell) ?? [];
    const whole = Date.parse(`${date}T${hour?.padStart(2, '0')}:${minute}:${second}${zone.toUpperCase()}`) / 1000;
    return this.ticks(whole, Number(fraction), fraction.length, 0);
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

function findTimeColumn(columns: Column[]): Column | undefined {
  const holdsLevels = ({ cells }: Column): boolean => cells.length > 2 && cells.every((cell) => /^[01xz]$/i.test(cell));
  const others = columns.filter((column) => column.cells.length > 0 && !holdsLevels(column));
  return (
    others.find((column) => unitOf(column) !== undefined) ??
    others.find(({ name }) => TIME_NAME.test(name)) ??
    others.find((column) => levelOf(column.cells.at(-1) ?? '') === undefined && countsUp(column))
  );
}

/** libsigrok 0.5 adds a period, cut to a whole number of its unit, for each sample. */
function sigrokClock({ index, cells }: Column, rateHz: number): Clock {
  const period = SECOND / rateHz;
  const unit = [SECOND, MS, US, NS].find((candidate) => candidate <= period) ?? 1;
  const step = Math.floor(period / unit);
  if (cells.some((cell) => Number(cell) % step !== 0)) return new Clock(index, 'ps', unit).startAt(cells[0]);
  const clock = new Clock(index, 'samples', 1 / step).startAt(cells[0]);
  clock.origin = Math.max(0, clock.origin - 1);
  return clock;
}

function clockFor(column: Column, layout: Layout): Clock {
  const { dialect, rateHz, start } = layout;
  const { index, name, cells } = column;
  const mark = markOf(cells);
  const unit = unitOf(column);
  if (dialect?.time === 'samples') return new Clock(index, 'samples', 1, mark).startAt(cells[0]);
  if (dialect?.time === 'sigrok' && rateHz && !unit && /^time$/i.test(name)) return sigrokClock(column, rateHz);
  if (unit) {
    const clock = new Clock(index, 'ps', unit, mark).startAt(cells[0]);
    if (dialect?.time !== 'rebuilt' || !rateHz) return clock;
    return Object.assign(new Clock(undefined, 'samples', 1), { origin: (clock.origin * rateHz) / SECOND });
  }
  if (column.unit && !/sample|sequence/i.test(column.unit)) {
    throw new InputError(
      '',
      `The time column's unit ${quoted(column.unit)} is not known.`,
      'Head it as in "Time [ms]".',
    );
  }
  if (cells.some((cell) => cell.includes(mark) || /e-/i.test(cell))) {
    const clock = clockFor({ ...column, unit: 's' }, layout);
    if (!dialect) clock.note = `The time column ${quoted(name)} states no unit; seconds were assumed.`;
    return clock;
  }
  const clock = new Clock(index, 'samples', 1, mark).startAt(cells[0]);
  clock.origin += ((start ?? 0) * (rateHz ?? 0)) / SECOND;
  return clock;
}

/** The clock, and the column that it takes out of the signals. */
export function findClock(layout: Layout): { clock: Clock; timeColumn?: Column } {
  const timeColumn = findTimeColumn(layout.columns);
  return { clock: timeColumn ? clockFor(timeColumn, layout) : new Clock(undefined, 'samples', 1), timeColumn };
}
