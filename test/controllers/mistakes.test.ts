// Each mistake beside a similar capture that is correct.
import { expect, test } from 'vitest';
import { CharacterDriver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { BackpackHost, ControlByteHost, mcp23008Host } from '../../samples/generator/i2c-hosts.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { verdictOf } from '../../shared/explain/verdict.ts';
import { reportOf } from '../../shared/report/report.ts';
import { summaryOf } from '../../shared/report/summary.ts';
import { analyse, characterDriver } from '../support/engine.ts';

const ready = () => characterDriver().initialise();
const utf8 = (text) => Buffer.from(text).toString('latin1');
const times = (count, driver, act) =>
  Array.from({ length: count }).reduce((driver, _, turn) => act(driver, turn), driver);
const BELL = [4, 14, 14, 14, 31, 0, 4, 0];
const toshiba = () =>
  new ToshibaDriver(new ParallelHost(PROBES.bus80)).initialise().command(0x94).put(0, Array(480).fill(0));
const st7032 = () =>
  new CharacterDriver(new ControlByteHost(0x3e), 8)
    .command(0x39, 0x14, 0x70, 0x56, 0x6c, 0x38, 0x0c, 0x01)
    .print('CO2 612');
const shortInit = (driver) =>
  driver
    .wait(900 * MS)
    .pulse(0, 0x20, 5 * MS)
    .command(0x28, 0x0c, 0x01, 0x06);
const behind = (host, changes) => new CharacterDriver(Object.assign(host, changes)).initialise().print('Door closed');

function holdingD5(driver) {
  const write = driver.host.write.bind(driver.host);
  driver.host.write = (rs, byte) => write(rs, byte | 0x20);
  return driver;
}

const CASES = [
  [
    'line-ending',
    'hd44780-16x2',
    () => ready().print('Tank\r\n'),
    () => ready().command(0x40).data(Array(8).fill(BELL).flat()).print('Tank\r\n', 0),
  ],
  [
    'text-in-cgram',
    'hd44780-16x2',
    () => ready().print('Hi').command(0x40).data(BELL).print('Alarm'),
    () => ready().command(0x40).data(BELL).print('Alarm', 0),
  ],
  ['utf8-text', 'hd44780-16x2', () => ready().print(utf8('12 µs')), () => ready().print('\xc3\xbd\xc4 \xe4s')],
  [
    'row-overflow',
    'hd44780-16x2',
    () => ready().print('Seventeen letters'),
    () => ready().print('Seventeen letters').command(0x18),
  ],
  [
    'clear-flicker',
    'hd44780-16x2',
    () => times(12, ready(), (driver) => driver.command(0x01).print('Idle')),
    () =>
      times(12, ready(), (driver) =>
        driver
          .command(0x01)
          .print('Idle')
          .wait(1000 * MS),
      ),
  ],
  [
    'stale-digit',
    'hd44780-16x2',
    () =>
      ready()
        .print('10', 0)
        .wait(99 * MS)
        .print('9', 0),
    () =>
      ready()
        .print('10', 0)
        .wait(99 * MS)
        .print('9 ', 0),
  ],
  [
    'one-line-mode',
    'hd44780-16x2',
    () => ready().command(0x20).print('a').print('b', 0x40),
    () => ready().command(0x20).print('a'),
  ],
  [
    'split-row',
    'hd44780-16x1',
    () => ready().command(0x20).print('Nine char'),
    () => ready().print('Nine cha').print('r', 0x40),
  ],
  ['second-enable', 'hd44780-40x4', () => behind(new BackpackHost()).print('third', 0x28), undefined],
  [
    'warm-start',
    'hd44780-16x2',
    () => shortInit(shortInit(characterDriver()).print('Boot 1')).print('Boot 2').print('ready', 0x40),
    () =>
      ready()
        .print('Boot 1')
        .wait(900 * MS)
        .initialise()
        .print('Boot 2'),
  ],
  [
    'stuck-line',
    'hd44780-16x2',
    () => times(4, holdingD5(ready().print('Starting')), (driver) => driver.print('Link up', 0).print('DHCP ok', 0x40)),
    () => times(12, ready(), (driver) => driver.print('10:22', 0)),
  ],
  [
    'backpack-wiring',
    'hd44780-16x2',
    () => behind(new BackpackHost(), { port: { RS: 6, E: 4, D4: 0, light: 0 } }),
    () => behind(new BackpackHost()),
  ],
  ['expander-type', 'hd44780-16x2', () => behind(mcp23008Host(0x3f)), () => behind(mcp23008Host(0x20))],
  [
    'ascii-offset',
    'lh240128',
    () => toshiba().put(0, [...Buffer.from('Feed rate 120')]),
    () => toshiba().print(0, 'Feed rate 120'),
  ],
  [
    'operand-order',
    'lh240128',
    () => times(3, toshiba(), (driver, row) => driver.print(30 * (row + 1) * 256, 'Axis')),
    () => toshiba().print(30, 'Axis'),
  ],
  ['utf8-text', 'lh240128', () => toshiba().print(0, utf8('Spindle 21°C')), () => toshiba().print(0, 'Spindle 21 C')],
  [
    'stale-digit',
    'lh240128',
    () => toshiba().print(0, '100').print(0, '99'),
    () => toshiba().print(0, '100').print(0, '99 '),
  ],
  [
    'stale-digit',
    'hd44780-16x2',
    () => ready().print('T=-1', 0).print('T=0', 0),
    () => ready().print('T=-1', 0).print('T= 0', 0),
  ],
  [
    'stale-digit',
    'hd44780-16x2',
    () => ready().print('W: 125', 0).print('W: 13', 0),
    () => ready().print('125', 0).print('13', 0),
  ],
  ['latin1-text', 'hd44780-16x2', () => ready().print('21\xb0C'), () => ready().print('21\xdfC \xbb\xb0\xcb')],
  [
    'instruction-set',
    'st7032-16x2',
    () => st7032().command(0x39, 0x40).data(BELL).print('\x00', 8),
    () => st7032().command(0x40).data(BELL).print('\x00', 8),
  ],
  [
    'instruction-set',
    'st7032-16x2',
    () =>
      new CharacterDriver(new ControlByteHost(0x3e), 8).command(0x38, 0x14, 0x70, 0x56, 0x6c, 0x0c, 0x01).print('Hi'),
    st7032,
  ],
];
const mistakesOf = ({ diagnoses }) => diagnoses.filter(({ isMistake }) => isMistake).map(({ id }) => id);

test.each(CASES)('%s on the %s', async (id, module, faulty, correct) => {
  const analysis = await analyse(faulty(), module);
  const consequences = explain(analysis).causes.find((cause) => cause.id === id)?.parents ?? {};
  expect(mistakesOf(analysis).filter((mistake) => !(mistake in consequences))).toEqual([id]);
  if (correct) expect(mistakesOf(await analyse(correct(), module))).toEqual([]);
});

test('the ST7032’s booster suits 3.3 V, and not 5 V', async () => {
  const at = async (vdd) => mistakesOf(await analyse(st7032(), 'st7032-16x2', { vdd }));
  expect([await at(3.3), await at(5)]).toEqual([[], ['booster-supply']]);
});

test('a mistake has its cells, its moment and its fix, is counted, and fails nothing', async () => {
  const analysis = await analyse(ready().print(utf8('21°C'), 0x42), 'hd44780-16x2', { failOn: 'warning' });
  const { passed, diagnoses } = summaryOf(reportOf(analysis, { name: 'test' }));
  expect(diagnoses).toMatchObject([
    {
      cells: [
        { row: 1, column: 4 },
        { row: 1, column: 5 },
      ],
      atNs: analysis.transfers.closes[analysis.transfers.count - 5] / 1000,
      fix: 'Send 0xDF for “°”.',
    },
  ]);
  expect([passed, verdictOf(analysis).kind]).toEqual([true, 'warning']);
});

test('letters that all have D6 high are no stuck line', async () => {
  const driver = characterDriver(8).initialise().print('ABCDEFGHIJKLMNOP').print('abcdefghijkl', 0x40);
  expect(mistakesOf(await analyse(driver, 'hd44780-16x2'))).toEqual([]);
});

test('a menu that is cleared at each key press does not flicker', async () => {
  const driver = times(24, ready(), (driver, turn) =>
    driver
      .command(0x01)
      .print(`Item ${turn}`)
      .wait((turn % 4 ? 80 : 900) * MS),
  );
  expect(mistakesOf(await analyse(driver, 'hd44780-16x2'))).toEqual([]);
});
