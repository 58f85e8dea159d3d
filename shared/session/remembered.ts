// What carries over from one capture to the next: the module and the wiring do, and the settings for one file do not.
import type { Analysis } from '../analysis/analysis.ts';
import type { Setup } from '../analysis/setup.ts';
import type { Capture } from '../capture/capture.ts';
import { detect, NotUnderstood } from '../detect/detect.ts';
import { type Interpretation, mapOf } from '../detect/interpretation.ts';
import type { Settings } from '../stored/settings-file.ts';

export type Remembered = Pick<Settings, 'setups' | 'captures'>;
export interface CaptureKeys {
  /** The same for every capture with these channel names. */
  channelKey: string;
  captureKey: string;
}

/** What the user chose for this very capture, which is therefore no hint. */
export interface Confirmed {
  wiring?: boolean;
  module?: boolean;
}

const OF_ONE_CAPTURE: string[] = ['ignore', 'sampleRateHz', 'resolutionNs', 'glitchNs'] satisfies (keyof Setup)[];
const MOST_REMEMBERED = 50;
const ROWS_IN_A_KEY = 4096;

export const partOf = (setup: Setup, isOfOneCapture: boolean): Setup =>
  Object.fromEntries(Object.entries(setup).filter(([key]) => OF_ONE_CAPTURE.includes(key) === isOfOneCapture));
const unlessEmpty = (setup: Setup): Setup | undefined => (Object.keys(setup).length ? setup : undefined);

/** A spread of the rows tells two files of one name apart, without reading a large one twice. */
export function keysOf(name: string, { channels, analog, banks, duration }: Capture): CaptureKeys {
  let hash = 0;
  const mixIn = (length: number, valueAt: (row: number) => number): void => {
    for (let row = 0; row < length; row += Math.ceil(length / ROWS_IN_A_KEY))
      hash = Math.imul(hash ^ (valueAt(row) * 1001), 0x01000193) + length;
  };
  for (const bank of banks) {
    mixIn(bank.count, (row) => bank.timeAt(row));
    mixIn(bank.count, (row) => bank.at(row));
  }
  for (const { volts } of analog) mixIn(volts.length, (row) => volts[row]);
  const channelKey = [...channels, ...analog]
    .map((channel) => channel.name)
    .toSorted()
    .join('\n');
  return { channelKey, captureKey: `${name} ${duration} ${(hash >>> 0).toString(16)}` };
}

/** The setup to open a capture with, and what was said about another capture on this bench, which is only offered. */
export function recall(
  { setups, captures }: Remembered,
  keys: CaptureKeys,
): { setup?: Setup; withheld?: Setup; confirmed: Confirmed } {
  const bench = setups.find(({ channels }) => channels === keys.channelKey)?.setup ?? {};
  const ofCapture = captures.find(({ capture }) => capture === keys.captureKey)?.setup;
  return {
    setup: unlessEmpty({ ...partOf(bench, false), ...ofCapture }),
    withheld: ofCapture ? undefined : unlessEmpty(partOf(bench, true)),
    confirmed: {
      wiring: (ofCapture?.map ?? ofCapture?.i2cAddress) !== undefined,
      module: ofCapture?.module !== undefined,
    },
  };
}

export function remember(
  { setups, captures }: Remembered,
  { channelKey, captureKey }: CaptureKeys,
  setup: Setup,
  confirmed: Confirmed,
): Remembered {
  const { map, i2cAddress } = confirmed.wiring ? setup : {};
  const { module } = confirmed.module ? setup : {};
  const wiring = { ...(map && { map }), ...(i2cAddress !== undefined && { i2cAddress }) };
  const [whole, ofCapture] = [
    unlessEmpty(setup),
    unlessEmpty({ ...partOf(setup, true), ...wiring, ...(module && { module }) }),
  ];
  const otherBenches = setups.filter(({ channels }) => channels !== channelKey);
  const otherCaptures = captures.filter(({ capture }) => capture !== captureKey);
  return {
    setups: [...(whole ? [{ channels: channelKey, setup: whole }] : []), ...otherBenches].slice(0, MOST_REMEMBERED),
    captures: [...(ofCapture ? [{ capture: captureKey, setup: ofCapture }] : []), ...otherCaptures].slice(
      0,
      MOST_REMEMBERED,
    ),
  };
}

export function rememberLanes(
  { laneOrders }: Settings,
  { channelKey }: CaptureKeys,
  order: string[],
): Pick<Settings, 'laneOrders'> {
  const others = laneOrders.filter(({ channels }) => channels !== channelKey);
  return { laneOrders: [{ channels: channelKey, order }, ...others].slice(0, MOST_REMEMBERED) };
}

/** The interpretation that the traffic alone suggests, where its panel shows rows or columns that the chosen one hides. */
export function betterFit({ capture, detection: { interpretation }, module }: Analysis): Interpretation | undefined {
  try {
    const guess = detect(capture, { map: mapOf(interpretation), i2cAddress: interpretation.address });
    const { width, height } = guess.interpretation.module.glass;
    const showsMore = width > module.glass.width || height > module.glass.height;
    return showsMore && guess.confidence !== 'unsure' ? guess.interpretation : undefined;
  } catch (error) {
    if (error instanceof NotUnderstood) return undefined;
    throw error;
  }
}
