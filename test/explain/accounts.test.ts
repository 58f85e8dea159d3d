// Every write of data is accounted for, and regions of the screen are described truly.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { boxesOf, describeRegion } from '../../shared/explain/regions.ts';
import { accountOfWrites } from '../../shared/explain/write-account.ts';
import { analyse, analyseSample, characterDriver } from '../support/engine.ts';

const TEXT = 'hd44780-16x2';

test('each write is shown, overwritten or hidden', async () => {
  const driver = characterDriver().initialise().print('abc', 0).print('X', 0).print('far', 0x20);
  expect(accountOfWrites(await analyse(driver, TEXT))).toMatchObject({
    shown: 3,
    overwritten: 1,
    hidden: 3,
    dropped: 0,
  });
});

test('the writes that a busy controller ignores are dropped', async () => {
  const analysis = await analyseSample(SAMPLES.find(({ file }) => file.startsWith('dem16481-no-wait')));
  expect(accountOfWrites(analysis).dropped).toBe('Living'.length);
});

test('text that is never brought into view is a cause, and text that is scrolled in is not', async () => {
  const drawn = () => characterDriver().initialise().print('near', 0).print('far', 0x18);
  expect(explain(await analyse(drawn(), TEXT)).causes).toMatchObject([
    { id: 'off-glass', says: expect.stringContaining('“far”') },
  ]);
  expect(explain(await analyse(drawn().command(0x18), TEXT)).causes).toEqual([]);
});

test('the boxes of a region cover its pixels, each once, and no others', () =>
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 30, maxLength: 30, max: 1 }), (marks) => {
      const covered = new Uint8Array(marks.length);
      for (const { left, right, top, bottom } of boxesOf(marks, 6))
        for (let row = top; row <= bottom; row++)
          for (let column = left; column <= right; column++) covered[6 * row + column]++;
      expect(covered).toEqual(marks);
    }),
  ));

test('two edges of the screen are named as two strips', () => {
  const marks = Uint8Array.from({ length: 8 * 6 }, (_, pixel) => Number(pixel % 8 >= 6 || pixel >= 8 * 5));
  expect(describeRegion(boxesOf(marks, 8))).toBe('columns 6-7, rows 0-4, or to columns 0-7, row 5');
});
