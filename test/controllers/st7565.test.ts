import { expect, test } from 'vitest';
import { PagedDriver } from '../../samples/generator/drivers.ts';
import { ParallelHost, PROBES, SpiHost } from '../../samples/generator/hosts.ts';
import { compass } from '../../samples/generator/pictures.ts';
import { st7565On } from '../../samples/generator/st7565-scenes.ts';
import { analyse, figuresOf, findingOf, idsOf, lastWords, litPixels, registersOf, rulesOf } from '../support/engine.ts';

const ID = 'st7565-128x64';
const spi = () => st7565On(new SpiHost());
function bus80() {
  const host = new ParallelHost(PROBES.bus80);
  host.timing.access = 60;
  return st7565On(host);
}
const read = (driver, rs, ...bytes) => (bytes.forEach((byte) => driver.host.read(rs, byte)), driver);

test.each([
  [
    'serial',
    3.3,
    'tSCYC 50, tSHW 25, tSLW 25, tSAS 20, tSAH 10, tSDS 20, tSDH 10, tCSS 20, tCSH 40, tRW 1000, tr/tf 15',
  ],
  [
    'serial',
    1.8,
    'tSCYC 200, tSHW 80, tSLW 80, tSAS 60, tSAH 30, tSDS 60, tSDH 30, tCSS 40, tCSH 100, tRW 3000, tr/tf 15',
  ],
  [
    '80',
    3,
    'tAW8 0, tAH8 0, tCYC8 400, tDS8 40, tDH8 0, tACC8 140, tOH8 10/100, tCCLW 220, tCCLR 220, tCCHW 180, tCCHR 180, tRW 2000, tr/tf 15',
  ],
  [
    '68',
    3.3,
    'tAW6 0, tAH6 0, tCYC6 240, tDS6 40, tDH6 0, tACC6 70, tOH6 5/50, tEWHW 80, tEWHR 140, tEWLW 80, tEWLR 80, tRW 1000, tr/tf 15',
  ],
])('the limits of the %s bus at %s V are the datasheet’s', (bus, vdd, figures) => {
  expect(figuresOf(ID, bus, vdd)).toBe(figures);
});

test.each([
  [[0x05], 'Column, low half: 0x5', { Column: '5' }],
  [[0x17], 'Column, high half: 0x7', { Column: '112' }],
  [[0x27], 'Regulator ratio: 6.5', { Ratio: '6.5' }],
  [[0x2c], 'Power control: booster on, regulator off, follower off', { Power: '4' }],
  [[0x7f], 'Start line: 63', { 'Start line': '63' }],
  [[0x81, 0xd8], 'Electronic volume: 24 of 63', { Volume: '24' }],
  [[0xa1], 'Column direction (ADC): reversed', { ADC: '1' }],
  [[0xa3], 'Bias: 1/7', { Bias: '1/7' }],
  [[0xa5], 'All pixels: on', { 'All on': '1' }],
  [[0xa7], 'Inverse: on', { Inverse: '1' }],
  [[0xac], 'Static indicator off', { Column: '0' }],
  [[0xad, 0x03], 'Static indicator on: steady', { Column: '0' }],
  [[0xae], 'Display: off', { Display: '0' }],
  [[0xb8], 'Page: 8', { Page: '8' }],
  [[0xc7], 'Row direction: from COM0', { COM: '0' }],
  [[0xe0], 'Read-modify-write', { RMW: '1' }],
  [[0x03, 0xe0, 0x09, 0xee], 'End of read-modify-write', { RMW: '0', Column: '3' }],
  [[0xa1, 0x45, 0xe2], 'Reset', { 'Start line': '0', COM: '0', Volume: '32', Ratio: '5.0', ADC: '1', Display: '1' }],
  [[0xe3], 'No operation', { Display: '1' }],
  [[0xf8, 0x03], 'Booster ratio: 6x (a test code on a plain ST7565)', { Booster: '3', Column: '0' }],
  [[0xfa, 0x13], 'Advanced control (UC1701): 13', { Column: '0' }],
  [[0x85, 0x13], 'N-line inversion (ST7567A): 13', { Column: '0' }],
  [[0x84], 'N-line inversion off (ST7567A)', { Column: '0' }],
])('%j is %s', async (bytes, words, registers) => {
  const analysis = await analyse(spi().command(...bytes), ID);
  expect([lastWords(analysis), registersOf(analysis)]).toMatchObject([words, registers]);
});

test.each([
  [ID, (driver) => driver.at(37, 2).data(0x01, 0x80), ['37,16', '38,23']],
  [ID, (driver) => driver.at(4, 0).data(1).command(0xa1).at(4, 0).data(2), ['4,0', '127,1']],
  [ID, (driver) => driver.at(0, 0).data(1).command(0xc0), ['0,63']],
  [ID, (driver) => driver.at(0, 0).data(1).command(0x41), ['0,63']],
  ['st7565-lm6059', (driver) => driver.command(0x60).at(1, 0).data(1), ['0,0']],
  ['st7565-dogm128', (driver) => driver.command(0xa1, 0xc0).at(0, 0).data(1), ['0,0']],
])('the pixels of the %s, case %#', async (module, act, pixels) => {
  expect(litPixels(await analyse(act(spi()), module))).toEqual(pixels);
});

test.each([
  ['missing-operand', (driver) => driver.command(0x81).data(1)],
  ['undefined-command', (driver) => driver.command(0xff)],
  ['other-controller', (driver) => driver.command(0xfa, 0x90)],
  ['prohibited-setting', (driver) => driver.command(0xf8, 2)],
  ['address-range', (driver) => driver.at(132, 0).data(1)],
  ['address-range', (driver) => driver.at(0, 9).data(1)],
  ['column-overrun', (driver) => driver.at(130, 0).data(1, 2, 3)],
  ['supply-off', (driver) => driver.command(0x2b)],
  ['readback-mismatch', (driver) => read(driver.at(0, 0).data(1).at(0, 0), 1, 1, 2)],
  ['never-ready', (driver) => read(driver, 0, ...Array(20).fill(0x80))],
  ['reset-wait', (driver) => driver.reset().wait(-999_300).command(0xe3)],
])('%s, case %#', async (rule, act) => {
  expect(rulesOf(await analyse(act(bus80()), ID))).toEqual([rule]);
});

test('in read-modify-write, only writes move the column', async () => {
  const driver = read(bus80().at(7, 0).data(1).at(7, 0).command(0xe0), 1, 0xee, 1).data(3, 4);
  const analysis = await analyse(driver, ID);
  expect([litPixels(analysis), rulesOf(analysis)]).toEqual([['7,0', '7,1', '8,2'], []]);
});

test('the fix for a shifted picture works', async () => {
  const run = (column) => analyse(bus80().command(0xa1, 0xc0).draw(compass(), column), ID, { mirror: 'xy' });
  const fixed = await run(Number(/column (\d+)/.exec(findingOf(await run(0), 'column-offset').fix)[1]));
  expect([rulesOf(fixed), fixed.screenAt().dots.join('')]).toEqual([[], compass().dots.join('')]);
});

test.each([
  [['start-line'], ID, [0x60]],
  [['start-line'], 'st7565-lm6059', [0x40]],
  [[], ID, [0x40, 0x41, 0x42]],
  [['mounting'], ID, [0xa1, 0xc0]],
])('%j on the %s after %j', async (ids, module, codes) => {
  expect(
    idsOf(
      await analyse(
        spi()
          .command(...codes)
          .at(9, 0)
          .data(1),
        module,
      ),
    ),
  ).toEqual(ids);
});

test('the drive voltage is given', async () => {
  // 5.5 × (1 − 31/162) × 2.1 V
  expect((await analyse(spi(), ID)).notes.join()).toContain('V0 of 9.3 V');
});

test('a violation by the first byte is unconfirmed, since that byte may be a parameter', async () => {
  const analysis = await analyse(new PagedDriver(new SpiHost()).command(0x3f).at(0, 0).data(1).command(0x3f), ID);
  expect([analysis.unconfirmed[0].count, analysis.findings[0].count]).toEqual([1, 1]);
});
