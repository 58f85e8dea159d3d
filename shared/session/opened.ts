// A capture under one setup: its waveform always, and its results if the setup gives any.
import { Analysis } from '../analysis/analysis.ts';
import type { Span } from '../analysis/findings.ts';
import { prepare } from '../analysis/prepare.ts';
import type { Setup } from '../analysis/setup.ts';
import { hasChannel } from '../analysis/spare-channels.ts';
import { InputError, type Problem, toProblem } from '../base/errors.ts';
import { NS, SECOND } from '../base/units.ts';
import { EVENT } from '../bus/transfers.ts';
import type { Capture, OpenedFiles } from '../capture/capture.ts';
import { type PinMap, type Pins, resolvePins } from '../wiring/pins.ts';
import { marginsOf } from './margins.ts';
import { Observer } from './observed.ts';
import { overviewOf } from './overview.ts';
import { captureIn, type CaptureInfo, type Carried, type Margins, type Outcome } from './protocol.ts';
import type { CaptureKeys } from './remembered.ts';
import { RowList } from './rows.ts';
import { ScreenView } from './screen-view.ts';
import { Targets } from './targets.ts';
import { WaveSource } from './waves.ts';

export interface Loaded {
  files: OpenedFiles;
  capture: Capture;
  keys: CaptureKeys;
}

function resultsOf(analysis: Analysis) {
  let margins: Margins | undefined;
  return {
    analysis,
    screenView: new ScreenView(analysis),
    observer: new Observer(analysis),
    rows: new RowList(analysis),
    targets: new Targets(analysis),
    margins: () => (margins ??= marginsOf(analysis)),
  };
}

export interface Opened {
  loaded: Loaded;
  waves: WaveSource;
  results?: ReturnType<typeof resultsOf>;
  outcome: Outcome;
}

export const infoOf = ({ outcome }: Opened): CaptureInfo | undefined => captureIn(outcome);

export const isUnfinished = ({ loaded }: Opened): boolean => loaded.capture.isUnfinished ?? false;

function busySpan({ banks, duration }: Capture, analysis?: Analysis): Span {
  const transfers = analysis?.transfers;
  const isTraffic = (flags: number): boolean => !(flags & EVENT);
  if (transfers && transfers.count > transfers.events) {
    const [{ opens, closes }, flags] = [transfers, transfers.flags.subarray(0, transfers.count)];
    return { from: opens[flags.findIndex(isTraffic)], to: closes[flags.findLastIndex(isTraffic)] };
  }
  const edges = banks.flatMap((rows) => (rows.count > 1 ? [rows.timeAt(1), rows.timeAt(rows.count - 1)] : []));
  return edges.length ? { from: Math.min(...edges), to: Math.max(...edges) } : { from: 0, to: duration };
}

/** Those of the user's roles that name a channel; a faulty one is the problem that is being reported. */
function usablePins({ channels }: Capture, map: PinMap = {}): Pins {
  const resolved = Object.entries(map).map(([role, text]) => {
    try {
      return resolvePins(channels, { [role]: text });
    } catch (error) {
      if (error instanceof InputError) return {};
      throw error;
    }
  });
  return Object.assign({}, ...resolved);
}

function describe(
  { files, capture: raw, keys }: Loaded,
  setup: Setup,
  capture: Capture,
  waves: WaveSource,
  analysis?: Analysis,
): Omit<CaptureInfo, keyof Carried> {
  return {
    ...keys,
    name: files.name,
    channels: [...raw.channels, ...raw.analog].map(({ name }) => name),
    lanes: waves.lanes,
    origin: capture.origin,
    duration: capture.duration,
    traffic: busySpan(capture, analysis),
    isInSamples: raw.timeUnit === 'samples' && !(setup.sampleRateHz ?? raw.statedRateHz),
    isUnfinished: raw.isUnfinished ?? false,
    setup,
  };
}

/** With no problem, the search is still to come. */
export function openToWaveform(loaded: Loaded, setup: Setup, carried: Carried, problem?: Problem): Opened {
  const raw = loaded.capture;
  const sampleRateHz = setup.sampleRateHz ?? raw.statedRateHz ?? SECOND / NS;
  const skipChannels = setup.skipChannels?.filter((name) => hasChannel(raw, name));
  const { capture } = prepare(raw, { sampleRateHz, glitchNs: setup.glitchNs, skipChannels });
  const waves = new WaveSource(capture, undefined, usablePins(capture, setup.map));
  const info = { ...carried, ...describe(loaded, setup, capture, waves) };
  return { loaded, waves, outcome: problem ? { problem, capture: info } : { unsearched: info } };
}

export function openUnder(loaded: Loaded, setup: Setup, carried: Carried, earlier?: Analysis): Opened {
  try {
    const analysis = new Analysis(loaded.capture, setup, {
      earlier,
      isWiringUnsure: [carried.rememberedWiring, carried.rememberedModule].includes('doubtful'),
    });
    const waves = new WaveSource(analysis.capture, analysis);
    const overview = overviewOf(analysis, {
      ...carried,
      ...describe(loaded, setup, analysis.capture, waves, analysis),
    });
    return { loaded, waves, results: resultsOf(analysis), outcome: { overview } };
  } catch (error) {
    return openToWaveform(loaded, setup, carried, toProblem(error));
  }
}
