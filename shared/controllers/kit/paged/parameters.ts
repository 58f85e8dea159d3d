// Controllers whose parameters are sent as commands, with RS low.
import { MS } from '../../../base/units.ts';
import type { Transfers } from '../../../bus/transfers.ts';
import type { CommandLog } from '../command-log.ts';
import type { Command, CommandTable } from '../command-table.ts';

/** No host pauses so long between a command and its parameter. */
const SILENCE = 20 * MS;

export interface Awaiting {
  /** The code and the parameters so far of a command that is not yet whole. */
  pending: number[];
  codeStep: number;
  /**
   * Bit n is set if n more parameters may be expected.
   * After a late start several bits are set, and each byte rules some out.
   */
  awaitedCounts: number;
}

export const awaitingNothing = (): Awaiting => ({ pending: [], codeStep: -1, awaitedCounts: 1 });

export const isInStep = ({ awaitedCounts }: Awaiting): boolean => (awaitedCounts & (awaitedCounts - 1)) === 0;

export function loseStep(state: Awaiting, { parametersOfCode }: CommandTable<Command>): void {
  state.pending = [];
  state.awaitedCounts = (2 << Math.max(...parametersOfCode)) - 1;
}

export const opensInSilence = ({ opens, count }: Transfers): boolean => count > 0 && opens[0] >= SILENCE;

/** Takes a byte that is a parameter, or a code that the table has. Gives the whole command, once it is. */
export function takeByte(
  state: Awaiting,
  table: CommandTable<Command>,
  step: number,
  byte: number,
  log: CommandLog,
): number[] | undefined {
  if (state.pending.length === 0) state.codeStep = step;
  const bytes = [...state.pending, byte];
  table.record(log, step, byte, bytes[0], state.codeStep);
  const isWhole = bytes.length > table.parametersOfCode[bytes[0]];
  state.pending = isWhole ? [] : bytes;
  return isWhole ? bytes : undefined;
}

/** For a byte that can only be a code or a last parameter. It helps a capture that began late to get in step. */
export function ruleOutInnerParameter(state: Awaiting): void {
  state.awaitedCounts = state.awaitedCounts & 0b11 || state.awaitedCounts;
}

/** To be called for every byte with RS low. */
export function countParameter(state: Awaiting, { parametersOfCode }: CommandTable<Command>, byte: number): void {
  state.awaitedCounts = (state.awaitedCounts >> 1) | ((state.awaitedCounts & 1) << parametersOfCode[byte]);
}
