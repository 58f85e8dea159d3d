// Edits the text that the firmware sends, on any controller that takes a character as one byte of data.
import type { Transfers } from '../../../bus/transfers.ts';
import { asData, type Edit, type TransferEditor } from '../../../findings/edit.ts';
import type { CommandLog } from '../command-log.ts';
import type { Op } from '../controller.ts';
import type { TextRun } from './layer.ts';

export const SPACE = 0x20;

export class Typist {
  constructor(
    private readonly ops: Op[],
    private readonly log: CommandLog,
    private readonly transfers: Transfers,
  ) {}

  /** Changes each run. Nothing, if the first run's characters are parameters of a command, and not data. */
  edit(runs: TextRun[], change: (editor: TransferEditor, run: TextRun) => void): Edit | undefined {
    const { log, transfers } = this;
    const isData = (step: number): boolean =>
      this.firstPulse(step) < step || transfers.values[step] === log.bytes[step];
    if (!runs[0].steps.every(isData)) return undefined;
    return { transfers: (editor) => runs.forEach((run) => change(editor, run)) };
  }

  erase(editor: TransferEditor, step: number): void {
    editor.drop(this.firstPulse(step), step);
  }

  /** Puts spaces before the character at `index`. A ROM's codes may be offset from ASCII. */
  pad(editor: TransferEditor, { steps, codes }: TextRun, index: number, count: number): void {
    const space = SPACE + this.log.bytes[steps[index]] - codes[index];
    editor.insert(steps[index], asData(...Array<number>(count).fill(space)));
  }

  private firstPulse(step: number): number {
    return step > 0 && this.ops[this.log.ops[step - 1]].kind === 'nibble' ? step - 1 : step;
  }
}
