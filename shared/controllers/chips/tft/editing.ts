// The kinds of change that the fixes of a TFT make to its traffic.
import { POWER_OFF, RESET_STARTS, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { asCommands, asData, type Edit, type TransferEditor } from '../../../findings/edit.ts';
import type { Depth } from './chips.ts';
import { type Area, type Fitting, panelMove } from './geometry.ts';
import { CODE, type State, wordsOf } from './state.ts';
import type { Write } from './writes.ts';

export const COLMOD_OF: Record<Depth, number> = { 12: 0x53, 16: 0x55, 18: 0x66 };

/** Calls `visit` for each command that has one of these codes. */
export function atEach(
  { flags, values }: Transfers,
  codes: number[],
  visit: (editor: TransferEditor, step: number) => void,
): Edit {
  return {
    transfers(editor) {
      for (let step = editor.from; step < editor.to; step++)
        if (flags[step] === 0 && codes.includes(values[step])) visit(editor, step);
    },
  };
}

/** Replaces the two-byte parameters of the command at `step`, as far as they were sent. */
export function replaceWords(editor: TransferEditor, { flags }: Transfers, step: number, words: number[]): void {
  const bytes = words.flatMap((word) => [word >> 8, word & 0xff]);
  for (let index = 0; index < bytes.length && flags[step + 1 + index] === RS_HIGH; index++)
    editor.replace(step + 1 + index, bytes[index]);
}

/** Sends a command before the first write, and again after each reset or command that undoes it. */
export function beforeFirstPixel(
  { flags, values }: Transfers,
  [code, ...parameters]: number[],
  isNeededBy: (writeStep: number) => boolean = () => true,
): Edit {
  return {
    transfers(editor) {
      let isSet = false;
      for (let step = editor.from; step < editor.to; step++) {
        const command = flags[step] === 0 ? values[step] : undefined;
        if (flags[step] & (RESET_STARTS | POWER_OFF) || command === CODE.SWRESET || command === code) isSet = false;
        if (isSet || command !== CODE.RAMWR || !isNeededBy(step)) continue;
        editor.insert(step, [...asCommands(code), ...asData(...parameters)]);
        isSet = true;
      }
    },
  };
}

export const atEnd = (code: number): Edit => ({ transfers: (editor) => editor.insert(editor.to, asCommands(code)) });

export const withDepth = (transfers: Transfers, writes: Map<number, Write>, set: Depth, meant: Depth): Edit =>
  beforeFirstPixel(transfers, [CODE.COLMOD, COLMOD_OF[meant]], (step) => writes.get(step)?.depth === set);

/** Toggles a bit in each MADCTL whose value is `only`, or in every one. Sends MADCTL if the firmware does not. */
export function withMadctlToggled(
  transfers: Transfers,
  { sentAt, registers }: State,
  bit: number,
  only?: number,
): Edit {
  if (!(CODE.MADCTL in sentAt)) return beforeFirstPixel(transfers, [CODE.MADCTL, registers[CODE.MADCTL][0] ^ bit]);
  return atEach(transfers, [CODE.MADCTL], (editor, step) => {
    const value = transfers.values[step + 1];
    if (transfers.flags[step + 1] === RS_HIGH && value === (only ?? value)) editor.replace(step + 1, value ^ bit);
  });
}

/** Toggles a bit of the MADCTL value `access`. Where the panel then lies elsewhere in the RAM, the windows move with it. */
export function withAccessToggled(transfers: Transfers, state: State, fitting: Fitting, bit: number): Edit {
  const [access] = state.registers[CODE.MADCTL];
  const { columns, rows } = panelMove(fitting, access, bit);
  const moves = { [CODE.CASET]: columns, [CODE.RASET]: rows };
  return {
    transfers(editor) {
      withMadctlToggled(transfers, state, bit, access).transfers?.(editor);
      let isToggled = editor.from > 0 || !(CODE.MADCTL in state.sentAt);
      atEach(transfers, [CODE.MADCTL, CODE.CASET, CODE.RASET], (_, step) => {
        const [code, ...parameters] = transfers.values.subarray(step, step + 5);
        if (code === CODE.MADCTL) isToggled = parameters[0] === access;
        else if (isToggled && moves[code])
          replaceWords(
            editor,
            transfers,
            step,
            wordsOf(parameters).map((address) => Math.max(0, address + moves[code])),
          );
      }).transfers?.(editor);
    },
  };
}

/** Changes each CASET and RASET to the window that `windowFor` gives for the write that follows them. */
export function withWindows(
  transfers: Transfers,
  writes: Map<number, Write>,
  windowFor: (write: Write) => Area | undefined,
): Edit {
  const { flags, values } = transfers;
  return {
    transfers(editor) {
      let window: Area | undefined;
      for (let step = editor.to - 1; step >= editor.from; step--) {
        if (flags[step] !== 0) continue;
        const write = writes.get(step);
        if (write) window = windowFor(write);
        else if (window && values[step] === CODE.CASET)
          replaceWords(editor, transfers, step, [window.left, window.right]);
        else if (window && values[step] === CODE.RASET)
          replaceWords(editor, transfers, step, [window.top, window.bottom]);
      }
    },
  };
}
