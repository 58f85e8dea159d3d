import { InputError } from '../base/errors.ts';
import { archiveReader } from './binary/archive.ts';
import { kingstReader } from './binary/kingst.ts';
import { joinChannelFiles, saleaeReader } from './binary/saleae.ts';
import { UNREAD_FORMATS } from './binary/unread.ts';
import { ByteStream, startsWith } from './byte-stream.ts';
import { type Capture, makeNamesUnique, type Source } from './capture.ts';
import type { ChannelPolicy } from './channel-sieve.ts';
import { csvReader } from './csv/reader.ts';
import { asText } from './encoding.ts';
import { gunzip } from './gzip.ts';
import { LIMITS, type Limits } from './limits.ts';
import { partOf } from './part.ts';
import type { ReadContext, Reader } from './reader.ts';
import { vcdReader } from './vcd/reader.ts';

const BINARY_READERS: Reader[] = [archiveReader, saleaeReader, kingstReader, ...UNREAD_FORMATS];
const TEXT_READERS: Reader[] = [vcdReader, csvReader];
const SAVED = /\.(sal|sr|dsl|kvdat)$/i;
const HEAD_BYTES = 4096;

export interface ReadOptions {
  /** Awaited between chunks, so a host can let other work in. Throw from it to cancel. */
  onProgress?: (fraction: number, bytesRead: number) => void | Promise<void>;
  limits?: Partial<Limits>;
  fastPaths?: boolean;
  /** Without one, every channel is kept. */
  policy?: ChannelPolicy;
  /** Whether to stop after so many changes, at this fraction of the file. The capture then `isUnfinished`. */
  isEnough?: (changes: number, fraction: number) => boolean;
}

async function readText(stream: ByteStream, context: ReadContext): Promise<Capture> {
  const text = await asText(stream);
  const head = await text?.peek(HEAD_BYTES);
  const reader = head && TEXT_READERS.find((candidate) => candidate.recognises(head));
  if (text && reader) return reader.read(text, context);
  throw new InputError(
    '',
    'This is not a capture in a known format.',
    'Open the analyzer’s own .sal, .sr, .dsl or .kvdat file, or export its raw channels as CSV or VCD.',
  );
}

async function readStream(file: ByteStream, context: ReadContext): Promise<Capture> {
  const stream = startsWith(await file.peek(2), '\x1f\x8b')
    ? new ByteStream(gunzip(file, context.limits, context.file.inflate))
    : file;
  try {
    const head = await stream.peek(HEAD_BYTES);
    if (head.length === 0) throw new InputError('', 'The file is empty.', 'Export the capture again.');
    const binaryReader = BINARY_READERS.find((reader) => reader.recognises(head));
    if (binaryReader) return await binaryReader.read(stream, context);

    return await readText(stream, context).catch((error: unknown) => {
      const [extension] = SAVED.exec(context.file.name ?? '') ?? [];
      if (!extension || !(error instanceof InputError) || error.problem.place) throw error;
      throw new InputError(
        '',
        `The file’s name ends in ${extension}, but its content is not in that format. The file is damaged, or has the wrong extension.`,
        'Save or export the capture again.',
      );
    });
  } finally {
    await stream.close();
    await file.close();
  }
}

/** Reads a capture, telling its format by its content. Several sources are the files of one Saleae binary export. */
export async function readCapture(sources: readonly Source[], options: ReadOptions = {}): Promise<Capture> {
  const capture = await readFiles(sources, options, false);
  return options.policy?.part ? partOf(capture, options.policy.part) : capture;
}

async function readFiles(sources: readonly Source[], options: ReadOptions, isInside: boolean): Promise<Capture> {
  let [bytesRead, reached, hasStopped] = [0, 0, false];
  const context: Omit<ReadContext, 'file'> = {
    limits: { ...LIMITS, ...options.limits },
    fastPaths: options.fastPaths ?? true,
    policy: options.policy,
    readInside: isInside ? undefined : (inner) => readFiles(inner, options, true),
    async report(fraction) {
      reached = fraction;
      await options.onProgress?.(fraction, bytesRead);
    },
    isEnough: (changes) => (hasStopped ||= options.isEnough?.(changes, reached) ?? false),
  };
  const totalBytes = sources.reduce((sum, { size }) => sum + (size ?? Infinity), 0);
  async function* reporting(source: Source): AsyncGenerator<Uint8Array> {
    for await (const chunk of source.chunks()) {
      await context.report(Math.min(1, bytesRead / totalBytes));
      bytesRead += chunk.length;
      yield chunk;
    }
  }

  const parts: Capture[] = [];
  for (const [index, source] of sources.entries()) {
    const file = { ...source, index };
    parts.push(await readStream(new ByteStream(reporting(source)), { ...context, file }));
  }
  const capture = joinChannelFiles(parts);
  makeNamesUnique([...capture.channels, ...capture.analog]);
  return hasStopped ? unfinished(capture) : capture;
}

/** The changes of the last moment may not all have been read, so that moment is left out. */
function unfinished(capture: Capture): Capture {
  const banks = capture.banks.map((rows) => rows.slice(0, Math.max(1, rows.rowAt(capture.duration - 1) + 1)));
  return { ...capture, banks, isUnfinished: true };
}
