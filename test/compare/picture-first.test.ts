import { expect, test } from 'vitest';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { MS, SpiHost } from '../../samples/generator/hosts.ts';
import { mcp23008Host } from '../../samples/generator/i2c-hosts.ts';
import { player } from '../../samples/generator/pictures.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { oledOn, oledOnI2c } from '../../samples/generator/ssd1306-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { comparisonOf } from '../../shared/compare/comparison.ts';
import { analysePair } from '../../shared/compare/pair.ts';
import { summariseComparison } from '../../shared/report/comparison/summary.ts';
import { comparisonText } from '../../shared/report/comparison/text.ts';
import { compared, differencesOf } from '../support/comparing.ts';
import { analyse, read } from '../support/engine.ts';

const OLED = 'ssd1306-128x64';
const oled = (host = oledOnI2c()) => oledOn(host).command(0x8d, 0x14, 0xaf);
const inOneGo = (driver, pages = 8) =>
  driver.command(0x20, 0x00, 0x21, 0, 127, 0x22, 0, 7).send(
    1,
    range(pages).flatMap((page) => player().pageBytes(page)),
  );

test('two healthy drivers draw the same picture, and nothing is blamed', async () => {
  expect(await compared(OLED, inOneGo(oled()), oled().command(0x81, 0x7f, 0xd9, 0xf1).draw(player()))).toMatchObject({
    same: false,
    detail: 'the same picture, from different commands',
    cause: null,
  });
});

test('a part that one never draws is a difference, though neither shows a reset', async () => {
  const { screen, detail } = await compared(OLED, inOneGo(oled()), inOneGo(oled(), 4).wait(500 * MS));
  expect([screen.differingDots, detail]).toEqual([128 * 32, 'the bad capture never draws part of the picture']);
});

test('a turned picture is named, and a fast clock is not blamed for it', async () => {
  const fast = Object.assign(new SpiHost(), { halfPeriod: 30 });
  const { detail, cause } = await compared(OLED, inOneGo(oled(new SpiHost())), inOneGo(oled(fast).command(0xa0, 0xc0)));
  expect(detail).toBe('the bad picture is the good picture, rotated by 180°');
  expect(cause.text).toMatch(/direction/);
});

test('an expander’s registers are compared', async () => {
  const greeting = (pullUps) => {
    const host = mcp23008Host();
    host.send(0x20, [0x06, pullUps]);
    return new CharacterDriver(host).initialise().print('Hello');
  };
  const { same, registers } = await compared('hd44780-16x2', greeting(0), greeting(0x01));
  expect([same, registers]).toMatchObject([false, [{ name: 'The expander’s GPPU', bad: { value: '0x01' } }]]);
});

test('a multiplexer’s channel is compared', async () => {
  const behind = (channels) => {
    const host = oledOnI2c();
    host.send(0x70, [channels]);
    return inOneGo(oled(host));
  };
  expect((await compared(OLED, behind(4), behind(8))).cause.text).toMatch(/multiplexer at 0x70 is sent 0x04 .* 0x08/);
});

test.each([
  ['ssd1306-128x32.vcd.gz', 'st7565-clean.vcd.gz'],
  ['st7565-clean.vcd.gz', 'ssd1306-128x32.vcd.gz'],
])('%s against %s is rejected', async (good, bad) => {
  const pair = analysePair((side) => read(SCENES[{ good, bad }[side]]().toVcd()), { good: {}, bad: {} });
  await expect(pair).rejects.toThrow(/Compare two captures of one display/);
});

test('a changed command gives its parameter as a byte too', async () => {
  const withContrast = (contrast) => inOneGo(oled().command(0x81, contrast));
  const summary = await compared(OLED, withContrast(0x7f), withContrast(0x10));
  expect(differencesOf(summary)[0].text).toContain('parameter 0x10, where the good capture sends 0x7F');
});

test('a command that is sent too late is found by a trial, among harmless differences', async () => {
  // The segment remap applies only to data that is written after it.
  const good = inOneGo(oledOn(new SpiHost()).command(0x8d, 0x14, 0xaf, 0xa0));
  const bad = inOneGo(oledOn(new SpiHost()).command(0xd9, 0x22, 0x8d, 0x14, 0xaf)).command(0xa0);
  expect((await compared(OLED, good, bad)).cause.text).toMatch(/0xA0.* later than/);
});

test('the terminal folds the rows that one capture never draws', async () => {
  const [good, bad] = [inOneGo(oled()), inOneGo(oled(), 4).wait(500 * MS)];
  const comparison = comparisonOf({ good: await analyse(good, OLED), bad: await analyse(bad, OLED) });
  const summary = summariseComparison(comparison, { good: { name: 'good' }, bad: { name: 'bad' } });
  const text = comparisonText(comparison, summary, { colour: false, columns: 100 });
  expect(text.split('  Differences\n')[1]).toContain('rows 32-63 are unknown');
});
