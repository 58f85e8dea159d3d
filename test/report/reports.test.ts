import { encode } from 'fast-png';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { toGif } from '../../shared/report/animation.ts';
import { holdAgainst } from '../../shared/explain/expected/hold.ts';
import { readExpected } from '../../shared/picture/expected.ts';
import { csvPieces } from '../../shared/report/csv-table.ts';
import { REPORT_FORMATS, SCREEN_FORMATS } from '../../shared/report/formats.ts';
import { commandRecords } from '../../shared/report/listing.ts';
import { reportOf } from '../../shared/report/report.ts';
import { toText } from '../../shared/report/text.ts';
import { analyse, analyseSample, bytesOf, characterDriver } from '../support/engine.ts';
import { isTypical, spread } from '../support/sweep.ts';

const sample = (name) => SAMPLES.find(({ file }) => file.startsWith(name));
const written = async (format, analysis, name = 'capture') =>
  [...(await REPORT_FORMATS[format](reportOf(analysis, { name })))].join('');

test.each(Object.keys(REPORT_FORMATS))('the %s report names the fault and its fix', async (format) => {
  expect(await written(format, await analyseSample(SAMPLES[0]))).toMatch(
    /busy[^]*Wait at least 2.18 ms after Clear Display/,
  );
});

test.each(spread(SAMPLES, isTypical))('every report of $file is whole', async (shown) => {
  const analysis = await analyseSample(shown);
  for (const format of ['html', 'json', 'xml'])
    expect((await written(format, analysis)).replace(/base64,[^"]*/g, '')).not.toMatch(
      /NaN|undefined(?!-)|Infinity|\[object/,
    );
});

test('the CSV has a row for each occurrence', async () => {
  // Four single pulses, and two for each of 5 + 2 + 30 bytes.
  const { data } = Papa.parse((await written('csv', await analyseSample(sample('hd44780-short-enable')))).trim(), {
    header: true,
  });
  expect(data).toHaveLength(4 + 2 * 37);
  expect(data[0]).toMatchObject({
    rule: 'PWEH',
    severity: 'error',
    time_ns: '2000360',
    measured_ns: '120',
    limit_ns: '230',
  });
});

test.each([
  [{}, true, 0],
  // The rule busy-margin, and its one wait.
  [{ failOn: 'warning' }, false, 2],
  [{ failOn: 'warning', ignore: ['busy-margin'] }, true, 0],
  [
    {
      resolutionNs: 100_000,
      failOn: 'unresolved',
      ignore: ['tcycE', 'tAS', 'tAH', 'tDSW', 'tH', 'busy', 'busy-margin'],
    },
    false,
    // PWEH.
    1,
  ],
])('with %j, JUnit fails exactly when the check does', async (setup, passed, failures) => {
  const analysis = await analyseSample(sample('hd44780-slow'), setup);
  expect(JSON.parse(await written('json', analysis)).passed).toBe(passed);
  expect((await written('xml', analysis)).split('<failure').length - 1).toBe(failures);
});

describe('users’ text stays text', () => {
  const hostile = async () => {
    const { recording } = characterDriver().initialise().print('<script>&"').host;
    return analyse(
      recording.reprobe({ RS: 'RS', '<b>\x9b31m': 'E', D4: 'D4', D5: 'D5', D6: 'D6', D7: 'D7' }),
      'hd44780-16x2',
    );
  };

  test.each(['html', 'xml'])('in %s', async (format) => {
    const page = await written(format, await hostile(), '"><img src=x>\0.vcd');
    expect(page).toContain('&quot;&gt;&lt;img src=x&gt;\ufffd.vcd');
    expect(page).toContain('E=&lt;b&gt;\ufffd31m');
    expect(page).not.toContain('<script>');
  });

  test('in a terminal', async () => {
    const analysis = await hostile();
    const text =
      toText(reportOf(analysis, { name: '\x1b[2Jx' }), { colour: false, columns: 80 }) +
      (await written('json', analysis, '\x1b[2Jx'));
    expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  test('in a spreadsheet', () => {
    expect([...csvPieces(['a', 'b'], () => [['=1+1', -5]])].join('')).toBe(`a,b\r\n"'=1+1",-5\r\n`);
  });
});

describe('an expected screen', () => {
  const compare = async (analysis, picture) =>
    holdAgainst(analysis, await readExpected(analysis.module, bytesOf(picture), 'picture'), analysis.screenAt())
      .comparison;
  const showing = (text) => analyse(characterDriver().initialise().print(text, 0x40), 'hd44780-16x2');

  test.each(['png', 'pbm'])('saved as %s matches, and a difference is located', async (format) => {
    const [picture] = await SCREEN_FORMATS[format](reportOf(await showing('a-c'), { name: '' }));
    expect((await compare(await showing('a-c'), picture)).matches).toBe(true);
    expect(await compare(await showing('a c'), picture)).toMatchObject({
      differingDots: 5,
      message: expect.stringContaining('x 5-9, y 11 (row 2, column 2)'),
    });
  });

  test('may be a plain PNG at a whole scale, or a packed PBM', async () => {
    const analysis = await showing('-');
    const data = Uint8Array.from({ length: 160 * 32 }, (_, at) =>
      at % 160 < 10 && Math.floor(at / 320) === 11 ? 0 : 255,
    );
    expect((await compare(analysis, encode({ width: 160, height: 32, data, channels: 1 }))).matches).toBe(true);
    expect(
      (await compare(analysis, Buffer.concat([bytesOf('P4 80 16\n'), new Uint8Array(160).fill(0xf8, 110, 111)])))
        .matches,
    ).toBe(true);
    expect((await compare(analysis, 'P1 1 1\n0')).message).toContain('1x1 pixels, but the display is 80x16');
    await expect(compare(analysis, 'P1 80 16\n0')).rejects.toThrow('does not hold 80x16 pixels');
  });
});

test('the animation has a frame for each change in its span', async () => {
  const driver = characterDriver(8).initialise();
  const from = driver.host.recording.now * 1000;
  const gif = Buffer.from(toGif(await analyse(driver.print('ab c'), 'hd44780-8x1'), { from, to: Infinity })).toString(
    'latin1',
  );
  expect([gif.slice(0, 6), gif.split('\x21\xf9\x04').length - 1]).toEqual(['GIF89a', 4]);
});

test('the listing has a line for each command, or for each run', async () => {
  const analysis = await analyse(characterDriver().initialise().send(0, 0x01, 0).print('Hi'), 'hd44780-16x2');
  expect([...commandRecords(analysis)].slice(-2)).toMatchObject([
    { kind: 'data', rs: 1, byte: 0x48, findings: ['busy'] },
    { byte: 0x69, findings: [] },
  ]);
  expect([...commandRecords(analysis, true)].at(-1).text).toBe('Write "Hi", starting at DDRAM 0x00 (row 1, column 1)');
});
