// A link is one way to connect a host to a controller: a bus, its pins, and how its edges become transfers.
import type { Capture } from '../capture/capture.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import type { Rule } from '../findings/rule.ts';
import type { TimingChecker } from '../timing/checker.ts';
import type { Limit, TimingTable } from '../timing/table.ts';
import type { Board } from '../wiring/board.ts';
import type { PinSpec } from '../wiring/pin-spec.ts';
import type { PinMap, Pins } from '../wiring/pins.ts';
import type { BusKind, Role } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';
import type { BusResult } from './bus-result.ts';
import type { Stretch } from './stretches.ts';
import type { Transfers } from './transfers.ts';

/** The bits that may change during a status read. A chip can only become ready then, so most change in one direction. */
export interface StatusFlags {
  rise?: number;
  fall?: number;
}

/** What only the controller, or the interpretation, knows of how the lines are used. */
export interface Usage {
  /** Narrows the data lines that count, where the controller is in 4-bit mode. */
  dataLinesOfStep?: Uint8Array;
  /** The level of RS in a status read. */
  status?: { level: number; flags: StatusFlags };
  /** The display's I²C address. */
  address?: number;
}

export interface Link {
  /** The bus at the probes. */
  bus: BusKind;
  name: string;
  pins: PinSpec[];
  /** Those that `decode` reports. */
  rules: Rule[];
  decode(stretch: Stretch, checker: TimingChecker, result: BusResult, usage: Usage): void;
  /** Whether RS comes as a ninth bit, before each byte. */
  isThreeWire?: boolean;
  /** How to send a byte, where the controller has a framing of its own. */
  framing?: string;
  /** Whether D0-D3 may be left open. */
  allowsFourBits?: boolean;
  /** Completes a wiring where the channels alone leave something open, such as a polarity. */
  settle?(pins: Pins, capture: Pick<Capture, 'banks'>, board: Board): Pins;
  /** What `settle` took for granted. */
  assumptions?(pins: Pins, board: Board): string[];
  /** The addresses of a controller that speaks I²C itself. */
  addresses?: number[];
  backpack?: Backpack;
}

/** A backpack's port over time, and what else its bus carried. */
export interface Port {
  address?: number;
  /** Its pins, as a capture of their own. */
  capture: Pick<Capture, 'banks' | 'channels' | 'gaps'>;
  writes: number;
  nacks: { time: number; isData: boolean }[];
  /** The writes to an expander's registers other than its port, by their names in its datasheet. */
  settings: { time: number; register: string; value: number }[];
  /** The writes that changed only pins which were configured as inputs. */
  idleWrites: number;
  /** Every byte on the bus that was for another device. */
  otherBytes: number;
}

/** The absolute maxima, in volts, and where the datasheet gives them. */
export interface Rating {
  supply: number;
  /** How far above the supply an input may be. Left out: 0.3. */
  inputAbove?: number;
  section: string;
}

/** A chip between the probes and the module, whose outputs drive another link. */
export interface Backpack {
  inner: Link;
  /** The known pin maps of its port, the common one first. */
  wirings: PinMap[];
  /** Whether the traffic is this chip's. At an address that the user asked for, it need not be one that the chip can have. */
  isAt(trace: Trace, address: number | undefined, isAsked: boolean): boolean;
  /** The pin of the port that turns the backlight on when it is high, on boards with the common wiring. */
  backlight?: number;
  /** Its addresses with no jumper set. */
  usualAddresses: number[];
  /** The chips and their addresses, to follow "behind". */
  described: string;
  /** The timing limits of the bus between the host and the backpack. */
  limits(vdd: number): Limit[];
  /** Measures that bus, where it is not I²C. `transfers` are those that reached the module. */
  time?(trace: Trace, checker: TimingChecker, transfers: Transfers): void;
  /** The probes' lines end at this chip, so its levels and its maxima count, and not the module's. */
  levels: Pick<TimingTable, 'inputLow' | 'inputHigh'>;
  rating: Rating;
  ignoresSpikesNs?: number;
  missingAcknowledge?: Rule;
  diagnose?(port: Port, when: (time: number) => string): Diagnosis[];
  decode(trace: Trace, address: number | undefined): Port;
}

/** The link that ends at the module's own pins. */
export const moduleLinkOf = (link: Link): Link => link.backpack?.inner ?? link;
export const hasPin = ({ pins }: Link, role: Role): boolean => pins.some((pin) => pin.role === role);
export const isParallel = ({ bus }: Pick<Link, 'bus'>): boolean => bus === '68' || bus === '80';
export const isPortName = (name: string): boolean => /^!?P(1[0-5]|\d)$/i.test(name);
