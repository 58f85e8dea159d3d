// A long file is scanned by two threads. Wherever it is cut, and whichever thread scans a piece, it reads as it does in one.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../shared/base/random.ts';
import { LEAST_BYTES_FOR_A_WORKER } from '../../shared/capture/pieces.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { scanJobFor, ScanRing } from '../../shared/capture/scan-ring.ts';
import { changesOf, read } from '../support/engine.ts';
import { seeds } from '../support/sweep.ts';

const SCANNER = './out/scanner/index.cjs';
const NAMES = ['a', 'b', 'c', 'd', 'e'];
const IDS = ['!', '#', '0', '$', 'long'];
const VCD_HEAD = `$timescale 1 ns $end\n${NAMES.map((name, bit) => `$var wire 1 ${IDS[bit]} ${name} $end\n`).join('')}$enddefinitions $end\n#0\n${IDS.map((id) => `0${id}\n`).join('')}`;

/** Each writer gives one moment. `isOdd` asks for something that the byte loop leaves to the general reader, or an error. */
const FORMATS = {
  VCD: {
    head: VCD_HEAD,
    moment(time, pick, isOdd) {
      const space = ['\n', '\n', ' ', '\r\n', '\n\n'][pick(5)];
      const changes = IDS.slice(0, 4).flatMap((id, bit) => (pick(1 + 20 * bit) === 0 ? `${pick(2)}${id}` : []));
      const oddities = ['x!', 'b1 long', '$comment #1 1! 0# $end', '$dumpoff x! $end #+ $dumpon 1! $end', 'b0\n#'];
      const odd = isOdd ? [oddities[pick(oddities.length)].replace('#+', `#${time}`)] : [];
      return [`#${time}`, ...changes, ...odd].join(space) + space;
    },
    errors: ['#1\n', '1?\n', '#12x\n'],
  },
  CSV: {
    head: `Time [s],${NAMES}\n`,
    moment(time, pick, isOdd) {
      const cells = NAMES.map((_, bit) => String(bit === 0 ? pick(2) : (time >> (6 + 3 * bit)) & 1));
      if (isOdd) cells[pick(5)] = ['x', '"1"', 'high'][pick(3)];
      return `${(time / 1e9).toFixed(9)},${cells}${pick(9) ? '\n' : '\r\n'}${isOdd && pick(2) ? '# a remark\n' : ''}`;
    },
    errors: ['0.000000001,0,0,0,0,0\n', '99,0,0\n', '99,0,0,0,0,0,0,0\n', '99,?,0,0,0,0\n'],
  },
};

function momentsOf(format, count, pick) {
  const oddEvery = [30, 3000][pick(2)];
  let time = 1000;
  return Array.from({ length: count }, () => format.moment((time += 1 + pick(200)), pick, pick(oddEvery) === 0));
}

/** Claims to be long, and comes in chunks of any length. `between` runs before each. */
function sourceOf(text, pick, startScanner, between = () => undefined) {
  const bytes = new TextEncoder().encode(text);
  const longest = [9, 300, 20_000, 400_000][pick(4)];
  async function* chunks() {
    // A CSV's reader looks at its first megabyte in one piece, so only the rest is cut finely.
    for (let at = 0; at < bytes.length;) {
      await between();
      const length = 1 + pick(bytes.length - at < 30_000 ? longest : Math.max(longest, 20_000));
      yield bytes.subarray(at, (at += length));
    }
  }
  return { size: LEAST_BYTES_FOR_A_WORKER, chunks, startScanner };
}

const outcomeOf = (reading) =>
  reading.then(
    (capture) => JSON.stringify({ ...capture, banks: changesOf(capture) }),
    (error) => error.message + JSON.stringify(error.problem),
  );

/** With a stand-in for the worker, which scans some pieces between any two chunks. */
async function readWithTurns(text, pick) {
  let ring;
  let scanned = 0;
  const between = () => {
    while (ring && pick(3) && ring.scanNext()) scanned++;
  };
  const source = sourceOf(text, pick, (job) => (ring = new ScanRing(job)), between);
  return { outcome: await outcomeOf(readCapture([source])), scanned };
}

describe.each(Object.entries(FORMATS))('%s', (name, format) => {
  // Remarks fill a CSV's first megabyte.
  const filler = name === 'CSV' ? `# ${'-'.repeat(1 << 18)}\n`.repeat(4) : '';
  const textOf = (moments) => format.head + moments.toSpliced(700, 0, filler).join('');

  test('reads as the general reader does alone, and an error has the same line', async () => {
    let [scanned, errors] = [0, 0];
    for (let seed = 1; seed <= seeds(12, 200); seed++) {
      const random = seededRandom(seed);
      const pick = (most) => Math.floor(random() * most);
      const moments = momentsOf(format, 2500, pick);
      const isBroken = seed % 2 === 0;
      if (isBroken)
        for (const at of [1000 + pick(700), 1700 + pick(700)]) moments[at] += format.errors[pick(format.errors.length)];
      const text = textOf(moments).slice(0, -1 - pick(4));
      const [shared, alone] = [await readWithTurns(text, pick), await outcomeOf(read(text, { fastPaths: false }))];
      expect(shared.outcome, `seed ${seed}`).toBe(alone);
      expect(alone.includes('"place":"line'), alone.slice(0, 200)).toBe(isBroken);
      [scanned, errors] = [scanned + shared.scanned, errors + Number(isBroken)];
    }
    expect(scanned).toBeGreaterThan(100 * errors);
  });

  test('reads alike with the built worker, which then ends', async () => {
    const random = seededRandom(7);
    const pick = (most) => Math.floor(random() * most);
    const text = textOf(momentsOf(format, 40_000, pick));
    let [online, exit] = [];
    const start = (job) => {
      const worker = new Worker(SCANNER, { workerData: job, execArgv: [] });
      [online, exit] = [once(worker, 'online'), once(worker, 'exit')];
    };
    const source = sourceOf(text, pick, start, () => pick(20) === 0 && online?.then(() => delay(1)));
    expect(await outcomeOf(readCapture([source]))).toBe(await outcomeOf(read(text, { fastPaths: false })));
    expect(await exit).toEqual([0]);
  });
});

const LINES = `${VCD_HEAD}${Array.from({ length: 2000 }, (_, step) => `#${step + 1}\n${step & 1}!\n`).join('')}`;
const inSmallChunks = () => 1;

test('the built worker scans what waits in the ring', async () => {
  const job = scanJobFor({ format: 'vcd', bitOfId: new Int32Array(256).fill(4, 0x21, 0x22) });
  const ring = new ScanRing(job);
  const worker = new Worker(SCANNER, { workerData: job, execArgv: [] });
  ring.add(new TextEncoder().encode('#5\n1!\n#7\n'));
  await expect.poll(() => new Float64Array(job.memory).includes(7)).toBe(true);
  const { scan } = ring.take();
  ring.close();
  expect([scan.count, scan.lines, scan.times[0], scan.times[1], scan.levels[1]]).toEqual([2, 3, 5, 7, 4]);
  expect(await once(worker, 'exit')).toEqual([0]);
});

test.each(['cli', 'api', 'main'])('the build in out/%s finds the worker', (host) => {
  const files = readdirSync(`out/${host}`, { recursive: true }).filter((name) => /\.c?js$/.test(name));
  const found = files.flatMap((name) => {
    const paths = readFileSync(`out/${host}/${name}`, 'utf8').match(/[./]+scanner\/index\.cjs/g) ?? [];
    return paths.map((path) => resolve('out', host, dirname(name), path));
  });
  expect(new Set(found)).toEqual(new Set([resolve(SCANNER)]));
});

test('a short file, or a pipe that has brought little, starts no worker', async () => {
  let starts = 0;
  for (const size of [LINES.length, undefined])
    await readCapture([{ ...sourceOf(LINES, inSmallChunks, () => starts++), size }]);
  expect(starts).toBe(0);
});

test('cancelling the read ends the worker', async () => {
  let exit;
  const start = (job) => (exit = once(new Worker(SCANNER, { workerData: job, execArgv: [] }), 'exit'));
  const onProgress = () => (exit ? Promise.reject(new Error('cancelled')) : undefined);
  await expect(readCapture([sourceOf(LINES, inSmallChunks, start)], { onProgress })).rejects.toThrow('cancelled');
  expect(await exit).toEqual([0]);
});
