// How a controller's settings govern what the user sees, and how to change them from the values that were sent.
import { counted, listed } from '../../base/text.ts';
import type { TransferEditor, Write } from '../../findings/edit.ts';
import type { Symptom } from '../../findings/fault.ts';
import type { CommandLog } from './command-log.ts';
import type { Flips } from './screen.ts';

/** What the firmware sends to set something: one byte, unless it has `writesOf`. */
export interface Setting {
  /** The datasheet's name, such as "MADCTL". */
  name: string;
  /** The command whose parameter it is. Left out: the byte is itself the command. */
  code?: number;
  isData?: boolean;
  /** The steps that complete the byte, each time it is sent. */
  steps: number[];
  /** Its value where it is never sent: that after a reset, or the one that the replay assumes. */
  otherwise: number;
  /** Whether the capture may have begun after it was sent. */
  isAssumed?: boolean;
  /** Where to add it if it is never sent. Left out: before the first run of data. */
  addAt?: number;
  /** Its datasheet's name for a value, such as "INVON". */
  nameOf?(value: number): string;
  /** For a value that takes several bytes to send: all of them, and the value that one of `steps` leaves. */
  writesOf?(value: number): Write[];
  valueAt?(step: number): number;
}

export interface Change {
  setting: Setting;
  to(value: number): number;
  /** For a field that wraps around: its bits. */
  mask?: number;
}

/** A change of settings that may fix some of the user's symptoms. */
export interface Adjustment {
  symptoms: Symptom[];
  /** What the settings do, in whole sentences. */
  says: string;
  changes: Change[];
  /** Whether it brings settings back to their usual values. */
  restores?: boolean;
  /** Where there are no `changes`: what to change, in words that follow "change", and the command that shows it. */
  subject?: { name: string; step?: number };
  /** What must change with them, or how to find the right amount, in whole sentences; and the edit for it. */
  further?: string;
  edit?(editor: TransferEditor): void;
}

/** The rows by which the thumbnail of `shifted`, and the example in its fix, move the picture up. */
export const EXAMPLE_SHIFT = 4;

/** Where a controller's settings give a symptom another look than the usual one. */
export interface SymptomLooks {
  /** How far the example in the fix of `shifted` moves the picture, and the size of the parts that move separately. */
  shift?: { left?: number; up?: number; part?: Partial<{ width: number; height: number }> };
  /** For `part-missing`: the row of the right picture that each row shows, or a negative number if it is dark. */
  rowsShown?: number[];
}

/** What to check for a symptom on this controller, the likeliest first, in whole sentences. */
export type SymptomChecks = Partial<Record<Symptom, string[]>>;

export const toggled = (setting: Setting, bits: number): Change[] =>
  bits ? [{ setting, to: (value) => value ^ bits }] : [];

/** Adds to the field of the lowest bits that `mask` covers, as far as the field goes. */
export const raised = (setting: Setting, mask: number, amount: number): Change => ({
  setting,
  to: (value) => (value & ~mask) | Math.max(0, Math.min(mask, (value & mask) + amount)),
});

/** Adds to the field of the lowest bits that `mask` covers, and wraps around at its ends. */
export const rolled = (setting: Setting, mask: number, amount: number): Change => ({
  setting,
  mask,
  to: (value) => (value & ~mask) | ((value + amount) & mask),
});

export const stepsOfOps = (log: CommandLog, ...ops: number[]): number[] => stepsWhere(log, (op) => ops.includes(op));

export function stepsWhere(log: CommandLog, isWanted: (op: number, byte: number, step: number) => boolean): number[] {
  const steps: number[] = [];
  for (let step = 0; step < log.count; step++) if (isWanted(log.ops[step], log.bytes[step], step)) steps.push(step);
  return steps;
}

export const ORIENTATION: readonly Symptom[] = ['mirrored', 'upside-down'];

/** Too low a drive voltage makes an LCD faint, and then blank. */
export const LOW_CONTRAST: readonly Symptom[] = ['faint', 'blank'];

/** The axes to reverse, as the firmware draws. Upside down is both, so with `mirrored` only the rows are left. */
export function flipsFor(symptoms: readonly Symptom[]): Flips {
  const y = symptoms.includes('upside-down');
  return { x: y !== symptoms.includes('mirrored'), y };
}

/** The adjustment that `make` gives, if the user has any of the symptoms that it `governs`. */
export function adjustmentFor(
  symptoms: readonly Symptom[],
  governs: readonly Symptom[],
  make: () => Omit<Adjustment, 'symptoms'>,
): Adjustment[] {
  const governed = symptoms.filter((symptom) => governs.includes(symptom));
  return governed.length ? [{ symptoms: governed, ...make() }] : [];
}

export const ONLY_AN_EXAMPLE = 'This amount is only an example: use the distance that you see.';

interface RowSettings {
  says: string;
  /** The change that moves the picture by `EXAMPLE_SHIFT`, and a sentence that says so. */
  example: Change;
  moves: string;
  /** The settings whose field is usually 0 on this panel. `otherwise` must be their value at the end. */
  usuallyZero: Setting[];
  further?: string;
}

/** The advice for `shifted`: to undo a setting that is not at its usual value, or else an example of a step. */
export function movingRows({
  says,
  example,
  moves,
  usuallyZero,
  further = '',
}: RowSettings): Omit<Adjustment, 'symptoms'> {
  const { mask = 0xff } = example;
  const unusual = usuallyZero.filter(({ otherwise }) => otherwise & mask);
  if (unusual.length === 0)
    return { says, changes: [example], further: `${moves} ${ONLY_AN_EXAMPLE} ${further}`.trim() };
  const distances = unusual.map(
    ({ name, otherwise }) => `${name} moves the picture by ${counted(otherwise & mask, 'row')}`,
  );
  return {
    says: `${listed(distances)}. The usual value is 0 rows, unless the firmware scrolls.`,
    changes: unusual.map((setting) => ({ setting, mask, to: (value) => value & ~mask })),
    restores: true,
    further,
  };
}
