// A capture under one setup: its waveform always, and its results if the setup gives any.
import { Analysis } from '../analysis/analysis.ts';
import type { Span } from '../analysis/findings.ts';
import { prepare } from '../analysis/prepare.ts';
import type { Setup } from '../analysis/setup.ts';
import { InputError, toProblem } from '../base/errors.ts';
import { NS, SECOND } from '../base/units.ts';
import type { Capture, OpenedFiles } from '../capture/capture.ts';
import { type PinMap, type Pins, resolvePins } from '../wiring/pins.ts';
import { GlassView } from './glass-view.ts';
import { histogramsOf } from './histograms.ts';
import { overviewOf } from './overview.ts';
import type { CaptureInfo, Outcome } from './protocol.ts';
import type { CaptureKeys } from './remembered.ts';
import { RowList } from './rows.ts';
import { Targets } from './targets.ts';
import { WaveSource } from './waves.ts';

export interface Loaded {
  files: OpenedFiles;
  capture: Capture;
  keys: CaptureKeys;
}

function resultsOf(analysis: Analysis) {
  let histograms: ReturnType<typeof histogramsOf> | undefined;
  return {
    analysis,
    glass: new GlassView(analysis),
    rows: new RowList(analysis),
    targets: new Targets(analysis),
    histograms: () => (histograms ??= histogramsOf(analysis)),
  };
}

export interface Opened {
  loaded: Loaded;
  waves: WaveSource;
  results?: ReturnType<typeof resultsOf>;
  outcome: Outcome;
}

export const infoOf = ({ outcome }: Opened): CaptureInfo | undefined =>
  'overview' in outcome ? outcome.overview : 'problem' in outcome ? outcome.capture : undefined;

function busySpan({ banks, duration }: Capture, analysis?: Analysis): Span {
  const { opens, closes, count = 0 } = analysis?.transfers ?? {};
  if (opens && closes && count) return { from: opens[0], to: closes[count - 1] };
  const edges = banks.flatMap(({ times }) => (times.length > 1 ? [times[1], times[times.length - 1]] : []));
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

export function openUnder(
  loaded: Loaded,
  setup: Setup,
  origin: Pick<CaptureInfo, 'isSetupRemembered' | 'withheld'>,
  earlier?: Analysis,
): Opened {
  const { files, capture: raw, keys } = loaded;
  const rate = setup.sampleRateHz ?? raw.statedRateHz;
  const describe = (capture: Capture, waves: WaveSource, analysis?: Analysis): CaptureInfo => ({
    ...keys,
    ...origin,
    name: files.name,
    channels: [...raw.channels, ...raw.analog].map(({ name }) => name),
    lanes: waves.lanes,
    origin: capture.origin,
    duration: capture.duration,
    traffic: busySpan(capture, analysis),
    isInSamples: raw.timeUnit === 'samples' && !rate,
    setup,
  });
  try {
    const analysis = new Analysis(raw, setup, earlier);
    const waves = new WaveSource(analysis.capture, analysis);
    const overview = overviewOf(analysis, describe(analysis.capture, waves, analysis));
    return { loaded, waves, results: resultsOf(analysis), outcome: { overview } };
  } catch (error) {
    const { capture } = prepare(raw, { sampleRateHz: rate ?? SECOND / NS, glitchNs: setup.glitchNs });
    const waves = new WaveSource(capture, undefined, usablePins(capture, setup.map));
    return { loaded, waves, outcome: { problem: toProblem(error), capture: describe(capture, waves) } };
  }
}
