// Two people's drivers differ in much that is harmless, and are never recorded to the same point.
import { describe, expect, test } from 'vitest';
import { CharacterDriver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, SpiHost, US } from '../../samples/generator/hosts.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { player } from '../../samples/generator/pictures.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { tftOn80 } from '../../samples/generator/tft-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { compare } from '../../main/api.ts';
import { compared, differencesOf } from '../support/comparing.ts';
import { analyse, characterDriver } from '../support/engine.ts';
import { flat, ready, RED, S35 } from '../support/tft.ts';
import { part, without } from '../support/worse.ts';

const [OLED, LCD] = ['ssd1306-128x64', 'hd44780-16x2'];
const lit = (host = new SpiHost()) => oledOn(host).command(0x8d, 0x14, 0xaf);

/** `piece` is how many characters it sends for each address. */
function counter({ turns = 12, piece = 16, clearWait = 2400 * US, extra = [], inLoop = [] } = {}) {
  const driver = characterDriver();
  driver.waits.clear = clearWait;
  driver.initialise().print('Boiler control');
  for (const code of extra) driver.command(code);
  for (const turn of range(turns)) {
    const text = `Temp ${100 + turn} C  OK`;
    for (let at = 0; at < text.length; at += piece) driver.print(text.slice(at, at + piece), 0x40 + at);
    for (const code of inLoop) driver.command(code);
    driver.wait(5 * MS);
  }
  return driver;
}

describe('the cause is not', () => {
  test.each([
    ['a harmless command', { extra: [0x0c, 0x06] }],
    ['the point at which the recording stopped', { turns: 7 }],
    ['how the text is cut up', { piece: 4, turns: 7 }],
  ])('%s, where writes are lost', async (_, options) => {
    const { cause } = await compared(LCD, counter(), counter({ ...options, clearWait: 60 * US }));
    expect(cause.text).toMatch(/^Only in the bad capture: .*busy/);
  });

  test('a setting that only one makes, where the pixels’ bytes are swapped', async () => {
    const good = ready(S35, tftOn80())
      .set(0xb1, 1, 44, 45)
      .draw(flat(9, 9, RED));
    const { cause } = await compared(S35, good, ready(S35, tftOn80()).draw(flat(9, 9, RED), 0, 0, true));
    expect(cause.text).toMatch(/two bytes of each pixel in the opposite order/);
  });

  test('the speed of the bus', async () => {
    const summary = await compared(OLED, lit(oledOnI2c()).draw(player()), lit().draw(player()));
    expect(summary).toMatchObject({ verdict: 'same', waits: [], margins: [], cause: null });
  });
});

describe('a recording that stops earlier is one row, and is named as that', () => {
  test.each([
    ['between two turns', LCD, () => counter(), () => counter({ turns: 7 })],
    ['inside a run', OLED, () => lit().draw(player()), () => part(lit().draw(player()).host.recording, 0, 0.7)],
  ])('%s', async (_, module, long, short) => {
    const summary = await compared(module, long(), short());
    expect([summary.same, summary.cause.text]).toEqual([false, expect.stringMatching(/until the bad capture ends/)]);
    expect(differencesOf(summary).map(({ text }) => text)).toEqual([expect.stringMatching(/^The bad capture ends/)]);
  });

  test('but firmware that falls silent is not', async () => {
    const summary = await compared(LCD, counter(), counter({ turns: 7 }).wait(500 * MS));
    expect(differencesOf(summary)[0].text).toMatch(/The bad capture sends nothing more$/);
  });
});

test('text that is sent in pieces is aligned as whole runs, however long the capture', async () => {
  const summary = await compared(LCD, counter({ turns: 800 }), counter({ turns: 800, piece: 4, extra: [0x0e] }));
  expect(differencesOf(summary)).toMatchObject([{ kind: 'extra', text: expect.stringContaining('0x0E') }]);
  // Fourteen characters are four pieces, with three seams.
  expect(summary.notes).toEqual([expect.stringContaining('2,400 times')]);
});

test('a difference in a loop is listed once, and counted each time', async () => {
  const { commands, differences } = await compared(LCD, counter(), counter({ inLoop: [0x06] }));
  expect([differences, commands.map((row) => [row.kind, row.differences])]).toEqual([
    12,
    [
      ['same', 0],
      ['extra', 1],
      ['repeated', 11],
    ],
  ]);
});

test('commands that change places are moved, or changed where their parameter differs', async () => {
  const sent = (...codes) => lit().command(...codes);
  const summary = await compared(
    OLED,
    sent(0x41, 0xa7, 0xa5, 0xe3, 0xd3, 1, 0xb3, 0x81, 9),
    sent(0x81, 7, 0xd3, 1, 0xa7, 0xa5, 0xe3, 0x41, 0xb3),
  );
  expect(differencesOf(summary).map(({ kind, good }) => `${kind} ${good.text.slice(-5, -1)}`)).toEqual([
    'moved 0x41',
    'moved 0xD3',
    'changed 0x81',
  ]);
});

test('a backlight that is left off is a difference, and check notes it', async () => {
  const greeting = (light) => {
    const host = new BackpackHost();
    host.port.light = light;
    return new CharacterDriver(host).initialise().print('Hello');
  };
  const { same, cause } = await compared(LCD, greeting(0x08), greeting(0));
  expect([same, cause.text]).toEqual([false, expect.stringMatching(/backlight on \(P3/)]);
  expect((await analyse(greeting(0), LCD)).diagnoses).toMatchObject([{ id: 'backlight-off' }]);
});

describe('it is inconclusive', () => {
  test('with data lines unprobed, whose bits match anything', async () => {
    const { recording } = characterDriver(8).initialise().print('Hello').host;
    const summary = await compared(LCD, recording, without(recording, 'D0', 'D1', 'D2'));
    expect([summary.verdict, differencesOf(summary), summary.registers]).toEqual(['inconclusive', [], []]);
  });

  test('with no traffic', async () => {
    const idle = () => characterDriver().wait(MS);
    expect((await compared(LCD, idle(), idle())).verdict).toBe('inconclusive');
  });
});

test('a bad capture that missed the init sequence is told to catch it', async () => {
  const { recording } = lit().draw(player()).host;
  expect((await compared(OLED, recording, part(recording, 0.5, 1))).cause.text).toMatch(/again from power-on/);
});

test('the picture as meant is compared if it is asked for', async () => {
  const pair = ['samples/dem16481-clean.vcd', 'samples/dem16481-no-wait-after-clear.vcd'] as const;
  const [usual, meant] = [await compare(...pair), await compare(...pair, { replay: 'intended' })];
  expect([usual.summary.screen.same, meant.summary.screen.same]).toEqual([false, true]);
  expect(usual.summary.notes).toContainEqual(expect.stringMatching(/bad screen is shown as received/));
});

test('captures of two different displays are rejected for that reason', async () => {
  const pair = ['samples/dem16481-clean.vcd', 'samples/ssd1306-clean.vcd.gz'];
  for (const [good, bad] of [pair, pair.toReversed()])
    await expect(compare(good, bad)).rejects.toThrow(
      /The good capture looks like the .*, and the bad capture like the/,
    );
});

test('a byte that a T6963C takes by a command of its own counts once', async () => {
  const writing = (bytes) => {
    const driver = new ToshibaDriver(new ParallelHost(PROBES.bus80)).initialise().word(0x24, 0x0800);
    for (const byte of bytes) driver.command(0xc0, byte);
    return driver;
  };
  const { commands } = await compared('lh240128', writing([1, 2, 3, 4, 5]), writing([1, 2, 9, 4, 5]));
  expect(commands.at(-1).text).toContain(
    '1 of 5 bytes differs. The first is byte 3: 0x09, where the good capture sends 0x03',
  );
});
