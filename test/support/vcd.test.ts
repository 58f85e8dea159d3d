import { expect, test } from 'vitest';
import { characterDriver } from './engine.ts';
import { vcdOf } from './vcd.ts';
import { without } from './worse.ts';

test('the tests’ quick VCD is the generator’s', () => {
  const recording = characterDriver().initialise().print('Same').host.recording.wait(0.5).set({ D4: 'z' });
  // Without E, some rows change nothing.
  for (const variant of [recording, without(recording, 'E')])
    for (const rate of [undefined, 50]) expect(vcdOf(variant, rate).toString()).toBe(variant.toVcd(rate));
});
