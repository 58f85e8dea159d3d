// The options that `check`, `decode` and `compare` share, and the setup that they add up to.
import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type BoundedOption, BOUNDS, REPLAY_MODES, type Setup } from '../../shared/analysis/setup.ts';
import { hex } from '../../shared/base/text.ts';
import { formatDuration, formatRate, NS, parseRate, parseTime } from '../../shared/base/units.ts';
import type { Option as ControllerOption } from '../../shared/controllers/kit/option.ts';
import { MIRRORS } from '../../shared/controllers/kit/screen.ts';
import { OPTIONS, ROLES } from '../../shared/controllers/registry.ts';
import type { Module } from '../../shared/modules/module.ts';
import { isModuleId, MODULE_IDS } from '../../shared/modules/registry.ts';
import { parsePinMap, type PinMap } from '../../shared/wiring/pins.ts';

export interface SetupOptions extends Pick<
  Setup,
  'vdd' | 'map' | 'i2cAddress' | 'mirror' | 'replay' | 'ignore' | 'failOn'
> {
  module?: string;
  setup?: string;
  skipChannel?: string[];
  sampleRate?: number;
  /** In nanoseconds, as is the glitch filter. */
  resolution?: number;
  glitchFilter?: number;
}

type Parse = (text: string) => number | undefined;

function parser(parse: Parse, example: string): (text: string) => number {
  return (text) => {
    const value = parse(text);
    if (value === undefined || Number.isNaN(value)) throw new InvalidArgumentError(`Write it as in ${example}.`);
    return value;
  };
}

function bounded(
  { least, most }: { least: number; most: number },
  parse: Parse,
  format: (value: number) => string,
  example: string,
): (text: string) => number {
  return (text) => {
    const value = parser(parse, example)(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give ${format(least)} to ${format(most)}, as in ${example}.`);
  };
}

export function listOption(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  ];
}

export const mapOption = (text: string, earlier?: PinMap): PinMap => ({ ...earlier, ...parsePinMap(text, ROLES) });

export const momentOption = parser(parseTime, '500ms or 1.2s');
const durationOption = (option: BoundedOption) =>
  bounded(
    BOUNDS[option],
    (text) => (parseTime(text) ?? NaN) / NS,
    (ns) => formatDuration(ns * NS),
    '20ns, or 0',
  );
const voltsOption = bounded(
  BOUNDS.vdd,
  (text) => Number(text.replace(/\s*v$/i, '') || NaN),
  (volts) => `${volts} V`,
  '3.3',
);
const addressOption = bounded(
  BOUNDS.i2cAddress,
  (text) => (text && Number.isInteger(Number(text)) ? Number(text) : undefined),
  hex,
  '0x27',
);

function flagOf(option: ControllerOption): Option {
  const flag = new Option(option.flag, option.help);
  return 'choices' in option
    ? flag.choices(option.choices.map(String))
    : flag.argParser(bounded(option, option.parse, option.format, option.example));
}

function givenValue(options: object, option: ControllerOption): unknown {
  const given: unknown = Reflect.get(options, flagOf(option).attributeName());
  return 'choices' in option ? option.choices.find((choice) => String(choice) === given) : given;
}

export function addSetupOptions(command: Command): Command {
  command
    .optionsGroup('The module:')
    .option('-m, --module <id>', `${MODULE_IDS}, or a module file (default: detected from the traffic)`)
    .option('--vdd <volts>', 'the supply, which picks the timing table', voltsOption);
  for (const option of OPTIONS) command.addOption(flagOf(option));
  return command
    .addOption(
      new Option('--mirror <axes>', 'mirror the picture, for a panel that is mounted the other way round').choices(
        MIRRORS,
      ),
    )
    .addOption(
      new Option(
        '--replay <mode>',
        'intended (default): apply every write; strict: drop the writes that arrive while the controller is busy; fixed: show the screen as it would be with the recommended fixes',
      ).choices(REPLAY_MODES),
    )
    .optionsGroup('The capture:')
    .option(
      '--map <role=channel,...>',
      `roles ${ROLES.join(' ')}; a channel is a name, port[3], !name (inverted), low, high or none (default: found by name, then by traffic)`,
      mapOption,
    )
    .option('--skip-channel <channel,...>', 'leave these out as the file is read, such as a fast clock', listOption)
    .option('--i2c-address <address>', "the display's or the backpack's address (default: found)", addressOption)
    .option(
      '--sample-rate <rate>',
      'sets the resolution, and the times of a file that has only sample numbers',
      bounded(BOUNDS.sampleRateHz, parseRate, formatRate, '24MHz or 1e6'),
    )
    .option('--resolution <time>', 'the uncertainty of an interval; 0 means exact', durationOption('resolutionNs'))
    .option('--glitch-filter <time>', 'first remove pulses shorter than this', durationOption('glitchNs'))
    .option('--setup <file>', 'take these options from a saved setup; those given here win');
}

/** Building the schemas is a fair part of starting up, and most runs have no use for them. */
export const storedFiles = () => import('../files/stored-files.ts');

/** A built-in id wins over a file of the same name. */
export async function moduleByArgument(argument: string): Promise<string | Module> {
  return !isModuleId(argument) && (existsSync(argument) || /[/\\]|\.json$/i.test(argument))
    ? (await storedFiles()).readModule(argument)
    : argument;
}

export async function setupOf(options: SetupOptions): Promise<Setup> {
  const saved: Setup = options.setup === undefined ? {} : (await storedFiles()).readSetup(options.setup);
  const { vdd, i2cAddress, mirror, replay, failOn } = options;
  const given: Setup = {
    module: options.module === undefined ? undefined : await moduleByArgument(options.module),
    map: options.map && { ...saved.map, ...options.map },
    ignore: options.ignore && [...(saved.ignore ?? []), ...options.ignore],
    skipChannels: options.skipChannel && [...new Set([...(saved.skipChannels ?? []), ...options.skipChannel])],
    sampleRateHz: options.sampleRate,
    resolutionNs: options.resolution,
    glitchNs: options.glitchFilter,
    ...Object.fromEntries(OPTIONS.map((option) => [option.key, givenValue(options, option)])),
    vdd,
    i2cAddress,
    mirror,
    replay,
    failOn,
  };
  return { ...saved, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}
