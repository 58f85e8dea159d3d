// What the fixes of this chip's rules and settings change in the transfers.
import { READ } from '../../../bus/transfers.ts';
import { asCommands, type Edit, type TransferEditor } from '../../../findings/edit.ts';
import type { Occurrences } from '../../../findings/occurrences.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { NOT_READY } from '../../kit/faults.ts';
import { OP, UPPER_NIBBLE_ONLY } from './ops.ts';
import { READ_DURING_INIT, ROW_OFFSET, ROW_WIDTHS, STALE_READ } from './rules.ts';
import { addressOfCell, atSlowest, CGRAM, NONE, SECOND_LINE, type State } from './state.ts';
import type { Variant } from './variants.ts';

export const [SET_CGRAM, SET_DDRAM] = [0x40, 0x80];
const [EIGHT_BITS, TWO_LINES, INCREMENT] = [0x10, 0x08, 0x02];

/** Calls `change` for each step that has the op. */
export function atEach(log: CommandLog, op: number, change: (editor: TransferEditor, step: number) => void): Edit {
  return {
    transfers(editor) {
      for (let step = editor.from; step < editor.to; step++) if (log.ops[step] === op) change(editor, step);
    },
  };
}

/** Sends other bytes for each instruction that has the op. */
export const rewriting = (log: CommandLog, op: number, byteFor: (byte: number) => number): Edit =>
  atEach(log, op, (editor, step) => {
    const byte = byteFor(log.bytes[step]);
    if (byte !== log.bytes[step]) editor.replace(step, byte);
  });

export const countingUp = (log: CommandLog): Edit => rewriting(log, OP.entryMode, (byte) => byte | INCREMENT);

/** On four lines, the Function Sets with DL=1 only wake the controller, and stay as they are. */
export const withTwoLines = (log: CommandLog, { isNarrow }: State): Edit =>
  atEach(log, OP.functionSet, (editor, step) => {
    const onlyWakes = log.parameters[step] === UPPER_NIBBLE_ONLY || (isNarrow && log.bytes[step] & EIGHT_BITS);
    if (!onlyWakes) editor.replace(step, log.bytes[step] | TWO_LINES);
  });

/** Sends the rest of an init sequence after the opening Function Sets. */
export const completingInit = (log: CommandLog): Edit => ({
  transfers(editor) {
    const opening = [OP.event, OP.firstNibble, OP.functionSet, OP.readBusy];
    const step = log.ops.findIndex((op) => !opening.includes(op));
    editor.insert(step < 0 ? log.count : step, asCommands(0x0c, 0x01, 0x06));
  },
});

/** The first pulse that is no Function Set is either the second half of one with DL=1, or the 0 that starts the next instruction. */
export const switchingToFourBits = (log: CommandLog): Edit => ({
  transfers(editor) {
    const step = log.ops.findIndex((op, at) => op === OP.partial && log.ops[at - 1] === OP.functionSet);
    if (step < 0) return;
    if (log.bytes[step] === 0) return editor.insert(step, asCommands(0x20));
    editor.insert(step - 1, asCommands(0x20));
    editor.set(step - 1, { value: 0x20 });
  },
});

/** Takes the pulses of the steps as reads, which RW would then show. */
export const asReads = (log: CommandLog): Edit =>
  atEach(log, OP.readBusy, (editor, step) => {
    editor.set(step, { flags: READ });
    if (log.ops[step - 1] === OP.firstNibble) editor.set(step - 1, { flags: READ });
  });

function movingRows(violations: Occurrences, log: CommandLog): Edit {
  const { columns, suited } = ROW_WIDTHS.of(violations.at(0));
  return rewriting(log, OP.setDdram, (byte) => {
    const along = byte % SECOND_LINE;
    return along >= suited && along < 2 * suited ? byte + columns - suited : byte;
  });
}

const addressCommand = (cell: number, twoLines: boolean): number =>
  (cell >= CGRAM ? SET_CGRAM : SET_DDRAM) | addressOfCell(cell, twoLines);

export function editFor(violations: Occurrences, { N }: State, log: CommandLog, variant: Variant): Edit | undefined {
  const atViolations = (change: (editor: TransferEditor, step: number) => void): Edit => ({
    transfers: (editor) => violations.steps.subarray(0, violations.count).forEach((step) => change(editor, step)),
  });
  switch (violations.rule.id) {
    case ROW_OFFSET.id:
      return movingRows(violations, log);
    case READ_DURING_INIT.id:
      return atViolations((editor, step) => editor.set(step, { flags: 0 }));
    case NOT_READY.id:
      return atViolations((editor, step) => editor.wait(step, atSlowest(variant.clearTime)));
    case STALE_READ.id:
      return atViolations((editor, step) => {
        if (log.parameters[step] !== NONE) editor.insert(step, asCommands(addressCommand(log.parameters[step], N)));
      });
    default:
      return undefined;
  }
}
