// Data that a KS0108 or an ST7920 never shows, and RAM that it shows without data.
import { expect, test } from 'vitest';
import { MS } from '../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { compass } from '../../samples/generator/pictures.ts';
import { St7920Driver, st7920On, St7920SerialHost } from '../../samples/generator/st7920-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { replayedScreen } from '../../shared/explain/replayed.ts';
import { analyse, idsOf } from '../support/engine.ts';
import { drawnWith, namedActiveLow, stripes } from '../support/ks0108.ts';

const [KS0108, ST7920] = ['ks0108-128x64', 'st7920-128x64'];
const [NONE, LEFT, RIGHT, BOTH] = [0, 1, 2, 3];
const firstCause = async (...subject) => explain(await analyse(...subject)).causes[0];

function onEachPage(draw) {
  const driver = new Ks0108Driver()
    .initialise()
    .draw(compass())
    .wait(50 * MS);
  for (const page of range(8)) draw((chips, bytes) => driver.at(chips, 0, page).send(1, bytes), page);
  return driver;
}

test.each([
  [
    KS0108,
    () => drawnWith([LEFT, NONE], namedActiveLow()),
    /No chip is selected for 1,024 data writes, and the chip on CS2/,
  ],
  ['ks0108-192x64', () => drawnWith([2, 1, 3]), /both high for 1,024 data writes.*decodes two select lines/],
])('%s: writes that reach no chip are counted', async (module, driver, says) => {
  const cause = await firstCause(driver(), module);
  expect(cause.says).toMatch(says);
  expect(cause.tried.changedPixels).toBeGreaterThan(0);
});

test.each([
  ['three parts on two chips', () => drawnWith([RIGHT, LEFT, BOTH]), /--module ks0108-192x64/],
  ['two parts on one chip', () => drawnWith([LEFT, RIGHT, RIGHT]), /only the select of the chip/],
])('%s wipe each other', async (_, driver, fix) => {
  expect(await firstCause(driver(), KS0108)).toMatchObject({ id: 'wiped-at-once', fix: expect.stringMatching(fix) });
});

test.each([
  ['a pause after each run', () => drawnWith([RIGHT, LEFT, BOTH], undefined, 50 * MS)],
  ['a second display on the bus', () => drawnWith([LEFT, RIGHT, NONE], namedActiveLow())],
  [
    'a clearing of both chips',
    () => onEachPage((put, page) => (put(BOTH, Array(64).fill(0)), put(LEFT, stripes(0, page)))),
  ],
  ['an animation', () => onEachPage((put, page) => range(4).forEach((frame) => put(LEFT, stripes(frame, page))))],
  [
    'drawing on top of a background',
    () =>
      onEachPage((put, page) =>
        [0, 0x18].forEach((bar) =>
          put(
            LEFT,
            stripes(0, page).map((byte) => byte | bar),
          ),
        ),
      ),
  ],
])('%s is no fault', async (_, driver) => {
  expect(idsOf(await analyse(driver(), KS0108))).toEqual([]);
});

test('graphics over an unwritten GDRAM name the command, unless the drawing may still come', async () => {
  const driver = () => st7920On(4).initialise().print(0x80, 'Menu').mode(4, 6);
  const cause = await firstCause(driver().wait(1000 * MS), ST7920);
  expect(cause).toMatchObject({ id: 'unwritten-layer', says: expect.stringContaining('Function Set (0x26)') });
  expect(cause.fix).toContain('0x24 instead of 0x26');
  expect(idsOf(await analyse(driver(), ST7920))).toEqual([]);
  expect(
    idsOf(
      await analyse(
        driver()
          .draw(compass())
          .wait(1000 * MS),
        ST7920,
      ),
    ),
  ).toEqual([]);
});

test('graphics are switched off only after the extended set is selected', async () => {
  const driver = st7920On(8).initialise().mode(4, 6).draw(compass()).mode(0, 4).mode(0).print(0x80, 'Hi');
  expect((await analyse(driver, ST7920)).findings[0].fix).toContain('0x30, then 0x36, then 0x34');
});

test('an ST7920 with an active-low select is told the level, and the fixed replay draws it', async () => {
  const { recording } = new St7920Driver(new St7920SerialHost()).initialise().mode(4, 6).draw(compass()).host;
  const healthy = await analyse(recording, ST7920);
  for (const { levels } of recording.rows) levels[recording.names.indexOf('CS')] ^= 1;
  const faulty = await analyse(recording, ST7920, { replay: 'fixed' });
  const { picture, causes } = explain(faulty);
  expect(picture).toBe('spoiled');
  expect(causes.map(({ fix }) => fix)).toEqual([expect.stringContaining('Drive CS high')]);
  expect(replayedScreen(faulty).dots).toEqual(healthy.screenAt().dots);
});
