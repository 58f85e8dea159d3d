import { NS } from '../base/units.ts';
import { FindingLog } from '../findings/finding-log.ts';
import { TimingChecker } from '../timing/checker.ts';
import { SLOT } from '../timing/intervals.ts';
import { DATA_LINES, LINE } from '../wiring/roles.ts';
import type { Trace } from '../wiring/trace.ts';
import { findBounce } from './bounce.ts';
import { BusResult } from './bus-result.ts';
import { isParallel, type Link, type Usage } from './link.ts';
import { FLOATING_SDA, RUNT_PULSE, UNDEFINED_LEVEL } from './rules.ts';
import { glitchesAmong } from './short-strobes.ts';
import { restOf, type Stretch, stretchesOf } from './stretches.ts';
import { EVENT, READ, type Transfers } from './transfers.ts';

const STROBES_FOR_TYPICAL_WIDTH = 2001;
const ROWS_TO_FIND_BOUNCE = 400;
/** The fewest rows that a transfer takes, which bounds the number of transfers before any is decoded. */
const [ROWS_TO_A_STROBE, ROWS_TO_A_BYTE] = [2, 16];

function bounceOf(stretch: Stretch, link: Link, { table, findings }: TimingChecker): ReturnType<typeof findBounce> {
  const opening = { ...stretch, rows: stretch.rows.slice(0, ROWS_TO_FIND_BOUNCE) };
  const trial = new TimingChecker(table, new FindingLog(findings.resolution));
  const result = new BusResult(trial, ROWS_TO_FIND_BOUNCE);
  result.begin(opening);
  link.decode(opening, trial, result, {});
  // A reset inside the bounce must not be lost with it.
  const bounce = findBounce(result.transfers, trial.findings);
  const isResetSteady = (end: number): boolean => opening.rows.nextChange(0, LINE.RES, 1, end) < 0;
  return bounce && isResetSteady(bounce.end) ? bounce : undefined;
}

export function decodeBus(trace: Trace, link: Link, checker: TimingChecker, usage: Usage = {}): BusResult {
  const result = new BusResult(
    checker,
    Math.ceil(trace.rows.count / (isParallel(link) ? ROWS_TO_A_STROBE : ROWS_TO_A_BYTE)),
  );
  for (const stretch of stretchesOf(trace)) {
    result.begin(stretch);
    const bounce =
      checker.table && isParallel(link) && typeof stretch.follows === 'string' && bounceOf(stretch, link, checker);
    if (bounce) result.bounces.push({ step: result.transfers.count, pulses: bounce.pulses });
    link.decode(bounce ? restOf(stretch, bounce.end) : stretch, checker, result, usage);
  }
  return result;
}

/** The transfers alone, with nothing checked. */
export function transfersOf(trace: Trace, link: Link, address?: number): Transfers {
  return decodeBus(trace, link, new TimingChecker(undefined, new FindingLog(0, false)), { address }).transfers;
}

/** Reports glitches, and writes that latched a floating line. */
export function reviewWrites(
  { transfers, undefinedAddresses, bounces }: BusResult,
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
  const [hasUndefinedAddresses, isSerial] = [undefinedAddresses.size > 0, checker.table?.bus === 'serial'];
  const suspects: number[] = [];
  for (let step = 0; step < count; step++)
    if (closes[step] - opens[step] < runt && !(flags[step] & (READ | EVENT)) && !transfers.isCut(step))
      suspects.push(step);
  const scale = { usualWidth: typical, shortBelow: runt, resolution: findings.resolution };
  const glitches = glitchesAmong(suspects, transfers, scale, probed & DATA_LINES);
  for (let step = 0, bounce = 0, glitch = 0; step < count; step++) {
    if (bounce < bounces.length && bounces[bounce].step === step)
      findings.report(RUNT_PULSE, step, -bounces[bounce++].pulses);
    if (flags[step] & (READ | EVENT)) continue;
    if (glitch < glitches.length && glitches[glitch] === step) {
      findings.report(RUNT_PULSE, step, Math.round((closes[step] - opens[step]) / NS));
      glitch++;
    }
    const data = isSerial ? unknown[step] && FLOATING_SDA : unknown[step] & probed & (dataLinesOfStep?.[step] ?? 0xff);
    const floating = hasUndefinedAddresses && undefinedAddresses.has(step) ? data | LINE.RS : data;
    if (floating) findings.report(UNDEFINED_LEVEL, step, floating);
  }
}
