import type { TimingTable } from '../timing/table.ts';
import type { Family } from './family.ts';
import { limit, type Module } from './module.ts';

type Row = Record<'tC' | 'tPW' | 'tPWRead' | 'tDDR' | 'tSCYC', number>;

function tables(vddMin: number, vddMax: number, { tC, tPW, tPWRead, tDDR, tSCYC }: Row): TimingTable[] {
  const supply = { vddMin, vddMax, inputLow: { volts: 0.6 }, inputHigh: { ofVdd: 0.7 } };
  const reset = { ...limit('tRW', 'Reset pulse width', 'resetWidth', 10_000), section: 'ST7920, p. 36' };
  return [
    {
      bus: '68',
      ...supply,
      section: 'ST7920, p. 40-42',
      limits: [
        limit('tC', 'E cycle time', 'cycle', tC),
        limit('tPW', 'E pulse width', 'width', tPW, 'write'),
        limit('tPW', 'E pulse width', 'width', tPWRead, 'read'),
        limit('tAS', 'Address setup time', 'addressSetup', 10),
        limit('tAH', 'Address hold time', 'addressHold', 20),
        limit('tDSW', 'Data setup time', 'dataSetup', 40, 'write'),
        limit('tH', 'Data hold time', 'dataHold', 20, 'write'),
        limit('tH', 'Data hold time', 'readHold', 20, 'read'),
        limit('tDDR', 'Data delay time', 'access', tDDR, 'read'),
        limit('tR/tF', 'E rise and fall time', 'strobeEdge', 25),
        reset,
      ],
    },
    {
      bus: 'serial',
      ...supply,
      section: 'ST7920, p. 43-44',
      limits: [
        limit('tSCYC', 'Serial clock period', 'clockCycle', tSCYC),
        limit('tSHW', 'SCL high time', 'clockHigh', tSCYC / 2),
        limit('tSLW', 'SCL low time', 'clockLow', tSCYC / 2),
        limit('tSDS', 'Data setup time', 'bitSetup', 40),
        limit('tSDH', 'Data hold time', 'bitHold', 40),
        limit('tCSS', 'CS setup time', 'selectSetupToRise', 60),
        limit('tCSH', 'CS hold time', 'selectHoldFromRise', 60),
        reset,
      ],
    },
  ];
}

export const st7920: Module = {
  id: 'st7920-128x64',
  name: 'ST7920 128x64',
  controller: 'st7920',
  buses: ['68', 'serial'],
  defaultVdd: 5,
  glass: {
    width: 128,
    height: 64,
    dot: [0.48, 0.48],
    pitch: [0.52, 0.52],
    colors: { background: '#1838c8', off: '#2043d0', on: '#f2f6ff' },
  },
  assumptions: ['Text is drawn in a substitute for the ROM’s font. A full-width character is drawn as a crossed box.'],
  tables: [
    ...tables(4.5, 5.5, { tC: 1200, tPW: 140, tPWRead: 140, tDDR: 100, tSCYC: 400 }),
    ...tables(2.7, 4.5, { tC: 1800, tPW: 160, tPWRead: 320, tDDR: 260, tSCYC: 600 }),
  ],
};

export const ST7920_FAMILY: Family = { module: st7920 };
