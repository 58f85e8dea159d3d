// A select that is active high and rises only once, against a reset that ends.
import { expect, test } from 'vitest';
import { MS, shiftOut } from '../../samples/generator/hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { St7920Driver } from '../../samples/generator/st7920-scenes.ts';
import { analyse } from '../support/engine.ts';

test.each([
  ['J2_4_RS', 'CS'],
  ['J2_4', 'RES'],
])('on the ST7920’s serial bus, a line %s that rises once is %s', async (name, role) => {
  const recording = new Recording({ [name]: 0, SCL: 0, SDA: 0 })
    .wait(MS)
    .set({ [name]: 1 })
    .wait(60 * MS);
  const write = (rs, byte) => shiftOut(recording, [0xf8 | (rs << 1), byte & 0xf0, (byte << 4) & 0xf0], 400);
  new St7920Driver({ recording, write }).mode(0, 0).command(0x0c, 0x01, 0x06).print(0x80, 'Nozzle 210');
  const { pins } = (await analyse(recording.reprobe({ [name]: name, J2_5: 'SCL', J2_3: 'SDA' }), 'st7920-128x64'))
    .detection.interpretation;
  expect(pins[role]?.channel?.name).toBe(name);
});
