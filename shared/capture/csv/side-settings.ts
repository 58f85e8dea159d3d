// Tektronix TDS scopes write no header. Each channel has a block of columns: a setting, its value, its unit, the time and the volts.
import { range } from '../../base/arrays.ts';
import { parseTime, SECOND } from '../../base/units.ts';
import { splitRows } from './cells.ts';
import type { Column, Layout } from './shape.ts';

const OPENING = /^ *"? *Record Length *"? *([,;\t])/i;
const MOST_TITLE_LINES = 20;
const [VALUE, TIME, VOLTS] = [1, 3, 4];

/** Nothing, for a file of another kind. */
export function sideSettingsLayout(lines: string[]): Layout | undefined {
  const headLines = lines.slice(0, MOST_TITLE_LINES + 1).findIndex((line) => OPENING.test(line));
  const delimiter = OPENING.exec(lines[headLines] ?? '')?.[1];
  if (!delimiter) return undefined;
  const rows = splitRows(lines.slice(headLines), delimiter);
  const blocks = range(rows[0].length).filter((at) => /^record length$/i.test(rows[0][at]));
  const width = Math.max(...blocks) + VOLTS + 1;
  if (!blocks.length || !blocks.every((at) => [TIME, VOLTS].every((cell) => /^[+-]?\d/.test(rows[0][at + cell] ?? ''))))
    return undefined;

  const setting = (block: number, name: RegExp): string | undefined =>
    rows.find((row) => name.test(row[block] ?? ''))?.[block + VALUE];
  const data = rows.filter((row) => row.length >= width);
  const columns = range(width).map((index): Column => {
    const column = { index, name: '', unit: '', radix: '', cells: data.map((row) => row[index]) };
    const block = blocks.indexOf(index - VOLTS);
    if (index === TIME) return { ...column, name: 'Time', unit: 's' };
    if (block < 0) return { ...column, isIgnored: true };
    return { ...column, name: setting(blocks[block], /^source$/i) || `CH${block + 1}`, unit: 'V' };
  });
  const period = parseTime(`${setting(0, /^sample interval$/i)?.replace(',', '.')}s`);
  return {
    dialect: { name: 'Tektronix TDS', signature: OPENING, time: 'rebuilt' },
    delimiter,
    headLines,
    columns,
    mostCells: width,
    rateHz: period && period > 0 ? SECOND / period : undefined,
  };
}
