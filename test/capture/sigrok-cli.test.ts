// What the real sigrok-cli exports is held equal to the session that it was given.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../shared/base/random.ts';
import { inPicoseconds } from '../../shared/capture/timebase.ts';
import { SIGROK_CLI } from '../support/browsers.ts';
import { changesOf, read } from '../support/engine.ts';
import { NAMES, sessionOf } from '../support/exports.ts';
import { scratch } from '../support/scratch.ts';
import { spread } from '../support/sweep.ts';

const random = seededRandom(7);
/** Quiet for longer than the reader's first look, as a capture is before the bus starts. */
const SAMPLES = Uint8Array.from([
  ...Array(700).fill(0),
  ...Array.from({ length: 60 }, () => Array(1 + Math.floor(random() * 9)).fill(Math.floor(random() * 64))).flat(),
]);

const everyCombination = (...choices) =>
  choices.reduce((all, choice) => all.flatMap((first) => choice.map((next) => first + next)), ['']);
const OPTION_SETS = [
  ...everyCombination(
    ['', ':time=true', ':time=true:dedup=true'],
    ['', ':label=channel', ':label=off'],
    ['', ':trigger=true'],
    ['', ':header=false'],
  ),
  ...everyCombination([':value=;', ':value=\t', ':value= ', ':comment=#'], ['', ':time=true:label=off']),
];

function exported(rateHz) {
  const path = scratch()('capture.sr');
  const session = sessionOf(NAMES, `${rateHz} Hz`, [SAMPLES.subarray(0, 800), SAMPLES.subarray(800)]);
  writeFileSync(path, session);
  return { session, asCsv: (options) => execFileSync(SIGROK_CLI, ['-i', path, '-O', `csv${options}`]) };
}

describe.skipIf(!SIGROK_CLI)('sigrok-cli', () => {
  test.each([24e6, 400e3, 400e6, 750e3, 1_234_567])('every CSV at %i Hz is the session', async (rateHz) => {
    const { session, asCsv } = exported(rateHz);
    const expected = inPicoseconds(await read(session));
    expect(changesOf(expected).RS[1][0]).toBe(Math.round((SAMPLES.findIndex((sample) => sample & 1) * 1e12) / rateHz));
    for (const options of spread(OPTION_SETS, (_, index) => rateHz === 24e6 || index % 11 === 4)) {
      const hasHeader = !options.includes('header=false');
      const capture = inPicoseconds(await read(asCsv(options)), hasHeader ? undefined : rateHz);
      const changes = changesOf(capture);
      // With neither header nor names, a trigger is one more quiet channel.
      if (hasHeader)
        expect.soft({ origin: capture.origin, changes }, options).toEqual({ origin: 0, changes: changesOf(expected) });
      else
        expect.soft(Object.values(changes).slice(0, NAMES.length), options).toEqual(Object.values(changesOf(expected)));
    }
  });

  test('with no header, cut times give the rate only where one usual rate fits them', async () => {
    const options = ':header=false:time=true';
    expect(await read(exported(24e6).asCsv(options))).toMatchObject({
      statedRateHz: 24e6,
      notes: [expect.stringContaining('24 MHz')],
    });
    const ambiguous = await read(exported(400e3).asCsv(options));
    expect(() => inPicoseconds(ambiguous)).toThrow('--sample-rate');
  });
});
