// The fixes of the colour displays' faults, each tried against a capture that never had the fault.
import { describe, expect, test } from 'vitest';
import { sunset } from '../../samples/generator/colour-pictures.ts';
import { SpiHost } from '../../samples/generator/hosts.ts';
import { oledOn } from '../../samples/generator/ssd1306-scenes.ts';
import { tftOn80, tftOnSpi, twoBytesEach } from '../../samples/generator/tft-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { differingPixels } from '../../shared/explain/trials.ts';
import { analyse, findingOf, idsOf, rulesOf } from '../support/engine.ts';
import { awake, BLUE, bytesOf, flat, GREEN, pause, ready, RED, S35, SQUARE, withOtherDevice } from '../support/tft.ts';

const SMALL = 'st7789-135x240';
const photo = sunset(12, 8);
const photoBytes = bytesOf(...photo.pixels);
const harmfulIn = (analysis) => explain(analysis).causes.filter(({ weight }) => weight !== 'tolerated');

test.each([
  [
    'window-overrun',
    S35,
    (isFaulty) =>
      ready(S35)
        .window(3, 3, isFaulty ? 11 : 12, isFaulty ? 7 : 8)
        .set(0x2c, ...photoBytes),
  ],
  [
    'stray-data',
    S35,
    (isFaulty) => (isFaulty ? ready(S35).window(0, 0, 12, 8).send(1, photoBytes) : ready(S35).draw(photo)),
  ],
  [
    'prohibited-setting',
    S35,
    (isFaulty) =>
      awake(S35)
        .set(0x3a, isFaulty ? 0x50 : 0x55)
        .draw(photo),
  ],
  [
    'pixel-format',
    S35,
    (isFaulty) =>
      awake(S35)
        .set(0x3a, isFaulty ? 0x66 : 0x55)
        .draw(photo),
  ],
  [
    'mirrored',
    S35,
    (isFaulty) =>
      ready(S35)
        .set(0x36, isFaulty ? 0x40 : 0xc0)
        .draw(photo),
  ],
  [
    'mirrored',
    SMALL,
    // The panel is 135 of the RAM's 240 columns: it begins at column 52, or at 53 from the other side.
    (isFaulty) =>
      ready(SMALL)
        .set(0x36, isFaulty ? 0x40 : 0x00)
        .draw(photo, isFaulty ? 53 : 52, 40),
  ],
  [
    'blank',
    S35,
    (isFaulty) =>
      pause(pause(tftOn80().reset(), 125).set(isFaulty ? 0x00 : 0x11), 125)
        .set(0x36, 0xc0)
        .set(0x3a, 0x55)
        .set(0x29)
        .draw(photo),
  ],
])('%s is the only cause, and its fix gives the picture that was meant', async (id, module, record) => {
  const causes = harmfulIn(await analyse(record(true).set(0x00), module));
  expect(causes.map((cause) => cause.id)).toEqual([id]);
  expect(differingPixels(causes[0].tried.after, (await analyse(record(false), module)).screenAt())).toBe(0);
});

test('a driver with no offset is told the panel’s whole offset, although it draws away from the edges', async () => {
  const analysis = await analyse(ready(SMALL).draw(photo, 10, 60).draw(photo, 60, 60).set(0x00), SMALL);
  expect(findingOf(analysis, 'off-glass').fix).toMatch(/add 52 to each column address and add 40 to each row/);
});

test('a rule that depends on the variant is a guess', async () => {
  const [cause] = harmfulIn(await analyse(ready(S35).set(0x36, 0xc8).draw(photo), S35));
  expect(cause).toMatchObject({ id: 'color-order', isGuess: true });
});

test('scrolling through RAM that the panel does not show is not a fault', async () => {
  const driver = ready(SQUARE)
    .draw(flat(240, 240, BLUE))
    .set(0x33, ...twoBytesEach(0, 320, 0));
  for (const row of range(5)) pause(driver.draw(flat(240, 1, RED), 0, 240 + row).set(0x37, 0, row + 1), 16);
  expect(harmfulIn(await analyse(driver.draw(flat(240, 1, RED), 0, 245), SQUARE))).toEqual([]);
});

describe('a write that is open at the end', () => {
  const opened = () => ready(S35).window(0, 0, 5, 2).set(0x2c);

  test('overruns its window', async () => {
    expect(rulesOf(await analyse(opened().send(1, range(74, 1)), S35))).toEqual(['window-overrun']);
  });

  test('may be an animation that the capture cuts off', async () => {
    const driver = opened();
    for (const colour of [RED, GREEN]) pause(driver.send(1, bytesOf(...Array(10).fill(colour))), 20);
    expect(rulesOf(await analyse(driver.send(1, bytesOf(BLUE, BLUE, BLUE)), S35))).toEqual([]);
  });
});

describe('bytes at another clock rate', () => {
  const opened = (height) => ready(S35, tftOnSpi()).window(0, 0, 12, height).set(0x2c);

  test('explain the overrun of a full window', async () => {
    const causes = harmfulIn(await analyse(withOtherDevice(opened(8), photoBytes, true).set(0x00), S35));
    expect(causes).toMatchObject([{ id: 'foreign-traffic', findings: [{ rule: 'window-overrun' }] }]);
  });

  test('are found on a monochrome display too', async () => {
    const driver = oledOn(new SpiHost()).command(0x8d, 0x14, 0x20, 0x00, 0xaf, 0x21, 0, 127, 0x22, 0, 7);
    const [cause] = harmfulIn(await analyse(withOtherDevice(driver, Array(1024).fill(0x0f), true), 'ssd1306-128x64'));
    expect(cause.id).toBe('foreign-traffic');
  });

  test.each([
    ['while the window still has room', () => withOtherDevice(opened(20), photoBytes, true)],
    ['if the rate is the display’s own', () => withOtherDevice(opened(8), photoBytes, true, 1)],
  ])('are not blamed on another device %s', async (_, record) => {
    expect(idsOf(await analyse(record().set(0x00), S35))).not.toContain('foreign-traffic');
  });
});

test('a window that is too small is widened for a last frame too, which no command ends', async () => {
  const large = sunset(96, 96);
  const record = (side) =>
    range(2).reduce(
      (driver) =>
        driver
          .window(0, 0, side, side)
          .set(0x2c)
          .send(1, bytesOf(...large.pixels)),
      ready(S35),
    );
  const [cause] = harmfulIn(await analyse(record(95), S35));
  expect(differingPixels(cause.tried.after, (await analyse(record(96), S35)).screenAt())).toBe(0);
});
