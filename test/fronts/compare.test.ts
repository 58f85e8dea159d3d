import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compare } from '../../main/api.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { CHROMIUM } from '../support/browsers.ts';
import { runBuilt, run as runCommand } from '../support/command-line.ts';
import { scratch } from '../support/scratch.ts';
import { button, download, openSample, page, textOf, usePage } from '../support/window.ts';

const [GOOD, BAD] = ['samples/ssd1306-clean.vcd.gz', 'samples/ssd1306-no-charge-pump.vcd.gz'];
const run = (...args) => runCommand('compare', ...args);

describe('compare', () => {
  test('leads with the picture and the cause, and exits with 1', async () => {
    const { stdout, status } = await run(GOOD, BAD);
    expect(stdout).toMatch(
      /^≠ The bad capture leaves the display off\n.*a guess.*Charge pump[^]*What differs in the end[^]*Where .* differ[^]*margin/,
    );
    expect([status, (await run(GOOD, GOOD)).status]).toEqual([1, 0]);
  });

  test('gives the API’s summary as JSON, and a page in which names stay text', async () => {
    const path = scratch();
    writeFileSync(path('<b>.vcd.gz'), readFileSync(BAD));
    const { stdout } = runBuilt('compare', GOOD, path('<b>.vcd.gz'), '--json', '--report', path('r.html'));
    expect(JSON.parse(stdout)).toEqual(JSON.parse(JSON.stringify((await compare(GOOD, path('<b>.vcd.gz'))).summary)));
    expect(readFileSync(path('r.html'), 'utf8')).toMatch(
      /<h1>&lt;b&gt;\.vcd\.gz compared with[^]*never sends[^]*(<img [^]*){3}/,
    );
  });

  test('takes a wiring for each, and says which capture an error is about', async () => {
    const path = scratch();
    const [clean, crossed] = ['samples/dem16481-clean.vcd', path('crossed.csv')];
    writeFileSync(crossed, SCENES['dem16481-clean.vcd']().cross('D4', 'D5').toCsv());
    expect((await run(clean, crossed)).stdout).toMatch(/In the bad capture, the wiring may be wrong/);
    expect((await run(clean, crossed, '--bad-map', 'D4=D5,D5=D4')).status).toBe(0);
    expect(await run(clean, crossed, '--good-map', 'E=nowhere')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/the good capture, --map E: There is no channel/),
    });
  });

  test('writes over neither capture', async () => {
    const path = scratch();
    writeFileSync(path('capture.json'), readFileSync(GOOD));
    expect((await run(path('capture.json'), BAD, '--report', path('capture.json'))).status).toBe(2);
    expect(readFileSync(path('capture.json'))).toEqual(readFileSync(GOOD));
  });
});

describe.skipIf(!CHROMIUM)('comparing in the window', () => {
  usePage();

  test('from the sample pair to the cause, in either waveform', async () => {
    await button('Compare: stays dark').click();
    await textOf(page.getByTestId('cause')).toMatch(/a guess.*Charge pump: on \(0x8D\).*never sends it/);
    await textOf(page.getByTestId('bad-moment')).toMatch(/^Bad \(off\) at 28/);
    await button('Show it').click();
    await expect.poll(() => page.getByLabel('Go to a time').inputValue()).toMatch(/^1\.528/);
    // Both glasses are still off then, so they stay where they differ.
    await textOf(page.getByTestId('glasses')).toContain('differ');
    await button('Good: ssd1306-clean').click();
    await textOf(page.getByTestId('selection')).toBe('Charge pump: on');
    await textOf(page.getByTestId('bad-moment')).toMatch(/^Bad \(off\) at 28/);
    await button('Export').click();
    expect((await download(() => button('Comparison as HTML').click())).contents).toContain('Charge pump');
    await button('Swap').click();
    await textOf(page.getByTestId('cause')).toMatch(/The bad capture sends “Charge pump/);
    await button('End the comparison').click();
    await textOf(page.getByTestId('picture')).toMatch(/dark|Nothing shows/);
  });

  test('Compare with… takes a file for the good capture', async () => {
    await openSample('dem16481-no-wait');
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Compare with…').click()]);
    await chooser.setFiles('samples/dem16481-clean.vcd');
    await textOf(page.getByRole('region', { name: 'Differences' })).toMatch(
      /Wait after Clear Display: 1\.1 ms, where the good capture has 2\.4 ms/,
    );
  });
});
