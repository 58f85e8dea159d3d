import { RS_HIGH } from '../bus/transfers.ts';
import { OP } from '../controllers/chips/ssd1306/table.ts';
import { i2cLimits, type Limit, type TimingTable } from '../timing/table.ts';
import type { Family, Trial } from './family.ts';
import { limit, type Module } from './module.ts';

const LEVELS = { inputLow: { ofVdd: 0.2 }, inputHigh: { ofVdd: 0.8 } };

const SPI_ROWS: [string, Limit['interval']][] = [
  ['Serial clock period', 'clockCycle'],
  ['SCL high time', 'clockHigh'],
  ['SCL low time', 'clockLow'],
  ['Data setup time', 'bitSetup'],
  ['Data hold time', 'bitHold'],
  ['Address setup time', 'byteAddressSetup'],
  ['Address hold time', 'byteAddressHoldFromRise'],
  ['CS setup time', 'selectSetupToRise'],
  ['CS hold time', 'selectHoldFromRise'],
  ['Input rise and fall time', 'controlEdge'],
  ['Reset pulse width', 'resetWidth'],
];

/** In the order of `SPI_ROWS`. */
const spiLimits = (figures: Record<string, number>): Limit[] =>
  Object.entries(figures).map(([symbol, ns], index) => limit(symbol, ...SPI_ROWS[index], ns));

const SSD1306_SUPPLY = { vddMin: 1.65, vddMax: 3.3, ...LEVELS };

const SSD1306_TABLES: TimingTable[] = [
  {
    bus: 'i2c',
    ...SSD1306_SUPPLY,
    section: 'SSD1306, table 13-6',
    limits: [
      limit('tcycle', 'SCL period', 'clockCycle', 2500),
      limit('tHSTART', 'START hold time', 'startHold', 600),
      limit('tSSTART', 'Repeated START setup time', 'startSetup', 600),
      limit('tSSTOP', 'STOP setup time', 'stopSetup', 600),
      limit('tIDLE', 'Bus free time', 'busFree', 1300),
      limit('tSD', 'SDA setup time', 'bitSetup', 100),
      limit('tHD', 'SDA hold time', 'bitHoldFromFall', 300),
      limit('tR/tF', 'SCL rise and fall time', 'controlEdge', 300),
      limit('tRES', 'Reset pulse width', 'resetWidth', 3000),
    ],
  },
  {
    bus: 'serial',
    ...SSD1306_SUPPLY,
    section: 'SSD1306, table 13-4',
    limits: spiLimits({
      tcycle: 100,
      tCLKH: 20,
      tCLKL: 20,
      tDSW: 15,
      tDHW: 15,
      tAS: 15,
      tAH: 15,
      tCSS: 20,
      tCSH: 10,
      'tR/tF': 40,
      tRES: 3000,
    }),
  },
];

/** Below 2.4 V every SPI figure doubles. */
function sh1106Tables(vddMin: number, vddMax: number, factor: number): TimingTable[] {
  const spi = spiLimits({
    tSCYC: 250,
    tSHW: 100,
    tSLW: 100,
    tSDS: 100,
    tSDH: 100,
    tSAS: 150,
    tSAH: 150,
    tCSS: 120,
    tCSH: 60,
    'tR/tF': 15,
    tRW: 5000,
  }).map((own) => ({ ...own, ns: factor * own.ns }));
  const i2c = [
    ...i2cLimits('fast'),
    limit('tHDDAT', 'SDA hold time', 'bitHoldFromFall', 0),
    limit('tR/tF', 'SCL rise and fall time', 'controlEdge', 300),
    ...spi.filter(({ interval }) => interval === 'resetWidth'),
  ];
  return [
    { bus: 'i2c', vddMin, vddMax, ...LEVELS, section: 'SH1106, p. 43-44', limits: i2c },
    { bus: 'serial', vddMin, vddMax, ...LEVELS, section: 'SH1106, p. 41, 44', limits: spi },
  ];
}

function ssd1306(height: number, on: string): Module {
  return {
    id: `ssd1306-128x${height}`,
    name: `SSD1306 128x${height}`,
    controller: 'ssd1306',
    buses: ['i2c', 'serial'],
    defaultVdd: 3.3,
    glass: {
      width: 128,
      height,
      dot: [0.154, 0.154],
      pitch: [0.17, 0.17],
      colors: { background: '#04060a', off: '#0a0f16', on },
    },
    board: { columnOffset: 0, rowOrder: height > 32 ? 'alternate' : 'sequential' },
    tables: SSD1306_TABLES,
  };
}

const [tall, short] = [ssd1306(64, '#6fd8ff'), ssd1306(32, '#f0f8ff')];

const sh1106: Module = {
  ...ssd1306(64, '#f0f8ff'),
  id: 'sh1106-128x64',
  name: 'SH1106 128x64',
  controller: 'sh1106',
  board: { columnOffset: 2, rowOrder: 'alternate' },
  tables: [...sh1106Tables(2.4, 3.5, 1), ...sh1106Tables(1.65, 2.4, 2)],
};

export const OLED_MODULES = [tall, short, sh1106];

/** A driver for the SH1106 switches its converter on, or starts its pages at column 2. */
function refine({ transfers: { flags, values }, log }: Trial): Module[] {
  const columnsOfRuns: number[] = [];
  const written = new Set<number>();
  let [rows, hasConverter] = [0, false];
  for (let step = 1; step < log.count; step++) {
    const isOperandOf = (code: number): boolean =>
      flags[step] === 0 && flags[step - 1] === 0 && values[step - 1] === code && log.operands[step] === step - 1;
    if (isOperandOf(0xa8)) rows = (values[step] & 63) + 1;
    hasConverter ||= isOperandOf(0xad);
    if (log.ops[step] === OP.write && log.operands[step] >= 0) written.add(log.operands[step]);
    const isWholePage = (): boolean => flags.subarray(step, step + 128).every((own) => own === RS_HIGH);
    if (flags[step - 1] === 0 && log.ops[step] === OP.write && log.operands[step] >= 0 && isWholePage())
      columnsOfRuns.push(log.operands[step] % 128);
  }
  const isOffset = columnsOfRuns.length > 0 && columnsOfRuns.every((column) => column === 2 || column === 125);
  const fillsUpperHalf = written.size === 128 * 4 && Math.max(...written) < 128 * 4;
  return [hasConverter || isOffset ? sh1106 : rows === 32 || (!rows && fillsUpperHalf) ? short : tall];
}

export const OLED_FAMILY: Family = {
  module: tall,
  described: 'an SSD1306, or an SH1106 if its pages start at column 2',
  refine,
};
