// DSView's .dsl: a zip of `header`, and for each probe its samples, a bit each, in blocks.
import { groupBy, lowestBit } from '../../base/arrays.ts';
import { parseRate } from '../../base/units.ts';
import { viewOf } from '../ascii.ts';
import type { Capture } from '../capture.ts';
import { enforceLimit } from '../limits.ts';
import type { ReadContext } from '../reader.ts';
import { BATCH, mergeChannels, unreadable } from './channel-edges.ts';
import { decoderWiring } from './dsview-decoders.ts';
import { settingsOf, type ZipEntry } from './zip.ts';

const EXPORTING = 'in DSView choose File > Export, as CSV or VCD';
const [VERSIONS, LOGIC] = [['2', '3'], '0'];
const BLOCK = /^L-(\d+)\/(\d+)$/;
const BETWEEN_CURSORS =
  'The file holds only the part of the capture that was between DSView’s cursors. Times count from the start of that part.';

interface Cursor {
  at: number;
  sample: number;
  level: number;
  /** The edges of the batch so far. */
  count: number;
}

/** Passes over the words that are all `idle`, four at a time. */
function afterIdle(view: DataView, from: number, idle: number): number {
  let at = from;
  for (const last = view.byteLength - 16; at <= last; at += 16)
    if (
      (view.getInt32(at, true) ^ idle) |
      (view.getInt32(at + 4, true) ^ idle) |
      (view.getInt32(at + 8, true) ^ idle) |
      (view.getInt32(at + 12, true) ^ idle)
    )
      break;
  for (const last = view.byteLength - 4; at <= last && view.getInt32(at, true) === idle;) at += 4;
  return at;
}

/** Adds to `edges` until they are a batch. The earliest sample of a byte is in its bit 0. */
function takeEdges(bytes: Uint8Array, cursor: Cursor, edges: Float64Array): void {
  const [view, base] = [viewOf(bytes), cursor.sample - 8 * cursor.at];
  let { at, level, count } = cursor;
  while (at < bytes.length && count < BATCH) {
    at = afterIdle(view, at, -level);
    if (at === bytes.length) break;
    const width = at + 4 <= bytes.length ? 32 : 8;
    const word = width === 32 ? view.getInt32(at, true) : bytes[at];
    for (let changed = (word ^ ((word << 1) | level)) & (-1 >>> (32 - width)); changed; changed &= changed - 1)
      edges[count++] = base + 8 * at + lowestBit(changed);
    level = (word >>> (width - 1)) & 1;
    at += width >> 3;
  }
  Object.assign(cursor, { at, level, count, sample: base + 8 * at });
}

/** `idleBlocks` are those known to hold no edge. Most of a capture is idle, so a block with the same checksum is not unpacked. */
async function* edgesOf(blocks: ZipEntry[], idleBlocks: Set<string>): AsyncGenerator<Float64Array> {
  const [cursor, edges] = [{ at: 0, sample: 0, level: 0, count: 0 }, new Float64Array(BATCH + 32)];
  for (const block of blocks) {
    const key = `${cursor.level} ${block.size} ${block.checksum}`;
    if (idleBlocks.has(key)) {
      cursor.sample += 8 * block.size;
      continue;
    }
    let isIdle = true;
    for await (const bytes of block.chunks()) {
      for (cursor.at = 0; cursor.at < bytes.length;) {
        const before = cursor.count;
        takeEdges(bytes, cursor, edges);
        isIdle &&= cursor.count === before;
        if (cursor.count < BATCH) continue;
        yield edges.subarray(0, cursor.count);
        cursor.count = 0;
      }
    }
    if (isIdle) idleBlocks.add(key);
  }
  yield edges.subarray(0, cursor.count);
}

export async function readDsView(entries: ZipEntry[], entry: ZipEntry, context: ReadContext): Promise<Capture> {
  const header = await settingsOf(entry);
  const failure = (cause: string, place = entry.name): Error => unreadable(place, cause, EXPORTING);
  const version = header.get('version') ?? '1';
  if (!VERSIONS.includes(version)) throw failure(`Version ${version} of DSView’s format is not supported.`);
  if (header.get('device mode') !== LOGIC)
    throw failure('This capture was made in oscilloscope mode. Only logic analyzer mode is supported.');
  const [rateHz, total] = [parseRate(header.get('samplerate') ?? ''), Number(header.get('total samples'))];
  if (!rateHz || !(total > 0)) throw failure('The sample rate or the number of samples is damaged.');
  const numberOf = ({ name }: ZipEntry, field: 1 | 2): number => Number(BLOCK.exec(name)?.[field]);
  const blocksOf = groupBy(
    entries.filter(({ name }) => BLOCK.test(name)),
    (block) => numberOf(block, 1),
  );
  const blockCount = Number(header.get('total blocks'));
  /** With the end cursor in the first block, DSView cuts that block short, and still stores the later ones. */
  const savedBlocks = (stored: ZipEntry[]): ZipEntry[] => {
    const blocks = stored.sort((a, b) => numberOf(a, 2) - numberOf(b, 2));
    const isShort = 8 * blocks.reduce((sum, { size }) => sum + size, 0) < total;
    return isShort && blockCount > 0 ? blocks.slice(0, blockCount) : blocks;
  };
  let saved = 0;
  const idleBlocks = new Set<string>();
  const channels = [...header].flatMap(([key, name]) => {
    const probe = /^probe(\d+)$/.exec(key)?.[1];
    if (probe === undefined) return [];
    const blocks = savedBlocks(blocksOf.get(Number(probe)) ?? []);
    const samples = 8 * blocks.reduce((sum, { size }) => sum + size, 0);
    const isWhole = samples >= total && samples < total + 64;
    const isPart = samples > 0 && samples < total && blocks.length === blockCount;
    saved ||= samples;
    if (
      blocks.some((block, index) => numberOf(block, 2) !== index) ||
      !(isWhole || isPart) ||
      Math.min(samples, total) !== Math.min(saved, total)
    )
      throw failure(
        'This channel’s blocks do not add up to the length of the capture, so the file is damaged or incomplete.',
        `L-${probe}`,
      );
    return [
      { name: name || probe, aliases: name && name !== probe ? [probe] : [], batches: edgesOf(blocks, idleBlocks) },
    ];
  });
  if (channels.length === 0) throw failure('The capture holds no channels.');
  const end = Math.min(saved, total);
  enforceLimit(context.limits, 'unpackedBytes', (channels.length * end) / 8, '');
  // The header is that of the whole capture, and does not say where the cursors were.
  const [trigger, notes] = end < total ? [0, [BETWEEN_CURSORS]] : [Number(header.get('trigger pos')) || 0, []];
  const wiring = await decoderWiring(entries, (probe) =>
    header.has(`probe${probe}`) ? header.get(`probe${probe}`) || String(probe) : undefined,
  );
  return mergeChannels(channels, { format: 'DSView capture', rateHz, first: 0, end, trigger, notes, wiring }, context);
}
