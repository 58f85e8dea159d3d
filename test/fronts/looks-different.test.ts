// The user says what the real display does, and what it should show.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { characterDriver } from '../support/engine.ts';
import {
  button,
  download,
  drop,
  enter,
  openSample,
  page,
  screenLabel,
  tab,
  textOf,
  usePage,
} from '../support/window.ts';

const DISPLAY = 'section[aria-label=Display]';
const picture = () => textOf(page.getByTestId('picture'));
const told = () => textOf(page.getByTestId('told'));
const firstCard = () => page.getByRole('article').first();
const moduleId = () => expect.poll(() => page.getByLabel('Module', { exact: true }).inputValue());
const greeting = (address) => characterDriver().initialise().print('Hello', address).host.recording.toVcd();

async function say(symptom) {
  await button('My display looks different').click();
  await button(new RegExp(`^${symptom}$`)).click();
}

describe.skipIf(!CHROMIUM)('my display looks different', () => {
  usePage();

  test('a symptom leads to its fix, its command and the report, and can be cleared', async () => {
    await openSample('st7565-clean');
    await say('Mirrored');
    await textOf(firstCard()).toMatch(/Send 0xA1 in place of 0xA0/);
    await button(/^Inverted$/).press('Space');
    await page.getByText('Send 0xA7 in place of 0xA6').or(page.getByText('Add 0xA7')).waitFor();
    await button('Export').click();
    expect((await download(() => button(/^HTML page/).click())).contents).toContain('Mirrored and inverted');
    await page
      .getByRole('article', { name: /^Mirrored/ })
      .getByText('Go to the command')
      .click();
    await textOf(page.getByRole('listbox').getByRole('option', { selected: true })).toContain('A0');
    await tab('Findings');
    await button('Clear the symptoms').click();
    await expect.poll(() => page.getByRole('article', { name: /^Mirrored/ }).count()).toBe(0);
  });

  test('a variant is picked by its picture, and that can be undone', async () => {
    await drop('bench.vcd.gz', readFileSync('samples/st7735-swapped-colours.vcd.gz'));
    await picture().toContain('No fault found on the bus');
    await button('Export').click();
    expect((await download(() => button(/^HTML page/).click())).contents).toMatch(
      /lcd-replay \d+\.\d+[^]*Red and blue are swapped<\/b><\/p><img[^]*init sequence that was sent[^]*36 C8/,
    );
    await say('Red and blue swapped');
    await button(/^My display looks like this/).click();
    await picture().toMatch(/red and blue are swapped/i);
    await textOf(firstCard()).toMatch(/Fix.*0xC0/);
    await moduleId().toBe('st7735-128x160');
    expect(await page.getByRole('button', { name: /^Use the ST7735/ }).count()).toBe(0);
    await button('Undo').click();
    await moduleId().toBe('');
    await expect.poll(() => button(/^Red and blue swapped$/).getAttribute('aria-pressed')).toBe('true');
  });

  test('Blank lists what an analyzer cannot see, and a card with no command explains itself', async () => {
    await openSample('hd44780-slow-oscillator');
    await say('Blank');
    await textOf(page.getByRole('article', { name: /^Blank: what to check/ })).toMatch(/contrast[^]*\n[^]*backlight/);
    await page.getByRole('img', { name: 'Stays off' }).waitFor();
    await page
      .getByRole('article', { name: /^Blank: what to check/ })
      .getByRole('button')
      .first()
      .click();
    await textOf(page.getByRole('dialog')).toContain('beyond-the-bus');
  });

  test('typed text is held against the screen, and outlasts the next capture', async () => {
    await drop('bench.vcd', greeting(0));
    await button('What it should show').click();
    await page.getByLabel(/^The text that the display should show/).pressSequentially('  Hello');
    await picture().toContain('Corrupted');
    await textOf(page.locator(DISPLAY)).toContain('not as expected');
    await drop('bench.vcd', greeting(2));
    await told().toContain('as expected');
    await picture().toContain('No fault found on the bus');
  });

  test('a file on the display is the expected picture, unless it is a capture', async () => {
    await drop('bench.vcd', greeting(0));
    await page.locator(DISPLAY).waitFor();
    await drop('broken.png', 'no picture', DISPLAY);
    await told().toMatch(/^broken\.png: .*(PNG|PBM)/);
    await drop('wanted.txt', 'Jello', DISPLAY);
    await picture().toContain('Corrupted');
    await button('Remove the expected picture').click();
    await picture().toContain('No fault found on the bus');
    await drop('other.vcd', readFileSync('samples/dem16481-clean.vcd'), DISPLAY);
    await expect.poll(screenLabel).toContain('Living room');
  });
});

describe.skipIf(!CHROMIUM)('the window', () => {
  usePage();

  test('keeps the display readable at 900x650', async () => {
    await page.setViewportSize({ width: 900, height: 650 });
    await openSample('st7735-clean');
    // One pixel of the page for each of the panel's 160 rows.
    expect((await page.locator(`${DISPLAY} canvas`).boundingBox()).height).toBeGreaterThan(160);
  });

  test('goes to the hit on Enter, and drops A and B at the pointer', async () => {
    await openSample('dem16481-clean');
    const waveform = page.getByLabel(/^Waveform from/);
    const flagAt = (name) => waveform.evaluate(({ texts }, flag) => texts.find(({ text }) => text === flag)?.x, name);
    for (const [name, x] of Object.entries({ A: 200, B: 600 })) {
      await waveform.hover({ position: { x, y: 5 } });
      await page.keyboard.press(name.toLowerCase());
      await expect.poll(async () => Math.abs((await flagAt(name)) - x)).toBeLessThan(25);
    }
    await tab('Commands');
    await enter('Find text', 'humidity');
    await textOf(page.getByTestId('selection')).toContain('humidity');
  });
});
