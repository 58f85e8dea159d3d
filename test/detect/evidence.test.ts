import { describe, expect, test } from 'vitest';
import { ToshibaDriver } from '../../samples/generator/drivers.ts';
import { ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { range } from '../../shared/base/arrays.ts';
import { seededRandom, shuffled } from '../../shared/base/random.ts';
import { mapOf } from '../../shared/detect/interpretation.ts';
import { analyse, characterDriver } from '../support/engine.ts';

/** Renames and shuffles the channels, and gives each line's new name. */
function disguise(recording, seed) {
  const lines = shuffled(recording.names, seededRandom(seed));
  recording.reprobe(Object.fromEntries(lines.map((line, index) => [`ch${index}`, line])));
  return Object.fromEntries(lines.map((line, index) => [line, `ch${index}`]));
}

describe.each([
  ['katakana', [0xb5, 0xdd, 0xc4, 0xde, 0x20, 0xbe, 0xaf, 0xc3, 0xb2, 0x20, 0xb6, 0xdd, 0xd8, 0xae, 0xb3]],
  ['Greek letters and symbols', [0xe0, 0xe2, 0xf4, 0xe4, 0xf7, 0xf6, 0xe8, 0xf3, 0xfd, 0xe3, 0xf2, 0xe5]],
  ['a font table', range(256)],
  ['codes of no script', range(32).map((step) => 0x80 + ((step * 13) % 32))],
])('%s is no evidence against a character display', (kind, codes) => {
  const record = () => characterDriver().initialise().data(codes).command(0xc0).host.recording;

  test('with names', async () => {
    const { detection, module } = await analyse(record());
    expect([module.controller, detection.confidence]).toEqual(['hd44780u', 'likely']);
  });

  test('without', async () => {
    const recording = record();
    const { RS, E, D4, D5, D6, D7 } = disguise(recording, 1);
    const { detection } = await analyse(recording);
    expect(mapOf(detection.interpretation)).toEqual({ RS, E, D4, D5, D6, D7 });
    // The text is in no known alphabet, and the few commands alone do not settle the order of the lines.
    expect(detection.confidence).toBe(kind === 'codes of no script' ? 'unsure' : 'likely');
  });
});

describe('a read line that is there is found', () => {
  test.each([1, 2])('RD, though the port starts with WR and RD low together (seed %i)', async (seed) => {
    const host = new ParallelHost(PROBES.bus80);
    host.recording.wait(1000).set({ CS: 0, WR: 0, RD: 0 }).wait(200).set({ CS: 1, WR: 1, RD: 1 });
    new ToshibaDriver(host).initialise().command(0x9c).print(0, 'Pump running').print(30, 'Level 73%').command(0xa7);
    const { RD, WR } = disguise(host.recording, seed);
    expect(mapOf((await analyse(host.recording)).detection.interpretation)).toMatchObject({ RD, WR });
  });

  test.each([1, 2])('RW, though its polls would pass for addresses (seed %i)', async (seed) => {
    const driver = characterDriver(8).initialise().print('Tank 2').command(0xc0);
    for (const [column, letter] of [...'Pump running now'].entries()) {
      driver.print(letter).host.read(0, 0xc0 + column + 1);
    }
    const { RW } = disguise(driver.host.recording, seed);
    expect(mapOf((await analyse(driver)).detection.interpretation)).toMatchObject({ RW });
  });
});

test('an unrelated channel in the place of an unnamed data line is never likely', async () => {
  const recording = characterDriver(8, { LED: 0 }).initialise().print('Hello, world').print('second line', 0x40)
    .host.recording;
  const [random, led] = [seededRandom(1), recording.names.indexOf('LED')];
  for (const { levels } of recording.rows) levels[led] = Number(random() < 0.5);
  recording.reprobe(Object.fromEntries(recording.names.filter((name) => name !== 'D1').map((name) => [name, name])));
  disguise(recording, 1);
  const confidence = await analyse(recording).then(
    ({ detection }) => detection.confidence,
    () => 'no display found',
  );
  expect(confidence).not.toBe('likely');
});
