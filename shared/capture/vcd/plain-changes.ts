// The fast path of a VCD: takes what the byte loop has scanned into the body.
import { Scan } from '../scan.ts';
import type { VcdBody } from './body.ts';
import { type ChangesPlan, scanChanges } from './scan-changes.ts';

export class PlainChanges {
  readonly plan: ChangesPlan = { format: 'vcd', bitOfId: new Int32Array(256) };
  private readonly scan = new Scan();

  constructor(private readonly body: VcdBody) {
    for (const [id, { bank, shift, width }] of body.header.variables) {
      if (bank === 0 && width === 1 && /^[!-~]$/.test(id)) this.plan.bitOfId[id.charCodeAt(0)] = 1 << shift;
    }
  }

  /**
   * Reads from `start` up to the first token of another kind. `ahead` is a scan of that text, if one was made.
   * Reads nothing if time runs backwards at the first stamp, which is for the general reader to report.
   */
  read(bytes: Uint8Array, start: number, ahead?: Scan): Scan | undefined {
    const { body } = this;
    const scan = ahead ?? this.scan;
    if (!ahead) scanChanges(this.plan, bytes, start, scan);
    const { count } = scan;
    if (count > 0 && scan.times[0] < body.stamp) return undefined;
    if (count > 0) {
      const [bank] = body.banks;
      bank.reserve(count + 1);
      bank.count = this.takeRows(scan);
      body.time = bank.times[bank.count];
      body.stamp = scan.times[count - 1];
    }
    body.levels[0] = (body.levels[0] & ~scan.given[count]) | scan.levels[count];
    return scan;
  }

  /** Returns the bank's new count. */
  private takeRows({ times: stamps, levels: scanned, given, count: stampCount }: Scan): number {
    const { body } = this;
    const { scale, firstStamp = 0 } = body;
    const [bank] = body.banks;
    const [atStart] = body.levels;
    const { times, levels: rows, kept } = bank;
    let { count } = bank;
    // The time of the row that is being made waits in that row's place.
    times[count] = body.time;
    for (let index = 0; index < stampCount; index++) {
      const next = scale >= 1 ? (stamps[index] - firstStamp) * scale : Math.round((stamps[index] - firstStamp) * scale);
      const levels = ((atStart & ~given[index]) | scanned[index]) & kept;
      if (next !== times[count] && levels !== rows[count - 1]) rows[count++] = levels;
      times[count] = next;
    }
    return count;
  }
}
