// The two edges of every interval. `waveforms.ts` says where each edge is in the picture.
import type { Interval } from '../../timing/intervals.ts';

/** The start and the end of one edge's slope, for rise and fall times. */
type Slope = 'slopeStarts' | 'slopeEnds';
type Select = 'selected' | 'deselected';

/** The edges that each kind of waveform has. */
export interface EdgeNames {
  strobe:
    | Slope
    | Select
    | 'open'
    | 'close'
    | 'nextOpen'
    | 'nextClose'
    | 'addressValid'
    | 'addressEnds'
    | 'dataValid'
    | 'dataEnds'
    | 'dataFloats';
  serial:
    | Slope
    | Select
    | 'nextSelected'
    | 'firstRise'
    | 'firstFall'
    | 'secondRise'
    | 'secondFall'
    | 'lastRise'
    | 'lastFall'
    | 'addressValid'
    | 'addressEnds'
    | 'dataValid'
    | 'dataEnds';
  i2c:
    | Slope
    | 'start'
    | 'firstFall'
    | 'dataValid'
    | 'firstRise'
    | 'secondFall'
    | 'riseBeforeRestart'
    | 'restart'
    | 'riseBeforeStop'
    | 'stop'
    | 'nextStart';
  reset: Slope | 'fall' | 'rise';
}
export type WaveformKind = keyof EdgeNames;

export type Cycle = 'write' | 'read' | 'memory' | 'otherDevice' | 'reset';

type Pairs = { [Kind in WaveformKind]: readonly [from: EdgeNames[Kind], to: EdgeNames[Kind]] };
type AtLeastOnePair = { [Kind in WaveformKind]: Pick<Pairs, Kind> & Partial<Pairs> }[WaveformKind];
/** `only` left out: the interval is in both the write and the read cycle. */
type Placement = AtLeastOnePair & { only?: Cycle };

const SLOPE = ['slopeStarts', 'slopeEnds'] as const;

export const EDGES: Record<Interval, Placement> = {
  cycle: { strobe: ['open', 'nextOpen'] },
  cycleToClose: { strobe: ['close', 'nextClose'] },
  cycleOfKind: { strobe: ['open', 'nextOpen'] },
  width: { strobe: ['open', 'close'] },
  recovery: { strobe: ['close', 'nextOpen'] },
  recoveryOfKind: { strobe: ['close', 'nextOpen'] },
  addressSetup: { strobe: ['addressValid', 'open'] },
  addressSetupToClose: { strobe: ['addressValid', 'close'] },
  addressHold: { strobe: ['close', 'addressEnds'] },
  selectSetup: { strobe: ['selected', 'open'], serial: ['selected', 'firstRise'] },
  selectHold: { strobe: ['close', 'deselected'], serial: ['lastFall', 'deselected'] },
  selectSetupToClose: { strobe: ['selected', 'close'] },
  selectWait: { strobe: ['deselected', 'nextOpen'], only: 'otherDevice' },
  selectSetupToRise: { serial: ['selected', 'firstRise'] },
  selectHoldFromRise: { serial: ['lastRise', 'deselected'] },
  selectHigh: { serial: ['deselected', 'nextSelected'], only: 'write' },
  memoryCycle: { strobe: ['open', 'nextOpen'], only: 'memory' },
  memoryWidth: { strobe: ['open', 'close'], only: 'memory' },
  memoryRecovery: { strobe: ['close', 'nextOpen'], only: 'memory' },
  memorySelectSetup: { strobe: ['selected', 'close'], only: 'memory' },
  memoryAccess: { strobe: ['open', 'dataValid'], only: 'memory' },
  dataSetup: { strobe: ['dataValid', 'close'], only: 'write' },
  dataHold: { strobe: ['close', 'dataEnds'], only: 'write' },
  access: { strobe: ['open', 'dataValid'], only: 'read' },
  readHold: { strobe: ['close', 'dataEnds'], only: 'read' },
  readRelease: { strobe: ['close', 'dataFloats'], only: 'read' },
  resetWidth: { reset: ['fall', 'rise'], only: 'reset' },
  clockCycle: { serial: ['firstFall', 'secondFall'], i2c: ['firstFall', 'secondFall'] },
  clockHigh: { serial: ['firstRise', 'firstFall'], i2c: ['firstRise', 'secondFall'] },
  clockLow: { serial: ['firstFall', 'secondRise'], i2c: ['firstFall', 'firstRise'] },
  bitSetup: { serial: ['dataValid', 'secondRise'], i2c: ['dataValid', 'firstRise'] },
  bitHold: { serial: ['secondRise', 'dataEnds'] },
  byteAddressSetup: { serial: ['addressValid', 'lastRise'], only: 'write' },
  byteAddressHold: { serial: ['lastFall', 'addressEnds'], only: 'write' },
  byteAddressHoldFromRise: { serial: ['lastRise', 'addressEnds'], only: 'write' },
  bitHoldFromFall: { i2c: ['firstFall', 'dataValid'] },
  startHold: { i2c: ['start', 'firstFall'] },
  startSetup: { i2c: ['riseBeforeRestart', 'restart'] },
  stopSetup: { i2c: ['riseBeforeStop', 'stop'] },
  busFree: { i2c: ['stop', 'nextStart'] },
  strobeEdge: { strobe: SLOPE, only: 'write' },
  resetEdge: { reset: SLOPE, only: 'reset' },
  controlEdge: { strobe: SLOPE, serial: SLOPE, i2c: SLOPE, only: 'write' },
};
