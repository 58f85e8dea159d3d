import type { Link } from '../bus/link.ts';
import { framesOfPixels } from '../controllers/chips/ssd1306/pixels-as-commands.ts';
import { SSD1306 } from '../controllers/chips/ssd1306/state.ts';
import { OP, tableOf } from '../controllers/chips/ssd1306/table.ts';
import { commandsOf } from '../controllers/kit/paged/edits.ts';
import { i2cLimits, type Limit, type TimingTable } from '../timing/table.ts';
import { type Family, fittest, type Trial } from './family.ts';
import { limit, type Module } from './module.ts';
import { anyPaged } from './stand-ins.ts';

const LEVELS = { inputLow: { ofVdd: 0.2 }, inputHigh: { ofVdd: 0.8 } };

const SPI_ROWS: [string, Limit['interval']][] = [
  ['SPI clock period', 'clockCycle'],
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
  }).map((row) => ({ ...row, ns: factor * row.ns }));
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

/** A narrow panel lies in the middle of the columns. */
function ssd1306(height: number, on: string, width = 128): Module {
  return {
    id: `ssd1306-${width}x${height}`,
    name: `SSD1306 ${width}x${height}`,
    controller: 'ssd1306',
    buses: ['i2c', 'serial'],
    defaultVdd: 3.3,
    glass: {
      width,
      height,
      dot: [0.154, 0.154],
      pitch: [0.17, 0.17],
      colors: { background: '#04060a', off: '#0a0f16', on },
    },
    board: {
      columnOffset: (128 - width) >> 1,
      rowOrder: height > 32 || (width < 128 && height > 16) ? 'alternate' : 'sequential',
    },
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

export function oledById(id: string): Module | undefined {
  const [width, height] = (/^ssd1306-(\d+)x(\d+)$/.exec(id) ?? []).slice(1).map(Number);
  return width >= 16 && width <= 128 && height >= 16 && height <= 64 ? ssd1306(height, '#f0f8ff', width) : undefined;
}

const [MULTIPLEX_RATIO, START_LINE] = [0xa8, 0x40];
const HALF_OF_RAM = 128 * 4;

/** Without the init sequence: a short panel's driver fills the first half of RAM, or switches between the two halves. */
function rowsInUse(written: Set<number>, codes: number[]): number {
  const startLines = codes.filter((code) => code >> 6 === START_LINE >> 6).map((code) => code - START_LINE);
  const switchesHalves = startLines.includes(32) && startLines.every((line) => line % 32 === 0);
  return switchesHalves || (written.size === HALF_OF_RAM && Math.max(...written) < HALF_OF_RAM) ? 32 : 64;
}

function refine(trial: Trial, link: Link): Module[] {
  const { transfers, log } = trial;
  const written = new Set(log.parameters.filter((address, step) => log.ops[step] === OP.write && address >= 0));
  // Pixels that run as commands say nothing about the panel.
  const end = (link.bus === 'i2c' ? framesOfPixels(transfers).at(0)?.from : undefined) ?? transfers.count;
  const commands = [...commandsOf({ transfers, table: tableOf(SSD1306) }, end)];
  const ratio = commands.findLast(({ code, missing }) => code === MULTIPLEX_RATIO && !missing);
  const rows = ratio
    ? (transfers.values[ratio.last] & 63) + 1
    : rowsInUse(
        written,
        commands.map(({ code }) => code),
      );
  const columns = new Set([...written].map((address) => address % 128));
  const isNarrow = rows < 64 && written.size * 8 === columns.size * rows && columns.size >= 48;
  const stated = oledById(`ssd1306-${isNarrow ? columns.size : 128}x${rows}`);
  const needsAllRows = rows === 64 && (written.size === 0 || Math.max(...written) >= HALF_OF_RAM);
  const listed = rows === 32 ? [short, tall, sh1106] : needsAllRows ? [tall, sh1106] : OLED_MODULES;
  const isListed = listed.some(({ id }) => id === stated?.id);
  return fittest(stated && !isListed ? [stated, ...listed] : listed, anyPaged, trial);
}

export const OLED_FAMILY: Family = {
  module: tall,
  described: 'an SSD1306 or an SH1106, whichever matches the commands better',
  refine,
};
