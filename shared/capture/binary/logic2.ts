// Saleae Logic 2's .sal: a zip of meta.json, and for each channel its runs of one level. Saleae does not document it.
import * as v from 'valibot';
import { InputError } from '../../base/errors.ts';
import { SECOND } from '../../base/units.ts';
import { viewOf } from '../ascii.ts';
import { ByteStream, startsWith } from '../byte-stream.ts';
import { type Capture, makeNamesUnique } from '../capture.ts';
import type { ReadContext } from '../reader.ts';
import { BATCH, type ChannelEdges, mergeChannels, unreadable } from './channel-edges.ts';
import { textOf, type ZipEntry } from './zip.ts';

const EXPORTING = 'in Logic 2 choose File > Export Raw Data, as CSV or binary';
const [VERSIONS, DIGITAL, INDEX_ENTRY_BYTES] = [[1, 2, 3], 100, 20];
const NO_ANALOG = 'The file’s analog channels were left out. To include analog channels, export the capture as CSV.';
const TRIMMED = 'The capture was trimmed in Logic 2. Only the part that was kept is checked.';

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
  isTrimmed = false;
  end = 0;
  private chunks = 0;
  private readonly stream: ByteStream;

  constructor(private readonly entry: ZipEntry) {
    this.stream = new ByteStream(entry.chunks());
  }

  async open(): Promise<this> {
    const head = await this.take(41);
    if (!startsWith(head, '<SALEAE>')) this.fail('This part of the file is damaged.');
    const view = viewOf(head);
    [this.version, this.rateHz] = [view.getUint32(8, true), view.getFloat64(17, true)];
    if (!VERSIONS.includes(this.version) || view.getUint32(12, true) !== DIGITAL)
      throw new InputError(
        this.entry.name,
        `Version ${this.version} of Saleae’s format is not supported.`,
        `Export the capture instead: ${EXPORTING}. Then open the exported file.`,
      );
    if (!(this.rateHz >= 1 && this.rateHz <= SECOND)) this.fail('The sample rate in the file is damaged.');
    for (const field of ['first', 'last'] as const) if ((await this.take(1))[0]) this[field] = await this.number();
    this.isTrimmed = (this.first ?? this.last) !== undefined;
    this.chunks = await this.number();
    if (this.chunks > 0) this.first ??= await this.number(false);
    return this;
  }

  async *edges(): AsyncGenerator<Float64Array> {
    const [edges, cursor] = [new Float64Array(BATCH), { at: 0, sample: 0, count: 0, level: 0 }];
    const headBytes = this.version === 1 ? 48 : 26;
    try {
      for (let chunk = 0; chunk < this.chunks; chunk++) {
        const head = viewOf(await this.take(headBytes));
        const [from, to, size] = [0, 8, headBytes - 8].map((at) => Number(head.getBigUint64(at, true)));
        if (to <= from || (chunk > 0 && from !== this.end))
          this.fail('This channel’s blocks of samples are out of order, so the file is damaged.');
        const runs = await this.take(size);
        const opening = this.version === 1 ? await this.levelInIndex() : head.getUint16(16, true);
        if (opening > 1) this.fail('A level is neither 0 nor 1, so the file is damaged.');
        if (opening !== cursor.level) edges[cursor.count++] = from;
        for (Object.assign(cursor, { at: 0, sample: from, level: opening }); cursor.at < size && cursor.sample < to;) {
          takeRuns(runs, cursor, edges);
          if (cursor.count < BATCH - 1 || !(cursor.sample <= to)) continue;
          yield edges.subarray(0, cursor.count);
          cursor.count = 0;
        }
        if (cursor.sample !== to || cursor.at !== size)
          this.fail('This channel’s pulses do not add up to the length of their block, so the file is damaged.');
        this.end = to;
      }
      yield edges.subarray(0, cursor.count);
      if ((await this.stream.peek(1)).length)
        this.fail('This channel has data after its last block, so the file is damaged.');
    } finally {
      await this.stream.close();
    }
  }

  /** In version 1, a chunk's first level is in the index that follows its runs. */
  private async levelInIndex(): Promise<number> {
    return viewOf(await this.take(Math.max(1, await this.number()) * INDEX_ENTRY_BYTES)).getUint32(16, true);
  }

  private async number(consumes = true): Promise<number> {
    return Number(viewOf(await this.take(8, consumes)).getBigUint64(0, true));
  }

  private async take(length: number, consumes = true): Promise<Uint8Array> {
    const bytes = length <= this.entry.size ? await this.stream.peek(length) : undefined;
    if (bytes?.length !== length) this.fail('This part of the file is damaged or cut off.');
    if (consumes) this.stream.skip(length);
    return bytes;
  }

  private fail(cause: string): never {
    throw unreadable(this.entry.name, cause, EXPORTING);
  }
}

/**
 * Adds the runs' ends to `edges`, and leaves room for one more. A run is a number, most significant group first, and
 * lasts one sample more. Its first byte has six bits, and the rest seven.
 */
function takeRuns(
  runs: Uint8Array,
  cursor: Record<'at' | 'sample' | 'count' | 'level', number>,
  edges: Float64Array,
): void {
  let { at, sample, count } = cursor;
  while (at < runs.length && count < edges.length - 1) {
    let byte = runs[at++];
    let length = byte & 0x80 ? NaN : byte & 0x3f;
    for (let goesOn = byte & 0x40; goesOn; goesOn = byte & 0x80) {
      byte = runs[at++];
      length = at > runs.length ? NaN : length * 128 + (byte & 0x7f);
    }
    sample += length + 1;
    // The last run ends with its chunk, and not in an edge.
    if (at < runs.length) edges[count++] = sample;
  }
  Object.assign(cursor, { at, sample, count, level: cursor.level ^ ((count - cursor.count) & 1) });
}

function wiringOf({ data }: Meta, nameOf: (channel: number) => string | undefined): Capture['wiring'] {
  const decoder = Object.keys(ROLE_OF_TITLE).flatMap(
    (type) => data.analyzers.find((analyzer) => analyzer.type === type) ?? [],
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
    const meta = v.parse(v.looseObject({}), JSON.parse(json));
    // Logic 2.2 has `session` in place of `data`.
    return v.parse(META, { ...meta, data: meta.data ?? meta.session });
  } catch {
    throw unreadable(entry.name, 'This part of the file is damaged, or its version is not supported.', EXPORTING);
  }
}

export async function readLogic2(entries: ZipEntry[], metaEntry: ZipEntry, context: ReadContext): Promise<Capture> {
  const meta = await metaOf(metaEntry);
  const { binData, data } = meta;
  const digital = binData
    .filter(({ type }) => type === 'Digital')
    .map(({ file, index, deviceChannel = index ?? 0 }) => ({ file: file.replace(/^\.\//, ''), number: deviceChannel }))
    .sort((a, b) => a.number - b.number);
  if (digital.length === 0) throw unreadable('', 'This Saleae capture holds no digital channels.', EXPORTING);
  const [members, channels]: [Member[], ChannelEdges[]] = [[], []];
  for (const { file, number: channel } of digital) {
    const entry = entries.find(({ name }) => name === file);
    if (!entry) throw unreadable(file, 'This part of the file is missing.', EXPORTING);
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
    throw unreadable('', 'The file’s channels have different sample rates.', EXPORTING);
  const processed = (data.captureProgress?.processedInterval.end ?? Infinity) * rateHz;
  const triggerTime = data.timeManager?.t0.type === 'startOfCapture' ? 0 : Math.max(0, data.digitalTriggerTime ?? 0);
  const recording = {
    format: 'Saleae capture',
    rateHz,
    first,
    end: last === undefined ? Math.round(processed) : last + 1,
    trigger: triggerTime * rateHz,
    notes: [...(binData.length > digital.length ? [NO_ANALOG] : []), ...(members[0].isTrimmed ? [TRIMMED] : [])],
    wiring: wiringOf(meta, (channel) => channels[digital.findIndex((each) => each.number === channel)]?.name),
  };
  const capture = await mergeChannels(channels, recording, context);
  const duration = Math.min(capture.duration, Math.max(...members.map(({ end }) => end)) - first);
  if (!(duration > 0)) throw unreadable('', 'This Saleae capture holds no samples.', EXPORTING);
  return { ...capture, duration };
}
