import { describe, expect, test } from 'vitest';
import { CharacterDriver, Lh155Driver } from '../../samples/generator/drivers.ts';
import { SerialHost } from '../../samples/generator/hosts.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { analyse, analyseFile, findingOf, litPixels, rulesOf, textOf } from '../support/engine.ts';

const bytesOf = ({ transfers }) => [...transfers.values.subarray(0, transfers.count)];

describe('the serial bus', () => {
  test('raising CS discards a partial byte', async () => {
    const driver = new Lh155Driver(new SerialHost()).initialise().command(0x81).at(0, 0);
    driver.host.write(0, 0xff, 3);
    const analysis = await analyse(driver.data(0x01), 'pg12864');
    expect([litPixels(analysis), findingOf(analysis, 'partial-byte').message]).toEqual([
      ['127,0'],
      'CS rose after 3 of a byte’s 8 clocks.',
    ]);
  });

  test.each([
    ['with', undefined],
    ['without', { CS: 'none' }],
  ])('a capture that starts inside a byte, %s CS', async (_, map) => {
    const host = new SerialHost();
    host.write(0, 0xff, 5);
    for (const byte of [0x12, 0x34, 0x56]) host.write(0, byte);
    const analysis = await analyse(host, 'pg12864', { map });
    expect([bytesOf(analysis), rulesOf(analysis)]).toEqual([[0x12, 0x34, 0x56], []]);
  });

  test('CS must rise after each byte, and SCL idle low', async () => {
    const { recording } = new SerialHost();
    recording.wait(1000).set({ CS: 0 });
    for (let clock = 0; clock < 16; clock++) recording.wait(600).set({ SCL: 0 }).wait(600).set({ SCL: 1 });
    expect(rulesOf(await analyse(recording.wait(600).set({ CS: 1 }), 'pg12864')).sort()).toEqual([
      'clock-idle',
      'select-held',
    ]);
  });
});

describe('the PCF8574 backpack', () => {
  const greet = (changes) =>
    new CharacterDriver(Object.assign(new BackpackHost(), changes))
      .initialise()
      .print('Hello there')
      .print('line two', 0x40);

  test.each([
    ['the usual port', { address: 0x3f }, { RS: 'P0', E: 'P2', D4: 'P4' }],
    ['data on the lower half', { port: { RS: 6, E: 4, D4: 0, light: 0x80 } }, { RS: 'P6', E: 'P4', D4: 'P0' }],
    ['a port of its own', { port: { RS: 7, E: 0, D4: 2, light: 0 } }, { RS: 'P7', E: 'P0', D4: 'P2' }],
  ])('with %s', async (_, changes, port) => {
    const analysis = await analyse(greet(changes), 'hd44780-16x2');
    expect([textOf(analysis), analysis.findings]).toEqual([['Hello there', 'line two'], []]);
    expect(analysis.pinnedSetup()).toMatchObject({ map: port, i2cAddress: changes.address ?? 0x27 });
    expect(textOf(await analyse(greet(changes), 'hd44780-16x2', analysis.pinnedSetup()))).toEqual(textOf(analysis));
  });

  test('other devices and a bus scan are ignored, even a busier expander', async () => {
    const driver = greet();
    driver.host.send(0x26, [], false);
    for (let count = 0; count < 99; count++) driver.host.send(0x20, [count, 0xff, count]);
    const analysis = await analyse(driver, 'hd44780-16x2');
    expect([textOf(analysis)[0], analysis.findings]).toEqual(['Hello there', []]);
  });

  test('a missing acknowledge is an error', async () => {
    const driver = greet();
    driver.host.send(0x27, [0], false);
    expect(findingOf(await analyse(driver, 'hd44780-16x2'), 'missing-ack')).toMatchObject({
      severity: 'error',
      count: 1,
      message: 'Address 0x27 got a NACK: SDA was high at the ninth clock.',
    });
  });

  test('a bus with no expander finds no display', async () => {
    const host = new BackpackHost();
    host.send(0x68, [1, 2, 3]);
    await expect(analyseFile(host.recording.toVcd(), { module: 'dem16481' })).rejects.toThrow(
      /No display was found.*address 0x68/,
    );
  });
});

test.each([1, 2, 3, 4, 5, 6, 7])(
  'SPI with no CS and no pauses, joined %i clocks before a byte, finds its phase by RS',
  async (clocks) => {
    const { recording } = new SerialHost();
    const sent = [
      [0, 0x55],
      [0, 0x12],
      [1, 0x34],
      [1, 0x56],
      [0, 0x78],
    ];
    const bits = sent.flatMap(([RS, byte]) =>
      [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => ({ RS, SDA: (byte >> bit) & 1, SCL: 0 })),
    );
    for (const levels of bits.slice(8 - clocks)) recording.set(levels).wait(600).set({ SCL: 1 }).wait(600);
    const analysis = await analyse(recording, 'pg12864', { map: { CS: 'none' } });
    expect(bytesOf(analysis)).toEqual([0x12, 0x34, 0x56, 0x78]);
  },
);
