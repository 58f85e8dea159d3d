import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { spread } from '../support/sweep.ts';
import { button, drop, openSample, page, tab, usePage } from '../support/window.ts';

/** A theme changes only colours. */
const CHECKS = spread(
  [{ theme: 'dark', runOnly: ['color-contrast', 'link-in-text-block'] }, { theme: 'dark' }, { theme: 'light' }],
  ({ theme, runOnly }) => theme === 'light' || runOnly,
);

async function expectNothingIn(view) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  for (const { theme, runOnly } of CHECKS) {
    await page.emulateMedia({ colorScheme: theme });
    await page.locator(`html[data-theme=${theme}]`).waitFor();
    const faults = await page.evaluate(
      async (options) => {
        const { violations } = await globalThis.axe.run(options);
        return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)} ${nodes[0].failureSummary}`);
      },
      { resultTypes: ['violations'], runOnly },
    );
    expect.soft(faults, `${view}, in the ${theme} theme`).toEqual([]);
  }
}

describe.skipIf(!CHROMIUM)('axe-core finds nothing, in either theme', () => {
  usePage();

  test('in any view', async () => {
    await button('Open a capture').waitFor();
    await expectNothingIn('the first screen');
    await openSample('dem16481-no-wait');
    await button(/^Write while the controller is busy/).click();
    await button('What it should show').click();
    await page.getByLabel(/^The text that the display should show/).fill('Kitchen');
    await page.getByText('not as expected at the end').waitFor();
    await expectNothingIn('the expected text');
    await button('My display looks different').click();
    await button(/^Blank$/).click();
    await button(/^Shifted$/).click();
    await button(/^Meant/).click();
    for (const name of ['Findings', 'Commands', 'Timing', 'Controller', 'Wiring']) {
      await tab(name);
      await expectNothingIn(name);
    }
    for (const name of ['Export', 'Lanes…', 'Manual']) {
      await button(name).click();
      await page.getByRole('dialog').waitFor();
      await expectNothingIn(name);
      if (name !== 'Manual') await page.keyboard.press('Escape');
    }
    await button('Keyboard and mouse').click();
    await expectNothingIn('the keys');
    await page.keyboard.press('Escape');
    await button('Recent files and samples').click();
    await button('Compare: stays dark').click();
    await page.getByTestId('cause').waitFor();
    await expectNothingIn('a comparison');
    await drop('noise.csv', 'Time [ns],a,b\n0,0,0\n100,1,0\n200,1,1\n');
    await page.getByText('No display found yet').waitFor();
    await drop('empty.csv', '');
    await page.getByText('The file is empty').waitFor();
    await expectNothingIn('a rejection, and a problem');
  });
});
