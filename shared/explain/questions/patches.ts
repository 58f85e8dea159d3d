// Changes one line of a trace, for an edit of the lines.
import { rebuilt } from '../../capture/bank-builder.ts';
import type { Trace } from '../../wiring/trace.ts';

/** Rows in which a line takes its bit of `level`. */
export interface Patch {
  from: number;
  to: number;
  level: number;
}

/** `patches` are in order. */
export function patched(trace: Trace, line: number, patches: Patch[]): Trace {
  let next = 0;
  const rows = rebuilt(trace.rows, (row) => {
    while (next < patches.length && patches[next].to <= row) next++;
    const word = trace.rows.at(row);
    return next < patches.length && patches[next].from <= row ? (word & ~line) | (patches[next].level & line) : word;
  });
  return { ...trace, rows };
}
