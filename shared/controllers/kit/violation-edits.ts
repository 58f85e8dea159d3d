// Edits that make one change for each violation of a rule.
import { lastAtMost } from '../../base/arrays.ts';
import type { Edit, TransferEditor } from '../../findings/edit.ts';
import type { Occurrences } from '../../findings/occurrences.ts';

/** Calls `change`, in order of time, for each violation in the part that is tried. */
export function atEachViolation(
  violations: Occurrences,
  change: (editor: TransferEditor, step: number, detail: number) => void,
): Edit {
  const { steps, count } = violations;
  return {
    transfers(editor) {
      const first = lastAtMost(steps, editor.from - 1, count) + 1;
      for (let index = first; index < count && steps[index] < editor.to; index++)
        change(editor, steps[index], violations.detailAt(index));
    },
  };
}
