// Applies the edit of one chip, which counts only its own steps, to the transfers of a module with several chips.
import { lastAtMost } from '../../base/arrays.ts';
import type { Edit, TransferEditor } from '../../findings/edit.ts';

/** `steps` maps the chip's steps to the module's. */
function editorOfChip(editor: TransferEditor, steps: number[], chip: number): TransferEditor {
  const [from, to] = [editor.from, editor.to].map((step) => lastAtMost(steps, step - 1) + 1);
  const within = (first: number, last: number): number[] => steps.slice(Math.max(first, from), Math.min(last + 1, to));
  return {
    from,
    to,
    replace: (step, byte) => editor.replace(steps[step], byte),
    insert(step, writes) {
      const toChip = writes.map((write) => ({ ...write, chips: 1 << chip }));
      if (step <= to) editor.insert(step === to ? editor.to : steps[step], toChip);
    },
    drop: (first, last = first) => within(first, last).forEach((step) => editor.drop(step)),
    set: (step, fields) => editor.set(steps[step], fields),
    wait: (step, time) => editor.wait(steps[step], time),
    forget: (first, last) => within(first, last).forEach((step) => editor.forget(step, step)),
  };
}

export function onModule(edit: Edit | undefined, steps: number[], chip: number): Edit | undefined {
  return edit?.transfers
    ? { ...edit, transfers: (editor) => edit.transfers?.(editorOfChip(editor, steps, chip)) }
    : edit;
}

/** Makes the changes of every chip. Nothing, if none has any. */
export function together(edits: (Edit | undefined)[]): Edit | undefined {
  const given = edits.filter((edit) => edit !== undefined);
  if (given.length < 2) return given.at(0);
  return { ...given[0], transfers: (editor) => given.forEach((edit) => edit.transfers?.(editor)) };
}
