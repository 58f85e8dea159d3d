import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { button, openSample, page, tab, textOf, usePage } from '../support/window.ts';

describe.skipIf(!CHROMIUM)('the Timing tab', () => {
  usePage();

  test('goes to the worst case of an arrow, by a click or by Enter, and to that of a wait', async () => {
    const diagram = page.getByTestId('timing-diagram');
    const arrow = (name) => diagram.getByRole('button', { name });
    const time = () => page.getByLabel('Go to a time').inputValue();
    const selectedRow = () => textOf(page.locator('tr.parameter.selected'));
    await openSample('dem16481-no-wait');
    await tab('Timing');

    const atEnd = await time();
    await arrow(/^tW ≥ 220 ns, worst 620 ns, passed.*E rises → E falls/).click();
    await selectedRow().toContain('tW');
    const atWidth = await time();
    expect(atWidth).not.toBe(atEnd);
    expect(await diagram.locator('.arrow.highlighted').count()).toBe(2);

    await arrow(/^tW .*E falls → E rises/).press('Enter');
    await expect.poll(time).not.toBe(atWidth);

    await button(/^busy after Clear Display/).click();
    await selectedRow().toMatch(/✕\s+busy after Clear Display/);
    await expect.poll(time).toMatch(/^22\.6/);
    await page
      .getByRole('button', { name: /^busy after .*: pass$/ })
      .first()
      .click();
    await selectedRow().toMatch(/✓\s+busy after/);
    await textOf(page.getByTestId('counts')).toContain('tC');

    // The layout only estimates the width of a text, so the real ones are checked here.
    const spilling = await diagram.locator('.arrow').evaluateAll((arrows) =>
      arrows.flatMap((group) => {
        const room = group.querySelector('rect').getBBox();
        return [...group.querySelectorAll('text')]
          .filter((text) => text.getBBox().x < room.x || text.getBBox().x + text.getBBox().width > room.x + room.width)
          .map((text) => text.textContent);
      }),
    );
    expect(spilling).toEqual([]);
  });
});
