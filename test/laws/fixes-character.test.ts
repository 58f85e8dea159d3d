// Each fix works: firmware that does what a fix says, to the letter, gets a clean run.
import { describe, expect, test } from 'vitest';
import { MS, US } from '../../samples/generator/hosts.ts';
import { analyse, characterDriver, findingOf, rulesOf, textOf } from '../support/engine.ts';

const NS_OF = { ns: 1, µs: US, ms: MS };
const bytesIn = (text) => text.match(/0x[0-9A-F]+/g).map(Number);

/** "Wait at least 2.2 ms after X and at least 56 µs after Y" gives { X: 2200000, Y: 56000 }. */
function waitsIn(fix) {
  const found = [...fix.matchAll(/at least ([\driver.]+) (\S+) after (.+?)(?=,| and at least|\.$)/g)];
  expect(found).not.toEqual([]);
  return Object.fromEntries(found.map(([, number, unit, what]) => [what, Math.round(number * NS_OF[unit])]));
}

/** Each wait runs exactly from one strobe's close to the next one's open. */
function firmware(width, waits) {
  const driver = characterDriver(width, { VDD: 0 }).wait(MS);
  const { setup, hold, pause } = driver.host.timing;
  const after = (what) => (waits[what] ?? 50 * MS) - setup - hold - pause;
  driver.host.recording.set({ VDD: 1 });
  driver.wait((waits['power-on'] ?? 50 * MS) - setup);
  for (const what of ['the first Function Set', 'the second Function Set'])
    driver.pulse(0, 0x30, after(what in waits ? what : 'Function Set'));
  driver.pulse(0, 0x30, after('Function Set'));
  if (width === 4) driver.pulse(0, 0x20, after('Function Set'));
  const send = (what, byte, rs = 0) => driver.send(rs, byte, after(what));
  send('Function Set', width === 4 ? 0x28 : 0x38);
  send('Display On/Off Control', 0x0c);
  send('Clear Display (0x01)', 0x01);
  send('Entry Mode Set', 0x06);
  send('Set CGRAM Address', 0x40);
  send('Write Data to CGRAM', 0x1f, 1);
  send('Return Home (0x02)', 0x02);
  send('Cursor or Display Shift', 0x14);
  send('Set DDRAM Address', 0x80);
  for (const byte of [0x6f, 0x6b]) send('Write Data to DDRAM', byte, 1);
  return driver;
}

const every = (names, ns) => Object.fromEntries(names.map((name) => [name, ns]));
const SLOW = ['Clear Display (0x01)', 'Return Home (0x02)'];
const QUICK = [
  'Function Set',
  'Display On/Off Control',
  'Entry Mode Set',
  'Cursor or Display Shift',
  'Set CGRAM Address',
  'Set DDRAM Address',
  'Write Data to CGRAM',
  'Write Data to DDRAM',
];
const OPENING = { 'the first Function Set': 5 * MS, 'the second Function Set': MS };

describe.each(['dem16481', 'hd44780-16x2'].flatMap((module) => [4, 8].map((width) => [module, width])))(
  '%s on %i bits',
  (module, width) => {
    test.each([
      ['busy', every([...SLOW, ...QUICK], 10 * US), {}],
      ['busy', every([...SLOW, ...QUICK], 10 * US), { foscHz: 100e3 }],
      ['busy', every([...SLOW, ...QUICK], 10 * US), { foscHz: 350e3, resolutionNs: 50 }],
      ['busy-margin', { ...every(SLOW, 1600 * US), ...every(QUICK, 45 * US) }, {}],
      ['init-wait', { 'power-on': 2 * MS }, {}],
      ...(module === 'dem16481'
        ? []
        : [['init-wait', { 'power-on': 20 * MS, ...every(Object.keys(OPENING), 80 * US) }, { vdd: 3.3 }]]),
    ])('%s, case %#', async (rule, waits, setup) => {
      const { fix } = findingOf(await analyse(firmware(width, waits), module, setup), rule);
      const fixed = await analyse(firmware(width, { ...waits, ...waitsIn(fix) }), module, setup);
      expect([rulesOf(fixed), fixed.unresolved, textOf(fixed)[0]]).toEqual([[], [], 'ok']);
    });
  },
);

test.each([undefined, 100e3])('busy-flag-wait, with the oscillator at %s', async (foscHz) => {
  const polled = (wait) => {
    const driver = characterDriver(8)
      .command(0x01)
      .wait(5 * MS)
      .send(0, 0x0c, 30 * US);
    driver.host.timing = { setup: 60, width: 240, hold: 30, pause: 200, access: 80 };
    for (const flag of [0x80, 0x00]) driver.host.read(0, flag);
    return analyse(driver.wait(wait).print('a'), 'dem16481', { foscHz });
  };
  const { fix } = findingOf(await polled(0), 'busy-flag-wait');
  expect(rulesOf(await polled(waitsIn(fix)['the busy flag reads 0']))).toEqual([]);
});

test.each([
  ['dem16481', [0x14, 0x54]],
  ['hd44780-20x4', [0x10, 0x50]],
])('row-offset on the %s', async (module, wrong) => {
  const printedAt = ([third, fourth]) =>
    analyse(characterDriver().initialise().print('third', third).print('fourth', fourth), module);
  const fixed = await printedAt(bytesIn(findingOf(await printedAt(wrong), 'row-offset').fix));
  expect([rulesOf(fixed), textOf(fixed)]).toEqual([[], ['', '', 'third', 'fourth']]);
});

test('address-range', async () => {
  const setting = (functionSet, addresses) =>
    analyse(
      characterDriver(8)
        .initialise()
        .command(functionSet, ...addresses.map((address) => 0x80 | address)),
      'hd44780-16x2',
    );
  const bounds = bytesIn(findingOf(await setting(0x38, [0x30]), 'address-range').fix);
  expect([rulesOf(await setting(0x38, bounds.slice(0, 4))), rulesOf(await setting(0x30, bounds.slice(4)))]).toEqual([
    [],
    [],
  ]);
});

test('nibble-desync', async () => {
  const switchedBy = (nibbles) => {
    const driver = characterDriver().wake();
    for (const nibble of nibbles) driver.pulse(0, nibble << 4, 100 * US);
    return analyse(driver.configure().print('ok').print('ok', 0x40), 'hd44780-16x2');
  };
  const fixed = await switchedBy(bytesIn(findingOf(await switchedBy([2, 2]), 'nibble-desync').fix));
  expect([rulesOf(fixed), textOf(fixed)]).toEqual([[], ['ok', 'ok']]);
});

test.each([
  [
    'never initialised',
    (driver, codes) =>
      driver
        .wake()
        .command(0x38, ...codes)
        .print('ok', 0x40),
  ],
  [
    'switched off',
    (driver, codes) =>
      driver
        .initialise()
        .command(0x08)
        .print('ok', 0x40)
        .command(...codes),
  ],
  [
    'in one-line mode',
    (driver, codes) =>
      driver
        .initialise()
        .command(codes.at(-1) ?? 0x30)
        .print('ok', 0x40),
  ],
])('a display that is blank because it is %s', async (_, act) => {
  const sending = (codes) => analyse(act(characterDriver(8), codes), 'hd44780-16x2');
  const fixed = await sending(bytesIn((await sending([])).diagnoses.find(({ id }) => id === 'blank').fix));
  expect([rulesOf(fixed), fixed.diagnoses, textOf(fixed)[1]]).toEqual([[], [], 'ok']);
});
