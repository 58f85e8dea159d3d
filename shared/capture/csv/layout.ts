// Works out, from the first lines of a CSV, its separator, where its data starts and what its columns are called.
import { groupBy, maxBy, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { parseRate, parseTime, SECOND, timeUnit } from '../../base/units.ts';
import { isComment, levelOf, looksLikeValue, splitRows } from './cells.ts';
import { DECODED_TABLES, dialectOf } from './dialects.ts';
import type { Dialect, Layout } from './shape.ts';
import { sideSettingsLayout } from './side-settings.ts';

const DELIMITERS = [',', ';', '\t', '|', ' '];
const SNIFFED_LINES = 200;
const UNIT = /^[([]?\s*(m?v|volts?|value|sequence|logic|hex|samples?|a|-)\s*[)\]]?$/i;

const unbracketed = (cell: string): string => cell.replace(/^[([]\s*|\s*[)\]]$/g, '');
const isUnit = (cell: string): boolean => UNIT.test(cell) || timeUnit(unbracketed(cell)) !== undefined;

function isDataRow(row: string[]): boolean {
  return row.length > 1 && looksLikeValue(row[0]) && row.filter(looksLikeValue).length > row.length / 2;
}

function isUnitRow(row: string[], above: string[] | undefined, width: number): boolean {
  // Rigol keeps two numbers among its units.
  if (above && /start,increment$/i.test(above.join())) return true;
  // Names differ from each other, and units repeat.
  const repeats = (cells: string[]): boolean => new Set(cells).size < cells.length;
  if (above && above.length >= width && !isComment(above) && !repeats(above) && new Set(row).size <= row.length / 2)
    return true;
  const words = row.filter((cell) => cell && !/^[+-]?\d/.test(cell));
  const onlyNumbersAreNames = words.length < row.filter(Boolean).length && !/^sequence$/i.test(row[0]);
  return words.length > 0 && !onlyNumbersAreNames && words.every(isUnit);
}

function sniffTable(lines: string[]): { delimiter: string; width: number } | undefined {
  const sniffed = [...lines.slice(0, SNIFFED_LINES), ...lines.slice(SNIFFED_LINES).slice(-20)];
  const tables = DELIMITERS.filter((delimiter) => sniffed.some((line) => line.includes(delimiter))).flatMap(
    (delimiter) => {
      const byWidth = groupBy(splitRows(sniffed, delimiter).filter(isDataRow), (row) => row.length);
      // Counting only clean rows keeps a decimal comma from passing for the separator.
      return [...byWidth].map(([width, rows]) => ({
        delimiter,
        width,
        cleanRows: rows.filter((row) => row.every((cell) => !/\d[;\t|]|,.*,.*,|,$/.test(cell))).length,
      }));
    },
  );
  const best = maxBy(tables, ({ cleanRows, width }) => cleanRows * (1 + width / 1000));
  return best?.cleanRows ? best : undefined;
}

/** Names such as `D4`, `E` or `7` look like values, but not above a column of levels, nor `A` above decimals. */
function isHeaderInDisguise(row: string[], below: string[][]): boolean {
  const unlikeBelow = row.filter((cell, column) => {
    const cells = below.map((next) => next[column] ?? '');
    if (levelOf(cell) === undefined && cells.every((lower) => levelOf(lower) !== undefined)) return true;
    return /^[a-z]/i.test(cell) && !/^[xz]+$/i.test(cell) && cells.some((lower) => /^[+-]?\d*[.,]\d/.test(lower));
  });
  return below.length > 0 && unlikeBelow.length >= Math.max(2, row.length / 2);
}

function holdsLevels(row: string[], width: number): boolean {
  return width > 3 && row.length >= width && row.filter((cell) => cell === '0' || cell === '1').length >= width - 1;
}

function holdsVolts(row: string[] | undefined, width: number): boolean {
  return (
    row?.length === width && width > 2 && row.slice(1).every((cell) => /^[+-]?\d*[.,]\d+(e[+-]?\d+)?$/i.test(cell))
  );
}

function statedRate(heading: string): number | undefined {
  const rate = /sampl(?:e|ing) ?rate\W+([\d.]+(?:e[+-]?\d+)?\s*[kmg]?(?:hz|sa?\/s)?)/i.exec(heading)?.[1];
  const interval = /^sample interval\W+(?:ch\d\W+)?([\d.]+(?:e[+-]?\d+)?) ?([mµunp]?s)?/im.exec(heading);
  const period = interval && parseTime(`${interval[1]}${interval[2] ?? 's'}`);
  return parseRate(rate ?? '') ?? (period ? SECOND / period : undefined);
}

function namesOf(header: string[], heading: string, dialect: Dialect | undefined, width: number): string[] {
  const afterTime = dialect?.names?.exec(heading)?.[1].split(',') ?? [];
  return range(width).map((index) => afterTime[index - 1]?.trim() || (header[index] ?? '').replace(/^[#;%]\s*/, ''));
}

/** East Asian keyboards give full-width brackets. */
function unitOf(name: string, inUnitRow = ''): string {
  const afterName = /[([][^([]*[)\]]$/.exec(name.normalize('NFKC'))?.[0] ?? '';
  return unbracketed(/^-*$/.test(inUnitRow) ? afterName : inUnitRow.normalize('NFKC'));
}

/** A quoted cell that holds line breaks. It begins and ends at a separator, which a stray quote seldom does. */
const QUOTED_CELL = /(?<=^|[,;\t|] *)"(?:[^"]|"")*"(?= *(?:[,;\t|]|$))/gm;
/** Half of a surrogate pair, which decoded text never holds after a space. */
const JOINT = ' \udc00';

/** Joins each row of the heading that has a line break in a cell. Empty lines follow it, so that line numbers hold. */
function withWholeCells(lines: string[]): string[] {
  const joined = lines.join('\n').replace(QUOTED_CELL, (cell) => {
    const parts = cell.split('\n');
    const holdsData = parts.slice(1).some((part) => /^[+-]?[\d.]+(e[+-]?\d+)?[,;\t|]/i.test(part));
    return holdsData ? cell : cell.replace(/[ \r]*\n */g, JOINT);
  });
  return joined.split('\n').flatMap((line) => {
    const parts = line.split(JOINT);
    return [parts.join(' '), ...parts.slice(1).fill('')];
  });
}

export function findLayout(asRead: string[]): Layout {
  const lines = withWholeCells(asRead);
  for (const { header, remedy } of DECODED_TABLES) {
    const decoded = lines.slice(0, 5).findIndex((line) => header.test(line));
    if (decoded >= 0)
      throw new InputError(`line ${decoded + 1}`, 'This is a table of decoded frames, not the raw channels.', remedy);
  }
  const besideSettings = sideSettingsLayout(lines);
  if (besideSettings) return besideSettings;
  const table = sniffTable(lines);
  if (!table) {
    const remedy = 'Export the raw channels as CSV (a time column, then a column for each line) or as VCD.';
    throw new InputError('', 'The file holds no table of levels.', remedy);
  }
  const { delimiter } = table;
  const rows = splitRows(lines, delimiter);
  let headLines = rows.findIndex((row) => isDataRow(row) && row.length >= table.width);
  const dataRowsAfter = (line: number): string[][] => rows.slice(line).filter((row) => row.length >= table.width);
  if (isHeaderInDisguise(rows[headLines], dataRowsAfter(headLines + 1).slice(0, 8))) headLines++;

  // A first row whose time is damaged must be reported as an error, not skipped as a title.
  while (headLines > 0 && holdsLevels(rows[headLines - 1], table.width)) headLines--;
  if (holdsVolts(rows[headLines - 1], table.width) && !holdsVolts(rows[headLines - 2], table.width)) headLines--;

  const head = rows.slice(0, headLines).filter((row) => row.length > 0);
  const withPoints = (cell: string): string => cell.replace(/(?<=^\D*\d+),(?=\d)/, '.');
  const heading = head.map((row) => row.map(withPoints).join(delimiter === ' ' ? ' ' : ', ')).join('\n');
  const dialect = dialectOf(heading);
  const aboveData = head.filter((row) => !isDataRow(row) || row.length >= table.width);
  const radixes = /^radix/i.test(aboveData.at(-1)?.[0] ?? '') ? (aboveData.pop() ?? []) : [];
  const units = isUnitRow(aboveData.at(-1) ?? [], aboveData.at(-2), table.width) ? (aboveData.pop() ?? []) : [];
  const canName = (row: string[]): boolean => row.length >= table.width && !(isComment(row) && row[0].includes(':'));
  const header = aboveData.slice(-3).findLast(canName) ?? [];

  const data = dataRowsAfter(headLines).filter((row) => !isComment(row));
  const columns = namesOf(header, heading, dialect, table.width).map((name, index) => ({
    index,
    name,
    unit: unitOf(name, units[index]),
    radix: radixes[index] ?? '',
    cells: data.map((row) => row[index]),
    isIgnored: dialect?.ignore?.test(name),
  }));
  const inUnitRow = (name: RegExp): number | undefined =>
    parseTime(`${withPoints(units[header.findIndex((cell) => name.test(cell))] ?? '')}s`);
  const increment = inUnitRow(/^increment$/i);
  const rateHz = increment && increment > 0 ? SECOND / increment : statedRate(heading);
  return {
    dialect,
    delimiter,
    headLines,
    columns: dialect?.relabel?.(columns, { rows: head, text: heading }) ?? columns,
    mostCells: Math.max(table.width, header.length),
    rateHz,
    start: inUnitRow(/^start$/i),
  };
}
