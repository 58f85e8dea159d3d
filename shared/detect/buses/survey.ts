// What the lines carry, knowing no chip. It is worth telling even where no display is found.
import { counted, hex, listed, printable } from '../../base/text.ts';
import { formatRate, SECOND } from '../../base/units.ts';
import type { Link } from '../../bus/link.ts';
import type { Capture } from '../../capture/capture.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { channelsOf, type Pins } from '../../wiring/pins.ts';
import { type BusKind, DATA_ROLES } from '../../wiring/roles.ts';
import { excerptFor } from '../reading.ts';
import { devicesOn, findI2c } from './i2c.ts';
import { coherence, findSelect, isClock, latch, type Latched, pinOf, strobeOf } from './latching.ts';
import { clocksAmong, wiringsWithClock, wordBitsOf } from './spi.ts';
import { busOf, isOn, isTaken, rankStrobes, strobeRole } from './strobes.ts';
import { ONE_SAMPLE } from '../../bus/narrow-pulses.ts';

const ROWS_TO_LIST = 2_000_000;
const [CLOCKS_TRIED, CLOCKS_TO_READ, MOST_LISTED, FEWEST_CALLS, FEWEST_LINES] = [2, 4000, 6, 3, 5];
const SAMPLE_FASTER = 'Capture again at four times the clock or more, or lower the clock for the capture.';

export interface Bus {
  kind: BusKind;
  pins: Pins;
  /** On I²C, the busiest. */
  address?: number;
  /** Such as "SPI on channels 2, 3 and 4". */
  words: string;
  /** What to do about what keeps it from being read as a display's. */
  remedy?: string;
  /** Whether its bytes can be listed as it is. */
  isReadable: boolean;
  isThreeWire?: boolean;
}

const on = (pins: Pins): string => `on ${listed(channelsOf(pins).map(({ name }) => printable(name)))}`;

function i2c(capture: Capture, lists: EdgeList[]): Bus[] {
  return findI2c(capture, lists, {})
    .slice(0, 1)
    .map((pins) => {
      const { devices } = devicesOn(excerptFor(capture, { pins }, ROWS_TO_LIST), pins);
      const answering = devices.filter(({ answered }) => answered > 0);
      const silent = devices.find(({ answered, calls }) => answered === 0 && calls >= FEWEST_CALLS);
      const parts = [
        answering.length > 0 &&
          `with frames for ${listed(answering.slice(0, MOST_LISTED).map(({ address }) => hex(address)))}`,
        silent && `with ${counted(silent.calls, 'call')} to ${hex(silent.address)} that nothing answers`,
      ].filter(Boolean);
      // Boards are marked with the address byte, which is twice the address.
      const remedy =
        silent && silent.address >= 0x40 && silent.address % 2 === 0
          ? `If ${hex(silent.address)} is marked on the display’s board, its driver needs ${hex(silent.address >> 1)}.`
          : silent &&
            `If ${hex(silent.address)} is meant for the display, check its address and its supply, or look closer with --i2c-address ${hex(silent.address)}.`;
      const words = [`I²C ${on(pins)}`, ...parts].join(', ');
      return { kind: 'i2c', pins, address: answering.at(0)?.address, words, remedy, isReadable: answering.length > 0 };
    });
}

function hasSingleSamples({ times }: EdgeList, resolution: number): boolean {
  return times.filter((time, at) => time - times[at - 1] <= ONE_SAMPLE * resolution).length > times.length / 10;
}

function spi(clock: EdgeList, lists: EdgeList[], link: Link, resolution: number): Bus[] {
  const withoutRs = { ...link, pins: link.pins.filter(({ role }) => role !== 'RS') };
  const pins = [link, withoutRs].flatMap((own) => wiringsWithClock(clock, lists, { link: own, pins: {} })).at(0)?.pins;
  if (!pins) return [];
  const { closes } = strobeOf(clock, 0, CLOCKS_TO_READ);
  // A clock that is far too fast shows as a slow one, but its data gives it away.
  const isTooFast = lists.some(
    (list) => isTaken({ SCL: pins.SCL, SDA: pins.SDA }, list) && hasSingleSamples(list, resolution),
  );
  const others = isTooFast && !pins.CS ? lists.filter((list) => !isTaken(pins, list)) : [];
  const select = findSelect(others.map((list) => latch(list, closes)));
  if (select) pins.CS = pinOf(select);
  const frame = lists.find((list) => isOn(pins.CS ?? pins.RS, list));
  const bits = wordBitsOf(closes, frame);
  if (!bits && !(isTooFast && pins.CS)) return [];
  const isThreeWire = bits === 9;
  if (isThreeWire) delete pins.RS;
  const flaws = [
    !bits && [`a clock too fast for ${formatRate(SECOND / resolution)}`, SAMPLE_FASTER],
    !pins.RS && !isThreeWire && ['no D/C line', 'If the display has a D/C pin, probe that too.'],
  ].filter((own) => own !== false);
  const lacks = flaws.length ? `, with ${flaws.map(([flaw]) => flaw).join(', and ')}` : '';
  const remedy = flaws.map(([, cure]) => cure).join(' ');
  const words = `${isThreeWire ? '3-wire ' : ''}SPI ${on(pins)}${lacks}`;
  return [{ kind: 'serial', pins, words, remedy, isReadable: bits !== undefined, isThreeWire }];
}

/** With no chip to go by, RS is the calmest line, and the data lines are in the file's order. */
function parallel(lists: EdgeList[]): Bus[] {
  const [strobe] = rankStrobes(lists, ['80', '68'], {});
  if (!strobe || isClock(strobe)) return [];
  const lines = lists
    .filter((list) => list !== strobe.list)
    .map((list) => latch(list, strobe.closes))
    .filter((line) => coherence(line) > 1 / 2);
  if (lines.length < FEWEST_LINES) return [];
  const [rs]: Latched[] = lines.toSorted((a, b) => a.changes - b.changes);
  const data = lines.filter((line) => line !== rs).slice(0, 8);
  const kind = busOf(strobe);
  const pins = {
    [strobeRole(kind)]: pinOf(strobe),
    RS: pinOf(rs),
    ...Object.fromEntries(data.map((line, bit) => [DATA_ROLES[bit], pinOf(line)])),
  };
  const words = `a parallel bus of ${lines.length} lines, with its strobe ${on({ E: pinOf(strobe) })}`;
  return [{ kind, pins, words, isReadable: data.length === 8 }];
}

/** `link` is four-wire SPI's. */
export function survey(capture: Capture, lists: EdgeList[], link: Link, resolution: number): Bus[] {
  const framed = i2c(capture, lists);
  const others = lists.filter((list) => !framed.some(({ pins }) => isTaken(pins, list)));
  const wide = parallel(others);
  const serial = wide.length
    ? []
    : clocksAmong(others, CLOCKS_TRIED).flatMap((clock) => spi(clock, others, link, resolution));
  return [...framed, ...wide, ...serial.slice(0, 1)];
}
