// Each later start costs a whole search, so only a line that may be a new device's gives one.
import { expect, test } from 'vitest';
import { laterStarts } from '../../shared/detect/buses/starts.ts';
import { read } from '../support/engine.ts';

/** A simulation in which a 16-bit vector takes a new value every 10 ns. */
function simulation(valueAt) {
  const steps = Array.from({ length: 20_000 }, (_, step) => `#${10 * step}\nb${valueAt(step).toString(2)} v\n`);
  return read(`$timescale 1 ns $end\n$var wire 16 v port [15:0] $end\n$enddefinitions $end\n${steps.join('')}`);
}

test('the upper bits of a counter start no search of their own', async () => {
  expect(laterStarts(await simulation((step) => step))).toEqual([]);
});

test('a pin of the same port that becomes busy by itself does', async () => {
  const capture = await simulation((step) => (step & 0xff) | (step >= 9000 && step % 6 === 1 ? 1 << 11 : 0));
  // It first rises at step 9001, and the search starts 400 rows before that.
  expect(laterStarts(capture).map(({ banks }) => banks[0].timeAt(0))).toEqual([8601 * 10_000]);
});
