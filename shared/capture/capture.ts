import type { Rows } from './rows.ts';
import type { ScanJob } from './scan-ring.ts';

/** Up to 32 channels that share one list of moments. Row 0 holds the levels at time 0. */
export type Bank = Rows;

export interface ChannelName {
  /** Unique in its capture. */
  name: string;
  /** Other spellings that `--map` accepts. */
  aliases: string[];
}

export interface Channel extends ChannelName {
  bank: number;
  bit: number;
  /** One bit of a vector that the file declares. Its bits are neighbours in the bank, the least significant first. */
  isOfWord?: boolean;
}

export interface AnalogChannel extends ChannelName {
  times: Float64Array;
  volts: Float32Array;
}

/** A span that was not recorded. The lines keep their last levels through it, and take their new ones at `to`. */
export interface Gap {
  from: number;
  to: number;
}

/** A file's signals. Times count from the file's first moment. */
export interface Capture {
  format: string;
  channels: Channel[];
  banks: Bank[];
  analog: AnalogChannel[];
  /** `samples`: the file has only sample numbers, and needs a rate before it can be measured. */
  timeUnit: 'ps' | 'samples';
  /** The file's own time of its first moment. */
  origin: number;
  duration: number;
  /** Set when only a span of the file was read. `origin` and `duration` are then those of the span. */
  isPart?: boolean;
  /** Set when the reading stopped early, to show the start of a long file. */
  isUnfinished?: boolean;
  /** Sorted and disjoint, in the unit of the banks' times. */
  gaps: Gap[];
  statedRateHz?: number;
  /** Set when sample numbers are all multiples of the first: they may be times from sigrok-cli with no header. */
  commonStep?: number;
  simulated?: boolean;
  /** Set when the file lists every sample. */
  rowSpacing?: number;
  /** The channel for each role, as the file's own decoder settings have them. */
  wiring?: Record<string, string>;
  /** What was left out or taken for granted while reading. */
  notes: string[];
}

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Unpacks gzip, and throws if it is damaged. */
export type Inflater = (packed: AsyncIterable<Uint8Array<ArrayBuffer>>) => AsyncIterable<Uint8Array>;

/** Something to read a capture from. A chunk need only stay valid until the next is asked for. */
export interface Source {
  name?: string;
  size?: number;
  chunks(): Chunks;
  /** Where the host has a better one than the web platform's. */
  inflate?: Inflater;
  /** Where the host has a second thread: has that run `ScanRing.serve`. */
  startScanner?: (job: ScanJob) => void;
}

/** Gives repeated names a number, since wirings refer to channels by name. */
export function makeNamesUnique(channels: readonly ChannelName[]): void {
  const uses = new Map<string, number>();
  for (const channel of channels) {
    const earlier = uses.get(channel.name) ?? 0;
    uses.set(channel.name, earlier + 1);
    if (earlier) channel.name += ` (${earlier + 1})`;
  }
}

/** The files of one capture, as a host provides them. */
export interface OpenedFiles {
  name: string;
  sources: Source[];
  /** To be asked for after reading. */
  sha256(): Promise<string | undefined>;
}

/** Whether a channel ever changes, in its bank's first `rowCount` rows. */
export function moves({ banks }: Pick<Capture, 'banks'>, { bank, bit }: Channel, rowCount?: number): boolean {
  const [rows, mask] = [rowCount === undefined ? banks[bank] : banks[bank].slice(0, rowCount), 1 << bit];
  for (let row = 0; (row = rows.nextChange(row, mask, 1)) > 0;) if (rows.changesAt(row) & mask) return true;
  return false;
}
