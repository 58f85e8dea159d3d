import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { tftOnSpi } from '../../samples/generator/tft-scenes.ts';
import { everyOccurrence } from '../../shared/analysis/every-occurrence.ts';
import { toCsv } from '../../shared/report/csv.ts';
import { reportOf } from '../../shared/report/report.ts';
import { analyse, characterDriver, findingOf } from '../support/engine.ts';
import { flat, ILI, ready } from '../support/tft.ts';

const csvOf = (analysis, maxRows) => toCsv({ ...reportOf(analysis, { name: 'capture' }), maxRows });

test('each clock has its row, even where the analysis keeps one for each byte', async () => {
  const driver = tftOnSpi();
  driver.host.halfPeriod = 39;
  const analysis = await analyse(ready(ILI, driver).draw(flat(100, 70, 0)), ILI);
  const { rows, names } = driver.host.recording;
  const clock = names.indexOf('SCL');
  const falls = rows
    .filter(({ levels }, row) => rows[row - 1]?.levels[clock] && !levels[clock])
    .map(({ time }) => time);
  const { listed, occurrences } = findingOf(analysis, 'twrh');
  expect(listed).toBeLessThan(falls.length);

  const pieces = csvOf({ __proto__: analysis, findings: [findingOf(analysis, 'twrh')] });
  const times = [...pieces].flatMap((piece) => piece.match(/(?<=^twrh,error,false,)\d+/gm).map(Number));
  expect(times.join()).toBe(falls.join());
  const inBatches = Array.from(everyOccurrence(analysis, occurrences, 50_001), ({ to }) => to / 1000);
  expect(inBatches.join()).toBe(falls.join());
});

describe('a cap on the rows of a rule', () => {
  async function rowsOf(maxRows) {
    const driver = characterDriver(8).initialise();
    for (const width of [200, 190, 100, 180, 170]) {
      driver.host.timing.width = width;
      driver.print('x');
    }
    const text = [...csvOf(await analyse(driver, 'dem16481'), maxRows)].join('');
    return Papa.parse(text.trim(), { header: true }).data.filter(({ rule }) => rule === 'tW');
  }

  test.each([
    [1, [100], '4 more of this rule are left out.'],
    [2, [200, 100], '3 more of this rule are left out.'],
    [3, [200, 190, 100], '2 more of this rule are left out.'],
    [4, [200, 190, 100, 180], '1 more of this rule is left out.'],
    [5, [200, 190, 100, 180, 170], undefined],
  ])('of %i keeps the first ones and the worst', async (maxRows, widths, remark) => {
    const rows = await rowsOf(maxRows);
    expect(rows.map((row) => Number(row.measured_ns))).toEqual(widths);
    expect(rows.at(-1).message.match(/\d+ more .*/)?.[0]).toBe(remark);
  });
});
