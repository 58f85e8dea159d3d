import { describe, expect, test } from 'vitest';
import { MS, US } from '../../samples/generator/hosts.ts';
import { St7920Driver, st7920On, St7920SerialHost } from '../../samples/generator/st7920-scenes.ts';
import {
  analyse,
  figuresOf,
  findingOf,
  idsOf,
  lastWords,
  litPixels,
  registersOf,
  rulesOf,
  textOf,
} from '../support/engine.ts';

const ID = 'st7920-128x64';
const serial = () => new St7920Driver(new St7920SerialHost());
const BUSES = { '8 bits': () => st7920On(8), '4 bits': () => st7920On(4), serial };
const word = (driver, row, column, ...bytes) => driver.command(0x80 | row, 0x80 | column).data(...bytes);
const read = (driver, rs, ...bytes) => (
  bytes.forEach((byte) => (driver.host.read(rs, byte), driver.wait(90 * US))),
  driver
);

test.each([
  ['68', 5, 'tC 1200, tPW 140, tAS 10, tAH 20, tDSW 40, tH 20, tDDR 100, tR/tF 25, tRW 10000'],
  ['68', 3.3, 'tC 1800, tPW 160/320, tAS 10, tAH 20, tDSW 40, tH 20, tDDR 260, tR/tF 25, tRW 10000'],
  ['serial', 5, 'tSCYC 400, tSHW 200, tSLW 200, tSDS 40, tSDH 40, tCSS 60, tCSH 60, tRW 10000'],
  ['serial', 3.3, 'tSCYC 600, tSHW 300, tSLW 300, tSDS 40, tSDH 40, tCSS 60, tCSH 60, tRW 10000'],
])('the limits of the %s bus at %s V are the datasheet’s', (bus, vdd, figures) => {
  expect(figuresOf(ID, bus, vdd)).toBe(figures);
});

describe.each(Object.entries(BUSES))('%s', (_, driver) => {
  test.each([
    ['Clear Display', (driver) => driver.print(0x90, 'ab').command(0x01), { AC: '0' }, ['', '']],
    ['Return Home', (driver) => driver.print(0x80, 'ab').command(0x18, 0x02), { AC: '0', Shift: '0' }, ['ab', '']],
    [
      'Entry Mode: decrement',
      (driver) => driver.command(0x04).print(0x81, 'cdab').command(0x04),
      { 'I/D': '0' },
      ['abcd', ''],
    ],
    [
      'Entry Mode: increment, shifting the display',
      (driver) => driver.command(0x07).print(0x82, 'ab').command(0x07),
      { S: '1' },
      ['  ab', ''],
    ],
    ['Display Control: display on, cursor on, blink off', (driver) => driver.command(0x0e), { D: '1', C: '1', B: '0' }],
    ['Shift: cursor right', (driver) => driver.command(0x14), { AC: '1' }],
    ['Shift: display right', (driver) => driver.print(0x80, 'ab').command(0x1c), { Shift: '15' }, ['  ab', '']],
    ['Set CGRAM Address: glyph 2, row 1', (driver) => driver.command(0x61), { AC: '33' }],
    [
      'Set DDRAM Address: 0x91 (row 2, column 3)',
      (driver) => driver.print(0x91, 'two').command(0x91),
      { AC: '17' },
      ['', '  two'],
    ],
    ['Standby', (driver) => driver.mode(4).command(0x01), { Standby: '1' }],
    ['Scroll or CGRAM Select: scroll', (driver) => driver.mode(4).command(0x03), { SR: '1' }],
    ['Reverse: line 1', (driver) => driver.mode(4).command(0x04, 0x04, 0x05), { Reverse: '1' }],
    [
      'Vertical Scroll: 16 pixels',
      (driver) => driver.print(0x90, 'up').mode(4).command(0x03, 0x50),
      { Scroll: '16' },
      ['up', ''],
    ],
    ['Set GDRAM Address: row 5, word 9', (driver) => word(driver.mode(4, 6), 5, 9), { AC: '89', G: '1', RE: '1' }],
  ])('%s', async (words, act, registers, text) => {
    const analysis = await analyse(act(driver().initialise()), ID);
    expect([lastWords(analysis), rulesOf(analysis)]).toEqual([words, []]);
    expect(registersOf(analysis)).toMatchObject(registers);
    if (text) expect(textOf(analysis).slice(0, 2)).toEqual(text);
  });

  test('graphics fold at word 8, stay on in the basic set, and combine with a glyph by XOR', async () => {
    const drawn = word(word(driver().initialise().mode(4, 6), 3, 8, 0x80, 0x01), 0, 0, 0xc0, 0).mode(0);
    const analysis = await analyse(drawn.command(0x50).data(0x60, 0).command(0x80).data(0, 2), ID);
    expect(litPixels(analysis)).toEqual(['0,0', '2,0', '0,35', '15,35']);
  });
});

test.each([
  ['function-set-order', (driver) => driver.command(0x36)],
  ['wrong-instruction-set', (driver) => driver.mode(4).command(0x0c)],
  ['wrong-instruction-set', (driver) => driver.mode(4).command(0x03).mode(0).command(0x40)],
  ['missing-operand', (driver) => driver.mode(4).command(0x81).data(1, 1)],
  ['address-range', (driver) => driver.command(0xc0)],
  ['address-range', (driver) => driver.mode(4).command(0x80, 0x90)],
  ['half-word', (driver) => word(driver.mode(4), 0, 0, 1).mode(0)],
  ['wide-character-split', (driver) => driver.print(0x80, 'a\xb0\xa1')],
  ['undefined-command', (driver) => driver.command(0)],
  ['readback-mismatch', (driver) => read(driver.print(0x80, 'ab').command(0x80), 1, 0, 0x61, 0x63)],
  ['never-ready', (driver) => read(driver, 0, ...Array(90).fill(0x80))],
  ['not-ready', (driver) => (driver.host.read(0, 0), driver.host.read(0, 0x80), driver.command(0x0c))],
])('%s, case %#', async (rule, act) => {
  expect(rulesOf(await analyse(act(st7920On(8).initialise()), ID))).toEqual([rule]);
});

test('the fix for function-set-order works', async () => {
  const run = (...codes) =>
    analyse(
      st7920On(8)
        .initialise()
        .command(...codes),
      ID,
    );
  const fixed = await run(
    ...findingOf(await run(0x3e), 'function-set-order')
      .fix.match(/0x../g)
      .map(Number),
  );
  expect([rulesOf(fixed), registersOf(fixed).G]).toEqual([[], '1']);
});

test.each([
  ['partial-byte', [0xfa, 0x40]],
  ['partial-byte', [0xfa, 0x40, 0xfa, 0x40, 0x10]],
  ['missing-sync', [0x40, 0x10]],
  ['frame-padding', [0xfa, 0x42, 0x10]],
  ['serial-read', [0xfc, 0, 0]],
  ['deselected-clock', [0x55], 0],
])('%s on the serial bus, case %#', async (rule, bytes, CS) => {
  const driver = serial().initialise();
  driver.host.clock(bytes, CS);
  expect(rulesOf(await analyse(driver, ID))).toEqual([rule]);
});

test('the serial bus is found under the names RS, RW and E', async () => {
  const { recording } = serial().initialise().print(0x80, 'Hello').print(0x90, 'serial bus').host;
  const analysis = await analyse(recording.reprobe({ RS: 'CS', RW: 'SDA', E: 'SCL' }));
  expect([analysis.module.id, textOf(analysis)[1]]).toEqual([ID, 'serial bus']);
});

test('text alone is told from an HD44780’s by its rows', async () => {
  const driver = st7920On(8).initialise().print(0x80, 'First').print(0x90, 'Second').print(0x88, 'Third');
  expect(textOf(await analyse(driver))).toEqual(['First', 'Second', 'Third', '']);
});

test.each([[[3, 3, 3, 2]], [[2]], [[2, 0]]])('4 bits are entered by the nibbles %j', async (nibbles) => {
  const driver = st7920On(4).reset();
  for (const nibble of nibbles) {
    driver.host.write(0, nibble << 4);
    driver.wait(MS);
  }
  const analysis = await analyse(driver.mode(0).command(0x0c, 0x01).print(0x80, 'ok'), ID);
  expect([textOf(analysis)[0], rulesOf(analysis)]).toEqual(['ok', []]);
});

test('a fast driver on the parallel bus violates the 72 µs, and is told a wait that is long enough', async () => {
  const run = (pause) => analyse(Object.assign(st7920On(8).initialise(), { pause }).print(0x80, 'quick'), ID);
  const fast = await run(10 * US);
  const { weight, fix } = findingOf(fast, 'busy');
  expect([weight, textOf(fast)[0]]).toEqual(['risks', 'quick']);
  expect(rulesOf(await run(/at least ([\d.]+) µs/.exec(fix)[1] * US - 1880))).toEqual([]);
});

test('text that runs off row 1 is found here too', async () => {
  expect(idsOf(await analyse(st7920On(8).initialise().print(0x80, 'More than sixteen letters'), ID))).toEqual([
    'row-overflow',
  ]);
});
