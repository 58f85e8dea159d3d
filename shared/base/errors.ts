import type { BusKind } from './bus-kind.ts';

/** A problem as plain data, so that it can cross a message port. */
export interface Problem {
  /** Where: `line 41`, `--vdd`, a field of a file. Empty when it concerns the whole input. */
  place: string;
  cause: string;
  remedy: string;
  /** The id of a module that the remedy offers, and under which the capture opens. */
  offeredModule?: string;
  /** The bus that the lines seem to carry, where no display was found on it. */
  seenBus?: BusKind;
}

export function problemText({ place, cause, remedy }: Problem): string {
  return `${place ? `${place}: ` : ''}${cause} ${remedy}`;
}

/** A file or an option that cannot be used. Any other exception is a bug of ours. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problem: Problem;

  constructor(place: string, cause: string, remedy: string, offers?: Pick<Problem, 'offeredModule' | 'seenBus'>) {
    const problem = { place, cause, remedy, ...offers };
    super(problemText(problem));
    this.problem = problem;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export const READ_LESS =
  'Export a shorter span, or leave out busy channels that are not part of the display’s bus (--skip-channel). The command line can also check one part of the capture at a time (--from and --to).';

export const OUT_OF_MEMORY: Problem = {
  place: '',
  cause: 'There is not enough memory for this capture.',
  remedy: READ_LESS,
};

export function toProblem(error: unknown): Problem {
  if (error instanceof InputError) return error.problem;
  if (/allocation failed|out of memory|invalid typed array length/i.test(messageOf(error))) return OUT_OF_MEMORY;
  return {
    place: '',
    cause: `lcd-replay failed unexpectedly (${messageOf(error)}).`,
    remedy: 'Please report this bug, and attach the file if you can share it.',
  };
}
