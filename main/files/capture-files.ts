import type { Hash } from 'node:crypto';
import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../shared/base/errors.ts';
import { printable } from '../../shared/base/text.ts';
import type { OpenedFiles, Source } from '../../shared/capture/capture.ts';
import { PIECE_BYTES } from '../../shared/capture/scan-ring.ts';
import { withFile } from './file-errors.ts';
import { inflate } from './inflate.ts';
import { startScanner } from './start-scanner.ts';

const CHANNEL_FILE = /^digital_\d+\.bin$/i;

/** Loading node:crypto takes as long as checking a small capture, so it waits until it is needed. */
const startHash = async (): Promise<Hash> => (await import('node:crypto')).createHash('sha256');

function fileSource(path: string, hash: Hash | undefined): Source {
  return {
    name: basename(path),
    size: withFile(path, () => statSync(path)).size || undefined,
    inflate,
    startScanner,
    *chunks() {
      const file = withFile(path, () => openSync(path, 'r'));
      const buffer = new Uint8Array(PIECE_BYTES);
      try {
        for (let length; (length = withFile(path, () => readSync(file, buffer))) > 0;) {
          hash?.update(buffer.subarray(0, length));
          yield buffer.subarray(0, length);
        }
      } finally {
        closeSync(file);
      }
    },
  };
}

/** The files of a capture. A folder, or one file of a Saleae binary export, stands for all of that export's channels. */
export function filesOf(paths: readonly string[]): string[] {
  const [path] = paths;
  const isFolder = withFile(path, () => statSync(path)).isDirectory();
  if (paths.length > 1 || (!isFolder && !CHANNEL_FILE.test(basename(path)))) return [...paths];
  const folder = isFolder ? path : dirname(path);
  const names = withFile(folder, () => readdirSync(folder)).filter((name) => CHANNEL_FILE.test(name));
  if (names.length === 0)
    throw new InputError(
      printable(path),
      'This folder holds no digital_N.bin files of a Saleae binary export.',
      'Name a capture file.',
    );
  const channelOf = (name: string): number => Number(name.replace(/\D/g, ''));
  return names.sort((a, b) => channelOf(a) - channelOf(b)).map((name) => join(folder, name));
}

/** With `hashed`, the hash is of the very bytes that are read. */
export async function openFiles(paths: readonly string[], hashed: boolean): Promise<OpenedFiles> {
  const files = filesOf(paths);
  const hash = hashed ? await startHash() : undefined;
  return {
    name: basename(files.length > 1 ? dirname(resolve(files[0])) : files[0]),
    sources: files.map((path) => fileSource(path, hash)),
    sha256: async () => hash?.copy().digest('hex'),
  };
}

export async function openStream(
  name: string,
  stream: AsyncIterable<Uint8Array>,
  hashed: boolean,
): Promise<OpenedFiles> {
  const hash = hashed ? await startHash() : undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of stream) {
      hash?.update(chunk);
      // The byte loops are quickest when they see one kind of array, and a Buffer is another.
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  }
  return { name, sources: [{ chunks, inflate, startScanner }], sha256: async () => hash?.copy().digest('hex') };
}

export function openBytes(bytes: Uint8Array): OpenedFiles {
  function* chunks(): Generator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
  }
  return {
    name: 'capture',
    sources: [{ size: bytes.length, chunks, inflate, startScanner }],
    sha256: async () => (await startHash()).update(bytes).digest('hex'),
  };
}
