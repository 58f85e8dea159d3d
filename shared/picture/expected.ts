// What the user says that the display should show. `explain/expected/hold.ts` holds it against a screen.
import { InputError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import { startsWith } from '../capture/byte-stream.ts';
import type { Module } from '../modules/module.ts';
import { lookOf } from './panel.ts';
import { type Bitmap, parsePbm } from './pbm.ts';
import { parsePpm } from './ppm.ts';

/** Plain data. `place` names it in an error. */
export type Expected = { place: string } & ({ kind: 'picture'; picture: Bitmap } | { kind: 'text'; rows: string[] });

/** A line for each row. Spaces at the end of a row, and empty rows at the end, may be left out. */
export function expectedText(text: string, name = 'The expected text'): Expected {
  const lines = text
    .normalize()
    .replace(/^\ufeff/, '')
    .split(/\r\n|[\n\r]/);
  const rows = lines.map((line) => line.trimEnd());
  while (rows.at(-1) === '') rows.pop();
  return { kind: 'text', place: printable(name), rows };
}

/** Text may begin with "P1" too, so a picture needs its size after that. */
const PORTABLE_HEAD = /^P([1-6])(?:\s|#[^\n]*\n)+\d+(?:\s|#[^\n]*\n)+\d+\s/;
const PNG_HEAD = '\x89PNG';
const PICTURE_NAME = /\.(png|p[bgpn]m)$/i;

function textIn(bytes: Uint8Array): string | undefined {
  const encoding = startsWith(bytes, '\xff\xfe') ? 'utf-16le' : startsWith(bytes, '\xfe\xff') ? 'utf-16be' : 'utf-8';
  const decoded = new TextDecoder(encoding).decode(bytes);
  const text = decoded.includes('\ufffd') ? new TextDecoder('latin1').decode(bytes) : decoded;
  return text === '' || /[^\P{Cc}\t\r\n]/u.test(text) ? undefined : text;
}

/** Reads a PNG, a PBM or a PPM, told by its content. A PNG is read as this module's pictures are drawn. */
export async function readPicture(module: Module, bytes: Uint8Array, place: string): Promise<Bitmap> {
  if (startsWith(bytes, PNG_HEAD)) return (await import('./png.ts')).parsePng(bytes, lookOf(module), place);
  return (startsWith(bytes, 'P6') ? parsePpm : parsePbm)(bytes, place);
}

/** Reads a picture or text, told by its content. A file that is named as a picture is never taken as text. */
export async function readExpected(module: Module, bytes: Uint8Array, name: string): Promise<Expected> {
  const place = printable(name);
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 1024));
  if (startsWith(bytes, PNG_HEAD) || PORTABLE_HEAD.test(head) || PICTURE_NAME.test(name))
    return { kind: 'picture', place, picture: await readPicture(module, bytes, place) };
  const text = textIn(bytes);
  if (text !== undefined) return expectedText(text, name);
  throw new InputError(
    place,
    'This file is not a PNG, PBM (P1 or P4) or PPM (P6) picture, and it is not text.',
    'Save the picture as a PNG, or write the text with a line for each row.',
  );
}
