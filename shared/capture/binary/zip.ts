// Just enough of zip for an analyzer's file: the directory, and entries as streams.
import { InputError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { viewOf } from '../ascii.ts';
import { ByteStream } from '../byte-stream.ts';
import type { Inflater } from '../capture.ts';
import { decodeText } from '../encoding.ts';
import { gunzip } from '../gzip.ts';
import type { Limits } from '../limits.ts';
import { crc32 } from './crc32.ts';

export interface ZipEntry {
  name: string;
  size: number;
  checksum: number;
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
const [ZIP64_END_OF_DIRECTORY, ZIP64_LOCATOR] = [0x06064b50, 0x07064b50];
const [ZIP64_FIELD, IN_ZIP64] = [1, 0xffffffff];
const STORED = 0;
/** So that progress and the limits are looked at within a large stored entry too. */
const PIECE_BYTES = 1 << 18;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

const AGAIN = 'Copy or save the file again.';

function damaged(offset: number): InputError {
  return new InputError(`byte ${offset}`, 'The archive is damaged or cut off.', AGAIN);
}

function* inPieces(data: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < data.length; at += PIECE_BYTES) yield data.subarray(at, at + PIECE_BYTES);
}

function* checked(name: string, data: Uint8Array, checksum: number): Generator<Uint8Array> {
  if (crc32(data) !== checksum)
    throw new InputError(printable(name), 'This part of the archive is damaged: its checksum (CRC) is wrong.', AGAIN);
  yield* inPieces(data);
}

/** The inflater checks the checksum. */
async function* naming(name: string, unpacked: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* unpacked;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { place, cause, remedy } = error.problem;
    throw new InputError(`${printable(name)}, ${place}`, cause, remedy);
  }
}

/** An entry's size, packed size and offset. Each that does not fit in 32 bits is in its Zip64 field instead. */
function extentOf(view: DataView, entry: number): number[] {
  const narrow = [24, 20, 42].map((field) => view.getUint32(entry + field, true));
  if (!narrow.includes(IN_ZIP64)) return narrow;
  let at = entry + 46 + view.getUint16(entry + 28, true);
  const end = Math.min(view.byteLength, at + view.getUint16(entry + 30, true));
  while (at + 4 <= end && view.getUint16(at, true) !== ZIP64_FIELD) at += 4 + view.getUint16(at + 2, true);
  at += 4;
  return narrow.map((value) => {
    if (value !== IN_ZIP64) return value;
    if ((at += 8) > end) throw damaged(entry);
    return Number(view.getBigUint64(at - 8, true));
  });
}

export function listZip(archive: Uint8Array, limits: Limits, inflate?: Inflater): ZipEntry[] {
  const view = viewOf(archive);
  const wide = (at: number): number => Number(view.getBigUint64(at, true));
  const isRecord = (at: number, signature: number, length: number): boolean =>
    at >= 0 && at + length <= archive.length && view.getUint32(at, true) === signature;
  let end = archive.length - 22;
  while (end >= 0 && !isRecord(end, END_OF_DIRECTORY, 22)) end--;
  if (end < 0) throw damaged(archive.length);
  let [count, at] = [view.getUint16(end + 10, true), view.getUint32(end + 16, true)];
  if (isRecord(end - 20, ZIP64_LOCATOR, 20)) {
    const end64 = wide(end - 12);
    if (!isRecord(end64, ZIP64_END_OF_DIRECTORY, 56)) throw damaged(end - 20);
    [count, at] = [wide(end64 + 32), wide(end64 + 48)];
  }

  const entries: ZipEntry[] = [];
  // A writer that does not know Zip64 lets the count overflow, so the directory is read to its end.
  while (entries.length < count || isRecord(at, DIRECTORY_ENTRY, 46)) {
    if (!isRecord(at, DIRECTORY_ENTRY, 46)) throw damaged(at);
    const [size, packedSize, local] = extentOf(view, at);
    if (!isRecord(local, LOCAL_HEADER, 30)) throw damaged(local);
    const start = local + 30 + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
    const stored = view.getUint16(at + 10, true) === STORED;
    const [nameLength, checksum] = [view.getUint16(at + 28, true), view.getUint32(at + 16, true)];
    const name = decodeText(archive.subarray(at + 46, at + 46 + nameLength));
    const chunks: ZipEntry['chunks'] = () => {
      const data = archive.subarray(start, start + packedSize);
      if (stored) return checked(name, data, checksum);
      // A deflated entry between a gzip header and its own checksum and size is a gzip stream.
      const trailer = new Uint8Array(Uint32Array.of(checksum, size).buffer);
      return naming(name, gunzip([GZIP_HEADER, data, trailer], limits, inflate));
    };
    entries.push({ name, size, checksum, chunks });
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
