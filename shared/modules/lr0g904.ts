import type { Limit, TimingTable } from '../timing/table.ts';
import { limit, type Module } from './module.ts';

type Row = Record<'tAH6' | 'tAS6' | 'tCYC6' | 'tEW6' | 'tRDD6' | 'tr' | 'dataSetup' | 'dataHold', number>;

/** The module's datasheet has no data setup or hold, so the chip's limits are used as advice. */
const advice = (row: Limit): Limit => ({ ...row, advisory: true, section: 'LH155BA, 6800 bus timing' });

function table(vddMin: number, vddMax: number, row: Row): TimingTable {
  return {
    bus: '68',
    vddMin,
    vddMax,
    section: 'LR0G904 §10 (2)',
    inputLow: { ofVdd: 0.2 },
    inputHigh: { ofVdd: 0.8 },
    limits: [
      limit('tAH6', 'Address hold time', 'addressHold', row.tAH6),
      limit('tAH6', 'Address hold time', 'selectHold', row.tAH6),
      limit('tAS6', 'Address setup time', 'addressSetup', row.tAS6),
      limit('tAS6', 'Address setup time', 'selectSetup', row.tAS6),
      limit('tCYC6', 'System cycle time', 'cycleToClose', row.tCYC6),
      limit('tEW6', 'Enable pulse width', 'width', row.tEW6),
      limit('tRDD6', 'Read data output delay', 'access', row.tRDD6, 'read'),
      limit('tRDH6', 'Read data hold time', 'readHold', 10, 'read'),
      { ...limit('tRW', 'Reset pulse width', 'resetWidth', 10_000), section: 'LR0G904 §10-1' },
      limit('tr/tf', 'Input rise and fall time', 'controlEdge', row.tr),
      advice(limit('data-timing', 'Data setup or hold time', 'dataSetup', row.dataSetup, 'write')),
      advice(limit('data-timing', 'Data setup or hold time', 'dataHold', row.dataHold, 'write')),
    ],
  };
}

export const lr0g904: Module = {
  id: 'lr0g904',
  name: 'Sharp LR0G904',
  controller: 'lh155',
  buses: ['68'],
  defaultVdd: 3,
  glass: {
    width: 128,
    height: 64,
    dot: [0.18, 0.3],
    pitch: [0.2, 0.32],
    colors: { background: '#b9c2b0', off: '#b0b9a7', on: '#20262b' },
  },
  assumptions: [
    'SEG0 is assumed to be on the left, because the datasheet does not say. If the picture is reversed, mirror it horizontally (--mirror x).',
  ],
  tables: [
    table(2.7, 3.3, { tAH6: 18, tAS6: 0, tCYC6: 400, tEW6: 250, tRDD6: 220, tr: 15, dataSetup: 100, dataHold: 40 }),
    table(2.4, 2.7, { tAH6: 23, tAS6: 0, tCYC6: 600, tEW6: 300, tRDD6: 250, tr: 30, dataSetup: 200, dataHold: 80 }),
    table(1.8, 2.4, { tAH6: 50, tAS6: 20, tCYC6: 800, tEW6: 500, tRDD6: 400, tr: 30, dataSetup: 400, dataHold: 160 }),
  ],
};
