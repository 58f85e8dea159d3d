import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { CHROMIUM } from '../support/browsers.ts';
import { analyseSample } from '../support/engine.ts';
import { isTypical, spread } from '../support/sweep.ts';
import { openSample, page, usePage } from '../support/window.ts';

describe.skipIf(!CHROMIUM)('a faulty sample in the window', () => {
  usePage();

  test.each(spread(SAMPLES, isTypical).filter(({ fault }) => fault))(
    '$file shows its cause and fix within two clicks',
    async (sample) => {
      const [{ title, fix }] = explain(await analyseSample(sample)).causes;
      await openSample(sample.file);
      const card = page.getByRole('article', { name: title }).first();
      const shownFix = card.getByText(fix.slice(0, 40)).first();
      const isOnScreen = () =>
        shownFix.evaluate(
          (line) => line.getBoundingClientRect().bottom <= line.closest('.scroll').getBoundingClientRect().bottom + 1,
        );
      if (!(await isOnScreen())) await card.click();
      await expect.poll(isOnScreen).toBe(true);
    },
  );
});
