import { grown } from '../../base/arrays.ts';
import type { Column } from './shape.ts';

const VOLT_UNIT = /^(m?)v(olts?)?$/i;
const VOLTAGE = /^([+-]?[\d.]+(?:e[+-]?\d+)?)\s*(m?)v?$/i;
/** What some scopes write for a voltage beyond their range. */
const OVER_RANGE = /^(-?)(∞|inf(inity)?)$/i;
const OVER_RANGE_VOLTS = 6;

function voltsOf(cell: string): number {
  const match = VOLTAGE.exec(cell.replace(',', '.').replace('\u2212', '-'));
  if (match) return Number(match[1]) / (match[2] ? 1000 : 1);
  const overRange = OVER_RANGE.exec(cell);
  return overRange ? (overRange[1] ? 0 : OVER_RANGE_VOLTS) : NaN;
}

export function isAnalog({ unit, cells }: Column): boolean {
  // Some tools write logic levels as 0.0 and 1.0, but none writes a bus as 5.00.
  const isVoltage = (cell: string): boolean => /[.,]/.test(cell) && ![0, 1, NaN].includes(voltsOf(cell));
  return VOLT_UNIT.test(unit) || cells.some(isVoltage) || isAllZero(cells);
}

/** A column that opens with nothing but 0.00 may be logic or analog, so it is kept as volts until all of it has been read. */
const isAllZero = (cells: string[]): boolean => cells.length > 0 && cells.every((cell) => /^0[.,]0+$/.test(cell));

/** Voltages are kept as they are, because the thresholds depend on the module. */
export class AnalogColumn {
  count = 0;
  volts = new Float32Array(1024);
  readonly scale: number;

  constructor(readonly column: Column) {
    this.scale = VOLT_UNIT.exec(column.unit)?.[1] ? 1e-3 : 1;
  }

  /** Comes before `put`, and before the byte loop writes to `volts`. */
  reserve(rows: number): void {
    if (this.count + rows > this.volts.length) this.volts = grown(this.volts, this.count, this.count + rows);
  }

  /** Returns false for a cell that is not a voltage. */
  put(cell: string): boolean {
    const volts = voltsOf(cell) * this.scale;
    this.volts[this.count++] = volts;
    return Number.isFinite(volts);
  }

  /** Fills a row that was not recorded with the last voltage. */
  hold(): void {
    this.volts[this.count] = this.volts[this.count++ - 1] ?? 0;
  }

  get holdsLevels(): boolean {
    const { unit, cells } = this.column;
    const samples = this.volts.subarray(0, this.count);
    return !VOLT_UNIT.test(unit) && isAllZero(cells) && samples.every((volts) => volts === 0 || volts === 1);
  }

  finish(rows: number): Float32Array {
    return this.volts.subarray(0, rows);
  }
}
