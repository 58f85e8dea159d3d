// The four questions, each on faults of several kinds and controllers, and on the healthy firmware beside them.
import { describe, expect, test } from 'vitest';
import { Lh155Driver, PagedDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, shiftOut, SpiHost } from '../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { heartMonitor, player } from '../../samples/generator/pictures.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { tftOn80, tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { REVERSED_BITS } from '../../shared/controllers/kit/screen.ts';
import { explain, moduleVariants } from '../../shared/explain/explanation.ts';
import { verdictOf } from '../../shared/explain/verdict.ts';
import { reportOf } from '../../shared/report/report.ts';
import { toText } from '../../shared/report/text.ts';
import { edited } from '../support/damage.ts';
import { analyse, characterDriver } from '../support/engine.ts';
import { flat, ready, RED, S35, S89 } from '../support/tft.ts';

const OLED = 'ssd1306-128x64';
const explained = async (subject, module, setup) => explain(await analyse(subject, module, setup));
const leadOf = async (...args) => (await explained(...args)).causes[0];
const thenIdle = (driver) => driver.wait(1500 * MS);
const oled = (host = oledOnI2c()) => oledOn(host).command(0x8d, 0x14, 0x20, 0x00, 0xaf);
const whole = (driver) => driver.command(0x21, 0, 127, 0x22, 0, 7);
const frame = () => range(8).flatMap((page) => player().pageBytes(page));

describe('two answers', () => {
  const clocked = (halfPeriod) => {
    const driver = tftOnSpi();
    driver.host.halfPeriod = halfPeriod;
    return analyse(ready('ili9341-240x320', driver).draw(flat(4, 4, RED)), 'ili9341-240x320');
  };

  test('a clock that popular drivers ship is one tolerated cause, and still fails the datasheet', async () => {
    const analysis = await clocked(13);
    expect(explain(analysis)).toMatchObject({ picture: 'sound', causes: [{ weight: 'tolerated' }] });
    expect(verdictOf(analysis)).toMatchObject({
      failed: true,
      answer: '5 violations. Worst: SCL runs at 38.5 MHz, and the limit is 10 MHz. Most boards tolerate these',
    });
    const below = toText(reportOf(analysis, { name: 'a' }), { colour: false, columns: 100 }).split('┘')[1];
    expect(below.split('\n').length).toBeLessThan(24);
  });

  test('past that bound it is a risk', async () => expect(explain(await clocked(8)).picture).toBe('at-risk'));

  test('--fail-on picture gates on the first answer alone', async () => {
    const failed = async (driver, module) => verdictOf(await analyse(driver, module, { failOn: 'picture' })).failed;
    const fast = tftOnSpi();
    fast.host.halfPeriod = 13;
    expect(await failed(ready(S89, fast).draw(flat(4, 4, RED)), S89)).toBe(false);
    expect(await failed(thenIdle(whole(oled()).send(1, frame().slice(0, 512))), OLED)).toBe(true);
  });

  test('a screen that is wholly unknown says why', async () => {
    const { picture, answer } = await explained(characterDriver(8).command(0x0c, 0x06, 0x80), 'hd44780-16x2');
    expect([picture, answer]).toEqual(['unknown', expect.stringMatching(/Nothing is drawn/)]);
  });
});

describe('did the data fill its target?', () => {
  test.each([
    [
      'a count of 8 bits',
      OLED,
      () => oled().command(0x21, 0, 99, 0x22, 0, 2).send(1, frame().slice(0, 44)),
      /256 bytes short/,
    ],
    [
      'a length in pixels',
      S35,
      () =>
        ready(S35)
          .window(0, 0, 20, 20)
          .set(0x2c, ...Array(400).fill(7)),
      /as many bytes/,
    ],
    [
      'a window one too wide',
      S35,
      () =>
        ready(S35)
          .window(0, 0, 11, 10)
          .set(0x2c, ...Array(200).fill(7)),
      /narrower/,
    ],
    [
      'a window one too narrow',
      S35,
      () =>
        ready(S35)
          .window(0, 0, 9, 9)
          .set(0x2c, ...range(200)),
      /one column wider/,
    ],
  ])('%s', async (_, module, record, words) => {
    const { causes } = await explained(thenIdle(record()), module);
    expect(causes.map(({ says }) => says).join()).toMatch(words);
  });

  test.each([
    ['wide', [129, 4], 128 * 4],
    ['narrow', [9, 9], 10 * 10],
  ])('a window that is always one too %s is one cause', async (_, size, pixels) => {
    const driver = ready(S35);
    for (const top of [0, 20, 40])
      driver.window(0, top, ...size).set(0x2c, ...range(pixels).flatMap((at) => [0xf8, at % 31]));
    const { causes } = await explained(thenIdle(driver), S35);
    expect(causes.filter(({ id }) => id !== 'unwritten-area')).toHaveLength(1);
  });

  test('pages that begin a quarter of the way across', async () => {
    const drawnFrom = (column) => oledOn(oledOnI2c()).command(0x8d, 0x14, 0x20, 0x02, 0xaf).draw(player(), column);
    expect(await leadOf(drawnFrom(32), OLED)).toMatchObject({
      id: 'wraps-round',
      says: expect.stringMatching(/32 bytes past the start/),
    });
    expect((await explained(drawnFrom(0), OLED)).picture).toBe('sound');
  });

  test('a buffer that drops the rest of each frame', async () => {
    const driver = oled();
    for (const page of [0, 2, 4]) driver.command(0x21, 0, 127, 0x22, page, 7).send(1, frame().slice(0, 31));
    expect((await leadOf(thenIdle(driver), OLED)).says).toMatch(/a buffer of 32 bytes/);
  });

  test('half a screen is reported once the bus is idle, and not while it may still be drawing', async () => {
    const half = () =>
      range(32).reduce(
        (driver, y) => driver.at(0, y).data(...Array(16).fill(1)),
        new Lh155Driver(new ParallelHost(PROBES.bus68)).initialise().command(0x81),
      );
    expect((await explained(half(), 'lr0g904')).picture).toBe('sound');
    expect((await leadOf(thenIdle(half()), 'lr0g904')).title).toBe('50% of the screen is never drawn');
  });

  test.each([
    [7, 'sound'],
    [6, 'spoiled'],
  ])('a glyph of which %i rows are defined gives the picture “%s”', async (rows, picture) => {
    const driver = characterDriver()
      .initialise()
      .command(0x40)
      .data(Array(rows).fill(0x1f))
      .command(0x80)
      .data([0, 0, 0, 0, 0]);
    expect((await explained(thenIdle(driver), 'hd44780-16x2')).picture).toBe(picture);
  });

  test('data before any address', async () => {
    const driver = new Ks0108Driver().initialise().select(1).data(1, 2, 3).at(1, 0, 1).data(4);
    expect((await leadOf(driver, 'ks0108-128x64')).id).toBe('stale-address');
  });
});

describe('does it make sense with one slip undone?', () => {
  test.each([
    ['bit-order', 'st7565-clean.vcd.gz', 'st7565-128x64', (byte) => [REVERSED_BITS[byte]]],
    ['frame-size', 'ssd1306-128x32.vcd.gz', 'ssd1306-128x32', (byte) => [0, byte]],
  ])('%s', async (id, file, module, edit) => {
    expect((await leadOf(edited(SCENES[file], edit).recording, module)).id).toBe(id);
  });

  test('a clock too many after each select', async () => {
    class Untidy extends SpiHost {
      burst(rs, bytes) {
        this.recording.set({ CS: 0, RS: rs }).wait(200).set({ SCL: 1 }).wait(200);
        shiftOut(this.recording, bytes, 200);
        this.recording.wait(200).set({ CS: 1 }).wait(1000);
      }
    }
    const { causes } = await explained(oledOn(new Untidy()).command(0xaf).draw(player(), 2), 'sh1106-128x64');
    expect(causes).toMatchObject([{ id: 'extra-clock', fix: expect.stringMatching(/before CS falls/) }]);
  });

  test('data that changes on the sampling edge is not reported as a fast clock', async () => {
    class ModeOne extends SpiHost {
      burst(rs, bytes) {
        this.recording.set({ CS: 0, RS: rs }).wait(200);
        for (const byte of bytes)
          for (const bit of range(8))
            this.recording
              .set({ SCL: 1 })
              .wait(2)
              .set({ SDA: (byte >> (7 - bit)) & 1 })
              .wait(200)
              .set({ SCL: 0 })
              .wait(200);
        this.recording.set({ CS: 1 }).wait(1000);
      }
    }
    const lead = await leadOf(whole(oled(new ModeOne())).send(1, frame()), OLED);
    expect(lead).toMatchObject({ id: 'spi-mode', says: expect.stringMatching(/mode 1/) });
  });

  test('a DC pin that is stuck low', async () => {
    const { recording } = ready(S89, tftOnSpi()).draw(flat(8, 8, 0x123456)).host;
    for (const { levels } of recording.rows) levels[recording.names.indexOf('RS')] = 0;
    expect((await leadOf(recording, S89)).id).toBe('stuck-line');
  });

  test('whole bytes after a switch to 4 bits', async () => {
    const driver = characterDriver(8).initialise().command(0x28, 0x06, 0x01).print('Boiler 61C').print('Pump on', 0x40);
    expect((await leadOf(driver, 'hd44780-16x2')).fix).toMatch(/^Send .*0x38.* keeps 8/);
  });
});

describe('what last undid a working state?', () => {
  test('a software reset after the init sequence', async () => {
    const lead = await leadOf(
      ready(S89)
        .set(0x01)
        .wait(130 * MS)
        .draw(flat(4, 4, RED)),
      S89,
    );
    expect(lead).toMatchObject({ id: 'reset-after-init', weight: 'spoils', fix: expect.not.stringMatching(/0x11/) });
  });

  test('a command that switches the display off, with drawing after it', async () => {
    const lead = await leadOf(whole(whole(oled()).send(1, frame()).command(0xae)).send(1, frame()), OLED);
    expect(lead).toMatchObject({ id: 'setting-undone', weight: 'spoils' });
  });

  test('switching the display off and clearing it is a shutdown, and does not count as drawing', async () => {
    const driver = whole(whole(oled()).send(1, frame()).command(0xae)).send(1, Array(1024).fill(0));
    expect(await leadOf(driver, OLED)).toMatchObject({
      weight: 'risks',
      title: expect.stringMatching(/display is off/),
    });
  });

  test('a parameter that has the code of a missing command is not taken as that command', async () => {
    const driver = ready(S89)
      .set(0xb1, 0x01, 0x11)
      .set(0xb2, 1, 2, 3, 4, 0x11)
      .set(0x10)
      .wait(130 * MS)
      .draw(flat(4, 4, RED));
    expect((await leadOf(driver, S89)).fix).not.toMatch(/missing parameter/);
  });

  test.each([
    ['a start line inside a page', OLED, () => whole(oled()).send(1, frame()).command(0x7f), 'at-risk'],
    ['a start line that scrolls by a page', OLED, () => whole(oled()).send(1, frame()).command(0x48), 'sound'],
    [
      'partial mode on a band',
      S89,
      () =>
        ready(S89)
          .draw(flat(4, 4, RED))
          .set(0x30, 0, 0, 0, 20)
          .set(0x12),
      'at-risk',
    ],
    [
      'partial mode on every row',
      S89,
      () =>
        ready(S89)
          .draw(flat(4, 4, RED))
          .set(0x30, 0, 0, 1, 63)
          .set(0x12),
      'sound',
    ],
  ])('%s that stays', async (_, module, record, picture) => {
    expect((await explained(record(), module)).picture).toBe(picture);
  });

  test('a display that stops answering', async () => {
    const driver = whole(oled()).send(1, frame());
    driver.host.isAnswered = false;
    expect((await explained(whole(whole(whole(driver))), OLED)).causes).toMatchObject([{ id: 'stopped-answering' }]);
  });

  test('a driver that turns the picture to and fro to draw is left alone', async () => {
    const driver = ready(S35);
    for (const access of [0x00, 0x40, 0x80]) driver.set(0x36, access).draw(flat(2, 2, RED));
    expect((await explained(driver, S35)).picture).toBe('sound');
    expect(
      (
        await leadOf(
          ready(S35)
            .set(0x36, 0x80)
            .draw(flat(2, 2, RED)),
          S35,
        )
      ).id,
    ).toBe('mirrored');
  });

  test('firmware that gives up after a read', async () => {
    const driver = tftOn80()
      .reset()
      .wait(130 * MS)
      .set(0x04);
    for (const byte of [0, 0, 0, 0]) driver.host.read(1, byte);
    expect((await leadOf(thenIdle(driver), S89)).says).toMatch(/did not get the answer/);
  });

  test('a glyph that is never defined, on a 40x4 whose second controller is initialised after the first has drawn', async () => {
    // Byte 258 is the upper half of the "C" in row 4, which so becomes 0x03.
    const { recording } = edited(SCENES['hd44780-40x4.vcd'], (byte, index) => [index === 258 ? 0 : byte]);
    expect(await leadOf(thenIdle(recording), 'hd44780-40x4')).toMatchObject({ id: 'unwritten-area', weight: 'spoils' });
  });

  test('one controller of a 40x4 that is never switched on', async () => {
    let seen = 0;
    const { recording } = edited(SCENES['hd44780-40x4.vcd'], (byte, _, rs) => [
      !rs && byte === 0xc0 && ++seen === 1 ? 0x80 : byte,
    ]);
    expect((await explained(recording, 'hd44780-40x4')).picture).toBe('spoiled');
  });
});

describe('what would it show on another variant?', () => {
  test('an SSD1306’s traffic on an SH1106', async () => {
    const others = moduleVariants(await analyse(whole(oled()).send(1, frame())));
    expect(others.map(({ module }) => module.id)).toContain('sh1106-128x64');
  });

  test('a named board that the driver is not for', async () => {
    const driver = new PagedDriver(new SpiHost()).reset().command(0xa0, 0xc8, 0xa2, 0x2f, 0x27, 0x81, 0x18, 0xaf);
    const { causes } = await explained(driver.draw(heartMonitor()), 'st7565-lm6059');
    expect(causes[0].diagnoses.concat(causes[0].diagnosis ?? []).map(({ id }) => id)).toContain('board-variant');
  });
});

test.each([
  [
    'text at a glyph’s address',
    'text-in-cgram',
    () => characterDriver().initialise().print('Hall').command(0x40).print('Temp 23 C'),
  ],
  ['text from right to left', 'odd-setting', () => characterDriver().initialise().command(0x04).print('Hall', 8)],
])('%s is a cause', async (_, id, record) => expect((await leadOf(record(), 'hd44780-16x2')).id).toBe(id));

test('a command that is swallowed as a parameter is not asked for again', async () => {
  const driver = new PagedDriver(new SpiHost()).reset().command(0xa0, 0xc8, 0x2f, 0x81, 0xaf).draw(heartMonitor());
  expect((await leadOf(driver, 'st7565-128x64')).fix).toBe('Send the missing parameter before 0xAF.');
});

test('frames that are each a byte short', async () => {
  const driver = whole(oled());
  for (let sent = 0; sent < 3; sent++) driver.send(1, frame().slice(1)).wait(200 * MS);
  expect((await leadOf(driver, OLED)).says).toMatch(/1 byte too few/);
});
