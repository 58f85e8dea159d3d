// An exported init sequence works: sent again, and followed by the capture's drawing, it gives the same picture.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { CharacterDriver, PagedDriver, PlainDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES, SpiHost, US } from '../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost, mcp23008Host } from '../../samples/generator/i2c-hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { St7920Driver, St7920SerialHost, st7920On } from '../../samples/generator/st7920-scenes.ts';
import { tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { range } from '../../shared/base/arrays.ts';
import { EVENT, READ, RS_HIGH } from '../../shared/bus/transfers.ts';
import { C_COMPILER } from '../support/browsers.ts';
import { Firmware, nineBitHost, rowsOf, tableOf } from '../support/c-table.ts';
import { analyse, analyseSample, characterDriver, textOf } from '../support/engine.ts';
import { isTypical, spread } from '../support/sweep.ts';

const ADDRESSES = /address|column(?! direction)|page|pointer|auto|memory write|data write|RAMWR/i;
const SWITCHES_ON = /^(display( on| control| mode|$)|sleep)/i;
const sent = (table) => rowsOf(table).map(({ code, operands }) => [code, ...operands]);
const pattern = (length, seed = 1) => range(length).map((index) => (37 * (index + seed)) & 0xff);

/** From the addresses of the first write on, without the commands that switch the display on. */
function drawingOf({ commands, model, transfers }) {
  const nameAt = (step) => commands.nameOf(commands.endOfCommand(step));
  const isWrite = (step) => commands.kindOf(step) === 'data' && model.ops[commands.log.ops[step]].writes;
  const steps = range(transfers.count);
  const afterReset = steps.findLast((step) => transfers.flags[step] & EVENT && steps.slice(step).some(isWrite)) ?? 0;
  let first = steps.find((step) => step >= afterReset && isWrite(step));
  while (['lead', 'nibble', 'poll'].includes(commands.kindOf(first - 1)) || ADDRESSES.test(nameAt(first - 1))) first--;
  const isSwitch = (step) => commands.kindOf(step) !== 'poll' && SWITCHES_ON.test(nameAt(step));
  return steps.slice(first).filter((step) => !(transfers.flags[step] & EVENT) && !isSwitch(step));
}

function sendAgain(analysis, steps) {
  const firmware = new Firmware(tableOf(analysis)).start();
  const { flags, values, chips, opens, closes } = analysis.transfers;
  for (const step of steps) {
    firmware.chips = chips?.[step] ?? 1;
    if (!(flags[step] & READ)) firmware.pulse(flags[step] & RS_HIGH, values[step]);
    else firmware.host.read?.(flags[step] & RS_HIGH, values[step]);
    firmware.recording.wait(Math.ceil(Math.max(0, (opens[step + 1] || 0) - closes[step]) / 1000));
  }
  return analyse(firmware, analysis.module.id);
}

async function expectToWork(analysis) {
  const again = await sendAgain(analysis, drawingOf(analysis));
  const [picture, original] = [again.screenAt(), analysis.screenAt()];
  expect([picture.on, original.on]).toEqual([true, true]);
  expect(Buffer.compare(picture.dots, original.dots)).toBe(0);
  const waitsOf = ({ findings }) => findings.filter(({ occurrences }) => occurrences.at(0).limit >= 1e6);
  const known = waitsOf(analysis).map(({ rule }) => rule);
  expect(waitsOf(again).flatMap(({ rule }) => (known.includes(rule) ? [] : rule))).toEqual([]);
}

function u8g2St7920(driver) {
  const frame = (bytesOf) => {
    for (const row of range(32))
      driver
        .mode(14, 14)
        .command(0x80 | row, 0x80)
        .send(1, bytesOf(row));
  };
  driver
    .reset()
    .wait(100 * MS)
    .mode(8, 8)
    .command(0x08, 0x06, 0x02, 0x01);
  frame(() => Array(32).fill(0));
  driver.mode(8).command(0x0c);
  frame((row) => pattern(32, row));
  return driver;
}

function u8g2T6963c() {
  const driver = new PlainDriver(new ParallelHost(PROBES.bus80)).reset();
  const set = (code, word) => driver.send(0, [word & 0xff, word >> 8]).send(1, [code]);
  const frame = (bytesOf) => {
    for (const row of range(128))
      set(0x24, 30 * row)
        .send(1, [0xb0])
        .send(0, bytesOf(row))
        .send(1, [0xb2]);
  };
  for (const [code, word] of [
    [0x21, 0],
    [0x22, 0],
    [0x40, 0],
    [0x41, 30],
    [0x42, 0],
    [0x43, 30],
  ])
    set(code, word);
  driver.send(1, [0x80, 0x90]);
  frame(() => Array(30).fill(0));
  driver.send(1, [0x98]);
  frame((row) => pattern(30, row));
  return driver;
}

function tftClearedByRows() {
  const driver = tftOnSpi().wake().set(0x36, 0xc0).set(0x3a, 0x55);
  for (const row of range(160)) driver.window(0, row, 4, 1).set(0x2c, ...Array(8).fill(0));
  return driver
    .set(0x29)
    .window(0, 0, 4, 4)
    .set(0x2c, ...pattern(32));
}

function chipAfterChip() {
  const driver = new Ks0108Driver().reset();
  for (const chip of [1, 2]) driver.select(chip).command(0xc0).at(chip, 0, 0).send(1, pattern(64)).command(0x3f);
  return driver;
}

function controllerAfterController() {
  const { E, ...probes } = PROBES.character4;
  const driver = new CharacterDriver(new ParallelHost({ ...probes, E1: E, E2: E }));
  for (const enable of ['E1', 'E2']) {
    driver.host.enable = enable;
    driver.initialise().print(`On ${enable}`, 0x40);
  }
  return driver;
}

const withGlyph = (driver) => driver.initialise().command(0x48).data(pattern(8)).print('Hi \x01', 0);
const oled = (host) =>
  new PagedDriver(host).reset().command(0xae, 0x8d, 0x14, 0xa1, 0xc8).at(0, 0).send(1, pattern(128)).command(0xaf);

describe('an exported init sequence works', () => {
  test.each(spread(SAMPLES, isTypical).filter(({ fault, setup }) => !fault && setup.module !== 'any-bus'))(
    '$file',
    async (sample) => expectToWork(await analyseSample(sample)),
  );

  test.each([
    ['an ST7920 that is cleared first', 'st7920-128x64', () => u8g2St7920(new St7920Driver(new St7920SerialHost()))],
    ['the same on 4 bits', 'st7920-128x64', () => u8g2St7920(st7920On(4))],
    ['a T6963C that is cleared first', 't6963c-240x128', u8g2T6963c],
    ['a TFT that is cleared row by row', 'st7735-128x160', tftClearedByRows],
    ['a KS0108, chip after chip', 'ks0108-128x64', chipAfterChip],
    ['a 40x4, controller after controller', 'hd44780-40x4', controllerAfterController],
    ['CGRAM on 8 bits', 'hd44780-16x2', () => withGlyph(characterDriver(8))],
    ['CGRAM behind a PCF8574', 'hd44780-16x2', () => withGlyph(new CharacterDriver(new BackpackHost()))],
    ['CGRAM behind an MCP23008', 'hd44780-16x2', () => withGlyph(new CharacterDriver(mcp23008Host()))],
    ['an OLED at its second address', 'ssd1306-128x64', () => oled(new ControlByteHost(0x3d))],
    ['an OLED on three wires', 'ssd1306-128x64', () => oled(nineBitHost())],
  ])('%s', async (_, module, driverOf) => expectToWork(await analyse(driverOf(), module)));

  test.each([
    [
      'a TFT',
      'st7735-128x160',
      () =>
        tftOnSpi()
          .wake()
          .set(0x3a, 0x55)
          .set(0x29)
          .set(0x2c, ...pattern(512)),
    ],
    [
      'an OLED that is cleared first',
      'ssd1306-128x64',
      () => {
        const driver = new PagedDriver(new SpiHost()).reset().command(0xae, 0x8d, 0x14);
        for (const page of range(8)) driver.at(0, page).send(1, Array(128).fill(0));
        driver.command(0xaf);
        for (const page of range(8)) driver.at(0, page).send(1, pattern(128, page));
        return driver;
      },
    ],
  ])('%s, read as any-bus', async (_, module, driverOf) => {
    const [modelled, unknown] = [await analyse(driverOf(), module), await analyse(driverOf(), 'any-bus')];
    const again = await sendAgain(
      { __proto__: unknown, module: { ...unknown.module, id: module } },
      drawingOf(modelled),
    );
    expect(again.screenAt()).toEqual({ ...modelled.screenAt(), on: true });
    expect(sent(tableOf(unknown)).flat().length).toBeLessThan(32);
  });
});

test('text can follow the table of a firmware that loads CGRAM', async () => {
  const firmware = new Firmware(tableOf(await analyse(withGlyph(characterDriver()), 'hd44780-16x2'))).start();
  expect(textOf(await analyse(new CharacterDriver(firmware.host).print('Hi'), 'hd44780-16x2'))[0]).toBe('Hi');
});

test('after a restart of the host alone, the waking pulses are single ones with their waits', async () => {
  const driver = characterDriver().initialise().print('Old').initialise().print('New');
  const rows = rowsOf(tableOf(await analyse(driver, 'hd44780-16x2')));
  expect(rows.map(({ code }) => code)).toEqual([0x30, 0x30, 0x30, 0x20, 0x28, 0x08, 0x01, 0x06, 0x0c]);
  expect(rows.map(({ one_pulse }) => one_pulse).join('')).toBe('111100000');
  expect(rows[0].wait_us).toBeGreaterThan(4100);
});

test.each([
  ['RES', (driver) => driver.reset(), []],
  ['software', (driver) => driver.set(0x01), [[0x01]]],
])('what comes before a %s reset is left out', async (_, reset, opening) => {
  const driver = reset(tftOnSpi().wake().set(0x21))
    .wait(150 * MS)
    .set(0x11)
    .wait(150 * MS)
    .set(0x29)
    .wait(US);
  expect(sent(tableOf(await analyse(driver, 'st7735-128x160')))).toEqual([...opening, [0x11], [0x29]]);
});

test.each([
  ['ssd1306-128x64', () => new PagedDriver(new SpiHost()).command(0x40).at(0, 1).send(1, pattern(128))],
  ['any-bus', () => new PagedDriver(new SpiHost()).at(0, 1).send(1, pattern(512))],
  [
    'st7735-128x160',
    () =>
      tftOnSpi()
        .window(0, 0, 4, 4)
        .set(0x2c, ...pattern(32)),
  ],
  ['ks0108-128x64', () => new Ks0108Driver().at(1, 0, 0).send(1, pattern(64))],
  ['hd44780-16x2', () => characterDriver().command(0x01).print('Hello', 0x40)],
])('a running %s has no init sequence', async (module, driverOf) => {
  const table = tableOf(await analyse(driverOf(), module));
  expect([sent(table), table]).toEqual([[], expect.stringContaining('The capture holds no init sequence.')]);
});

test.each(['any-tft', 'any-paged'])('%s keeps every code that it does not know', async (module) => {
  const host = new SpiHost();
  const codes = [0x84, 0xc3, 0xe4, 0xef, 0xf1, 0xf3, 0xfe, 0xff];
  for (const code of codes) host.write(0, code);
  const table = tableOf(await analyse(host, module));
  expect(sent(table)).toEqual(codes.map((code) => [code]));
  expect(table).toContain('/* Command 0xF1 */');
});

test('with no model, the table ends before a flat frame that is the data of a command', async () => {
  const driver = new PlainDriver(new SpiHost()).reset().command(0x04).command(0x50).data(0x77);
  driver.command(0x10).send(1, Array(512).fill(0xff)).command(0x12);
  driver.command(0x13).send(1, pattern(512)).command(0x12);
  expect(sent(tableOf(await analyse(driver, 'any-bus')))).toEqual([[0x04], [0x50, 0x77]]);
});

test('the time that a fill takes is no wait', async () => {
  const driver = new PagedDriver(new SpiHost()).reset().command(0xae, 0x8d, 0x14, 0xa1, 0xc8);
  for (const page of range(8)) driver.at(0, page).send(1, Array(128).fill(0));
  driver.command(0xaf).at(0, 0).send(1, pattern(128));
  const rows = rowsOf(tableOf(await analyse(driver, 'ssd1306-128x64')));
  expect(rows.at(-1).code).toBe(0xaf);
  expect(rows.filter(({ wait_us }) => wait_us > 0)).toEqual([]);
});

test('the time between two I²C transactions is no wait, unless the bus is idle', async () => {
  const driver = new PagedDriver(new ControlByteHost(0x3c)).command(0xae).command(0x8d, 0x14).command(0xa1);
  driver.host.recording.wait(5 * MS);
  driver.command(0xc8).command(0xaf).at(0, 0).send(1, pattern(128));
  const waits = rowsOf(tableOf(await analyse(driver, 'ssd1306-128x64'))).map(({ wait_us }) => wait_us);
  expect(waits.slice(0, 5)).toEqual([0, 0, expect.closeTo(5000, -3), 0, 0]);
});

test('the init sequence goes on after a Clear Display', async () => {
  const codes = [0x38, 0x39, 0x14, 0x38, 0x0c, 0x01, 0x06, 0x39, 0x56, 0x70, 0x38];
  const driver = new CharacterDriver(new ControlByteHost(0x3e), 8).command(...codes).print('Hi');
  expect(sent(tableOf(await analyse(driver, 'st7032-16x2'))).flat()).toEqual(codes);
});

test.skipIf(!C_COMPILER).each([
  ['every field', 'hd44780-40x4', controllerAfterController],
  ['parameters', 'st7735-128x160', tftClearedByRows],
  ['a backpack', 'hd44780-16x2', () => withGlyph(new CharacterDriver(mcp23008Host()))],
  ['no command', 'hd44780-16x2', () => characterDriver().print('Hello', 0x40)],
])('a table with %s compiles without warnings', async (_, module, driverOf) => {
  const flags = ['-std=c99', '-Wall', '-Wextra', '-pedantic', '-S', '-o', '-', '-x', 'c', '-'];
  const { status, stderr } = spawnSync(C_COMPILER, flags, { input: tableOf(await analyse(driverOf(), module)) });
  expect([status, String(stderr)]).toEqual([0, '']);
});
