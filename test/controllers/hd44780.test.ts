import { describe, expect, test } from 'vitest';
import { MS, US } from '../../samples/generator/hosts.ts';
import { slowestOscillator } from '../../shared/report/report.ts';
import {
  analyse,
  characterDriver,
  findingOf,
  lastWords,
  litPixels,
  registersOf,
  rulesOf,
  textOf,
  timingOf,
} from '../support/engine.ts';

const pixels = (xs, ys) => ys.flatMap((y) => xs.map((x) => `${x},${y}`));
const CELL = [0, 1, 2, 3, 4];

function read(driver, rs, byte) {
  for (const part of driver.width === 8 ? [byte] : [byte & 0xf0, (byte << 4) & 0xf0]) driver.host.read(rs, part);
  return driver.wait(70 * US);
}

describe.each([4, 8])('each row of the instruction table, on %i bits', (width) => {
  test.each([
    [
      'Clear Display',
      (driver) => driver.print('gone').command(0x18, 0x04, 0x01),
      'Clear Display',
      { text: [''], registers: { AC: '0x00', 'I/D': '1', Shift: '0' } },
    ],
    [
      'Return Home',
      (driver) => driver.print('stay').command(0x1c, 0x03),
      'Return Home',
      { text: ['stay'], registers: { AC: '0x00' } },
    ],
    [
      'Entry Mode Set',
      (driver) => driver.command(0x05),
      'Entry mode: decrement, display shift on',
      { registers: { 'I/D': '0', S: '1' } },
    ],
    [
      'Display On/Off: cursor',
      (driver) => driver.command(0x0e),
      'Display on, cursor on, blink off',
      { lit: pixels(CELL, [7]) },
    ],
    [
      'Display On/Off: blink',
      (driver) => driver.command(0x0d),
      'Display on, cursor off, blink on',
      { lit: pixels(CELL, [0, 1, 2, 3, 4, 5, 6, 7]) },
    ],
    [
      'Display On/Off: off',
      (driver) => driver.print('kept').command(0x08),
      'Display off, cursor off, blink off',
      { text: ['kept'], lit: [] },
    ],
    ['Cursor Shift', (driver) => driver.command(0xa7, 0x14), 'Move cursor right', { registers: { AC: '0x40' } }],
    [
      'Display Shift',
      (driver) => driver.print('ab').print('c', 0x10).command(0x18),
      'Shift display left',
      { text: ['b              c', '', ''] },
    ],
    [
      'Function Set',
      (driver) => driver.command(width === 4 ? 0x24 : 0x34),
      `Function set: ${width}-bit, 1 line, 5x10 font`,
      { registers: { N: '0', F: '1' } },
    ],
    [
      'Set CGRAM Address',
      (driver) => driver.command(0x4b),
      'Set CGRAM address 0x0B: glyph 1, row 4',
      { registers: { AC: '0x0B' } },
    ],
    [
      'Set DDRAM Address',
      (driver) => driver.command(0xc0),
      'Set DDRAM address 0x40: row 2, column 1',
      { registers: { AC: '0x40' } },
    ],
    ['Read Busy Flag', (driver) => read(driver.command(0x85), 0, 0x05), 'Read busy flag: ready, address 0x05', {}],
    [
      'Write Data',
      (driver) => driver.print('T', 0x51),
      'Write 0x54 "T" to DDRAM 0x51 (row 4, column 2)',
      { lit: [...pixels([5, 6, 7, 8, 9], [24]), ...pixels([7], [25, 26, 27, 28, 29, 30])] },
    ],
    [
      'Write Data to CGRAM',
      (driver) => driver.data([0x0f]).command(0x7f).data([0x11]),
      'Write █···█ to CGRAM 0x3F (glyph 7, row 8)',
      { lit: ['0,7', '4,7'], registers: { AC: '0x00' } },
    ],
    [
      'Read Data',
      (driver) => read(driver.print('q').command(0x80), 1, 0x71),
      'Read 0x71 from DDRAM 0x00 (row 1, column 1)',
      { registers: { AC: '0x01' } },
    ],
  ])('%s', async (_, act, words, { text, lit, registers = {} }) => {
    const analysis = await analyse(act(characterDriver(width).initialise()), 'dem16481');
    expect([lastWords(analysis), analysis.findings]).toEqual([words, []]);
    expect(registersOf(analysis)).toMatchObject(registers);
    if (text) expect(textOf(analysis).slice(0, text.length)).toEqual(text);
    if (lit) expect(litPixels(analysis)).toEqual(lit);
  });
});

describe('the screen', () => {
  const after = (act, module = 'hd44780-16x2', setup) => analyse(act(characterDriver(8).initialise()), module, setup);

  test('addresses wrap around in both directions, and in one-line mode', async () => {
    expect(textOf(await after((driver) => driver.print('.a', 0x27).print('.b', 0x67)))).toEqual(['b', 'a']);
    expect(registersOf(await after((driver) => driver.command(0x04).print('.', 0x00))).AC).toBe('0x67');
    expect(textOf(await after((driver) => driver.command(0x30).print('.c', 0x4f).print('hidden', 0x40)))).toEqual([
      'c',
      '',
    ]);
  });

  test('a 5x10 glyph takes 16 bytes of CGRAM, and its cursor is on the eleventh line', async () => {
    const analysis = await after((driver) =>
      driver.command(0x34, 0x50).data([0x10, 0, 0, 0, 0, 0, 0, 0, 0, 0x01, 0]).print('\x03', 0).command(0x0e),
    );
    expect(litPixels(analysis)).toEqual(['0,0', '4,9', ...pixels([5, 6, 7, 8, 9], [10])]);
  });

  test('the two ROMs', async () => {
    const write = (driver) => driver.data([0x5c, 0x7e, 0xe4]);
    expect([textOf(await after(write))[0], textOf(await after(write, undefined, { rom: 'A02' }))[0]]).toEqual([
      '¥→μ',
      '\\~ä',
    ]);
  });

  test('RAM that was never written is unknown, not blank', async () => {
    const { codes, dots: all } = (
      await analyse(characterDriver(8).command(0x38, 0x0c).print('a'), 'hd44780-8x1')
    ).screenAt();
    expect([codes, all[5]]).toEqual([[[0x61, ...Array(7).fill(null)]], 2]);
  });
});

describe('waits', () => {
  /** From one strobe's close to the next one's open, the host adds this to its wait. */
  const OVERHEAD = 140 + 1500 + 240;
  const gap = (rs, byte, ns, module, setup) =>
    analyse(
      characterDriver(8)
        .initialise()
        .send(rs, byte, ns - OVERHEAD)
        .print('ab'),
      module,
      setup,
    );

  test.each([
    ['dem16481', 0, 0x01, 1530 * US],
    ['dem16481', 0, 0x0c, 39 * US],
    ['dem16481', 1, 0x41, 43 * US],
    ['hd44780-16x2', 0, 0x02, 1520 * US],
    ['hd44780-16x2', 1, 0x41, 37 * US],
  ])('%s after RS=%i, %i needs %i ns', async (module, rs, byte, ns) => {
    expect(rulesOf(await gap(rs, byte, ns - 1, module))).toEqual(['busy']);
    expect(rulesOf(await gap(rs, byte, ns, module))).toEqual(['busy-margin']);
    expect(rulesOf(await gap(rs, byte, Math.ceil((ns * 270) / 190), module))).toEqual([]);
  });

  test('the fix gives the whole safe wait, and the strict replay drops the write', async () => {
    expect(findingOf(await gap(0, 0x01, 100 * US, 'dem16481'), 'busy').fix).toMatch(
      /^Wait at least 2.18 ms after Clear Display/,
    );
    expect(textOf(await gap(0, 0x01, 1500 * US, 'dem16481', { replay: 'strict' }))[0]).toBe('b');
  });

  test('the oscillator scales them, and the slowest that they tolerate is given', async () => {
    expect(rulesOf(await gap(0, 0x01, 2 * MS, 'hd44780-16x2', { foscHz: 205e3 }))).toEqual(['busy']);
    expect(rulesOf(await gap(0, 0x01, 2 * MS, 'hd44780-16x2', { foscHz: 206e3 }))).toEqual([]);
    // 270 kHz × 1.52 ms ÷ 2 ms = 205.2 kHz.
    expect(slowestOscillator(await gap(0, 0x01, 2 * MS, 'hd44780-16x2')).hz).toBe(206e3);
  });

  test('a busy flag of 0 ends the wait, and one of 1 does not', async () => {
    const polled = async (flag) =>
      rulesOf(await analyse(read(characterDriver().initialise().send(0, 0x01, MS), 0, flag).print('a'), 'dem16481'));
    expect([await polled(0x00), await polled(0x80)]).toEqual([[], ['busy']]);
  });

  test('the KS0070B needs half a clock after the flag falls', async () => {
    const driver = characterDriver(8).initialise().send(0, 0x01, MS);
    driver.host.timing = { setup: 60, width: 240, hold: 30, pause: 200, access: 80 };
    for (const flag of [0x80, 0x00]) driver.host.read(0, flag);
    expect(rulesOf(await analyse(driver.print('a'), 'dem16481'))).toEqual(['busy-flag-wait']);
  });

  test('the power-on wait is checked when VDD is captured', async () => {
    const poweredFor = async (ns, vdd) => {
      const driver = characterDriver(4, { VDD: 0 }).wait(MS);
      driver.host.recording.set({ VDD: 1 });
      return rulesOf(await analyse(driver.wait(ns).initialise(), 'hd44780-16x2', { vdd }));
    };
    expect([await poweredFor(10 * MS, 5), await poweredFor(14 * MS, 5), await poweredFor(14 * MS, 3.3)]).toEqual([
      ['init-wait'],
      [],
      ['init-wait'],
    ]);
  });

  test('Samsung’s 2, 2, NF needs no wait after the lone 2', async () => {
    const driver = characterDriver().wait(MS).pulse(0, 0x20).configure().print('ok');
    expect([rulesOf(await analyse(driver, 'dem16481')), rulesOf(await analyse(driver, 'hd44780-16x2'))]).toEqual([
      [],
      ['busy'],
    ]);
  });
});

test.each([
  ['address-range', (driver) => driver.command(0xa8)],
  ['empty-instruction', (driver) => driver.command(0x00).wait(MS)],
  ['stale-read', (driver) => read(driver.print('a'), 1, 0x61)],
  ['readback-mismatch', (driver) => read(driver.print('a').command(0x80), 1, 0x62)],
  ['readback-mismatch', (driver) => read(driver.command(0x85), 0, 0x09)],
  ['row-offset', (driver) => driver.print('a', 0x14).print('b', 0x54)],
  ['nibble-desync', (driver) => driver.pulse(0, 0x40).pulse(1, 0x10)],
])('rule %s', async (rule, act) => {
  expect(rulesOf(await analyse(act(characterDriver().initialise()), 'dem16481'))).toEqual([rule]);
});

describe('a capture that starts in the middle of the traffic', () => {
  test('is assumed to be running, and says so', async () => {
    const analysis = await analyse(
      characterDriver()
        .pulse(1, 0x70, 70 * US)
        .print('lost')
        .print('found', 0x40),
      'hd44780-16x2',
    );
    expect([textOf(analysis), analysis.screenAt().on, analysis.findings]).toEqual([['', 'found'], true, []]);
    expect(analysis.assumptions.join(' ')).toMatch(/assumed to be running.*second nibble/);
  });

  test('finds the nibble phase from the pauses alone', async () => {
    expect(
      textOf(
        await analyse(
          characterDriver()
            .pulse(1, 0x70, 70 * US)
            .print('only text here'),
          'hd44780-16x2',
        ),
      )[0],
    ).toBe('only text here');
  });
});

test('an 8-bit bus that lacks probes says so', async () => {
  const lacking = (map) =>
    analyse(characterDriver(8).initialise().print('some more text', 0x40), 'hd44780-16x2', { map });
  const withoutD0 = await lacking({ D0: 'none' });
  expect([registersOf(withoutD0).D, withoutD0.diagnoses[0].cause]).toEqual([
    '1',
    expect.stringContaining('Without D0'),
  ]);
  expect(rulesOf(withoutD0)).not.toContain('empty-instruction');
  expect((await lacking({ D0: 'none', D1: 'none', D2: 'none', D3: 'none' })).diagnoses[0].fix).toContain(
    'Probe D0, D1, D2 and D3',
  );
});

test.each([4, 8])('polling at %i bits with no probe on RW is told apart from writes', async (width) => {
  const diagnosed = async (beforeEachByte) => {
    const driver = characterDriver(width).initialise();
    for (let address = 0; address < 8; address++) beforeEachByte(driver, address).send(1, 0x15);
    return (await analyse(driver, 'dem16481', { map: { RW: 'none' } })).diagnoses.map(({ id }) => id);
  };
  expect(await diagnosed((driver, address) => read(driver, 0, address))).toEqual(['missing-probe']);
  for (const setAddress of [0x40, 0x80])
    expect(await diagnosed((driver, address) => driver.command(setAddress | address))).not.toContain('missing-probe');
});

test('probes on D0-D3 do not count in 4-bit mode', async () => {
  const driver = characterDriver(4, { D0: 0, D1: 0, D2: 0, D3: 0 }).initialise().print('ok');
  const { rows, names } = driver.host.recording;
  rows.forEach(({ levels }, row) => (levels[names.indexOf('D1')] = row % 2));
  const analysis = await analyse(driver, 'hd44780-16x2');
  expect([textOf(analysis)[0], timingOf(analysis, 'tH').violations]).toEqual(['ok', 0]);
});
