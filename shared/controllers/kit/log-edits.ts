// Finds the steps that an edit changes, and the edits that several graphic controllers share.
import type { Edit, Write } from '../../findings/edit.ts';
import type { Occurrences } from '../../findings/occurrences.ts';
import type { CommandLog } from './command-log.ts';
import { atEachViolation } from './violation-edits.ts';

export const sendingAtEnd = (writes: Write[]): Edit => ({ transfers: (editor) => editor.insert(editor.to, writes) });

/** The last step before `step` whose op passes the test; -1 for none. */
export function stepBefore({ ops }: CommandLog, step: number, test: (op: number) => boolean): number {
  let found = step - 1;
  while (found >= 0 && !test(ops[found])) found--;
  return found;
}

/** The first step after `step` whose op passes the test; the count of steps for none. */
export function stepAfter({ ops, count }: CommandLog, step: number, test: (op: number) => boolean): number {
  let found = step + 1;
  while (found < count && !test(ops[found])) found++;
  return found;
}

/** For `not-ready`: a host that goes on polling ends with a status that says ready. */
export function pollingUntilReady(
  violations: Occurrences,
  log: CommandLog,
  statusOp: number,
  asReady: (status: number, detail: number) => number,
): Edit {
  return atEachViolation(violations, (editor, step, detail) => {
    const poll = stepBefore(log, step, (op) => op === statusOp);
    editor.set(poll, { value: asReady(log.bytes[poll], detail) });
  });
}
