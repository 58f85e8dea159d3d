// Times the whole process of `check` on 16 unnamed channels, with no module given: finding each sample's display, and rejecting each capture that has none.
import { spawnSync } from 'node:child_process';
import { SCENES } from '../../samples/generator/scenes.ts';
import { median } from '../../shared/base/arrays.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { amongOtherTraffic, CLEAN_SAMPLES, opening } from '../support/shuffling.ts';
import { anonymous, OTHER_TRAFFIC } from '../support/other-traffic.ts';
import { keptFile } from './large-capture.ts';

const [CHANNELS, ROUNDS, UNUSABLE] = [16, 3, 2];
const subjects = [
  ...CLEAN_SAMPLES.map(({ file }) => [file, () => SCENES[file]()]),
  ...Object.entries(OTHER_TRAFFIC),
].map(([name, record]) => ({
  name,
  times: [],
  isRejected: false,
  file: keptFile(`search-${name.replace(/\W+/g, '-')}.vcd`, () => {
    const random = seededRandom(1);
    return [anonymous(amongOtherTraffic(opening(record(random)), CHANNELS, random), random).toVcd(50)];
  }),
}));

for (let round = 0; round < ROUNDS; round++) {
  for (const subject of subjects) {
    const started = performance.now();
    const { status } = spawnSync(process.execPath, ['out/cli/lcd-replay.cjs', 'check', subject.file, '--json'], {
      stdio: 'ignore',
    });
    subject.times.push(performance.now() - started);
    subject.isRejected = status === UNUSABLE;
  }
}

const rows = subjects.map(({ name, times, isRejected }) => [
  name,
  { rejected: isRejected, ms: Math.round(median(times)) },
]);
console.table(Object.fromEntries(rows));
const all = rows.map(([, { ms }]) => ms);
console.log(`Median ${median(all)} ms, slowest ${Math.max(...all)} ms.`);
