import { describe, expect, test } from 'vitest';
import { EpsonDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { analyse, lastWords, litPixels, registersOf, rulesOf } from '../support/engine.ts';

const epson = () => new EpsonDriver(new ParallelHost({ ...PROBES.bus80, VDD: 1 }));
const after = (act) => analyse(act(epson().initialise()), 'eg7504');
const read = (driver, a0, byte) => (driver.host.read(a0, byte), driver);
const powerOff = (driver) => (driver.host.recording.set({ VDD: 0 }), driver);
const polls = (driver, count, byte) => (Array.from({ length: count }, () => read(driver, 0, byte)), driver);
const holdReset = (driver, ns) => (driver.host.recording.set({ RES: 0 }), driver.wait(ns));
const pixelAt = (driver, column, page) => driver.at(column, page).command(0x5c, 1);

describe('each row of the command table', () => {
  test.each([
    ['DON', (d) => pixelAt(d, 0, 0).command(0xae).command(0xaf), 'Display on', { lit: ['0,0'] }],
    ['DOFF', (d) => pixelAt(d, 0, 0).command(0xae), 'Display off', { lit: [] }],
    ['SLPON', (d) => d.command(0xae).command(0x95), 'Sleep on', { registers: { SLEEP: '1' } }],
    ['SLPOFF', (d) => d.command(0x94), 'Sleep off', { registers: { SLEEP: '0' } }],
    ['PASET', (d) => d.command(0x75, 29), 'Page address: 29', { registers: { Page: '29', PA: '29' } }],
    ['PDNOR', (d) => d.command(0x6b).command(0x6a), 'Page direction: normal', { registers: { PADIR: '1' } }],
    ['PDINV', (d) => pixelAt(d.command(0x6b), 0, 28).command(0x6b), 'Page direction: reversed', { lit: ['0,8'] }],
    ['CASET', (d) => d.command(0x15, 0x1f, 0x09), 'Column address: 319', { registers: { Column: '319', CA: '319' } }],
    ['CAINC', (d) => d.command(0x5b).command(0x5a), 'Column direction: increment', { registers: { CADIR: '1' } }],
    [
      'CADEC',
      (d) => d.command(0x5b).at(1, 0).command(0x5c, 1, 1, 2).command(0x5b),
      'Column direction: decrement',
      { lit: ['1,0', '0,1'] },
    ],
    [
      'PDIR',
      (d) => d.command(0x4a).at(4, 0).command(0x5c, 1, 1).command(0x4a),
      'Scan direction: page',
      { lit: ['4,0', '4,8'] },
    ],
    ['CDIR', (d) => d.command(0x4a).command(0x4b), 'Scan direction: column', { registers: { INC_DIR: '1' } }],
    ['DISNOR', (d) => pixelAt(d, 0, 0).command(0xa7).command(0xa6), 'Display normal', { lit: ['0,0'] }],
    ['DISINV', (d) => d.at(0, 0).command(0x5c, 0x7f).command(0xa7), 'Display inverted', { lit: ['0,7'] }],
    ['DTYSET', (d) => d.command(0xa8, 0x31), 'Duty: 1/200', { registers: { DT: '49' } }],
    ['LINSET', (d) => d.command(0xca, 0x0a), 'n-line invert: 11 lines', { registers: { LN: '10' } }],
    ['PATSET', (d) => d.command(0xcc, 0x02), 'Pattern interval: 16H', { registers: { PT: '2' } }],
    [
      'DVDSET',
      (d) => d.at(159, 0).command(0x5c, 1, 1).command(0xb4, 0x0e),
      'Display halves: left on, right off',
      { lit: ['159,0'] },
    ],
    ['CKSET', (d) => d.command(0xbf, 0x01), 'Clock divide: ratio 1', { registers: { CK: '1' } }],
    ['VOLCTL', (d) => d.command(0xc6, 0x16), 'Volume: 22 of 31', { registers: { VC: '22' } }],
    ['VOLRD', (d) => read(d.command(0xc6, 9).command(0xb6), 1, 9), 'Read volume: 9 of 31', {}],
    [
      'CNTCLR',
      (d) => d.at(7, 7).command(0x56),
      'Clear the page and column counters and registers',
      { registers: { Page: '0', Column: '0', PA: '0', CA: '0' } },
    ],
    ['PCCLR', (d) => d.at(7, 3).command(0xbe).command(0x0a), 'Reload the page counter', { registers: { Page: '3' } }],
    ['CCCLR', (d) => pixelAt(d, 7, 3).command(0x05), 'Reload the column counter', { registers: { Column: '7' } }],
    [
      'RETURN, scanning columns',
      (d) => pixelAt(d, 7, 3).command(0xbe),
      'Return: next line of the scan',
      { registers: { Page: '4', Column: '7' } },
    ],
    [
      'RETURN, scanning pages',
      (d) => pixelAt(d.command(0x4a), 7, 3).command(0xbe),
      'Return: next line of the scan',
      { registers: { Page: '3', Column: '8' } },
    ],
    [
      'MWRITE',
      (d) => d.at(300, 24).command(0x5c, 0x81),
      'Write 0x81 to page 24, column 300',
      { lit: ['300,192', '300,199'] },
    ],
    [
      'STREAD',
      (d) => read(d, 0, 0xf3),
      'Status 0xF3: ready, pages normal, columns increment, column scan, display on, awake, not inverted',
      {},
    ],
    ['NOP1', (d) => d.command(0x25), 'No operation', {}],
    ['NOP2', (d) => d.command(0x44), 'No operation', {}],
  ])('%s', async (_, act, words, { lit, registers = {} }) => {
    const analysis = await after(act);
    expect([lastWords(analysis), analysis.findings]).toEqual([words, []]);
    expect(registersOf(analysis)).toMatchObject(registers);
    if (lit) expect(litPixels(analysis)).toEqual(lit);
  });
});

test('the column counter stops at 639, and the page counter at 29', async () => {
  expect(
    registersOf(
      await after((d) =>
        d
          .command(0xae)
          .at(500, 29)
          .command(0x5c, ...Array(150).fill(0)),
      ),
    ).Column,
  ).toBe('639');
  expect(registersOf(await after((d) => d.at(0, 29).command(0xbe))).Page).toBe('29');
});

test.each([
  ['undefined-command', 'error', (d) => d.command(0x00)],
  ['sleep-order', 'error', (d) => d.command(0x95)],
  [
    'wake-wait',
    'error',
    (d) =>
      d
        .wake()
        .wait(39.99 * MS)
        .command(0xaf),
  ],
  ['wake-wait', 'error', (d) => d.reset().command(0xa8, 0x31).command(0xaf).command(0x94)],
  ['address-range', 'error', (d) => d.command(0x75, 30)],
  ['address-range', 'error', (d) => d.at(512, 0)],
  ['power-off-order', 'error', powerOff],
  [
    'power-off-wait',
    'error',
    (d) =>
      powerOff(
        d
          .command(0xae)
          .command(0x95)
          .wait(9 * MS),
      ),
  ],
  ['power-off-order', 'error', (d) => powerOff(holdReset(d, 1000))],
  ['power-off-wait', 'error', (d) => powerOff(holdReset(d.command(0xae).command(0x95), MS))],
  ['module-setting', 'warning', (d) => d.command(0xa8, 0x0f)],
  ['module-setting', 'warning', (d) => d.command(0xae).command(0xa8, 0x0f).command(0xaf)],
  ['not-ready', 'warning', (d) => read(d, 0, 0x73).command(0x25)],
  ['never-ready', 'warning', (d) => polls(d, 20, 0x73)],
  ['never-ready', 'warning', (d) => polls(d, 20, 0x73).reset()],
  ['stray-data', 'warning', (d) => read(d.command(0x5c), 1, 0)],
  ['stray-data', 'warning', (d) => pixelAt(d, 0, 0).command(0xbe, 1)],
  ['incomplete-command', 'warning', (d) => d.command(0x15, 3).command(0x25)],
  [
    'module-setting',
    'warning',
    (d) =>
      d
        .reset()
        .command(0x94)
        .wait(41 * MS)
        .command(0xaf),
  ],
  ['rewrite-in-frame', 'warning', (d) => pixelAt(pixelAt(pixelAt(d, 0, 0), 0, 0), 0, 0)],
  ['readback-mismatch', 'warning', (d) => read(d, 0, 0xfb)],
])('rule %s', async (rule, severity, act) => {
  expect((await after(act)).findings).toMatchObject([{ rule, severity, count: 1 }]);
});

test('the datasheet’s sequences give no finding: a refresh to recover from noise, and powering off', async () => {
  expect(
    rulesOf(
      await after((d) =>
        powerOff(
          d
            .command(0x94)
            .command(0xaf)
            .command(0xae)
            .command(0x95)
            .wait(10 * MS),
        ),
      ),
    ),
  ).toEqual([]);
});

test('a reset sends the controller to sleep, so the supply may fall 10 ms after it', async () => {
  expect(rulesOf(await after((d) => powerOff(holdReset(d, 11 * MS))))).toEqual([]);
});

test('an early Display On is unconfirmed until the capture shows that the controller was asleep', async () => {
  const wake = (driver) =>
    analyse(
      driver
        .command(0xa8, 0x31)
        .command(0x94)
        .wait(5 * MS)
        .command(0xaf),
      'eg7504',
    );
  expect(await wake(epson())).toMatchObject({
    findings: [],
    unconfirmed: [{ rule: 'wake-wait', limitation: 'late-start' }],
  });
  expect(await wake(epson().command(0x95))).toMatchObject({ findings: [{ rule: 'wake-wait' }], unconfirmed: [] });
});

test('a capture that begins late still gives a picture, and no false alarm', async () => {
  const driver = epson();
  driver.host.write(1, 0xff);
  const analysis = await analyse(pixelAt(driver, 9, 1), 'eg7504');
  expect([litPixels(analysis), analysis.findings]).toEqual([['9,8'], []]);
  expect(rulesOf(await analyse(driver.command(0x95), 'eg7504'))).toEqual([]);
});
