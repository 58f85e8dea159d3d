import type { Column, Heading } from './shape.ts';

const DIVISIONS = 10;

/** Seconds, then millivolts. Some models write volts under the same heading: those have decimals, and fit the screen. */
export function hantekColumns(columns: Column[], { text }: Heading): Column[] {
  const voltsToADivision = Number(/#voltbase=(\d+)/.exec(text)?.[1]) / 1e6;
  return columns.map((column) => {
    if (column.index === 0) return { ...column, name: 'Time', unit: 's' };
    const values = column.cells.map((cell) => Math.abs(Number(cell.replace(',', '.'))));
    const isVolts = values.some((value) => value % 1) && values.every((value) => value <= DIVISIONS * voltsToADivision);
    return { ...column, name: `CH${column.index}`, unit: isVolts ? 'V' : 'mV' };
  });
}
