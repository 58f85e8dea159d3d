// The keys of `timing` are fields too: a program reads a limit by its symbol.
import { expect, test } from 'vitest';
import { check } from '../../main/api.ts';

const I2C_SYMBOLS = ['fSCL', 'tLOW', 'tHIGH', 'tHDSTA', 'tSUSTA', 'tSUSTO', 'tBUF', 'tSUDAT'];

test.each([
  [3.3, 1300],
  [5, 0],
])('the MCP23008 at %f V has every I²C symbol, and tBUF needs %i ns', async (vdd, limitNs) => {
  const { timing } = (await check('samples/hd44780-mcp23008.vcd', { vdd })).summary;
  expect(Object.keys(timing)).toEqual(expect.arrayContaining(I2C_SYMBOLS));
  expect(timing.tBUF).toMatchObject({ status: 'pass', limitNs, worstNs: expect.any(Number) });
});
