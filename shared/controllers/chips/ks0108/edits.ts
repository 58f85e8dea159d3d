// What the fixes of the KS0108's faults change.
import { READ, type Transfers } from '../../../bus/transfers.ts';
import type { Edit } from '../../../findings/edit.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { sendingAtEnd } from '../../kit/log-edits.ts';
import { atEachViolation } from '../../kit/violation-edits.ts';
import { selectsIn, withSelects } from './links.ts';
import { OP } from './ops.ts';
import { RULES } from './rules.ts';
import { BUSY_FLAG, RESET_FLAG, USUAL_BUSY } from './state.ts';

const DISPLAY_ON = 0x3f;
/** Drivers send these to all chips at once on purpose. */
const SETTINGS = [OP.display, OP.startLine];

export const switchingOn = (chips: number): Edit => sendingAtEnd([{ byte: DISPLAY_ON, chips }]);

/** Releases the selects of `stuck` while another chip is drawn on. */
export const releasing = (stuck: number, { chips }: Transfers, { ops }: CommandLog): Edit => ({
  transfers(editor) {
    for (let step = editor.from; chips && step < editor.to; step++)
      if (chips[step] & stuck && chips[step] & ~stuck && !SETTINGS.includes(ops[step]))
        editor.set(step, { chips: chips[step] & ~stuck });
  },
});

/** Has the driver put other levels on the selects. `levels` gives the new ones by the old. */
export const selecting = (levels: Map<number, number>): Edit => ({
  lines: (trace) => ({
    ...trace,
    rows: trace.rows.mapped((rows) =>
      rows.levels.map((word) => withSelects(word, levels.get(selectsIn(word)) ?? selectsIn(word))),
    ),
  }),
});

/** The host reads the status until `flag` is 0. A violation with no detail is of the chip that was polled last. */
function pollingUntilClear(flag: number, violations: Occurrences, { flags, values, chips }: Transfers): Edit {
  return atEachViolation(violations, (editor, step, detail) => {
    let unread = detail;
    for (let read = step - 1; read >= editor.from; read--) {
      const polled = flags[read] === READ ? (chips?.[read] ?? 0) : 0;
      if (!polled || (detail && !(polled & unread))) continue;
      editor.set(read, { value: values[read] & ~flag });
      unread &= ~polled;
      if (!unread) break;
    }
    editor.wait(step, USUAL_BUSY);
  });
}

export function editFor(violations: Occurrences, transfers: Transfers): Edit | undefined {
  switch (violations.rule.id) {
    case RULES.chipOff.id:
      return switchingOn(violations.detailAt(0));
    case RULES.stillInReset.id:
      return pollingUntilClear(RESET_FLAG, violations, transfers);
    case RULES.notReady.id:
      return pollingUntilClear(BUSY_FLAG, violations, transfers);
    default:
      return undefined;
  }
}
