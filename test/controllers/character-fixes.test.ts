// Fixes that are tried on character displays, and traffic that looks like a fault and is none.
import { describe, expect, test } from 'vitest';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, US } from '../../samples/generator/hosts.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { withFixes } from '../../shared/explain/fixed.ts';
import { analyse, characterDriver, rulesOf, textOf } from '../support/engine.ts';

const MODULE = 'hd44780-16x2';
const ready = (width = 4) => characterDriver(width).initialise();
const pictureOf = async (driver, module = MODULE) => explain(await analyse(driver, module)).picture;
const fixedText = async (driver, module = MODULE, setup = {}) =>
  textOf(withFixes(await analyse(driver, module, setup)).analysis);

describe('the text after the fixes', () => {
  test.each([
    ['line endings', () => ready().print('One\r\n').print('Two\r\n', 0x40), ['One', 'Two']],
    ['UTF-8', () => ready().print('21\xc2\xb0C').print('5 \xc2\xb5s', 0x40), ['21°C', '5 μs']],
    ['a long row', () => ready().print('Sixteen letters,more'), ['Sixteen letters,', 'more']],
    ['an old digit', () => ready().print('T=100', 0).print('T=99', 0).print('T=9', 0), ['T=  9', '']],
    ['a row address without bit 7', () => ready().print('One').command(0x40).print('Two 2'), ['One', 'Two 2']],
    ['one-line mode', () => ready().command(0x20).print('Two', 0x40), ['', 'Two']],
    ['text that runs backwards', () => ready().command(0x04).print('Hello'), ['Hello', '']],
    ['no Display On', () => characterDriver(8).wake().command(0x38).print('Hello'), ['Hello', '']],
    ['no switch to 4 bits', () => characterDriver().wake().command(0x38, 0x0c, 0x01).print('Hello'), ['Hello', '']],
  ])('%s', async (_, record, text) => expect(await fixedText(record())).toEqual(text));

  test('each controller of a 40x4 gets its own fix', async () => {
    const host = new ParallelHost({ RS: 0, E1: 0, E2: 0, D4: 0, D5: 0, D6: 0, D7: 0 });
    for (host.enable of ['E1', 'E2'])
      new CharacterDriver(host).initialise().print('Top').command(0x40).print(`Low ${host.enable}`);
    const text = await fixedText(host, 'hd44780-40x4', { map: { E1: 'E1', E2: 'E2' } });
    expect(text).toEqual(['Top', 'Low E1', 'Top', 'Low E2']);
  });
});

describe('a pulse that is too short', () => {
  function withShortPulse(driver) {
    const { timing } = driver.host;
    driver.host.timing = { ...timing, width: 150 };
    driver.command(0x0c).host.timing = timing;
    return driver;
  }

  test('does no harm before an init sequence', async () => {
    const analysis = await analyse(withShortPulse(ready(8)).initialise().print('Hello'), MODULE);
    expect(rulesOf(analysis)).toContain('PWEH');
    expect(explain(analysis).picture).toBe('sound');
  });

  test('puts the picture at risk before a mere Clear Display', async () => {
    expect(await pictureOf(withShortPulse(ready(8)).command(0x01).print('Hello'))).toBe('at-risk');
  });
});

describe('a state that is meant', () => {
  function blinking(lastStay) {
    const driver = ready().print('Alarm');
    for (const command of [0x08, 0x0c, 0x08, 0x0c]) driver.command(command).wait(500 * MS);
    return driver.command(0x08).wait(lastStay);
  }

  test('a capture may end while the display blinks', async () =>
    expect(await pictureOf(blinking(300 * MS))).toBe('sound'));
  test('a display that stops blinking and stays off is reported', async () =>
    expect(await pictureOf(blinking(5000 * MS))).toBe('at-risk'));
  test('text may run from right to left where it has room', async () =>
    expect(await pictureOf(ready().print('Hi').command(0x04).print('Hello', 15))).toBe('sound'));
});

test('a limit of a guessed module counts only once that module is selected', async () => {
  // Only the KS0070B needs a wait after its busy flag falls.
  const driver = ready(8).print('One').print('Three', 0x10).print('Four', 0x50).send(0, 0x01, MS);
  driver.host.timing = { setup: 60, width: 240, hold: 30, pause: 200, access: 80 };
  for (const status of [0x80, 0x00]) driver.host.read(0, status);
  driver.print('Hello').wait(100 * US);
  const guessed = await analyse(driver);
  expect([guessed.module.id, rulesOf(guessed)]).toEqual(['dem16481', ['busy-flag-wait']]);
  expect(explain(guessed).picture).toBe('sound');
  expect(await pictureOf(driver, 'dem16481')).toBe('at-risk');
});

test('a second display on the I²C bus is no other interpretation of the first', async () => {
  const host = new BackpackHost();
  for (host.address of [0x26, 0x27]) new CharacterDriver(host).initialise().print(`Display at ${host.address}`);
  const { detection } = await analyse(host);
  expect([detection.alternatives, detection.otherAddresses.length]).toEqual([[], 1]);
});

test('katakana and custom characters are not taken for swapped nibbles', async () => {
  const driver = ready().print('\xba\xdd\xc6\xc1\xca \xb5\xdd\xc4\xde').print('\x02\x03\x04\x05\x06\x07', 0x40);
  expect((await analyse(driver, MODULE)).diagnoses.map(({ id }) => id)).not.toContain('nibble-order');
});

describe.each([
  ['a parallel bus', () => characterDriver()],
  ['a backpack', () => new CharacterDriver(new BackpackHost())],
])('low nibble first on %s', (_, makeDriver) => {
  function swapping(driver, levels) {
    const send = driver.send.bind(driver);
    driver.send = (rs, byte, wait) => send(rs, levels.includes(rs) ? ((byte << 4) | (byte >> 4)) & 0xff : byte, wait);
    return driver;
  }
  const records = {
    'every byte': () => swapping(makeDriver(), [0, 1]).initialise(),
    'every byte after the init sequence': () => swapping(makeDriver().initialise(), [0, 1]),
    'the data': () => swapping(makeDriver(), [1]).initialise(),
    'a running display': () => swapping(makeDriver(), [0, 1]),
  };
  const texts = {
    'one row': (driver) => driver.print('Hello, world!'),
    'two rows': (driver) => driver.print('Hello, world!', 0).print('Temp 21.5 C', 0x40),
  };
  test.each(Object.keys(records).flatMap((what) => Object.keys(texts).map((text) => [what, text])))(
    '%s, %s',
    async (what, text) => {
      const { picture, causes } = explain(await analyse(texts[text](records[what]()).wait(500 * MS), MODULE));
      expect([picture === 'sound', causes[0]?.id]).toEqual([false, 'nibble-order']);
    },
  );
});
