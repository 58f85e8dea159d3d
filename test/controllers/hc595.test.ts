// The limits are those of Philips' datasheet at 4.5 V.
import { expect, test } from 'vitest';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { shiftOut, US } from '../../samples/generator/hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { analyse, rulesOf, textOf } from '../support/engine.ts';

/** In nanoseconds. SDA changes `setup` before each rise of SCL. */
function greeting({ high = 100, low = 100, setup = low, latchSetup = 200, latchHigh = US }) {
  const recording = new Recording({ SCL: 0, SDA: 0, CS: 0 });
  const shift = (port) => {
    const start = recording.now + US;
    const edges = [7, 6, 5, 4, 3, 2, 1, 0].flatMap((bit, index) => {
      const rise = start + index * (high + low);
      return [
        [rise - setup, { SDA: (port >> bit) & 1 }],
        [rise, { SCL: 1 }],
        [rise + high, { SCL: 0 }],
      ];
    });
    const latch = start + 7 * (high + low) + latchSetup;
    edges.push([latch, { CS: 1 }], [latch + latchHigh, { CS: 0 }]);
    for (const [time, levels] of edges.sort(([a], [b]) => a - b)) recording.wait(time - recording.now).set(levels);
    recording.wait(US);
  };
  const write = (rs, byte) => {
    const port = [6, 5, 4, 3].reduce((all, pin, line) => all | (((byte >> (4 + line)) & 1) << pin), rs << 1);
    for (const enable of [0, 4, 0]) shift(port | enable);
  };
  return new CharacterDriver({ recording, write }).initialise().print('Hello');
}

test.each([
  ['fSHCP', { high: 17, low: 17 }, { high: 16, low: 17 }],
  ['tWSHH', { high: 15 }, { high: 14 }],
  ['tWSHL', { low: 15 }, { low: 14 }],
  ['tSUDS', { setup: 10 }, { setup: 9 }],
  ['tHDS', { setup: 197 }, { setup: 198 }],
  ['tSUST', { latchSetup: 15 }, { latchSetup: 14 }],
  ['tWST', { latchHigh: 15 }, { latchHigh: 14 }],
])('%s passes at its limit, and fails beyond it', async (symbol, within, beyond) => {
  const [good, bad] = await Promise.all([within, beyond].map((timing) => analyse(greeting(timing), 'hd44780-16x2')));
  expect([rulesOf(good), rulesOf(bad), textOf(bad)[0]]).toEqual([[], [symbol], 'Hello']);
});

test('clocks for a faster device on the same bus are not timed', async () => {
  const driver = greeting({});
  const { recording } = driver.host;
  shiftOut(recording, [0x55], 5);
  driver.print('!');
  const analysis = await analyse(driver, 'hd44780-16x2');
  expect([rulesOf(analysis), textOf(analysis)[0]]).toEqual([[], 'Hello!']);
});
