import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../shared/base/errors.ts';
import { printable } from '../../shared/base/text.ts';
import type { Contents } from '../../shared/report/formats.ts';
import { withFile } from './file-errors.ts';

const BATCH_CHARACTERS = 1 << 16;

/** Joins short strings, so that a million lines are not a million writes. */
export function* batched(contents: Contents): Generator<string | Uint8Array> {
  let text = '';
  for (const piece of contents) {
    if (typeof piece === 'string' && (text += piece).length < BATCH_CHARACTERS) continue;
    if (text) yield text;
    text = '';
    if (typeof piece !== 'string') yield piece;
  }
  if (text) yield text;
}

/** A path, or an open file's descriptor. */
export type Input = string | number;

/** Rejects a path that is one of `inputs` under any name. */
export function rejectOverwrite(path: string, inputs: readonly Input[]): void {
  const identity = (file: Input): string | undefined => {
    const stats = withFile(String(file), () =>
      typeof file === 'number'
        ? fstatSync(file, { bigint: true })
        : statSync(file, { bigint: true, throwIfNoEntry: false }),
    );
    return stats && `${stats.dev}:${stats.ino}`;
  };
  const target = identity(path);
  if (target && inputs.some((input) => identity(input) === target)) {
    throw new InputError(
      printable(path),
      'This file is the capture or another input, and would be overwritten.',
      'Choose another name.',
    );
  }
}

/** Writes beside the file and then renames, so that it is whole or untouched. It yields after each piece. */
function* writing(path: string, contents: Contents, inputs: readonly Input[]): Generator<void, void> {
  rejectOverwrite(path, inputs);
  const target = existsSync(path) ? realpathSync(path) : path;
  const existing = statSync(target, { throwIfNoEntry: false });
  if (existing && !existing.isFile())
    throw new InputError(printable(path), 'This is not an ordinary file.', 'Name a file.');
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  const file = openSync(temporary, 'wx', existing?.mode);
  try {
    try {
      for (const piece of batched(contents)) yield writeFileSync(file, piece);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function writeWhole(path: string, contents: Contents, inputs: readonly Input[] = []): void {
  withFile(path, () => [...writing(path, contents, inputs)]);
}

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** As `writeWhole`, but Ctrl+C is heard between two pieces, and leaves nothing behind. */
export async function writeUnlessStopped(path: string, contents: Contents, inputs: readonly Input[]): Promise<void> {
  const steps = writing(path, contents, inputs);
  const stop = (signal: NodeJS.Signals): void => {
    steps.return();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    for (let isDone = false; !isDone; await new Promise(setImmediate))
      isDone = withFile(path, () => steps.next().done ?? false);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
