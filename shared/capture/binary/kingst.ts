// KingstVIS's .kvdat: its settings as XML, and then each channel's edges. Kingst does not document it.
import { SECOND } from '../../base/units.ts';
import { viewOf } from '../ascii.ts';
import { type ByteStream, startsWith } from '../byte-stream.ts';
import type { Capture } from '../capture.ts';
import { decodeText } from '../encoding.ts';
import { enforceLimit } from '../limits.ts';
import { type ReadContext, type Reader, wholeFile } from '../reader.ts';
import { BATCH, type ChannelEdges, mergeChannels, unreadable } from './channel-edges.ts';

const [MAGIC, BLOCK_MAGIC] = ['kvdat\0\0\0', '##D\0'];
const [HEAD_BYTES, BLOCK_HEAD_BYTES, EDGE_BYTES, MOST_SETTINGS] = [40, 16, 5, 1 << 20];
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const failure = (offset: number, cause: string): Error =>
  unreadable(`byte ${offset}`, cause, 'in KingstVIS export the data as CSV');

/** Fills `edges` from `start` on. None may come before `least` or after `end`. */
function readEdges(view: DataView, start: number, edges: Float64Array, least: number, end: number): void {
  for (let index = 0, at = start; index < edges.length; index++, at += EDGE_BYTES) {
    edges[index] = view.getUint32(at, true) + 2 ** 32 * view.getUint8(at + 4);
    if (edges[index] < (index ? edges[index - 1] : least) || edges[index] > end)
      throw failure(at, 'An edge is out of order, so the file is damaged.');
  }
}

/** The last number of a block is the capture's end, not an edge. */
function* edgesOf(view: DataView, start: number, count: number, isHigh: boolean, end: number): Generator<Float64Array> {
  if (isHigh) yield Float64Array.of(0);
  const room = new Float64Array(Math.min(BATCH, count));
  for (let [done, last] = [0, 0]; done < count; done += BATCH) {
    const edges = room.subarray(0, count - done);
    readEdges(view, start + EDGE_BYTES * done, edges, last, end);
    last = edges[edges.length - 1];
    if (done + BATCH >= count && last !== end)
      throw failure(start, 'This channel and the capture end at different times, so the file is damaged.');
    yield edges;
  }
}

async function read(stream: ByteStream, context: ReadContext): Promise<Capture> {
  const bytes = await wholeFile(stream, context);
  const view = viewOf(bytes);
  const numberAt = (at: number): number => Number(view.getBigUint64(at, true));
  const head = bytes
    .subarray(0, MOST_SETTINGS)
    .findIndex((byte, at) => byte === 0x6b && startsWith(bytes.subarray(at), MAGIC));
  if (head < 0 || head + HEAD_BYTES > bytes.length)
    throw failure(bytes.length, 'The file is cut off, or holds only settings.');
  const settings = decodeText(bytes.subarray(0, head));
  const [end, rateHz, trigger] = [8, 16, 24].map((at) => numberAt(head + at));
  if (!(rateHz >= 1 && rateHz <= SECOND && end > 0 && end < 2 ** 40 && trigger <= end))
    throw failure(head, 'The sample rate or the number of samples is damaged.');
  const channels: ChannelEdges[] = [];
  for (let [at, edges] = [head + HEAD_BYTES, 0]; at < bytes.length;) {
    const count = at + BLOCK_HEAD_BYTES <= bytes.length ? numberAt(at + 8) : Infinity;
    const next = at + BLOCK_HEAD_BYTES + EDGE_BYTES * count;
    if (!startsWith(bytes.subarray(at), BLOCK_MAGIC) || next > bytes.length || count === 0 || bytes[at + 5] > 1)
      throw failure(at, 'The file is damaged or cut off.');
    if (!context.policy?.part) enforceLimit(context.limits, 'changes', (edges = Math.max(edges, count)), `byte ${at}`);
    const plain = `CH${bytes[at + 4]}`;
    const name = new RegExp(`<chnShowName${bytes[at + 4]}>([^<]*)<`)
      .exec(settings)?.[1]
      .replace(/&(\w+);/g, (whole, entity: string) => ENTITIES[entity] ?? whole)
      .trim();
    channels.push({
      name: name || plain,
      aliases: name ? [plain] : [],
      batches: edgesOf(view, at + BLOCK_HEAD_BYTES, count, bytes[at + 5] === 1, end),
    });
    at = next;
  }
  if (channels.length === 0) throw failure(bytes.length, 'The file is cut off before its first channel.');
  return mergeChannels(channels, { format: 'Kingst capture', rateHz, first: 0, end, trigger, notes: [] }, context);
}

export const kingstReader: Reader = {
  recognises: (head) => /^\ufeff?<\?xml[^>]*>\s*<settings>/.test(new TextDecoder().decode(head.subarray(0, 200))),
  read,
};
