// Reads the rows of an AC table as they come out of a PDF. It knows their form, and nothing of what they mean.
import type { Direction } from '../timing/pin-words.ts';
import { withDecimalPoint } from './quantities.ts';

export interface PastedRow {
  /** As it was pasted, on one line. */
  text: string;
  name: string;
  /** With their subscripts joined on. One row may have several, as in "tR, tF". */
  symbols: string[];
  min?: number;
  typ?: number;
  max?: number;
  /** The row's one number, where nothing shows which column it is in. */
  lone?: number;
  /** ns, µs, ms, s, ps, Hz, kHz or MHz; or one that is no time, such as V. */
  unit: string;
  /** Whether the row has no unit, so that it got that of a neighbour, or ns. */
  isUnitAssumed: boolean;
  /** Whether the row has further sets of columns, as for other supplies. Only the first is read. */
  hasMoreColumns: boolean;
  /** From the row's words, or from a heading such as "Read mode". */
  on?: Direction;
}

type Column = 'min' | 'typ' | 'max';

interface Header {
  columns: Column[];
  /** In a table with tabs: how many cells each column is to the right of the symbol. */
  offsets?: number[];
  isConditionFirst: boolean;
  unit?: string;
}

const TIME_UNITS = ['ps', 'ns', 'µs', 'ms', 's'];
const RATE_UNITS = ['Hz', 'kHz', 'MHz'];
export const isTimeUnit = (unit: string): boolean => TIME_UNITS.includes(unit);
export const isRateUnit = (unit: string): boolean => RATE_UNITS.includes(unit);

const NUMBER = /^-?\d+(?:[.,]\d+)*$/;
/** A formula, such as I²C's 20+0.1Cb, fills a cell but gives no number. */
const EMPTY_CELL = /^(?:-+|n\/a|tbd|\d+\+\S+)$/i;
const OTHER_UNIT = /^(?:m?V|[mµu]A|pF|%|°C|k?Ω)$/;
const NOT_SYMBOLS =
  /^(?:t(?:o|he|han|his|ime|imes|iming|yp|ypical|est|able|otal|ransfer|ransition|ft|tl|bd|a|wo|hree)|f(?:or|rom|all|alling|ree|req|requency|rame|ig|igure|ast|irst|m|r|s|unction))\.?$/i;
const SYMBOL = /^(?:[tf][a-z\d]|PW)[\w;:().-]{0,14}$/i;
const SAYS_WHAT_IS_TIMED = /time|width|period|cycle|frequency|delay|set-? ?up|hold|duration/i;
/** Test conditions and footnotes, whose numbers are no limits. */
const ASIDES = [
  /\b[a-z]\w* ?= ?[+-]?[\d.]+(?: ?V)?(?: ?(?:to|~) ?[+-]?[\d.]+| ?- ?[\d.]+(?= ?V))?(?: ?(?:pF|V|°C|k?Ω|[mµ]A)(?![a-z]))?/gi,
  /\(?\b(?:notes?|fig(?:ure|\.)?|table) ?\d+(?:[.,-]\d+)*\)?/gi,
  /\(\*?\d\)|\[\d\]|\*\d?/g,
  /\bDB?\d+ ?- ?(?:DB?)?\d+\b/g,
];

function unitOf(word: string): string | undefined {
  const short = word
    .replace(/^[([]|[)\].,]+$/g, '')
    .toLowerCase()
    .replace(/^u/, 'µ')
    .replace(/sec$/, 's');
  return [...TIME_UNITS, ...RATE_UNITS].find((unit) => unit.toLowerCase() === short) ?? OTHER_UNIT.exec(word)?.[0];
}

/** One spelling for dashes, µ, subscripts and units. Tabs stay. */
function normalised(line: string): string {
  const plain = line
    .normalize('NFKC')
    .replace(/[μ\uf06d]/g, 'µ')
    .replace(/[\u2010-\u2015\u2212\u2500\u30fc\uf0be]/g, '-')
    .replace(/[$“”"]|<\/?sub>/g, '')
    .replace(/\|/g, '\t')
    .replace(/ ?_\{([^}]*)\}/g, (_, subscript: string) => subscript.replaceAll(' ', ''))
    .replace(/\b([tfTF]|PW) ?_ ?/g, '$1')
    .replace(/(?<![\w/'’-]|\d )([tfT]|PW)[ \t]+(?![\d-]+(?:\s|$))(?=\w)/g, '$1')
    .replace(/(?<=\/)([tT]) +(?=[a-z])/gi, '$1')
    .replace(/\b(t(?:SU|HD|VD)) ?[;:,.]? ?(STA|STO|DAT)\b/gi, '$1$2')
    .replace(/\bµ +s\b|µ +s\b/g, 'µs');
  return ASIDES.reduce((text, aside) => text.replace(aside, ' '), plain).replace(
    /(?<![\w.])([\d.,]+)([pnµum]?s|[km]?hz)\b/gi,
    '$1 $2',
  );
}

const wordsOf = (line: string): string[] => line.split(/\s+/).filter(Boolean);
const isValue = (word: string): boolean => NUMBER.test(word) || EMPTY_CELL.test(word);
const hasNumber = (line: string): boolean => wordsOf(line).some((word) => NUMBER.test(word));
const hasUnit = (line: string): boolean => wordsOf(line).some(unitOf);
const isOnlyCells = (line: string): boolean => wordsOf(line).every((word) => isValue(word) || unitOf(word));

function symbolsIn(word: string): string[] {
  const parts = word
    .replace(/^\((.*)\)$/, '$1')
    .split(/[,/]/)
    .filter(Boolean);
  const areSymbols = parts.every((part) => SYMBOL.test(part) && !NOT_SYMBOLS.test(part.replace(/[():]/g, '')));
  return areSymbols ? parts.map((part) => part.replace(/[^a-z\d-]/gi, '')) : [];
}
const hasSymbol = (line: string): boolean => wordsOf(line).some((word) => symbolsIn(word).length);

function directionIn(words: string): Direction | undefined {
  const [isWrite, isRead] = [/\bwrit(e|ing)\b/i.test(words), /\bread(ing)?\b/i.test(words)];
  return isWrite === isRead ? undefined : isWrite ? 'write' : 'read';
}

const columnOf = (word: string): Column | undefined =>
  (['min', 'typ', 'max'] as const).find((column) => new RegExp(`^${column}(imum|ical)?\\b`, 'i').test(word.trim()));

function headerOf(line: string): Header | undefined {
  const columns = wordsOf(line).flatMap((word) => columnOf(word) ?? []);
  if (columns.length === 0 || hasNumber(line) || hasSymbol(line)) return undefined;
  const cells = line.split('\t');
  const symbolAt = cells.findIndex((cell) => /symbol/i.test(cell));
  const offsets = cells.flatMap((cell, index) => (columnOf(cell) ? index - symbolAt : []));
  return {
    columns,
    offsets: symbolAt >= 0 && offsets.length === columns.length && cells.length > 1 ? offsets : undefined,
    isConditionFirst: /condition.*\b(min|max)/i.test(line),
    unit: line
      .split(/[\s([/:]+/)
      .map(unitOf)
      .find(Boolean),
  };
}

/** The stretch of words that holds the values: the one beside the unit, or else the last with a number. */
function valueRun(words: string[]): { from: number; to: number } {
  const runs: { from: number; to: number }[] = [];
  words.forEach((word, index) => {
    if (!isValue(word) && !unitOf(word)) return;
    const last = runs.at(-1);
    if (last?.to === index) last.to++;
    else runs.push({ from: index, to: index + 1 });
  });
  const textOf = ({ from, to }: { from: number; to: number }): string => words.slice(from, to).join(' ');
  const numeric = runs.filter((run) => hasNumber(textOf(run)));
  return (
    numeric.find((run) => hasUnit(textOf(run))) ??
    numeric.at(-1) ??
    runs.at(-1) ?? { from: words.length, to: words.length }
  );
}

/** The cells under the header's columns, where tabs keep the empty ones and every number of the row is among them. */
function cellsByTabs(line: string, values: string[], header: Header | undefined): string[] | undefined {
  const cells = line.split('\t');
  const symbolAt = cells.findIndex(hasSymbol);
  const picked = header?.offsets?.map((offset) => wordsOf(cells[symbolAt + offset] ?? '')[0] ?? '-');
  const numbersIn = (words: string[]): string => words.filter((word) => NUMBER.test(word)).join(' ');
  return symbolAt >= 0 && picked && numbersIn(picked) === numbersIn(values) ? picked : undefined;
}

/** A column of conditions may have a dash too. */
function withoutConditionDash(cells: string[], header: Header | undefined): string[] {
  const isOneTooMany = header
    ? cells.length === header.columns.length + 1
    : cells.length === 4 && cells.filter((cell) => NUMBER.test(cell)).length === 1;
  if (!isOneTooMany) return cells;
  if ((header?.isConditionFirst ?? true) && !NUMBER.test(cells[0])) return cells.slice(1);
  return NUMBER.test(cells[cells.length - 1]) ? cells : cells.slice(0, -1);
}

function valuesOf(cells: string[], header: Header | undefined): Pick<PastedRow, Column | 'lone' | 'hasMoreColumns'> {
  const numbers = cells.map((cell) => (NUMBER.test(cell) ? Number(withDecimalPoint(cell)) : undefined));
  const fitsHeader = header?.columns.length === cells.length;
  if (cells.length === 1 && !fitsHeader) return { lone: numbers[0], hasMoreColumns: false };
  const usual: Column[] = cells.length % 3 === 0 ? ['min', 'typ', 'max'] : ['min', 'max'];
  const columns = fitsHeader ? header.columns : usual;
  const distinct = [...new Set(columns)];
  const values = distinct.map((column) => [column, numbers[columns.indexOf(column)]]);
  return { ...Object.fromEntries(values), hasMoreColumns: cells.length > distinct.length };
}

interface Line {
  raw: string;
  text: string;
}

const joined = (first: Line, second: Line): Line => ({
  raw: `${first.raw} ${second.raw}`,
  text: normalised(`${first.raw.trim()} ${second.raw.trim()}`),
});
const HEADER_WORD =
  /^(?:item|parameter|characteristics?|symbol|units?|signal|description|(?:test )?conditions?|(?:min|typ|max)\w*)\.?$/i;
const isModeHeading = (text: string): boolean =>
  /\b(?:write|read) (?:mode|operation|timing)\b|^\W*(?:write|read)(?: cycle)?\W*$/i.test(text);

/** Whether a line is the rest of the row before it: a viewer may break a row at any cell, and at any subscript. */
function continues({ text: before }: Line, { text }: Line): boolean {
  if (HEADER_WORD.test(text.trim())) return !hasNumber(before) && HEADER_WORD.test(wordsOf(before).at(-1) ?? '');
  if (headerOf(before) || headerOf(text)) return false;
  if (hasNumber(before)) {
    const isOneCell = wordsOf(text).length === 1 || !hasNumber(text);
    return isOnlyCells(text) && isOneCell && !hasUnit(wordsOf(before).at(-1) ?? '');
  }
  if (/(?:^|[\s,])(?:[tfT]|PW)\s*$/.test(before) || isOnlyCells(text)) return true;
  if (hasSymbol(before))
    return !hasSymbol(text) ? !SAYS_WHAT_IS_TIMED.test(before) || !SAYS_WHAT_IS_TIMED.test(text) : /,\s*$/.test(before);
  const startsName = SAYS_WHAT_IS_TIMED.test(text) && !/^\s*[a-z]/.test(text);
  return !isModeHeading(before) && !startsName && !(hasSymbol(wordsOf(text)[0]) && SAYS_WHAT_IS_TIMED.test(text));
}

function linesOf(pasted: string): Line[] {
  const lines: Line[] = [];
  for (const raw of pasted.split(/\r\n|[\r\n]/)) {
    const [line, before] = [{ raw, text: normalised(raw) }, lines.at(-1)];
    if (!/[\p{L}\d-]/u.test(line.text)) continue;
    if (before && continues(before, line)) lines[lines.length - 1] = joined(before, line);
    else lines.push(line);
  }
  return lines;
}

function rowOf({ raw, text }: Line, header: Header | undefined, mode: Direction | undefined): PastedRow {
  const words = wordsOf(text);
  const { from, to } = valueRun(words);
  const values = words.slice(from, to).filter(isValue);
  const cells = cellsByTabs(text, values, header) ?? withoutConditionDash(values, header);
  const [before, after] = [words.slice(0, from), words.slice(to)];
  // The values come first only in a table that has its names on the right.
  const described = before.length ? before : after;
  const name = described
    .filter((word) => symbolsIn(word).length === 0 && /[^,/-]/.test(word))
    .join(' ')
    .replace(/^.*\b(?:write|read) (?:mode|operation)\b(?: \(refer[^)]*\)?)? *(?=[A-Z])/i, '');
  const unit = words.slice(from, to).map(unitOf).find(Boolean) ?? words.map(unitOf).find(Boolean) ?? header?.unit;
  return {
    text: wordsOf(raw).join(' '),
    name,
    symbols: described.flatMap(symbolsIn),
    ...valuesOf(cells, header),
    unit: unit ?? '',
    isUnitAssumed: !unit,
    on: directionIn(name) ?? directionIn(after.join(' ')) ?? mode,
  };
}

/** A cell that spans several rows is copied with only one of them. */
function withSpanningCells(rows: PastedRow[]): PastedRow[] {
  return rows.map((row, index) => {
    if (!row.isUnitAssumed) return row;
    const isRate = /frequency/i.test(row.name) || /^f/i.test(row.symbols[0] ?? '');
    const neighbours = [...rows.slice(0, index).reverse(), ...rows.slice(index)];
    const unit = neighbours.map((other) => other.unit).find(isRate ? isRateUnit : isTimeUnit);
    return { ...row, unit: unit ?? (isRate ? '' : 'ns') };
  });
}

/** Headings and lines with neither a number nor a symbol are left out. */
export function parsePastedRows(pasted: string): PastedRow[] {
  const rows: PastedRow[] = [];
  let header: Header | undefined;
  let mode: Direction | undefined;
  for (const line of linesOf(pasted)) {
    const asHeader = headerOf(line.text);
    header = asHeader ?? header;
    const isRow = !asHeader && (hasNumber(line.text) || hasSymbol(line.text));
    // A row's own "(write mode)" says nothing about the rows below it.
    const heading = isRow ? /^\s*\w+ (?:mode|operation)\b/i.exec(line.text)?.[0] : line.text;
    if (heading && isModeHeading(heading)) mode = directionIn(heading);
    if (isRow) rows.push(rowOf(line, header, mode));
  }
  return withSpanningCells(rows);
}
