import { describe, expect, test } from 'vitest';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, US } from '../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost, I2cBus, mcp23008Host } from '../../samples/generator/i2c-hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { analyse, characterDriver, findingOf, registersOf, rulesOf, textOf, timingOf } from '../support/engine.ts';

const greet = (host, width) =>
  new CharacterDriver(host, width).initialise().print('Hello there').print('line two', 0x40);
const GREETING = ['Hello there', 'line two'];

/** A host that hands each port value of a nibble to `put`. `pins` are RS, E and D4-D7. */
const portHost = (recording, [RS, E, ...data], put) => ({
  recording,
  write(rs, byte) {
    const levels = data.reduce((all, pin, bit) => all | (((byte >> (4 + bit)) & 1) << pin), rs << RS);
    for (const value of [levels, levels | (1 << E), levels]) put(value);
  },
});

describe('a 40x4', () => {
  function fill(host, select) {
    const driver = new CharacterDriver(host);
    select(0);
    driver.initialise().print('Row one is here').print('Row two', 0x40);
    select(1);
    return driver.initialise().print('Row three', 0x1f).print('Row four is last', 0x40);
  }
  const ROWS = ['Row one is here', 'Row two', `${' '.repeat(31)}Row three`, 'Row four is last'];
  const wired = () => {
    const host = new ParallelHost({ RS: 0, E1: 0, E2: 0, D4: 0, D5: 0, D6: 0, D7: 0 });
    return fill(host, (chip) => (host.enable = `E${chip + 1}`)).host.recording;
  };

  test.each([
    ['by its names', wired],
    ['with no names', () => wired().reprobe({ a: 'D6', b: 'E2', c: 'RS', d: 'D4', f: 'E1', g: 'D7', h: 'D5' })],
    ['behind a PCF8574', (host = new BackpackHost()) => fill(host, (chip) => (host.port.E = 2 - chip))],
  ])('is found %s', async (_, record) => {
    const analysis = await analyse(record());
    expect([analysis.module.id, textOf(analysis), analysis.findings]).toEqual(['hd44780-40x4', ROWS, []]);
  });

  test('with no probe on E2, it opens, and is not passed', async () => {
    const analysis = await analyse(wired(), 'hd44780-40x4', { map: { E2: 'none' } });
    expect([textOf(analysis), analysis.diagnoses.map(({ id }) => id)]).toEqual([
      [ROWS[0], ROWS[1], '', ''],
      ['missing-probe'],
    ]);
  });

  test('one controller may be written while the other is busy', async () => {
    const host = new ParallelHost({ ...PROBES.character8, E1: 0, E2: 0 });
    const driver = new CharacterDriver(host, 8);
    for (host.enable of ['E1', 'E2']) driver.initialise();
    for (host.enable of ['E1', 'E2']) driver.send(0, 0x01, 10 * US);
    const map = { E1: 'E1', E2: 'E2' };
    expect(rulesOf(await analyse(driver, 'hd44780-40x4', { map }))).toEqual([]);
    expect(rulesOf(await analyse(driver.print('a'), 'hd44780-40x4', { map }))).toEqual(['busy']);
  });
});

test.each([
  [0x28, (driver) => driver.print('Volume 4').print('2 Bass 7', 0x40)],
  [0x20, (driver) => driver.print('Volume 42 Bass 7')],
])('a 16x1 after function set %i', async (functionSet, write) => {
  const driver = write(characterDriver().initialise().command(functionSet));
  expect(textOf(await analyse(driver, 'hd44780-16x1'))).toEqual(['Volume 42 Bass 7']);
});

describe('backpacks', () => {
  function mcp23017(register, control) {
    const bus = new I2cBus();
    if (control) bus.send(0x20, [0x0a, control]);
    return portHost(bus.recording, [7, 5, 4, 3, 2, 1], (value) => bus.send(0x20, [register, value]));
  }
  function shiftRegister() {
    const recording = new Recording({ CLK: 0, DAT: 0, LAT: 1 });
    return portHost(recording, [1, 2, 6, 5, 4, 3], (value) => {
      recording.wait(US).set({ LAT: 0 });
      for (let bit = 7; bit >= 0; bit--)
        recording
          .set({ DAT: (value >> bit) & 1 })
          .wait(US)
          .set({ CLK: 1 })
          .wait(US)
          .set({ CLK: 0 });
      recording.wait(US).set({ LAT: 1 });
    });
  }

  test.each([
    ['MCP23008', mcp23008Host],
    ['MCP23008', () => Object.assign(mcp23008Host(0x21), { register: 0x0a })],
    ['MCP23017', () => mcp23017(0x13)],
    ['MCP23017', () => mcp23017(0x19, 0x80)],
    ['74HC595', shiftRegister],
  ])('%s, case %#', async (chip, host) => {
    const analysis = await analyse(greet(host()));
    expect(analysis.detection.interpretation.link.name).toContain(chip);
    expect([textOf(analysis), analysis.findings, analysis.diagnoses]).toEqual([GREETING, [], []]);
    expect(textOf(await analyse(greet(host()), undefined, analysis.pinnedSetup()))).toEqual(GREETING);
  });

  test('RS that changes in the write that raises E has no setup, at any sample rate', async () => {
    const bus = new I2cBus();
    const write = (rs, byte) => bus.send(0x27, [(byte & 0xf0) | rs | 4, (byte & 0xf0) | rs]);
    const analysis = await analyse(greet({ recording: bus.recording, write }), 'hd44780-16x2', { resolutionNs: 500 });
    expect(timingOf(analysis, 'tAS')).toMatchObject({ status: 'violation', margin: -40_000 });
  });

  test.each([
    ['PCF8574', () => new BackpackHost(), 2500, []],
    ['PCF8574', () => new BackpackHost(), 2499, ['fSCL']],
    ['MCP23008', mcp23008Host, 650, []],
    ['MCP23008', mcp23008Host, 625, ['tLOW']],
  ])('the %s is held to its own I²C limits, case %#', async (_, host, quarterClock, rules) => {
    expect(
      rulesOf(await analyse(greet(Object.assign(host(), { quarterClock })), 'hd44780-16x2', { vdd: 3.3 })),
    ).toEqual(rules);
  });

  test('an MCP23017 that is joined with RS high, and gets port A first', async () => {
    const bus = new I2cBus();
    const host = portHost(
      bus.recording,
      [7, 5, 4, 3, 2, 1],
      (value) => value & 0x20 || bus.send(0x20, [0x12, 0, value | 0x20, 0, value]),
    );
    expect(rulesOf(await analyse(new CharacterDriver(host).print('Hello there'), 'hd44780-16x2'))).toEqual([]);
  });

  test('a second display on the same wires is named', async () => {
    const { host } = greet(new BackpackHost());
    const analysis = await analyse(greet(Object.assign(host, { address: 0x26 })));
    expect(analysis.notes.join()).toMatch(/another display at 0x2[67]/);
  });

  test('a faster device on the same wires is not timed', async () => {
    const driver = greet(new BackpackHost());
    Object.assign(driver.host, { quarterClock: 250 }).send(0x68, [1, 2, 3]);
    expect(rulesOf(await analyse(driver, 'hd44780-16x2'))).toEqual([]);
  });
});

describe('controllers that speak I²C', () => {
  const st7032 = () =>
    new CharacterDriver(new ControlByteHost(0x3e), 8).command(0x38, 0x39, 0x14, 0x73, 0x56, 0x6c).wait(200 * MS);

  test('an AiP31068, with its backlight chip beside it', async () => {
    const driver = greet(new ControlByteHost(0x3e), 8);
    driver.host.send(0x62, [0x08, 0xff]);
    const analysis = await analyse(driver);
    expect([analysis.module.id, textOf(analysis), analysis.findings]).toEqual(['aip31068-16x2', GREETING, []]);
  });

  test('the ST7032’s second instruction set moves no address', async () => {
    const analysis = await analyse(st7032().command(0x0c, 0x01).print('ab').command(0x14, 0x73).print('cd'));
    expect([analysis.module.id, textOf(analysis)[0]]).toEqual(['st7032-16x2', 'abcd']);
    expect(registersOf(analysis)).toMatchObject({ IS: '1', Bon: '1', Fon: '1', 'C5-0': String(0x23) });
  });

  test('one control byte serves a whole frame, and Co=1 only one byte', async () => {
    const driver = st7032().command(0x38, 0x0c, 0x01);
    driver.host.send(0x3e, [0x80, 0xc2, 0xc0, 0x61, 0x40, 0x62, 0x63]);
    expect(textOf(await analyse(driver, 'st7032-16x2'))).toEqual(['', '  abc']);
  });

  test('text straight after Clear Display is too soon', async () => {
    const driver = st7032().command(0x38, 0x0c).send(0, 0x01, 0).print('late');
    expect(findingOf(await analyse(driver, 'st7032-16x2'), 'busy').message).toContain('1.08 ms');
  });
});

test('text that scrolls in from column 17 is on two rows, not four', async () => {
  const driver = characterDriver().initialise().print('0123456789').command(0x07).print('0123456789', 0x50);
  expect((await analyse(driver)).module.id).toBe('hd44780-16x2');
});
