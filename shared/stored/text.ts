// The bytes of a setup or a module file as text, in whatever an editor or PowerShell's `>` writes.
import { InputError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import { utf16Order } from '../capture/encoding.ts';

/** A reader needs at most one byte more to know that a file is too large. */
export const LARGEST_BYTES = 1 << 24;

export function rejectIfLarge(bytes: Uint8Array, name: string): void {
  if (bytes.length <= LARGEST_BYTES) return;
  const cause = `This file is over ${LARGEST_BYTES >> 20} MiB, too large to be a setup, a module or a picture.`;
  throw new InputError(printable(name), cause, 'Check the path.');
}

/** What other scripts look like in a Latin code page: its marks, or accents that stand outside any word. */
const OTHER_SCRIPT = /[\x80-\x9f]|[\xa0-\xff]{3}|(?<![a-z])[\xa0-\xff]{2}(?![a-z])/i;

/** A file does not name its code page. Letters such as ü and µ can still be told, since the Latin ones agree on them. */
function fromCodePage(bytes: Uint8Array, name: string): string {
  const [western, central] = ['windows-1252', 'windows-1250'].map((page) =>
    new TextDecoder(page).decode(bytes).split('\n'),
  );
  const isAmbiguous = (line: string, index: number): boolean =>
    line !== central[index] || /[\u0100-\uffff]/.test(line) || OTHER_SCRIPT.test(line);
  const ambiguousLine = western.findIndex(isAmbiguous);
  if (ambiguousLine < 0) return western.join('\n');
  throw new InputError(
    `${printable(name)}, line ${ambiguousLine + 1}`,
    'The file is not UTF-8, and its code page cannot be identified.',
    'Save the file as UTF-8.',
  );
}

export function storedText(bytes: Uint8Array, name: string): string {
  rejectIfLarge(bytes, name);
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return fromCodePage(bytes, name);
  }
}
