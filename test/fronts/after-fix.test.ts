import { describe, expect, test } from 'vitest';
import { MS, SpiHost } from '../../samples/generator/hosts.ts';
import { player } from '../../samples/generator/pictures.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { CHROMIUM } from '../support/browsers.ts';
import { button, download, drop, openSample, page, screenLabel, tab, textOf, usePage } from '../support/window.ts';

const afterFix = () => page.getByTestId('after-fix').first();

describe.skipIf(!CHROMIUM)('a fix that was tried, in the window', () => {
  usePage();

  test('shows the picture without it and after it', async () => {
    await openSample('dem16481-no-wait');
    await textOf(afterFix()).toMatch(/Without this fix\s+After this fix\s+This fix changes [\d,]+ pixels/);
    const shown = (label) => afterFix().getByRole('img', { name: label }).getAttribute('aria-label');
    const [before, after] = [await shown('Without this fix'), await shown('After this fix')];
    const meant = (await screenLabel()).replace('Meant: ', '');
    expect([before.includes(meant), after.includes(meant)]).toEqual([false, true]);
  });

  test('shows no picture if no pixel changes', async () => {
    await openSample('pg12864-serial-too-fast');
    await textOf(afterFix()).toMatch(/^This fix changes no pixel/);
    expect(await afterFix().getByRole('img').count()).toBe(0);
    await textOf(page.locator('summary').first()).toMatch(/^This fix also removes: /);
  });

  test('is on the screen with a setup that asks for the fixes', async () => {
    const withoutDisplayOn = oledOn(new SpiHost())
      .command(0x8d, 0x14)
      .draw(player())
      .wait(500 * MS);
    await drop('dark.vcd', withoutDisplayOn.host.recording.toVcd());
    expect(await screenLabel()).toMatch(/switched off/);
    await tab('Wiring');
    await page.getByLabel('Replay as').selectOption('fixed');
    await expect.poll(screenLabel).toBe('The display');
    const { contents } = await download(() => button('Save this setup…').click());
    await page.getByLabel('Replay as').selectOption('');
    await expect.poll(screenLabel).toMatch(/switched off/);

    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Load a setup…').click()]);
    await chooser.setFiles({ name: 'setup.json', mimeType: 'application/json', buffer: Buffer.from(contents) });
    await expect.poll(screenLabel).toBe('The display');
    await textOf(page.getByRole('region', { name: 'Display', exact: true })).toMatch(/Fixed/);
  });
});
