import { describe, expect, test } from 'vitest';
import { CHROMIUM } from '../support/browsers.ts';
import { button, enter, openSample, page, tab, textOf, usePage } from '../support/window.ts';

const MARGIN = 3;
const canvas = () => button(/^The display/).locator('canvas');

/** The middle of a pixel, as shares of the canvas, for a picture of this size. */
const placeOf = ([x, y], [width, height]) => [
  (x + MARGIN + 0.5) / (width + 2 * MARGIN),
  (y + MARGIN + 0.5) / (height + 2 * MARGIN),
];

const isLightAt = (place) =>
  canvas().evaluate(
    (element, [x, y]) =>
      element.getContext('2d').getImageData(x * element.width, y * element.height, 1, 1).data[1] > 128,
    place,
  );

describe.skipIf(!CHROMIUM)('a display that has no model, in the window', () => {
  usePage();

  test('the width and the polarity change the picture, and a pixel leads to its byte', async () => {
    await openSample('e-paper-tag');
    const shape = async () => (({ width, height }) => width / height)(await canvas().boundingBox());
    await expect.poll(shape).toBeCloseTo(110 / 218, 1);
    await textOf(page.getByLabel('Module', { exact: true }).locator('option:checked')).toMatch(
      /^\s*Any display bus\s*$/,
    );
    await tab('Wiring');
    await enter('Width, in pixels', '208');
    await expect.poll(shape).toBeCloseTo(214 / 112, 1);

    // This pixel is in the black band at the top of the tag.
    const place = placeOf([20, 2], [208, 106]);
    await expect.poll(() => isLightAt(place)).toBe(false);
    await page.getByLabel('Polarity', { exact: true }).selectOption('inverted');
    await expect.poll(() => isLightAt(place)).toBe(true);

    const { width, height } = await canvas().boundingBox();
    // Row 170 of the tag has bars at 8 and 14, so its second byte is 0111 1101.
    const [x, y] = placeOf([11, 85], [208, 106]);
    await canvas().click({ position: { x: width * x, y: height * y } });
    await page.getByText('Writes to the pixel at 11, 85').waitFor();
    await page.getByText('Data 0x7D').first().click();
    await textOf(page.getByTestId('selection')).toContain('0x7D');
  });
});
