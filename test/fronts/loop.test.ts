// An afternoon of debugging: which display is it, and did my change help?
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SCENES } from '../../samples/generator/scenes.ts';
import { CHROMIUM } from '../support/browsers.ts';
import { characterDriver } from '../support/engine.ts';
import { vcdOf } from '../support/vcd.ts';
import { button, drop, laneNames, openSample, page, screenLabel, tab, textOf, usePage } from '../support/window.ts';
import { part } from '../support/worse.ts';

const sample = (file) => readFileSync(`samples/${file}`);
const [FAULTY, FIXED] = ['dem16481-no-wait-after-clear.vcd', 'dem16481-clean.vcd'].map((file) => String(sample(file)));
/** A page of pixels from a running display, which suits more than one chip. */
function lateOled() {
  const whole = SCENES['sh1106-clean.vcd.gz']();
  return vcdOf(part(whole, 0.5, 1));
}
const picture = () => textOf(page.getByTestId('picture'));
const view = () => page.getByLabel(/^Waveform from/).getAttribute('aria-label');

describe.skipIf(!CHROMIUM)('which display is it?', () => {
  usePage();

  test('rival interpretations are named by their module', async () => {
    await drop('late.vcd', lateOled());
    await textOf(page.getByRole('region', { name: 'Interpretations' })).toMatch(/\(showing\)/);
    expect(await page.getByRole('region', { name: 'Interpretations' }).innerText()).toMatch(/SSD1306|SH1106|ST7565/);
  });

  test('any display can be turned', async () => {
    await openSample('dem16481-clean');
    const isUpright = () => button(/^The display/).evaluate((element) => element.offsetHeight > element.offsetWidth);
    expect(await isUpright()).toBe(false);
    await button('Rotate the display').click();
    await expect.poll(isUpright).toBe(true);
  });
});

describe.skipIf(!CHROMIUM)('the loop', () => {
  usePage();

  test('each tab keeps its own capture and its place', async () => {
    await drop('first.vcd', FAULTY);
    await tab('Timing');
    await button('Zoom in').click();
    const zoomed = await view();
    await drop('second.vcd', String(sample('hd44780-println.vcd')));
    await expect.poll(screenLabel).toContain('Flow');
    await button(/^✕ first\.vcd/).click();
    await expect.poll(screenLabel).toContain('Living room');
    expect([await view(), await page.getByRole('tab', { selected: true }).innerText()]).toEqual([zoomed, 'Timing ✕']);
    await button('Close first.vcd').click();
    await expect.poll(screenLabel).toContain('Flow');
  });

  test('the fixed capture overwrites the faulty one: the lanes stay, and the previous is a click away', async () => {
    await drop('bench.vcd', FAULTY);
    await button(/^Write while the controller is busy/).click();
    await textOf(page.getByTestId('held')).toContain('when the fault is visible');
    await button(/^A$/).click();
    await page.getByRole('listitem', { name: 'RS' }).hover();
    await button('Hide RS').click();
    const before = await laneNames();
    await drop('bench.vcd', FIXED);
    await textOf(page.getByTestId('progress')).toContain('Fixed: write while the controller is busy');
    expect(await laneNames()).toEqual(before);
    expect(await button(/^A$/).getAttribute('aria-pressed')).toBe('true');
    await button('Compare with the previous').click();
    await textOf(page.getByRole('region', { name: 'Differences' })).toMatch(
      /1\.1 ms, where the good capture has 2\.4 ms/,
    );
    await button('Bad: bench.vcd (previous)').waitFor();
    await button('End the comparison').click();
    await picture().toContain('No fault found on the bus');
  });

  test('a variant that was picked for one display does not fail a healthy capture of another', async () => {
    const module = page.getByLabel('Module', { exact: true });
    await drop('colours.vcd.gz', sample('st7735-swapped-colours.vcd.gz'));
    await module.selectOption('st7735-128x160');
    await picture().toMatch(/red and blue are swapped/i);
    await drop('pg12864-clean.vcd', sample('pg12864-clean.vcd'));
    await page.getByText('The remembered module does not fit').waitFor();
    await picture().toContain('No fault found on the bus');
    expect([await module.inputValue(), await page.getByTestId('remembered').count()]).toEqual(['', 0]);
    await drop('clean.vcd.gz', sample('st7735-clean.vcd.gz'));
    await textOf(page.getByTestId('remembered')).toBe('remembered');
    expect(await module.inputValue()).toBe('st7735-128x160');
  });

  test('a remembered any-bus does not hide a display that is recognised', async () => {
    await drop('first.vcd', sample('pg12864-clean.vcd'));
    await page.getByLabel('Module', { exact: true }).selectOption('any-bus');
    await picture().toContain('not listed');
    await drop('second.vcd', sample('pg12864-clean.vcd'));
    await page.getByText('The remembered module does not fit').waitFor();
    await picture().toContain('No fault found on the bus');
  });

  test.each([
    ['starts after the init sequence', 0.7, 1],
    ['ends before the fault', 0, 0.4],
  ])('a capture that %s does not turn green', async (_, from, to) => {
    await drop('bench.vcd', FAULTY);
    await button(/^Write while the controller is busy/).waitFor();
    await drop('bench.vcd', vcdOf(part(SCENES['dem16481-no-wait-after-clear.vcd'](), from, to)));
    const line = page.getByRole('region', { name: 'Since the previous capture' });
    await textOf(line).toContain('Not tested by this capture: write while the controller is busy');
    expect(await line.innerText()).not.toMatch(/✓|Fixed/);
    await drop('bench.vcd', FIXED);
    await textOf(line).toContain('Fixed: write while the controller is busy');
  });

  test('after a reload, the view shows the same command at its new time', async () => {
    const greeting = (ms) =>
      characterDriver()
        .wait(ms * 1e6)
        .initialise()
        .print('Hello')
        .host.recording.toVcd();
    await drop('bench.vcd', greeting(100));
    await tab('Commands');
    await page.getByText('Write "Hello"').click();
    await expect.poll(view).toMatch(/^Waveform from 1\d\d\.\d+ ms/);
    const before = await view();
    await drop('bench.vcd', greeting(300));
    await expect.poll(view).toBe(before.replace(/\b1(\d\d\.)/g, '3$1'));
  });

  test('Compare with… offers the other tabs', async () => {
    await drop('good.vcd', FIXED);
    await picture().toContain('No fault found on the bus');
    await drop('bad.vcd', FAULTY);
    await button(/^Write while the controller is busy/).waitFor();
    await button('Compare with…').click();
    await page.getByRole('dialog').getByRole('button', { name: 'good.vcd' }).click();
    await button('Good: good.vcd').waitFor();
  });

  test('the lanes’ order is remembered with the bench', async () => {
    await drop('bench.vcd', FAULTY);
    await page.getByRole('listitem', { name: 'RS' }).getByRole('button').first().press('ArrowDown');
    await expect.poll(async () => (await laneNames()).indexOf('RS')).toBe(1);
    await page.reload();
    await drop('other.vcd', FIXED);
    await expect.poll(async () => (await laneNames()).indexOf('RS')).toBe(1);
  });

  test('a channel is left out, and taken back; SPI’s roles have SPI’s names', async () => {
    await openSample('st7735-80x160-spi');
    expect(await page.getByRole('list', { name: 'Lanes' }).locator('option:checked').allInnerTexts()).toEqual(
      expect.arrayContaining(['SCK', 'MOSI', 'DC']),
    );
    const [name] = await laneNames();
    await page.getByLabel(`Role of ${name}`).selectOption({ value: 'leave out' });
    await expect.poll(laneNames).not.toContain(name);
    await tab('Wiring');
    await button(`Include ${name} again`).click();
    await expect.poll(laneNames).toContain(name);
  });

  test('the manual opens, and its links lead within it', async () => {
    await button('Manual').click();
    await page.getByRole('link', { name: 'compare the two' }).click();
    await page.getByRole('heading', { name: 'Comparing two captures' }).waitFor();
  });
});
