// One pass of a wired capture through the bus, the timing checker and the controller.
import { lastAtMost } from '../base/arrays.ts';
import type { BusResult } from '../bus/bus-result.ts';
import { decodeBus, reviewWrites } from '../bus/decode.ts';
import { timeI2c } from '../bus/i2c-timing.ts';
import { moduleLinkOf } from '../bus/link.ts';
import { REFUSAL } from '../bus/rules.ts';
import type { Transfers } from '../bus/transfers.ts';
import { play, type Playback } from '../controllers/kit/run.ts';
import { FindingLog } from '../findings/finding-log.ts';
import type { Rule } from '../findings/rule.ts';
import { controllerOf, fittingOf } from '../modules/module.ts';
import { type Frames, framesOf, Rewrites } from '../replay/frames.ts';
import { type Observer, TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import type { TimingTable } from '../timing/table.ts';
import { checkAnalogLines } from './analog-checks.ts';
import { type Bench, thresholdsOf } from './bench.ts';
import { reportOverVoltages } from './over-voltage.ts';

export interface Run extends Playback {
  bus: BusResult;
  checker: TimingChecker;
  dataLines?: Uint8Array;
  /** On I²C, the moments at which a frame's address was refused. */
  refusals: number[];
  /** On a graphic module. */
  frames?: Frames;
}

export const NO_TRAFFIC: Rule = {
  id: 'no-traffic',
  severity: 'warning',
  title: 'Nothing reached the controller',
  needs: { reading: 'wiring', everyPulse: true },
  section: 'Interface pins',
  effect: 'Nothing could be checked.',
  causes: ['missing-ack'],
  what: () => 'The capture holds no transfer to the module.',
  fix: () => 'Check the wiring, and trigger the analyzer on the strobe or on the reset.',
};

const PORT_SLOTS = new Set([SLOT.addressSetup, SLOT.addressHold, SLOT.dataSetup, SLOT.dataHold]);

/** A backpack's port cannot show when the module's data came and went. */
function measurablePart({ table, reading }: Bench): TimingTable {
  return reading.backpack
    ? { ...table, limits: table.limits.filter(({ interval }) => interval !== 'access' && interval !== 'readHold') }
    : table;
}

export function measure(
  bench: Bench,
  dataLines?: Uint8Array,
  observer?: Observer,
): { bus: BusResult; checker: TimingChecker } {
  const { reading, signals } = bench;
  const checker = new TimingChecker(
    measurablePart(bench),
    new FindingLog(bench.resolution),
    observer,
    reading.backpack && PORT_SLOTS,
  );
  const { commandLevel, statusFlags } = controllerOf(reading.module);
  const usage = {
    dataLinesOfStep: dataLines,
    status: { level: commandLevel, flags: statusFlags },
    address: reading.address,
  };
  const bus = decodeBus(signals.trace, moduleLinkOf(reading.link), checker, usage);
  if (reading.address !== undefined) timeI2c(signals.front, reading.address, checker, bus.transfers);
  checker.pardonNominalClocks();
  checkAnalogLines(
    reading.pins,
    bench.crossings,
    thresholdsOf(bench.table, bench.vdd),
    signals.trace,
    bus.transfers,
    checker,
  );
  return { bus, checker };
}

function reportRefusals(
  { reading: { link, address }, signals }: Bench,
  transfers: Transfers,
  findings: FindingLog,
): void {
  const rule = link.backpack?.missingAcknowledge;
  for (const { time, isData } of signals.port?.refusals ?? []) {
    const step = lastAtMost(transfers.closes, time, transfers.count) + 1;
    if (rule) findings.of(rule).addInterval(step, REFUSAL.pack({ address, isData: Number(isData) }), time, time, NaN);
  }
}

function runOnce(bench: Bench, dataLines?: Uint8Array): Run {
  const { reading, signals, vdd, options } = bench;
  const { bus, checker } = measure(bench, dataLines);
  const { transfers } = bus;
  const { findings } = checker;
  reviewWrites(bus, signals.trace.probed, checker, dataLines);
  reportRefusals(bench, transfers, findings);
  reportOverVoltages(bench.overVoltages, reading, findings);
  if (transfers.count === transfers.events) findings.report(NO_TRAFFIC, 0);

  const { probed, wired } = signals.trace;
  const context = { ...fittingOf(reading.module, reading.link, bench.mirror), vdd, options, transfers, probed, wired };
  const controller = controllerOf(reading.module);
  let rewrites: Rewrites | undefined;
  const playback = play(controller, context, findings, (ops, log, ram) =>
    controller.cell ? undefined : (rewrites = new Rewrites(ops, log, ram)),
  );
  const { model, log, finalState } = playback;
  const glassWrites = (context.width * context.height) / (controller.isColour ? 1 : 8);
  const frames = rewrites && framesOf(transfers, log, model.ops, finalState.ram.length, glassWrites, rewrites);
  const refusals = signals.port?.refusals.flatMap(({ time, isData }) => (isData ? [] : time)) ?? bus.refusals;
  return { ...playback, bus, checker, dataLines, refusals, frames };
}

/** Only the controller knows which data lines are in use, so probes on idle ones take a second pass. */
export function run(bench: Bench): Run {
  const first = runOnce(bench);
  const dataLines = bench.signals.trace.probed & 0x0f ? first.model.dataLinesOfStep?.(first.log) : undefined;
  return dataLines ? runOnce(bench, dataLines) : first;
}
