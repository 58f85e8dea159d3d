// A sigrok session: a zip of `metadata` and raw samples. The archive is held; the samples are streamed.
import { joinBytes } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { parseRate } from '../../base/units.ts';
import { BankBuilder } from '../bank-builder.ts';
import type { Capture, Channel } from '../capture.ts';
import { ChannelSieve } from '../channel-sieve.ts';
import { enforceLimit } from '../limits.ts';
import type { ReadContext } from '../reader.ts';
import { settingsOf, type ZipEntry } from './zip.ts';

const LARGEST_UNIT = 32;
const REPORT_EVERY_BYTES = 1 << 20;

/** Turns samples into changes, with a bank for every four bytes of a sample. */
class SampleReader {
  samples = 0;
  readonly banks: BankBuilder[];
  private leftOver = new Uint8Array(0);

  constructor(
    private readonly unitSize: number,
    private readonly masks: Int32Array,
  ) {
    this.banks = Array.from(masks, () => new BankBuilder());
  }

  read(chunk: Uint8Array): void {
    const { unitSize, samples } = this;
    const bytes = this.leftOver.length ? joinBytes([this.leftOver, chunk]) : chunk;
    const count = Math.floor(bytes.length / unitSize);
    this.banks.forEach((bank, index) => {
      const [mask, width] = [this.masks[index] & bank.kept, Math.min(4, unitSize - 4 * index)];
      let before = 0;
      for (let sample = 0, at = 4 * index; sample < count; sample++, at += unitSize) {
        let levels = bytes[at];
        for (let byte = 1; byte < width; byte++) levels |= bytes[at + byte] << (8 * byte);
        levels &= mask;
        if (levels !== before || sample === 0) bank.put(samples + sample, levels);
        before = levels;
      }
    });
    this.samples += count;
    this.leftOver = new Uint8Array(bytes.subarray(count * unitSize));
  }
}

const KEY_FILE_ESCAPES: Record<string, string> = { s: ' ', t: '\t', n: '\n', r: '\r', '\\': '\\' };
const unescaped = (value: string): string =>
  value.replace(/\\([stnr\\])/g, (_, letter: string) => KEY_FILE_ESCAPES[letter]);

/** The chunks of samples in order. Joining the two sides of a missing one would shift every later time. */
function sampleChunks(entries: ZipEntry[]): ZipEntry[] {
  const sequence = ({ name }: ZipEntry): number => Number(name.split('-')[2] ?? 1);
  const parts = entries.filter(({ name }) => /^logic-1(-\d+)?$/.test(name)).sort((a, b) => sequence(a) - sequence(b));
  const odd = parts.findIndex((part, index) => sequence(part) !== index + 1);
  if (odd < 0) return parts;
  const remedy = 'Copy or save the session again.';
  if (sequence(parts[odd]) > odd)
    throw new InputError(`logic-1-${odd + 1}`, 'This chunk of samples is missing from the session.', remedy);
  throw new InputError(parts[odd].name, 'This chunk of samples is repeated or misnumbered.', remedy);
}

function probesOf(metadata: Map<string, string>, unitSize: number): Channel[] {
  return [...metadata].flatMap(([key, written]) => {
    const index = Number(/^probe(\d+)$/.exec(key)?.[1]) - 1;
    const name = unescaped(written).trim() || key;
    // A stored setup may have the name as the file spells it.
    const aliases = written && written !== name ? [written] : [];
    return index >= 0 && index < unitSize * 8 ? [{ name, aliases, bank: index >> 5, bit: index & 31 }] : [];
  });
}

export async function readSession(entries: ZipEntry[], entry: ZipEntry, context: ReadContext): Promise<Capture> {
  const { limits } = context;
  const metadata = await settingsOf(entry);
  const unitSize = Number(metadata.get('unitsize'));
  const channels = probesOf(metadata, unitSize);
  const parts = sampleChunks(entries);
  if (!Number.isInteger(unitSize) || unitSize > LARGEST_UNIT || !channels.length || !parts.length) {
    throw new InputError(
      'metadata',
      'The session holds no logic channels.',
      'Enable the logic channels, and capture again.',
    );
  }
  const totalBytes = parts.reduce((sum, { size }) => sum + size, 0);
  enforceLimit(limits, 'unpackedBytes', totalBytes, '');

  const masks = new Int32Array(Math.ceil(unitSize / 4));
  for (const { bank, bit } of channels) masks[bank] |= 1 << bit;
  const reader = new SampleReader(unitSize, masks);
  const timebase = {
    timeUnit: 'samples',
    origin: 0,
    statedRateHz: parseRate(metadata.get('samplerate') ?? ''),
  } as const;
  const sieve = new ChannelSieve(context.policy, channels, reader.banks);
  let [done, reported] = [0, 0];
  samples: for (const part of parts) {
    for await (const chunk of part.chunks()) {
      reader.read(chunk);
      sieve.review(timebase);
      done += chunk.length;
      const changes = reader.banks.reduce((sum, { total }) => sum + total, 0);
      enforceLimit(limits, 'changes', changes, part.name);
      if (done - reported > REPORT_EVERY_BYTES) await context.report((reported = done) / totalBytes);
      if (context.isEnough(changes)) break samples;
    }
  }
  const hasAnalog = entries.some(({ name }) => name.startsWith('analog-'));
  return sieve.sifted({
    format: 'sigrok session',
    channels,
    banks: reader.banks.map((bank) => bank.finish()),
    analog: [],
    ...timebase,
    duration: reader.samples,
    gaps: [],
    notes: hasAnalog
      ? ['The session’s analog channels were left out. To include analog channels, export the capture as CSV.']
      : [],
  });
}
