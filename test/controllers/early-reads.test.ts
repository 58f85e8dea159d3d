// A read of RAM must wait for the controller, as a write must.
import { describe, expect, test } from 'vitest';
import { US } from '../../samples/generator/hosts.ts';
import { Ks0108Driver } from '../../samples/generator/ks0108-scenes.ts';
import { st7920On } from '../../samples/generator/st7920-scenes.ts';
import { analyse, characterDriver, findingOf, rulesOf } from '../support/engine.ts';

/** From the fall of E to its next rise, a host that does not pause takes its hold and setup times. */
const TURNAROUND = 140 + 240;

/** Reads `gap` after the fall of E in the transfer that `act` makes. */
function readAfter(driver, act, gap, rs = 1, byte = 0) {
  const { host } = driver;
  const { pause } = host.timing;
  host.timing.pause = gap - TURNAROUND;
  act(host);
  host.timing.pause = pause;
  host.read(rs, byte);
  return driver;
}
const writing = (code) => (host) => host.write(0, code);

describe('ST7920', () => {
  const after = (gap, rs) => analyse(readAfter(st7920On(8).initialise(), writing(0x80), gap, rs), 'st7920-128x64');

  test.each([
    [71, ['busy']],
    [72, ['busy-margin']],
    [83, []],
  ])('a read of RAM %s µs after an instruction', async (gap, rules) => {
    expect(rulesOf(await after(gap * US))).toEqual(rules);
  });

  test('a wait that violates busy is in the slowest module’s row too', async () => {
    const violated = (await after(3 * US)).waits.filter(({ violations }) => violations > 0);
    expect(violated.map(({ rule }) => rule)).toEqual(['busy', 'busy-margin']);
  });

  test('the message names the read, and a status read need not wait', async () => {
    expect(findingOf(await after(3 * US), 'busy').message).toMatch(/^A read of RAM came 3 µs after/);
    expect(rulesOf(await after(3 * US, 0))).toEqual([]);
  });
});

describe('KS0108', () => {
  const ID = 'ks0108-128x64';
  const ready = () => new Ks0108Driver().initialise().at(1, 0, 0);

  test.each([
    [2.4, ['busy']],
    [2.5, ['busy-margin']],
    [12, []],
  ])('a read of RAM %s µs after an instruction, or after another read', async (gap, rules) => {
    for (const act of [writing(0x40), (host) => host.read(1, 0)])
      expect(rulesOf(await analyse(readAfter(ready(), act, gap * US), ID))).toEqual(rules);
  });

  test.each([
    ['in reset', [0x30], 1, ['still-in-reset']],
    ['in reset and busy', [0xb0], 1, ['still-in-reset']],
    ['in reset, and then ready', [0x30, 0x20], 1, []],
    ['in reset, on the other chip', [0x30], 2, []],
    ['a host that keeps driving D0-D6', [0x3f, 0x30], 1, []],
  ])('a write after a status of %s', async (_, statuses, written, rules) => {
    const driver = new Ks0108Driver().reset().select(1);
    for (const status of statuses) driver.host.read(0, status);
    expect(rulesOf(await analyse(driver.select(written).command(0x3f), ID))).toEqual(rules);
  });
});

test.each([
  [36, ['early-read']],
  [37, []],
])('HD44780: a read of RAM %s µs after an instruction', async (gap, rules) => {
  const driver = readAfter(characterDriver(8).initialise(), writing(0x80), gap * US, 1, 0x20);
  expect(rulesOf(await analyse(driver, 'hd44780-16x2'))).toEqual(rules);
});
