import { MS } from '../base/units.ts';
import { isDifference, type Row } from './row.ts';
import type { Script } from './script.ts';
import { type Both, onBoth, otherThan, type Side, SIDES } from './sides.ts';

/** A capture that goes on for longer with nothing on the bus shows that the firmware has stopped sending. */
const LEAST_SILENCE = 2 * MS;

const opensWith = (whole: Uint8Array, part: Uint8Array): boolean =>
  part.length < whole.length && part.every((byte, at) => byte === whole[at]);

/** Whether a capture ends inside the other's run of data, or before the other's next item would have been sent. */
function stopsAt(scripts: Both<Script>, side: Side, theirNext: number, isInsideRun: boolean): boolean {
  const [script, other] = [scripts[side], scripts[otherThan(side)]];
  if (script.count === 0 || theirNext === 0) return false;
  const silence =
    script.analysis.capture.duration - script.analysis.transfers.closes[script.lastSteps[script.count - 1]];
  const { closes } = other.analysis.transfers;
  const expectedGap = isInsideRun ? 0 : closes[other.firstSteps[theirNext]] - closes[other.lastSteps[theirNext - 1]];
  return silence <= 2 * expectedGap + LEAST_SILENCE;
}

/** Looping firmware is never recorded to the same point twice. What only the longer capture has is then one row. */
export function withCut(scripts: Both<Script>, rows: Row[]): Row[] {
  const end = onBoth((side) => scripts[side].count);
  for (const side of SIDES) {
    const longer = otherThan(side);
    let first = rows.length;
    while (first > 0 && isDifference(rows[first - 1]) && rows[first - 1].from[side] === end[side]) first--;
    const before = rows[first - 1] as Row | undefined;
    const isInsideRun =
      before?.kind === 'changed' &&
      before.to[side] === end[side] &&
      scripts[side].isRun(before.from[side]) &&
      opensWith(scripts[longer].bytesOf(before.from[longer]), scripts[side].bytesOf(before.from[side]));
    if (isInsideRun) first--;
    const from = rows[first]?.from;
    if (!from || (!isInsideRun && end[longer] - from[longer] < 2)) continue;
    if (stopsAt(scripts, side, from[longer], isInsideRun))
      return [...rows.slice(0, first), { kind: side === 'bad' ? 'missing' : 'extra', from, to: end, cutShort: side }];
  }
  return rows;
}
