// Rows as CSV that a script and a spreadsheet both read rightly.
import Papa from 'papaparse';
import { printable } from '../base/text.ts';

export type Cell = string | number | boolean | null;

/** Without a byte-order mark Excel reads UTF-8 in the system's code page. With one, a script misses the first column. */
export type Mark = 'never' | 'if needed' | 'always';

const ROWS_IN_A_PIECE = 2000;
const BEYOND_ASCII = /[^ -~]/;
const IN_ASCII: Record<string, string> = {
  µ: 'u',
  '≥': '>=',
  '≤': '<=',
  '±': '+/-',
  '→': '->',
  '²': '2',
  '×': 'x',
  '−': '-',
  '…': '...',
  '’': "'",
  '§': 'section ',
  Ω: 'Ohm',
  '·': '.',
  '█': '#',
};
/** The user's text stands in double quotes, and may hold more of them. */
const QUOTED_OR_SIGN = /".*"|[^ -~]/g;

/** Our own words in ASCII, and the user's as they are. */
function plain(cell: Cell): Cell {
  if (typeof cell !== 'string' || !BEYOND_ASCII.test(cell)) return cell;
  return printable(cell).replace(QUOTED_OR_SIGN, (found) => IN_ASCII[found] ?? found);
}

function needsMark(rows: Iterable<Cell[]>): boolean {
  for (const row of rows)
    if (row.some((cell) => typeof cell === 'string' && BEYOND_ASCII.test(String(plain(cell))))) return true;
  return false;
}

function* pieces(start: string, header: string[], rows: Iterable<Cell[]>): Generator<string> {
  if (start) yield start;
  let piece: Cell[][] = [header];
  // Text that a spreadsheet would take for a formula gets a leading apostrophe.
  const flush = (): string => `${Papa.unparse(piece, { escapeFormulae: true, newline: '\r\n' })}\r\n`;
  for (const row of rows) {
    if (piece.push(row.map(plain)) < ROWS_IN_A_PIECE) continue;
    yield flush();
    piece = [];
  }
  if (piece.length) yield flush();
}

/** `rows` may be called twice: there can be too many to keep while it is not known whether they need the mark. */
export function csvPieces(header: string[], rows: () => Iterable<Cell[]>, mark: Mark = 'never'): Iterable<string> {
  const isMarked = mark === 'always' || (mark === 'if needed' && needsMark(rows()));
  return pieces(isMarked ? '\ufeff' : '', header, rows());
}
