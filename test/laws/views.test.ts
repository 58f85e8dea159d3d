import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { grown } from '../../shared/base/arrays.ts';
import { commandRecords, toListing } from '../../shared/report/listing.ts';
import { RowList } from '../../shared/session/rows.ts';
import { Targets } from '../../shared/session/targets.ts';
import { WaveSource } from '../../shared/session/waves.ts';
import { analyse, analyseSample, characterDriver } from '../support/engine.ts';
import { isTypicalOrShort, spread } from '../support/sweep.ts';

const ALL = { filter: {}, expanded: [] };

/** The rows follow one another with no hole, from the first transfer to the last. */
function expectRowsToTile(analysis) {
  const { rows } = new RowList(analysis).page(ALL, 0, Infinity);
  expect(rows.map(({ first }) => first)).toEqual(rows.map((_, row) => (row ? rows[row - 1].last + 1 : 0)));
  expect(rows.at(-1)?.last ?? -1).toBe(analysis.transfers.count - 1);
  return rows;
}

describe('views agree to the end', () => {
  test.each([16, 1023, 1024, 1025, 16_384, 300_000])('an array of %i grows, whatever is asked', (length) => {
    for (const used of [length - 1, length]) {
      const larger = grown(new Int32Array(length).fill(7), used);
      expect(larger.length).toBeGreaterThan(length);
      expect(larger[used - 1]).toBe(7);
    }
  });

  test.each([1022, 1023, 1024, 1025, 16_383, 16_384, 16_385])('%i commands', async (count) => {
    const driver = characterDriver(8);
    for (let sent = 1; sent < count; sent++) driver.command(0x80 + (sent % 16));
    const analysis = await analyse(driver.command(0x1c), 'hd44780-16x2');
    const last = 'Shift display right';

    expect(expectRowsToTile(analysis)).toHaveLength(count);
    const found = new RowList(analysis).page({ filter: { text: last }, expanded: [] }, 0, 9);
    expect(found.rows.map(({ first }) => first)).toEqual([count - 1]);
    expect(new Targets(analysis).ofTime(Infinity).words).toBe(last);
    const end = analysis.transfers.closes[count - 1];
    const lane = new WaveSource(analysis.capture, analysis).waves({ from: end - 2e6, to: end + 2e6 }, 800).notes[1];
    expect(lane.at(-1).labels[0]).toBe(last);
    for (const fold of [false, true]) {
      const lines = (format) => [...toListing(analysis, format, fold)].join('').trimEnd().split('\n');
      expect([lines('text').length, lines('jsonl').length, lines('csv').length]).toEqual([count, count, count + 1]);
      expect(lines('text').at(-1)).toContain(last);
    }
  });

  test.each(spread(SAMPLES, isTypicalOrShort))('$file', async (sample) => {
    const analysis = await analyseSample(sample);
    const { transfers, commands, capture } = analysis;
    const rows = expectRowsToTile(analysis);
    if (transfers.count === 0) return;
    expect([...commandRecords(analysis, true)].map(({ text }) => text)).toEqual(rows.map(({ words }) => words));

    const times = [...commandRecords(analysis)].map(({ timeNs }) => timeNs);
    const parts = analysis.run.log.ops.filter((_, step) => !commands.completes(step)).length;
    expect(times).toHaveLength(transfers.count - parts);
    expect(times.at(-1)).toBe((capture.origin + transfers.closes[transfers.count - 1]) / 1000);
    const { counts } = new WaveSource(capture, analysis).activity(500);
    expect(counts.reduce((sum, count) => sum + count, 0)).toBe(transfers.count);
  });
});
