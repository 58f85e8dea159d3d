// Saleae Logic 2's .sal: a zip of meta.json, and for each channel its runs of one level. Saleae does not document it.
import * as v from 'valibot';
import { InputError } from '../../base/errors.ts';
import { SECOND } from '../../base/units.ts';
import { ByteStream, startsWith, viewOf } from '../byte-stream.ts';
import { type Capture, makeNamesUnique } from '../capture.ts';
import type { ReadContext } from '../reader.ts';
import { BATCH, type ChannelEdges, mergeChannels, unreadable } from './channel-edges.ts';
import { textOf, type ZipEntry } from './zip.ts';

const EXPORTING = 'in Logic 2 choose File > Export Raw Data, as CSV or binary';
const [VERSIONS, DIGITAL, INDEX_ENTRY_BYTES] = [[1, 2, 3], 100, 20];
const RUN_BYTES_AT_ONCE = BATCH;

const number = v.fallback(v.optional(v.number()), undefined);
const text = v.fallback(v.optional(v.string()), undefined);
const listOf = <Item extends v.GenericSchema>(item: Item) => v.fallback(v.array(item), []);
const META = v.object({
  binData: v.array(v.object({ type: v.string(), file: v.string(), index: number, deviceChannel: number })),
  data: v.object({
    digitalTriggerTime: number,
    timeManager: v.fallback(v.optional(v.object({ t0: v.object({ type: text }) })), undefined),
    captureProgress: v.fallback(v.optional(v.object({ processedInterval: v.object({ end: number }) })), undefined),
    rowsSettings: listOf(
      v.object({ name: text, channel: v.optional(v.object({ type: text, deviceChannel: number })) }),
    ),
    analyzers: listOf(
      v.object({ type: text, settings: listOf(v.object({ title: text, setting: v.object({ value: number }) })) }),
    ),
  }),
});
type Meta = v.InferOutput<typeof META>;

/** For each decoder, the role of each of its settings. */
const ROLE_OF_TITLE: Record<string, (title: string) => string | undefined> = {
  HD44780: (title) => /^(E|RS|R\/?W|DB\d) Signal$/.exec(title)?.[1].replace(/B|\//, ''),
  SPI: (title) => ({ MOSI: 'SDA', Clock: 'SCL', Enable: 'CS' })[title],
  I2C: (title) => (title === 'SCL' || title === 'SDA' ? title : undefined),
};

class Member {
  version = 0;
  rateHz = 0;
  /** Of a trimmed capture; else, those of its chunks. */
  first: number | undefined;
  last: number | undefined;
  end = 0;
  private chunks = 0;
  private readonly stream: ByteStream;

  constructor(private readonly entry: ZipEntry) {
    this.stream = new ByteStream(entry.chunks());
  }

  async open(): Promise<this> {
    const head = await this.take(41);
    if (!startsWith(head, '<SALEAE>')) this.refuse('This member is damaged.');
    const view = viewOf(head);
    [this.version, this.rateHz] = [view.getUint32(8, true), view.getFloat64(17, true)];
    if (!VERSIONS.includes(this.version) || view.getUint32(12, true) !== DIGITAL)
      throw new InputError(
        this.entry.name,
        `Version ${this.version} of Saleae’s format is not known here.`,
        `Export it instead: ${EXPORTING}, and open that.`,
      );
    if (!(this.rateHz >= 1 && this.rateHz <= SECOND)) this.refuse('Its sample rate is damaged.');
    for (const field of ['first', 'last'] as const) if ((await this.take(1))[0]) [this[field]] = await this.numbers(1);
    [this.chunks] = await this.numbers(1);
    if (this.chunks > 0) this.first ??= Number(viewOf(await this.take(8, false)).getBigUint64(0, true));
    return this;
  }

  async *edges(): AsyncGenerator<Float64Array> {
    let level = 0;
    try {
      for (let chunk = 0; chunk < this.chunks; chunk++) {
        const [from, to] = await this.numbers(this.version === 1 ? 5 : 2);
        if (to <= from || (chunk > 0 && from !== this.end)) this.refuse('Its chunks do not follow each other.');
        let opening = this.version === 1 ? 0 : viewOf(await this.take(2)).getUint16(0, true);
        const [size] = await this.numbers(1);
        const runs = await this.take(size);
        if (this.version === 1) {
          const [entries] = await this.numbers(1);
          opening = viewOf(await this.take(Math.max(1, entries) * INDEX_ENTRY_BYTES)).getUint32(16, true);
        }
        if (opening > 1) this.refuse('A level is damaged.');
        if (opening !== level) yield Float64Array.of(from);
        level = opening;
        const cursor = { at: 0, sample: from };
        while (cursor.at < size) {
          const batch = endsOfRuns(runs, cursor);
          // The last run ends with its chunk, and not in an edge.
          const edges = cursor.at < size ? batch : batch.subarray(0, -1);
          level ^= edges.length & 1;
          if (!(cursor.sample <= to)) break;
          yield edges;
        }
        if (cursor.sample !== to) this.refuse('Its runs do not add up to their chunk, so it is damaged.');
        this.end = to;
      }
      if ((await this.stream.peek(1)).length) this.refuse('It goes on after its last chunk, so it is damaged.');
    } finally {
      await this.stream.close();
    }
  }

  private async numbers(count: number): Promise<number[]> {
    const view = viewOf(await this.take(8 * count));
    return Array.from({ length: count }, (_, index) => Number(view.getBigUint64(8 * index, true)));
  }

  private async take(length: number, consumes = true): Promise<Uint8Array> {
    const bytes = length <= this.entry.size ? await this.stream.peek(length) : undefined;
    if (bytes?.length !== length) this.refuse('This member is damaged or cut off.');
    if (consumes) this.stream.skip(length);
    return bytes;
  }

  private refuse(cause: string): never {
    throw unreadable(this.entry.name, cause, EXPORTING);
  }
}

/** A run is a number, most significant group first, and lasts one sample more. Its first byte has six bits, and the rest seven. */
function endsOfRuns(runs: Uint8Array, cursor: { at: number; sample: number }): Float64Array {
  const stop = Math.min(runs.length, cursor.at + RUN_BYTES_AT_ONCE);
  const ends = new Float64Array(stop - cursor.at);
  let { at, sample } = cursor;
  let count = 0;
  while (at < stop) {
    let byte = runs[at++];
    let length = byte & 0x80 ? NaN : byte & 0x3f;
    for (let goesOn = byte & 0x40; goesOn; goesOn = byte & 0x80) {
      byte = runs[at++];
      length = at > runs.length ? NaN : length * 128 + (byte & 0x7f);
    }
    ends[count++] = sample += length + 1;
  }
  Object.assign(cursor, { at, sample });
  return ends.subarray(0, count);
}

function wiringOf({ data }: Meta, nameOf: (channel: number) => string | undefined): Capture['wiring'] {
  const decoder = Object.keys(ROLE_OF_TITLE).flatMap(
    (type) => data.analyzers.find((own) => own.type === type) ?? [],
  )[0];
  const pairs = (decoder?.settings ?? []).flatMap(({ title = '', setting: { value } }) => {
    const [role, name] = [ROLE_OF_TITLE[decoder.type ?? ''](title), value === undefined ? undefined : nameOf(value)];
    return role && name ? [[role, name] as const] : [];
  });
  return pairs.length ? Object.fromEntries(pairs) : undefined;
}

async function metaOf(entry: ZipEntry): Promise<Meta> {
  const json = await textOf(entry);
  try {
    return v.parse(META, JSON.parse(json));
  } catch {
    throw unreadable(entry.name, 'This member is damaged, or of a version that is not known here.', EXPORTING);
  }
}

export async function readLogic2(entries: ZipEntry[], meta: ZipEntry, context: ReadContext): Promise<Capture> {
  const own = await metaOf(meta);
  const { binData, data } = own;
  const digital = binData
    .filter(({ type }) => type === 'Digital')
    .map(({ file, index, deviceChannel = index ?? 0 }) => ({ file: file.replace(/^\.\//, ''), number: deviceChannel }))
    .sort((a, b) => a.number - b.number);
  if (digital.length === 0) throw unreadable('', 'This Saleae capture holds no digital channels.', EXPORTING);
  const [members, channels]: [Member[], ChannelEdges[]] = [[], []];
  for (const { file, number: channel } of digital) {
    const entry = entries.find(({ name }) => name === file);
    if (!entry) throw unreadable(file, 'This member is missing, so the file is incomplete.', EXPORTING);
    const member = await new Member(entry).open();
    const row = data.rowsSettings.find(
      (each) => each.channel?.type === 'Digital' && each.channel.deviceChannel === channel,
    );
    const [plain, name] = [`Channel ${channel}`, row?.name?.trim()];
    members.push(member);
    channels.push({ name: name || plain, aliases: name && name !== plain ? [plain] : [], batches: member.edges() });
  }
  makeNamesUnique(channels);
  const [{ rateHz, first = 0, last }] = members;
  if (members.some((member) => member.rateHz !== rateHz))
    throw unreadable('', 'Its channels differ in their sample rate.', EXPORTING);
  const processed = (data.captureProgress?.processedInterval.end ?? Infinity) * rateHz;
  const triggerTime = data.timeManager?.t0.type === 'startOfCapture' ? 0 : Math.max(0, data.digitalTriggerTime ?? 0);
  const recording = {
    format: 'Saleae capture',
    rateHz,
    first,
    end: last === undefined ? Math.round(processed) : last + 1,
    trigger: triggerTime * rateHz,
    notes:
      binData.length > digital.length
        ? ['The file’s analog channels were left out; export as CSV to include them.']
        : [],
    wiring: wiringOf(own, (channel) => channels[digital.findIndex((each) => each.number === channel)]?.name),
  };
  const capture = await mergeChannels(channels, recording, context);
  const duration = Math.min(recording.end, Math.max(...members.map(({ end }) => end))) - first;
  if (!(duration > 0)) throw unreadable('', 'This Saleae capture holds no samples.', EXPORTING);
  return { ...capture, duration };
}
