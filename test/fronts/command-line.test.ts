import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, linkSync, mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { ProgressLine } from '../../main/cli/progress.ts';
import { writeWhole } from '../../main/files/write-whole.ts';
import { BOUNDS } from '../../shared/analysis/setup.ts';
import { OSCILLATOR } from '../../shared/controllers/kit/option.ts';
import { PROGRAM, run, runBuilt, runBuiltWith } from '../support/command-line.ts';
import { saleaeChannel, TEXT } from '../support/exports.ts';
import { servePage } from '../support/page.ts';
import { scratch } from '../support/scratch.ts';

const [CLEAN, FAULTY, MARGINAL] = [
  'dem16481-clean.vcd',
  'dem16481-no-wait-after-clear.vcd',
  'hd44780-slow-oscillator.csv',
].map((file) => `samples/${file}`);
const summary = async (...args) => JSON.parse((await run('check', ...args, '--json')).stdout);

describe('check', () => {
  test('prints the two answers, the screen and the finding, with no colour in a pipe', () => {
    const { stdout, status } = runBuilt('check', FAULTY, '--module', 'dem16481');
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^Picture: +✕ Corrupted.*\nDatasheet: ✕ 1 violation: .*busy[^]*│Living room {2}ON │[^]*\[busy\] \(error, at 22\.6\d\d ms\)[^]*1\.102 ms after Clear Display \(0x01\), which takes 1\.53 ms/,
    );
    expect(stdout).not.toContain('\x1b');
  });

  test('--json holds the fixed fields', async () => {
    expect(await summary(FAULTY, '--module', 'dem16481', '--at', '15ms')).toMatchObject({
      schema: 1,
      module: 'dem16481',
      capture: { resolutionNs: 20, map: { E: 'E' } },
      // Four single pulses, and two for each of 126 bytes.
      strobes: { write: 256, read: 0 },
      timing: {
        tW: { checked: 511, violations: 0, unresolved: 0, worstNs: 620, limitNs: 220 },
        tD: { checked: 0, worstNs: null },
      },
      findings: [
        { rule: 'busy', severity: 'error', count: 1, firstNs: expect.any(Number), message: expect.any(String) },
      ],
      screen: { on: true, text: { 0: ' Thermostat 2.1 ' }, codes: { 0: { 1: 0x54 } } },
    });
  });

  test.each([
    [0, CLEAN],
    [0, MARGINAL],
    [1, MARGINAL, '--fail-on', 'warning'],
    [0, FAULTY, '--ignore', 'busy'],
    [0, CLEAN, '--resolution', '1us'],
    [1, CLEAN, '--resolution', '1us', '--fail-on', 'unresolved'],
    [1, MARGINAL, '--fosc', '140kHz'],
  ])('exits with %i for %s %s %s', async (status, ...args) => {
    expect((await run('check', ...args)).status).toBe(status);
  });

  test('lists an ignored rule as waived', async () => {
    expect(await summary(FAULTY, '--ignore', 'busy')).toMatchObject({ findings: [], waived: [{ rule: 'busy' }] });
  });

  test.each([
    [/modules are dem16481/, CLEAN, '-m', 'lcd'],
    [/2\.7-4\.5 V/, CLEAN, '--vdd', '2'],
    [/500ms/, CLEAN, '--at', 'soon'],
    [/no rule called "bussy"/, CLEAN, '--ignore', 'bussy'],
    [/\.html, \.csv/, CLEAN, '--report', 'out.doc'],
    [/ROLE=CHANNEL/, CLEAN, '--map', 'Q=1'],
  ])('rejects with %s', async (message, ...args) => {
    expect(await run('check', ...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  test.each([
    [/^lcd-replay: .*no such file/, 'nowhere.vcd'],
    [/unknown option/, CLEAN, '--fast'],
  ])('the built program rejects with %s', (message, ...args) => {
    expect(runBuilt('check', ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });

  test('writes reports and pictures, with the capture’s hash', () => {
    const path = scratch();
    runBuilt(
      'check',
      FAULTY,
      ...['r.html', 'r.xml'].flatMap((name) => ['--report', path(name)]),
      '--screen',
      path('s.pbm'),
      '--animation',
      path('a.gif'),
    );
    expect(readdirSync(path()).sort()).toEqual(['a.gif', 'r.html', 'r.xml', 's.pbm']);
    expect(readFileSync(path('r.html'), 'utf8')).toContain(
      createHash('sha256').update(readFileSync(FAULTY)).digest('hex'),
    );
    expect(readFileSync(path('s.pbm'), 'utf8')).toMatch(/^P1\n80 32\n10000/);
  });

  test('--expect-screen fails on a difference, and says where', async () => {
    const path = scratch();
    await run('check', CLEAN, '--screen', path('end.png'));
    expect((await run('check', CLEAN, '--expect-screen', path('end.png'))).status).toBe(0);
    expect(await run('check', CLEAN, '--expect-screen', path('end.png'), '--at', '30ms')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/row 2,\s+column\s+6/),
    });
  });

  test('never writes over the capture, under any name', async () => {
    const path = scratch();
    copyFileSync(MARGINAL, path('capture.csv'));
    linkSync(path('capture.csv'), path('link.csv'));
    expect((await run('check', path('capture.csv'), '--report', path('link.csv'))).status).toBe(2);
    expect((await run('decode', path('capture.csv'), '--output', path('capture.csv'))).status).toBe(2);
    expect(readFileSync(path('capture.csv'))).toEqual(readFileSync(MARGINAL));
  });

  test('a setup and a module file are saved and used again, and options win over them', async () => {
    const path = scratch();
    writeFileSync(
      path('mine.json'),
      (await run('modules', 'dem16481', '--json')).stdout.replace('"dem16481"', '"mine"'),
    );
    await run('check', CLEAN, '--module', path('mine.json'), '--vdd', '3.3', '--save-setup', path('setup.json'));
    expect(await summary(CLEAN, '--setup', path('setup.json'))).toMatchObject({ module: 'mine', vdd: 3.3 });
    expect((await summary(CLEAN, '--setup', path('setup.json'), '--vdd', '5')).vdd).toBe(5);
  });

  test('--save-setup may update the setup, and spares every other file', async () => {
    const path = scratch();
    const module = (await run('modules', 'dem16481', '--json')).stdout;
    writeFileSync(path('mine.json'), module);
    expect((await run('check', CLEAN, '-m', path('mine.json'), '--save-setup', path('mine.json'))).status).toBe(2);
    expect((await run('decode', CLEAN, '-m', path('mine.json'), '--json', '-o', path('mine.json'))).status).toBe(2);
    expect(readFileSync(path('mine.json'), 'utf8')).toBe(module);
    expect((await run('check', CLEAN, '--report', path('s.json'), '--save-setup', path('s.json'))).status).toBe(2);
    await run('check', CLEAN, '--save-setup', path('s.json'));
    await run('check', CLEAN, '--setup', path('s.json'), '--vdd', '3.3', '--save-setup', path('s.json'));
    expect(JSON.parse(readFileSync(path('s.json'), 'utf8')).vdd).toBe(3.3);
  });

  test.each([
    ['--fosc', 'foscHz', 'Hz'],
    ['--sample-rate', 'sampleRateHz', 'Hz'],
    ['--resolution', 'resolutionNs', 'ns'],
  ])('the largest %s is saved and read again, and a larger one is refused', async (flag, field, unit) => {
    const path = scratch();
    const { most } = { ...BOUNDS, foscHz: OSCILLATOR }[field];
    const saving = await run('check', CLEAN, '-m', 'dem16481', flag, most + unit, '--save-setup', path('s.json'));
    expect(await run('check', CLEAN, '--setup', path('s.json'))).toMatchObject({ stdout: saving.stdout, stderr: '' });
    expect(await run('check', CLEAN, flag, 2 * most + unit)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Give .* to /),
    });
  });

  test('reads setups and module files in UTF-16, as PowerShell writes them', async () => {
    const path = scratch();
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
    writeFileSync(
      path('mine.json'),
      utf16((await run('modules', 'dem16481', '--json')).stdout.replace('"dem16481"', '"mine"')),
    );
    writeFileSync(path('s.json'), utf16('{"format":"lcd-replay-setup","version":1,"vdd":3.3}').swap16());
    expect(await summary(CLEAN, '-m', path('mine.json'), '--setup', path('s.json'))).toMatchObject({
      module: 'mine',
      vdd: 3.3,
    });
  });

  test('- reads standard input, even gzip of several members', async () => {
    const bytes = readFileSync(FAULTY);
    const members = Buffer.concat([gzipSync(bytes.subarray(0, 2000)), gzipSync(bytes.subarray(2000))]);
    const { stdout } = await run('decode', FAULTY);
    for (const input of [bytes, members])
      expect(runBuiltWith({ input }, 'decode', '-')).toMatchObject({ status: 1, stdout });
    expect(runBuiltWith({ input: members.subarray(0, -9) }, 'check', '-').stderr).toMatch(/damaged or cut off/);
    expect(runBuiltWith({ input: '' }, 'check', '-')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/empty/),
    });
  });

  test('never writes over the file behind standard input', () => {
    const path = scratch();
    copyFileSync(MARGINAL, path('capture.csv'));
    const stdio = [openSync(path('capture.csv'), 'r'), 'pipe', 'pipe'];
    expect(runBuiltWith({ stdio }, 'check', '-', '--report', path('capture.csv')).status).toBe(2);
  });

  test.each([
    [1, 'check', FAULTY],
    [0, 'check', CLEAN],
    [1, 'decode', FAULTY],
    [0, 'demo'],
  ])('exits with %i from %s when nothing reads its output', async (status, ...args) => {
    const child = spawn(process.execPath, [PROGRAM, ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
    child.stdout.destroy();
    expect((await once(child, 'exit'))[0]).toBe(status);
  });

  test('a CSV report in ASCII has no byte-order mark; a listing has one on request', async () => {
    const path = scratch();
    const written = async (...args) => (await run(...args, path('out.csv')), readFileSync(path('out.csv'), 'utf8'));
    expect(await written('check', FAULTY, '--report')).toMatch(/^rule,[ -~\r\n]*$/);
    expect(await written('check', FAULTY, '--no-bom', '--report')).toMatch(/^rule,/);
    expect(await written('decode', FAULTY, '-o')).toMatch(/^time_ns,/);
    expect(await written('decode', FAULTY, '--bom', '-o')).toMatch(/^\ufefftime_ns,/);
  });

  test('opens a Saleae export by its folder or by one of its files', async () => {
    const path = scratch();
    mkdirSync(path('export'));
    for (const channel of [0, 1, 2, 3, 4, 5])
      writeFileSync(path(`export/digital_${channel + 8}.bin`), saleaeChannel(channel));
    for (const name of ['export', 'export/digital_9.bin']) {
      const { screen, capture } = await summary(path(name));
      expect([screen.text.map((row) => row.trim()), capture.map.E]).toEqual([TEXT, 'Channel 9']);
    }
  });
});

test('progress shows on a terminal once a read has been long, and is then wiped', () => {
  vi.stubEnv('TERM', 'xterm');
  const shownOn = (isTTY) => {
    let [now, shown] = [0, ''];
    const progress = new ProgressLine('a.csv', { isTTY, columns: 80, write: (text) => (shown += text) }, () => now);
    progress.reading(0.1, 1e6);
    now = 1000;
    progress.reading(0.5, 5e6);
    progress.reading(0.6, 6e6);
    now = 2000;
    progress.reading(0, 7e6);
    progress.clear();
    return shown.split('\r\x1b[K');
  };
  expect(shownOn(true)).toEqual(['', 'Reading 50% of a.csv', 'Reading 7.0 MB of a.csv', '']);
  expect(shownOn(false)).toEqual(['']);
  vi.unstubAllEnvs();
});

test('a file is written whole or not at all', () => {
  const path = scratch();
  writeFileSync(path('report.csv'), 'earlier');
  function* failing() {
    yield 'x'.repeat(1e6);
    throw new Error('midway');
  }
  expect(() => writeWhole(path('report.csv'), failing())).toThrow('midway');
  expect([readdirSync(path()), readFileSync(path('report.csv'), 'utf8')]).toEqual([['report.csv'], 'earlier']);
});

test('decode writes text, CSV and JSON Lines', async () => {
  const lines = async (...args) => (await run('decode', CLEAN, '-m', 'dem16481', ...args)).stdout.trimEnd().split('\n');
  expect(await lines()).toHaveLength(4 + 126);
  expect((await lines())[8]).toMatch(/ms {2}W 0x0C {2}Display on, cursor off, blink off$/);
  expect((await lines('--format', 'csv'))[0].trim()).toBe('time_ns,kind,direction,rs,byte,name,text,findings');
  expect(JSON.parse((await lines('--json'))[0])).toMatchObject({ timeNs: 2_000_860, byte: 0x30, name: 'Function Set' });
});

test('modules, demo and help', async () => {
  expect((await run('modules')).stdout).toMatch(/lr0g904[^]*hd44780-COLSxROWS/);
  expect((await run('modules', 'pg12864')).stdout).toMatch(/SCL SDA RS[^]*tCYCS +≥ 1 µs/);
  expect(runBuilt('demo')).toMatchObject({ status: 0, stdout: expect.stringContaining('[busy]') });
  expect(runBuilt('check', '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--sample-rate') });
});

test.skipIf(process.platform !== 'linux')(
  'with no display, open prints the sample’s report and serves only the page',
  async () => {
    const { url, output, stop } = await servePage('--sample');
    try {
      expect(output).toMatch(/no display[^]*\[busy\][^]*local page/);
      const statusOf = async (path) => (await fetch(new URL(url).origin + path)).status;
      expect([await statusOf('/'), await statusOf('/package.json'), await statusOf('/capture/guess/x.vcd')]).toEqual([
        200, 404, 404,
      ]);
    } finally {
      stop();
    }
  },
);

test('the package’s API', async () => {
  const { check, InputError } = await import('../../out/api/index.js');
  const result = await check(FAULTY, { module: 'dem16481' });
  expect([result.summary.passed, result.screenAt(15e6).text[1].trim()]).toEqual([false, 'starting...']);
  expect([...result.commands()].filter(({ findings }) => findings.length)).toHaveLength(1);
  expect(await result.report('html')).toContain('Wait at least 2.18 ms');
  await expect(result.report('pdf')).rejects.toThrow(/no format "pdf".*text, html, csv, json, xml/s);
  expect((await check(readFileSync(CLEAN))).summary.passed).toBe(true);
  await expect(check(CLEAN, { volts: 5 })).rejects.toBeInstanceOf(InputError);
});

test('the built API exports what the manual lists, and nothing of the bundler’s', async () => {
  const exported = Object.keys(await import('../../out/api/index.js'));
  expect(exported.sort()).toEqual(['InputError', 'check', 'compare', 'readSetup']);
});

test('explain lists the catalog, and explains a rule, a diagnosis and a timing symbol', async () => {
  expect((await run('explain')).stdout).toMatch(
    /Rules[^]* busy +Write while[^]*Diagnoses[^]* utf8-text [^]* slow-sampling [^]* tW /,
  );
  expect((await run('explain', 'busy')).stdout).toMatch(
    /^busy: .*\n +Rule, error[^]*Meaning[^]*You see[^]*Found by[^]*Fix /,
  );
  expect(JSON.parse((await run('explain', 'utf8-text', '--json')).stdout)).toMatchObject({
    id: 'utf8-text',
    kind: 'diagnosis',
  });
  expect((await run('explain', 'tW')).stdout).toMatch(/≥ 220 ns .*DEM 16481/);
  expect(runBuilt('explain', 'nibble')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Try .*nibble-slip/),
  });
});

test('a waived diagnosis counts in neither answer, nor in the verdict', async () => {
  const args = ['check', 'samples/hd44780-utf8.vcd', '--ignore', 'utf8-text'];
  expect((await run(...args)).stdout).toMatch(/^Picture: +✓.*\nDatasheet: ✓[^]*Waived: \[utf8-text\]/);
  expect(JSON.parse((await run(...args, '--json')).stdout)).toMatchObject({
    verdict: 'pass',
    causes: [],
    diagnoses: [{ id: 'utf8-text', waived: true }],
  });
  expect(await run(...args, '--ignore', 'slow-sampling')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a limitation of the capture'),
  });
});
