import { NS } from '../base/units.ts';
import { FindingLog } from '../findings/finding-log.ts';
import { TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import type { TimingTable } from '../timing/table.ts';
import type { Trace } from '../wiring/trace.ts';
import type { BusResult } from './bus-result.ts';
import { decodeParallel } from './parallel.ts';
import { RUNT_PULSE, UNDEFINED_LEVEL } from './rules.ts';
import { decodeSerial } from './serial.ts';
import { EVENT, READ, type Transfers } from './transfers.ts';

/** The buses that reach a controller's own pins. */
export type ModuleBus = TimingTable['bus'];

const STROBES_FOR_TYPICAL_WIDTH = 2001;

export function decodeBus(
  trace: Trace,
  bus: ModuleBus,
  checker: TimingChecker,
  dataLinesOfStep?: Uint8Array,
): BusResult {
  return bus === 'serial' ? decodeSerial(trace, checker) : decodeParallel(trace, bus, checker, dataLinesOfStep);
}

/** The transfers alone, with nothing checked. */
export function transfersOf(trace: Trace, bus: ModuleBus): Transfers {
  return decodeBus(trace, bus, new TimingChecker(undefined, new FindingLog(0, false))).transfers;
}

/** Reports writes that are too short to have been meant, or that latched a floating line. */
export function reviewWrites(
  transfers: Transfers,
  probed: number,
  checker: TimingChecker,
  dataLinesOfStep?: Uint8Array,
): void {
  const { opens, closes, flags, unknown, count } = transfers;
  const { findings } = checker;
  const widths: number[] = [];
  for (let step = 0; step < count && widths.length < STROBES_FOR_TYPICAL_WIDTH; step++) {
    if (!(flags[step] & (READ | EVENT))) widths.push(closes[step] - opens[step]);
  }
  const typical = widths.sort((a, b) => a - b)[widths.length >> 2];
  const runt = Math.min(typical / 4, checker.limitOf(SLOT.width) + findings.resolution);
  for (let step = 0; step < count; step++) {
    if (flags[step] & (READ | EVENT)) continue;
    const width = closes[step] - opens[step];
    if (width < runt && opens[step] > 0) findings.report(RUNT_PULSE, step, Math.round(width / NS));
    const floating = unknown[step] & probed & (dataLinesOfStep?.[step] ?? 0xff);
    if (floating) findings.report(UNDEFINED_LEVEL, step, floating);
  }
}
