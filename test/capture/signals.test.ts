import { describe, expect, test } from 'vitest';
import { digitise } from '../../shared/capture/analog.ts';
import { resolutionOf } from '../../shared/capture/resolution.ts';
import {
  analyse,
  analyseFile,
  changesOf,
  characterDriver,
  findingOf,
  read,
  rulesOf,
  textOf,
  timingOf,
} from '../support/engine.ts';

describe('the resolution', () => {
  const csv = (times, head = '') =>
    read(`${head}Time [ns],A,B\n${times.map((time, row) => `${time},${row % 2},0\n`).join('')}`);
  const uneven = Array.from({ length: 60 }, (_, row) => row * row + 3 * row);

  test('comes from the options first, then the stated rate', async () => {
    const capture = await csv([0, 100, 300, 700], '; Samplerate: 20 MHz\n');
    expect(resolutionOf(capture, { resolution: 0, sampleRateHz: 1e6 })).toEqual({ ps: 0, source: 'option' });
    expect(resolutionOf(capture, { sampleRateHz: 1e6 })).toEqual({ ps: 1e6, source: 'option' });
    expect(resolutionOf(capture, {})).toEqual({ ps: 50_000, source: 'stated' });
  });

  test.each([
    ['evenly spaced rows', [0, 40, 80, 120], { ps: 40_000, source: 'rows' }],
    ['a grid that the first row is not on', [7, 100, 350, 850, 1100], { ps: 250_000, source: 'grid' }],
    [
      'a 32 MHz grid printed in whole nanoseconds',
      uneven.map((sample, row) => Math.round((sample + row) * 31.25)),
      { ps: 31_250, source: 'grid' },
    ],
    [
      'one edge a nanosecond off a microsecond grid',
      uneven.map((sample, row) => sample * 1000 + Number(row === 9)),
      { ps: 1000, source: 'grid' },
    ],
  ])('of %s', async (_, times, resolution) => {
    expect(resolutionOf(await csv(times), {})).toEqual(resolution);
  });
});

describe('analog channels', () => {
  test('change at the first sample past the threshold, with hysteresis', async () => {
    const capture = await read(
      `Time [ns],E (V)\n${[0.1, 1.5, 0.9, 2.1, 2.3, 1.0, 4.9, 0.7, 0.5].map((volts, row) => `${row},${volts}\n`).join('')}`,
    );
    expect(changesOf(digitise(capture, { low: 0.6, high: 2.2 }).capture).E).toEqual([
      [0, '0'],
      [4000, '1'],
      [8000, '0'],
    ]);
  });

  /** One write at 1 GS/s, whose E climbs 0 to `top` volts in `rise` ns and falls at once. */
  function scoped(rise, top = 5) {
    const enable = (ns) => (ns > 600 ? 0 : Math.max(0, Math.min(top, ((ns - 100) * top) / rise)));
    return `Time (ns),E (V),RS,D4,D5,D6,D7\n${Array.from({ length: 700 }, (_, ns) => `${ns},${enable(ns).toFixed(3)},1,0,0,1,0\n`).join('')}`;
  }

  test('have their rise time checked: 25 ns at most, from 0.6 V to 2.2 V', async () => {
    expect(timingOf(await analyseFile(scoped(50), { module: 'dem16481' }), 'tR/tF')).toMatchObject({
      status: 'pass',
      checked: 2,
    });
    expect(timingOf(await analyseFile(scoped(100), { module: 'dem16481' }), 'tR/tF')).toMatchObject({
      violations: 1,
      margin: -6000,
    });
  });

  test('give the supply, and so the table', async () => {
    const withSupply = scoped(10, 3.3).replace('D7', 'D7,VDD').replace(/,0\n/g, ',0,3.31\n');
    expect(timingOf(await analyseFile(withSupply, { module: 'hd44780-16x2' }), 'PWEH').limit).toBe(450_000);
    expect((await analyseFile(withSupply, { module: 'hd44780-16x2', vdd: 5 })).notes[0]).toContain('shows 3.3 V');
  });

  test('that never reach the input level are still read, with a warning', async () => {
    const analysis = await analyseFile(scoped(10, 1.8), { module: 'dem16481' });
    expect(findingOf(analysis, 'input-level').message).toBe(
      'E rises only to 1.8 V, and the input needs at least 2.2 V (VIH).',
    );
    expect(analysis.transfers.writes).toBe(1);
  });
});

test('the glitch filter removes short pulses, and says so', async () => {
  const driver = characterDriver().initialise();
  driver.host.recording.set({ E: 1 }).wait(30).set({ E: 0 }).wait(1e5);
  driver.print('ok');
  expect(rulesOf(await analyse(driver, 'hd44780-16x2'))).toContain('runt-pulse');
  const filtered = await analyse(driver, 'hd44780-16x2', { glitchNs: 31 });
  expect([textOf(filtered)[0], filtered.findings]).toEqual(['ok', []]);
  expect(filtered.notes[0]).toMatch(/removed 1 pulse from E \(first at/);
});
