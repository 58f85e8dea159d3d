import type { Command } from '../command-table.ts';

/** A command together with its effect on the state. */
export interface PerformedCommand<State> extends Command {
  /** The bits of `FACT` that it shows. */
  shows?: number;
  perform?(state: State, bytes: number[], step: number): unknown;
}

/** Two codes in a row, which clear and set one field of the state. */
export function flag<Field extends string>(
  name: string,
  code: number,
  field: Field,
  shows: number,
  words: [string, string],
): PerformedCommand<Record<Field, boolean>> {
  return {
    name,
    codes: [code, code + 1],
    shows,
    words: ([sent]) => words[sent & 1],
    perform: (state, [sent]) => (state[field] = (sent & 1) === 1),
  };
}
