import * as v from 'valibot';
import { InputError, messageOf } from '../base/errors.ts';
import { printable, quoted } from '../base/text.ts';

/** A kind of file that users keep. A later version must go on reading every earlier one. */
export interface StoredFormat<T> {
  format: string;
  version: number;
  /** For messages: "setup", "module file". */
  noun: string;
  schema: v.GenericSchema<unknown, T>;
  /** The first takes the fields of version 1 to those of version 2, and so on. */
  migrations?: ((fields: object) => object)[];
  /** The earliest version that can hold a value, so that what needs nothing new is written as it always was. */
  versionFor?(value: T): number;
}

function describeIssue(issue: v.BaseIssue<unknown>): string {
  if (issue.type === 'strict_object' && issue.expected === 'never') return 'There is no such field.';
  if (issue.received === 'undefined') return 'This field is missing.';
  return `${printable(issue.message)}.`;
}

export function checkFields<T>(schema: v.GenericSchema<unknown, T>, data: unknown, place: string, remedy: string): T {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = (issue.path ?? []).map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  throw new InputError(path ? `${place}, field ${printable(path.slice(1))}` : place, describeIssue(issue), remedy);
}

export function parseStored<T>(stored: StoredFormat<T>, text: string, fileName: string): T {
  const { format, version, noun, schema, migrations = [] } = stored;
  const place = printable(fileName);
  const remedy = `Correct the ${noun}. The fields are described in docs/files.md.`;
  let data: unknown;
  try {
    data = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new InputError(place, `This is not valid JSON (${printable(messageOf(error))}).`, remedy);
  }
  const head = v.looseObject({
    format: v.literal(format, `A ${noun} has ${quoted(format)} here`),
    version: v.pipe(v.number(), v.integer(), v.minValue(1)),
  });
  const file = checkFields(head, data, place, remedy);
  if (file.version > version) {
    throw new InputError(
      `${place}, field version`,
      `This ${noun} has version ${file.version}, and was written by a newer lcd-replay.`,
      'Update lcd-replay.',
    );
  }
  const fields = Object.fromEntries(Object.entries(file).filter(([key]) => key !== 'format' && key !== 'version'));
  const migrated = migrations.slice(file.version - 1).reduce((older: object, migrate) => migrate(older), fields);
  return checkFields(schema, migrated, place, remedy);
}

export function formatStored<T extends object>(stored: StoredFormat<T>, value: T): string {
  const { format } = stored;
  const version = stored.versionFor?.(value) ?? stored.version;
  return `${JSON.stringify({ format, version, ...value }, null, 2)}\n`;
}
