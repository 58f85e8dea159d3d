// Which channels play no part: those that the user skips, and those beside a bus that is whole by name.
import { InputError } from '../base/errors.ts';
import { quoted } from '../base/text.ts';
import { rebuilt } from '../capture/bank-builder.ts';
import type { Bank, Capture, Channel, ChannelName } from '../capture/capture.ts';
import type { ChannelPolicy } from '../capture/channel-sieve.ts';
import { roleByName } from '../detect/names/roles.ts';
import { channelsBeside, listChannels, type PinMap } from '../wiring/pins.ts';
import { isDataRole, type Role, rolesIn } from '../wiring/roles.ts';
import type { Setup } from './setup.ts';

const FEWEST_DATA_LINES = 4;

const loosely = (text: string): string => text.toLowerCase().replace(/\s/g, '');

/** A vector's name stands for each of its bits. */
function isCalled({ name, aliases }: ChannelName, wanted: string): boolean {
  return [name, ...aliases].some((spelling) =>
    [spelling, spelling.replace(/\[\d+\]$/, '')].map(loosely).includes(loosely(wanted)),
  );
}

function mappedRole(map: PinMap, channel: Channel): Role | undefined {
  return rolesIn(map).find((role) =>
    [map[role], map[role]?.replace(/^!/, '')].some((name) => name && isCalled(channel, name)),
  );
}

/** Whether the names and the map give a whole bus. */
export function isBusNamed(channels: readonly Channel[], map: PinMap = {}): boolean {
  const roles = new Set(channels.map((channel) => mappedRole(map, channel) ?? roleByName(channel)));
  const isParallel = (roles.has('E') || roles.has('WR')) && [...roles].filter(isDataRole).length >= FEWEST_DATA_LINES;
  return isParallel || (roles.has('SCL') && roles.has('SDA'));
}

export function channelPolicyOf({ skipChannels = [], map = {} }: Setup): ChannelPolicy {
  return {
    isSkipped: (channel) => skipChannels.some((name) => isCalled(channel, name)),
    usesOf(channels) {
      const isWhole = isBusNamed(channels, map);
      return (channel) => {
        const role = roleByName(channel);
        // An analyzer calls its spare inputs D0-D7 too.
        if (mappedRole(map, channel) || (role && !isDataRole(role))) return 'bus';
        return isWhole && !role ? 'spare' : 'unknown';
      };
    },
  };
}

function withoutBits(bank: Bank, bits: number): Bank {
  const isFlat = !((bank.at(0) | bank.unknownAt(0)) & bits) && bank.nextChange(0, bits, 1) < 0;
  return bits === 0 || isFlat ? bank : rebuilt(bank, (row) => bank.at(row), ~bits);
}

export const hasChannel = ({ channels, analog }: Capture, name: string): boolean =>
  [...channels, ...analog].some((channel) => isCalled(channel, name));

export function withoutChannels(capture: Capture, names: readonly string[] = []): Capture {
  if (names.length === 0) return capture;
  const missing = names.find((name) => !hasChannel(capture, name));
  if (missing !== undefined) {
    const remedy = `The file's channels are: ${listChannels([...capture.channels, ...capture.analog])}.`;
    throw new InputError('--skip-channel', `There is no channel called ${quoted(missing)}.`, remedy);
  }
  const { isSkipped } = channelPolicyOf({ skipChannels: [...names] });
  const skipped = capture.channels.filter(isSkipped);
  const bitsIn = (index: number): number =>
    skipped.reduce((bits, { bank, bit }) => (bank === index ? bits | (1 << bit) : bits), 0);
  return {
    ...capture,
    channels: channelsBeside(capture.channels, skipped),
    banks: capture.banks.map((bank, index) => withoutBits(bank, bitsIn(index))),
    analog: capture.analog.filter((channel) => !isSkipped(channel)),
  };
}
