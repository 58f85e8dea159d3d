// An edit is a small change to what the firmware did. A fault carries the edit that its fix describes, so that the fix can be tried.
import type { Pins } from '../wiring/pins.ts';
import type { Trace } from '../wiring/trace.ts';

/** A whole byte. On a 4-bit bus the editor sends it as two pulses. */
export interface Write {
  byte: number;
  /** Whether RS has the level of data. Left out: that of a command. */
  isData?: boolean;
  /** Where the module has several chips: a bit for each that is selected. Left out: as for the next transfer. */
  chips?: number;
  /** The time before the next transfer. Left out: enough for any ordinary command. */
  wait?: number;
}

export const asCommands = (...bytes: number[]): Write[] => bytes.map((byte) => ({ byte }));
export const asData = (...bytes: number[]): Write[] => bytes.map((byte) => ({ byte, isData: true }));

/**
 * Every step is one of the unedited capture, whatever else has been changed. A long capture is tried on a part of it,
 * from step `from` up to step `to`, and changes outside that part are ignored.
 */
export interface TransferEditor {
  readonly from: number;
  readonly to: number;
  /** Changes the byte that `step` completes. */
  replace(step: number, byte: number): void;
  /** Sends these before the byte that `step` belongs to. After the last transfer, `step` is their count. */
  insert(step: number, writes: Write[]): void;
  /** Leaves out the pulses or bytes from `first` to `last`. */
  drop(first: number, last?: number): void;
  /** Changes one pulse or byte as it was on the bus. `flags` are those of `Transfers`. */
  set(step: number, fields: { value?: number; flags?: number; chips?: number }): void;
  /** Delays this step, and every later one. */
  wait(step: number, time: number): void;
  /** Treats these steps as not recorded. That fixes nothing, but shows which other faults depend on them. */
  forget(first: number, last: number): void;
}

export interface Edit {
  transfers?(editor: TransferEditor): void;
  /** Changes the lines at the probes. It may be given a part of the capture. */
  lines?(trace: Trace): Trace;
  /** Moves every edge to another time. The result must rise with `time`. */
  retime?(time: number): number;
  /** Replaces these pins of the wiring, or of a backpack's port. */
  pins?: Pins;
  backpack?: Pins;
  /** The id of another module, and other values of the controller's options. */
  module?: string;
  options?: Partial<Record<string, string | number>>;
}
