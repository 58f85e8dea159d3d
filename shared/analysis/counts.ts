// Why a row of the timing table has more or fewer checks than the capture has strobes.
import { groupBy } from '../base/arrays.ts';
import { counted, listed } from '../base/text.ts';
import type { Interval } from '../timing/intervals.ts';
import type { Limit } from '../timing/table.ts';
import type { Analysis } from './analysis.ts';

/** When each interval is measured. Each reason completes "It is checked …". */
const REASONS: [string, Interval[]][] = [
  ['between two strobes, so the first strobe has no check', ['cycle', 'cycleToClose', 'recovery']],
  ['between two strobes in the same direction', ['cycleOfKind', 'recoveryOfKind']],
  [
    'at each strobe, but only after the line has changed once in the capture',
    ['addressSetup', 'addressSetupToClose', 'dataSetup'],
  ],
  ['only where the line changes before the next strobe ends', ['addressHold', 'dataHold']],
  ['only in reads in which the data lines change', ['access', 'readHold', 'readRelease']],
  ['only in reads of RAM', ['memoryCycle', 'memoryWidth', 'memoryRecovery', 'memorySelectSetup', 'memoryAccess']],
  [
    'only where the capture shows the edge of CS',
    [
      'selectSetup',
      'selectHold',
      'selectSetupToClose',
      'selectWait',
      'selectSetupToRise',
      'selectHoldFromRise',
      'selectHigh',
    ],
  ],
  ['at each clock pulse, and a byte has several', ['clockCycle', 'clockHigh', 'clockLow']],
  ['for single bits, where the capture shows a change of SDA', ['bitSetup', 'bitHold', 'bitHoldFromFall']],
  [
    'only where the capture shows a change of RS (DC)',
    ['byteAddressSetup', 'byteAddressHold', 'byteAddressHoldFromRise'],
  ],
  ['at the START or the STOP of an I²C frame', ['startHold', 'startSetup', 'stopSetup', 'busFree']],
  ['once for each reset pulse', ['resetWidth']],
  ['at each edge that an analog probe shows', ['strobeEdge', 'resetEdge', 'controlEdge']],
];
const BOTH_EDGES = 'only where the capture shows both edges of the interval';

function reasonFor(limits: Limit[], checked: number, { writes, reads }: Analysis['transfers']): string {
  const [{ interval, on }] = limits;
  if (limits.some((limit) => limit.interval !== interval && limit.interval !== 'readRelease'))
    return 'on more than one interval, such as the high time and the low time, and each counts';
  if (on && limits.every((limit) => limit.on === on) && checked === (on === 'read' ? reads : writes))
    return `only in ${on}s`;
  const reason = REASONS.find(([, intervals]) => intervals.includes(interval))?.[0] ?? BOTH_EDGES;
  return reads > 0 && limits.every((limit) => limit.on === 'write') ? `only in writes, and ${reason}` : reason;
}

/** Whole sentences, the first of which gives the count of strobes. None, if every row has that count. */
export function describeCounts({ timing, waits, transfers, bench }: Analysis): string[] {
  const { writes, reads } = transfers;
  const differs = ({ checked }: { checked: number }): boolean => checked > 0 && checked !== writes + reads;
  const byReason = groupBy(timing.filter(differs), ({ symbol, checked }) =>
    reasonFor(
      bench.table.limits.filter((limit) => limit.symbol === symbol),
      checked,
      transfers,
    ),
  );
  const sentences = [...byReason].map(
    ([reason, rows]) =>
      `${listed(rows.map(({ symbol }) => symbol))} ${rows.length > 1 ? 'are' : 'is'} checked ${reason}.`,
  );
  if (waits.some(differs)) sentences.push('A wait is checked only after the command or the event that its row names.');
  if (sentences.length === 0) return [];
  const unit = bench.table.bus === '68' || bench.table.bus === '80' ? 'strobe' : 'byte';
  return [
    `The display got ${counted(writes + reads, unit)}: ${counted(writes, 'write')} and ${counted(reads, 'read')}.`,
    ...sentences,
  ];
}
