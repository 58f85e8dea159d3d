// What a real bench adds to healthy traffic, and the later chips' own datasheets.
import { describe, expect, test } from 'vitest';
import { CharacterDriver, PlainDriver } from '../../samples/generator/drivers.ts';
import { MS, US } from '../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost, mcp23008Host } from '../../samples/generator/i2c-hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { TftDriver, tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { analyse, analyseFile, idsOf, litPixels, rulesOf, textOf, timingOf } from '../support/engine.ts';
import { pixelsOf, put, ready, RED, S35, S89 } from '../support/tft.ts';
import { sampled, spiked } from '../support/worse.ts';

const LCD = 'hd44780-16x2';
const greeting = (host, width) =>
  new CharacterDriver(host, width).initialise().print('Long leads').print('and no ground', 0x40);

test.each([
  ['at its limit', 1, 'pass'],
  ['200 ppm fast', 0.9998, 'pass'],
  ['2% fast', 0.98, 'violation'],
])('a clock %s', async (_, share, status) => {
  const { recording } = greeting(Object.assign(new BackpackHost(), { quarterClock: 2500 * share })).host;
  const analysis = await analyse(sampled(recording, 50), LCD, { resolutionNs: 50 });
  expect(timingOf(analysis, 'fSCL').status).toBe(status);
});

describe('spikes', () => {
  test('are left out where the frames make sense only without them, and reported once', async () => {
    const { recording } = greeting(new BackpackHost()).host;
    const analysis = await analyse(spiked(recording, 'SCL', 100, 60), undefined, { resolutionNs: 60 });
    expect([textOf(analysis)[0], rulesOf(analysis), idsOf(analysis)]).toEqual(['Long leads', [], ['spikes']]);
  });

  test('are found on a clock whose own pulses last only five samples', async () => {
    const { recording } = greeting(new BackpackHost()).host;
    const analysis = await analyse(spiked(recording, 'SCL', 400, 300), LCD, { resolutionNs: 1000 });
    expect([textOf(analysis)[0], rulesOf(analysis), idsOf(analysis)]).toEqual(['Long leads', [], ['spikes']]);
  });

  test('of 30 ns are found by an analyzer that sees each as three samples', async () => {
    const analysis = await analyse(spiked(greeting(new BackpackHost()).host.recording, 'SCL', 100, 30), LCD, {
      resolutionNs: 10,
    });
    expect([textOf(analysis)[0], rulesOf(analysis), idsOf(analysis)]).toEqual(['Long leads', [], ['spikes']]);
  });

  test('are ignored by an MCP23008, up to 50 ns', async () => {
    const analysis = await analyse(spiked(greeting(mcp23008Host()).host.recording, 'SCL', 100, 40), LCD);
    expect([textOf(analysis)[0], rulesOf(analysis), idsOf(analysis)]).toEqual(['Long leads', [], []]);
  });
});

test.each(['intended', 'strict'])(
  'a busy chip misses a strobe, which brings a doubled opening into step: %s',
  async (replay) => {
    const driver = new CharacterDriver(new BackpackHost());
    for (const [code, ms] of [
      [0x30, 5],
      [0x30, 1],
      [0x30, 10],
      [0x20, 10],
      [0x28, 2],
      [0x08, 1],
      [0x01, 3],
      [0x06, 1],
      [0x0c, 1],
    ])
      driver.send(0, code, ms * MS);
    const analysis = await analyse(driver.print('one', 0).print('two', 0x40), LCD, { replay });
    expect(textOf(analysis)).toEqual(['one', 'two']);
    // A longer wait, which is the usual fix for `busy`, would garble the text.
    expect(explain(analysis).causes[0].fix).toContain('one pulse each');
  },
);

describe('three wires', () => {
  class ThreeWires {
    recording = new Recording({ RES: 1, CS: 1, SCL: 0, SDA: 0 });
    write(rs, byte) {
      this.recording.set({ CS: 0 }).wait(200);
      for (let bit = 8; bit >= 0; bit--)
        this.recording
          .set({ SCL: 0, SDA: (((rs << 8) | byte) >> bit) & 1 })
          .wait(200)
          .set({ SCL: 1 })
          .wait(200);
      this.recording.set({ SCL: 0 }).wait(200).set({ CS: 1 }).wait(1000);
    }
  }
  const unnamed = ({ host }) => host.recording.reprobe({ a: 'SDA', b: 'CS', c: 'RES', d: 'SCL' });

  test('on a TFT', async () =>
    expect(pixelsOf(await analyse(unnamed(put(ready(S89, new TftDriver(new ThreeWires())), 1, 2, RED))))).toEqual({
      '1,2': RED,
    }));
  test('on an OLED', async () =>
    expect(
      litPixels(await analyse(unnamed(oledOn(new ThreeWires()).command(0x8d, 0x14, 0xaf).at(3, 1).data(1)))),
    ).toEqual(['3,8']));
  test('on an AiP31068', async () =>
    expect(textOf(await analyse(unnamed(greeting(new ThreeWires(), 8))))[0]).toBe('Long leads'));
  test('on any bus', async () => {
    const { commands } = await analyse(
      unnamed(new PlainDriver(new ThreeWires()).command(0x99, 0x98, 0x97).data(0x55, 1, 2)),
      'any-bus',
    );
    expect([0, 3].map((step) => commands.words(step))).toEqual(['Command 0x99', 'Data 0x55']);
  });
});

describe('the later chips’ own datasheets', () => {
  const inVolts = ({ host: { recording } }, vdd, high) =>
    [
      'Time [s],VDD [V],SCL [V],SDA [V]',
      ...recording.rows.map(({ time, levels }) =>
        [(time / 1e9).toFixed(9), vdd, ...levels.map((level) => level * high)].map(String).join(),
      ),
    ].join('\n');
  test.each([
    ['a 3.3 V bus on a 5 V PCF8574', LCD, () => greeting(new BackpackHost()), 5.01, 3.3, ['input-level']],
    ['a 5 V bus on a 3.3 V PCF8574', LCD, () => greeting(new BackpackHost()), 3.3, 5.01, ['over-voltage']],
    ['a 3.3 V bus on a 5 V AiP31068', 'aip31068-16x2', () => greeting(new ControlByteHost(0x3e), 8), 5.01, 3.3, []],
    ['an MCP23008 on 6 V', LCD, () => greeting(mcp23008Host()), 6.01, 5.9, ['over-voltage']],
  ])('%s', async (_, module, record, vdd, high, rules) => {
    expect(rulesOf(await analyseFile(inVolts(record(), vdd, high), { module, resolutionNs: 0 }))).toEqual(rules);
  });

  test('an expander whose pins are left as inputs', async () => {
    const host = mcp23008Host();
    host.send(0x20, [0x00, 0xff]);
    expect(explain(await analyse(greeting(host), LCD)).answer).toBe('Corrupted. Nothing reaches the display');
  });

  test('an expander that is joined after SEQOP was set', async () => {
    const host = Object.assign(new BackpackHost(), { address: 0x20, port: mcp23008Host().port });
    const send = host.send.bind(host);
    host.send = (address, bytes) => send(address, [0x09, ...bytes]);
    expect(textOf(await analyse(greeting(host), LCD))[0]).toBe('Long leads');
  });

  test('a STOP inside a byte', async () => {
    const host = new ControlByteHost(0x3e);
    const driver = greeting(host, 8);
    host.send(0x3e, [0x40, 0x00]);
    // From the last byte's fifth clock to its acknowledge.
    host.recording.rows.splice(-13, 10);
    expect(rulesOf(await analyse(driver.wait(100 * US), 'aip31068-16x2'))).toContain('cut-byte');
  });

  test('an ST7032 that is started as an HD44780', async () =>
    expect(idsOf(await analyse(greeting(new ControlByteHost(0x3e), 8), 'st7032-16x2'))).toEqual(['follower-off']));

  test('commands after a read, with CS still low', async () => {
    const driver = ready(S89, tftOnSpi());
    driver.host.burst(0, [0x0a, 0, 0x2a, 0, 0, 0, 9, 0x2b, 0, 0, 0, 9, 0x2c]);
    expect(rulesOf(await analyse(driver, S89))).toEqual(['read-not-ended']);
  });

  test('0x3C in a new window', async () =>
    expect(rulesOf(await analyse(put(ready(S89), 0, 0, RED).window(5, 5, 1, 1).set(0x3c, 0, 0), S89))).toEqual([
      'continue-in-new-window',
    ]));

  test('an ST7735’s scroll areas add up to 162', async () =>
    expect(rulesOf(await analyse(ready(S35).set(0x33, 0, 0, 0, 162, 0, 0).set(0x37, 0, 5), S35))).toEqual([]));
});
