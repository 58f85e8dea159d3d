import { expect, test } from 'vitest';
import { PagedDriver } from '../../samples/generator/drivers.ts';
import { SpiHost } from '../../samples/generator/hosts.ts';
import { player } from '../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { PIXEL_UNKNOWN } from '../../shared/controllers/kit/screen.ts';
import { analyse, figuresOf, findingOf, lastWords, litPixels, registersOf, rulesOf } from '../support/engine.ts';
import { sampled } from '../support/worse.ts';

const [SSD, SHORT, SH] = ['ssd1306-128x64', 'ssd1306-128x32', 'sh1106-128x64'];
const ready = (module, host = new SpiHost()) =>
  oledOn(host, module === SHORT ? 32 : 64).command(...(module === SH ? [] : [0x8d, 0x14]), 0xaf);
const SCROLL = [0x26, 0, 1, 7, 2, 0, 0xff];

test.each([
  [
    SSD,
    'serial',
    3.3,
    'tcycle 100, tCLKH 20, tCLKL 20, tDSW 15, tDHW 15, tAS 15, tAH 15, tCSS 20, tCSH 10, tR/tF 40, tRES 3000',
  ],
  [
    SSD,
    'i2c',
    3.3,
    'tcycle 2500, tHSTART 600, tSSTART 600, tSSTOP 600, tIDLE 1300, tSD 100, tHD 300, tR/tF 300, tRES 3000',
  ],
  [
    SH,
    'serial',
    1.8,
    'tSCYC 500, tSHW 200, tSLW 200, tSDS 200, tSDH 200, tSAS 300, tSAH 300, tCSS 240, tCSH 120, tR/tF 30, tRW 10000',
  ],
  [
    SH,
    'i2c',
    3.3,
    'fSCL 2500, tLOW 1300, tHIGH 600, tHDSTA 600, tSUSTA 600, tSUSTO 600, tBUF 1300, tSUDAT 100, tHDDAT 0, tR/tF 300, tRW 5000',
  ],
])('the limits of the %s on %s at %s V are the datasheet’s', (module, bus, vdd, figures) => {
  expect(figuresOf(module, bus, vdd)).toBe(figures);
});

test.each([
  [SSD, [0x05], 'Column, low half: 0x5', { Column: '5' }],
  [SSD, [0x12], 'Column, high half: 0x2', { Column: '32' }],
  [SSD, [0xb6], 'Page: 6', { Page: '6' }],
  [SSD, [0x20, 0x10], 'Addressing mode: horizontal', { Mode: '0' }],
  [SSD, [0x21, 3, 0xff], 'Column window: 3-127', { Column: '3', Window: '3-127, 0-7' }],
  [SSD, [0x22, 2, 0xff], 'Page window: 2-7', { Page: '2', Window: '0-127, 2-7' }],
  [SSD, [0x48], 'Start line: 8', { 'Start line': '8' }],
  [SSD, [0xa0], 'Column direction: normal', { Remap: '0' }],
  [SSD, [0xc0], 'Row direction: normal', { Scan: '0' }],
  [SH, [0xc0, 0xcf], 'Row direction: reversed', { Scan: '1' }],
  [SSD, [0xa8, 0x0f], 'Multiplex ratio: 16 rows', { Rows: '16' }],
  [SSD, [0xd3, 0x05], 'Vertical offset: 5', { Offset: '5' }],
  [SSD, [0xda, 0x22], 'COM pins: sequential, halves swapped', { 'COM pins': '0x22' }],
  [SSD, [0xa5], 'All pixels: on', { 'All on': '1' }],
  [SSD, [0xa7], 'Inverse: on', { Inverse: '1' }],
  [SSD, [0xae], 'Display: off', { Display: '0' }],
  [SSD, [0x8d, 0x10], 'Charge pump: off', { Pump: '0' }],
  [SH, [0xad, 0x8a], 'DC-DC converter: off', { Pump: '0' }],
  [SSD, [0x81, 0x10], 'Contrast: 16 of 255', { Contrast: '16' }],
  [SSD, SCROLL, 'Scroll setup: right, pages 1-2, a step every 2 frames', { Column: '0' }],
  [
    SSD,
    [0x2a, 0, 0, 0, 7, 1],
    'Diagonal scroll setup: left, pages 0-7, a step every 5 frames, up by 1',
    { Column: '0' },
  ],
  [SSD, [0xa3, 8, 56], 'Vertical scroll area: 8 rows fixed, 56 scroll', { Column: '0' }],
  [SSD, [0x2f], 'Start scrolling', { Scroll: '1' }],
  [SSD, [0x2f, 0x2e], 'Stop scrolling', { Scroll: '0' }],
  [SSD, [0xd6, 1], 'Zoom: on', { Zoom: '1' }],
  [SSD, [0x23, 0x31], 'Fade: blink', { Column: '0' }],
  [SH, [0xe0], 'Read-modify-write', { Column: '0' }],
  [SH, [0x03, 0xe0, 0x09, 0xee], 'End of read-modify-write', { Column: '3' }],
  [SSD, [0xd5, 0x81], 'Clock: oscillator step 8, divided by 2', { Contrast: '207' }],
  [SSD, [0xd9, 0xf1], 'Pre-charge: 1 and 15 clocks', { Column: '0' }],
  [SSD, [0xdb, 0x41], 'VCOM level: 0x41', { 'Start line': '0' }],
  [SH, [0x32], 'Pump voltage: step 2', { Pump: '1' }],
  [SSD, [0xe3], 'No operation', { Display: '1' }],
  [SH, [0x8d, 0x14], 'Column, high half: 0x4', { Column: '64' }],
  [SSD, [0xad, 0x14], 'DC-DC converter (SH1106 only): 14', { Column: '0' }],
])('%s: %j is %s', async (module, bytes, words, registers) => {
  const analysis = await analyse(ready(module).command(...bytes), module);
  expect([lastWords(analysis), registersOf(analysis)]).toMatchObject([words, registers]);
});

test.each([
  ['page addressing wraps in its page', SSD, (driver) => driver.at(127, 1).data(1, 2), ['127,8', '0,9']],
  [
    'horizontal addressing',
    SSD,
    (driver) => driver.command(0x20, 0, 0x21, 4, 5, 0x22, 0, 1).data(1, 1, 1),
    ['4,0', '5,0', '4,8'],
  ],
  [
    'vertical addressing',
    SSD,
    (driver) => driver.command(0x20, 1, 0x21, 4, 5, 0x22, 0, 1).data(1, 1, 1),
    ['4,0', '5,0', '4,8'],
  ],
  ['A0 and C0 turn it', SSD, (driver) => driver.command(0xa0, 0xc0).at(0, 0).data(1), ['127,63']],
  ['the start line', SSD, (driver) => driver.at(0, 1).data(1).command(0x43), ['0,5']],
  ['the offset', SSD, (driver) => driver.at(0, 1).data(1).command(0xd3, 3), ['0,5']],
  ['zoom', SSD, (driver) => driver.at(0, 0).data(2).command(0xd6, 1), ['0,2', '0,3']],
  ['32 rows on 64', SSD, (driver) => driver.command(0xa8, 0x1f, 0xda, 0x02).at(0, 0).data(3), ['0,1', '0,3']],
  ['a short panel', SHORT, (driver) => driver.at(9, 3).data(0x80), ['9,31']],
  ['column 2 is the left edge', SH, (driver) => driver.at(1, 0).data(1, 2), ['0,1']],
])('%s', async (_, module, act, pixels) => {
  expect(litPixels(await analyse(act(ready(module)), module))).toEqual(pixels);
});

test.each([
  [SSD, ['undefined-command'], (driver) => driver.command(0xff)],
  [SH, ['foreign-command'], (driver) => driver.command(0x2e)],
  [SH, ['foreign-command', 'wrong-controller'], (driver) => driver.command(0x22, 0, 7)],
  [SSD, ['wrong-controller'], (driver) => driver.draw(player(), 2)],
  [SHORT, ['geometry-mismatch'], (driver) => driver.command(0xda, 0x12)],
  [SSD, ['charge-pump-off'], (driver) => driver.command(0x8d, 0x10)],
  [SSD, ['address-mode'], (driver) => driver.command(0x20, 0x10).at(0, 0).data(1)],
  [SSD, ['address-mode'], (driver) => driver.command(0x21, 0, 127).data(1)],
  [SH, ['address-range'], (driver) => driver.at(131, 0).data(1, 1)],
  [SSD, ['prohibited-setting'], (driver) => driver.command(0xa8, 0x0e, 0xd9, 0xf0, 0x20, 3, 0x26, 0, 3, 0, 2, 0, 0xff)],
  [SSD, ['missing-operand'], (driver) => driver.command(0x81).data(1)],
  [SSD, ['scroll-write'], (driver) => driver.command(...SCROLL, 0x2f).data(1)],
  [SH, ['reset-wait'], (driver) => driver.reset().wait(-999_500).command(0xe3)],
])('%s: %s, case %#', async (module, rules, act) => {
  expect(rulesOf(await analyse(act(ready(module)), module))).toEqual(rules);
});

test('the fix for the wrong geometry works', async () => {
  const run = (...codes) => analyse(ready(SHORT).command(0xe3, ...codes), SSD);
  expect(
    rulesOf(
      await run(
        ...findingOf(await run(), 'geometry-mismatch')
          .fix.match(/0x../g)
          .map(Number),
      ),
    ),
  ).toEqual([]);
});

test('an SH1106 that is driven as an SSD1306 is two pixels off, with an edge that was never written', async () => {
  const analysis = await analyse(ready(SH).draw(player()), SH);
  const expected = player().dots.map((_, at, pixels) => (at % 128 < 126 ? pixels[at + 2] : PIXEL_UNKNOWN));
  expect(analysis.screenAt().dots.join('')).toBe(expected.join(''));
  expect(findingOf(analysis, 'wrong-controller').message).toMatch(/2 pixels too far to the left.*noise/);
});

test('stopping a scroll leaves its pages unknown', async () => {
  const driver = ready(SSD)
    .at(0, 0)
    .data(1)
    .at(0, 1)
    .data(1)
    .command(...SCROLL, 0x2f, 0x2e);
  expect(litPixels(await analyse(driver, SSD))).toEqual(['0,0']);
});

test('on I²C, an unanswered display and a forgotten control byte are named', async () => {
  const { host } = ready(SSD, oledOnI2c());
  host.send(0x3c, [0x21, 0xe3]);
  expect(rulesOf(await analyse(host, SSD))).toEqual(['control-byte']);
  const silent = ready(SSD, Object.assign(oledOnI2c(), { address: 0x3d, isAnswered: false }));
  expect(findingOf(await analyse(silent, SSD), 'missing-ack')).toMatchObject({
    message: /0x3D/,
    fix: expect.stringContaining('0x78'),
  });
});

test('I²C frames that all end on a whole byte lost no clock, however narrow', async () => {
  const { recording } = ready(SSD, oledOnI2c()).draw(player()).host;
  expect((await analyse(sampled(recording, 1000), SSD, { resolutionNs: 1000 })).diagnoses).toEqual([]);
});

test('SPI under the boards’ names D0 and D1', async () => {
  const { recording } = ready(SSD).draw(player()).host;
  const analysis = await analyse(recording.reprobe({ D0: 'SCL', D1: 'SDA', DC: 'RS', CS: 'CS', RES: 'RES' }));
  expect([analysis.module.id, analysis.detection.isWiringGuessed]).toEqual([SSD, false]);
});

test('pages alone do not tell an SSD1306 from an ST7565', async () => {
  const { confidence, interpretation, alternatives } = (await analyse(new PagedDriver(new SpiHost()).draw(player())))
    .detection;
  expect([confidence, [interpretation, ...alternatives].map(({ module }) => module.id).sort()]).toEqual([
    'unsure',
    [SSD, 'st7565-128x64'],
  ]);
});
