// An analyzer's own file keeps each channel apart. This merges them in the order of time, a batch at a time.
import { lowestBit, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { BankBuilder } from '../bank-builder.ts';
import type { Capture } from '../capture.ts';
import { ChannelSieve } from '../channel-sieve.ts';
import { enforceLimit } from '../limits.ts';
import type { ReadContext } from '../reader.ts';

export const BATCH = 1 << 14;

export interface ChannelEdges {
  name: string;
  aliases: string[];
  /** The samples at which it changes, in order. It starts low, so one that is high at first has an edge there. A batch holds until the next is asked for. */
  batches: AsyncIterator<Float64Array> | Iterator<Float64Array>;
}

/** What the file says of the whole. Samples count from the analyzer's first. */
export interface Recording {
  format: string;
  rateHz: number;
  first: number;
  end: number;
  trigger: number;
  notes: string[];
  wiring?: Capture['wiring'];
}

/** For a file that does not match the expected layout. The makers do not document theirs, so an export is offered too. */
export function unreadable(place: string, cause: string, exporting: string): InputError {
  return new InputError(place, cause, `Save the capture again. Or ${exporting}, and open the exported file.`);
}

/** Small enough to stay in the processor's cache. */
const WINDOW_SAMPLES = 1 << 16;

/** Sorts edges by laying them out on a window of samples, which takes the same time however many channels there are. */
class Merger {
  readonly at: Int32Array;
  private levels = 0;
  /** For each sample of the window, the channels that change; and a bit for each sample, and for each 32, that has any. */
  private readonly flips = new Int32Array(WINDOW_SAMPLES);
  private readonly marks = new Int32Array(WINDOW_SAMPLES >> 5);
  private readonly groups = new Int32Array(WINDOW_SAMPLES >> 10);

  constructor(
    private readonly bank: BankBuilder,
    private readonly batches: Float64Array[],
    private readonly recording: Recording,
  ) {
    this.at = new Int32Array(batches.length);
  }

  /** Takes edges until a batch is used up. Gives that channel, or -1 at the end. */
  run(): number {
    const { batches, at } = this;
    const lasts = batches.map((batch) => batch.at(-1) ?? Infinity);
    const until = Math.min(...lasts);
    for (
      let start;
      (start = Math.min(...batches.map((batch, bit) => batch[at[bit]] ?? Infinity))) <= until && start < Infinity;
    ) {
      const length = Math.min(WINDOW_SAMPLES, until + 1 - start);
      for (let bit = 0; bit < batches.length; bit++) this.layOut(bit, start, length);
      this.collect(start, length);
    }
    return until < Infinity ? lasts.indexOf(until) : -1;
  }

  private layOut(bit: number, start: number, length: number): void {
    const { flips, marks, groups } = this;
    const [batch, stop] = [this.batches[bit], start + length];
    let at = this.at[bit];
    for (; at < batch.length && batch[at] < stop; at++) {
      const sample = (batch[at] - start) | 0;
      flips[sample] ^= 1 << bit;
      marks[sample >> 5] |= 1 << sample;
      groups[sample >> 10] |= 1 << (sample >> 5);
    }
    this.at[bit] = at;
  }

  private collect(start: number, length: number): void {
    const { flips, marks, groups, bank } = this;
    const { first, end } = this.recording;
    bank.reserve(length);
    const { times, levels: rows, kept } = bank;
    let { levels } = this;
    let { count } = bank;
    for (let group = 0; group << 10 < length; group++) {
      for (let words = groups[group]; words; words &= words - 1) {
        const word = (group << 5) | lowestBit(words);
        for (let bits = marks[word]; bits; bits &= bits - 1) {
          const sample = (word << 5) | lowestBit(bits);
          levels ^= flips[sample];
          flips[sample] = 0;
          const time = start + sample - first;
          if (time <= times[count - 1]) rows[count - 1] = levels & kept;
          else if (start + sample < end && (levels & kept) !== rows[count - 1]) {
            times[count] = time;
            rows[count++] = levels & kept;
          }
        }
        marks[word] = 0;
      }
      groups[group] = 0;
    }
    [this.levels, bank.count] = [levels, count];
  }
}

async function nextBatch({ batches }: ChannelEdges): Promise<Float64Array> {
  for (let next = await batches.next(); !next.done; next = await batches.next())
    if (next.value.length) return next.value;
  return new Float64Array();
}

export async function mergeChannels(all: ChannelEdges[], recording: Recording, context: ReadContext): Promise<Capture> {
  const { format, rateHz, first, end, trigger, notes, wiring } = recording;
  enforceLimit(context.limits, 'channels', all.length, '');
  const channels = all.map(({ name, aliases }, index) => ({ name, aliases, bank: index >> 5, bit: index & 31 }));
  const banks = range(Math.ceil(all.length / 32)).map(() => new BankBuilder());
  const timebase = { timeUnit: 'samples', origin: first - trigger, statedRateHz: rateHz } as const;
  const sieve = new ChannelSieve(context.policy, channels, banks);
  let duration = end - first;
  try {
    for (const [index, bank] of banks.entries()) {
      const inBank = all.slice(32 * index, 32 * index + 32);
      const batches: Float64Array[] = [];
      for (const channel of inBank) batches.push(await nextBatch(channel));
      bank.put(0, 0);
      const merger = new Merger(bank, batches, recording);
      for (let bit; (bit = merger.run()) >= 0;) {
        const reached = batches[bit][batches[bit].length - 1];
        [batches[bit], merger.at[bit]] = [await nextBatch(inBank[bit]), 0];
        sieve.review(timebase);
        const changes = banks.reduce((sum, { total }) => sum + total, 0);
        enforceLimit(context.limits, 'changes', changes, inBank[bit].name);
        await context.report(Math.min(1, (index + Math.max(0, reached - first) / (end - first)) / banks.length));
        if (banks.length === 1 && context.isEnough(changes)) {
          duration = Math.min(duration, reached - first);
          break;
        }
      }
    }
  } finally {
    for (const { batches } of all) await batches.return?.();
  }
  return sieve.sifted({
    format,
    channels,
    banks: banks.map((bank) => bank.finish()),
    analog: [],
    ...timebase,
    duration,
    gaps: [],
    notes,
    wiring,
  });
}
