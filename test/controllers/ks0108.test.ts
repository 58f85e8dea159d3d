import { expect, test } from 'vitest';
import { US } from '../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { heartMonitor, powerMeter } from '../../samples/generator/pictures.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { ScreenView } from '../../shared/session/screen-view.ts';
import { analyse, figuresOf, findingOf, idsOf, lastWords, litPixels, rulesOf } from '../support/engine.ts';
import { without } from '../support/worse.ts';

const ID = 'ks0108-128x64';
const [LEFT, RIGHT, BOTH] = [1, 2, 3];
const ready = () => new Ks0108Driver().initialise();
const read = (driver, rs, ...bytes) => (bytes.forEach((byte) => driver.host.read(rs, byte)), driver);

test('the limits are the datasheet’s', () => {
  expect(figuresOf(ID, '68', 5)).toBe(
    'tC 1000, tWH 450, tWL 450, tASU 140, tAH 10, tDSU 200, tDHW 10, tD 320, tDHR 20, tR/tF 25, tRS 1000, tR-RES 200',
  );
});

test.each([
  ['Display: off (CS2)', (driver) => driver.at(BOTH, 0, 0).data(1).select(RIGHT).command(0x3e), ['0,0']],
  ['Column: 63 (CS1)', (driver) => driver.at(LEFT, 63, 0).data(1, 2).command(0x7f), ['63,0', '0,1']],
  ['Page: 7 (CS1+CS2)', (driver) => driver.at(BOTH, 1, 7).data(0x80).command(0xbf), ['1,63', '65,63']],
  ['Start line: 3 (CS2)', (driver) => driver.at(BOTH, 0, 0).data(1).select(RIGHT).command(0xc3), ['0,0', '64,61']],
  ['Status 0x20: ready, display off', (driver) => read(driver.select(LEFT), 0, 0x20), []],
  ['Write 0x04 to CS2 page 2, column 9', (driver) => driver.at(RIGHT, 9, 2).data(4), ['73,18']],
  [
    'Read 0x01 from CS1 page 0, column 5',
    (driver) => read(driver.at(LEFT, 5, 0).data(1).at(LEFT, 5, 0), 1, 0x77, 1),
    ['5,0'],
  ],
])('%s', async (words, act, pixels) => {
  const analysis = await analyse(act(ready()), ID);
  expect([lastWords(analysis), litPixels(analysis)]).toEqual([words, pixels]);
});

test.each([
  [['undefined-command'], (driver) => driver.command(0x3d)],
  [['bus-conflict'], (driver) => read(driver.select(BOTH), 0, 0)],
  [['readback-mismatch'], (driver) => read(driver.at(LEFT, 5, 0).data(1).at(LEFT, 5, 0), 1, 0, 3)],
  [['chip-off'], (driver) => driver.at(RIGHT, 0, 0).data(1).command(0x3e)],
  [
    ['not-ready'],
    (driver) =>
      read(driver.select(LEFT), 0, 0x80)
        .wait(-5 * US)
        .command(0xc0),
  ],
  [['never-ready'], (driver) => read(driver.select(LEFT), 0, ...Array(20).fill(0x80))],
])('%s', async (rules, act) => {
  expect(rulesOf(await analyse(act(ready()), ID))).toEqual(rules);
});

test.each([
  [2499, undefined, ['busy']],
  [2500, undefined, ['busy-margin']],
  [12_000, undefined, []],
  [12_000, 200e3, ['busy']],
  [6000, 500e3, []],
])('%i ns between two writes to one chip, with a clock of %s', async (gap, foscHz, rules) => {
  const run = (wait) => {
    const driver = ready()
      .wait(20 * US)
      .select(LEFT);
    driver.host.timing.pause = wait - 380;
    return analyse(driver.command(0xc0, 0xc0).select(RIGHT).command(0xc0), ID, { foscHz });
  };
  const faults = ({ findings }) =>
    findings.filter(({ occurrences }) => occurrences.steps.subarray(0, occurrences.count).includes(7));
  const found = faults(await run(gap));
  expect(found.map(({ rule }) => rule)).toEqual(rules);
  for (const { fix } of found) expect(faults(await run(1000 * /at least ([\d.]+) µs/.exec(fix)[1]))).toEqual([]);
});

test('a select is timed as an address line', async () => {
  const driver = ready();
  driver.host.timing.setup = 139;
  expect(findingOf(await analyse(driver.select(LEFT).command(0xc0), ID), 'tASU').message).toContain('139 ns');
});

test.each([
  ['by their names', () => new Ks0108Driver(['/CS1', '/CS2'], true).initialise(), ID],
  ['by writes to both', () => new Ks0108Driver(['CS1', 'CS2'], true).initialise().select(BOTH).command(0x3f, 0xc0), ID],
  [
    'by the module',
    () => new Ks0108Driver(['CS1', 'CS2'], true).initialise(),
    { ...findModule(ID), board: { selects: 'low' } },
  ],
])('selects are active low %s', async (_, driver, module) => {
  expect(litPixels(await analyse(driver().at(RIGHT, 0, 0).data(1), module))).toEqual(['64,0']);
});

test('two lines that are decoded reach three chips', async () => {
  const driver = new Ks0108Driver().reset();
  for (const code of [0, 2, 1]) driver.at(code, code, 0).command(0x3f).data(1);
  expect(litPixels(await analyse(driver.select(3).data(0xff), 'ks0108-192x64'))).toEqual(['0,0', '66,0', '129,0']);
});

test('a select that is stuck is named, with the chip that gets nothing', async () => {
  const driver = new Ks0108Driver(['nCS1', 'nCS2', 'nCS3'], true).initialise();
  const select = driver.select.bind(driver);
  driver.select = (mask) => select((mask & 2) | 4);
  const { diagnoses } = await analyse(driver.draw(powerMeter(192, 64)), 'ks0108-192x64');
  expect(diagnoses[0].cause).toMatch(/CS3 is stuck: it is active for every data byte.*CS1 receives no data/);
});

test('with no probe on RW, status polls cause no violation', async () => {
  const driver = ready().at(LEFT, 0, 0);
  for (const byte of heartMonitor().pageBytes(0)) read(driver, 0, 0).data(byte);
  const analysis = await analyse(without(driver.host.recording, 'RW'), ID);
  expect([rulesOf(analysis), idsOf(analysis)]).toEqual([[], ['missing-probe']]);
});

test('a write to both chips is found from either half', async () => {
  const view = new ScreenView(await analyse(ready().at(BOTH, 3, 0).data(1), ID));
  expect(view.history(Infinity, 67, 0).writes).toMatchObject([{ words: 'Write 0x01 to CS1+CS2 page 0, column 3' }]);
});
