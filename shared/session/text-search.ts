// Finds text that stands side by side in RAM, however many commands came between its bytes.
import { range } from '../base/arrays.ts';
import type { ControllerState } from '../controllers/kit/controller.ts';
import type { Commands } from '../replay/commands.ts';

/** The steps that wrote the characters of `needle`, which is in lower case, each time that it was completed. */
export function stepsThatSpell({ model, log }: Commands, state: ControllerState, needle: string): Set<number> {
  const letters = [...needle];
  const layer = letters.length > 1 ? model.textLayer?.(state, log) : undefined;
  const written = new Map<number, { letter: string; step: number }>();
  const found = new Set<number>();
  for (let step = 0; step < log.count && layer; step++) {
    const { writes = 0 } = model.ops[log.ops[step]];
    if (writes > 1) written.clear();
    const address = log.parameters[step];
    if (writes !== 1 || address < 0) continue;
    const code = layer.codeOf(log.at(step));
    const letter =
      code === undefined ? code : (model.describeRun?.([log.at(step)]) ?? String.fromCharCode(code)).toLowerCase();
    if (letter === undefined || !letters.includes(letter)) {
      written.delete(address);
      continue;
    }
    written.set(address, { letter, step });
    letters.forEach((wanted, place) => {
      if (wanted !== letter) return;
      const cells = range(letters.length, address - place).map((cell) => written.get(cell));
      if (!cells.every((cell, index) => cell?.letter === letters[index])) return;
      // Text that was only part-way to becoming something else was never meant.
      const steps = cells.map((cell) => cell?.step ?? step);
      if (
        steps.every((cellStep, index) => index === 0 || cellStep > steps[index - 1]) ||
        steps.every((cellStep, index) => index === 0 || cellStep < steps[index - 1])
      )
        for (const cellStep of steps) found.add(cellStep);
    });
  }
  return found;
}
