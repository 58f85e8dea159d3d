import { afterEach, expect, test, vi } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { Trials } from '../../shared/explain/trials.ts';
import { analyseSample } from '../support/engine.ts';

afterEach(() => vi.restoreAllMocks());

async function trialsOf(sample) {
  // With changes, even none, the sample is analysed anew.
  const analysis = await analyseSample(sample, {});
  const run = vi.spyOn(Trials.prototype, 'run');
  explain(analysis);
  return run.mock.calls.length;
}

test.each(SAMPLES.filter(({ fault }) => !fault))('$file is healthy, and runs no trial', async (sample) => {
  expect(await trialsOf(sample)).toBe(0);
});

test('a faulty capture runs trials', async () => {
  expect(await trialsOf(SAMPLES.find(({ fault }) => fault === 'busy'))).toBeGreaterThan(0);
});
