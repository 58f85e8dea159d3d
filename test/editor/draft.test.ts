import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SCENES } from '../../samples/generator/scenes.ts';
import { build } from '../../shared/editor/build.ts';
import {
  addableParameters,
  draftOf,
  tableBusesOf,
  withNewRow,
  withSupply,
  withValue,
} from '../../shared/editor/draft.ts';
import { PARAMETERS } from '../../shared/editor/parameters.ts';
import { parseLimit } from '../../shared/editor/quantities.ts';
import { verdictOf } from '../../shared/explain/verdict.ts';
import { findModule, MODULES } from '../../shared/modules/registry.ts';
import { tryModule } from '../../shared/session/module-trial.ts';
import { MODULE_FILE } from '../../shared/stored/module-file.ts';
import { formatStored, parseStored } from '../../shared/stored/versioned.ts';
import { INTERVAL_NAMES } from '../../shared/timing/intervals.ts';
import { analyseFile, read, timingOf } from '../support/engine.ts';
import { opening } from '../support/shuffling.ts';
import { vcdOf } from '../support/vcd.ts';

const stored = (module) => parseStored(MODULE_FILE, formatStored(MODULE_FILE, module), 'module.json');
const typing = (draft, interval, text) => ({
  ...draft,
  rows: draft.rows.map((row) => (row.interval === interval ? withValue(row, text) : row)),
});
const dem = () => draftOf(findModule('dem16481'), false);
const limitOf = ({ table }, interval) => table.limits.find((limit) => limit.interval === interval);

test.each([
  ['40', 40],
  ['1,2 us', 1200],
  ['1,400', 1400],
  ['0,450 µs', 450],
  ['400 kHz', 2500],
  ['0', 0],
  ...['fast', '-5', '2 s', '0 Hz', '5 V', '1e999'].map((text) => [text, undefined]),
])('the limit %j is %s ns', (text, ns) => expect(parseLimit(text, 'clockCycle').value).toBe(ns));

test('every interval can be added on some bus', () => {
  const offered = Object.values(PARAMETERS).flatMap((all) => all.map(({ interval }) => interval));
  expect(new Set(offered)).toEqual(new Set(INTERVAL_NAMES));
});

test('every listed module gives a valid file on each bus, with every row that can be added', () => {
  for (const base of MODULES)
    for (const bus of tableBusesOf(base)) {
      let draft = draftOf(base, false, bus);
      expect(build(draft).table.limits).toMatchObject(draft.table.limits);
      for (const { interval } of addableParameters(draft)) draft = typing(withNewRow(draft, interval), interval, '5');
      const { module, problems } = build(draft);
      expect(problems, `${base.id} ${bus}`).toEqual({});
      expect(stored(module)).toEqual(module);
    }
});

test.each(['module-v1.json', 'module-v2.json'])('%s comes out of the editor as it went in', (file) => {
  const module = parseStored(MODULE_FILE, readFileSync(`test/stored/${file}`, 'utf8'), file);
  expect(build(draftOf(module, true)).module).toEqual(module);
});

test('borrowed limits follow the supply and cite their source, and typed ones do neither', () => {
  const built = build(withSupply(typing(dem(), 'dataSetup', '77'), '3,3 V'));
  expect(built.table).toMatchObject({ vddMin: 2.7, vddMax: 4.5, section: 'My module datasheet' });
  expect(limitOf(built, 'cycle')).toMatchObject({ ns: 1400, section: 'DEM 16481 §13-2-1' });
  expect(limitOf(built, 'dataSetup')).toEqual({
    symbol: 'tSU2',
    name: 'Data setup time',
    interval: 'dataSetup',
    ns: 77,
    on: 'write',
  });
});

test('a second supply adds a table to the user’s module', () => {
  const { module } = build(typing(withSupply(draftOf(build(dem()).module, true), '3'), 'cycle', '2 us'));
  expect(stored(module).tables.map(({ vddMin, limits }) => [vddMin, limits[0].ns])).toEqual([
    [4.5, 500],
    [2.7, 2000],
  ]);
});

test.each([
  [{ name: ' ' }, 'name'],
  [{ width: '16.5' }, 'width'],
  [{ width: '40' }, 'width'],
  [{ height: '3' }, 'height'],
  [{ vdd: 'five' }, 'vdd'],
  [{ vdd: '3' }, 'vdd'],
  [{ vddMax: '2' }, 'vddMax'],
  [{ rows: [{ ...dem().rows[0], symbol: 't C' }] }, 'symbol-1'],
  [{ rows: [{ ...dem().rows[0], symbol: 'busy' }] }, 'symbol-1'],
  [{ rows: [{ ...dem().rows[1], value: '4 MHz' }] }, 'value-2'],
  [{ rows: [dem().rows[1], { ...dem().rows[2], on: undefined }] }, 'on-3'],
])('bad input %# has a message at its cell, and the rest is still a module', (changes, cell) => {
  const { module, problems } = build({ ...dem(), ...changes });
  expect(Object.keys(problems)).toEqual([cell]);
  expect(stored(module)).toEqual(module);
});

test('rows that share a symbol each get a verdict', async () => {
  const { module, rows } = build(typing(typing(dem(), 'width', '1'), 'recovery', '1 s'));
  const trial = tryModule(await read(readFileSync('samples/dem16481-clean.vcd')), {}, module, rows);
  expect([trial.rows[2].timing.status, trial.rows[4].timing.status, trial.verdict.kind]).toEqual([
    'pass',
    'violation',
    'fail',
  ]);
});

describe.each([
  ['any-bus', 'lh240128-clean.vcd', '80', 'width'],
  ['any-bus', 'lr0g904-clean.vcd', '68', 'width'],
  ['any-bus', 'pg12864-serial.vcd', 'serial', 'clockHigh'],
  ['any-paged', 'ssd1306-clean.vcd.gz', 'i2c', 'clockHigh'],
  ['any-tft', 'st7735-80x160-spi.vcd.gz', 'serial', 'clockHigh'],
])('%s with limits, on %s', (id, file, bus, interval) => {
  test('finds a violation, and says that the timing is checked', async () => {
    const contents = vcdOf(opening(SCENES[file]()), 50);
    const { module, table } = build(typing(draftOf(findModule(id), false, bus), interval, '1 ms'));
    const analysis = await analyseFile(contents, { module: stored(module) });
    expect(timingOf(analysis, table.limits[0].symbol)).toMatchObject({ section: 'My module datasheet' });
    expect(analysis.findings.map(({ rule }) => rule)).toEqual([table.limits[0].symbol]);
    expect(verdictOf(analysis).kind).toBe('fail');
    expect(analysis.limitations.find((limitation) => limitation.id === 'unlisted-chip').cause).toContain(
      'is checked against',
    );
  });
});
