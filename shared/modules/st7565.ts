import type { Limit, TimingTable } from '../timing/table.ts';
import { type Family, fittest } from './family.ts';
import { limit, type Module } from './module.ts';
import { anyPaged } from './stand-ins.ts';

/** The datasheet gives its figures at 3.3, 2.7 and 1.8 V. */
const SUPPLIES = [
  [3.3, 3.6],
  [2.7, 3.3],
  [1.8, 2.7],
];

type Figures = [number, number, number];
/** A limit as it is at each supply. */
type Row = (supply: number) => Limit;

const row =
  (symbol: string, name: string, interval: Limit['interval'], figures: Figures, on?: Limit['on']): Row =>
  (supply) =>
    limit(symbol, name, interval, figures[supply], on);

const parallelRows = (n: number): Row[] => [
  row(`tAW${n}`, 'Address setup time', 'addressSetup', [0, 0, 0]),
  row(`tAH${n}`, 'Address hold time', 'addressHold', [0, 0, 0]),
  row(`tCYC${n}`, 'System cycle time', 'cycle', [240, 400, 640]),
  row(`tDS${n}`, 'Data setup time', 'dataSetup', [40, 40, 80], 'write'),
  row(`tDH${n}`, 'Data hold time', 'dataHold', [0, 0, 0], 'write'),
  row(`tACC${n}`, 'Access time', 'access', [70, 140, 240], 'read'),
  row(`tOH${n}`, 'Output disable time', 'readHold', [5, 10, 10], 'read'),
  row(`tOH${n}`, 'Output disable time', 'readRelease', [50, 100, 200], 'read'),
];

const BUS_80 = [
  ...parallelRows(8),
  row('tCCLW', 'Write pulse width', 'width', [80, 220, 360], 'write'),
  row('tCCLR', 'Read pulse width', 'width', [140, 220, 360], 'read'),
  row('tCCHW', 'Time before a write pulse', 'recovery', [80, 180, 280], 'write'),
  row('tCCHR', 'Time before a read pulse', 'recovery', [80, 180, 280], 'read'),
];

const BUS_68 = [
  ...parallelRows(6),
  row('tEWHW', 'E high time, write', 'width', [80, 180, 280], 'write'),
  row('tEWHR', 'E high time, read', 'width', [140, 180, 280], 'read'),
  row('tEWLW', 'E low time, write', 'recovery', [80, 180, 280], 'write'),
  row('tEWLR', 'E low time, read', 'recovery', [80, 180, 280], 'read'),
];

/** The datasheet's tables and its figure disagree on which half of E needs the longer time, so that is only advice. */
const longerLowTime: Row = (supply) => ({
  ...row('enable-low', 'E low time', 'recoveryOfKind', [80, 220, 360])(supply),
  advisory: true,
});

const SERIAL = [
  row('tSCYC', 'SPI clock period', 'clockCycle', [50, 100, 200]),
  row('tSHW', 'SCL high time', 'clockHigh', [25, 50, 80]),
  row('tSLW', 'SCL low time', 'clockLow', [25, 50, 80]),
  row('tSAS', 'Address setup time', 'byteAddressSetup', [20, 30, 60]),
  row('tSAH', 'Address hold time', 'byteAddressHoldFromRise', [10, 20, 30]),
  row('tSDS', 'Data setup time', 'bitSetup', [20, 30, 60]),
  row('tSDH', 'Data hold time', 'bitHold', [10, 20, 30]),
  row('tCSS', 'CS setup time', 'selectSetupToRise', [20, 30, 40]),
  row('tCSH', 'CS hold time', 'selectHoldFromRise', [40, 60, 100]),
];

const ANY_BUS = [
  row('tRW', 'Reset pulse width', 'resetWidth', [1000, 2000, 3000]),
  row('tr/tf', 'Input rise and fall time', 'controlEdge', [15, 15, 15]),
];

const TABLES = SUPPLIES.flatMap(([vddMin, vddMax], supply) => {
  const table = (bus: TimingTable['bus'], pages: string, rows: Row[]): TimingTable => ({
    bus,
    vddMin,
    vddMax,
    section: `ST7565R, p. ${pages}`,
    inputLow: { ofVdd: 0.2 },
    inputHigh: { ofVdd: 0.8 },
    limits: [...rows, ...ANY_BUS].map((limitAt) => limitAt(supply)),
  });
  return [
    table('serial', '64-65', SERIAL),
    table('80', '60-61', BUS_80),
    table('68', '62-63', supply ? [...BUS_68, longerLowTime] : BUS_68),
  ];
});

const st7565: Module = {
  id: 'st7565-128x64',
  name: 'ST7565 128x64',
  controller: 'st7565',
  buses: ['serial', '80', '68'],
  defaultVdd: 3.3,
  glass: {
    width: 128,
    height: 64,
    dot: [0.45, 0.49],
    pitch: [0.475, 0.515],
    colors: { background: '#dfe6e2', off: '#d5ddd9', on: '#181d22' },
  },
  assumptions: [
    'The panel is assumed to have SEG0 on the left and COM63 at the top. Other variants are wired differently.',
  ],
  tables: TABLES,
};

const lm6059: Module = {
  ...st7565,
  id: 'st7565-lm6059',
  name: 'ST7565 LM6059',
  board: { columnOffset: 1, rowOffset: 32 },
  assumptions: [],
};

const dogm128: Module = {
  ...st7565,
  id: 'st7565-dogm128',
  name: 'ST7565 EA DOGM128',
  glass: { ...st7565.glass, mirror: 'xy' },
  board: { columnOffset: 4 },
  assumptions: [],
};

export const ST7565_MODULES = [st7565, lm6059, dogm128];

export const ST7565_FAMILY: Family = {
  module: st7565,
  described: 'the ST7565R, or a similar controller such as the ST7567A or the UC1701',
  refine(trial) {
    // On the DOGM128 a driver that scans up draws upside down, which is likelier a wrong offset on another panel.
    const scansDown = trial.log.bytes.some((byte, step) => byte === 0xc0 && trial.transfers.flags[step] === 0);
    return fittest(scansDown ? ST7565_MODULES : [st7565, lm6059], anyPaged, trial);
  },
};
