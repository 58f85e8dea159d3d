// The edits that the paged controllers share. Their parameters are sent as commands, with RS low.
import { range } from '../../../base/arrays.ts';
import { RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { asCommands, type Edit, type TransferEditor } from '../../../findings/edit.ts';
import type { Command, CommandTable } from '../command-table.ts';
import type { ControllerState, Model } from '../controller.ts';
import { quietRecorder } from '../run.ts';
import { type Column, NONE } from './pages.ts';

/** The flags of a command byte that is written. */
export const COMMAND = 0;
const DISPLAY_ON = 0xaf;

/** The transfers, and the table by which their commands are told from parameters. */
export interface Sent {
  transfers: Transfers;
  table: CommandTable<Command>;
}

export interface SentCommand {
  code: number;
  first: number;
  last: number;
  /** How many of its parameters do not follow it. */
  missing: number;
}

export function* commandsOf(
  { transfers: { flags, values }, table }: Sent,
  to: number,
  from = 0,
): Generator<SentCommand> {
  for (let step = from; step < to; step++) {
    if (flags[step] !== COMMAND) continue;
    const [first, code] = [step, values[step]];
    let missing = table.parametersOfCode[code];
    for (; missing > 0 && step + 1 < to && flags[step + 1] === COMMAND; missing--) step++;
    yield { code, first, last: step, missing };
  }
}

export const sendingAtEnd = (...bytes: number[]): Edit => ({
  transfers: (editor) => editor.insert(editor.to, asCommands(...bytes)),
});

/** A command as it should be, and the codes that make the same setting. Left out: only its own code. */
export interface Setting {
  bytes: number[];
  codes?: number[];
}

/** The last Display On before the first data; without one, the first data. */
function endOfInit(sent: Sent, { from, to }: TransferEditor): number {
  const found = sent.transfers.flags.subarray(0, to).indexOf(RS_HIGH, from);
  const firstData = found < 0 ? to : found;
  const isEnd = ({ code, first }: SentCommand): boolean => code === DISPLAY_ON && first >= from;
  return [...commandsOf(sent, firstData)].findLast(isEnd)?.first ?? firstData;
}

/** Corrects each command that makes one of the settings. A setting that is never made is added to the init sequence. */
export const withSettings = (sent: Sent, ...settings: Setting[]): Edit => ({
  transfers(editor) {
    const neverMade = new Set(settings);
    for (const { code, first, missing } of commandsOf(sent, editor.to)) {
      const setting = settings.find(({ bytes, codes = [bytes[0]] }) => codes.includes(code));
      if (!setting || missing || first < editor.from) continue;
      neverMade.delete(setting);
      for (const [index, byte] of setting.bytes.entries())
        if (sent.transfers.values[first + index] !== byte) editor.replace(first + index, byte);
    }
    for (const { bytes } of neverMade) editor.insert(endOfInit(sent, editor), asCommands(...bytes));
  },
});

/** Column Direction and Row Direction. */
export const withDirections = (sent: Sent, columnCode: number, rowCode: number): Edit =>
  withSettings(sent, { bytes: [columnCode], codes: [0xa0, 0xa1] }, { bytes: [rowCode], codes: range(16, 0xc0) });

export function dropCommands(editor: TransferEditor, sent: Sent, isUnwanted: (code: number) => boolean): void {
  for (const { code, first, last } of commandsOf(sent, editor.to)) if (isUnwanted(code)) editor.drop(first, last);
}

/** Data stands for the parameters of a command only if it is exactly as long. Longer data is the picture. */
export const withParametersAsCommands = (sent: Sent): Edit => ({
  transfers(editor) {
    const { flags, count } = sent.transfers;
    for (const { last, missing } of commandsOf(sent, editor.to)) {
      if (!missing) continue;
      const [steps, next] = [range(missing, last + 1), last + missing + 1];
      if (steps.every((step) => flags[step] === RS_HIGH) && (next === count || flags[next] !== RS_HIGH))
        for (const step of steps) editor.set(step, { flags: COMMAND });
    }
  },
});

/** A byte of data, and the page and the column that it goes to. */
export interface Placed {
  step: number;
  page: number;
  column: number;
}

export type Replayer<State extends ControllerState> = Pick<Model<State>, 'initialState' | 'apply'>;

/** Where a chip puts each byte of data before step `to`, as far as that is known. */
export function* placesOf<State extends ControllerState & Column & { page: number }>(
  chip: Replayer<State>,
  { flags }: Transfers,
  to: number,
): Generator<Placed> {
  const [state, out] = [chip.initialState(), quietRecorder(0)];
  for (let step = 0; step < to; step++) {
    const { page, column, unknownColumn } = state;
    if (flags[step] === RS_HIGH && page !== NONE && !unknownColumn) yield { step, page, column };
    chip.apply(state, step, out);
  }
}

/**
 * Moves each byte sideways by `shift` from its place, and sends Page and Column wherever it does not follow the byte
 * before it. A byte that would lie outside the chip's `columns` is left out.
 */
export function sendToPlaces(editor: TransferEditor, places: Iterable<Placed>, columns: number, shift = 0): void {
  let previous: Placed | undefined;
  for (const placed of places) {
    const { step, page } = placed;
    const column = placed.column + shift;
    if (step < editor.from) continue;
    if (column < 0 || column >= columns) {
      editor.drop(step);
      continue;
    }
    const follows = previous?.step === step - 1 && previous.page === page && previous.column === placed.column - 1;
    if (!follows) {
      const address = [0xb0 | page, 0x10 | (column >> 4), column & 15];
      editor.insert(
        step,
        address.map((byte) => ({ byte, wait: 0 })),
      );
    }
    previous = placed;
  }
}
