// How a controller's settings govern what the user sees, and how to change them from the values that were sent.
import type { TransferEditor } from '../../findings/edit.ts';
import type { Symptom } from '../../findings/fault.ts';
import type { CommandLog } from './command-log.ts';
import type { Flips } from './screen.ts';

/** One byte that the firmware sends to set something. */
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
}

export interface Change {
  setting: Setting;
  to(value: number): number;
}

/** A change of settings that may cure some of the user's symptoms. */
export interface Adjustment {
  symptoms: Symptom[];
  /** What the settings do, in whole sentences. */
  says: string;
  changes: Change[];
  /** What must change with them, or how to find the right amount, in whole sentences; and the edit for it. */
  further?: string;
  edit?(editor: TransferEditor): void;
}

/** The rows by which the thumbnail of `shifted`, and the example in its fix, move the picture up. */
export const EXAMPLE_SHIFT = 4;

export const toggled = (setting: Setting, bits: number): Change[] =>
  bits ? [{ setting, to: (value) => value ^ bits }] : [];

/** Adds to the field of the lowest bits that `mask` covers, as far as the field goes. */
export const raised = (setting: Setting, mask: number, amount: number): Change => ({
  setting,
  to: (value) => (value & ~mask) | Math.max(0, Math.min(mask, (value & mask) + amount)),
});

export function stepsWhere(log: CommandLog, isWanted: (op: number, byte: number, step: number) => boolean): number[] {
  const steps: number[] = [];
  for (let step = 0; step < log.count; step++) if (isWanted(log.ops[step], log.bytes[step], step)) steps.push(step);
  return steps;
}

export const ORIENTATION: readonly Symptom[] = ['mirrored', 'upside-down'];

/** The axes to reverse, as the firmware draws. Upside down is both, so with `mirrored` only the rows are left. */
export function flipsFor(symptoms: readonly Symptom[]): Flips {
  const y = symptoms.includes('upside-down');
  return { x: y !== symptoms.includes('mirrored'), y };
}

/** The adjustment that `make` gives, if the user has any of the symptoms that it `cures`. */
export function adjustmentFor(
  symptoms: readonly Symptom[],
  cures: readonly Symptom[],
  make: () => Omit<Adjustment, 'symptoms'>,
): Adjustment[] {
  const cured = symptoms.filter((symptom) => cures.includes(symptom));
  return cured.length ? [{ symptoms: cured, ...make() }] : [];
}
