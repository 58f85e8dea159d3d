import { CR, LF } from './ascii.ts';
import { ByteStream, startsWith } from './byte-stream.ts';

const SNIFF_BYTES = 4096;

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** UTF-8 where it is valid, else what a spreadsheet on Windows writes. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export function utf16Order(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, SNIFF_BYTES);
  if (startsWith(head, '\xff\xfe')) return 'utf-16le';
  if (startsWith(head, '\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index & 1] += Number(byte === 0)));
  const mostly = (parity: number): boolean => zeros[parity] > head.length * 0.4 && zeros[1 - parity] === 0;
  if (mostly(1)) return 'utf-16le';
  return mostly(0) ? 'utf-16be' : undefined;
}

async function* toUtf8(stream: ByteStream, encoding: string): AsyncGenerator<Uint8Array> {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  for await (const chunk of stream) yield encoder.encode(decoder.decode(chunk, { stream: true }));
}

async function* returnsToNewlines(stream: ByteStream): AsyncGenerator<Uint8Array> {
  for await (const chunk of stream) yield chunk.map((byte) => (byte === CR ? LF : byte));
}

/** The stream as ASCII-compatible text whose lines end in LF or CRLF; nothing if it is not text. */
export async function asText(bytes: ByteStream): Promise<ByteStream | undefined> {
  const order = utf16Order(await bytes.peek(SNIFF_BYTES));
  const stream = order ? new ByteStream(toUtf8(bytes, order)) : bytes;
  while (startsWith(await stream.peek(3), '\xef\xbb\xbf')) stream.skip(3);
  const head = await stream.peek(SNIFF_BYTES);
  if (head.subarray(0, 256).includes(0)) return undefined;
  const returnsOnly = head.subarray(0, -1).includes(CR) && !head.includes(LF);
  return returnsOnly ? new ByteStream(returnsToNewlines(stream)) : stream;
}
