import { InputError, messageOf } from '../../shared/base/errors.ts';
import { printable } from '../../shared/base/text.ts';

const CAUSES: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ['There is no such file or folder.', 'Check the path.'],
  ENOTDIR: ['Part of the path is not a folder.', 'Check the path.'],
  EISDIR: ['This is a folder.', 'Name a file.'],
  EACCES: ['Permission is denied.', 'Check the permissions of the file and its folder.'],
  EPERM: ['Permission is denied.', 'Close any program that has the file open, and check its permissions.'],
  EROFS: ['The disk is read-only.', 'Choose another folder.'],
  ENOSPC: ['The disk is full.', 'Free some space, or choose another disk.'],
};

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** A failure of the system's as an `InputError`; any other as it is. */
export function inUsersTerms(path: string, error: unknown): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  const [cause, remedy] = CAUSES[code] ?? [`${printable(messageOf(error))}.`, 'Check the file, and try again.'];
  return new InputError(printable(path), cause, remedy);
}

/** Runs file operations, and puts a failure of theirs in the user's terms. */
export function withFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw inUsersTerms(path, error);
  }
}
