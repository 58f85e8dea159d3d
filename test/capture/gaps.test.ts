import { expect, test } from 'vitest';
import { prepare } from '../../shared/analysis/prepare.ts';
import { excerptOf } from '../../shared/capture/excerpt.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { changesOf, read, sourceOf } from '../support/engine.ts';

const vcd = (body) => `$timescale 1ps $end $var wire 1 ! a $end $var wire 1 " b $end $enddefinitions $end\n${body}\n`;
const levelsOf = (capture) =>
  Object.values(changesOf(capture)).map((changes) => changes.map((change) => change.join(':')).join(' '));

test.each([
  ['VCD', vcd('#0 0! 0" #10 1! #20 $dumpoff x! x" $end #50 $dumpon 1! 1" $end #60 0! #70')],
  ['CSV', 'Time [ps],a,b\n0,0,0\n10,1,0\n20,X,X\n30,X,X\n50,1,1\n60,0,1\n70,0,1\n'],
])('the lines keep their levels through a gap in a %s', async (_, text) => {
  const capture = await read(text);
  expect(capture.gaps).toEqual([{ from: 20, to: 50 }]);
  expect(levelsOf(capture)).toEqual(['0:0 10:1 60:0', '0:0 50:1']);
});

test.each([
  ['a $dumpoff that never ends', vcd('#0 0! 0" #20 $dumpoff x! x" $end #90'), [{ from: 20, to: 90 }]],
  ['a $dumpoff at the very end', vcd('#0 0! 0" #20 $dumpoff x! x" $end'), []],
  ['x that a simulation drives', vcd('#0 0! 0" #20 x! x" #30 1! 1"'), []],
  ['leading rows of X', 'Time [ps],a,b\n0,X,X\n5,X,X\n10,1,0\n20,0,0\n', []],
  ['X in some cells', 'Time [ps],a,b\n0,0,0\n5,X,0\n10,1,0\n20,0,0\n', []],
  ['X in a line and a bus', 'Time [ps],a,P[7:0]\n0,0,1f\n5,X,XX\n10,1,1f\n20,0,00\n', [{ from: 5, to: 10 }]],
])('%s', async (_, text, gaps) => {
  expect((await read(text)).gaps).toEqual(gaps);
});

test('the time between the chunks of a Saleae export is a gap', async () => {
  const channel = (chunks) => {
    const parts = [
      new TextEncoder().encode('<SALEAE>'),
      Uint32Array.of(1, 0),
      BigUint64Array.of(BigInt(chunks.length)),
      ...chunks.flatMap(([level, begin, end]) => [Uint32Array.of(level), Float64Array.of(1e6, begin, end, 0)]),
    ];
    return sourceOf(Buffer.concat(parts.map((part) => new Uint8Array(part.buffer))));
  };
  const capture = await readCapture([
    channel([
      [0, 1, 2],
      [1, 4, 5],
      [1, 5, 6],
    ]),
    channel([
      [1, 1, 2],
      [1, 4, 6],
    ]),
  ]);
  expect(capture.gaps).toEqual([{ from: 1e12, to: 3e12 }]);
  expect(levelsOf(capture)).toEqual(['0:0 3000000000000:1', '0:1']);
});

test('gaps are given their times, and outlast the glitch filter and an excerpt', async () => {
  const raw = await read('a,b\n0,0\n1,0\nX,X\nX,X\n0,1\n1,1\n0,1\nX,X\n1,0\n');
  const { capture } = prepare(raw, { sampleRateHz: 1e6, glitchNs: 10 });
  expect(capture.gaps).toEqual([
    { from: 2e6, to: 4e6 },
    { from: 7e6, to: 8e6 },
  ]);
  expect(excerptOf(capture, capture.channels, 4).gaps).toEqual([{ from: 2e6, to: 4e6 }]);
});
