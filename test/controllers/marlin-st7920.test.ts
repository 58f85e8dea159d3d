// Marlin switches the display on only after it has selected the extended instruction set.
import { expect, test } from 'vitest';
import { St7920Driver, St7920SerialHost } from '../../samples/generator/st7920-scenes.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { analyse, litPixels, rulesOf } from '../support/engine.ts';

const drawn = () =>
  new St7920Driver(new St7920SerialHost()).reset().command(0x20, 0x08, 0x01, 0x24, 0x26, 0x80, 0x80).data(0x80, 0x01);

test('Display On in the extended set lights the display, and the picture is OK', async () => {
  const analysis = await analyse(drawn().command(0x0c), 'st7920-128x64');
  expect(litPixels(analysis)).toEqual(['0,0', '15,0']);
  expect([rulesOf(analysis), explain(analysis).picture]).toEqual([['wrong-instruction-set'], 'sound']);
});

test('Display Off works in the extended set too', async () => {
  const analysis = await analyse(drawn().command(0x0c, 0x08), 'st7920-128x64');
  expect(analysis.screenAt().on).toBe(false);
});
