import type { Analysis } from '../analysis/analysis.ts';
import { groupBy } from '../base/arrays.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';

const MOST_ROWS = 4;

/** When and where on the display a mistake shows, such as "at 61.2 ms; row 1, columns 5-6". */
export function describePlace(
  { wording, transfers }: Analysis,
  { step, cells = [], isMistake }: Diagnosis,
): string | undefined {
  if (!isMistake || step === undefined || step >= transfers.count) return undefined;
  const rows = [...groupBy(cells, ({ row }) => row)].slice(0, MOST_ROWS).map(([row, ofRow]) => {
    const columns = ofRow.map(({ column }) => column + 1).sort((a, b) => a - b);
    const [first, last] = [columns[0], columns[columns.length - 1]];
    return `row ${row + 1}, ${first === last ? `column ${first}` : `columns ${first}-${last}`}`;
  });
  return [`at ${wording.when(step)}`, ...rows].join('; ');
}
