import { InputError } from '../base/errors.ts';
import { enforceLimit, type Limits } from './limits.ts';

const FEED_BYTES = 1 << 14;

/** Unpacks with the platform's zlib, which is fast and verifies the checksum. */
export async function* gunzip(
  packed: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limits: Limits,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let sourceFailure: unknown;
  const feed = async (): Promise<void> => {
    for await (const chunk of packed) {
      for (let at = 0; at < chunk.length; at += FEED_BYTES) {
        const accepted = await writer.write(new Uint8Array(chunk.subarray(at, at + FEED_BYTES))).then(
          () => true,
          () => false,
        );
        // The reading side reports why.
        if (!accepted) return;
      }
    }
    await writer.close().catch(() => undefined);
  };
  feed().catch((failure: unknown) => {
    sourceFailure = failure;
    return writer.abort(failure).catch(() => undefined);
  });

  let unpacked = 0;
  const damaged = (): never => {
    const remedy = 'Copy or export the file again.';
    throw (
      sourceFailure ?? new InputError(`unpacked byte ${unpacked}`, 'The packed data is damaged or cut off.', remedy)
    );
  };
  try {
    for (;;) {
      const next = await reader.read().catch(damaged);
      if (next.done) return;
      unpacked += next.value.length;
      enforceLimit(limits, 'unpackedBytes', unpacked, `unpacked byte ${unpacked}`);
      yield next.value;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
