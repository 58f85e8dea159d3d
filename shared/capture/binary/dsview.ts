// DSView's .dsl: a zip of `header`, and for each probe its samples, a bit each, in blocks.
import { groupBy, lowestBit } from '../../base/arrays.ts';
import { parseRate } from '../../base/units.ts';
import type { Capture } from '../capture.ts';
import { enforceLimit } from '../limits.ts';
import type { ReadContext } from '../reader.ts';
import { BATCH, mergeChannels, unreadable } from './channel-edges.ts';
import { settingsOf, type ZipEntry } from './zip.ts';

const EXPORTING = 'in DSView choose File > Export, as CSV or VCD';
const [VERSIONS, LOGIC] = [['2', '3'], '0'];
const BLOCK = /^L-(\d+)\/(\d+)$/;

interface Cursor {
  at: number;
  sample: number;
  level: number;
}

/** The earliest sample of a byte is in its bit 0. */
function edgesIn(bytes: Uint8Array, cursor: Cursor): Float64Array {
  const edges = new Float64Array(BATCH + 8);
  const base = cursor.sample - 8 * cursor.at;
  let { at, level } = cursor;
  let count = 0;
  for (; at < bytes.length && count < BATCH; at++) {
    const byte = bytes[at];
    if (byte === (-level & 0xff)) continue;
    for (let changed = (byte ^ ((byte << 1) | level)) & 0xff; changed; changed &= changed - 1)
      edges[count++] = base + 8 * at + lowestBit(changed);
    level = byte >> 7;
  }
  Object.assign(cursor, { at, level, sample: base + 8 * at });
  return edges.slice(0, count);
}

async function* edgesOf(blocks: ZipEntry[]): AsyncGenerator<Float64Array> {
  const cursor = { at: 0, sample: 0, level: 0 };
  for (const block of blocks)
    for await (const bytes of block.chunks())
      for (cursor.at = 0; cursor.at < bytes.length;) yield edgesIn(bytes, cursor);
}

export async function readDsView(entries: ZipEntry[], entry: ZipEntry, context: ReadContext): Promise<Capture> {
  const header = await settingsOf(entry);
  const refusal = (cause: string, place = entry.name): Error => unreadable(place, cause, EXPORTING);
  const version = header.get('version') ?? '1';
  if (!VERSIONS.includes(version)) throw refusal(`Version ${version} of DSView’s format is not known here.`);
  if (header.get('device mode') !== LOGIC) throw refusal('This is a capture of the scope, not of the logic analyzer.');
  const [rateHz, end] = [parseRate(header.get('samplerate') ?? ''), Number(header.get('total samples'))];
  if (!rateHz || !(end > 0)) throw refusal('The sample rate or the number of samples is damaged.');
  const numberOf = ({ name }: ZipEntry, field: 1 | 2): number => Number(BLOCK.exec(name)?.[field]);
  const blocksOf = groupBy(
    entries.filter(({ name }) => BLOCK.test(name)),
    (own) => numberOf(own, 1),
  );
  const channels = [...header].flatMap(([key, name]) => {
    const probe = /^probe(\d+)$/.exec(key)?.[1];
    if (probe === undefined) return [];
    const blocks = (blocksOf.get(Number(probe)) ?? []).sort((a, b) => numberOf(a, 2) - numberOf(b, 2));
    const bytes = blocks.reduce((sum, { size }) => sum + size, 0);
    if (blocks.some((own, index) => numberOf(own, 2) !== index) || Math.abs(8 * bytes - end) >= 64 || 8 * bytes < end)
      throw refusal(
        'This probe’s blocks do not add up to the capture, so the file is damaged or incomplete.',
        `L-${probe}`,
      );
    return [{ name: name || probe, aliases: name && name !== probe ? [probe] : [], batches: edgesOf(blocks) }];
  });
  if (channels.length === 0) throw refusal('The capture holds no probes.');
  enforceLimit(context.limits, 'unpackedBytes', (channels.length * end) / 8, '');
  const trigger = Number(header.get('trigger pos')) || 0;
  return mergeChannels(channels, { format: 'DSView capture', rateHz, first: 0, end, trigger, notes: [] }, context);
}
