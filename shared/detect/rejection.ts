// Says why no display was found in a capture.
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

/** Returns that error as a value, for a caller that has something else to try. */
export function orRejection<T>(action: () => T): T | NotUnderstood {
  try {
    return action();
  } catch (error) {
    if (error instanceof NotUnderstood) return error;
    throw error;
  }
}

const OFFER =
  'To list the bytes and their times without a controller model, select the module any-bus (--module any-bus).';

/** To find these by name is no sign of a display. */
const OF_ANY_CIRCUIT: Role[] = ['VDD', 'RES', 'CS'];
/** Large, so that missing pins only break a tie between interpretations with as many pins found. */
const MISSING_PINS_PER_FOUND = 100;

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
    (interpretation) => found(interpretation) - interpretation.missing.length / MISSING_PINS_PER_FOUND,
  );
  if (!nearest || found(nearest) === 0) {
    const needs = module && named[0] && !isBusSeen ? ` The module needs probes on ${listed(named[0].missing)}.` : '';
    const sought = module && !controllerOf(module).standsIn ? `the ${module.name}` : 'a display';
    return [
      `No display was found. Neither the channel names nor the traffic look like the bus of ${sought}.${needs}`,
      module
        ? 'If the capture is of that module, give each channel its role in the wiring (--map ROLE=CHANNEL,…).'
        : 'If the capture is of a display, select the module and give each channel its role in the wiring (--module ID --map ROLE=CHANNEL,…).',
    ];
  }
  const needed = nearest.missing.filter((role) => !isDataRole(role));
  if (needed.length) {
    return [
      `${module ? '' : 'No display was found. '}No channel was found for ${listed(needed)} of the ${nearest.link.name}, either by name or from the traffic.`,
      needed[0] === 'RS'
        ? 'Choose the channel for RS in the wiring, or set RS to low or high if the pin is tied (--map RS=CHANNEL).'
        : `Choose the channel for ${needed[0]} in the wiring (--map ${needed[0]}=CHANNEL).`,
    ];
  }
  if (nearest.link.backpack || nearest.link.addresses) {
    const behind = named
      .filter(({ link }) => link.bus === nearest.link.bus)
      .flatMap(({ link }) => link.backpack?.described ?? []);
    const ways =
      behind.length && !isBusSeen ? `, either directly or through ${listed([...new Set(behind)], 'or')}` : '';
    const [setting, flag] = nearest.link.bus === 'i2c' ? ['the I²C address', '--i2c-address'] : ['the wiring', '--map'];
    return [
      `No display was found. SCL and SDA carry no traffic for a display${ways}.`,
      module
        ? `Check the probes, or set ${setting} (${flag}).`
        : `Check the probes, or select the module and set ${setting} (--module and ${flag}).`,
    ];
  }
  return [
    `No display was found. The channel names fit a display’s ${nearest.link.name}, but the traffic does not look like commands for a display.`,
    'If the capture is of a display, select the module and correct any wrong role in the wiring (--module ID --map ROLE=CHANNEL).',
  ];
}

/** `buses` are what the lines carry, and `likeliest` what the traffic is taken for without the user's options. */
export function rejection(
  channels: readonly Channel[],
  named: PartialInterpretation[],
  buses: Bus[],
  { module, likeliest, sampling }: { module?: Module; likeliest?: Module; sampling?: string },
): NotUnderstood {
  const [cause, remedy] = causeAndRemedy(named, module, buses);
  const canBeListed = buses.some(({ isReadable }) => isReadable) && module?.controller !== anyBus.controller;
  const remedies = [
    likeliest && `The traffic fits the ${likeliest.name}, so try that module (--module ${likeliest.id}).`,
    ...buses.map((bus) => bus.remedy),
    buses.every(({ kind }) => kind !== 'serial') && sampling,
    !likeliest && !buses.some((bus) => bus.remedy) && remedy,
    canBeListed && OFFER,
    `The file's channels are: ${listChannels(channels)}.`,
  ];
  return new NotUnderstood(
    '',
    [cause, ...buses.map(({ words }) => words)].join(' '),
    remedies.filter(Boolean).join(' '),
    canBeListed ? anyBus.id : undefined,
  );
}
