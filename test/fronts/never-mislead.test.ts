// The window shows each capture as it is, and nothing of another.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../shared/base/random.ts';
import { CHROMIUM } from '../support/browsers.ts';
import { characterDriver } from '../support/engine.ts';
import { servePage } from '../support/page.ts';
import { scratch } from '../support/scratch.ts';
import { STRANGERS } from '../support/strangers.ts';
import {
  button,
  download,
  drop,
  enter,
  glass,
  openSample,
  page,
  rows,
  tab,
  textOf,
  usePage,
} from '../support/window.ts';

const sample = (file) => readFileSync(`samples/${file}`, 'utf8');
const verdict = () => textOf(page.getByTestId('verdict'));
const laneNames = () =>
  page
    .getByRole('list', { name: 'Lanes' })
    .getByRole('listitem')
    .evaluateAll((all) => all.map((own) => own.ariaLabel));

/** Two letters from a running display say too little for the search. */
function shortAndUnnamed() {
  const { names, rows: changes } = characterDriver().print('Hi', 0x40).host.recording;
  const order = ['D6', 'E', 'D4', 'RS', 'D7', 'D5'].map((name) => names.indexOf(name));
  const lines = changes.map(({ time, levels }) => [time, ...order.map((index) => levels[index])].join());
  return ['Time [ns],red,brown,blue,green,white,grey', ...lines, ''].join('\n');
}

describe.skipIf(!CHROMIUM)('the window never misleads', () => {
  usePage();

  test('a capture that is not understood replaces the last one, and is wired from its lanes', async () => {
    await openSample('dem16481-clean');
    await drop('bench.csv', shortAndUnnamed());
    await page.getByText('No display found yet').waitFor();
    expect(await laneNames()).toEqual(['red', 'brown', 'blue', 'green', 'white', 'grey']);
    expect(await page.getByRole('region', { name: 'Glass' }).count()).toBe(0);
    expect(await button('Export').isDisabled()).toBe(true);
    for (const [name, role] of Object.entries({
      brown: 'E',
      green: 'RS',
      blue: 'D4',
      grey: 'D5',
      red: 'D6',
      white: 'D7',
    })) {
      const select = page.getByLabel(`Role of ${name}`);
      await select.scrollIntoViewIfNeeded();
      await select.selectOption(role);
      await expect.poll(() => select.inputValue()).toBe(role);
    }
    await expect.poll(glass).toMatch(/ \/ Hi {14}$/);
  });

  test('open --page serves a capture with no display in it', async () => {
    const path = scratch();
    writeFileSync(path('cpu.vcd'), STRANGERS['a Z80 bus'](seededRandom(1)).toVcd());
    const server = await servePage(path('cpu.vcd'));
    await page.goto(server.url);
    await page.getByText('No display found yet').waitFor().finally(server.stop);
    expect((await laneNames()).length).toBeGreaterThan(5);
  });

  test('lost characters open with both pictures, as does the report', async () => {
    await openSample('dem16481-no-wait');
    expect(await glass()).toMatch(/^Meant: Living room/);
    expect(await button(/^Received/).getAttribute('aria-label')).toMatch(/^Received: {2}room {2}ON/);
    await button('Export').click();
    const { contents } = await download(() => button(/^HTML page/).click());
    expect(contents).toMatch(/Meant: [^]*?alt="Living room[^]*?Received: [^]*?alt=" room/);
  });

  test('a picture that a short strobe may have spoilt is labelled', async () => {
    await openSample('hd44780-short-enable');
    await textOf(page.getByRole('region', { name: 'Glass' })).toMatch(
      /Meant: as if every transfer had arrived[^]*at risk/,
    );
  });

  test('a waiver stays with its capture, and the supply carries over', async () => {
    const first = sample('dem16481-no-wait-after-clear.vcd');
    await drop('first.vcd', first);
    await enter('Supply', '4.8');
    await page.getByText('error: busy').waitFor();
    await expect.poll(() => page.evaluate(() => localStorage.getItem('lcd-replay-settings'))).toContain('4.8');
    await button(/error: busy/).click();
    await button('Waive this rule').click();
    await verdict().toContain('1 rule waived');
    await drop('first.vcd', sample('hd44780-cgram-no-wait.vcd'));
    await verdict().toContain('breaks the datasheet');
    await page.getByText('An earlier capture had a waiver of busy').waitFor();
    expect(await page.getByLabel('Supply', { exact: true }).inputValue()).toBe('4.8 V');
    await page.reload();
    await drop('first.vcd', first);
    await verdict().toContain('1 rule waived');
  });

  test('a remembered module that hides rows offers the better fit', async () => {
    await drop('small.vcd', characterDriver().initialise().print('Small').host.recording.toVcd());
    await page.getByLabel('Module', { exact: true }).selectOption('hd44780-16x2');
    await textOf(page.getByTestId('guessed')).toContain('Neither');
    const large = characterDriver().initialise().print('One').print('Three', 0x14).print('Four', 0x54);
    await drop('large.vcd', large.host.recording.toVcd());
    await button('Use the HD44780 20x4').click();
    await expect.poll(glass).toMatch(/One.*Three.*Four/);
  });

  test('settings of version 1 open', async () => {
    const old = readFileSync('test/stored/settings-v1.json', 'utf8');
    await page.evaluate((text) => localStorage.setItem('lcd-replay-settings', text), old);
    await page.reload();
    await openSample('dem16481-clean');
    await textOf(page.getByLabel('Module', { exact: true })).toContain(
      `${JSON.parse(old).modules[0].name} (your file)`,
    );
  });

  test('an unresolved check is drawn as that, in the histogram and on the waveform', async () => {
    await openSample('dem16481-clean');
    await tab('Wiring');
    await enter('Resolution', '450 ns');
    await verdict().toContain('as far as');
    await tab('Timing');
    await button(/^tSU1/).click();
    const detail = page.locator('.detail');
    await textOf(detail).toMatch(/[1-9]\d* unresolved\s+0 violated/);
    const violet = 'rgb(106, 66, 201)';
    expect(
      await detail
        .locator('rect.unresolved')
        .first()
        .evaluate((bar) => getComputedStyle(bar).fill),
    ).toBe(violet);
    const labelInk = (canvas) => {
      const { x, y } = canvas.texts.find(({ text }) => text.startsWith('tSU1'));
      return `rgb(${canvas
        .getContext('2d')
        .getImageData(x, y - 8, 1, 1)
        .data.slice(0, 3)
        .join(', ')})`;
    };
    await expect.poll(() => page.getByLabel(/^Waveform from/).evaluate(labelInk)).toBe(violet);
  });

  test('the last of 100,000 rows is found', async () => {
    const driver = characterDriver(8).initialise();
    for (let row = 0; row < 100_000; row++) driver.command(0x80 + (row & 7));
    await drop('long.vcd', driver.command(0x0f).host.recording.toVcd());
    await page.getByTestId('verdict').waitFor();
    await page.keyboard.press('Control+f');
    expect(Number(await rows().first().getAttribute('aria-setsize'))).toBeGreaterThan(100_000);
    await enter('Find text', 'blink on');
    await expect.poll(() => rows().allInnerTexts()).toEqual([expect.stringContaining('cursor on, blink on')]);
  });
});
