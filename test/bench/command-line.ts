// Times `check` beside its peers. Usage: npm run bench [-- --quick], which leaves out the slowest rows.
import { spawnSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { findOnPath } from '../support/browsers.ts';
import { BENCH_FOLDER, largeCapture } from './large-capture.ts';
import {
  analogCapture,
  characterCapture,
  designCapture,
  ks0108Capture,
  savedCaptures,
  spareClockCapture,
  tftCapture,
} from './other-captures.ts';

const MILLION = 1_000_000;
const isQuick = process.argv.includes('--quick');
const ROUNDS = isQuick ? 3 : 7;
const vcd = largeCapture('vcd', MILLION);

const tft = tftCapture(4);
const writesOfFrames = (frames) => 6 + frames * (11 + 2 * 240 * 320);
const reportMemory = join(BENCH_FOLDER, 'report-memory.cjs');
// On Linux, maxRSS starts from the parent's.
const peakKb =
  process.platform === 'linux'
    ? `/VmHWM:\\s*(\\d+)/.exec(require('fs').readFileSync('/proc/self/status'))[1]`
    : 'process.resourceUsage().maxRSS';
writeFileSync(reportMemory, `process.on('exit', () => console.error(${peakKb}));`);
const check = (file, module = 'lh240128') => [
  process.execPath,
  'out/cli/lcd-replay.cjs',
  'check',
  file,
  '--module',
  module,
  '--json',
];
function writesIn(file) {
  const [program, ...args] = check(file, 'hd44780-20x4');
  return JSON.parse(spawnSync(program, args, { encoding: 'utf8' }).stdout).strobes.write;
}
const sigrokChannels = [
  'clk=WR',
  'clock_edge=rising',
  ...[0, 1, 2, 3, 4, 5, 6, 7].map((bit) => `d${bit}=D${bit}`),
].join(':');

const subjects = [
  { name: 'vcd2fst', command: [findOnPath('vcd2fst'), vcd, join(BENCH_FOLDER, 'out.fst')], file: vcd },
  !isQuick && {
    name: 'sigrok-cli',
    command: [findOnPath('sigrok-cli'), '-I', 'vcd:downsample=200', '-i', vcd, '-P', `parallel:${sigrokChannels}`],
    file: vcd,
    rounds: 1,
  },
  ...[
    ['VCD', vcd, MILLION],
    ['CSV', largeCapture('csv', MILLION), MILLION],
    ['quoted CSV', largeCapture('quoted.csv', MILLION), MILLION],
    ...(await savedCaptures(vcd)).map((row) => [...row, MILLION]),
    ['VCD, faulty', largeCapture('vcd', MILLION, true), MILLION, { tWR: MILLION }],
  ].map(([name, file, writes, violations]) => ({
    name: `check, ${name}`,
    command: check(file),
    file,
    writes,
    violations,
  })),
  !isQuick &&
    ((file) => ({ name: 'check, VCD, 10 million', command: check(file), file, writes: 10 * MILLION, rounds: 3 }))(
      largeCapture('vcd', 10 * MILLION),
    ),
  ...[
    ['HD44780', 'hd44780-16x2', characterCapture(15_000), 68 * 15_000],
    ['KS0108', 'ks0108-128x64', ks0108Capture(1000), 1056 * 1000],
  ].map(([name, module, file, writes]) => ({ name: `check, ${name}`, command: check(file, module), file, writes })),
  ...[
    // Each must count the writes of the small capture that it was made from.
    ['analog CSV', analogCapture(2 * MILLION), 'samples/hd44780-i2c-backpack.vcd'],
    ['.sr, a spare clock', spareClockCapture(200 * MILLION), spareClockCapture(0)],
  ].map(([name, file, small]) => ({
    name: `check, ${name}`,
    command: check(file, 'hd44780-20x4'),
    file,
    writes: writesIn(small),
  })),
  ...[4, 16].map((frames) => ({
    name: `vcd2fst, ${frames} frames`,
    command: [findOnPath('vcd2fst'), tftCapture(frames), join(BENCH_FOLDER, 'out.fst')],
    file: tftCapture(frames),
    peer: `vcd2fst, ${frames} frames`,
  })),
  ...[
    ['4 frames', 4, tft, 'st7789-240x320'],
    ['4 frames, .dsl', 4, (await savedCaptures(tft, ['dsl']))[0][1], 'st7789-240x320'],
    // At 25 MHz the ILI9341 has five limits violated by each clock.
    ['4 frames, too fast', 4, tftCapture(4, 2), 'ili9341-240x320', { twrh: 8 * writesOfFrames(4) }],
    ['16 frames', 16, tftCapture(16), 'st7789-240x320'],
  ].map(([name, frames, file, module, violations]) => ({
    name: `check, TFT, ${name}`,
    command: check(file, module),
    file,
    writes: writesOfFrames(frames),
    violations,
    peer: `vcd2fst, ${frames} frames`,
  })),
  ...[
    ['the same commands', vcd, largeCapture('vcd', MILLION, true)],
    ['nothing in common', largeCapture('vcd', MILLION, false, 2), largeCapture('vcd', MILLION, false, 3)],
  ].map(([name, good, bad]) => ({
    name: `compare, ${name}`,
    command: check(good).toSpliced(2, 2, 'compare', good, bad),
    file: good,
  })),
  ...[
    ['7 kB', designCapture(7e3)],
    ['2 MB', designCapture(2e6)],
  ].map(([size, file]) => ({ name: `reject, a design of ${size}`, command: check(file).slice(0, 4), file })),
  { name: 'check, a small sample', command: check('samples/dem16481-no-wait-after-clear.vcd', 'dem16481') },
  { name: 'bare node', command: [process.execPath, '-e', '0'] },
].filter(Boolean);

for (const { name, command } of subjects) if (!command[0]) console.log(`${name} is not installed, and was left out.`);
const present = subjects.filter(({ command }) => command[0]).map((subject) => ({ ...subject, times: [] }));

// Taking turns spreads any change in the machine's load over all of them.
for (let round = 0; round < ROUNDS; round++) {
  for (const {
    command: [program, ...args],
    times,
    rounds = ROUNDS,
  } of present) {
    if (round >= rounds) continue;
    const started = performance.now();
    spawnSync(program, args, { stdio: 'ignore' });
    times.push(performance.now() - started);
  }
}

/** A run of its own, which also checks that the counts are exact. */
function peakMegabytes({ name, command: [program, ...args], writes, violations = {} }) {
  const { stdout, stderr } = spawnSync(program, ['--require', reportMemory, ...args], { encoding: 'utf8' });
  const summary = writes && JSON.parse(stdout);
  const isExact = ([symbol, count]) => summary.timing[symbol].violations === count;
  if (summary && (summary.strobes.write !== writes || !Object.entries(violations).every(isExact)))
    throw new Error(`${name}: wrong counts`);
  // A very large file is read by a second process, which reports too.
  return Math.round(Math.max(...(stderr.match(/^\d+$/gm) ?? [])) / 1024);
}

const median = (name) =>
  present
    .find((subject) => subject.name === name)
    ?.times.toSorted((a, b) => a - b)
    .find((_, index, all) => index === all.length >> 1);
const ratio = (name, to) => (median(to) ? Number((median(name) / median(to)).toFixed(2)) : '');
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}; medians of wall time`);
console.table(
  Object.fromEntries(
    present.map((subject) => [
      subject.name,
      {
        'input MB': subject.file ? Math.round(statSync(subject.file).size / 1e6) : '',
        ms: Math.round(median(subject.name)),
        '× vcd2fst': subject.file ? ratio(subject.name, subject.peer ?? 'vcd2fst') : '',
        '× check, VCD': subject.file ? ratio(subject.name, 'check, VCD') : '',
        'peak MB': subject.command[0] === process.execPath ? peakMegabytes(subject) : '',
      },
    ]),
  ),
);
console.log(
  `A small sample takes ${Math.round(median('check, a small sample') - median('bare node'))} ms over bare node. The captures are kept in ${BENCH_FOLDER}.`,
);
