// A tolerance says that a popular driver violates a limit and mostly works. It covers only what that driver does.
import type { FaultId } from '../findings/fault.ts';
import type { Interval } from '../timing/intervals.ts';
import type { Direction } from '../timing/pin-words.ts';
import type { BusKind } from '../wiring/roles.ts';

/** What public reports show to go wrong inside a tolerance, as a sentence with no full stop; and those reports. */
export interface Failures {
  seen: string;
  source: string;
}

/** What the driver sends from the violating transfer on, and how long it then leaves the bus idle. */
export interface Situation {
  bytes: number[];
  idleNs?: number;
}

export interface Tolerance {
  /** What the driver does, as a sentence that stands alone and has no full stop; and the file that shows it. */
  shipped: string;
  source: string;
  failures?: Failures;
  /** The bus at the probes, or one link of it by its name. Left out: any. */
  bus?: BusKind;
  link?: string;
  /** For the intervals of a timing table. Left out: writes. */
  on?: Direction;
  /** A mean clock rate, which covers the intervals that the measured clock itself gives. */
  clockHz?: number;
  /** Or rules and intervals, down to `leastNs` on the wire, where the datasheet asks for at most `limitUpToNs`. */
  covers?: (FaultId | Interval)[];
  leastNs?: number;
  limitUpToNs?: number;
  /** For a rule that is not of a timing table: the details, such as the codes, that are covered. Left out: all. */
  details?: number[];
  situation?: Situation;
}

/** The units of a tolerance's figures. */
export const [US, MS, MHZ] = [1e3, 1e6, 1e6];

export const describeFailures = ({ seen, source }: Failures): string => `${seen} (${source}).`;
