// A worse capture is not worse firmware: it may prove less, and never anything new.
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { verdictOf } from '../../shared/explain/verdict.ts';
import { reportOf } from '../../shared/report/report.ts';
import { toText } from '../../shared/report/text.ts';
import { analyseFile } from '../support/engine.ts';
import { isTypical, MISSING_VALUE, seeds, spread } from '../support/sweep.ts';
import { vcdOf } from '../support/vcd.ts';
import { part, sampled, spiked, unsteady, withGap, without } from '../support/worse.ts';

const RUNS = seeds(1, 6);
const LONGEST = 12_000;
const DROPPED = [['RW'], ['RD'], ['RES', 'CS'], ['D0', 'D1', 'D2', 'D3'], ['D5'], ['D4', 'D5', 'D6', 'D7']];
const errorsOf = (findings) => findings.filter(({ severity }) => severity === 'error').map(({ rule }) => rule);

const SEEDED = SAMPLES.map((sample, seed) => ({ ...sample, seed }));

describe.each(spread(SEEDED, isTypical))('$file', async ({ file, setup, fault, seed }) => {
  const scene = SCENES[file]();
  const whole = part(scene, 0, Math.min(1, LONGEST / scene.rows.length));
  const original = await analyseFile(vcdOf(scene.rows.length > 10 * LONGEST ? whole : scene), {
    ...setup,
    resolutionNs: 0,
  });
  const known = errorsOf([...original.findings, ...original.unconfirmed]);
  // Finding the wiring again is another matter, so it is given.
  const map = original.pinnedSetup().map;

  async function expectNothingNew(vcd, how, changes = {}) {
    const analysis = await analyseFile(vcd, { ...original.pinnedSetup(), resolutionNs: 0, ...changes });
    expect(
      errorsOf(analysis.findings).filter((rule) => !known.includes(rule)),
      how,
    ).toEqual([]);
    expect(toText(reportOf(analysis, { name: file }), { columns: 200 }), how).not.toMatch(MISSING_VALUE);
    return analysis;
  }

  test('started late and stopped early', async () => {
    const random = seededRandom(seed);
    for (let run = 0; run < 2 * RUNS; run++) {
      const from = (run % 2 ? 0.9 : 0.05) * random();
      const to = from + (1 - from) * (0.1 + 0.9 * random());
      await expectNothingNew(vcdOf(part(whole, from, to)), `${from} to ${to}`);
    }
  });

  test('with a gap, which is never a pass', async () => {
    const random = seededRandom(seed + 100);
    for (let run = 0; run < RUNS; run++) {
      const first = 1 + Math.floor(random() * (whole.rows.length - 3));
      const last = Math.min(whole.rows.length - 1, first + 1 + Math.floor(random() ** 3 * 300));
      const [from, to] = [first, last].map((row) => whole.rows[row].time + 1);
      const analysis = await expectNothingNew(withGap(whole, from, to), `${from} to ${to} ns`);
      expect(analysis.diagnoses.map(({ id }) => id)).toContain('capture-gap');
      expect(verdictOf(analysis).kind).toMatch(fault ? /fail|inconclusive/ : /inconclusive/);
    }
  });

  test.for(DROPPED.filter(([role]) => whole.names.includes(map[role])).map((roles) => ({ roles })))(
    'without $roles',
    async ({ roles }) => {
      const fewer = without(whole, ...roles.map((role) => map[role]));
      const unprobed = Object.fromEntries(roles.map((role) => [role, 'none']));
      await expectNothingNew(vcdOf(fewer), `without ${roles}`, { map: { ...map, ...unprobed } });
    },
  );

  test('with jitter, and a crystal that is 200 ppm off', async () => {
    const random = seededRandom(seed + 300);
    for (let run = 0; run < RUNS; run++) {
      const ppm = random() < 0.5 ? 200 : -200;
      await expectNothingNew(vcdOf(sampled(unsteady(whole, ppm, 5, random), 20)), `${ppm} ppm`, { resolutionNs: 20 });
    }
  });

  test.runIf(map.SCL)('with spikes on its clock', async () => {
    const analysis = await expectNothingNew(vcdOf(spiked(whole, map.SCL, 97, 10)), 'spikes', { resolutionNs: 10 });
    expect(analysis.screenAt().dots).toEqual((await expectNothingNew(vcdOf(whole), 'none')).screenAt().dots);
  });

  test('sampled slowly', async () => {
    const random = seededRandom(seed + 200);
    const periods = [125, 500, 1000, 5000, ...Array.from({ length: RUNS }, () => Math.round(50 * 400 ** random()))];
    for (const period of periods) {
      const analysis = await expectNothingNew(vcdOf(sampled(whole, period)), `every ${period} ns`, {
        resolutionNs: period,
      });
      if (!fault) expect(explain(analysis).picture, `every ${period} ns`).not.toBe('spoiled');
    }
  });
});

test.each([
  ['a select that pulses with each write', 'lr0g904-clean.vcd', 810, 'unknown'],
  ['data that moves in the sample of the next strobe', 'hd44780-40x4.vcd', 947, 'unknown'],
  ['two strobes that merge into one of two samples', 'dem16481-clean.vcd', 2065, 'at-risk'],
  ['clocks that beat with the samples', 'hd44780-mcp23008.vcd', 5698, 'unknown'],
  ['SPI that is too fast to frame, and no I²C', 'ssd1306-128x32.vcd.gz', 218, 'unknown'],
])('missed pulses are not blamed on the firmware: %s', async (_, file, period, picture) => {
  const { setup } = SAMPLES.find((sample) => sample.file === file);
  const pinned = (await analyseFile(vcdOf(SCENES[file]()), setup)).pinnedSetup();
  const analysis = await analyseFile(vcdOf(sampled(SCENES[file](), period)), { ...pinned, resolutionNs: period });
  expect([explain(analysis).picture, errorsOf(analysis.findings)]).toEqual([picture, []]);
});
