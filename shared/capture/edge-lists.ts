import { lowestBit } from '../base/arrays.ts';
import type { Capture, Channel } from './capture.ts';

/** The first edges of one channel. `x` counts as low and `z` as high. */
export interface EdgeList {
  channel: Channel;
  initial: number;
  times: number[];
  /** Whether the channel has more edges than are listed. */
  truncated: boolean;
}

/** One list for each distinct signal among `channels`, in their order. */
export function edgeLists(capture: Pick<Capture, 'banks'>, channels: readonly Channel[], most: number): EdgeList[] {
  const lists = new Map<number, EdgeList>();
  const wanted = new Int32Array(capture.banks.length);
  for (const channel of channels) {
    const { bank, bit } = channel;
    if (lists.has(bank * 32 + bit)) continue;
    lists.set(bank * 32 + bit, {
      channel,
      initial: (capture.banks[bank].at(0) >>> bit) & 1,
      times: [],
      truncated: false,
    });
    wanted[bank] |= 1 << bit;
  }
  capture.banks.forEach((rows, bank) => {
    const ofBit = Array.from({ length: 32 }, (_, bit) => lists.get(bank * 32 + bit));
    for (let row = 0, mask = wanted[bank]; mask && (row = rows.nextChange(row, mask, 1)) > 0;) {
      for (let changed = rows.changesAt(row) & mask; changed; changed &= changed - 1) {
        const bit = lowestBit(changed);
        const list = ofBit[bit];
        if (!list || list.times.push(rows.timeAt(row)) < most) continue;
        list.truncated = true;
        mask &= ~(1 << bit);
      }
    }
  });
  return [...lists.values()];
}
