import Papa from 'papaparse';

export type DecimalMark = '.' | ',';

/** One row of trimmed cells for each line, with no empty cells at the end. */
export function splitRows(lines: readonly string[], delimiter: string): string[][] {
  const parse = (text: string): string[][] => Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data;
  // A return after a closing quote would be taken as part of the cell.
  const tidy = lines.map((line) => (delimiter === ' ' ? line.trim().replace(/ +/g, ' ') : line.trimEnd()));
  const together = parse(tidy.join('\n'));
  // A stray quote would swallow the lines after it, and every line number with them.
  const rows = together.length === lines.length ? together : tidy.map((line) => parse(line)[0] ?? []);
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) {
      const cell = row[column].trim();
      row[column] = cell[0] === '"' || cell[0] === "'" ? cell.replace(/^["']\s*|\s*["']$/g, '') : cell;
    }
    while (row.at(-1) === '') row.pop();
  }
  return rows;
}

const SPREADSHEET_ERROR = /^#([A-Z/0]+[!?]|N\/A)$/;

/** A spreadsheet's `#REF!` before a row of values is damage, not a comment. */
export function isComment(row: readonly string[]): boolean {
  if (row.length > 1 && SPREADSHEET_ERROR.test(row[0])) return false;
  return (
    /^(#.|;|\/\/|%)/.test(row[0] ?? '') &&
    !(row.length > 3 && row.slice(1).every((cell) => cell === '0' || cell === '1'))
  );
}

const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };

/** A number's text with a decimal point and no digit groups; nothing if it uses the other mark as a decimal one. */
export function plainNumber(cell: string, mark: DecimalMark): string | undefined {
  const other = mark === '.' ? ',' : '.';
  let text = /[\s'’\u2212]/.test(cell) ? cell.replace(/[\s'’]/g, '').replace('\u2212', '-') : cell;
  if (text.includes(other)) {
    if (!GROUPED[mark].test(text)) return undefined;
    text = text.replaceAll(other, '');
  }
  return mark === ',' ? text.replace(',', '.') : text;
}

export const UNKNOWN_LEVEL = 2;
export const FLOATING_LEVEL = 3;

const LEVEL_WORDS = new Map(
  ['0 l low false falsch faux off', '1 h high true wahr vrai on', 'x u -', 'z'].flatMap((words, level) =>
    words.split(' ').map((word) => [word, level] as const),
  ),
);

/** 0, 1, `UNKNOWN_LEVEL` or `FLOATING_LEVEL`. */
export function levelOf(cell: string): number | undefined {
  if (cell === '0') return 0;
  if (cell === '1') return 1;
  return /^[01][.,]0+(e[+-]?0+)?$/i.test(cell) ? Number(cell[0]) : LEVEL_WORDS.get(cell.toLowerCase());
}

const VALUE = /^([+\u2212-]?[\d.,][\d.,\s'’]*(e[+-]?\d+)?\s*\D{0,4}|(0x)?[\da-fxz]+h?|[\d/-]*[T ]?\d+:\d\d:.*)$/i;

/** Whether a cell could be a level, a bus word, a voltage or a time. */
export function looksLikeValue(cell: string): boolean {
  return cell.length < 64 && (VALUE.test(cell) || levelOf(cell) !== undefined);
}

export function areRemarks(cells: readonly string[]): boolean {
  return cells.filter(looksLikeValue).length < cells.length / 2;
}
