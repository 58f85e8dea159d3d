// The desktop app, in real Electron.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { ELECTRON, PDFTOTEXT } from '../support/browsers.ts';
import { electronArguments, electronEnvironment, launchDesktop } from '../support/desktop.ts';
import { expectNumberedOnce } from '../support/pdf.ts';
import { scratch } from '../support/scratch.ts';

const [CLEAN, FAULTY] = ['samples/dem16481-clean.vcd', 'samples/dem16481-no-wait-after-clear.vcd'];

describe.skipIf(!ELECTRON)('the desktop app', () => {
  function withControls(app) {
    const { page, inMain } = app;
    return {
      ...app,
      verdict: () => expect.poll(() => page.getByTestId('verdict').innerText()),
      menu: (id) => inMain(({ Menu }, given) => void Menu.getApplicationMenu().getMenuItemById(given).click(), id),
      answerDialogs: (filePath) =>
        inMain(
          ({ dialog }, given) =>
            void (dialog.showOpenDialog = dialog.showSaveDialog =
              async () => ({ filePath: given, filePaths: [given] })),
          filePath,
        ),
    };
  }

  async function launch(path, ...args) {
    const app = await launchDesktop(path(), args);
    onTestFinished(app.close);
    return withControls(app);
  }

  test('opens its argument straight to the results, and a click on the finding moves the display', async () => {
    const { page } = await launch(scratch(), FAULTY);
    const screenLabel = () => page.getByRole('button', { name: /^Meant:/ }).getAttribute('aria-label');
    expect(await screenLabel()).toContain('Living room');
    await page.getByRole('button', { name: /^Write while the controller is busy/ }).click();
    await page.getByRole('button', { name: 'Go to the playhead' }).click();
    await expect.poll(screenLabel).not.toContain('Living');
    expect(await page.getByTestId('glass-time').innerText()).toMatch(/^at 22\.6/);
  });

  describe('with no capture', () => {
    let app;
    beforeAll(async () => {
      const home = mkdtempSync(join(tmpdir(), 'lcd-replay-'));
      app = withControls(await launchDesktop(home));
      await app.page.getByRole('button', { name: 'Open a capture' }).waitFor();
      return () => app.close().then(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
    });

    test('the window is locked down', async () => {
      const { page, inMain } = app;
      const preferences = await inMain(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
      );
      expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
      expect(await page.evaluate(() => [typeof require, typeof process, window.open('about:blank')])).toEqual([
        'undefined',
        'undefined',
        null,
      ]);
      expect(page.url()).toBe('lcd-replay://app/');
      expect(
        await page.evaluate(async () => (await navigator.permissions.query({ name: 'notifications' })).state),
      ).toBe('denied');
      const ungranted = () =>
        new Promise((resolve) => {
          window.desktopShell.on(({ i, r }) => i === 'probe' && resolve(r));
          window.desktopShell.post({ t: 'q', i: 'probe', m: 'open', a: [{ handle: { grant: 7 }, remembered: {} }] });
        });
      expect((await page.evaluate(ungranted)).problem.cause).toContain('not chosen by the user');
    });

    test('the sample menu has a submenu for each display', async () => {
      const { inMain } = app;
      const sizes = await inMain(({ Menu }) =>
        Menu.getApplicationMenu()
          .items.flatMap(({ submenu }) => submenu.items)
          .find(({ label }) => label === 'Open sample')
          .submenu.items.map(({ submenu }) => submenu.items.length),
      );
      expect([sizes.length < 12, sizes.reduce((sum, size) => sum + size)]).toEqual([true, SAMPLES.length]);
    });

    test('About shows the version, and a drop that fails says so', async () => {
      const { page, menu, inMain } = app;
      await inMain(({ dialog }) => void (dialog.showMessageBox = async ({ message }) => (globalThis.told = message)));
      await menu('about');
      expect(await inMain(() => globalThis.told)).toBe(
        `lcd-replay ${JSON.parse(readFileSync('package.json')).version}`,
      );
      await page.evaluate(() => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(['text'], 'on-no-disk.vcd'));
        window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
      });
      expect(await page.getByRole('alert').innerText()).toContain('What was dropped cannot be opened');
    });
  });

  test('opens by menu, reloads a file that is exported again, and lists it as recent', async () => {
    const path = scratch();
    copyFileSync(FAULTY, path('bench.vcd'));
    const { page, menu, answerDialogs, verdict } = await launch(path);
    await answerDialogs(path('bench.vcd'));
    await menu('open');
    await verdict().toMatch(/^\d+ violation/);
    copyFileSync(CLEAN, path('bench.vcd'));
    await verdict().toContain('No violation found');
    expect(await page.getByTestId('progress').innerText()).toContain('Fixed: write while the controller is busy');
    await menu('close');
    const recent = page.getByRole('button', { name: /^bench\.vcd.*No fault found on the bus/ });
    expect(await recent.locator('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(100);
    await recent.click();
    await verdict().toContain('No violation found');
  });

  test('opens a file URL, and follows the numbered saves that have its channels', async () => {
    const path = scratch();
    copyFileSync(FAULTY, path('my bench-1.vcd'));
    const { page, verdict } = await launch(path, pathToFileURL(path('my bench-1.vcd')).href);
    await verdict().toMatch(/^\d+ violation/);
    copyFileSync('samples/pg12864-clean.vcd', path('my bench-2.vcd'));
    await page.getByText('This new file has other channels').waitFor();
    copyFileSync(CLEAN, path('my bench-3.vcd'));
    await page.getByText('Fixed: write while the controller is busy').waitFor();
    expect(await page.title()).toContain('my bench-3.vcd');
    copyFileSync(FAULTY, path('my bench-4.vcd'));
    await page.getByText('New: write while the controller is busy').waitFor();
  });

  test('a dialog starts where the last capture was', async () => {
    const path = scratch();
    copyFileSync(CLEAN, path('bench.vcd'));
    const { menu, inMain, verdict } = await launch(path, path('bench.vcd'));
    await verdict().toContain('No violation found');
    await inMain(
      ({ dialog }) =>
        void (dialog.showOpenDialog = async (_, options) => ((globalThis.asked = options), { filePaths: [] })),
    );
    await menu('close');
    await menu('open');
    await expect.poll(() => inMain(() => globalThis.asked?.defaultPath)).toBe(path());
  });

  test('saves a PDF, and rejects to save over the capture', async () => {
    const path = scratch();
    copyFileSync(FAULTY, path('bench.vcd'));
    const { page, answerDialogs } = await launch(path, path('bench.vcd'));
    const exportTo = async (name, label) => {
      await answerDialogs(path(name));
      await page.getByRole('button', { name: 'Export' }).click();
      await page.getByRole('button', { name: label }).click();
    };
    await exportTo('report.pdf', /^PDF/);
    await page.getByText(/^Saved/).waitFor();
    expect(readFileSync(path('report.pdf'), 'latin1')).toMatch(/^%PDF/);
    if (PDFTOTEXT) expectNumberedOnce(readFileSync(path('report.pdf')));
    await exportTo('bench.vcd', /^HTML/);
    expect(await page.getByRole('alert').innerText()).toContain('would be overwritten');
    expect(readFileSync(path('bench.vcd'))).toEqual(readFileSync(FAULTY));
  });

  test.skipIf(process.platform !== 'linux')('sets damaged settings aside, and starts', async () => {
    const path = scratch();
    mkdirSync(path('lcd-replay'));
    writeFileSync(path('lcd-replay/settings.json'), '{"theme": ');
    const { page, verdict } = await launch(path, CLEAN);
    await verdict().toContain('No violation found');
    await page.getByText(/was renamed to/).waitFor();
    const aside = readdirSync(path('lcd-replay')).find((name) => name.startsWith('settings.damaged'));
    expect(readFileSync(path(`lcd-replay/${aside}`), 'utf8')).toBe('{"theme": ');
  });

  test('a second instance adds its file as a tab', async () => {
    const path = scratch();
    const { page, verdict } = await launch(path, CLEAN);
    await verdict().toContain('No violation found');
    expect(
      spawnSync(ELECTRON, electronArguments([FAULTY]), { env: electronEnvironment(path()), timeout: 30_000 }).status,
    ).toBe(0);
    await verdict().toMatch(/^\d+ violation/);
    await page.getByRole('button', { name: '✓ dem16481-clean.vcd' }).click();
    await verdict().toContain('No violation found');
  });
});
