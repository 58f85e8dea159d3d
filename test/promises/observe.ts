// What a program can rely on in a built checkout. To record a release: tsx test/promises/observe.ts CHECKOUT > RELEASE.json
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const FAULTY = 'samples/dem16481-no-wait-after-clear.vcd';
const CLEAN = 'samples/dem16481-clean.vcd';
/** Objects whose keys depend on the capture. */
const RECORDS = /(^timing|map)$/;

/** Each field as "path", and as "path: type" unless it is null. */
function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (value === null) return [path];
  if (typeof value !== 'object') return [path, `${path}: ${typeof value}`];
  const inner = (key) => (path ? `${path}.${RECORDS.test(path) ? '*' : key}` : key);
  return [path, ...Object.entries(value).flatMap(([key, child]) => fieldsOf(child, inner(key)))];
}

const allFields = (values) =>
  [...new Set(values.flatMap((value) => fieldsOf(JSON.parse(JSON.stringify(value)))))].filter(Boolean).sort();
const firstLine = (text) => text.split('\r\n')[0];

/** It runs the checkout's program on this folder's samples: on those that the checkout has too. */
export async function observe(checkout) {
  const api = await import(pathToFileURL(resolve(checkout, 'out/api/index.js')).href);
  const run = (...args) =>
    new Promise((done) =>
      execFile(process.execPath, [join(checkout, 'out/cli/lcd-replay.cjs'), ...args], (error, stdout) =>
        done({ status: error?.code ?? 0, stdout }),
      ),
    );

  const samples = readdirSync(join(checkout, 'samples')).filter((name) => /\.(vcd|csv|gz)$/.test(name));
  const summaries = {};
  for (const name of samples) summaries[name] = (await api.check(`samples/${name}`)).summary;

  const commands = [
    ...(await run('--help')).stdout
      .split('Commands:')[1]
      .split('\n\n')[0]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name);
  const flags = [];
  for (const command of commands) {
    const { stdout } = await run(command, '--help');
    for (const [, names] of stdout.matchAll(/^ {2}((?:-\w, )?--[\w-]+)/gm))
      flags.push(...names.split(', ').map((name) => `${command} ${name}`));
  }

  const calls = [
    ['check', CLEAN],
    ['check', FAULTY],
    ['check', FAULTY, '--ignore', 'busy'],
    ['check', 'samples/hd44780-short-init-waits.csv', '--fail-on', 'warning'],
    ['check', 'package.json'],
    ['check', CLEAN, '--no-such-flag'],
    ['decode', FAULTY],
    ['demo'],
    ...(api.compare ? [CLEAN, FAULTY].map((bad) => ['compare', CLEAN, bad]) : []),
  ];
  const statuses = Object.entries(summaries).map(([name, { passed }]) => `check samples/${name}: ${passed ? 0 : 1}`);
  for (const call of calls) statuses.push(`${call.join(' ')}: ${(await run(...call)).status}`);

  const folder = mkdtempSync(join(tmpdir(), 'lcd-replay-'));
  await run('check', FAULTY, '--report', join(folder, 'report.csv'));
  const report = readFileSync(join(folder, 'report.csv'), 'utf8');
  rmSync(folder, { recursive: true });

  const twins = [
    [CLEAN, FAULTY],
    ['samples/lr0g904-clean.vcd', 'samples/lr0g904-power-circuit-off.vcd'],
  ];
  const comparisons = api.compare
    ? await Promise.all(twins.map(async (pair) => (await api.compare(...pair)).summary))
    : [];
  return {
    exports: ['check', 'compare', 'readSetup', 'InputError'].filter((name) => name in api),
    flags,
    statuses: [...new Set(statuses)],
    headers: [
      `report: ${firstLine(report)}`,
      `decode: ${firstLine((await run('decode', FAULTY, '--format', 'csv')).stdout)}`,
    ],
    checkFields: allFields(Object.values(summaries)),
    decodeFields: allFields([...(await api.check(FAULTY)).commands()]),
    compareFields: allFields(comparisons),
  };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.log(JSON.stringify(await observe(process.argv[2]), null, 2));
