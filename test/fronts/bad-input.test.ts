import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { check, compare, readSetup } from '../../main/api.ts';
import { csvPieces } from '../../shared/report/csv-table.ts';
import { storedText } from '../../shared/stored/text.ts';
import { resolvePins } from '../../shared/wiring/pins.ts';
import { read } from '../support/engine.ts';
import { scratch } from '../support/scratch.ts';

const CLEAN = 'samples/dem16481-clean.vcd';

describe('the API', () => {
  test('takes a URL and an ArrayBuffer', async () => {
    const inputs = [CLEAN, pathToFileURL(CLEAN), new Uint8Array(readFileSync(CLEAN)).buffer];
    const [byPath, ...others] = await Promise.all(inputs.map(async (input) => (await check(input)).summary));
    for (const { screen, capture } of others)
      expect([screen, capture.sha256]).toEqual([byPath.screen, byPath.capture.sha256]);
  });

  test.each([
    [null, 'type null'],
    [undefined, 'type undefined'],
    [7, 'type number'],
    [[1, 2], 'type Array'],
    [new Blob([]), 'type Blob'],
    [new URL('data:,capture'), 'not a file on this machine'],
  ])('rejects %s by name', (input, words) =>
    expect(check(input)).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(words) }),
  );

  test('rejects its other arguments by name too', async () => {
    const { screenAt, compareScreen } = await check(CLEAN);
    expect(() => screenAt('5ms')).toThrow(/^timeNs: .* string/);
    expect(() => readSetup(0)).toThrow(/^path: .* number/);
    await expect(compareScreen('x.png')).rejects.toThrow(/^picture: .* string/);
    await expect(compare(CLEAN, CLEAN, {}, null)).rejects.toThrow(/^each: .* null/);
    await expect(check(CLEAN, { map: new Map() })).rejects.toThrow(/field map: .* Map/);
    await expect(check(readFileSync(CLEAN, 'utf8'))).rejects.toThrow(/^capture: A string is taken as a path/);
  });
});

describe('a setup or a module file', () => {
  test.skipIf(!existsSync('/dev/zero'))('that never ends is refused', () => {
    const { status, stderr } = spawnSync(process.execPath, [
      'out/cli/lcd-replay.cjs',
      'check',
      CLEAN,
      '--setup',
      '/dev/zero',
    ]);
    expect([status, String(stderr)]).toEqual([2, expect.stringContaining('over 16 MiB')]);
  });

  const fileWith = (bytes) => Buffer.from(`{\n"name": "${bytes}"\n}`, 'latin1');

  test('in a code page opens where its letters are beyond doubt', () => {
    expect(JSON.parse(storedText(fileWith('Gr\xf6\xdfe, 5 \xb5s'), 'a.json')).name).toBe('Größe, 5 µs');
  });

  test.each([
    ['Windows-1251', '\xdd\xea\xf0\xe0\xed'],
    ['Windows-1250', 'Wy\x9cwietlacz'],
    ['Shift JIS', '\x95\\\x8e\xa6'],
    ['GBK', '\xd2\xba\xbe\xa7'],
  ])('in %s is rejected with its line', (_, bytes) => {
    expect(() => storedText(fileWith(bytes), 'a.json')).toThrow(
      /a.json, line 2: The file is not UTF-8.*Save the file as UTF-8/,
    );
  });

  test('may name a sigrok channel as the session spells it', async () => {
    const metadata = strToU8('unitsize=1\nprobe1=\\sRS\nprobe2=a\\\\b');
    const { channels } = await read(zipSync({ metadata, 'logic-1': new Uint8Array(4) }));
    const { RS, E } = resolvePins(channels, { RS: '\\sRS', E: 'a\\\\b' });
    expect([RS.channel.bit, E.channel.bit]).toEqual([0, 1]);
  });
});

test.each(['', 'Bench 3, Tuesday\n', 'sep=,\n', ' ', 'sep=,\n"A title",,,,\n\n'])(
  'a Tektronix TDS export under %j',
  async (title) => {
    const settings = ['Record Length,4', 'Sample Interval,1e-6', 'Source,E', ','];
    const rows = settings.map((setting, index) => `${setting},,${index}e-6,${index & 1 ? '5.0' : '0.0'},\n`);
    const { format, analog } = await read(title + rows.join(''));
    expect([format, analog.map(({ name }) => name)]).toEqual([expect.stringContaining('Tektronix TDS'), ['E']]);
  },
);

test.each([
  ['1.5 µs ≥ §9, I²C ·█', 'if needed', 'a\r\n"1.5 us >= section 9, I2C .#"\r\n'],
  ['Write "→" after 2 µs', 'if needed', '\ufeffa\r\n"Write ""→"" after 2 us"\r\n'],
  ['Write "→"', 'never', 'a\r\n"Write ""→"""\r\n'],
])('CSV has our words in ASCII, and the user’s as they are: %s', (cell, mark, expected) => {
  expect([...csvPieces(['a'], () => [[cell]], mark)].join('')).toBe(expected);
});

test.skipIf(process.platform === 'win32')('Ctrl+C during a report leaves no file', async () => {
  const path = scratch();
  const program = `
    import { writeUnlessStopped } from './main/files/write-whole.ts';
    function* endless() {
      console.log('writing');
      for (;;) yield new Uint8Array(1);
    }
    await writeUnlessStopped(process.argv[1], endless(), []);`;
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', program, path('report.csv')]);
  await once(child.stdout, 'data');
  expect(readdirSync(path())).toHaveLength(1);
  child.kill('SIGINT');
  expect([(await once(child, 'exit'))[1], readdirSync(path())]).toEqual(['SIGINT', []]);
});
