// Says why no display was found in a capture.
import { maxBy } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import type { Channel } from '../capture/capture.ts';
import { controllerOf, type Module } from '../modules/module.ts';
import { anyBus } from '../modules/stand-ins.ts';
import { channelsOf, listChannels, pinEntries } from '../wiring/pins.ts';
import { isDataRole } from '../wiring/roles.ts';
import type { Bus } from './buses/survey.ts';
import type { PartialInterpretation } from './names/named.ts';
import { OF_ANY_CIRCUIT } from './names/roles.ts';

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

const NONE_FOUND = 'No display was found.';
const OFFER =
  'To list the bytes and their times without a controller model, select the module any-bus (--module any-bus).';

/** Large, so that missing pins only break a tie between interpretations with as many pins found. */
const MISSING_PINS_PER_FOUND = 100;

/** Of the buses that the names suggest, the one that they fill best. Nothing, if they suggest none. */
function nearestByNames(
  named: PartialInterpretation[],
  module: Module | undefined,
  buses: Bus[],
): PartialInterpretation | undefined {
  const isOnSpi = buses.length > 0 && buses.every(({ kind }) => kind === 'serial');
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
  return nearest && found(nearest) > 0 ? nearest : undefined;
}

function causeAndRemedy(
  named: PartialInterpretation[],
  nearest: PartialInterpretation | undefined,
  module: Module | undefined,
  isBusSeen: boolean,
): [cause: string, remedy: string] {
  if (!nearest) {
    const needs = module && named[0] && !isBusSeen ? ` The module needs probes on ${listed(named[0].missing)}.` : '';
    const sought = module && !controllerOf(module).standsIn ? `the ${module.name}` : 'a display';
    return [
      `Neither the channel names nor the traffic look like the bus of ${sought}.${needs}`,
      module
        ? 'If the capture is of that module, give each channel its role in the wiring (--map ROLE=CHANNEL,…).'
        : 'If the capture is of a display, select the module and give each channel its role in the wiring (--module ID --map ROLE=CHANNEL,…).',
    ];
  }
  const needed = nearest.missing.filter((role) => !isDataRole(role));
  if (needed.length) {
    // Only a named module with all its lines is sure to open, so the remedy asks for all of that at once.
    const flags = `${module ? '' : '--module ID '}--map ${needed.map((role) => `${role}=CHANNEL`).join(',')}`;
    const tied = needed.includes('RS') ? ' If RS is tied, set it to low or high.' : '';
    return [
      `No channel was found for ${listed(needed)} of the ${nearest.link.name}, either by name or from the traffic.`,
      `${module ? 'Choose' : 'Select the module, and choose'} the channel for ${listed(needed)} in the wiring (${flags}).${tied}`,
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
      `SCL and SDA carry no traffic for a display${ways}.`,
      module
        ? `Check the probes, or set ${setting} (${flag}).`
        : `Check the probes, or select the module and set ${setting} (--module and ${flag}).`,
    ];
  }
  return [
    `The channel names fit a display’s ${nearest.link.name}, but the traffic does not look like commands for a display.`,
    'If the capture is of a display, select the module and correct any wrong role in the wiring (--module ID --map ROLE=CHANNEL).',
  ];
}

interface Circumstances {
  module?: Module;
  /** What the traffic is taken for without the user's options, if the capture opens as that with them. */
  likeliest?: Module;
  /** What to say of a sample rate that may be too low. */
  sampling?: [cause: string, remedy: string];
  /** Whether the capture opens as `any-bus`. */
  canBeListed: boolean;
}

/** `buses` are what the lines carry. */
export function rejection(
  channels: readonly Channel[],
  named: PartialInterpretation[],
  buses: Bus[],
  { module, likeliest, sampling, canBeListed }: Circumstances,
): NotUnderstood {
  const nearest = nearestByNames(named, module, buses);
  const [cause, remedy] = causeAndRemedy(named, nearest, module, buses.length > 0);
  const [slow, sampleFaster] = (buses.every(({ kind }) => kind !== 'serial') && sampling) || [];
  const seen = buses.map(({ words }) => words);
  // Missed pulses make nonsense of any display's traffic, so they come before what the traffic looks like.
  // SCL and SDA are SPI's names too, so with pulses missing nothing says that the bus is I²C.
  const isBusOpen = slow !== undefined && buses.length === 0 && nearest?.link.bus === 'i2c';
  const causes = [NONE_FOUND, slow, !isBusOpen && !buses.some(({ isTooFast }) => isTooFast) && cause, ...seen];
  const remedies = [
    likeliest && `The traffic fits the ${likeliest.name}, so try that module (--module ${likeliest.id}).`,
    sampleFaster,
    ...buses.map((bus) => bus.remedy),
    !likeliest && !buses.some((bus) => bus.remedy) && remedy,
    canBeListed && OFFER,
    `The file's channels are: ${listChannels(channels)}.`,
  ];
  const seenBus = buses.at(0)?.kind ?? nearest?.link.bus;
  return new NotUnderstood('', causes.filter(Boolean).join(' '), remedies.filter(Boolean).join(' '), {
    ...(canBeListed && { offeredModule: anyBus.id }),
    ...(seenBus && { seenBus }),
  });
}
