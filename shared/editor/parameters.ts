// The intervals that can be measured on each bus, each with the symbol and the name that a new row starts with.
import type { Interval } from '../timing/intervals.ts';
import type { Direction } from '../timing/pin-words.ts';
import type { BusKind } from '../wiring/roles.ts';

export interface Parameter {
  interval: Interval;
  symbol: string;
  name: string;
  /** Set where the interval exists in one direction only. */
  on?: Direction;
  /** Whether nearly every datasheet has it, so that an empty table starts with it. */
  isUsual: boolean;
}

type Entry = [Interval, string, string, Direction?];
const entries = (usual: Entry[], others: Entry[]): Parameter[] =>
  [...usual, ...others].map(([interval, symbol, name, on], index) => ({
    interval,
    symbol,
    name,
    on,
    isUsual: index < usual.length,
  }));

const ON_ANY_BUS: Entry[] = [
  ['resetWidth', 'tRW', 'Reset pulse width'],
  ['controlEdge', 'tR/tF', 'Input rise and fall time'],
  ['strobeEdge', 'tEr/tEf', 'Strobe rise and fall time'],
  ['resetEdge', 'tR-RES', 'Reset rise and fall time'],
];
const CLOCK: Entry[] = [
  ['clockCycle', 'tSCYC', 'SCL period'],
  ['clockHigh', 'tHIGH', 'SCL high time'],
  ['clockLow', 'tLOW', 'SCL low time'],
];
const PARALLEL = entries(
  [
    ['cycle', 'tCYC', 'Cycle time'],
    ['width', 'tPW', 'Pulse width'],
    ['recovery', 'tREC', 'Time between pulses'],
    ['addressSetup', 'tAS', 'Address setup time'],
    ['addressHold', 'tAH', 'Address hold time'],
    ['dataSetup', 'tDS', 'Data setup time', 'write'],
    ['dataHold', 'tDH', 'Data hold time', 'write'],
    ['access', 'tACC', 'Access time', 'read'],
    ['readHold', 'tOH', 'Read data hold time', 'read'],
  ],
  [
    ['readRelease', 'tOD', 'Output disable time', 'read'],
    ['cycleToClose', 'tCYC', 'Cycle time'],
    ['cycleOfKind', 'tCYC', 'Cycle time'],
    ['recoveryOfKind', 'tREC', 'Time between pulses'],
    ['addressSetupToClose', 'tCDS', 'Address setup time'],
    ['selectSetup', 'tCSS', 'CS setup time'],
    ['selectSetupToClose', 'tCS', 'CS setup time'],
    ['selectHold', 'tCSH', 'CS hold time'],
    ['selectWait', 'tCSF', 'CS wait time'],
    ['memoryCycle', 'tRCFM', 'RAM read cycle time', 'read'],
    ['memoryWidth', 'tRDLFM', 'RAM read pulse width', 'read'],
    ['memoryRecovery', 'tRDHFM', 'Time between RAM reads', 'read'],
    ['memorySelectSetup', 'tRCSFM', 'CS setup time for RAM', 'read'],
    ['memoryAccess', 'tRATFM', 'RAM access time', 'read'],
    ...ON_ANY_BUS,
  ],
);

export const PARAMETERS: Record<BusKind, Parameter[]> = {
  68: PARALLEL,
  80: PARALLEL,
  serial: entries(
    [
      ...CLOCK,
      ['bitSetup', 'tDS', 'Data setup time'],
      ['bitHold', 'tDH', 'Data hold time'],
      ['byteAddressSetup', 'tAS', 'Address setup time'],
      ['byteAddressHoldFromRise', 'tAH', 'Address hold time'],
      ['selectSetupToRise', 'tCSS', 'CS setup time'],
      ['selectHoldFromRise', 'tCSH', 'CS hold time'],
    ],
    [
      ['selectHigh', 'tCHW', 'CS high time'],
      ['byteAddressHold', 'tAH', 'Address hold time'],
      ['selectSetup', 'tCSS', 'CS setup time'],
      ['selectHold', 'tCSH', 'CS hold time'],
      ...ON_ANY_BUS,
    ],
  ),
  i2c: entries(
    [
      ...CLOCK,
      ['bitSetup', 'tSUDAT', 'SDA setup time'],
      ['bitHoldFromFall', 'tHDDAT', 'SDA hold time'],
      ['startHold', 'tHDSTA', 'START hold time'],
      ['startSetup', 'tSUSTA', 'Repeated START setup time'],
      ['stopSetup', 'tSUSTO', 'STOP setup time'],
      ['busFree', 'tBUF', 'Bus free time'],
    ],
    ON_ANY_BUS,
  ),
};

export const parameterOf = (bus: BusKind, interval: Interval): Parameter | undefined =>
  PARAMETERS[bus].find((parameter) => parameter.interval === interval);

/** Whether the interval can have one limit for writes and another for reads. */
export function hasDirections(bus: BusKind, interval: Interval): boolean {
  return bus !== 'i2c' && !parameterOf(bus, interval)?.on && !ON_ANY_BUS.some(([other]) => other === interval);
}
