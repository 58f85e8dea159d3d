// The interface, in a real browser.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { characterDriver } from '../support/engine.ts';
import { CSV_DIALECTS } from '../support/exports.ts';
import { servePage } from '../support/page.ts';
import { scratch } from '../support/scratch.ts';
import {
  button,
  download,
  drop,
  enter,
  newTab,
  openSample,
  page,
  rows,
  screenLabel,
  tab,
  textOf,
  usePage,
} from '../support/window.ts';

describe.skipIf(!CHROMIUM)('the page', () => {
  usePage();

  test('a finding moves the playhead and the display, and is selected everywhere', async () => {
    await openSample('dem16481-no-wait');
    expect(await screenLabel()).toContain('Living room');
    await button(/Write while the controller is busy/).click();
    await button('Go to the playhead').click();
    await textOf(page.getByTestId('glass-time')).toMatch(/^at 22\.6\d\d ms/);
    await expect.poll(screenLabel).not.toContain('Living');
    await tab('Commands');
    await textOf(page.getByRole('listbox').getByRole('option', { selected: true })).toMatch(/Living room.*busy/s);
  });

  test('a card links to its entry in the catalog', async () => {
    await openSample('dem16481-no-wait');
    await button(/^What is this\? busy/).click();
    await textOf(page.getByRole('dialog')).toMatch(/Write while the controller is busy[^]*Meaning[^]*Found by[^]*Fix/);
  });

  test('a pixel leads to the write that put it there', async () => {
    await openSample('dem16481-clean');
    await button(/^The display/)
      .locator('canvas')
      .click({ position: { x: 25, y: 30 } });
    await page
      .getByRole('region', { name: 'Writes to this pixel' })
      .getByRole('button', { name: /Write 0x4C "L"/ })
      .click();
    await expect.poll(screenLabel).toMatch(/: L {15} \//);
    await page.getByText('changed by the selection').waitFor();
  });

  test('the keyboard steps, plays and measures', async () => {
    await openSample('hd44780-short-enable');
    const playheadTime = () => expect.poll(() => page.getByLabel('Go to a time').inputValue());
    for (const key of ['Home', 'ArrowRight']) await page.keyboard.press(key);
    await playheadTime().toMatch(/^2\.000/);
    for (const key of ['a', 'ArrowRight']) await page.keyboard.press(key);
    await playheadTime().toMatch(/^6\.50/);
    await page.keyboard.press('b');
    // The first two pulses close 4.5 ms and one bus cycle apart.
    await textOf(page.getByRole('status').filter({ hasText: 'Δt' })).toBe('Δt 4.502 ms, 1/Δt 222.1 Hz');
    await page.keyboard.press('n');
    await expect.poll(() => page.getByLabel('Occurrence', { exact: true }).inputValue()).toBe('3');
    await page.keyboard.press('Space');
    await expect.poll(screenLabel).toContain('Greenhouse');
  });

  test('the command list filters and unfolds, and the timing table goes to the worst case', async () => {
    await openSample('lh240128-clean');
    await page.keyboard.press('Control+f');
    await page.getByLabel('Find text').fill('0x092C');
    await expect.poll(() => rows().count()).toBe(2);
    await rows().last().getByText('▸').click();
    await page.getByText('Auto write 0xFF to 0x092D').waitFor();
    await tab('Timing');
    await button(/^tDH/).click();
    await textOf(page.locator('.detail')).toContain('WR rises → data changes');
    await tab('Controller');
    await textOf(page.getByRole('list', { name: 'Registers' })).toContain('address pointer');
  });

  test('an offered wiring is one click away', async () => {
    await openSample('hd44780-reversed');
    await button('Use this wiring').click();
    await textOf(page.getByTestId('verdict')).toContain('No violation found');
    await expect.poll(screenLabel).toContain('Greenhouse');
  });

  test('a change of supply or wiring re-runs at once, and is remembered for those channels', async () => {
    const capture = readFileSync('samples/dem16481-clean.vcd', 'utf8');
    await drop('bench.vcd', capture);
    await page.getByLabel('Supply', { exact: true }).fill('3.3');
    await page.keyboard.press('Enter');
    await page.getByText('Advice, assumptions').click();
    await page.getByText('table for 2.7-4.5 V').waitFor();
    await tab('Wiring');
    await page.getByTestId('verdict').waitFor();
    await page.getByLabel('Invert RS').check();
    await expect.poll(screenLabel).not.toContain('Living');
    await page.reload();
    await drop('again.vcd', capture);
    await button('Use the remembered wiring').click();
    await page.getByText('Using the setup of an earlier capture').waitFor();
    await button('!RS').waitFor();
  });

  test('Find sees text that was sent a byte at a time, and gives the keys back', async () => {
    const driver = characterDriver().initialise();
    [...'Pump 3'].forEach((letter, column) => driver.print(letter, column).print('.', 0x40 + column));
    await drop('bytes.vcd', driver.host.recording.toVcd());
    await page.getByTestId('verdict').waitFor();
    await page.keyboard.press('/');
    await enter('Find text', 'pump');
    await expect.poll(() => rows().count()).toBe(4);
    await textOf(rows().nth(1)).toMatch(/\d µs\s+75\s+Write 0x75 "u"/);
    await page.keyboard.press('g');
    await page.keyboard.press('Escape');
    await page.keyboard.press('3');
    await button(/^PWEH, Enable pulse width/).waitFor();
  });

  test('a divider drags, and is remembered', async () => {
    const width = async () => (await page.getByRole('region', { name: 'Display', exact: true }).boundingBox()).width;
    await openSample('dem16481-clean');
    const before = await width();
    const { x, y } = await button('Resize the display').boundingBox();
    await page.mouse.move(x + 3, y + 50);
    await page.mouse.down();
    await page.mouse.move(x - 97, y + 50);
    await page.mouse.up();
    await page.reload();
    await openSample('dem16481-clean');
    expect(await width()).toBeCloseTo(before - 100, 0);
  });

  test('a bad file is explained, and what was open stays open', async () => {
    await openSample('dem16481-clean');
    await drop('<b>.csv', `Time [s],A,B\n${'0,0,0\n'.repeat(9)}1,0,high!\n`);
    await textOf(page.getByRole('alert')).toMatch(/<b>\.csv, line 11: "high!".*Fix that line/s);
    expect(await screenLabel()).toContain('Living room');
  });

  test('a file with no rate asks for one', async () => {
    await drop('ila.csv', CSV_DIALECTS['Vivado ILA'][0]);
    await textOf(page.getByRole('alert')).toContain('Set the sample rate');
    await page.getByLabel('Sample rate').fill('500 kHz');
    await page.keyboard.press('Enter');
    await expect.poll(screenLabel).toContain('Any export');
  });

  test('every export downloads', async () => {
    await openSample('dem16481-no-wait');
    const exports = {
      'HTML page': /<h1>[^]*Clear Display/,
      CSV: /^rule,.*\r\nbusy,/,
      'JSON The': /"rule": "busy"/,
      JUnit: /<failure type="busy"/,
      PNG: /^.PNG/,
      PBM: /^P1/,
      Animated: /^GIF89a/,
      'Commands as': /^\xef\xbb\xbftime_ns/,
      'JSON Lines': /^\{"timeNs"/,
    };
    for (const [label, contents] of Object.entries(exports)) {
      await button('Export').click();
      const file = await download(() =>
        page
          .getByRole('dialog')
          .getByRole('button', { name: new RegExp(`^${label}`) })
          .click(),
      );
      expect(file).toMatchObject({
        name: expect.stringMatching(/^dem16481-no-wait-after-clear-[\w-]+\.\w+$/),
        contents: expect.stringMatching(contents),
      });
    }
    expect(JSON.parse((await download(() => page.keyboard.press('Control+s'))).contents)).toMatchObject({
      version: 1,
      module: 'dem16481',
      map: { RS: 'RS' },
    });
  });

  test('a module file is added to the list, and a bad field is named', async () => {
    await openSample('hd44780-slow');
    const module = readFileSync('test/stored/module-v1.json', 'utf8');
    await drop('bad.json', module.replace('700', '"soon"'));
    await textOf(page.getByRole('alert')).toContain('tables[0].limits[0].ns');
    await drop('panel.json', module);
    await button(/^What is this\? tPW/).waitFor();
  });

  test('damaged settings are set aside', async () => {
    await page.evaluate(() => localStorage.setItem('lcd-replay-settings', '{"format"'));
    await page.reload();
    await page.getByText(/settings could not be read/).waitFor();
    expect(await page.evaluate(() => Object.values(localStorage))).toEqual(['{"format"']);
  });

  test('works with its server gone, and opens the file that it was served with', async () => {
    const path = scratch();
    writeFileSync(path('my capture.vcd'), readFileSync('samples/dem16481-clean.vcd'));
    const served = await servePage(path('my capture.vcd'));
    await newTab({ serviceWorkers: 'allow' });
    await page.goto(served.url);
    await page.getByRole('heading', { name: 'my capture.vcd' }).waitFor();
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    served.stop();
    await page.goto('about:blank');
    await page.goto(new URL(served.url).origin);
    await openSample('eg7504-clean');
    await textOf(page.getByTestId('verdict')).toContain('No violation found');
    await page.close();
  });
});
