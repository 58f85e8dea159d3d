// The fast path of a CSV that holds only levels: takes what the byte loop has scanned into the table.
import { Scan } from '../scan.ts';
import { type RowsPlan, scanRows } from './scan-rows.ts';
import type { Table } from './table.ts';

export class PlainRows {
  readonly plan: RowsPlan;
  private readonly scan = new Scan();

  constructor(private readonly table: Table) {
    const { clock, layout, levelColumns } = table;
    this.plan = {
      format: 'csv',
      width: levelColumns.length,
      delimiter: layout.delimiter.charCodeAt(0),
      mark: clock.mark === layout.delimiter ? -1 : clock.mark.charCodeAt(0),
      timeScale: clock.column === 0 ? clock.timeScale : undefined,
    };
  }

  /** Reads from `start` up to the first row of another kind, and returns its offset. `ahead` is a scan of that text, if one was made. */
  read(bytes: Uint8Array, start: number, ahead?: Scan): number {
    const { table, plan } = this;
    const scan = ahead ?? this.scan;
    if (!ahead) scanRows(plan, bytes, start, scan);
    if (plan.timeScale && !(scan.times[0] > table.time)) return start;
    table.banks[0].reserve(scan.count);
    this.takeRows(scan);
    return scan.end;
  }

  private takeRows({ times: scannedTimes, levels: scanned, count: rowCount }: Scan): void {
    const { table } = this;
    const [bank] = table.banks;
    const { times, levels: stored, kept } = bank;
    const hasTime = this.plan.timeScale !== undefined;
    for (let index = 0, { count } = bank; index < rowCount; index++) {
      const time = hasTime ? scannedTimes[index] : table.rows;
      const levels = scanned[index] & kept;
      if (levels !== stored[count - 1]) {
        times[count] = time;
        stored[count] = levels;
        bank.count = ++count;
      }
      table.countRow(time);
    }
  }
}
