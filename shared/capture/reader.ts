import { grown } from '../base/arrays.ts';
import type { ByteStream } from './byte-stream.ts';
import type { Capture, Source } from './capture.ts';
import type { ChannelPolicy } from './channel-sieve.ts';
import { enforceLimit, type Limits } from './limits.ts';

export interface ReadContext {
  limits: Limits;
  /** False sends all text through the general parsers, which the byte loops must agree with. */
  fastPaths: boolean;
  policy?: ChannelPolicy;
  /** Which of the capture's files is being read. */
  file: Omit<Source, 'chunks'> & { index: number };
  /** Reads the files that an archive holds. Left out inside one, so that archives do not nest without end. */
  readInside?(sources: Source[]): Promise<Capture>;
  /** For readers whose work is not in step with the bytes of the file. Rejects once cancelled. */
  report(fraction: number): Promise<void>;
  /** Asked by a reader that takes its file in the order of time. If true, it must finish with what it has. */
  isEnough(changes: number): boolean;
}

export interface Reader {
  /** Judges by the first bytes. Text readers are shown them with UTF-16 and odd line ends undone. */
  recognises(head: Uint8Array): boolean;
  read(stream: ByteStream, context: ReadContext): Promise<Capture>;
}

/** For a format whose parts are not in the order of time. */
export async function wholeFile(stream: ByteStream, { limits, file }: ReadContext): Promise<Uint8Array> {
  enforceLimit(limits, 'archiveBytes', file.size ?? 0, '');
  let [bytes, length] = [new Uint8Array(file.size ?? 0), 0];
  for await (const chunk of stream) {
    enforceLimit(limits, 'archiveBytes', length + chunk.length, '');
    if (length + chunk.length > bytes.length) bytes = grown(bytes, length, length + chunk.length);
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes.subarray(0, length);
}
