// Each fix is held against the picture that the driver meant, and each fault against an innocent capture that looks like it.
import { expect, test } from 'vitest';
import { PagedDriver } from '../../samples/generator/drivers.ts';
import { MS, SpiHost } from '../../samples/generator/hosts.ts';
import { compass, player } from '../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { st7565On } from '../../samples/generator/st7565-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { withFixes } from '../../shared/explain/fixed.ts';
import { compared } from '../support/comparing.ts';
import { analyse, lastWords, litPixels } from '../support/engine.ts';

const [SSD, SHORT, SH, ST] = ['ssd1306-128x64', 'ssd1306-128x32', 'sh1106-128x64', 'st7565-128x64'];
const ssd = (rows = 64, host = new SpiHost()) => oledOn(host, rows).command(0x8d, 0x14, 0xaf);
const sh = () => oledOn(new SpiHost()).command(0xad, 0x8b, 0xaf);
const st = (...commands) => st7565On(new SpiHost()).command(...commands, 0xaf);
const FRAME = range(8).flatMap((page) => [...compass().pageBytes(page)]);
const WHOLE_WINDOW = [0x21, 0, 127, 0x22, 0, 7];
const SCROLL = [0x26, 0, 0, 7, 7, 0, 0xff, 0x2f];

const harmfulIn = (analysis) => explain(analysis).causes.filter(({ weight }) => weight !== 'tolerated');
const fill = (driver, pages, bytes) => pages.reduce((next, page) => next.at(0, page).data(...bytes), driver);
const cleared = (driver, pages = range(8), width = 128) => fill(driver, pages, Array(width).fill(0));

function pixelsAfterControlByte0(bytesInFrame) {
  const { host } = ssd(64, oledOnI2c()).command(0x20, 0, ...WHOLE_WINDOW);
  for (let at = 0; at < FRAME.length; at += bytesInFrame) host.burst(0, FRAME.slice(at, at + bytesInFrame));
  return host;
}

const horizontal = () => ssd(64, oledOnI2c()).command(0x20, 0);

/** Each command goes in a frame of its own, with this RS. */
function drawnWithAddress(rs, { host }, commands, bytes) {
  for (const command of commands) host.burst(rs, command);
  host.burst(1, bytes);
  return host;
}
const windowAs = (rs) => drawnWithAddress(rs, horizontal(), [WHOLE_WINDOW.slice(0, 3), WHOLE_WINDOW.slice(3)], FRAME);
function pagesAs(rs) {
  const driver = ssd(64, oledOnI2c());
  for (const page of range(8))
    drawnWithAddress(rs, driver, [[0xb0 | page], [0], [0x10]], [...compass().pageBytes(page)]);
  return driver;
}

function splitByI2cLayer(size) {
  const [driver, write] = [horizontal(), [0x40, ...FRAME]];
  for (let frame = 0; frame < 2; frame++) {
    driver.wait(20 * MS).command(...WHOLE_WINDOW);
    for (let at = 0; at < write.length; at += size) driver.host.send(0x3c, write.slice(at, at + size));
  }
  return driver;
}

test.each([
  [
    'wrong-controller',
    SH,
    () =>
      sh()
        .command(0x21, 2, 129, 0x22, 0, 7)
        .data(...FRAME),
  ],
  [
    'wrong-controller',
    SH,
    () =>
      sh()
        .command(...WHOLE_WINDOW)
        .data(...FRAME),
  ],
  ['control-byte', SSD, () => windowAs(1)],
  ['control-byte', SSD, () => pagesAs(1)],
  ['split-transfer', SSD, () => splitByI2cLayer(16)],
  ['split-transfer', SSD, () => splitByI2cLayer(255)],
  [
    'address-mode',
    SSD,
    () =>
      ssd()
        .command(...WHOLE_WINDOW)
        .data(...FRAME),
  ],
  [
    'wrong-controller',
    SH,
    () =>
      sh()
        .command(0x20, 0, ...WHOLE_WINDOW)
        .data(...FRAME),
  ],
  ['wrong-controller', SSD, () => ssd().draw(compass(), 2)],
  ['missing-operand', SSD, () => ssd().command(0xd3).data(0).draw(compass())],
  ['control-byte', undefined, () => pixelsAfterControlByte0(1024)],
  ['mirrored', ST, () => st(0xa1).draw(compass())],
  [
    'column-overrun',
    ST,
    () =>
      st()
        .at(0, 0)
        .data(...FRAME),
  ],
])('%s on %s comes first, and its fix gives the picture, case %#', async (id, module, make) => {
  const analysis = await analyse(make(), module);
  expect(harmfulIn(analysis)[0].id).toBe(id);
  expect(withFixes(analysis).analysis.screenAt().dots.join('')).toBe(compass().dots.join(''));
});

test('pixels after control byte 0x00 are named when the host splits them too', async () => {
  const [cause] = harmfulIn(await analyse(pixelsAfterControlByte0(31)));
  expect(cause.title).toBe('Pixels are sent after control byte 0x00');
});

test('lit pixels left of an SH1106’s panel are the cause, and an unused page 8 is not', async () => {
  const text = (column) => cleared(sh(), range(8), 132).at(0, 8).at(column, 1).data(1, 2, 4);
  const analysis = await analyse(text(0), SH);
  expect(harmfulIn(analysis).map(({ id }) => id)).toEqual(['off-glass']);
  expect(litPixels(withFixes(analysis).analysis)).toEqual(['0,8', '1,9', '2,10']);
  expect(harmfulIn(await analyse(text(2), SH))).toEqual([]);
});

const firstFrame = () => cleared(ssd(32)).at(0, 0).data(1);
const secondFrame = (driver) => fill(driver, [4, 5, 6, 7], range(128));
const withAllRowsDriven = () =>
  cleared(ssd(32).command(0xa8, 0x3f, 0xa0, 0xc0))
    .at(0, 0)
    .data(1);

test.each([
  ['a fill of all 132 columns', SH, [], () => fill(sh(), range(8), Array(132).fill(0xff))],
  ['data for page 8', SH, ['undefined-command'], () => sh().draw(compass(), 2).at(2, 8).data(1)],
  ['a frame that is switched to', SHORT, [], () => secondFrame(firstFrame()).command(0x60)],
  ['a frame that is never switched to', SHORT, ['off-glass'], () => secondFrame(firstFrame()).wait(500 * MS)],
  ['an end inside the next frame', SHORT, [], () => cleared(firstFrame().command(0x60), [0]).at(0, 1).data(1)],
  ['64 rows driven for 32', SHORT, [], withAllRowsDriven],
  ['64 rows drawn for 32', SHORT, ['geometry-mismatch'], () => withAllRowsDriven().at(0, 6).data(1)],
  [
    'a new setup while scrolling',
    SSD,
    [],
    () =>
      ssd()
        .draw(compass())
        .command(...SCROLL, ...SCROLL),
  ],
  [
    'drawing after that',
    SSD,
    ['scroll-write'],
    () =>
      ssd()
        .command(...SCROLL, ...SCROLL)
        .draw(compass()),
  ],
])('%s on %s: %j', async (_, module, ids, make) => {
  expect(harmfulIn(await analyse(make(), module)).map(({ id }) => id)).toEqual(ids);
});

test.each([
  [0x2c, 'right', ['5,0', '6,8']],
  [0x2d, 'left', ['5,0', '4,8']],
])('content scroll %i moves its area %s', async (code, direction, pixels) => {
  const analysis = await analyse(fill(ssd(), [0, 1], [0, 0, 0, 0, 0, 1, 0]).command(code, 0, 1, 1, 1, 2, 6), SSD);
  expect(lastWords(analysis)).toBe(`Content scroll: ${direction} by one column, pages 1-1, columns 2-6`);
  expect(litPixels(analysis)).toEqual(pixels);
});

test('a capture that holds its init sequence is not told to start earlier', async () => {
  const { answer } = explain(
    await analyse(
      ssd()
        .draw(compass())
        .command(...SCROLL, 0x2e),
      SSD,
    ),
  );
  expect(answer).toMatch(/hardware scrolling/);
  expect(answer).not.toMatch(/Start it/);
});

test('one stray opcode does not decide the chip', async () => {
  const driver = new PagedDriver(oledOnI2c()).wait(50 * MS);
  for (const page of range(8)) driver.at(8, page).send(1, player().pageBytes(page).slice(0, 100));
  expect((await analyse(driver.command(0xee))).module.id).toBe(SSD);
});

test('a ticker in mid-run, with short runs of data, is an OLED', async () => {
  const driver = new PagedDriver(oledOnI2c());
  for (const column of range(20, 50)) {
    driver.at(column, 2).data(0x3f);
    for (const glyph of range(6)) driver.command(0xb2).data(...range(glyph + 1));
  }
  expect((await analyse(driver)).module.id).toBe(SSD);
});

test('commands after control byte 0x40 are named, and the same commands after 0x00 are no fault', async () => {
  expect(harmfulIn(await analyse(windowAs(1), SSD))[0].title).toBe('Commands are sent after control byte 0x40');
  expect((await compared(SSD, windowAs(0), windowAs(1))).cause.text).toMatch(/after control byte 0x40/);
  for (const make of [windowAs, pagesAs]) expect(harmfulIn(await analyse(make(0), SSD))).toEqual([]);
});

test('pixels that happen to be the bytes of an address are no fault', async () => {
  const pixels = [...WHOLE_WINDOW, ...FRAME.slice(WHOLE_WINDOW.length)];
  expect(harmfulIn(await analyse(drawnWithAddress(0, horizontal(), [WHOLE_WINDOW], pixels), SSD))).toEqual([]);
});

test('a split write is the only cause, and a bad control byte elsewhere is not called a split', async () => {
  expect(harmfulIn(await analyse(splitByI2cLayer(16), SSD)).map(({ id }) => id)).toEqual(['split-transfer']);
  const { host } = horizontal().command(...WHOLE_WINDOW);
  for (let at = 0; at < FRAME.length; at += 16) host.send(0x3c, [at === 32 ? 0x41 : 0x40, ...FRAME.slice(at, at + 16)]);
  expect(explain(await analyse(host, SSD)).diagnoses.map(({ id }) => id)).not.toContain('split-transfer');
});

test('a setting that follows Display Off at the very start of a capture counts as seen', async () => {
  const driver = new PagedDriver(oledOnI2c())
    .wait(MS)
    .command(0xae, 0x20, 0, 0x8d, 0x14, 0xaf, 0xb0, 0, 0x10)
    .data(...FRAME);
  expect((await analyse(driver, SSD)).findings.map(({ rule }) => rule)).toContain('address-mode');
});

test('the last write is the last on the bus, even if it lies outside RAM', async () => {
  const driver = sh()
    .at(2, 0)
    .data(...FRAME)
    .wait(100 * MS)
    .data(1)
    .wait(300 * MS);
  driver.host.recording.set({ SDA: 0 }).wait(MS).set({ SDA: 1 });
  const analysis = await analyse(driver, SH);
  const { cause } = explain(analysis).diagnoses.find(({ id }) => id === 'unwritten-area');
  expect(cause).toContain(`the last write is at ${analysis.wording.when(analysis.transfers.count - 1)}`);
});
