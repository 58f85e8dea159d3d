import { limit, type Module } from './module.ts';

const SUPPLY = { vddMin: 2.97, vddMax: 3.63, inputLow: { ofVdd: 0.2 }, inputHigh: { ofVdd: 0.8 } };

export const pg12864: Module = {
  id: 'pg12864',
  name: 'Powertip PG12864WRF',
  controller: 'lh155ba',
  buses: ['80', 'serial'],
  defaultVdd: 3.3,
  glass: {
    width: 128,
    height: 64,
    dot: [0.28, 0.34],
    pitch: [0.32, 0.38],
    colors: { background: '#dfe8ee', off: '#d4dee6', on: '#161b26' },
    mirror: 'x',
  },
  tables: [
    {
      bus: '80',
      ...SUPPLY,
      section: 'PG12864WRF §2.3.1',
      limits: [
        limit('tAH8', 'Address hold time', 'addressHold', 60),
        limit('tAH8', 'Address hold time', 'selectHold', 60),
        limit('tAS8', 'Address setup time', 'addressSetup', 40),
        limit('tAS8', 'Address setup time', 'selectSetup', 40),
        limit('tCYC8', 'System cycle time', 'cycle', 450),
        limit('tRDW8', 'Read pulse width', 'width', 270, 'read'),
        limit('tWRW8', 'Write pulse width', 'width', 100, 'write'),
        limit('tDS8', 'Data setup time', 'dataSetup', 100, 'write'),
        limit('tDH8', 'Data hold time', 'dataHold', 40, 'write'),
        limit('tRDD8', 'Read data output delay', 'access', 220, 'read'),
        limit('tRDH8', 'Read data hold time', 'readHold', 10, 'read'),
        limit('tr/tf', 'Input rise and fall time', 'controlEdge', 30),
      ],
    },
    {
      bus: 'serial',
      ...SUPPLY,
      section: 'PG12864WRF §2-3.2',
      limits: [
        limit('tCYCS', 'Serial clock period', 'clockCycle', 1000),
        limit('tSHW', 'SCL high pulse width', 'clockHigh', 400),
        limit('tSLW', 'SCL low pulse width', 'clockLow', 400),
        limit('tASS', 'Address setup time', 'byteAddressSetup', 80),
        limit('tAHS', 'Address hold time', 'byteAddressHold', 80),
        limit('tDSS', 'Data setup time', 'bitSetup', 400),
        limit('tDHS', 'Data hold time', 'bitHold', 400),
        limit('tCSS', 'CS to SCL time', 'selectSetup', 80),
        limit('tCSH', 'CS hold time', 'selectHold', 80),
      ],
    },
  ],
};
