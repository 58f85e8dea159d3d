import { joinBytes } from '../base/arrays.ts';
import type { Chunks } from './capture.ts';

/** Chunks of bytes that can be looked ahead into. */
export class ByteStream implements AsyncIterable<Uint8Array> {
  private readonly chunks: AsyncGenerator<Uint8Array>;
  private ahead: Uint8Array = new Uint8Array(0);

  constructor(chunks: Chunks) {
    this.chunks = (async function* () {
      yield* chunks;
    })();
  }

  /** The next `length` bytes, or as many as are left, without consuming them. */
  async peek(length: number): Promise<Uint8Array> {
    const parts = [this.ahead];
    for (let have = this.ahead.length; have < length;) {
      const next = await this.chunks.next();
      if (next.done) break;
      parts.push(new Uint8Array(next.value));
      have += next.value.length;
    }
    if (parts.length > 1) this.ahead = joinBytes(parts);
    return this.ahead.subarray(0, length);
  }

  async take(length: number): Promise<Uint8Array> {
    const bytes = await this.peek(length);
    this.skip(bytes.length);
    return bytes;
  }

  /** Consumes bytes that were peeked at. */
  skip(length: number): void {
    this.ahead = this.ahead.subarray(length);
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    const { ahead } = this;
    this.ahead = new Uint8Array(0);
    if (ahead.length) yield ahead;
    yield* this.chunks;
  }
}

export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, index) => bytes[index] === character.charCodeAt(0));
}
