// The window shows the start of a long file while it reads the rest.
import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { longSession } from '../support/long-session.ts';
import { button, drop, page, screenLabel, tab, textOf, usePage } from '../support/window.ts';

const view = () => page.getByLabel(/^Waveform from/).getAttribute('aria-label');

/** Opens the file, and holds back the window's request for the rest until the returned function is called. */
async function openStart() {
  await page.evaluate(`{
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message) {
      if (message.m === 'readRest') window.release = () => postMessage.call(this, message);
      else postMessage.call(this, message);
    };
  }`);
  await drop('long.sr', longSession());
  await textOf(page.getByTestId('partial')).toMatch(/Only the first [\d.]+ s so far\. Reading the rest/);
  await expect.poll(screenLabel).toContain('Early');
  return async () => {
    await page.evaluate('release()');
    await page.getByTestId('partial').waitFor({ state: 'detached' });
  };
}

describe.skipIf(!CHROMIUM)('a long file', () => {
  usePage();

  test('is marked as partial, cannot be exported yet, and ends at its last picture if it is left alone', async () => {
    const complete = await openStart();
    expect([await page.getByText('Picture so far:').count(), await button('Export').isDisabled()]).toEqual([1, true]);
    expect(await button('What it should show').isDisabled()).toBe(true);
    await complete();
    await expect.poll(screenLabel).toContain('Late');
    expect(await button('Export').isDisabled()).toBe(false);
  });

  test('is completed without moving the view, the playhead or the search', async () => {
    const complete = await openStart();
    await button('Zoom in').click();
    await tab('Commands');
    await page.getByRole('searchbox').fill('Write');
    await expect.poll(() => page.getByRole('listbox').innerText()).toContain('Early');
    const place = async () => [
      await view(),
      await page.locator('#playhead-time').inputValue(),
      await page.getByRole('searchbox').inputValue(),
    ];
    const before = await place();
    await complete();
    await expect.poll(() => page.getByRole('listbox').innerText()).toContain('Late');
    expect(await place()).toEqual(before);
    expect(await screenLabel()).not.toContain('Late');
  });
});
