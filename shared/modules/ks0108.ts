import type { TimingTable } from '../timing/table.ts';
import type { Family } from './family.ts';
import { limit, type Module } from './module.ts';

const TABLE: TimingTable = {
  bus: '68',
  vddMin: 4.5,
  vddMax: 5.5,
  section: 'KS0108B, p. 8',
  inputLow: { volts: 0.8 },
  inputHigh: { volts: 2 },
  limits: [
    limit('tC', 'E cycle time', 'cycleToClose', 1000),
    limit('tWH', 'E high time', 'width', 450),
    limit('tWL', 'E low time', 'recovery', 450),
    limit('tASU', 'Address and select setup time', 'addressSetup', 140),
    limit('tAH', 'Address and select hold time', 'addressHold', 10),
    limit('tDSU', 'Data setup time', 'dataSetup', 200, 'write'),
    limit('tDHW', 'Data hold time', 'dataHold', 10, 'write'),
    limit('tD', 'Data delay time', 'access', 320, 'read'),
    limit('tDHR', 'Read data hold time', 'readHold', 20, 'read'),
    limit('tR/tF', 'E rise and fall time', 'strobeEdge', 25),
    { ...limit('tRS', 'Reset pulse width', 'resetWidth', 1000), section: 'KS0108B, p. 11' },
    { ...limit('tR-RES', 'Reset rise time', 'resetEdge', 200), section: 'KS0108B, p. 11' },
  ],
};

function moduleOf(controller: Module['controller'], width: number, colors: Module['glass']['colors']): Module {
  return {
    id: `ks0108-${width}x64`,
    name: `KS0108 ${width}x64`,
    controller,
    buses: ['68'],
    defaultVdd: 5,
    glass: { width, height: 64, dot: [0.48, 0.48], pitch: [0.52, 0.52], colors },
    tables: [TABLE],
  };
}

export const KS0108_MODULES = [
  moduleOf('ks0108', 128, { background: '#9fc52a', off: '#95bb27', on: '#17240a' }),
  moduleOf('ks0108-triple', 192, { background: '#1838c8', off: '#2043d0', on: '#f2f6ff' }),
];

/** The selects tell the two apart. */
export const KS0108_FAMILIES: Family[] = KS0108_MODULES.map((module) => ({
  module,
  described: 'the KS0108 or a compatible controller, such as the NT7108',
}));
