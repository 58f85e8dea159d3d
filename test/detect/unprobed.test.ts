import { expect, test } from 'vitest';
import { SCENES } from '../../samples/generator/scenes.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { mapOf } from '../../shared/detect/interpretation.ts';
import { analyse } from '../support/engine.ts';
import { addOtherTraffic } from '../support/shuffling.ts';
import { oneIn, spread } from '../support/sweep.ts';

const [LOW, HIGH] = [
  ['D0', 'D1', 'D2', 'D3'],
  ['D4', 'D5', 'D6', 'D7'],
];
const RUNS = spread(
  [
    ['dem16481-clean.vcd', 'dem16481'],
    ['hd44780-busy-polling.csv', 'hd44780-20x4'],
    ['lr0g904-clean.vcd', 'lr0g904'],
    ['pg12864-clean.vcd', 'pg12864'],
    ['eg7504-clean.vcd', 'eg7504'],
    ['lh240128-clean.vcd', 'lh240128'],
  ],
  oneIn(3),
);
const isDataLine = (name) => /^D\d$/.test(name);

function without(file, lines) {
  const recording = SCENES[file]();
  const kept = recording.names.filter((name) => !lines.includes(name));
  return recording.reprobe(Object.fromEntries(kept.map((name) => [name, name])));
}

const dataRolesOf = ({ detection }) => Object.keys(mapOf(detection.interpretation)).filter(isDataLine);
const dataLinesOf = ({ names }) => names.filter(isDataLine).sort();

test.each(RUNS)('%s opens with some or all of its data lines unprobed', async (file, module) => {
  for (const lines of [['D7'], ['D5', 'D6'], [...LOW, ...HIGH]]) {
    const recording = without(file, lines);
    const analysis = await analyse(recording, module);
    expect([dataRolesOf(analysis), analysis.detection.confidence]).toEqual([dataLinesOf(recording), 'certain']);
  }
});

test.each(RUNS)('%s takes no unrelated channel for a missing line', async (file, module) => {
  for (const [seed, line] of ['D4', 'D7'].entries()) {
    const recording = without(file, [line]);
    for (const toggles of [0, 12, 400]) addOtherTraffic(recording, toggles, seededRandom(seed));
    expect(dataRolesOf(await analyse(recording, module))).toEqual(dataLinesOf(recording));
  }
});

test.each(RUNS)('%s has a line that lacks only its name found', async (file, module) => {
  const recording = SCENES[file]();
  recording.names = recording.names.map((name) => (name === 'D5' ? 'Channel 9' : name));
  expect(mapOf((await analyse(recording, module)).detection.interpretation).D5).toBe('Channel 9');
});

test('--map D3=none leaves out a line that has a probe', async () => {
  const analysis = await analyse(SCENES['pg12864-clean.vcd'](), 'pg12864', { map: { D3: 'none' } });
  expect(dataRolesOf(analysis)).toEqual(['D0', 'D1', 'D2', ...HIGH]);
});

test.each([
  ['dem16481-clean.vcd', HIGH, 'hd44780-16x2', 'unsure'],
  ['lr0g904-clean.vcd', [...LOW, ...HIGH], 'lr0g904', 'unsure'],
  ['lr0g904-clean.vcd', LOW, 'lr0g904', 'unsure'],
  ['lh240128-clean.vcd', [...LOW, ...HIGH], 'lh240128', 'unsure'],
  ['lh240128-clean.vcd', ['D7'], 'lh240128', 'likely'],
])('with no module, %s without %j is taken for the %s, as %s', async (file, lines, id, confidence) => {
  const { detection, module } = await analyse(without(file, lines));
  expect([module.id, detection.confidence]).toEqual([id, confidence]);
});

test('channels that change and match no data line are not said to have no probe', async () => {
  const recording = SCENES['lh240128-clean.vcd']();
  const limitationOf = async (subject, setup) =>
    (await analyse(subject, 'lh240128', setup)).limitations.find(({ id }) => id === 'missing-probe');
  recording.names = recording.names.map((name) => (isDataLine(name) ? `wire${name[1]}` : name));
  const map = Object.fromEntries([...LOW, ...HIGH].map((role) => [role, 'none']));
  expect(await limitationOf(recording, { map })).toMatchObject({
    title: 'Data lines were not identified',
    cause: expect.stringContaining('wire7'),
  });
  expect((await limitationOf(without('lh240128-clean.vcd', HIGH))).title).toBe('Data lines have no probe');
});
