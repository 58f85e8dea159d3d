// Character modules whose controller speaks I²C itself.
import type { ControllerId } from '../controllers/registry.ts';
import { i2cLimits, type TimingTable } from '../timing/table.ts';
import { hd44780 } from './hd44780.ts';
import { limit, type Module } from './module.ts';

function moduleOf(controller: ControllerId, chip: string, columns: number, defaultVdd: number): Module {
  const levels = { inputLow: { ofVdd: 0.2 }, inputHigh: { ofVdd: 0.7 } };
  return {
    id: `${controller}-${columns}x2`,
    name: `${chip} ${columns}x2`,
    controller,
    buses: ['i2c'],
    defaultVdd,
    glass: { ...hd44780(columns, 2).glass, colors: { background: '#c5cdc0', off: '#bbc3b6', on: '#1b2024' } },
    assumptions: [
      'The characters are drawn from the HD44780’s A00 ROM. This controller’s characters outside ASCII may differ.',
    ],
    tables: [{ bus: 'i2c', vddMin: 2.7, vddMax: 5.5, section: 'I²C fast mode', ...levels, limits: i2cLimits('fast') }],
  };
}

function aipTables(
  vddMin: number,
  vddMax: number,
  setupNs: number,
  levels: Pick<TimingTable, 'inputLow' | 'inputHigh'>,
): TimingTable[] {
  const supply = { vddMin, vddMax, ...levels };
  const limits = [
    ...i2cLimits('fast').map((row) => (row.interval === 'bitSetup' ? { ...row, ns: setupNs } : row)),
    limit('tR/tF', 'SCL rise and fall time', 'controlEdge', 300),
  ];
  const notMeasurable = [{ symbol: 'SPI timing', reason: 'This module’s timing table has no limits for SPI.' }];
  return [
    { bus: 'i2c', ...supply, section: 'AiP31068L, §3.2.3-4', limits },
    { bus: 'serial', ...supply, section: 'AiP31068L, §4.1.1', limits: [], notMeasurable },
  ];
}

export const aip31068: Module = {
  ...moduleOf('aip31068', 'AiP31068', 16, 5),
  buses: ['i2c', 'serial'],
  tables: [
    ...aipTables(4.5, 5.5, 100, { inputLow: { volts: 0.6 }, inputHigh: { volts: 2.5 } }),
    ...aipTables(2.7, 4.5, 180, { inputLow: { volts: 0.55 }, inputHigh: { ofVdd: 0.7 } }),
  ],
};
export const st7032 = moduleOf('st7032', 'ST7032', 16, 3.3);
export const st7032With8Columns = moduleOf('st7032', 'ST7032', 8, 3.3);
