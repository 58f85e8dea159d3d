import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { Analysis } from '../../shared/analysis/analysis.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { analyseFile, changesOf, read, sourceOf, textOf, timingOf } from '../support/engine.ts';
import { CSV_DIALECTS, PULSE_NS, recording, saleaeChannel, sigrokSession, TEXT } from '../support/exports.ts';
import { dsViewFile, edgesOf, kingstFile, logic2File } from '../support/saves.ts';

function expectTheExchange(analysis) {
  expect(textOf(analysis)).toEqual(TEXT);
  expect(timingOf(analysis, 'PWEH').margin).toBe((PULSE_NS - 230) * 1000);
  expect(analysis.findings).toEqual([]);
}
const SETUP = { module: 'hd44780-16x2' };

test.each(Object.entries(CSV_DIALECTS))('CSV from %s', async (_, [contents, setup]) => {
  expectTheExchange(await analyseFile(contents, { ...SETUP, ...setup }));
});

test.each([0, 6])('a sigrok session, packed at level %i', async (level) => {
  const analysis = await analyseFile(sigrokSession(level), SETUP);
  expectTheExchange(analysis);
  expect(analysis.resolution).toEqual({ ps: 2e6, source: 'stated' });
});

test('a session’s names lose their escapes', async () => {
  const metadata = strToU8('unitsize=1\nprobe1=\\sRS\nprobe2=a\\\\sb\nprobe3=lcd\\se');
  const { channels } = await read(zipSync({ metadata, 'logic-1': new Uint8Array(4) }));
  expect(channels.map(({ name }) => name)).toEqual(['RS', 'a\\sb', 'lcd e']);
});

test.each([0, 1])('a Saleae binary export of version %i', async (version) => {
  const capture = await readCapture([0, 1, 2, 3, 4, 5].map((channel) => sourceOf(saleaeChannel(channel, version))));
  expect(capture.origin).toBe(-0.5e12);
  expectTheExchange(new Analysis(capture, SETUP));
});

describe.each([
  ['VCD', recording.toVcd(), true],
  ['CSV', recording.toCsv(), true],
  ['sigrok', sigrokSession(), false],
  ['Saleae', saleaeChannel(1), false],
  ['.sal', logic2File(edgesOf(recording)), false],
  ['.dsl', dsViewFile(edgesOf(recording), { blockBytes: 1 << 21 }), false],
  ['.kvdat', kingstFile(edgesOf(recording)), false],
])('every reader, with no file name: %s', (_, contents, isText) => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const textForms = {
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'UTF-8 with a mark': (text) => `\ufeff${text}`,
    'UTF-16': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
    'UTF-16 with no mark': utf16,
    'gzip around UTF-16': (text) => gzipSync(utf16(`\ufeff${text}`)),
    'no last line end': (text) => text.trimEnd(),
  };
  const forms = { 'as it is': (same) => same, gzip: (plain) => gzipSync(plain), ...(isText ? textForms : {}) };

  test.each(Object.entries(forms))('%s, in one-byte chunks', async (_, change) => {
    const changes = changesOf(await read(change(contents), {}, 1));
    expect(changes).toEqual(changesOf(await read(contents)));
    // Four single pulses and two for each of 23 bytes, with two edges each, after the first level.
    expect(changes.E ?? changes['Channel 0']).toHaveLength(1 + 2 * (4 + 2 * 23));
  });
});

test('a cut-off last row is left out, with a note', async () => {
  const analysis = await analyseFile(`${recording.toCsv()}1.5,0,`, SETUP);
  expectTheExchange(analysis);
  expect(analysis.notes).toEqual([expect.stringMatching(/cut off/)]);
});

test('a word whose last digit may be cut off is left out', async () => {
  const changes = changesOf(await read('Time [ns],P[7:0]\n0,0x00\n10,0x21\n20,0x00\n30,0x2'));
  expect(changes['P[1]']).toEqual([[0, '0']]);
});

test('a bus is hexadecimal if any cell has a letter, however late', async () => {
  const rows = Array.from({ length: 2000 }, (_, row) => `${row},${row === 1000 ? 10 : 0}`).join('\n');
  const bitsAt1000 = async (last) =>
    Object.entries(changesOf(await read(`Time [ns],Bus\n${rows}\n2000,${last}\n`)))
      .filter(([, changes]) => changes[1]?.[0] === 1e6)
      .map(([name]) => name);
  expect(await bitsAt1000('c')).toEqual(['Bus[4]']);
  expect(await bitsAt1000('12')).toEqual(['Bus[1]', 'Bus[3]']);
});

test('an 8-bit bus padded to two digits is hexadecimal', async () => {
  const changes = changesOf(await read('Time [ns],DB[7:0]\n0,00\n10,10\n20,00\n'));
  expect(Object.keys(changes).filter((name) => changes[name].length > 1)).toEqual(['DB[4]']);
});

test('names that look like hexadecimal are a header above decimals', async () => {
  const { analog, duration } = await read('A,B\n0.000,0.08\n0.001,4.9\n0.002,4.9\n0.003,0.08\n');
  expect([analog.map(({ name }) => name), duration]).toEqual([['B'], 3e9]);
});

test.each([
  ['full-width brackets', 'Time （us）,RS （mV）'],
  ['a unit row with a dash', 'Time (us),RS\n-,mV'],
])('units are read from %s', async (_, head) => {
  const { analog, duration } = await read(`${head}\n0.0,40\n0.5,5000\n1.0,5000\n`);
  expect([analog[0].name, analog[0].volts[1], duration]).toEqual(['RS', 5, 1e6]);
});

test.each([
  ['digit groups', 'nanoseconds,logic,logic\n41,0,0\n"984,041",1,0\n"1,968,041",1,1'],
  ['exponents', 'nanoseconds,logic,logic\n4.1E+01,0,0\n9.84041E+05,1,0\n1.968041E+06,1,1'],
  ['the time moved', 'logic,logic,nanoseconds\n0,0,41\n1,0,984041\n1,1,1968041'],
])('sigrok’s truncated period is corrected despite a spreadsheet’s %s', async (_, rows) => {
  const capture = await read(`; Channels (2/8): RS, E\n; Samplerate: 24 MHz\n${rows}\n`);
  expect([capture.timeUnit, changesOf(capture).RS[1], changesOf(capture).E[1]]).toEqual([
    'samples',
    [24_000, '1'],
    [48_000, '1'],
  ]);
});

test('Rigol’s Start is the time of the first row', async () => {
  const { capture } = await analyseFile(CSV_DIALECTS['Rigol, with no index'][0], SETUP);
  expect(capture.origin).toBe(-1e9);
});

test.each([['80.000'], ['0.080']])('Hantek’s %s is 80 mV', async (cell) => {
  const { analog } = await read(
    `#timebase=2000(ns)\n,#voltbase=1000000(mv/100)\n#size=3\n1E-06,${cell}\n2E-06,${cell}\n3E-06,${cell}\n`,
  );
  expect(analog[0].volts[0]).toBeCloseTo(0.08);
});

test('a voltage whose last digits may be cut off is left out', async () => {
  const rows = Array.from({ length: 99 }, (_, row) => `${row},${row % 2 ? '12.25' : '10.75'}\n`).join('');
  const { analog, notes } = await read(`Time [ns],A\n${rows}99,1`);
  expect([analog[0].volts.length, notes]).toEqual([99, [expect.stringMatching(/cut off/)]]);
});

test('Windows-1252 keeps its micro sign', async () => {
  const capture = await read(Buffer.from('Zeit (µs),Tür,B\n0,0,0\n5,1,0\n', 'latin1'));
  expect(changesOf(capture).Tür).toEqual([
    [0, '0'],
    [5e6, '1'],
  ]);
});

describe('VCD', () => {
  const vcd = (declarations, body, timescale = '$timescale 1ns $end') =>
    `${timescale}\n${declarations}\n$enddefinitions $end\n${body}\n`;

  test('short vectors extend leftwards, and ranges may ascend', async () => {
    const capture = await read(
      vcd('$var reg 3 ! up [0:2] $end $var reg 3 " down[2:0] $end', '#0 b1 ! bz0 " #5 b100 ! bx "'),
    );
    expect(changesOf(capture)).toMatchObject({
      'up[0]': [
        [0, '0'],
        [5000, '1'],
      ],
      'up[2]': [
        [0, '1'],
        [5000, '0'],
      ],
      'down[2]': [
        [0, 'z'],
        [5000, 'x'],
      ],
      'down[0]': [
        [0, '0'],
        [5000, 'x'],
      ],
    });
  });

  test('scopes, shared and odd identifiers, reals, strings, comments and nine-valued logic', async () => {
    const declarations =
      '$scope module tb $end $var wire 1 # e $end $var real 64 $ v $end $var string 0 1 s $end $scope module lcd $end $var wire 1 # en $end $upscope $end $upscope $end';
    const capture = await read(vcd(declarations, '$dumpvars U# r1.5 $ sidle 1 $end #2 H# $comment 0# #9 $end #3 L#'));
    const levels = [
      [0, 'x'],
      [2000, '1'],
      [3000, '0'],
    ];
    expect(changesOf(capture)).toEqual({ e: levels, 'lcd.en': levels });
  });

  test('femtoseconds beyond a double’s integers', async () => {
    const capture = await read(vcd('$var wire 1 ! a $end', '#0 0! #20000000001000000 1!', '$timescale 1 fs $end'));
    expect(changesOf(capture).a[1]).toEqual([20_000_000_001_000, '1']);
  });

  test('stamps are sample numbers with no timescale, or from a Vivado ILA', async () => {
    expect((await read(vcd('$var wire 1 ! a $end', '#0 0!', ''))).timeUnit).toBe('samples');
    expect((await read(vcd('$var wire 1 ! _TRIGGER $end', '#0 0!'))).timeUnit).toBe('samples');
  });

  test('the LCD bus is found among hundreds of signals', async () => {
    const others = Array.from(
      { length: 300 },
      (_, index) => `$var reg 8 n${index} ${index % 50 ? `reg${index}` : 'data'} [7:0] $end`,
    ).join('\n');
    const design = `$version Icarus Verilog $end $scope module cpu $end $var wire 1 rst rst $end $var wire 1 en en $end ${others} $upscope $end\n`;
    const analysis = await analyseFile(design + recording.toVcd().replace('#0 ', '#0 0rst 1en b101 n0 '), SETUP);
    expectTheExchange(analysis);
    expect(analysis.resolution).toEqual({ ps: 0, source: 'simulator' });
  });
});

test('a column of whole volts is analog, and one of 0.0 and 1.0 is not', async () => {
  const { analog, channels } = await read('Time [ns],A,B\n0,0.00,0.0\n10,5.00,1.0\n20,0.00,0.0\n');
  expect([analog.map(({ name, volts }) => [name, volts[1]]), channels.map(({ name }) => name)]).toEqual([
    [['A', 5]],
    ['B'],
  ]);
});

test('a column that opens idle at 0.00 is told by its end', async () => {
  const idle = Array.from({ length: 3000 }, (_, row) => `${row},0.00,0.00\n`).join('');
  const { analog, channels } = await read(`Time [ns],A,B\n${idle}3000,5.00,1.00\n3001,0.00,0.00\n`);
  expect([analog.map(({ name }) => name), channels.map(({ name }) => name)]).toEqual([['A'], ['B']]);
});
