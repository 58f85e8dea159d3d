// The page's first screen with no settings for each test, and the ways in which a user handles it.
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { CHROMIUM, SINGLE_THREADED } from './browsers.ts';
import { servePage } from './page.ts';

export let page;

/** Keeps on each canvas the texts of its latest drawing, with their colours. */
function recordTexts() {
  const { fillText, reset } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.reset = function () {
    this.canvas.texts = [];
    reset.call(this);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    this.canvas.texts?.push({ text, x, y, colour: this.fillStyle });
    fillText.call(this, text, x, y);
  };
}

const VIEWPORT = { width: 1280, height: 720 };

const shared = test.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from the pattern
    async ({}, use) => {
      const server = await servePage();
      try {
        const browser = await chromium.launch({ executablePath: CHROMIUM, args: [SINGLE_THREADED] });
        await use({ url: server.url, browser });
        await browser.close();
      } finally {
        server.stop();
      }
    },
    { scope: 'worker' },
  ],
});

/** Goes back to the first screen as a user would. Gives false if the page holds anything that a new one would not. */
async function closeAll(ownGlobals) {
  if (Object.keys(window).some((name) => !name.startsWith('__') && !ownGlobals.includes(name))) return false;
  const isAny = (selector) => document.querySelector(selector) !== null;
  const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  // The notes stay unfolded, and a module's draft outlives its dialog.
  if (localStorage.length > 0 || isAny('details[open], dialog[aria-label="Your module"]')) return false;
  const dialog = document.querySelector('dialog[open]');
  if (dialog) await new Promise((resolve) => (dialog.addEventListener('close', resolve), dialog.close()));
  const closers = 'nav[aria-label="Open captures"] > :not(.active) [aria-label^=Close], [aria-label^=Dismiss]';
  for (const closer of document.querySelectorAll(closers)) closer.click();
  window.dispatchEvent(new KeyboardEvent('keydown', { key: 'w', ctrlKey: true }));
  await frame();
  document.activeElement.blur();
  const leftovers = 'dialog, nav[aria-label="Open captures"], [role=alert], [role=status] > *';
  return localStorage.length === 0 && document.title === 'lcd-replay' && !isAny(leftovers);
}

let site, errors, isAsNew;
/** A test that adds to these has changed the page's scripts. Playwright's own start with two underscores. */
let pagesGlobals;

/** Copying the whole site for use offline takes seconds, so a test must ask for that with `{ serviceWorkers: 'allow' }`. */
export async function newTab(options) {
  await page?.close();
  page = await site.browser.newPage({ viewport: VIEWPORT, serviceWorkers: 'block', ...options });
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.addInitScript(recordTexts);
}

/** Undoes what a test may have left in the tab. */
async function wipe() {
  await page.unrouteAll();
  await page.emulateMedia({ colorScheme: 'light', forcedColors: 'none', reducedMotion: 'no-preference', media: null });
  await page.setViewportSize(VIEWPORT);
  await page.mouse.move(0, 0);
  isAsNew = page.url() === site.url && (await page.evaluate(closeAll, pagesGlobals));
}

async function loadAfresh() {
  await page.goto('about:blank');
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Storage.clearDataForOrigin', {
    origin: new URL(site.url).origin,
    storageTypes: 'local_storage',
  });
  await devtools.detach();
  await page.goto(site.url);
  pagesGlobals = await page.evaluate(() => Object.keys(window));
}

/**
 * Loading the page and warming its engine takes longer than most tests. So it is loaded again only after a test that
 * leaves something that cannot be closed, such as a setting, and a tab serves until a test fails or closes it.
 */
export function usePage() {
  shared.beforeAll(({ site: started }) => void (site = started));
  beforeEach(async () => {
    errors = [];
    const isOpen = page && !page.isClosed();
    if (!isOpen) await newTab();
    if (!isOpen || !isAsNew) await loadAfresh();
  });
  afterEach(async ({ task }) => {
    if (task.result.state === 'fail' || page.isClosed()) await page.close();
    else await wipe();
    expect(errors).toEqual([]);
  });
}

const PANEL = /^(The display|Meant)[:,]|^The display$/;

export const button = (name) => page.getByRole('button', { name }).first();
export const tab = (name) => page.getByRole('tab', { name }).click();
export const screenLabel = () => button(PANEL).getAttribute('aria-label');
export const textOf = (locator) => expect.poll(() => locator.innerText());
export const rows = () => page.getByRole('listbox').getByRole('option');

export const laneNames = () =>
  page
    .getByRole('list', { name: 'Lanes' })
    .getByRole('listitem')
    .evaluateAll((all) => all.map((element) => element.ariaLabel));

export async function openSample(name) {
  const { title } = SAMPLES.find(({ file }) => file.startsWith(name));
  await page.getByRole('button', { name: title }).filter({ hasNotText: 'Compare:' }).first().click();
  await button(PANEL).waitFor();
}

export async function drop(name, text, target = 'body') {
  await button('Open').waitFor();
  const dataTransfer = await page.evaluateHandle(
    ([fileName, contents]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([typeof contents === 'string' ? contents : new Uint8Array(contents)], fileName));
      return transfer;
    },
    [name, typeof text === 'string' ? text : [...text]],
  );
  await page.dispatchEvent(target, 'drop', { dataTransfer });
}

export async function download(act) {
  const [file] = await Promise.all([page.waitForEvent('download'), act()]);
  return { name: file.suggestedFilename(), contents: readFileSync(await file.path(), 'latin1') };
}

export async function enter(label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}
