// The law: no display is found in other traffic, and a display is always found, however short, late or faulty its capture.
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { CharacterDriver } from '../../samples/generator/drivers.ts';
import { BackpackHost } from '../../samples/generator/i2c-hosts.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { NotUnderstood } from '../../shared/detect/detect.ts';
import { controllerOf } from '../../shared/modules/module.ts';
import { analyse, analyseSample, analyseUnaided, characterDriver, textOf } from '../support/engine.ts';
import { anonymous, OTHER_TRAFFIC } from '../support/other-traffic.ts';
import { amongOtherTraffic } from '../support/shuffling.ts';
import { expectSuggestionsToWork } from '../support/suggestions.ts';
import { isTypical, MISSING_VALUE, seeds, spread } from '../support/sweep.ts';

async function expectRejection(recording) {
  const error = await analyse(recording).then(
    ({ module }) => `taken for the ${module.name}`,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(NotUnderstood);
  expect(error.message).toMatch(/--map|--module|--i2c-address/);
  expect(error.message).toContain(`channels are: ${recording.names.join(', ')}.`);
  expect(error.message).not.toMatch(MISSING_VALUE);
  await expectSuggestionsToWork(recording, error);
}

/** The search is slow to give up on these. Some other traffic on each kind of bus is always tried. */
const SLOW_TO_REJECT = [
  'a Z80 bus',
  'a Z80 bus with only A0 probed',
  'an 8051 bus',
  'GPIB',
  'a printer port',
  'an I²C EEPROM',
  'an I²C clock',
  'multiplexed LED digits',
  'a sampled sine',
];
const isQuick = (kind) => !SLOW_TO_REJECT.includes(kind);

for (const kind of spread(Object.keys(OTHER_TRAFFIC), isQuick))
  test(`${kind} is not taken for a display, with its own names and with none`, async () => {
    for (let seed = 1; seed <= seeds(1, 3); seed++) {
      const random = seededRandom(seed);
      const recording = OTHER_TRAFFIC[kind](random);
      await expectRejection(recording);
      await expectRejection(anonymous(recording, random));
    }
  });

// So many lines give the search the most freedom to make something up.
test.each(spread(['multiplexed LED digits', 'an 8051 bus', 'a keypad'], isQuick))(
  '%s is not taken for a display among 16 channels',
  (kind) => {
    const random = seededRandom(1);
    return expectRejection(anonymous(amongOtherTraffic(OTHER_TRAFFIC[kind](random), 16, random), random));
  },
);

// Some order of these lines spells a graphic display's addresses.
test.each(
  spread(
    [
      ['a 6809 bus', 7],
      ['an 8051 bus', 3],
      ['an 8051 bus', 7],
    ],
    ([kind]) => isQuick(kind),
  ),
)('%s is not taken for a display, because of its pace or its fetches (%i)', (kind, seed) =>
  expectRejection(OTHER_TRAFFIC[kind](seededRandom(seed))),
);

test.each(
  spread(
    [
      ['a 6809 bus', 3],
      ['an 8051 bus', 9],
      ['an 8051 bus', 14],
    ],
    ([kind]) => isQuick(kind),
  ),
)('%s is not taken for a display, since its addresses count on with no data between (%i)', (kind, seed) => {
  const random = seededRandom(seed);
  return expectRejection(anonymous(OTHER_TRAFFIC[kind](random), random));
});

test.each([
  ['a Z80 bus', /^(?!.*(I²C|SPI))/],
  ['SPI flash', /^(?!.*shows (I²C|a parallel)).*shows SPI/],
  ['an I²C sensor', /shows I²C(?!.*shows)/],
  ['a counter', /^(?!.*shows)/],
  ['a UART', /^(?!.*shows)/],
])('the error for %s names no bus but its own, among 16 channels', async (kind, words) => {
  for (let seed = 1; seed <= seeds(1, 3); seed++) {
    const random = seededRandom(seed + 2);
    await expect(
      analyse(anonymous(amongOtherTraffic(OTHER_TRAFFIC[kind](random), 16, random), random)),
    ).rejects.toThrow(words);
  }
});

test.each([
  ['a Z80 bus', 'eg7504'],
  ['an expander that counts', 'hd44780-16x2'],
])('%s is checked as asked when its names are whole and the module is given', async (kind, module) => {
  expect((await analyse(OTHER_TRAFFIC[kind](seededRandom(1)), module)).module.id).toBe(module);
});

describe('with no module given, a display opens', () => {
  test.each(SAMPLES.filter(({ fault }) => fault))('with a fault: $file', async (sample) => {
    const { module } = await analyseUnaided(sample);
    expect(controllerOf(module).plausibility).toBe(controllerOf((await analyseSample(sample)).module).plausibility);
  });

  test.each(
    spread(SAMPLES, isTypical).filter(
      ({ fault, file }) => !fault && !/unnamed|i2c|eg7504|mcp|st7032|ssd1306-clean|st7920-clean/.test(file),
    ),
  )('from any short part: $file', async ({ file }) => {
    const random = seededRandom(1);
    const recording = SCENES[file]();
    const { rows } = recording;
    for (let part = 0; part < seeds(2, 4); part++) {
      const from = Math.floor(random() * (rows.length - 60));
      recording.rows = rows.slice(from, from + 60);
      await expect(analyse(recording)).resolves.toBeDefined();
    }
  });

  test.each([
    ['on a 4-bit bus', () => characterDriver()],
    ['behind a backpack', () => new CharacterDriver(new BackpackHost())],
  ])('from one word %s', async (_, driver) => {
    expect(textOf(await analyse(driver().print('Ready', 0x40)))[1]).toBe('Ready');
  });
});

test('a backpack that never answers is a likely one once the module is given', async () => {
  const { detection } = await analyse(SCENES['hd44780-wrong-i2c-address.vcd'](), 'hd44780-16x2');
  expect(detection.confidence).toBe('likely');
});
