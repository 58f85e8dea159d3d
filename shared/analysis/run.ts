// One pass of a wired capture through the bus, the timing checker and the controller.
import { lastAtMost } from '../base/arrays.ts';
import type { BusResult } from '../bus/bus-result.ts';
import { decodeBus, reviewWrites } from '../bus/decode.ts';
import { timeI2c } from '../bus/i2c-timing.ts';
import { moduleLinkOf } from '../bus/link.ts';
import { NACK } from '../bus/rules.ts';
import type { Transfers } from '../bus/transfers.ts';
import { NO_TRAFFIC } from '../controllers/kit/faults.ts';
import { play, type Playback } from '../controllers/kit/run.ts';
import { FindingLog } from '../findings/finding-log.ts';
import type { Rule } from '../findings/rule.ts';
import { controllerOf, fittingOf } from '../modules/module.ts';
import { type Frames, framesOf, Rewrites } from '../replay/frames.ts';
import { type Batch, type Observer, TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import type { TimingTable } from '../timing/table.ts';
import { checkAnalogLines } from './analog-checks.ts';
import { type Bench, thresholdsOf } from './bench.ts';
import { reportOverVoltages } from './over-voltage.ts';

export interface Run extends Playback {
  bus: BusResult;
  checker: TimingChecker;
  dataLines?: Uint8Array;
  /** On I²C, the moments at which a frame's address was not acknowledged. */
  nacks: number[];
  /** The rules that were violated on the lines, before the controller's model saw a transfer. */
  rulesOfBus: ReadonlySet<Rule>;
  /** On a graphic module. */
  frames?: Frames;
}

const NO_TRAFFIC_RULE: Rule = {
  ...NO_TRAFFIC,
  needs: { interpretation: 'wiring', everyPulse: true },
  section: 'Interface pins',
  effect: 'The display stays as it was, and no command can be checked.',
  what: () => 'The capture has no complete write or read while the module is selected.',
  fix: () => 'Check the wiring and the probes. Trigger the analyzer on E, WR or SCL, or on the reset.',
};

const PORT_SLOTS = new Set([SLOT.addressSetup, SLOT.addressHold, SLOT.dataSetup, SLOT.dataHold]);

/** A backpack's port cannot show when the module's data came and went. */
function measurablePart({ table, interpretation }: Bench): TimingTable {
  return interpretation.backpack
    ? { ...table, limits: table.limits.filter(({ interval }) => interval !== 'access' && interval !== 'readHold') }
    : table;
}

export function measure(
  bench: Bench,
  dataLines?: Uint8Array,
  observer?: Observer,
  batch?: Batch,
): { bus: BusResult; checker: TimingChecker } {
  const { interpretation, signals } = bench;
  const checker = new TimingChecker(
    measurablePart(bench),
    new FindingLog(bench.resolution),
    observer,
    interpretation.backpack && PORT_SLOTS,
    batch,
  );
  const { commandLevel, statusFlags } = controllerOf(interpretation.module);
  const usage = {
    dataLinesOfStep: dataLines,
    status: { level: commandLevel, flags: statusFlags },
    address: interpretation.address,
  };
  const bus = decodeBus(signals.trace, moduleLinkOf(interpretation.link), checker, usage);
  if (interpretation.address !== undefined) timeI2c(signals.front, interpretation.address, checker, bus.transfers);
  interpretation.link.backpack?.time?.(signals.front, checker, bus.transfers);
  checker.acceptNominalClocks();
  checkAnalogLines(
    interpretation.pins,
    bench.crossings,
    thresholdsOf(bench.table, bench.vdd),
    signals.trace,
    bus.transfers,
    checker,
  );
  return { bus, checker };
}

function reportNacks(
  { interpretation: { link, address }, signals }: Bench,
  transfers: Transfers,
  findings: FindingLog,
): void {
  const rule = link.backpack?.missingAcknowledge;
  for (const { time, isData } of signals.port?.nacks ?? []) {
    const step = lastAtMost(transfers.closes, time, transfers.count) + 1;
    if (rule) findings.of(rule).addInterval(step, NACK.pack({ address, isData: Number(isData) }), time, time, NaN);
  }
}

export function playOn(
  { interpretation: { module, link }, signals, vdd, options, mirror, isUnfinished }: Bench,
  transfers: Transfers,
  findings: FindingLog,
  follow?: Parameters<typeof play>[3],
): Playback {
  const { trace } = signals;
  const { probed, wired } = trace;
  const context = { ...fittingOf(module, link, mirror), vdd, options, transfers, trace, probed, wired, isUnfinished };
  return play(controllerOf(module), context, findings, follow);
}

function runOnce(bench: Bench, dataLines?: Uint8Array): Run {
  const { interpretation, signals } = bench;
  const { bus, checker } = measure(bench, dataLines);
  const { transfers } = bus;
  const { findings } = checker;
  reviewWrites(bus, signals.trace.probed, checker, dataLines);
  reportNacks(bench, transfers, findings);
  reportOverVoltages(bench.overVoltages, interpretation, findings);
  if (transfers.count === transfers.events) findings.report(NO_TRAFFIC_RULE, 0);

  const rulesOfBus = new Set(findings.byRule.keys());
  const controller = controllerOf(interpretation.module);
  let rewrites: Rewrites | undefined;
  const playback = playOn(bench, transfers, findings, (ops, log, ram) =>
    controller.cell ? undefined : (rewrites = new Rewrites(ops, log, ram)),
  );
  const { context, model, log, finalState } = playback;
  const screenWrites = (context.width * context.height) / (controller.isColour ? 1 : 8);
  const frames = rewrites && framesOf(transfers, log, model.ops, finalState.ram.length, screenWrites, rewrites);
  const nacks = signals.port?.nacks.flatMap(({ time, isData }) => (isData ? [] : time)) ?? bus.nacks;
  return { ...playback, bus, checker, dataLines, nacks, rulesOfBus, frames };
}

/** Only the controller knows which data lines are in use, so probes on idle ones take a second pass. */
export function run(bench: Bench): Run {
  const first = runOnce(bench);
  const dataLines = bench.signals.trace.probed & 0x0f ? first.model.dataLinesOfStep?.(first.log) : undefined;
  return dataLines ? runOnce(bench, dataLines) : first;
}
