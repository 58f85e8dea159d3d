// Says why no reading of a capture was taken.
import { maxBy } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import type { Channel } from '../capture/capture.ts';
import { controllerOf, type Module } from '../modules/module.ts';
import { anyBus } from '../modules/stand-ins.ts';
import { channelsOf, listChannels, pinEntries } from '../wiring/pins.ts';
import { isDataRole, type Role } from '../wiring/roles.ts';
import type { Bus } from './buses/survey.ts';
import type { PartialInterpretation } from './names/named.ts';

/** The file was read, but no display was found in it. */
export class NotUnderstood extends InputError {}

/** Gives a refusal as a value, for a caller that has something else to try. */
export function orRejection<T>(action: () => T): T | NotUnderstood {
  try {
    return action();
  } catch (error) {
    if (error instanceof NotUnderstood) return error;
    throw error;
  }
}

export const OFFER = 'To list its bytes and their times whatever the chip, give --module any-bus.';

/** To find these by name is no sign of a display. */
const OF_ANY_CIRCUIT: Role[] = ['VDD', 'RES', 'CS'];

function causeAndRemedy(
  named: PartialInterpretation[],
  module: Module | undefined,
  buses: Bus[],
): [cause: string, remedy: string] {
  const isBusSeen = buses.length > 0;
  const isOnSpi = isBusSeen && buses.every(({ kind }) => kind === 'serial');
  const found = ({ pins }: PartialInterpretation): number =>
    pinEntries(pins).filter(([role]) => module ?? !OF_ANY_CIRCUIT.includes(role)).length;
  // SCK and MOSI fill the same roles as SCL and SDA, but they name SPI.
  const isMisnamed = ({ link: { bus }, pins }: PartialInterpretation): boolean =>
    isOnSpi || /sck|mosi/i.test(listChannels(channelsOf(pins)))
      ? bus === 'i2c'
      : bus === 'serial' && !pins.RS && !pins.CS;
  const nearest = maxBy(
    named.filter((interpretation) => !isMisnamed(interpretation) && !interpretation.link.isThreeWire),
    (interpretation) => found(interpretation) - interpretation.missing.length / 100,
  );
  if (!nearest || found(nearest) === 0) {
    const needs = module && named[0] && !isBusSeen ? ` It needs ${listed(named[0].missing)}.` : '';
    return [
      `Neither the channels' names nor their traffic look like ${module && !controllerOf(module).standsIn ? `the ${module.name}'s` : 'an LCD'} bus.${needs}`,
      `If it is a display’s, name the lines with --map ROLE=CHANNEL,…${module ? '' : ' and the display with --module'}.`,
    ];
  }
  const needed = nearest.missing.filter((role) => !isDataRole(role));
  if (needed.length) {
    return [
      `${module ? 'No' : 'No display was recognised: no'} channel was found for ${listed(needed)} of the ${nearest.link.name}, by name or by its traffic.`,
      `Name it with --map ${needed[0]}=CHANNEL${needed[0] === 'RS' ? ', or =low or =high for a tied pin' : ''}.`,
    ];
  }
  if (nearest.link.backpack || nearest.link.addresses) {
    const behind = named
      .filter(({ link }) => link.bus === nearest.link.bus)
      .flatMap(({ link }) => link.backpack?.described ?? []);
    const ways = behind.length && !isBusSeen ? `, by itself or behind ${listed([...new Set(behind)], 'or')}` : '';
    return [
      `SCL and SDA carry nothing that looks like a display${ways}.`,
      `Check the probes, or give ${nearest.link.bus === 'i2c' ? 'the address with --i2c-address' : 'the wiring with --map'}${module ? '' : ' and the display with --module'}.`,
    ];
  }
  return [
    `The channels' names would suit a display's ${nearest.link.name}, but their traffic does not look like an LCD's.`,
    'If it is a display’s, name that with --module, and correct any line with --map ROLE=CHANNEL.',
  ];
}

/** `buses` are what the lines carry, and `likeliest` what the traffic is taken for when the user's word is left aside. */
export function refusal(
  channels: readonly Channel[],
  named: PartialInterpretation[],
  buses: Bus[],
  { module, likeliest, sampling }: { module?: Module; likeliest?: Module; sampling?: string },
): NotUnderstood {
  const [cause, remedy] = causeAndRemedy(named, module, buses);
  const seen = buses.length ? ` The capture shows ${buses.map(({ words }) => words).join('; and ')}.` : '';
  const remedies = [
    likeliest && `It looks like the ${likeliest.name}: try --module ${likeliest.id}.`,
    ...buses.map((bus) => bus.remedy),
    buses.every(({ kind }) => kind !== 'serial') && sampling,
    !likeliest && !buses.some((bus) => bus.remedy) && remedy,
    buses.some(({ isReadable }) => isReadable) && module !== anyBus && OFFER,
    `The file's channels are: ${listChannels(channels)}.`,
  ];
  return new NotUnderstood('', cause + seen, remedies.filter(Boolean).join(' '));
}
