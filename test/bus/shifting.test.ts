// The fast path of SPI is held equal to the general one. A checker with an observer examines every interval, and so never takes it.
import { expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { measure } from '../../shared/analysis/run.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { analyseFile } from '../support/engine.ts';
import { seeds } from '../support/sweep.ts';
import { vcdOf } from '../support/vcd.ts';

const ROWS = 12_000;

/** Its first rows, at another pace. Now and then one comes early, by up to all of its step. */
function hurried({ names, rows }, random) {
  const [pace, share] = [2 ** (2 - 5 * random()), [0, 0.002, 0.05][Math.floor(3 * random())]];
  let time = 0;
  const moved = rows.slice(0, ROWS).map(({ levels, time: sent }, row) => {
    const step = pace * (sent - (rows[row - 1]?.time ?? 0)) * (random() < share ? random() : 1);
    return { levels, time: (time += row && Math.max(1, Math.round(step))) };
  });
  return { names, rows: moved, now: time + 1000 };
}

const resultsOf = ({ bus: { transfers, clocks }, checker }) =>
  JSON.stringify({
    clocks,
    transfers: ['opens', 'closes', 'flags', 'values'].map((column) => [
      ...transfers[column].subarray(0, transfers.count),
    ]),
    parameters: checker
      .parameters()
      .map(({ symbol, checked, violations, unresolved, worst, isNominal }) => [
        symbol,
        checked,
        violations,
        unresolved,
        worst,
        isNominal,
      ]),
  });

test.each(['pg12864-serial.vcd', 'st7565-clean.vcd.gz', 'st7920-clean.vcd.gz', 'sh1106-clean.vcd.gz'])(
  '%s, at any pace',
  async (file) => {
    const [{ setup }, recording] = [SAMPLES.find((sample) => sample.file === file), SCENES[file]()];
    const pinned = (await analyseFile(vcdOf(recording), setup)).pinnedSetup();
    for (let seed = 1; seed <= seeds(3, 30); seed++) {
      const random = seededRandom(seed + file.length);
      const resolutionNs = [0, 10, 42][seed % 3];
      const { bench } = await analyseFile(vcdOf(hurried(recording, random)), { ...pinned, resolutionNs });
      expect(bench.interpretation.link.bus).toBe('serial');
      expect(resultsOf(measure(bench)) === resultsOf(measure(bench, undefined, () => {})), `seed ${seed}`).toBe(true);
    }
  },
);
