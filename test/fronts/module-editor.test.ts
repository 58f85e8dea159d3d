// A module that is not listed: from its datasheet's rows to a file that the command line reads.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { run } from '../support/command-line.ts';
import { scratch } from '../support/scratch.ts';
import { button, download, drop, page, textOf, usePage } from '../support/window.ts';

const editor = () => page.getByRole('dialog', { name: 'Your module' });
const field = (label) => editor().getByLabel(label, { exact: true });
const rowOf = (symbol) => editor().getByRole('rowgroup', { name: new RegExp(`^${symbol}:`) });
const messageAt = async (input) => page.locator(`#${await input.getAttribute('aria-describedby')}`).innerText();
const openEditor = () => page.getByLabel('Module', { exact: true }).selectOption('editModule');

async function openCapture(file, module) {
  await drop(file, readFileSync(`samples/${file}`));
  await page.getByTestId('picture').waitFor();
  await page.getByLabel('Module', { exact: true }).selectOption(module);
  await page.getByTestId('module-guessed').waitFor({ state: 'detached' });
  await openEditor();
}

const paste = (text) =>
  field('Rows from the datasheet').evaluate((box, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    box.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);

/** Saves the module, and gives the JSON of the window and of the command line. */
async function savedResults(file) {
  const saved = await download(() => button('Save module file').click());
  const path = scratch()(saved.name);
  writeFileSync(path, saved.contents, 'latin1');
  await textOf(page.locator('main')).toContain('violation');
  await button('Export').click();
  const inWindow = JSON.parse(Buffer.from((await download(() => button(/^JSON/).click())).contents, 'latin1'));
  const { stdout, status } = await run('check', `samples/${file}`, '--module', path, '--json');
  const results = JSON.parse(stdout);
  for (const key of ['module', 'timing', 'findings', 'verdict', 'screen']) expect(results[key]).toEqual(inWindow[key]);
  return { ...results, status };
}

describe.skipIf(!CHROMIUM)('my module is not listed', () => {
  usePage();

  test('typed and pasted limits find a violation, and the saved file finds it on the command line', async () => {
    await openCapture('dem16481-clean.vcd', 'dem16481');
    await textOf(page.getByTestId('trial')).toContain('No violation found');
    await field('Name').fill('Acme 1604');
    await field('Supply in volts').fill('4.8');
    await paste('Address set-up time\tt AS\t30\t–\t–\tns\nStrobe\ttXY\t9\t–\t–\tns');
    await textOf(editor()).toContain('1 row placed, 1 not placed');
    await field('Place Strobe tXY 9 – – ns').selectOption({
      label: 'tH1 RW and RS hold time (E falls → RS or RW changes)',
    });
    expect(await field('Minimum of tXY').inputValue()).toBe('9 ns');

    await field('Minimum of tSU2').fill('0.45');
    await textOf(rowOf('tSU2')).toContain('write 0.45 µs');
    await textOf(rowOf('tSU2').getByTestId('verdict')).toContain('OK');
    // The page is drawn in a microtask, before the engine can answer.
    const meanwhile = await field('Minimum of tSU2').evaluate(async (input) => {
      input.value = '1 ms';
      input.dispatchEvent(new Event('input', { bubbles: true }));
      await Promise.resolve();
      return input.closest('tbody').querySelector('[data-testid=verdict]').textContent;
    });
    expect(meanwhile).toContain('checking…');
    await textOf(rowOf('tSU2').getByTestId('verdict')).toContain('violated');
    expect(await editor().locator('.arrow.highlighted').getAttribute('aria-label')).toMatch(/^tSU2.*≥ 1 ms.*violated/);
    await rowOf('tSU2').getByLabel('Symbol').fill('tDSW');
    await textOf(page.getByTestId('trial')).toContain('1 violation');

    expect(await savedResults('dem16481-clean.vcd')).toMatchObject({
      status: 1,
      module: 'acme-1604',
      timing: { tDSW: { limitNs: 1e6 }, tAS: { limitNs: 30, violations: 0 }, tXY: { limitNs: 9 } },
      findings: [{ rule: 'tDSW' }],
    });
  });

  test('any bus gets a timing report', async () => {
    await openCapture('pg12864-serial.vcd', 'any-bus');
    await textOf(rowOf('tSCYC').getByTestId('worst')).toMatch(/\d [nµ]s/);
    await field('Minimum of tSCYC').fill('10 kHz');
    await field('Add a row').selectOption('selectHigh');
    await page.keyboard.type('5');
    await field('Remove tHIGH').click();
    await textOf(rowOf('tSCYC').getByTestId('verdict')).toContain('violated');
    expect(await savedResults('pg12864-serial.vcd')).toMatchObject({
      status: 1,
      timing: { tSCYC: { limitNs: 100_000 }, tCHW: { limitNs: 5 } },
      findings: [{ rule: 'tSCYC' }],
    });
  });

  test('bad input gets a message at its cell, and is still there after closing', async () => {
    await openCapture('dem16481-clean.vcd', 'dem16481');
    const typed = { Name: '<b>Mine</b>', Width: '99', 'Minimum of tC': '5oo', 'Minimum of tSU2': '1 ms' };
    for (const [label, text] of Object.entries(typed)) await field(label).fill(text);
    await textOf(rowOf('tSU2').getByTestId('verdict')).toContain('violated');
    await button('Save module file').click();
    expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Width');

    await page.keyboard.press('Escape');
    await editor().waitFor({ state: 'detached' });
    await openEditor();
    for (const [label, text] of Object.entries(typed)) expect(await field(label).inputValue()).toBe(text);
    expect(await messageAt(field('Minimum of tC'))).toContain('Write a number and a unit');
    expect(await messageAt(field('Width'))).toContain('cannot drive 99x4 characters');

    await field('Start from').selectOption({ label: 'Any display bus' });
    await button('Undo').click();
    expect(await field('Minimum of tC').inputValue()).toBe('5oo');
  });
});
