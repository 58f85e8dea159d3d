// Cuts text into pieces that each end at a boundary byte, so that a byte loop needs no state between them.
import { joinBytes } from '../base/arrays.ts';
import { enforceLimit } from './limits.ts';
import type { ReadContext } from './reader.ts';
import { PIECE_BYTES, scanJobFor, type ScanPlan, ScanRing } from './scan-ring.ts';
import type { Scan } from './scan.ts';

/** A shorter file is read before a worker has started and warmed up. */
export const LEAST_BYTES_FOR_A_WORKER = 24 << 20;

export interface PieceReader {
  isBoundary(byte: number): boolean;
  /** The line that the next piece begins in. */
  readonly line: number;
  readonly changes: number;
  /** How its byte loop scans, once that is known. */
  readonly plan: ScanPlan | undefined;
  /** `ahead` is the scan of the piece from its first byte, where that was made beforehand. */
  readPiece(piece: Uint8Array, ahead?: Scan): void;
}

/** Gives a reader its pieces in order. Those of a long file first wait in a ring, where a worker helps to scan them. */
class PieceQueue {
  private ring: ScanRing | undefined;
  private bytes = 0;

  constructor(
    private readonly reader: PieceReader,
    private readonly file: ReadContext['file'],
  ) {}

  add(piece: Uint8Array): void {
    this.bytes += piece.length;
    const ring = (this.ring ??= this.startWorker());
    if (ring && piece.length <= PIECE_BYTES) {
      if (ring.isFull) this.readOldest(ring);
      return ring.add(piece);
    }
    this.flush();
    this.reader.readPiece(piece);
  }

  flush(): void {
    while (this.ring && !this.ring.isEmpty) this.readOldest(this.ring);
  }

  finish(): void {
    this.flush();
    this.ring?.close();
  }

  private readOldest(ring: ScanRing): void {
    const { piece, scan } = ring.take();
    try {
      this.reader.readPiece(piece, scan);
    } catch (error) {
      // Nothing after the first error is read.
      ring.close();
      throw error;
    }
  }

  private startWorker(): ScanRing | undefined {
    const [{ plan }, { size = 0, startScanner }] = [this.reader, this.file];
    if (!plan || !startScanner || Math.max(size, this.bytes) < LEAST_BYTES_FOR_A_WORKER) return undefined;
    const job = scanJobFor(plan);
    startScanner(job);
    return new ScanRing(job);
  }
}

/** Returns what follows the last boundary. */
export async function readInPieces(
  stream: AsyncIterable<Uint8Array>,
  reader: PieceReader,
  { limits, file, isEnough }: ReadContext,
): Promise<Uint8Array> {
  const queue = new PieceQueue(reader, file);
  const checkLength = (unbroken: number): void => {
    if (unbroken > limits.lineBytes) queue.flush();
    enforceLimit(limits, 'lineBytes', unbroken, `line ${reader.line}`);
  };
  let carried: Uint8Array[] = [];
  let carriedLength = 0;
  try {
    for await (const chunk of stream) {
      let end = chunk.length;
      while (end > 0 && !reader.isBoundary(chunk[end - 1])) end--;
      if (end > 0) {
        let start = 0;
        if (carriedLength) {
          while (!reader.isBoundary(chunk[start])) start++;
          checkLength(carriedLength + start++);
          queue.add(joinBytes([...carried, chunk.subarray(0, start)]));
          [carried, carriedLength] = [[], 0];
        }
        if (start < end) queue.add(chunk.subarray(start, end));
      }
      if (end < chunk.length) carried.push(new Uint8Array(chunk.subarray(end)));
      carriedLength += chunk.length - end;
      checkLength(carriedLength);
      if (isEnough(reader.changes)) return new Uint8Array();
    }
  } finally {
    // Also if the stream failed: an error in the text before that comes first.
    queue.finish();
  }
  return joinBytes(carried);
}
