// Just enough of zip for an analyzer's file: the directory, and entries as streams.
import { InputError } from '../../base/errors.ts';
import { ByteStream, viewOf } from '../byte-stream.ts';
import type { Inflater } from '../capture.ts';
import { decodeText } from '../encoding.ts';
import { gunzip } from '../gzip.ts';
import type { Limits } from '../limits.ts';

export interface ZipEntry {
  name: string;
  size: number;
  checksum: number;
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
const STORED = 0;
/** So that progress and the limits are looked at within a large stored entry too. */
const PIECE_BYTES = 1 << 18;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

function damaged(offset: number): InputError {
  return new InputError(`byte ${offset}`, 'The archive is damaged or cut off.', 'Copy or save the file again.');
}

function* inPieces(data: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < data.length; at += PIECE_BYTES) yield data.subarray(at, at + PIECE_BYTES);
}

export function listZip(archive: Uint8Array, limits: Limits, inflate?: Inflater): ZipEntry[] {
  const view = viewOf(archive);
  const isRecord = (at: number, signature: number, length: number): boolean =>
    at + length <= archive.length && view.getUint32(at, true) === signature;
  let end = archive.length - 22;
  while (end >= 0 && !isRecord(end, END_OF_DIRECTORY, 22)) end--;
  if (end < 0) throw damaged(archive.length);

  const entries: ZipEntry[] = [];
  let at = view.getUint32(end + 16, true);
  for (let left = view.getUint16(end + 10, true); left > 0; left--) {
    if (!isRecord(at, DIRECTORY_ENTRY, 46)) throw damaged(at);
    const local = view.getUint32(at + 42, true);
    if (!isRecord(local, LOCAL_HEADER, 30)) throw damaged(local);
    const start = local + 30 + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
    const data = archive.subarray(start, start + view.getUint32(at + 20, true));
    // A deflated entry between a gzip header and its own checksum and size is a gzip stream.
    const asGzip = [GZIP_HEADER, data, archive.subarray(at + 16, at + 20), archive.subarray(at + 24, at + 28)];
    const stored = view.getUint16(at + 10, true) === STORED;
    const nameLength = view.getUint16(at + 28, true);
    entries.push({
      name: decodeText(archive.subarray(at + 46, at + 46 + nameLength)),
      size: view.getUint32(at + 24, true),
      checksum: view.getUint32(at + 16, true),
      chunks: () => (stored ? inPieces(data) : gunzip(asGzip, limits, inflate)),
    });
    at += 46 + nameLength + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return entries;
}

const MOST_TEXT_BYTES = 1 << 24;

export async function textOf(entry: ZipEntry): Promise<string> {
  const stream = new ByteStream(entry.chunks());
  const text = decodeText(await stream.take(MOST_TEXT_BYTES));
  await stream.close();
  return text;
}

/** The keys and values of an INI file, whatever their sections. */
export async function settingsOf(entry: ZipEntry): Promise<Map<string, string>> {
  const pairs = (await textOf(entry)).split('\n').map((line) => line.split('='));
  return new Map(pairs.map(([key, ...value]) => [key.trim(), value.join('=').trim()]));
}
