// A recording, saved as each analyzer would save it. Times are nanoseconds, and a sample lasts `PERIOD_NS`.
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';

export const PERIOD_NS = 20;
const RATE = 1e9 / PERIOD_NS;

/** Each channel's first level and the samples of its edges; and the number of samples. */
export function edgesOf({ names, rows, now }) {
  const channels = names.map((name, index) => {
    const edges = [];
    for (let row = 1; row < rows.length; row++)
      if (rows[row].levels[index] !== rows[row - 1].levels[index]) edges.push(Math.round(rows[row].time / PERIOD_NS));
    return { name, level: rows[0].levels[index], edges };
  });
  return { channels, total: 64 * Math.ceil((now / PERIOD_NS + 5000) / 64) };
}

const u64 = (...numbers) => Buffer.from(BigUint64Array.from(numbers, BigInt).buffer);
const u32 = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
const f64 = (number) => Buffer.from(Float64Array.of(number).buffer);

function runBytes(length) {
  const groups = [];
  let rest = length - 1;
  for (; rest > 0x3f; rest = Math.floor(rest / 128)) groups.unshift((rest % 128) | (groups.length ? 0x80 : 0));
  return [rest | (groups.length ? 0x40 : 0), ...groups];
}

function logic2Member({ level, edges }, total, { version, chunks, trim, slip }) {
  const optional = (sample) => (sample === undefined ? Buffer.of(0) : Buffer.concat([Buffer.of(1), u64(sample)]));
  const parts = [Buffer.from('<SALEAE>'), u32(version, 100), Buffer.of(1), f64(RATE), u64(0), f64(0)];
  parts.push(optional(trim?.[0]), optional(trim?.[1]), u64(chunks));
  for (let [chunk, next] = [0, 0]; chunk < chunks; chunk++) {
    const [from, to] = [chunk, chunk + 1].map((boundary) => Math.floor((boundary * total) / chunks));
    while (edges[next] <= from) next++;
    const [opening, runs] = [level ^ (next & 1), []];
    let at = from;
    for (; edges[next] < to; at = edges[next++]) runs.push(...runBytes(edges[next] - at));
    runs.push(...runBytes(to - at + slip));
    if (version === 1)
      parts.push(u64(from, to, to - from, RATE, 1, runs.length), Buffer.from(runs), u64(1, 0, 0), u32(opening));
    else parts.push(u64(from, to), Buffer.of(opening, 0), u64(runs.length), Buffer.from(runs));
  }
  return Buffer.concat(parts);
}

export function logic2File(
  { channels, total },
  { version = 3, chunks = 3, level = 6, trim, slip = 0, data, dataKey = 'data' } = {},
) {
  const meta = {
    binData: channels.map((_, index) => ({
      type: 'Digital',
      file: `./digital-${index}.bin`,
      [version > 1 ? 'deviceChannel' : 'index']: index,
    })),
    [dataKey]: {
      digitalTriggerTime: -1,
      rowsSettings: channels.map(({ name }, deviceChannel) => ({ name, channel: { type: 'Digital', deviceChannel } })),
      ...data,
    },
  };
  const members = channels.map((channel, index) => [
    `digital-${index}.bin`,
    logic2Member(channel, total, { version, chunks, trim, slip }),
  ]);
  return zipSync({ 'meta.json': strToU8(JSON.stringify(meta)), ...Object.fromEntries(members) }, { level });
}

export function dsViewFile(
  { channels, total },
  { trigger = 0, level: packing = 6, blockBytes = 4096, stated = {}, decoders = [] } = {},
) {
  const header = `[version]\nversion = 2\n[header]\ndevice mode = 0\ntotal samples = ${stated.samples ?? total}\n${stated.blocks ? `total blocks = ${stated.blocks}\n` : ''}samplerate = ${RATE / 1e6} MHz\ntrigger pos = ${trigger}\n`;
  const members = channels.flatMap(({ level, edges }, index) => {
    const bytes = new Uint8Array(total / 8);
    for (let edge = level ? -1 : 0; edge < edges.length; edge += 2)
      for (let sample = edges[edge] ?? 0; sample < (edges[edge + 1] ?? total); sample++)
        bytes[sample >> 3] |= 1 << (sample & 7);
    return Array.from({ length: Math.ceil(bytes.length / blockBytes) }, (_, block) => [
      `L-${2 * index}/${block}`,
      bytes.subarray(block * blockBytes, (block + 1) * blockBytes),
    ]);
  });
  const probes = channels.map(({ name }, index) => `probe${2 * index} = ${name}\n`).join('');
  return zipSync(
    { header: strToU8(header + probes), decoders: strToU8(JSON.stringify(decoders)), ...Object.fromEntries(members) },
    { level: packing },
  );
}

export function kingstFile({ channels, total }, { trigger = 0 } = {}) {
  const names = channels.map(
    ({ name }, index) => `<chnShowName${index}>${name.replace('&', '&amp;')}</chnShowName${index}>`,
  );
  const blocks = channels.flatMap(({ level, edges }, index) => {
    const samples = Buffer.alloc(5 * (edges.length + 1));
    [...edges, total].forEach((sample, at) => samples.writeUIntLE(sample, 5 * at, 5));
    return [Buffer.from('##D\0'), Buffer.of(index, level, 0, 0), u64(edges.length + 1), samples];
  });
  const settings = `<?xml version="1.0" encoding="UTF-8"?>\r\n<settings>${names.join('')}</settings>\r\nkvdat\0\0\0`;
  return Buffer.concat([Buffer.from(settings), u64(total, RATE, trigger, 16), ...blocks]);
}

/** Stored members, with every size, offset and count in its Zip64 field. */
export function zip64File(members) {
  const u16 = (...numbers) => Buffer.from(Uint16Array.from(numbers).buffer);
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [name, data] of members) {
    const crc = data.length ? gzipSync(data).subarray(-8, -4) : u32(0);
    const common = Buffer.concat([u16(45, 0, 0, 0, 0), crc, u32(-1, -1), u16(name.length)]);
    const sizes = u64(data.length, data.length);
    bodies.push(Buffer.concat([u32(0x04034b50), common, u16(20), Buffer.from(name), u16(1, 16), sizes, data]));
    directory.push(
      Buffer.concat([
        u32(0x02014b50),
        u16(45),
        common,
        u16(28, 0, 0, 0),
        u32(0, -1),
        Buffer.from(name),
        u16(1, 24),
        sizes,
        u64(offset),
      ]),
    );
    offset += bodies.at(-1).length;
  }
  const [listing, count] = [Buffer.concat(directory), members.length];
  const end64 = [u32(0x06064b50), u64(44), u16(45, 45), u32(0, 0), u64(count, count, listing.length, offset)];
  const locator = [u32(0x07064b50, 0), u64(offset + listing.length), u32(1)];
  return Buffer.concat([...bodies, listing, ...end64, ...locator, u32(0x06054b50, 0, -1, -1, -1), u16(0)]);
}
