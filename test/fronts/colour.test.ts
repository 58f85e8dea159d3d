import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { button, openSample, page, rows, tab, textOf, usePage } from '../support/window.ts';

const canvas = () => button(/^The display/).locator('canvas');

describe.skipIf(!CHROMIUM)('a colour display in the window', () => {
  usePage();

  test('a red bar that shows blue leads to its write, and to the board that the driver is for', async () => {
    await openSample('st7735-swapped-colours');
    const { width, height } = await canvas().boundingBox();
    // The picture has a margin of 3 pixels, and the red bar covers rows 30 to 40.
    await canvas().click({ position: { x: (width * 43) / 134, y: (height * 38) / 166 } });
    await textOf(page.getByTestId('colours')).toMatch(/Sent as #FF2020, shown as #2020FF/);
    await button('Use the ST7735 128x160, red tab').click();
    await textOf(page.getByTestId('verdict')).toContain('No violation found');
  });

  test('frames are stepped through, and each is a row', async () => {
    await openSample('st7735-clean');
    await page.keyboard.press('Shift+ArrowUp');
    await page.keyboard.press('Shift+ArrowUp');
    await textOf(page.getByTestId('selection')).toMatch(/^Frame 3 of 4/);
    await tab('Commands');
    await expect.poll(() => rows().filter({ hasText: 'Write 128x11 pixels at 0, 30' }).count()).toBeGreaterThan(1);
    await tab('Timing');
    await textOf(page.getByTestId('frames')).toMatch(/^4 frames, 4\d(\.\d)? a second/);
  });

  test('the display turns to landscape', async () => {
    await openSample('ili9341-clean');
    const isWide = async () => (({ width, height }) => width > height)(await canvas().boundingBox());
    expect(await isWide()).toBe(false);
    await button('As drawn').click();
    await expect.poll(isWide).toBe(true);
  });
});
