// --from and --to: a part of a capture is read as a capture that was started late and stopped early.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { channelPolicyOf } from '../../shared/analysis/spare-channels.ts';
import { toProblem } from '../../shared/base/errors.ts';
import { changesOf, read } from '../support/engine.ts';
import { kingstFile, PERIOD_NS } from '../support/saves.ts';

/** A changes every 3 samples, and B every 100,000. */
const [EDGES, SLOW] = [400_000, 100_000];
const stamps = Array.from({ length: EDGES }, (_, edge) => 3 * edge);
const levelsAt = (sample) => [Math.floor(sample / 3) & 1, Math.floor(sample / (3 * SLOW)) & 1];
const FILES = {
  VCD: () =>
    `$timescale 1 ns $end $var wire 1 a A $end $var wire 1 b B $end $enddefinitions $end\n${stamps.map((sample) => `#${sample * PERIOD_NS} ${levelsAt(sample).join('a ')}b\n`).join('')}`,
  CSV: () => `Time [ns],A,B\n${stamps.map((sample) => `${sample * PERIOD_NS},${levelsAt(sample)}\n`).join('')}`,
  Kingst: () =>
    kingstFile({
      channels: [
        { name: 'A', level: 0, edges: stamps.slice(1) },
        { name: 'B', level: 0, edges: [1, 2, 3].map((edge) => 3 * SLOW * edge) },
      ],
      total: 3 * EDGES,
    }),
};

test.each(Object.entries(FILES))('a part of a %s past the limit has the levels of the whole', async (_, fileOf) => {
  const [first, last, tick] = [599_995, 600_007, PERIOD_NS * 1000];
  const policy = { ...channelPolicyOf({}), part: { from: first * tick, to: last * tick } };
  const capture = await read(fileOf(), { policy, limits: { changes: 300_000 } }, 1 << 16);
  const [a, b] = Object.values(changesOf(capture));
  expect([capture.origin, capture.duration]).toEqual([first * tick, 12 * tick]);
  expect(a).toEqual([0, 2, 5, 8, 11].map((sample, edge) => [sample * tick, String(edge & 1)]));
  expect(b).toEqual([
    [0, '1'],
    [5 * tick, '0'],
  ]);
});

test('the command line checks and decodes a part, and rejects one that is not there', () => {
  const run = (command, ...flags) =>
    spawnSync(
      process.execPath,
      ['out/cli/lcd-replay.cjs', command, 'samples/dem16481-no-wait-after-clear.vcd', '-m', 'dem16481', ...flags],
      { encoding: 'utf8' },
    );
  // The write that comes too soon is at 22.6 ms.
  expect([
    run('check', '--to', '20ms').status,
    run('check', '--from', '20ms').status,
    run('check', '--from', '30ms').status,
  ]).toEqual([0, 1, 0]);
  expect(run('decode', '--from', '30ms').stdout).toMatch(/^ +3\d\.\d+ ms .*Set DDRAM address 0x42/);
  expect(run('check', '--from', '1s')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Choose a time from'),
  });
});

test('a lack of memory is no failure to report', () => {
  const problem = toProblem(new RangeError('Array buffer allocation failed'));
  expect([problem.cause, problem.remedy]).toEqual([
    expect.stringContaining('not enough memory'),
    expect.stringContaining('--from'),
  ]);
});
