// Finds the buses in a capture without assuming any controller. They are reported even when no display is found.
import { maxBy } from '../../base/arrays.ts';
import { counted, hex, listed, printable } from '../../base/text.ts';
import { formatRate, SECOND } from '../../base/units.ts';
import type { Link } from '../../bus/link.ts';
import { ONE_SAMPLE } from '../../bus/narrow-pulses.ts';
import type { Capture } from '../../capture/capture.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { channelsOf, type Pins } from '../../wiring/pins.ts';
import { type BusKind, DATA_ROLES } from '../../wiring/roles.ts';
import { excerptFor } from '../interpretation.ts';
import { NIBBLE_BITS } from '../lines/order.ts';
import { roleByName } from '../names/roles.ts';
import { devicesOn, FEWEST_EDGES, findI2c } from './i2c.ts';
import {
  busiest,
  coherence,
  findSelect,
  isClock,
  isInStep,
  latch,
  type Latched,
  pinOf,
  type Strobe,
  strobeOf,
} from './latching.ts';
import { clocksAmong, keepsToBytes, THREE_WIRE_BITS, wiringsWithClock, wordBitsOf } from './spi.ts';
import { busOf, isOn, isTaken, rankStrobes, strobeRole } from './strobes.ts';

const ROWS_TO_LIST = 2_000_000;
const [CLOCKS_TRIED, CLOCKS_TO_READ, MOST_LISTED, FEWEST_CALLS, FEWEST_LINES] = [2, 30_000, 6, 3, 5];
/** I²C reserves the addresses below this. */
const FIRST_ADDRESS = 8;
/** Displays have 7-bit addresses from 0x20, so their address bytes start here. */
const FIRST_ADDRESS_BYTE = 0x40;
const I2C_LINES = 2;
/** How many whole I²C frames it takes to make up for a malformed one. */
const MALFORMED_FRAME_WEIGHT = 3;
/** A clock has this share of its pulses within this fraction of the pulse before. */
const [EVEN_PULSE_SHARE, WIDTH_TOLERANCE] = [0.7, 1 / 4];
/** With more than one in this many pulses only one sample long, some pulses were probably missed. */
const PULSES_PER_SINGLE_SAMPLE = 10;
/** A line with less coherence than this is not part of a parallel bus. */
const LEAST_COHERENCE = 0.3;
const SAMPLE_FASTER =
  'Capture again with a sample rate of at least 4 times the clock frequency, or slow the clock down for the capture.';

export interface Bus {
  kind: BusKind;
  pins: Pins;
  /** On I²C, the busiest. */
  address?: number;
  /** Whole sentences, such as "The capture shows SPI on CH2, CH3 and CH4." */
  words: string;
  /** What to do about what keeps it from being read as a display's. */
  remedy?: string;
  /** Whether its bytes can be listed as it is. */
  isReadable: boolean;
  isThreeWire?: boolean;
  /** Whether the analyzer has missed some of its clocks. */
  isTooFast?: boolean;
}

const on = (pins: Pins): string => `on ${listed(channelsOf(pins).map(({ name }) => printable(name)))}`;

/** Whether most pulses are about as long as the one before, as a clock's are and a data line's are not. */
function hasEvenPulses({ opens, closes }: Strobe, resolution: number): boolean {
  const widths = closes.map((close, at) => close - opens[at]);
  return (
    widths.filter((width, at) => Math.abs(width - widths[at - 1]) <= WIDTH_TOLERANCE * width + resolution).length >
    EVEN_PULSE_SHARE * widths.length
  );
}

function i2c(capture: Capture, lists: EdgeList[], resolution: number): Bus[] {
  // Among many lines, some two make a few whole frames by chance.
  const chance = Math.log2(busiest(lists, FEWEST_EDGES, Infinity).length / I2C_LINES);
  const clocks = lists.filter((list) => hasEvenPulses(strobeOf(list, 1, CLOCKS_TO_READ), resolution));
  for (const pins of findI2c(capture, lists, {}).filter(({ SCL }) => clocks.some((list) => isOn(SCL, list)))) {
    const { devices, whole, cut, odd } = devicesOn(excerptFor(capture, { pins }, ROWS_TO_LIST), pins);
    if (whole - MALFORMED_FRAME_WEIGHT * (cut + odd) <= chance || devices[0]?.address < FIRST_ADDRESS) continue;
    // Missed clocks produce addresses that were never sent, so only the busiest is listed then.
    const most = clocks.some((list) => isOn(pins.SCL, list) && hasSingleSamples(list, resolution)) ? 1 : MOST_LISTED;
    const answering = devices.flatMap(({ answered, address }) => (answered > 0 ? address : [])).slice(0, most);
    const silent = devices.find(({ answered, calls }) => answered === 0 && calls >= FEWEST_CALLS);
    const parts = [
      `The capture shows I²C ${on(pins)}.`,
      answering.length > 0 &&
        `The bus has an ACK from ${listed(answering.map((address) => `address ${hex(address)}`))}.`,
      silent && `Address ${hex(silent.address)} is sent ${counted(silent.calls, 'time')}, and always gets a NACK.`,
    ];
    const [words, remedy] = [parts.filter(Boolean).join(' '), silent && fixForSilence(silent.address)];
    return [{ kind: 'i2c', pins, address: answering.at(0), words, remedy, isReadable: answering.length > 0 }];
  }
  return [];
}

/** Boards are marked with the address byte, which is twice the address. */
function fixForSilence(address: number): string {
  const [sent, halved] = [hex(address), hex(address >> 1)];
  const fix =
    address >= FIRST_ADDRESS_BYTE && address % 2 === 0
      ? `If the display’s board is marked ${sent}, give the driver the 7-bit address ${halved}.`
      : `If ${sent} is meant for the display, check the display’s address and its supply.`;
  return `${fix} To list the traffic to ${sent}, select the module any-bus and set that I²C address (--module any-bus --i2c-address ${sent}).`;
}

function hasSingleSamples({ times }: EdgeList, resolution: number): boolean {
  return (
    times.filter((time, at) => time - times[at - 1] <= ONE_SAMPLE * resolution).length >
    times.length / PULSES_PER_SINGLE_SAMPLE
  );
}

function spi(clock: EdgeList, lists: EdgeList[], link: Link, resolution: number): Bus[] {
  const pulses = strobeOf(clock, 0, CLOCKS_TO_READ);
  if (isClock(pulses)) return [];
  const withoutRs = { ...link, pins: link.pins.filter(({ role }) => role !== 'RS') };
  const namedRs = lists.find((list) => list !== clock && list.times.length > 0 && roleByName(list.channel) === 'RS');
  const wirings = namedRs
    ? wiringsWithClock(clock, lists, { link, pins: { RS: pinOf({ list: namedRs }) } })
    : [link, withoutRs].flatMap((tried) => wiringsWithClock(clock, lists, { link: tried, pins: {} }));
  // Without a controller, RS is recognised only by changing between bytes. Missed clocks make that test useless.
  const mayLackClocks = hasSingleSamples(clock, resolution);
  const mayBeRs = lists
    .map((list) => latch(list, pulses.closes))
    .filter((line) => mayLackClocks || line.list === namedRs || (line.changes > 1 && keepsToBytes(line)));
  const likely = wirings.filter(({ pins: { RS } }) => !RS || mayBeRs.some(({ list }) => isOn(RS, list)));
  const pins = maxBy(likely, ({ cost }) => -cost)?.pins;
  if (!pins) return [];
  // A clock that is far too fast aliases to a slow one, but the data line then has one-sample pulses.
  const isTooFast = lists.some(
    (list) => isTaken({ SCL: pins.SCL, SDA: pins.SDA }, list) && hasSingleSamples(list, resolution),
  );
  const others = isTooFast && !pins.CS ? lists.filter((list) => !isTaken(pins, list)) : [];
  const select = findSelect(others.map((list) => latch(list, pulses.closes)));
  if (select) pins.CS = pinOf(select);
  const frame = lists.find((list) => isOn(pins.CS ?? pins.RS, list));
  const bits = wordBitsOf(pulses.closes, frame);
  if (!bits && !(isTooFast && pins.CS)) return [];
  const isThreeWire = bits === THREE_WIRE_BITS;
  if (isThreeWire) delete pins.RS;
  const flaws = [
    !bits && [`The SPI clock is too fast for the sample rate (${formatRate(SECOND / resolution)}).`, SAMPLE_FASTER],
    !pins.RS && !isThreeWire && ['No D/C line was found.', 'If the display has a D/C pin, probe that pin too.'],
  ].filter((flaw) => flaw !== false);
  const remedy = flaws.map(([, fix]) => fix).join(' ');
  const seen = `The capture shows ${isThreeWire ? '3-wire ' : ''}SPI ${on(pins)}.`;
  const words = [seen, ...flaws.map(([flaw]) => flaw)].join(' ');
  return [{ kind: 'serial', pins, words, remedy, isReadable: bits !== undefined, isThreeWire, isTooFast: !bits }];
}

/** Without a controller, RS is taken to be the line that changes least, and the data lines are in the file's order. */
function parallel(lists: EdgeList[], resolution: number, mayBeSpi: boolean): Bus[] {
  const [strobe] = rankStrobes(lists, ['80', '68'], {});
  if (!strobe || isClock(strobe)) return [];
  const lines = lists
    .filter((list) => list !== strobe.list)
    .map((list) => latch(list, strobe.closes))
    .filter((line) => coherence(line) > LEAST_COHERENCE);
  if (lines.length < FEWEST_LINES || !(isInStep(lines, strobe) || (!mayBeSpi && hasEvenPulses(strobe, resolution))))
    return [];
  const [rs]: Latched[] = lines.toSorted((a, b) => a.changes - b.changes);
  const data = lines.filter((line) => line !== rs).slice(0, DATA_ROLES.length);
  const lowest = data.length === NIBBLE_BITS ? NIBBLE_BITS : 0;
  const kind = busOf(strobe);
  const pins = {
    [strobeRole(kind)]: pinOf(strobe),
    RS: pinOf(rs),
    ...Object.fromEntries(data.map((line, bit) => [DATA_ROLES[lowest + bit], pinOf(line)])),
  };
  const words = `The capture shows a parallel bus of ${lines.length} lines, with its strobe ${on({ E: pinOf(strobe) })}.`;
  return [{ kind, pins, words, isReadable: true }];
}

/** What to say of lines whose pulses are so short that others may have been missed. */
export function slowSampling(lists: EdgeList[], resolution: number): [cause: string, remedy: string] | undefined {
  const [line] = busiest(
    // A design's own clock changes at every step of the simulation.
    lists.filter((list) => hasSingleSamples(list, resolution) && !isClock(strobeOf(list, 0, CLOCKS_TO_READ))),
    FEWEST_EDGES,
    1,
  );
  return (
    line && [
      `Many pulses ${on({ E: pinOf({ list: line }) })} are only one sample long, so the sample rate (${formatRate(SECOND / resolution)}) may be too low.`,
      SAMPLE_FASTER,
    ]
  );
}

/** `link` is four-wire SPI's. */
export function survey(capture: Capture, lists: EdgeList[], link: Link, resolution: number): Bus[] {
  const framed = i2c(capture, lists, resolution);
  const others = lists.filter((list) => !framed.some(({ pins }) => isTaken(pins, list)));
  const serial = clocksAmong(others, CLOCKS_TRIED).flatMap((clock) => spi(clock, others, link, resolution));
  const wide = parallel(
    others,
    resolution,
    serial.some(({ isReadable }) => isReadable),
  );
  return [...framed, ...(wide.length ? wide : serial.slice(0, 1))];
}
