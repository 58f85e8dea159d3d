// A caller in plain JavaScript may pass anything. What cannot be used gives an error that names the argument.
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import { InputError } from '../shared/base/errors.ts';
import { quoted } from '../shared/base/text.ts';
import type { OpenedFiles } from '../shared/capture/capture.ts';
import { isSymptom, type Symptom, SYMPTOMS } from '../shared/findings/fault.ts';
import type { ReportOptions } from '../shared/report/report.ts';
import { openBytes, openFiles } from './files/capture-files.ts';

/** A `URL`, by its shape: a caller may have the types of neither Node nor the DOM. */
interface FileUrl {
  readonly href: string;
  readonly protocol: string;
}

export type Path = string | FileUrl;
export type Bytes = Uint8Array | ArrayBuffer;

function typeOf(value: unknown): string {
  if (value === null || Number.isNaN(value)) return String(value);
  return typeof value === 'object' ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
}

const wrongType = (name: string, value: unknown, expected: string): InputError =>
  new InputError(name, `A value of type ${typeOf(value)} cannot be used here.`, `Pass ${expected}.`);

export function pathOf(name: string, path: Path, expected = 'a path or a file: URL'): string {
  if (typeof path === 'string' && path.includes('\n'))
    throw new InputError(name, 'A string is taken as a path, and this one has several lines.', `Pass ${expected}.`);
  if (typeof path === 'string') return path;
  if (!(path instanceof URL)) throw wrongType(name, path, expected);
  try {
    return fileURLToPath(path);
  } catch {
    throw new InputError(
      name,
      `${quoted(path.href)} is not a file on this machine.`,
      'Download the file, and pass its path.',
    );
  }
}

/** `instanceof` would miss those of another realm, such as a test runner's. */
const isBytes = (value: unknown): value is Bytes => types.isUint8Array(value) || types.isAnyArrayBuffer(value);

export function bytesOf(name: string, bytes: Bytes): Uint8Array {
  if (!isBytes(bytes)) throw wrongType(name, bytes, 'a Uint8Array or an ArrayBuffer');
  return types.isUint8Array(bytes) ? bytes : new Uint8Array(bytes);
}

export async function opened(capture: Path | Bytes): Promise<OpenedFiles> {
  if (isBytes(capture)) return openBytes(bytesOf('capture', capture));
  return openFiles([pathOf('capture', capture, 'a path, a file: URL, a Uint8Array or an ArrayBuffer')], true);
}

export function numberOf(name: string, value: number): number {
  if (typeOf(value) !== 'number') throw wrongType(name, value, 'a number');
  return value;
}

export function reportOptionsOf(options: ReportOptions): ReportOptions {
  const { note, maxRows, ...others } = objectOf('options', options);
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw new InputError('options', `There is no option ${quoted(unknown)}.`, 'The options are note and maxRows.');
  if (note !== undefined && typeof note !== 'string') throw wrongType('options.note', note, 'a string');
  if (maxRows !== undefined && !(Math.floor(numberOf('options.maxRows', maxRows)) === maxRows && maxRows >= 1))
    throw new InputError('options.maxRows', `${maxRows} is not a number of rows.`, 'Pass a whole number, 1 or more.');
  return { note, maxRows };
}

/** What only the user knows. */
export interface Seen {
  /** What the real display does. */
  symptoms?: readonly Symptom[];
  /** What it should show: the bytes of a PNG, PBM, PPM or text file, or text with a line for each row. */
  screen?: Bytes | string;
}

export function seenOf(seen: Seen): Seen {
  const { symptoms = [], screen, ...others } = objectOf('seen', seen);
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw new InputError('seen', `There is no field ${quoted(unknown)}.`, 'The fields are symptoms and screen.');
  if (!Array.isArray(symptoms)) throw wrongType('seen.symptoms', symptoms, 'an array');
  const wrong = symptoms.findIndex((id) => !isSymptom(id));
  if (wrong >= 0)
    throw new InputError(
      'seen.symptoms',
      `There is no symptom ${quoted(String(symptoms[wrong]))}.`,
      `Choose from: ${SYMPTOMS.join(', ')}.`,
    );
  if (screen !== undefined && typeof screen !== 'string' && !isBytes(screen))
    throw wrongType('seen.screen', screen, 'a string, a Uint8Array or an ArrayBuffer');
  return { symptoms, screen };
}

export function objectOf<T extends object>(name: string, value: T): T {
  if (typeOf(value) !== 'Object') throw wrongType(name, value, 'a plain object');
  return value;
}
