// The window shows each capture as it is, and nothing of another.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../shared/base/random.ts';
import { CHROMIUM } from '../support/browsers.ts';
import { characterDriver } from '../support/engine.ts';
import { anonymous, OTHER_TRAFFIC } from '../support/other-traffic.ts';
import { servePage } from '../support/page.ts';
import { scratch } from '../support/scratch.ts';
import {
  button,
  download,
  drop,
  enter,
  laneNames,
  openSample,
  page,
  rows,
  screenLabel,
  tab,
  textOf,
  usePage,
} from '../support/window.ts';

const sample = (file) => readFileSync(`samples/${file}`, 'utf8');
const verdict = () => textOf(page.getByTestId('verdict'));

/** Two letters from a running display say too little for the search. */
function shortAndUnnamed() {
  const { names, rows: changes } = characterDriver().print('Hi', 0x40).host.recording;
  const order = ['D6', 'E', 'D4', 'RS', 'D7', 'D5'].map((name) => names.indexOf(name));
  const lines = changes.map(({ time, levels }) => [time, ...order.map((index) => levels[index])].join());
  return ['Time [ns],red,brown,blue,green,white,grey', ...lines, ''].join('\n');
}

describe.skipIf(!CHROMIUM)('the window never misleads', () => {
  usePage();

  test('a capture that is not understood shows in place of the last one, and is wired from its lanes', async () => {
    await openSample('dem16481-clean');
    await drop('bench.csv', shortAndUnnamed());
    await page.getByText('No display found yet').waitFor();
    expect(await laneNames()).toEqual(['red', 'brown', 'blue', 'green', 'white', 'grey']);
    expect(await page.getByRole('region', { name: 'Display' }).count()).toBe(0);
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
      // The list shows the choice at once, but it is muted until the engine has answered.
      await page.getByText('Checking again…').waitFor({ state: 'detached' });
      await select.and(page.locator(':not(.muted)')).waitFor();
      await expect.poll(() => select.inputValue()).toBe(role);
    }
    await expect.poll(screenLabel).toMatch(/ \/ Hi {14}$/);
  });

  test('open --page serves a capture with no display in it', async () => {
    const path = scratch();
    writeFileSync(path('cpu.vcd'), OTHER_TRAFFIC['a Z80 bus'](seededRandom(1)).toVcd());
    const server = await servePage(path('cpu.vcd'));
    await page.goto(server.url);
    await page.getByText('No display found yet').waitFor().finally(server.stop);
    expect((await laneNames()).length).toBeGreaterThan(5);
  });

  test('lost characters open with both pictures, as does the report', async () => {
    await openSample('dem16481-no-wait');
    expect(await screenLabel()).toMatch(/^Meant: Living room/);
    expect(await button(/^Received/).getAttribute('aria-label')).toMatch(/^Received: {2}room {2}ON/);
    await button('Export').click();
    const { contents } = await download(() => button(/^HTML page/).click());
    expect(contents).toMatch(/Meant: [^]*?alt="Living room[^]*?Received: [^]*?alt=" room/);
  });

  test('a picture that a short strobe may have corrupted is labelled', async () => {
    await openSample('hd44780-short-enable');
    await textOf(page.getByRole('region', { name: 'Display', exact: true })).toMatch(
      /Meant: as if every transfer had arrived[^]*at risk/,
    );
  });

  test('a waiver stays with its capture, and the supply carries over', async () => {
    const first = sample('dem16481-no-wait-after-clear.vcd');
    await drop('first.vcd', first);
    await enter('Supply', '4.8');
    await button(/^What is this\? busy/).waitFor();
    await expect.poll(() => page.evaluate(() => localStorage.getItem('lcd-replay-settings'))).toContain('4.8');
    await button(/^Write while the controller is busy/).click();
    await button('Waive this rule').click();
    await verdict().toContain('1 rule waived');
    await drop('first.vcd', sample('hd44780-cgram-no-wait.vcd'));
    await verdict().toMatch(/^\d+ violation/);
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
    await expect.poll(screenLabel).toMatch(/One.*Three.*Four/);
  });

  test('a remembered wiring is held against the next capture, and shown as remembered', async () => {
    const probed = (order, text) =>
      characterDriver()
        .initialise()
        .print(text)
        .print('Pump is running', 0x40)
        .host.recording.reprobe(Object.fromEntries(order.map((line, index) => [`Channel ${index}`, line])))
        .toVcd();
    const order = ['RS', 'E', 'D4', 'D5', 'D6', 'D7'];
    await drop('first.vcd', probed(order, 'Boiler 61 deg'));
    await tab('Wiring');
    await page.getByLabel('Channel for RW').selectOption('low');
    await expect.poll(() => page.evaluate(() => localStorage.getItem('lcd-replay-settings'))).toContain('Channel 5');
    await drop('second.vcd', probed(order, 'Boiler 62 deg'));
    await textOf(page.getByTestId('guessed')).toContain('remembered from an earlier capture, and fits');
    await drop('third.vcd', probed(order.toReversed(), 'Boiler 63 deg'));
    await page.getByText('The remembered wiring does not fit').waitFor();
    expect(await screenLabel()).toContain('Boiler 63 deg');
    await verdict().toContain('No violation found');
  });

  test('Find knows codes and mnemonics, and counts its hits', async () => {
    await openSample('st7735-clean');
    await tab('Commands');
    await enter('Find text', '0x36');
    await textOf(rows().first()).toMatch(/36 C0\s+Memory access \(MADCTL\)/);
    await textOf(page.getByTestId('hits')).toBe('1 hit');
    await enter('Find text', 'ramwr');
    await textOf(rows().first()).toMatch(/2C\s.*RAMWR/);
  });

  test('the PNG of lost characters has both pictures, and a waiver keeps the received one', async () => {
    const heightOfPng = async () => {
      await button('Export').click();
      return Buffer.from((await download(() => button(/^PNG/).click())).contents, 'latin1').readUInt32BE(20);
    };
    await openSample('dem16481-clean');
    const single = await heightOfPng();
    await button('Recent files and samples').click();
    await openSample('dem16481-no-wait');
    expect(await heightOfPng()).toBeGreaterThan(2 * single);
    await button(/^Write while the controller is busy/).click();
    await button('Waive this rule').click();
    await verdict().toContain('1 rule waived');
    expect(await button(/^Received/).getAttribute('aria-label')).toMatch(/^Received: {2}room/);
  });

  test('Timing leads with the wait that is too short, and its histogram', async () => {
    await openSample('dem16481-no-wait');
    await textOf(page.getByRole('tab', { name: 'Timing' })).toContain('✕');
    await tab('Timing');
    await textOf(page.locator('tbody tr').first()).toMatch(/✕\s+busy[^]*≥ 1\.5\d ms\s+1\.1\d* ms/);
    await button(/^busy after Clear Display/).click();
    await textOf(page.locator('.detail')).toMatch(/\s1 violated/);
  });

  test('a click on a finding goes to the violation, and the display stays on its symptom', async () => {
    await openSample('dem16481-no-wait');
    await button(/^Write while the controller is busy/).click();
    await expect.poll(() => page.getByLabel('Go to a time').inputValue()).toMatch(/^22\.6/);
    await textOf(page.getByTestId('held')).toContain('when the fault is visible');
    expect(await button(/^Received/).getAttribute('aria-label')).toMatch(/^Received: {2}room/);
  });

  test('an unrecognised file shows its waveform before the search ends, and offers its bytes', async () => {
    await button('Open a capture').waitFor();
    await page.evaluate(() => {
      const note = () => {
        const isDrawn = document.querySelector('canvas[aria-label^=Waveform]')?.texts?.length > 0;
        globalThis.wasWaveformFirst ||= isDrawn && document.body.innerText.includes('Looking for a display');
        if (!globalThis.wasWaveformFirst) requestAnimationFrame(note);
      };
      note();
    });
    await drop('flash.vcd', anonymous(OTHER_TRAFFIC['SPI flash'](seededRandom(1)), seededRandom(2)).toVcd());
    await page.getByText('No display found yet').waitFor();
    expect(await page.evaluate(() => globalThis.wasWaveformFirst)).toBe(true);
    expect(await page.getByRole('combobox', { name: 'Bus', exact: true }).inputValue()).toBe('serial');
    await button('List the bytes').click();
    await textOf(page.getByTestId('picture')).toContain('The controller is not listed');
    await page
      .getByText(/^Command 0x/)
      .first()
      .waitFor();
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
    await verdict().toContain('too close to decide');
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
