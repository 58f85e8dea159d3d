import type { Adjustment } from '../adjustment.ts';
import type { CommandLog } from '../command-log.ts';
import type { Command, CommandTable } from '../command-table.ts';

/** Adds to every column address that is set in two halves, which come in either order. */
export function movingColumns(
  columns: number,
  table: CommandTable<Command>,
  log: CommandLog,
): Pick<Adjustment, 'further' | 'edit'> {
  if (columns === 0) return {};
  const change = columns > 0 ? `add ${columns} to` : `subtract ${-columns} from`;
  return {
    further: `Also ${change} every column address, since the panel’s first column is then at another address.`,
    edit(editor) {
      const [lows, highs] = [0x00, 0x10].map((code) => new Set(table.stepsOf(log, code)));
      const halves = [...lows, ...highs].sort((one, other) => one - other);
      let [low, high] = [0, 0];
      for (const step of halves) {
        if (lows.has(step)) low = log.bytes[step] & 15;
        else high = log.bytes[step] & 15;
        const column = 16 * high + low + columns;
        // Both halves are sent in place of either, since the sum may carry.
        editor.insert(step, [{ byte: 0x10 | ((column >> 4) & 15) }]);
        editor.replace(step, column & 15);
      }
    },
  };
}

/** Follows the commands that undo a mirror. `now` and `then` are the addresses of the panel's first column. */
export const describeFirstColumn = (now: number, then: number): string =>
  now === then ? '' : `, and start each page at column ${then}`;
