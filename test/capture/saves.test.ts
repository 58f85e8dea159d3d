import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { SCENES } from '../../samples/generator/scenes.ts';
import { inPicoseconds } from '../../shared/capture/timebase.ts';
import { analyseFile, changesOf, read, textOf } from '../support/engine.ts';
import { recording, saleaeChannel, TEXT } from '../support/exports.ts';
import { dsViewFile, edgesOf, kingstFile, logic2File, PERIOD_NS, zip64File } from '../support/saves.ts';
import { seededRandom } from '../../shared/base/random.ts';

const saved = edgesOf(recording);
const changesIn = async (contents) => changesOf(inPicoseconds(await read(contents)));

describe.each(['hd44780-i2c-backpack.vcd', 'st7565-clean.vcd.gz', 'lr0g904-clean.vcd'])('%s', (file) => {
  test.each([
    ['.sal 1', (edges) => logic2File(edges, { version: 1 })],
    ['.sal 2', (edges) => logic2File(edges, { version: 2, chunks: 1 })],
    ['.sal 3', (edges) => logic2File(edges, { chunks: 50 })],
    ['.dsl', dsViewFile],
    ['.kvdat', kingstFile],
  ])('as %s has the edges of its VCD', async (_, save) => {
    const scene = SCENES[file]();
    expect(await changesIn(save(edgesOf(scene)))).toEqual(await changesIn(scene.toVcd()));
  });
});

test.each([
  ['.sal', (edges) => logic2File(edges, { chunks: 7, level: 1 })],
  ['.dsl', (edges) => dsViewFile(edges, { level: 1 })],
  ['.kvdat', kingstFile],
])('%s keeps every edge of channels that are dense, sparse and constant', async (_, save) => {
  const random = seededRandom(5);
  const total = 64 * 6000;
  const channels = [1, 3, 40, 70_000, total].map((longest, index) => {
    const edges = [];
    for (let at = longest; at < total && edges.length < 40_000; at += 1 + Math.floor(random() * longest))
      edges.push(at);
    return { name: `c${index}`, level: index % 2, edges };
  });
  const read = await changesIn(save({ channels, total }));
  for (const { name, level, edges } of channels) {
    expect(read[name][0]).toEqual([0, String(level)]);
    expect(read[name].map(([ps]) => ps / 1000 / PERIOD_NS).join()).toBe([0, ...edges].join());
  }
});

test('a .dsl’s idle blocks keep their level and their length', async () => {
  const channels = [
    { name: 'a', level: 0, edges: [5 * 512, 9 * 512 + 3, 30 * 512] },
    { name: 'b', level: 1, edges: [20 * 512] },
  ];
  const read = await changesIn(dsViewFile({ channels, total: 40 * 512 }, { blockBytes: 64 }));
  for (const { name, edges } of channels)
    expect(read[name].map(([ps]) => ps / 1000 / PERIOD_NS)).toEqual([0, ...edges]);
});

test.each([
  ['.sal', logic2File(saved, { data: { digitalTriggerTime: 0.002 } })],
  ['.dsl', dsViewFile(saved, { trigger: 100_000 })],
  ['.kvdat', kingstFile(saved, { trigger: 100_000 })],
])('%s gives its rate, and its trigger as time zero', async (_, contents) => {
  const { capture, resolution } = await analyseFile(contents, {});
  expect([capture.origin, resolution]).toEqual([-2e9, { ps: 20_000, source: 'stated' }]);
});

test('a trimmed .sal has only its range', async () => {
  const [, first, , last] = saved.channels[1].edges;
  const capture = await read(logic2File(saved, { version: 1, trim: [first - 10, last - 1] }));
  expect([capture.origin, capture.duration]).toEqual([first - 10, last - first + 10]);
  expect(changesOf(capture).E.map(([, level]) => level)).toEqual(['1', '0', '1']);
  expect([capture.notes, (await read(logic2File(saved))).notes]).toEqual([[expect.stringMatching(/trimmed/)], []]);
});

test('a .sal of Logic 2.2 has its settings under another name', async () => {
  expect(await changesIn(logic2File(saved, { version: 1, dataKey: 'session' }))).toEqual(
    await changesIn(logic2File(saved)),
  );
});

describe('a .dsl that was saved between the cursors', () => {
  const part = { channels: [{ name: 'a', level: 0, edges: [100, 700, 1200] }], total: 3 * 512 };
  const file = (blocks) => dsViewFile(part, { blockBytes: 64, trigger: 5000, stated: { samples: 9000, blocks } });

  test.each([3, 1])('is as long as its %i counted blocks', async (blocks) => {
    const { duration, origin, notes } = await read(file(blocks));
    expect([duration, origin, notes]).toEqual([512 * blocks, 0, [expect.stringMatching(/cursors/)]]);
  });

  test('is damaged if a block is missing', () => expect(read(file(4))).rejects.toThrow(/blocks do not add up/));
});

test('a Zip64 archive is read to its last member', async () => {
  const empty = Array.from({ length: 66_000 }, (_, index) => [`${index}`, Buffer.of()]);
  const archive = zip64File([...empty, ['a.vcd', Buffer.from(recording.toVcd())]]);
  expect(textOf(await analyseFile(archive, {}))).toEqual(TEXT);
});

test.each([0, 6])('a member with a wrong checksum is named, at packing level %i', async (level) => {
  const archive = Buffer.from(zipSync({ 'a.vcd': strToU8(recording.toVcd()) }, { level }));
  expect(textOf(await analyseFile(archive, {}))).toEqual(TEXT);
  archive[archive.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  await expect(read(archive)).rejects.toThrow(/^a\.vcd.*damaged/);
});

test.each(['\n', '\r\n'])('a line break in a quoted name keeps the names and the line numbers: %j', async (end) => {
  const csv = '"Time\n[s]","RS\n(yellow)",E,"D4\n\nblue"\n0,0,1,0\n0.1,1,0,0\n0.2,1,1,1\n'.replaceAll('\n', end);
  expect((await read(csv)).channels.map(({ name }) => name)).toEqual(['RS (yellow)', 'E', 'D4  blue']);
  await expect(read(`${csv}0.1,0,0,0${end}0.3,0,0,0${end}`)).rejects.toThrow(/^line 9/);
});

test('a .sal’s decoder settings are the wiring', async () => {
  const titles = ['RS', 'E', 'DB4', 'DB5', 'DB6', 'DB7'];
  const analyzers = [
    { type: 'HD44780', settings: titles.map((title, value) => ({ title: `${title} Signal`, setting: { value } })) },
  ];
  const analysis = await analyseFile(logic2File(saved, { data: { analyzers, rowsSettings: [] } }), {});
  expect([textOf(analysis), analysis.detection.isWiringGuessed]).toEqual([TEXT, false]);
  expect(analysis.inputNotes).toEqual([expect.stringMatching(/decoder settings/)]);
});

test('a zip that holds one capture opens, and so does a zipped binary export', async () => {
  const one = zipSync({
    'lcd/read me.txt': strToU8('x'),
    'lcd/a.vcd': strToU8(recording.toVcd()),
    '__MACOSX/lcd/._a.vcd': strToU8('x'),
  });
  const files = [0, 1, 2, 3, 4, 5].map((channel) => [`out/digital_${channel}.bin`, saleaeChannel(channel)]);
  for (const archive of [one, zipSync(Object.fromEntries(files))])
    expect(textOf(await analyseFile(archive, {}))).toEqual(TEXT);
});

test.each([
  [/Version 9 .*Export Raw Data/, () => logic2File(saved, { version: 9 })],
  [/pulses do not add up/, () => logic2File(saved, { slip: 1 })],
  [/blocks do not add up.*DSView/, () => dsViewFile({ ...saved, total: saved.total + 4 })],
  [/damaged or cut off.*KingstVIS/, () => kingstFile(saved).subarray(0, -3)],
  [/several captures: .a.vcd. and .b.csv/, () => zipSync({ 'a.vcd': strToU8('x'), 'b.csv': strToU8('x') })],
  [/table of decoded frames.* In DSView/, () => 'ID,Time[s],0:SPI: MOSI data\n0,0.1,00\n'],
  [/\.fst.*fst2vcd/, () => Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 1, 0x49, 0)],
  [/\.logicdata.*Export data/, () => '\x7f\x01\x0d\x01\x0aData save2\x01'],
])('cannot be opened: %s', (words, contents) => expect(read(contents())).rejects.toThrow(words));
