// The C table is parsed and sent again, and must leave the controller as the capture did.
import { expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { ControlByteHost } from '../../samples/generator/i2c-hosts.ts';
import { ParallelHost, PROBES, SpiHost, US } from '../../samples/generator/hosts.ts';
import { toListing } from '../../shared/report/listing.ts';
import { analyse, analyseSample } from '../support/engine.ts';

const ROW = /^ {4}\{ (0x\w+), (\d+), \{ (.*?) \}, (\d+)(?:, ([01]))? \}, \/\* .+ \*\/$/gm;
const settingsOf = ({ model, run }) =>
  model.registers(run.finalState).flatMap(({ name, value, isIncidental }) => (isIncidental ? [] : `${name}=${value}`));

test.each([
  ['st7735-clean', () => new ParallelHost(PROBES.bus80)],
  ['ili9341-clean', () => new SpiHost()],
  ['ssd1306-128x32', () => new SpiHost()],
  ['st7565-clean', () => new SpiHost()],
  ['lh240128-clean', () => new ParallelHost(PROBES.bus80)],
  ['hd44780-i2c-backpack', () => new ParallelHost(PROBES.character4)],
])('%s', async (name, hostOf) => {
  const sample = SAMPLES.find(({ file }) => file.startsWith(name));
  const [analysis, host] = [await analyseSample(sample), hostOf()];
  const table = [...toListing(analysis, 'c')].join('');
  const level = Number(table.includes('RS (DC) high'));
  if (table.includes('Reset the display first'))
    host.recording
      .wait(US)
      .set({ RES: 0 })
      .wait(500 * US)
      .set({ RES: 1 });
  for (const [, code, count, list, wait, isOnePulse] of table.matchAll(ROW)) {
    const parameters = list
      .split(', ')
      .slice(0, count)
      .map((byte) => [table.includes('as data') ? 1 - level : level, Number(byte)]);
    const bytes = table.includes('before it')
      ? [...parameters, [level, Number(code)]]
      : [[level, Number(code)], ...parameters];
    for (const [rs, byte] of bytes)
      for (const part of isOnePulse === '0' ? [byte, (byte << 4) & 0xf0] : [byte]) host.write(rs, part);
    host.recording.wait(wait * US);
  }
  expect(settingsOf(await analyse(host, sample.setup.module))).toEqual(settingsOf(analysis));
});

const sent = (table) =>
  [...table.matchAll(ROW)].map(([, code, count, list]) => [code, ...list.split(', ').slice(0, count)].map(Number));

test.each(['any-tft', 'any-paged'])('%s keeps every code that it does not know', async (module) => {
  const host = new SpiHost();
  const codes = [0x84, 0xc3, 0xe4, 0xef, 0xf1, 0xf3, 0xfe, 0xff];
  for (const code of codes) host.write(0, code);
  const table = [...toListing(await analyse(host, module), 'c')].join('');
  expect(sent(table)).toEqual(codes.map((code) => [code]));
  expect(table).toContain('/* Command 0xF1 */');
});

test('the set-up goes on after a Clear Display', async () => {
  const codes = [0x38, 0x39, 0x14, 0x38, 0x0c, 0x01, 0x06, 0x39, 0x56, 0x70, 0x38];
  const driver = new CharacterDriver(new ControlByteHost(0x3e), 8).command(...codes).print('Hi');
  expect(sent([...toListing(await analyse(driver, 'st7032-16x2'), 'c')].join('')).flat()).toEqual(codes);
});
