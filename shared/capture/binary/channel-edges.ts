// An analyzer's own file keeps each channel apart. This merges them in the order of time, a batch at a time.
import { range } from '../../base/arrays.ts';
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
  /** The samples at which it changes, in order. It starts low, so one that is high at first has an edge there. */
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

/** For a file that is not as its layout, which no maker documents, was worked out to be. */
export function unreadable(place: string, cause: string, exporting: string): InputError {
  return new InputError(place, cause, `Save it again; or ${exporting}, and open that.`);
}

/** Takes the edges of up to 32 channels until one of their batches is used up. Gives that channel, or -1 at the end. */
function mergeBatches(
  bank: BankBuilder,
  batches: Float64Array[],
  at: Int32Array,
  state: { levels: number },
  { first, end }: Recording,
): number {
  const heads = Float64Array.from(batches, (batch, bit) => batch[at[bit]] ?? Infinity);
  let time = Math.min(...heads);
  let { levels } = state;
  let usedUp = -1;
  // One pass over the channels takes every edge of a moment, and finds the next moment.
  while (time < Infinity && usedUp < 0) {
    let next = Infinity;
    for (let bit = 0; bit < heads.length && usedUp < 0; bit++) {
      if (heads[bit] === time) {
        levels ^= 1 << bit;
        if (++at[bit] === batches[bit].length) usedUp = bit;
        else heads[bit] = batches[bit][at[bit]];
      }
      if (heads[bit] < next) next = heads[bit];
    }
    if (time < end) bank.put(Math.max(0, time - first), levels);
    time = next;
  }
  state.levels = levels;
  return usedUp;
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
  try {
    for (const [index, bank] of banks.entries()) {
      const own = all.slice(32 * index, 32 * index + 32);
      const [batches, at, state] = [[] as Float64Array[], new Int32Array(own.length), { levels: 0 }];
      for (const channel of own) batches.push(await nextBatch(channel));
      bank.put(0, 0);
      for (let bit; (bit = mergeBatches(bank, batches, at, state, recording)) >= 0;) {
        const reached = batches[bit][batches[bit].length - 1];
        [batches[bit], at[bit]] = [await nextBatch(own[bit]), 0];
        sieve.review(timebase);
        enforceLimit(
          context.limits,
          'changes',
          banks.reduce((sum, { total }) => sum + total, 0),
          own[bit].name,
        );
        await context.report(Math.min(1, (index + Math.max(0, reached - first) / (end - first)) / banks.length));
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
    duration: end - first,
    gaps: [],
    notes,
    wiring,
  });
}
