import { closeSync, openSync, readSync } from 'node:fs';
import { LARGEST_BYTES, rejectIfLarge } from '../../shared/stored/text.ts';
import { withFile } from './file-errors.ts';

/** Stops just past the limit, since a device or a pipe has no size and may have no end. */
export function readUpToLimit(path: string): Uint8Array {
  return withFile(path, () => {
    const [file, bytes] = [openSync(path, 'r'), new Uint8Array(LARGEST_BYTES + 1)];
    let length = 0;
    try {
      for (let more; (more = readSync(file, bytes, length, bytes.length - length, null)) > 0;) length += more;
    } finally {
      closeSync(file);
    }
    return bytes.slice(0, length);
  });
}

/** For setups, module files and pictures, which are read whole. */
export function readSmallFile(path: string): Uint8Array {
  const bytes = readUpToLimit(path);
  rejectIfLarge(bytes, path);
  return bytes;
}
