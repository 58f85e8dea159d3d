// The first stages: from a capture and a setup to the module, its wiring, and the conditions to judge it under.
import { NS } from '../base/units.ts';
import { transfersOf } from '../bus/decode.ts';
import type { Crossings, Thresholds } from '../capture/analog.ts';
import type { Capture } from '../capture/capture.ts';
import type { RemovedGlitches } from '../capture/glitch-filter.ts';
import { type Resolution, resolutionOf } from '../capture/resolution.ts';
import type { ModelOptions } from '../controllers/kit/controller.ts';
import type { Option } from '../controllers/kit/option.ts';
import type { Mirror } from '../controllers/kit/screen.ts';
import { OPTIONS } from '../controllers/registry.ts';
import type { Detection } from '../detect/detect.ts';
import { type Interpretation, type Signals, signalsOf } from '../detect/interpretation.ts';
import { type Module, tableFor } from '../modules/module.ts';
import { fittedTo } from '../modules/stand-ins.ts';
import { type TimingTable, voltsOf } from '../timing/table.ts';
import { findOverVoltages, type OverVoltage } from './over-voltage.ts';
import { prepare } from './prepare.ts';
import { type Setup, valueOf } from './setup.ts';
import { detectThroughSpikes } from './spikes.ts';
import { supplyOf, supplyThresholds } from './supply.ts';

export interface Bench {
  interpretation: Interpretation;
  signals: Signals;
  /** Those that were left out. */
  spikes: RemovedGlitches[];
  crossings: Map<string, Crossings>;
  table: TimingTable;
  vdd: number;
  overVoltages: OverVoltage[];
  resolution: number;
  options: ModelOptions;
  mirror?: Mirror;
  isUnfinished?: boolean;
}

export function thresholdsOf({ inputLow, inputHigh }: TimingTable, vdd: number): Thresholds {
  return { low: voltsOf(inputLow, vdd), high: voltsOf(inputHigh, vdd) };
}

/** What a probe on the option's pin shows at the end. */
function strappedValue({ channels, banks }: Capture, option: Option): string | undefined {
  const strap = 'strap' in option ? option.strap : undefined;
  const probe = strap && channels.find(({ name }) => strap.names.test(name));
  return probe && strap.choices[(banks[probe.bank].at(banks[probe.bank].count - 1) >> probe.bit) & 1];
}

function optionsOf(capture: Capture, setup: Setup): ModelOptions {
  const values = OPTIONS.map((option) => [option.key, valueOf(setup, option) ?? strappedValue(capture, option)]);
  return { ...Object.fromEntries(values), strict: setup.replay === 'strict' };
}

/** What the same capture gave under another setup. */
interface Earlier {
  setup: Setup;
  capture: Capture;
  detection: Detection;
  bench: Bench;
}

export interface History {
  earlier?: Earlier;
  /** Whether the setup's module or wiring is only remembered from another capture, and this traffic does not bear it out. */
  isWiringUnsure?: boolean;
}

/** All of a setup that bears on which line is which, and on the edges of a logic channel. */
const wiringKey = ({ module, map, i2cAddress, skipChannels, sampleRateHz, resolutionNs, glitchNs }: Setup): string =>
  JSON.stringify([module, map, i2cAddress, skipChannels, sampleRateHz, resolutionNs, glitchNs]);

export function setUpBench(
  raw: Capture,
  setup: Setup,
  module: Module | undefined,
  { earlier, isWiringUnsure }: History,
): { capture: Capture; detection: Detection; resolution: Resolution; bench: Bench; notes: string[] } {
  const first = prepare(raw, setup);
  const given = {
    resolution: setup.resolutionNs === undefined ? undefined : setup.resolutionNs * NS,
    sampleRateHz: setup.sampleRateHz,
  };
  let known: Resolution | undefined;
  const resolutionAsRead = (): Resolution => (known ??= resolutionOf(first.capture, given));
  const isAlike =
    earlier &&
    !earlier.detection.isRemembered &&
    raw.analog.length === 0 &&
    wiringKey(earlier.setup) === wiringKey(setup);
  const found = isAlike
    ? { ...earlier, ...earlier.bench }
    : detectThroughSpikes(first.capture, { ...setup, module }, () => resolutionAsRead().ps);
  const detection: Detection = isWiringUnsure
    ? { ...found.detection, confidence: 'unsure', isWiringGuessed: true, isRemembered: true }
    : found.detection;
  const { spikes, signals = signalsOf(found.capture, detection.interpretation) } = found;
  const { link, address } = detection.interpretation;
  const interpretation = {
    ...detection.interpretation,
    module: fittedTo(detection.interpretation.module, () => transfersOf(signals.trace, link, address), setup),
  };
  const { vdd, notes: supplyNotes } = supplyOf(raw, interpretation, setup.vdd);
  const table = tableFor(interpretation.module, interpretation.link, vdd);
  // Only now are the input levels known.
  const { capture, crossings, notes } = raw.analog.length
    ? prepare(raw, setup, { ...thresholdsOf(table, vdd), byChannel: supplyThresholds(raw, interpretation, table) })
    : { ...first, capture: found.capture };
  const resolution = raw.analog.length ? resolutionOf(capture, given) : resolutionAsRead();
  const bench = {
    interpretation,
    signals: raw.analog.length ? signalsOf(capture, interpretation) : signals,
    spikes: raw.analog.length ? [] : spikes,
    crossings,
    table,
    vdd,
    overVoltages: findOverVoltages(raw, interpretation, setup.vdd),
    resolution: resolution.ps,
    options: optionsOf(capture, setup),
    mirror: setup.mirror,
    isUnfinished: raw.isUnfinished,
  };
  return { capture, detection, resolution, bench, notes: [...raw.notes, ...notes, ...supplyNotes] };
}
