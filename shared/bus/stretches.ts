// Cuts a trace where the recording or the supply breaks off, so that nothing is measured across the break.
import type { Gap } from '../capture/capture.ts';
import { LINE } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';

/** Rows that were recorded without a break, with the supply either on or off throughout. Its first row is no edge. */
export interface Stretch extends Trace {
  start: number;
  /** What it follows: the capture's start, a change of the supply, or a gap. */
  follows: 'start' | 'supply' | Gap;
  endsWithSupply: boolean;
}

export function* stretchesOf(trace: Trace): Generator<Stretch> {
  const { rows, gaps, probed, wired } = trace;
  for (let index = 0; index <= gaps.length; index++) {
    let follows: Stretch['follows'] = index ? gaps[index - 1] : 'start';
    let start = index ? gaps[index - 1].to : 0;
    let first = Math.max(0, rows.rowAt(start));
    const end = rows.rowAt(gaps[index]?.from ?? Infinity) + 1;
    // A spread would give the stretches different shapes, and slow down the decoders' loops.
    const upTo = (row: number): Stretch => ({
      rows: rows.slice(first, row),
      probed,
      wired,
      gaps,
      start,
      follows,
      endsWithSupply: row < end,
    });
    for (let row = first; probed & LINE.VDD && (row = rows.nextChange(row, LINE.VDD, 1)) > 0 && row < end;) {
      yield upTo(row);
      [first, start, follows] = [row, rows.timeAt(row), 'supply'];
    }
    yield upTo(Math.max(end, first + 1));
  }
}

/** What is left of a stretch from `time` on. */
export function restOf(stretch: Stretch, time: number): Stretch {
  return { ...stretch, rows: stretch.rows.slice(stretch.rows.rowAt(time)), start: time };
}
