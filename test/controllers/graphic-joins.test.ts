// Healthy firmware that uses most of each graphic controller, caught late, cut short, with a gap, or with too few probes.
import { describe, expect, test } from 'vitest';
import { EpsonDriver, Lh155Driver, ToshibaDriver } from '../../samples/generator/drivers.ts';
import { MS, ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { range } from '../../shared/base/arrays.ts';
import { analyse, analyseFile, litPixels } from '../support/engine.ts';
import { oneIn, spread } from '../support/sweep.ts';

const read = (driver, rs, ...bytes) => (bytes.forEach((byte) => driver.host.read(rs, byte)), driver);

function sharp(driver) {
  driver.reset().command(0xb9).wait(MS).command(0xf1, 0xe0, 0xf0, 0x94, 0x63, 0x70, 0xa2, 0xba, 0x81);
  read(driver.at(3, 4).data(0).at(3, 3).data(0x11, 0x22).at(3, 4), 0, 0, 0x22);
  read(driver.command(0xca), 1, 2);
  return driver.at(0, 0x41).data(0).at(1, 15).data(1);
}

function epson(driver) {
  driver
    .wake()
    .command(0x4a)
    .wait(41 * MS)
    .command(0xaf);
  for (const column of range(3)) driver.at(column, 0).command(0x5c, 1, 2, 3, 4);
  read(read(driver.command(0xb6), 1, 0x10), 0, 0xe3)
    .command(0x94)
    .command(0xa6)
    .command(0xaf);
  driver
    .command(0xae)
    .command(0x95)
    .wait(11 * MS)
    .command(0x94)
    .wait(41 * MS)
    .command(0xaf);
  return driver.at(9, 1).command(0x5c, 1);
}

function toshiba(driver) {
  driver.initialise().command(0x98).put(0x810, [1, 2, 3]).word(0x24, 0x810).command(0xb1);
  for (const byte of [1, 2]) read(read(driver, 1, 0xa4), 0, byte);
  read(read(driver.send(1, 0xb2, 0xa4).command(0xe0), 1, 0xa3), 0, 3);
  read(read(driver.command(0xc5), 1, 0xa0, 0xa3), 0, 3);
  return driver.put(0x800, [0x80]);
}

/** The module, its probes, its driver, its firmware, and a pixel that the last byte lights. */
const RUNS = [
  ['lr0g904', PROBES.bus68, Lh155Driver, sharp, '8,15'],
  ['eg7504', PROBES.bus80, EpsonDriver, epson, '9,8'],
  ['lh240128', PROBES.bus80, ToshibaDriver, toshiba, '0,0'],
];

const complaintsOf = ({ findings, unconfirmed }) => [...findings, ...unconfirmed].map(({ rule }) => rule);

/** The rows at which the bus is idle between two transfers. */
function idleRows({ names, rows }) {
  const [select, reset] = [names.indexOf('CS'), names.indexOf('RES')];
  return range(rows.length).filter((row) => rows[row].levels[select] && rows[row].levels[reset]);
}

function vcdOf(recording, first, last) {
  const rows = recording.rows.slice(first, last + 1);
  return Object.assign(Object.create(recording), { rows, now: rows.at(-1).time }).toVcd();
}

function vcdWithGap(recording, first, last) {
  const resumed = vcdOf(recording, last, Infinity).split('$enddefinitions $end\n')[1];
  const before = vcdOf(recording, 0, first).replace(/#\d+\n$/, `#${recording.rows[first].time + 500} $dumpoff $end\n`);
  return before + resumed.replace(/^(#\d+) (.*)/, '$1 $$dumpon $2 $$end');
}

describe.each(RUNS)('%s', (module, probes, Driver, firmware, lastPixel) => {
  const record = (without = []) => {
    const kept = Object.entries(probes).filter(([name]) => !without.includes(name));
    return firmware(new Driver(new ParallelHost(Object.fromEntries(kept))));
  };
  const { recording } = record().host;
  const idle = idleRows(recording);
  const check = (vcd) =>
    analyseFile(vcd, { module, resolutionNs: 0, map: Object.fromEntries(recording.names.map((name) => [name, name])) });

  test('wherever the capture starts or ends, there is no finding, confirmed or not', async () => {
    for (const row of spread(idle.slice(3, -3), oneIn(4))) {
      expect([row, complaintsOf(await check(vcdOf(recording, row, Infinity)))]).toEqual([row, []]);
      if (row % 3 === 0) expect([row, complaintsOf(await check(vcdOf(recording, 0, row)))]).toEqual([row, []]);
    }
  });

  test('a gap gives no finding: RAM becomes unknown, and drawing goes on', async () => {
    for (const index of spread(range(idle.length - 20, 2), oneIn(4))) {
      const analysis = await check(vcdWithGap(recording, idle[index], idle[index + 1 + (index % 5)]));
      expect([index, analysis.capture.gaps.length, complaintsOf(analysis)]).toEqual([index, 1, []]);
      expect([index, litPixels(analysis).length > 0]).toEqual([index, true]);
    }
    expect(litPixels(await check(vcdWithGap(recording, idle.at(-3), idle.at(-1))))).toEqual([]);
  });

  test('the inspector tells assumed registers from those that were seen', async () => {
    const assumedIn = ({ model, run }) =>
      model.registers(run.finalState).filter(({ meaning }) => /assumed/.test(meaning));
    const [whole, late] = await Promise.all([0, idle.at(-8)].map((row) => check(vcdOf(recording, row, Infinity))));
    expect(assumedIn(late).length).toBeGreaterThan(assumedIn(whole).length + 4);
  });

  test.each([[['D0']], [['D7']], [['D0', 'D1', 'D2', 'D3']], [range(8).map((bit) => `D${bit}`)]])(
    'without %j no command is named, and the whole screen is unknown',
    async (lines) => {
      const analysis = await analyse(record(lines), module);
      const { commands, transfers } = analysis;
      expect([complaintsOf(analysis), new Set(analysis.screenAt().dots)]).toEqual([[], new Set([2])]);
      for (const step of range(transfers.count))
        expect(commands.words(step)).toMatch(/^Reset|^Dummy|unknown|^Status [01]*\?|^Read register|does not show/i);
    },
  );

  test('with no probe on RES, a firmware that is reset at any point and starts again is not blamed', async () => {
    for (const index of spread(
      range(idle.length - 4, 4).filter((index) => index % 3 === 0),
      oneIn(4),
    )) {
      const driver = record();
      const { rows } = driver.host.recording;
      rows.length = idle[index] + 1;
      const analysis = await analyse(firmware(driver), module, { map: { RES: 'none' } });
      expect([index, complaintsOf(analysis), litPixels(analysis).includes(lastPixel)]).toEqual([index, [], true]);
    }
  });
});
