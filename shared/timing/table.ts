import type { BusKind } from '../wiring/roles.ts';
import type { Interval } from './intervals.ts';

/** One row of a datasheet's AC table. Rows that share a symbol are reported as one parameter. */
export interface Limit {
  symbol: string;
  name: string;
  interval: Interval;
  /** A minimum, or a maximum where the interval is one. */
  ns: number;
  /** Left out: both. */
  on?: 'write' | 'read';
  /** A limit from another source than the module's own datasheet: a warning, and not part of the timing table. */
  advisory?: boolean;
  /** A module file's sentence on which drivers violate this limit. It is only shown, and does not make a violation tolerated. */
  common?: string;
  /** Left out: the table's section. */
  section?: string;
}

/** A voltage that may follow the supply: `volts` + `ofVdd` × VDD. */
export interface Level {
  volts?: number;
  ofVdd?: number;
}

export interface TimingTable {
  bus: BusKind;
  vddMin: number;
  vddMax: number;
  section: string;
  inputLow: Level;
  inputHigh: Level;
  /** Whether a CS pulse wholly inside the WR or RD pulse is allowed to be the strobe. */
  selectMayStrobe?: boolean;
  /** Whether a strobe is timed from the WR or RD pin's own fall, even where CS falls later. */
  timesPinEdges?: boolean;
  limits: Limit[];
  /** Parameters of the datasheet that no capture of the connector can show. */
  notMeasurable?: { symbol: string; reason: string }[];
}

export function voltsOf({ volts = 0, ofVdd = 0 }: Level, vdd: number): number {
  return volts + ofVdd * vdd;
}

/** I²C's own limits, for a chip that takes its standard mode (100 kHz) or its fast mode (400 kHz). */
export function i2cLimits(mode: 'standard' | 'fast'): Limit[] {
  const rows: [string, string, Interval, number, number][] = [
    ['fSCL', 'SCL period', 'clockCycle', 10_000, 2500],
    ['tLOW', 'SCL low time', 'clockLow', 4700, 1300],
    ['tHIGH', 'SCL high time', 'clockHigh', 4000, 600],
    ['tHDSTA', 'START hold time', 'startHold', 4000, 600],
    ['tSUSTA', 'Repeated START setup time', 'startSetup', 4700, 600],
    ['tSUSTO', 'STOP setup time', 'stopSetup', 4000, 600],
    ['tBUF', 'Bus free time', 'busFree', 4700, 1300],
    ['tSUDAT', 'SDA setup time', 'bitSetup', 250, 100],
  ];
  return rows.map(([symbol, name, interval, standard, fast]) => ({
    symbol,
    name,
    interval,
    ns: mode === 'fast' ? fast : standard,
  }));
}

/** In nanoseconds: the limit of an interval that is only measured. */
export const NO_LIMIT = -1e9;

const CLOCK: [string, string, Interval][] = [
  ['period', 'SCL period', 'clockCycle'],
  ['high', 'SCL high time', 'clockHigh'],
  ['low', 'SCL low time', 'clockLow'],
  ['setup', 'Data setup time', 'bitSetup'],
];
const STROBE: typeof CLOCK = [
  ['cycle', 'Cycle time', 'cycle'],
  ['width', 'Pulse width', 'width'],
  ['rs-setup', 'Address setup time', 'addressSetup'],
  ['setup', 'Data setup time', 'dataSetup'],
  ['hold', 'Data hold time', 'dataHold'],
];

/** For a chip with no datasheet: the main intervals of its bus that the table does not limit. */
export function onlyMeasured({ bus, limits }: TimingTable): Limit[] {
  return (bus === '68' || bus === '80' ? STROBE : CLOCK)
    .filter(([, , interval]) => !limits.some((limit) => limit.interval === interval))
    .map(([symbol, name, interval]) => ({ symbol, name, interval, ns: NO_LIMIT }));
}

export const hasLimits = ({ limits }: TimingTable): boolean => limits.some(({ ns }) => ns !== NO_LIMIT);
