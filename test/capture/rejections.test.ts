import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Analysis } from '../../shared/analysis/analysis.ts';
import { InputError } from '../../shared/base/errors.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { reportOf } from '../../shared/report/report.ts';
import { toText } from '../../shared/report/text.ts';
import { analyseFile, bytesOf, read } from '../support/engine.ts';
import { CSV_DIALECTS, recording, saleaeChannel, sigrokSession } from '../support/exports.ts';
import { dsViewFile, edgesOf, kingstFile, logic2File } from '../support/saves.ts';
import { MISSING_VALUE, seeds } from '../support/sweep.ts';

const [CSV, VCD] = [recording.toCsv(), recording.toVcd()];
const withLine = (text, line, change) =>
  text
    .split('\n')
    .map((row, index) => (index === line - 1 ? change(row) : row))
    .join('\n');

const sessionWithout = (missing) => zipSync(unzipSync(sigrokSession(), { filter: ({ name }) => name !== missing }));

test.each([
  ['no bytes', '', /empty/],
  ['a picture', Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13), /CSV or VCD/],
  ['prose', 'Dear Sir,\nplease find attached.\n', /no table of levels.*CSV.*VCD/],
  ['decoded frames', 'name,type,start_time,duration\nI2C,data,0.1,0.2\n', /Export Raw Data/],
  ['a damaged .sal', zipSync({ 'meta.json': new Uint8Array(2) }), /damaged.*Export Raw Data/],
  ['a word for a level', withLine(CSV, 30, (row) => row.replace(/,\d$/, ',bad')), /^line 30: "bad" in column 7, "D7"/],
  ['a 2 for a level', withLine(CSV, 30, (row) => row.replace(/,\d$/, ',2')), /^line 30/],
  ['a damaged first time', withLine(CSV, 2, (row) => row.replace(/^[^,]*/, '#REF!')), /^line 2: "#REF!".*not a time/],
  [
    'a damaged first time, where the rate gives the others',
    CSV_DIALECTS['Tektronix TDS'][0].replace('0.000000000000', '0.0000X'),
    /^line 1: "0.0000X".*not a time/,
  ],
  [
    'a damaged first time beside volts',
    'Time [s],A,B\ninf,0.1,0.1\n0.1,4.9,0.1\n0.2,0.1,0.1\n',
    /^line 2: "inf".*not a time/,
  ],
  [
    'a spreadsheet’s error beside volts',
    'Time [s],A\n0.0,0.1\n0.1,4.9\n#DIV/0!,0.1\n0.3,0.1\n',
    /^line 4: "#DIV\/0!".*not a time/,
  ],
  ['a short row', withLine(CSV, 12, (row) => row.slice(0, -4)), /^line 12: The row has 5 cells/],
  [
    'time running backwards in a CSV',
    withLine(CSV, 50, (row) => row.replace(/^[^,]*/, '0.001')),
    /^line 50: Time runs backwards/,
  ],
  ['times that have lost digits', CSV.replace(/^(0\.\d{3})\d+/gm, '$1'), /^line \d+: .*lost digits/],
  ['an unknown time unit', CSV.replace('[s]', '[jiffies]'), /"jiffies" is not known/],
  [
    'time running backwards in a VCD',
    withLine(VCD, 40, (row) => row.replace(/#\d+/, '#7')),
    /^line 40: Time runs backwards/,
  ],
  ['an undeclared identifier', withLine(VCD, 40, (row) => `${row} 1~`), /^line 40: "1~"/],
  ['a VCD that ends in its header', VCD.slice(0, 90), /ends inside its header/],
  ['cut-off gzip', gzipSync(VCD).subarray(0, 300), /damaged or cut off/],
  ['a cut-off session', sigrokSession().subarray(0, 500), /^byte 500/],
  ['a session with a hole', sessionWithout('logic-1-4'), /^logic-1-4: .*missing/],
  ['a session with no start', sessionWithout('logic-1-1'), /^logic-1-1: .*missing/],
  ['a cut-off Saleae file', saleaeChannel(1).subarray(0, 100), /^byte 100: The file is cut off/],
  ['samples with no rate', CSV_DIALECTS['Vivado ILA'][0], /--sample-rate/],
])('cannot open %s', async (_, contents, message) => {
  await expect(analyseFile(contents, {})).rejects.toThrow(message);
});

function* endless(opening, piece) {
  yield bytesOf(opening);
  for (let time = 0; ; time++) yield bytesOf(piece(time));
}

test.each([
  ['line', {}, () => endless('Time,A\n0,1\n1,0\n', () => '1'.repeat(1 << 16)), /1,048,576 bytes in one line/],
  ['VCD token', {}, () => endless('$date ', () => 'x'.repeat(1 << 16)), /bytes in one line/],
  ['header', { headerBytes: 1e5 }, () => endless('$comment ', () => 'x '.repeat(1000)), /bytes of header/],
  ['scopes', {}, () => endless('', () => '$scope module a $end\n'.repeat(99)), /256 nested scopes/],
  ['channels', {}, () => endless('', (index) => `$var reg 32 v${index} v${index} $end\n`), /65,536 channels/],
  [
    'changes',
    { changes: 1000 },
    () => endless('$var wire 1 ! a $end $enddefinitions $end\n', (time) => `#${time} ${time % 2}!\n`),
    /1,000 level changes/,
  ],
  ['gzip', { unpackedBytes: 1e6 }, () => [gzipSync(`${VCD}${' '.repeat(2e7)}`)], /1,000,000 bytes when unpacked/],
  ['session', { unpackedBytes: 1000 }, () => [sigrokSession()], /bytes when unpacked/],
])('stops at the limit on an overlong %s', async (_, limits, chunks, message) => {
  await expect(readCapture([{ chunks }], { limits })).rejects.toThrow(message);
});

test('a throw from the progress callback cancels the reading', async () => {
  await expect(read(VCD, { onProgress: () => Promise.reject(new Error('stop')) })).rejects.toThrow('stop');
});

const SAVED = edgesOf(recording);
const SHORT = {
  total: 1024,
  channels: SAVED.channels.map((channel, index) => ({ ...channel, edges: [10 * index + 5, 900] })),
};
const INTACT = [
  VCD,
  CSV,
  gzipSync(VCD),
  sigrokSession(0),
  sigrokSession(),
  saleaeChannel(1, 1),
  // Stored, so that a flipped bit gets past the archive's checksum to the reader.
  ...[1, 3].map((version) => logic2File(SAVED, { version, level: 0 })),
  dsViewFile(SHORT, { level: 0 }),
  kingstFile(SAVED),
  ...Object.values(CSV_DIALECTS).map(([text]) => text.slice(0, 5000)),
].map(bytesOf);
const intact = fc.constantFrom(...INTACT);
const place = fc.oneof(fc.nat(300), fc.nat(5000));
const damaged = fc.oneof(
  fc.tuple(intact, place).map(([bytes, end]) => bytes.subarray(0, end)),
  fc.tuple(intact, fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 4 })).map(([bytes, flips]) => {
    const copy = new Uint8Array(bytes);
    for (const [at, mask] of flips) copy[at % copy.length] ^= mask;
    return copy;
  }),
  fc
    .tuple(intact, place, intact, place)
    .map(([first, end, second, start]) => Buffer.concat([first.subarray(0, end), second.subarray(start)])),
);

test('a truncated, flipped or spliced file gives a result or an explained error', async () => {
  const outcomeOf = async (bytes) =>
    toText(reportOf(new Analysis(await read(bytes), { sampleRateHz: 1e6 }), { name: 'fuzz' }), { columns: 80 });
  const property = fc.asyncProperty(damaged, (bytes) =>
    outcomeOf(bytes).then(
      (text) => void expect(text).not.toMatch(/\bNaN\b|\bundefined\b(?!-)/),
      (error) => {
        expect(error, error.stack).toBeInstanceOf(InputError);
        expect(error.message).not.toMatch(MISSING_VALUE);
      },
    ),
  );
  await fc.assert(property, { numRuns: seeds(300, 2000), endOnFailure: true });
});
