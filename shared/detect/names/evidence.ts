// What the channels' names say for or against there being a display at all, in bits.
import type { Channel } from '../../capture/capture.ts';
import { CHIP_NAMES } from '../../controllers/registry.ts';
import { MOST_ANALYZER_CHANNELS, roleByName } from './roles.ts';
import { channelsOf, pinEntries, type Pins } from '../../wiring/pins.ts';
import type { Interpretation } from '../interpretation.ts';

const DISPLAY = new RegExp(`lcd|lcm|disp|${CHIP_NAMES}`, 'i');
/** A0 is also an address line, and DI a data input. */
const SHARED_WITH_OTHERS = /(^|[^a-z])(a_?0|di)([^a-z\d]|$)/i;
const OTHER_BUS =
  /^(ale|psen|m1|mreq|iorq|rfsh|phi\d?|a([89]|[12]\d)|ad\d+|addr(ess)?\d*|dav|nrfd|ndac|atn|eoi|srq|miso|[tr]xd?|rts|cts|tck|tms|td[io])$/;
const CLOCK = /(^|[^a-z])(clk|clock)/i;
const FEWEST_OF_A_BUS = 4;

export const NAMES_A_DISPLAY = 20;
const MAY_NAME_A_DISPLAY = 5;
/** For each pin that was taken from another bus, and once for such a bus being there. */
const OF_ANOTHER_BUS = 8;
/** A firmware's lines lie on a port or two; a search through a design picks them from anywhere. */
const FREE_VECTORS = 2;

const plainLeaf = ({ name }: Channel): string =>
  name
    .toLowerCase()
    .replace(/^.*\./, '')
    .replace(/[^a-z\d]/g, '');
const isOfOtherBus = (channel: Channel): boolean => OTHER_BUS.test(plainLeaf(channel));

/** One such name may be a microcontroller's pin in other use. Several are that bus itself, and need no searching. */
export function linesOfOtherBuses(channels: readonly Channel[]): Channel[] {
  const lines = channels.filter(isOfOtherBus);
  const isBusThere = lines.length >= FEWEST_OF_A_BUS && !lines.every((line) => /^a\d/.test(plainLeaf(line)));
  return isBusThere ? lines : [];
}

function evidenceFor(channels: readonly Channel[], { pins }: Interpretation): number {
  const [select, strobe] = [pins.RS?.channel, (pins.E ?? pins.E1 ?? pins.WR ?? pins.SCL)?.channel];
  if ([select, strobe].some((channel) => channel && DISPLAY.test(channel.name))) return NAMES_A_DISPLAY;
  const others = channels.some(isOfOtherBus) ? -OF_ANOTHER_BUS : 0;
  if (!select || roleByName(select) !== 'RS') return others;
  if (SHARED_WITH_OTHERS.test(select.name))
    return others + (channels.some((channel) => plainLeaf(channel) === 'a1') ? 0 : MAY_NAME_A_DISPLAY);
  // Among a design's many signals, any short name turns up.
  return channels.length > MOST_ANALYZER_CHANNELS ? MAY_NAME_A_DISPLAY : NAMES_A_DISPLAY;
}

function evidenceAgainst(guessed: Pins): number {
  const misused = pinEntries(guessed).filter(
    ([role, { channel }]) => channel && (isOfOtherBus(channel) || (role !== 'SCL' && CLOCK.test(channel.name))),
  );
  const vectors = new Set(channelsOf(guessed).flatMap(({ name }) => /^.*(?=\[\d+\]$)/.exec(name) ?? []));
  return OF_ANOTHER_BUS * (misused.length + Math.max(0, vectors.size - FREE_VECTORS));
}

/** `given` is what the user mapped. To map RS or a strobe is to say that there is a display. */
export function nameEvidence(channels: readonly Channel[], interpretation: Interpretation, given: Pins): number {
  if ((given.RS ?? given.E ?? given.WR)?.channel) return NAMES_A_DISPLAY;
  return evidenceFor(channels, interpretation) - evidenceAgainst(interpretation.pins);
}
