import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check } from '../../main/api.ts';
import { FOOTER_TEMPLATE, WITHOUT_FOOTER } from '../../shared/report/html/footer.ts';
import { CHROMIUM, PDFTOTEXT } from '../support/browsers.ts';
import { expectNumberedOnce } from '../support/pdf.ts';
import { button, openSample, page, usePage } from '../support/window.ts';

describe.skipIf(!CHROMIUM)('Export', () => {
  usePage();

  test('puts the note in the report, and keeps it for the next export', async () => {
    const [note, field] = ['Rev <B> was 5 V\nAnn', page.getByLabel('Note for the report')];
    await openSample('dem16481-no-wait-after-clear.vcd');
    await button('Export').click();
    await field.pressSequentially(note);
    const [file] = await Promise.all([page.waitForEvent('download'), button(/^HTML page/).click()]);
    expect(readFileSync(await file.path(), 'utf8')).toContain('Rev &lt;B&gt; was 5 V\nAnn');
    await button('Export').click();
    expect(await field.inputValue()).toBe(note);
  });

  test.skipIf(!PDFTOTEXT)('has each page numbered once, by the style sheet or by the desktop’s template', async () => {
    const html = await (await check('samples/dem16481-no-wait-after-clear.vcd')).report('html');
    await page.goto('about:blank');
    await page.setContent(html);
    expectNumberedOnce(await page.pdf({ preferCSSPageSize: true }));
    await page.setContent(html + WITHOUT_FOOTER);
    expectNumberedOnce(
      await page.pdf({ preferCSSPageSize: true, displayHeaderFooter: true, footerTemplate: FOOTER_TEMPLATE }),
    );
  });
});
