// The waveform as an analyzer's user expects it.
import { describe, expect, test } from 'vitest';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { CHROMIUM } from '../support/browsers.ts';
import { characterDriver } from '../support/engine.ts';
import { button, drop, enter, openSample, page, rows, tab, textOf, usePage } from '../support/window.ts';

const plot = () => page.getByLabel(/^Waveform from/);
const drawn = () => plot().evaluate(({ texts }) => texts ?? []);
const drawnTexts = () => expect.poll(async () => (await drawn()).map(({ text }) => text).join('|'));
const lanes = () => page.getByRole('list', { name: 'Lanes' }).getByRole('listitem');
const laneNames = () => expect.poll(() => lanes().evaluateAll((all) => all.map((lane) => lane.ariaLabel)));
const lane = (name) => page.getByRole('listitem', { name, exact: true });
const playheadTime = () => expect.poll(() => page.getByLabel('Go to a time').inputValue());

/** `share` is of the plot's width. */
async function pointAt(name, share) {
  const [row, { x, width }] = [await lane(name).boundingBox(), await plot().boundingBox()];
  await page.mouse.move(x + share * width, row.y + row.height / 2);
}

async function showCommand(text) {
  await tab('Commands');
  await enter('Find text', text);
  await textOf(rows().first()).toContain(text);
  await rows().first().click();
}

/** A clock that is high for 3 µs in every 10, beside a counter that holds 0xA5 in the middle. */
const BENCH = `$timescale 1us $end $var wire 1 c tick $end $var wire 8 n count [7:0] $end $enddefinitions $end
#0 0c b0 n #10 1c #13 0c #20 1c b10100101 n #23 0c #30 1c #33 0c #40 1c b1 n #43 0c #50 1c\n`;

async function dropBench() {
  await drop('bench.vcd', BENCH);
  // The end of the search moves the lanes, which would leave the pointer on another.
  await page.getByText('No display found yet').waitFor();
}

describe.skipIf(!CHROMIUM)('the waveform', () => {
  usePage();

  test('the pointer measures a pulse, and a bus’s value', async () => {
    await dropBench();
    await button('Show the whole capture').click();
    await pointAt('tick', 21.5 / 50);
    await textOf(page.getByRole('tooltip')).toMatch(/tick high\s+Width 3 µs\s+Period 10 µs\s+Frequency 100 kHz/);
    await pointAt('count', 0.5);
    await textOf(page.getByRole('tooltip')).toMatch(/0xA5 = 165 = 10100101\s+Width 20 µs/);
  });

  test('keys jump along a lane’s edges, and the cursors give Δt and 1/Δt', async () => {
    await dropBench();
    await pointAt('count', 0.5);
    await page.getByRole('tooltip').waitFor();
    await page.keyboard.press('[');
    await playheadTime().toBe('40.000 µs');
    await page.keyboard.press('a');
    await pointAt('tick', 0.5);
    for (const key of '[[[]') await page.keyboard.press(key);
    await playheadTime().toBe('30.000 µs');
    await page.keyboard.press('b');
    await textOf(page.locator('output')).toBe('Δt -10 µs, 1/Δt 100 kHz');
  });

  test('a bus folds into one lane, and its lines scroll at a height that can be read', async () => {
    await openSample('lh240128-clean');
    await laneNames().toContain('D7-D0');
    await laneNames().not.toContain('D7');
    await button('Unfold D7-D0').click();
    await lane('D7-D0').hover();
    // A wheel that turns before the longer list is drawn scrolls nothing.
    await expect.poll(() => page.mouse.wheel(0, 1000).then(() => lane('D0').count())).toBe(1);
    expect((await lane('D0').boundingBox()).height).toBeGreaterThanOrEqual(22);
  });

  test('lanes are hidden, shown and reordered, also those with no role', async () => {
    await openSample('hd44780-unnamed');
    const names = await lanes().evaluateAll((all) => all.map((lane) => lane.ariaLabel));
    const spare = names.at(-1);
    expect(await page.getByLabel(`Role of ${spare}`).inputValue()).toBe('');
    await lane(spare).hover();
    await button(`Hide ${spare}`).click();
    await laneNames().not.toContain(spare);
    await button(/^Lanes…/).click();
    await page.getByRole('dialog').getByLabel(spare).check();
    await page.keyboard.press('Escape');
    await lane(spare)
      .locator('.name')
      .dragTo(lane(names[0]), { targetPosition: { x: 30, y: 2 } });
    await laneNames().toEqual([spare, ...names.slice(0, -1)]);
    await lane(spare).locator('.name').press('ArrowDown');
    await laneNames().toEqual([names[0], spare, ...names.slice(1, -1)]);
  });

  test('I²C has its frames, with another device’s greyed', async () => {
    await openSample('hd44780-i2c');
    await laneNames().toContain('I²C');
    await showCommand('Clear Display');
    await drawnTexts().toContain('0x27');
    const ofDisplay = (await drawn()).find(({ text }) => text.includes('0x27'));
    await drop('sensor.vcd', sensorBesideBackpack());
    await page.getByRole('heading', { name: 'sensor.vcd' }).waitFor();
    await page.getByTestId('verdict').waitFor();
    for (const key of '0++++++') await page.keyboard.press(key);
    await drawnTexts().toMatch(/S(tart)?\|[^|]*0x48[^|]*\|A(CK)?\|[^|]*5A\|A(CK)?/);
    expect((await drawn()).find(({ text }) => text.includes('0x48')).colour).not.toBe(ofDisplay.colour);
  });

  test('a serial bus shows its bytes over their clocks', async () => {
    await openSample('pg12864-serial.');
    await showCommand('B2');
    await drawnTexts().toContain('0xB2 = 10110010');
  });

  test('an analog channel is drawn as volts, with the module’s input levels', async () => {
    const { names, rows: changes } = characterDriver().initialise().print('Volts').host.recording;
    const lines = changes.map(({ time, levels }) => [
      time,
      ...levels.map((level, index) => (names[index] === 'RS' ? 0.1 + 4.7 * level : level)),
    ]);
    await drop('scope.csv', [['Time [ns]', ...names], ...lines, ''].join('\n'));
    await drawnTexts().toContain('0.0 to 4.8 V  VIH 2.2 V  VIL 0.6 V');
    await pointAt('RS', 0.3);
    await textOf(page.getByRole('tooltip')).toContain('RS low, 0.10 V');
  });

  test('zoomed in, the ruler counts from a round time', async () => {
    await openSample('hd44780-short-enable');
    await enter('Go to a time', '2.0003 ms');
    for (let times = 0; times < 17; times++) await page.keyboard.press('+');
    await drawnTexts().toMatch(/(^|\|)2 ms\|\+\d+ ns\|/);
  });
});

function sensorBesideBackpack() {
  const host = new BackpackHost();
  new CharacterDriver(host, 4).initialise().print('Hello');
  host.send(0x48, [0x5a]);
  return host.recording.toVcd();
}
