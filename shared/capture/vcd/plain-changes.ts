// The fast path for what analyzers write: whole-number time stamps, and 0 or 1 for one-character identifiers.
import { fourDigits, HASH, LF, SPACE, ZERO } from '../ascii.ts';
import { viewOf } from '../byte-stream.ts';
import type { VcdBody } from './body.ts';

/** Up to this many digits add up exactly in a double. */
const EXACT_DIGITS = 15;
const STAMP = 0;
const TIME = 1;

export class PlainChanges {
  /** The lines that the last call of `read` passed. */
  lines = 0;
  /** For each identifier byte, its bit in the first bank; 0 leaves it to the general reader. */
  private readonly bitOfId = new Int32Array(256);

  constructor(private readonly body: VcdBody) {
    for (const [id, { bank, shift, width }] of body.header.variables) {
      if (bank === 0 && width === 1 && /^[!-~]$/.test(id)) this.bitOfId[id.charCodeAt(0)] = 1 << shift;
    }
  }

  /** Reads from `start` up to the first token of another kind, and returns its offset. `bytes` ends in white space. */
  read(bytes: Uint8Array, start: number): number {
    const { body, bitOfId } = this;
    const bank = body.banks[0];
    const end = bytes.length;
    const view = viewOf(bytes);
    bank.reserve(Math.ceil((end - start) / 3));
    const { times, levels: rows, kept } = bank;
    const { scale } = body;
    const firstStamp = body.firstStamp ?? 0;
    // As variables of the loop, these two would often be allocated anew for each time stamp.
    const latest = Float64Array.of(body.stamp, body.time);
    let { count } = bank;
    let levels = body.levels[0];
    let stored = rows[count - 1];
    let lines = 0;
    let at = start;

    while (at < end) {
      const byte = bytes[at];
      if ((byte & ~1) === ZERO) {
        const bit = bitOfId[bytes[at + 1]];
        if (bit === 0) break;
        const after = bytes[at + 2];
        if (after > SPACE) break;
        levels = (levels & ~bit) | (bit & -(byte & 1));
        if (after === LF) lines++;
        at += 3;
      } else if (byte === HASH) {
        let cursor = at + 1;
        // Minus zero is a double from the start. A plain 0 would have the loop compiled again at 2^31.
        let next = -0;
        for (; cursor + 4 <= end; cursor += 4) {
          const four = fourDigits(view.getInt32(cursor, true));
          if (four < 0) break;
          next = next * 10_000 + four;
        }
        let digit = bytes[cursor] - ZERO;
        for (; digit >>> 0 <= 9; digit = bytes[++cursor] - ZERO) next = next * 10 + digit;
        if (digit > SPACE - ZERO || (cursor - at - 2) >>> 0 >= EXACT_DIGITS || next < latest[STAMP]) break;
        const nextTime = scale >= 1 ? (next - firstStamp) * scale : Math.round((next - firstStamp) * scale);
        if (nextTime !== latest[TIME] && (levels & kept) !== stored) {
          times[count] = latest[TIME];
          rows[count++] = stored = levels & kept;
        }
        latest[STAMP] = next;
        latest[TIME] = nextTime;
        if (digit === LF - ZERO) lines++;
        at = cursor + 1;
      } else if (byte <= SPACE) {
        if (byte === LF) lines++;
        at++;
      } else break;
    }

    body.stamp = latest[STAMP];
    body.time = latest[TIME];
    body.levels[0] = levels;
    bank.count = count;
    this.lines = lines;
    return at;
  }
}
