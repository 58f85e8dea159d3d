// Code 0x5C is ¥ in ROM A00, and a backslash in ROM A02.
import { expect, test } from 'vitest';
import { analyse, characterDriver } from '../support/engine.ts';

const diagnosisOf = async (driver, rom, wanted) =>
  (await analyse(driver, 'hd44780-16x2', { rom })).diagnoses.find(({ id }) => id === wanted);

test.each([
  ['A00', '¥'],
  ['A02', '\\'],
])('with ROM %s, lost and garbled characters are spelt as that ROM shows them', async (rom, character) => {
  const hasty = characterDriver(8).initialise().send(0, 0x01, 0).data([0x5c]);
  expect((await diagnosisOf(hasty, rom, 'lost-writes')).cause).toContain(`“${character}”`);

  const slipped = characterDriver(4).initialise().print('ab').pulse(1, 0x40, 1e6).data([0x5c, 0x5c]).print('c', 0x40);
  expect((await diagnosisOf(slipped, rom, 'nibble-slip')).evidence[0]).toContain(`5C=${character}`);
});
