import { InputError } from '../base/errors.ts';
import type { Chunks, Inflater } from './capture.ts';
import { enforceLimit, type Limits } from './limits.ts';

const FEED_BYTES = 1 << 14;

/** The web platform's zlib, which is fast and verifies the checksum, but may reject a second gzip member. */
async function* inflateOnPlatform(packed: AsyncIterable<Uint8Array<ArrayBuffer>>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async (): Promise<void> => {
    for await (const piece of packed) await writer.write(piece);
    await writer.close();
  };
  // The reading side reports why.
  feed().catch((failure: unknown) => writer.abort(failure).catch(() => undefined));
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export async function* gunzip(packed: Chunks, limits: Limits, inflate?: Inflater): AsyncGenerator<Uint8Array> {
  let sourceFailure: unknown;
  /** Copies, since an inflater reads ahead; and small ones, since each may swell a thousandfold. */
  async function* pieces(): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    try {
      for await (const chunk of packed)
        for (let at = 0; at < chunk.length; at += FEED_BYTES) yield new Uint8Array(chunk.subarray(at, at + FEED_BYTES));
    } catch (failure) {
      throw (sourceFailure = failure);
    }
  }

  let unpacked = 0;
  try {
    for await (const chunk of (inflate ?? inflateOnPlatform)(pieces())) {
      unpacked += chunk.length;
      enforceLimit(limits, 'unpackedBytes', unpacked, `unpacked byte ${unpacked}`);
      yield chunk;
    }
  } catch (failure) {
    if (sourceFailure || failure instanceof InputError) throw sourceFailure ?? failure;
    const remedy = `Copy or export the file again.${inflate ? '' : ' If the file was joined from several gzip files, unpack it first.'}`;
    throw new InputError(`unpacked byte ${unpacked}`, 'The compressed data is damaged or cut off.', remedy);
  }
}
