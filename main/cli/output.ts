import { extname } from 'node:path';
import { InputError } from '../../shared/base/errors.ts';
import { listed, quoted } from '../../shared/base/text.ts';
import type { Contents } from '../../shared/report/formats.ts';
import type { Terminal } from '../../shared/report/terminal.ts';
import { codeOf, inUsersTerms } from '../files/file-errors.ts';
import { batched } from '../files/write-whole.ts';

export const EXIT = { PASSED: 0, FAILED: 1, UNUSABLE: 2 } as const;
const USUAL_COLUMNS = 100;

export function terminal(): Terminal {
  const { isTTY, columns } = process.stdout;
  return {
    colour: isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb',
    columns: Math.min(columns || USUAL_COLUMNS, 120),
  };
}

/** A reader such as `head` may leave early. That ends the printing, and leaves the exit status to the command. */
export async function print(contents: Contents): Promise<void> {
  for (const piece of batched(contents)) {
    const failure = await new Promise((resolve) => process.stdout.write(piece, resolve));
    if (codeOf(failure) === 'EPIPE') return;
    if (failure) throw inUsersTerms('standard output', failure);
  }
}

/** The one of `formats` that the file's extension names. */
export function formatOfFile<Format extends string>(option: string, path: string, formats: readonly Format[]): Format {
  const format = formats.find((extension) => `.${extension}` === extname(path).toLowerCase());
  if (format) return format;
  throw new InputError(
    option,
    `${quoted(path)} does not end in a known extension.`,
    `Use ${listed(
      formats.map((extension) => `.${extension}`),
      'or',
    )}.`,
  );
}

export function keysOf<Key extends string>(record: Record<Key, unknown>): Key[] {
  return Object.keys(record) as Key[];
}
