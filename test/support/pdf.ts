import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { PDFTOTEXT } from './browsers.ts';

export function expectNumberedOnce(pdf) {
  const pages = execFileSync(PDFTOTEXT, ['-raw', '-', '-'], { input: pdf, encoding: 'utf8' }).split('\f').slice(0, -1);
  expect(pages.length).toBeGreaterThan(1);
  expect(pages.map((text) => text.match(/Page \d+ of \d+/g))).toEqual(
    pages.map((_, index) => [`Page ${index + 1} of ${pages.length}`]),
  );
}
