// Keeps channels and spans that are not needed from filling the memory while a file is read.
import { groupBy } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { grouped, listed, printable, quoted } from '../base/text.ts';
import { SECOND } from '../base/units.ts';
import type { BankBuilder } from './bank-builder.ts';
import { type Capture, type Channel, type ChannelName, makeNamesUnique } from './capture.ts';
import { freeRunningBits } from './free-running.ts';
import type { Part } from './part.ts';

export type ChannelUse = 'bus' | 'spare' | 'unknown';

/** What the user, and the names, say of the channels before any traffic is seen. */
export interface ChannelPolicy {
  /** Such a channel stays in the capture as a flat line. */
  isSkipped(channel: ChannelName): boolean;
  usesOf(channels: readonly Channel[]): (channel: Channel) => ChannelUse;
  /** Left out: all of it. */
  part?: Part;
}

/** What a bank's times mean. */
export type Timebase = Pick<Capture, 'timeUnit' | 'origin' | 'statedRateHz' | 'commonStep'>;

const ROWS_IN_A_STRETCH = 1 << 20;
/** Checking only these last rows is enough to rule out a clock in most stretches. */
const ROWS_IN_A_GLANCE = 1 << 12;
const MOST_ROWS_OF_UNKNOWN_CLOCK = 12_000_000;
const NAMES_SHOWN = 4;

const bitsOf = (channels: readonly Channel[]): number => channels.reduce((all, { bit }) => all | (1 << bit), 0);

function namesOf(channels: readonly Channel[]): string {
  const names = channels.slice(0, NAMES_SHOWN).map(({ name }) => quoted(name));
  return listed(channels.length > names.length ? [...names, `${channels.length - names.length} more`] : names);
}

export class ChannelSieve {
  private readonly channels: Channel[];
  private readonly watches: { bank: BankBuilder; inBank: Channel[]; seenTo: number; clockRows: number }[];
  private readonly leftOut: Channel[] = [];
  private useOf: ((channel: Channel) => ChannelUse) | undefined;

  constructor(
    private readonly policy: ChannelPolicy | undefined,
    channels: readonly Channel[],
    banks: readonly BankBuilder[],
  ) {
    this.channels = channels.map((channel) => ({ ...channel }));
    makeNamesUnique(this.channels);
    const byBank = policy ? [...groupBy(this.channels, ({ bank }) => bank)] : [];
    this.watches = byBank.map(([index, inBank]) => ({ bank: banks[index], inBank, seenTo: 0, clockRows: 0 }));
    for (const { bank, inBank } of this.watches)
      bank.leaveOut(bitsOf(inBank.filter((channel) => policy?.isSkipped(channel))));
  }

  /** To be called as the banks grow. Leaves out a clock that is known to be spare, and throws if a clock of unknown use grows too large. */
  review(timebase?: Timebase): void {
    for (const watch of this.watches) {
      const { bank, inBank, seenTo } = watch;
      const last = bank.total - 1;
      if (last - seenTo < ROWS_IN_A_STRETCH) continue;
      const rows = bank.finish();
      const clocksSince = (row: number): Record<ChannelUse, Channel[]> => {
        const bits = freeRunningBits(rows, row, last);
        return this.byUse(inBank.filter(({ bit }) => (bits >>> bit) & 1));
      };
      const glance = clocksSince(last - ROWS_IN_A_GLANCE);
      const mayMatter = glance.spare.length > 0 || (glance.unknown.length > 0 && glance.bus.length === 0);
      const { bus, spare, unknown } = mayMatter ? clocksSince(seenTo) : glance;
      watch.clockRows = unknown.length && !bus.length ? watch.clockRows + last - seenTo : 0;
      if (watch.clockRows > MOST_ROWS_OF_UNKNOWN_CLOCK) throw clockError(unknown);
      if (spare.length) bank.leaveOut(bitsOf(spare));
      this.leftOut.push(...spare);
      watch.seenTo = bank.total - 1;
    }
    if (timebase) this.forgetOutsidePart(timebase);
  }

  /** The capture without the clocks that were left out, and with a note of them. */
  sifted(capture: Capture): Capture {
    const { leftOut } = this;
    if (leftOut.length === 0) return capture;
    const isKept = ({ bank, bit }: Channel): boolean =>
      !leftOut.some((clock) => clock.bank === bank && clock.bit === bit);
    const note = `The free-running clock on ${namesOf(leftOut)} is not part of the display’s bus, and was left out. To keep a channel, give it a role in the wiring (--map).`;
    return { ...capture, channels: capture.channels.filter(isKept), notes: [...capture.notes, note] };
  }

  private forgetOutsidePart({ timeUnit, origin, statedRateHz, commonStep }: Timebase): void {
    const { part } = this.policy ?? {};
    const tick = timeUnit === 'ps' ? 1 : SECOND / (part?.sampleRateHz ?? statedRateHz ?? NaN);
    // Until the timebase is sure, all is kept, and the part is cut out afterwards.
    if (!part || !tick || (commonStep ?? 1) > 1) return;
    const [from, to] = [part.from ?? -Infinity, part.to ?? Infinity].map((moment) => moment / tick - origin);
    for (const watch of this.watches) {
      const before = watch.bank.total;
      watch.bank.keepOnly(from - 1, to + 1);
      watch.seenTo = Math.max(0, watch.seenTo - (before - watch.bank.total));
    }
  }

  /** A signal that has several names is spare only if every name says so. */
  private byUse(clocks: Channel[]): Record<ChannelUse, Channel[]> {
    const sorted: Record<ChannelUse, Channel[]> = { bus: [], spare: [], unknown: [] };
    for (const names of groupBy(clocks, ({ bit }) => bit).values()) {
      const uses = names.map((channel) => (this.useOf ??= this.policy?.usesOf(this.channels))?.(channel));
      sorted[uses.includes('bus') ? 'bus' : uses.includes('unknown') ? 'unknown' : 'spare'].push(names[0]);
    }
    return sorted;
  }
}

function clockError(clocks: Channel[]): InputError {
  const names = printable(clocks.map(({ name }) => name).join(','));
  return new InputError(
    '',
    `A free-running clock on ${namesOf(clocks)} has more than ${grouped(MOST_ROWS_OF_UNKNOWN_CLOCK)} edges, and would fill the memory.`,
    `Export the capture without the clock, or skip that channel (--skip-channel "${names}"). If the clock is part of the display’s bus, give it a role in the wiring (--map).`,
  );
}
