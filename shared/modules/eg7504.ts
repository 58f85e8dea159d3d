import { limit, type Module } from './module.ts';

export const eg7504: Module = {
  id: 'eg7504',
  name: 'Epson EG7504C-RS',
  controller: 'eg7504',
  buses: ['80'],
  defaultVdd: 3.3,
  glass: {
    width: 320,
    height: 200,
    dot: [0.165, 0.165],
    pitch: [0.18, 0.18],
    colors: { background: '#cfdc8e', off: '#c8d587', on: '#161a14' },
  },
  assumptions: [
    'The replay assumes that D0 is the top pixel of a page, that column 0 is on the left, and that pages 0-24 are visible. No source confirms this.',
  ],
  tables: [
    {
      bus: '80',
      vddMin: 3,
      vddMax: 3.6,
      section: 'EG7504C-RS §3.3',
      inputLow: { ofVdd: 0.2 },
      inputHigh: { ofVdd: 0.8 },
      selectMayStrobe: true,
      limits: [
        limit('tAS8', 'CS and A0 setup time', 'addressSetup', 5),
        limit('tAS8', 'CS and A0 setup time', 'selectSetup', 5),
        limit('tAH8', 'CS and A0 hold time', 'addressHold', 5),
        limit('tAH8', 'CS and A0 hold time', 'selectHold', 5),
        limit('tWC8', 'Write cycle time', 'cycleOfKind', 1300, 'write'),
        limit('tRC8', 'Read cycle time', 'cycleOfKind', 300, 'read'),
        limit('tCCH8', 'Time between write pulses', 'recoveryOfKind', 600, 'write'),
        limit('tCCLW8', 'Write pulse width', 'width', 50, 'write'),
        limit('tCCLR8', 'Read pulse width', 'width', 140, 'read'),
        limit('tDS8', 'Data setup time', 'dataSetup', 35, 'write'),
        limit('tDH8', 'Data hold time', 'dataHold', 5, 'write'),
        limit('tACC8', 'RD access time', 'access', 140, 'read'),
        limit('tOH8', 'Output disable time', 'readHold', 30, 'read'),
        limit('tOH8', 'Output disable time', 'readRelease', 90, 'read'),
        { ...limit('tr/tf', 'Input rise and fall time', 'controlEdge', 15), section: 'EG7504C-RS §3.4' },
      ],
    },
  ],
};
