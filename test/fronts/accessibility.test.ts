import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { button, drop, openSample, page, tab, usePage } from '../support/window.ts';

async function expectNothingIn(view) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }));
  expect
    .soft(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)} ${nodes[0].failureSummary}`),
      view,
    )
    .toEqual([]);
}

describe.skipIf(!CHROMIUM).each(['light', 'dark'])('axe-core finds nothing, in the %s theme', (colorScheme) => {
  usePage();

  test('in any view', { timeout: 120_000 }, async () => {
    await page.emulateMedia({ colorScheme });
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
