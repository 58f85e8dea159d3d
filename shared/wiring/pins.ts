import { InputError } from '../base/errors.ts';
import { printable, quoted } from '../base/text.ts';
import type { Channel } from '../capture/capture.ts';
import { type Role, rolesIn } from './roles.ts';

export type Pin = { channel: Channel; inverted?: boolean } | { channel?: undefined; tied: 0 | 1 };
export type Pins = Partial<Record<Role, Pin>>;

/** A wiring as users write it: a channel's name, `!name` for an inverted one, `low`, `high`, or `none`. */
export type PinMap = Partial<Record<Role, string>>;

/** As a summary gives it. A program may look up any name there, since a later release may have more roles. */
export type ReportedMap = Partial<Record<string, string>>;

export const NOT_PROBED = 'none';
const LISTED_CHANNELS = 48;

export function pinEntries(pins: Pins): [Role, Pin][] {
  return rolesIn(pins).flatMap((role) => (pins[role] ? [[role, pins[role]] as [Role, Pin]] : []));
}

export function pinsWhere(pins: Pins, isKept: (role: Role, pin: Pin) => boolean): Pins {
  return Object.fromEntries(pinEntries(pins).filter(([role, pin]) => isKept(role, pin)));
}

export function channelsOf(pins: Pins): Channel[] {
  return pinEntries(pins).flatMap(([, { channel }]) => channel ?? []);
}

/** A simulator lists one signal under a name in each scope. */
export function isSameSignal(a: Channel, b: Channel): boolean {
  return a.bank === b.bank && a.bit === b.bit;
}

export function channelsBeside(channels: readonly Channel[], taken: readonly Channel[]): Channel[] {
  return channels.filter((channel) => !taken.some((other) => isSameSignal(other, channel)));
}

export function listChannels(channels: readonly Pick<Channel, 'name'>[]): string {
  const names = channels.slice(0, LISTED_CHANNELS).map(({ name }) => printable(name));
  return names.join(', ') + (channels.length > names.length ? ` and ${channels.length - names.length} more` : '');
}

function findChannel(channels: readonly Channel[], name: string): Channel | undefined {
  const loosely = (text: string): string => text.toLowerCase().replace(/\s/g, '');
  const spellings = (channel: Channel): string[] => [channel.name, ...channel.aliases];
  return (
    channels.find((channel) => channel.name === name) ??
    channels.find((channel) => spellings(channel).includes(name)) ??
    channels.find((channel) => spellings(channel).some((spelling) => loosely(spelling) === loosely(name)))
  );
}

function resolvePin(channels: readonly Channel[], role: Role, text: string): Pin {
  if (/^(low|high)$/i.test(text)) return { tied: /^low$/i.test(text) ? 0 : 1 };
  const direct = findChannel(channels, text);
  const channel = direct ?? (text.startsWith('!') ? findChannel(channels, text.slice(1)) : undefined);
  if (channel) return { channel, inverted: !direct };
  const remedy = `The file's channels are: ${listChannels(channels)}.`;
  throw new InputError(`--map ${role}`, `There is no channel called ${quoted(text)}.`, remedy);
}

export function resolvePins(channels: readonly Channel[], map: PinMap): Pins {
  const pins: Pins = {};
  for (const role of rolesIn(map)) {
    const text = map[role];
    if (text !== undefined && text !== NOT_PROBED) pins[role] = resolvePin(channels, role, text);
  }
  // A select may well be tied to the strobe or to another line.
  const exclusive = pinEntries(pins).filter(([role]) => !role.startsWith('CS'));
  for (const [role, { channel }] of exclusive) {
    const [first] = exclusive.find(([, pin]) => pin.channel === channel) ?? [];
    if (channel && first !== role)
      throw new InputError(
        '--map',
        `${quoted(channel.name)} is given for both ${first} and ${role}.`,
        'Give each pin a different channel.',
      );
  }
  return pins;
}

export function toPinMap(pins: Pins): PinMap {
  const textOf = (pin: Pin): string => {
    if (pin.channel) return `${pin.inverted ? '!' : ''}${pin.channel.name}`;
    return pin.tied ? 'high' : 'low';
  };
  return Object.fromEntries(pinEntries(pins).map(([role, pin]) => [role, textOf(pin)]));
}

/** Reads `RS=a,E=!b,RW=low`. A comma inside a channel's name is kept. */
export function parsePinMap(text: string, roles: readonly Role[]): PinMap {
  const map: PinMap = {};
  for (const pair of text.split(/,(?=[^,=]*=)/)) {
    const [name, ...channel] = pair.split('=');
    const role = roles.find((known) => known === name.trim().toUpperCase());
    if (!role || !channel.join('').trim()) {
      throw new InputError(
        '--map',
        `${quoted(pair)} is not of the form ROLE=CHANNEL, such as RS=D2.`,
        `The roles are ${roles.join(' ')}.`,
      );
    }
    map[role] = channel.join('=').trim();
  }
  return map;
}

/** The map as an argument that a shell takes literally. */
export function formatPinMap(map: PinMap): string {
  const text = rolesIn(map)
    .flatMap((role) => (map[role] === undefined ? [] : `${role}=${map[role]}`))
    .join(',');
  return /^[\w=,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Whether `map` gives each of these pins as they are. */
export function isWiredAs(pins: Pins, map: PinMap): boolean {
  const actual = toPinMap(pins);
  return rolesIn(actual).every((role) => actual[role] === map[role]);
}

export const isSamePin = (a: Pin | undefined, b: Pin | undefined): boolean =>
  a?.channel && b?.channel ? isSameSignal(a.channel, b.channel) : a === b;
