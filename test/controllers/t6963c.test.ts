import { describe, expect, test } from 'vitest';
import { ToshibaDriver } from '../../samples/generator/drivers.ts';
import { ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { analyse, lastWords, litPixels, registersOf, rulesOf, textOf } from '../support/engine.ts';

const [GRAPHIC, GENERATOR] = [0x800, 0x1800];
const toshiba = () => new ToshibaDriver(new ParallelHost(PROBES.bus80));
const after = (act, setup, columns) => analyse(act(toshiba().initialise(columns).command(0x98)), 'lh240128', setup);
const read = (driver, byte, status = 0xa3) => (driver.host.read(1, status), driver.host.read(0, byte), driver);
const top = (...xs) => xs.map((x) => `${x},0`);
/** In the first cell's top row: text 1100 0000 over graphics 1010 0000. */
const layers = (driver, graphic = 0xa0) =>
  driver
    .put(GENERATOR + 0x400, [0xc0, 0, 0, 0, 0, 0, 0, 0])
    .put(0, [0x80])
    .put(GRAPHIC, [graphic])
    .command(0x9c);
const pointing = (driver) => driver.put(GRAPHIC + 1, [0x42]).word(0x24, GRAPHIC + 1);

describe('each row of the command list', () => {
  test.each([
    [
      'Cursor pointer set',
      (d) => d.command(0x92).command(0x21, 29, 15),
      'Set cursor: column 29, row 15',
      { lit: [232, 233, 234, 235, 236, 237, 238, 239].map((x) => `${x},127`) },
    ],
    [
      'Offset register set',
      (d) => d.word(0x22, 2),
      'Set offset register: 2, CG RAM at 0x1000',
      { registers: { Offset: '2' } },
    ],
    [
      'Address pointer set',
      (d) => d.word(0x24, 0x1234),
      'Set address pointer: 0x1234',
      { registers: { ADP: '0x1234' } },
    ],
    ['Text home address set', (d) => d.print(0x100, 'Hi').word(0x40, 0x100), 'Set text home: 0x0100', { text: ['Hi'] }],
    ['Text area set', (d) => d.print(32, 'Hi').word(0x41, 32), 'Set text area: 32 columns', { text: ['', 'Hi'] }],
    [
      'Graphic home address set',
      (d) => d.put(0x900, [0x80]).word(0x42, 0x900),
      'Set graphic home: 0x0900',
      { lit: top(0) },
    ],
    [
      'Graphic area set',
      (d) => d.put(GRAPHIC + 32, [0x01]).word(0x43, 32),
      'Set graphic area: 32 columns',
      { lit: ['7,1'] },
    ],
    ['OR mode', (d) => layers(d).command(0x80), 'Set mode: OR, internal ROM', { lit: top(0, 1, 2) }],
    ['EXOR mode', (d) => layers(d).command(0x81), 'Set mode: EXOR, internal ROM', { lit: top(1, 2) }],
    ['AND mode', (d) => layers(d).command(0x83), 'Set mode: AND, internal ROM', { lit: top(0) }],
    [
      'Text attribute mode',
      (d) => layers(d, 0x08).command(0x84),
      'Set mode: text attribute, internal ROM',
      { lit: top(0, 1) },
    ],
    [
      'Internal CG ROM mode',
      (d) => d.print(0, '-').command(0x94).command(0x80),
      'Set mode: OR, internal ROM',
      { lit: ['3,3', '4,3', '5,3', '6,3', '7,3'] },
    ],
    [
      'External CG RAM mode',
      (d) =>
        d
          .put(GENERATOR + 8, [0x18])
          .put(0, [1])
          .command(0x94)
          .command(0x88),
      'Set mode: OR, CG RAM only',
      { lit: top(3, 4) },
    ],
    [
      'Display off',
      (d) => layers(d).command(0x90),
      'Display mode: text off, graphics off, cursor off, blink off',
      { lit: [] },
    ],
    [
      'Cursor on, blink on',
      (d) => d.command(0x93),
      'Display mode: text off, graphics off, cursor on, blink on',
      { count: 8 },
    ],
    [
      'Text on, graphic off',
      (d) => layers(d).command(0x94),
      'Display mode: text on, graphics off, cursor off, blink off',
      { lit: top(0, 1) },
    ],
    [
      'Text off, graphic on',
      (d) => layers(d).command(0x98),
      'Display mode: text off, graphics on, cursor off, blink off',
      { lit: top(0, 2) },
    ],
    ['Text on, graphic on', layers, 'Display mode: text on, graphics on, cursor off, blink off', { lit: top(0, 1, 2) }],
    ...[1, 2, 3, 4, 5, 6, 7, 8].map((lines) => [
      `${lines}-line cursor`,
      (d) => d.command(0x92).command(0x9f + lines),
      `Cursor pattern: ${lines} of 8 lines`,
      { count: 8 * lines },
    ]),
    ['Data auto write set', (d) => d.command(0xb0), 'Start auto write', { registers: { Auto: 'write' } }],
    [
      'Data auto read set',
      (d) => read(pointing(d).command(0xb1), 0x42, 0xa4),
      'Auto read 0x42 from 0x0801',
      { registers: { ADP: '0x0802' } },
    ],
    [
      'Auto reset',
      (d) => d.put(GRAPHIC, [1, 0x80]),
      'End auto mode',
      { lit: top(7, 8), registers: { Auto: 'off', ADP: '0x0802' } },
    ],
    ...[
      ['increment', 0xc0, '0x0802'],
      ['decrement', 0xc2, '0x0800'],
      ['nonvariable', 0xc4, '0x0801'],
    ].flatMap(([name, code, ADP]) => [
      [
        `Data write and ADP ${name}`,
        (d) => pointing(d).command(code, 0x80),
        'Write 0x80 to 0x0801',
        { lit: top(8), registers: { ADP } },
      ],
      [
        `Data read and ADP ${name}`,
        (d) => read(pointing(d).command(code + 1), 0x42),
        'Read 0x42 from 0x0801',
        { registers: { ADP } },
      ],
    ]),
    ['Screen peek', (d) => read(layers(d).word(0x24, GRAPHIC).command(0xe0), 0xe0), 'Read 0xE0 from 0x0800', {}],
    [
      'Screen copy',
      (d) => layers(d).word(0x24, GRAPHIC).command(0xe8).command(0x98).command(0xe8),
      'Screen copy: one line at 0x0800',
      { lit: top(0, 1, 2) },
    ],
    ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((bit) => [
      [
        `Bit ${bit} set`,
        (d) => d.word(0x24, GRAPHIC).command(0xf8 + bit),
        `Set bit ${bit} of 0x0800`,
        { lit: top(7 - bit) },
      ],
      [
        `Bit ${bit} reset`,
        (d) =>
          d
            .word(0x24, GRAPHIC)
            .command(0xc4, 1 << bit)
            .command(0xf0 + bit),
        `Reset bit ${bit} of 0x0800`,
        { lit: [] },
      ],
    ]),
  ])('%s', async (_, act, words, { lit, count, text, registers = {} }) => {
    const analysis = await after(act);
    expect([lastWords(analysis), analysis.findings]).toEqual([words, []]);
    expect(registersOf(analysis)).toMatchObject(registers);
    if (lit) expect(litPixels(analysis)).toEqual(lit);
    if (count) expect(litPixels(analysis)).toHaveLength(count);
    if (text) expect(textOf(analysis).slice(0, text.length)).toEqual(text);
  });
});

test.each([
  [0x0, 2, 2],
  [0x5, 62, 62],
  [0x3, 0, 0],
  [0x8, 2, 0],
  [0xd, 62, 64],
  [0xb, 0, 0],
])('attribute %i lights %i pixels, and %i while blinking', async (attribute, visible, hidden) => {
  const analysis = await after((d) => layers(d, attribute).command(0x84));
  const lit = (blinkVisible) =>
    analysis.screenOf(analysis.run.finalState, blinkVisible).dots.filter((pixel) => pixel === 1).length;
  expect([lit(true), lit(false)]).toEqual([visible, hidden]);
});

test('an area of 40 means the 6x8 font, which hides D7 and D6', async () => {
  expect(litPixels(await after((d) => d.put(GRAPHIC + 1, [0xe1]), {}, 40))).toEqual(top(6, 11));
  expect(litPixels(await after((d) => d.put(GRAPHIC + 1, [0x81]), { font: '8x8' }, 40))).toEqual(top(8, 15));
});

test('8 KB of RAM is mirrored', async () => {
  const act = (d) => d.put(GRAPHIC + 0x2000, [0x80]);
  expect([litPixels(await after(act)), litPixels(await after(act, { ramKb: 8 }))]).toEqual([[], top(0)]);
});

test('a reset clears the display mode and keeps the rest', async () => {
  const analysis = await after((d) => d.put(GRAPHIC, [0x80]).reset());
  expect(registersOf(analysis)).toMatchObject({ Display: '0x0', GH: '0x0800' });
  expect(litPixels(await after((d) => d.put(GRAPHIC, [0x80]).reset().command(0x98)))).toEqual(top(0));
});

test('the ROM’s upper codes', async () => {
  expect(textOf(await after((d) => d.put(0, [0x60, 0x5f, 0x3c, 0x7f])))[0]).toBe('Ç \\ƒ');
});

const polls = (driver, status, length = 20) => (Array.from({ length }, () => driver.host.read(1, status)), driver);

test.each([
  ['undefined-command', 'error', (d) => d.command(0x82)],
  ['auto-mode-command', 'error', (d) => d.command(0xb0).send(1, 0x90, 0xa8)],
  ['missing-operand', 'error', (d) => d.command(0xc0)],
  ['address-range', 'error', (d) => d.command(0x21, 0x50, 0)],
  ['prohibited-setting', 'error', (d) => d.command(0x9c).command(0x84).word(0x24, GRAPHIC).command(0xe8)],
  ['no-status-check', 'warning', (d) => Object.assign(d, { polls: false }).command(0x98)],
  ['no-status-check', 'warning', (d) => (pointing(d).command(0xb1).wait(9000).host.read(0, 0x42), d)],
  ['not-ready', 'warning', (d) => d.send(1, 0x98, 0xa1)],
  ['status-wrong-bits', 'warning', (d) => polls(d.command(0xb0), 0xa8)],
  ['never-ready', 'warning', (d) => polls(d, 0x20, 100)],
  ['stray-data', 'warning', (d) => read(d, 0)],
  ['peek-outside', 'warning', (d) => d.word(0x24, 0).command(0xe0)],
  ['ignored-operand', 'warning', (d) => d.word(0x43, 0x011e)],
  ['attribute-layers', 'warning', (d) => d.command(0x94).command(0x84)],
  ['area-mismatch', 'warning', (d) => d.word(0x43, 20)],
  ['readback-mismatch', 'warning', (d) => read(pointing(d).command(0xc5), 0x43)],
])('rule %s', async (rule, severity, act) => {
  expect((await after(act)).findings).toMatchObject([{ rule, severity, count: 1 }]);
});

test('a host that does not poll must leave a command its 8 µs', async () => {
  expect(rulesOf(await after((d) => (d.host.write(1, 0x98), d))).sort()).toEqual(['command-wait', 'no-status-check']);
});

test('a capture that stops within one display line of polling shows no hang', async () => {
  expect(rulesOf(await after((d) => polls(d, 0x20)))).toEqual([]);
});

test('only a capture with the power-on in it shows that a register was never set', async () => {
  const run = async (VDD, act) => {
    const driver = new ToshibaDriver(new ParallelHost({ ...PROBES.bus80, VDD })).wait(1000);
    driver.host.recording.set({ VDD: 1 });
    const { findings, unconfirmed } = await analyse(act(driver.reset().word(0x42, GRAPHIC).command(0x80)), 'lh240128');
    return [...findings, ...unconfirmed].map(({ rule, message }) => `${rule}: ${message}`);
  };
  const noArea = (d) => d.command(0x98).put(GRAPHIC, [1]);
  expect(await run(0, noArea)).toEqual([expect.stringMatching(/^register-not-set: .* set the graphic area since/)]);
  expect(await run(1, noArea)).toEqual([]);
  expect(await run(0, (d) => noArea(d).word(0x43, 30))).toEqual([]);
  expect(await run(0, (d) => d.command(0xc0, 1))).toEqual([expect.stringMatching(/^address-not-set/)]);
});

test('with no probe on RD, a write after an auto read has no known place', async () => {
  const driver = toshiba().initialise().command(0x98).word(0x24, GRAPHIC).command(0xb1);
  read(driver, 0, 0xa4).send(1, 0xb2, 0xa4).command(0xc0, 0x80);
  const analysis = await analyse(driver, 'lh240128', { map: { RD: 'none' } });
  expect([litPixels(analysis), analysis.findings]).toEqual([[], []]);
  expect(analysis.unconfirmed.map(({ rule }) => rule)).toContain('no-status-check');
  expect(litPixels(await analyse(driver, 'lh240128'))).toEqual(top(8));
});

test('a capture that begins inside an auto write takes its layout from the traffic', async () => {
  const driver = toshiba().send(0, 0xff, 0xa8).send(0, 0xff, 0xa8).send(1, 0xb2, 0xa8);
  for (const line of [0, 1, 2]) driver.put(0x1000 + 32 * line, [0x80]);
  const analysis = await analyse(driver, 'lh240128');
  expect([litPixels(analysis), analysis.findings]).toEqual([['0,0', '0,1', '0,2'], []]);
  expect(analysis.assumptions.join(' ')).toContain(
    'graphic area is assumed to start at 0x1000, with 32 bytes per line',
  );
});
