import { limit, type Module } from './module.ts';

export const lh240128: Module = {
  id: 'lh240128',
  name: 'LH240128D-1',
  controller: 't6963c',
  buses: ['80'],
  defaultVdd: 5,
  glass: {
    width: 240,
    height: 128,
    dot: [0.4, 0.4],
    pitch: [0.45, 0.45],
    colors: { background: '#b4cfa6', off: '#abc79e', on: '#14235c' },
  },
  tables: [
    {
      bus: '80',
      vddMin: 4.5,
      vddMax: 5.5,
      section: 'LH240128D-1, AC Characteristics (2)',
      inputLow: { volts: 0.8 },
      inputHigh: { volts: -2.2, ofVdd: 1 },
      limits: [
        limit('tCDS', 'C/D setup time', 'addressSetupToClose', 100),
        limit('tCDH', 'C/D hold time', 'addressHold', 10),
        limit('tWR', 'CE and WR pulse width', 'width', 80, 'write'),
        limit('tRD', 'CE and RD pulse width', 'width', 80, 'read'),
        limit('tDS', 'Data setup time', 'dataSetup', 80, 'write'),
        limit('tDH', 'Data hold time', 'dataHold', 40, 'write'),
        limit('tACC', 'Access time', 'access', 150, 'read'),
        limit('tOH', 'Output hold time', 'readHold', 10, 'read'),
        limit('tOH', 'Output hold time', 'readRelease', 50, 'read'),
      ],
      notMeasurable: [{ symbol: 'AC Characteristics (1)', reason: 'SCP, LP, FR and CDATA are not on the connector.' }],
    },
  ],
};
