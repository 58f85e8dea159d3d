// Rows that are packed in blocks answer as plain lists do.
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../shared/base/random.ts';
import { BankBuilder } from '../../shared/capture/bank-builder.ts';
import { Rows } from '../../shared/capture/rows.ts';
import { DATA_PINS } from '../../shared/wiring/pin-spec.ts';
import { traceOf } from '../../shared/wiring/trace.ts';

const COUNT = 150_001;
/** A clock on bit 0, a line on bit 1 that seldom moves, and bursts of noise, long pauses and unknown levels. */
function recorded(seed) {
  const random = seededRandom(seed);
  const [builder, plain] = [new BankBuilder(), []];
  for (let row = 0, time = 0, slow = 0; row < COUNT; row++) {
    const isNoisy = (row >> 13) % 5 === 2;
    if (random() < 1 / 20_000) slow ^= 2;
    const levels = (row & 1) | slow | (isNoisy ? (random() * 2 ** 32) & ~3 : 0);
    const unknown = row > 100_000 && random() < 0.001 ? 4 : 0;
    plain.push({ time, levels, unknown });
    builder.put(time, levels, unknown);
    time += random() < 0.0005 ? 1e12 : isNoisy ? Math.ceil(1e6 * random()) : 41_666 + (row % 3 === 0);
  }
  return { builder, rows: builder.finish(), plain, pick: (most) => Math.floor(random() * most) };
}
const columnsOf = (plain) => ({
  times: Float64Array.from(plain, ({ time }) => time),
  levels: Int32Array.from(plain, ({ levels }) => levels),
  unknown: Int32Array.from(plain, ({ unknown }) => unknown),
});
const isAt = (rows, row, { time, levels, unknown }) =>
  rows.timeAt(row) === time && rows.at(row) === levels && rows.unknownAt(row) === unknown;

describe.each([1, 2])('seed %i', (seed) => {
  const { rows, plain, pick } = recorded(seed);
  const changes = (row, mask) =>
    row > 0 && ((plain[row].levels ^ plain[row - 1].levels) | (plain[row].unknown ^ plain[row - 1].unknown)) & mask;

  test('every row, forwards and backwards, and none beyond', () => {
    expect([rows.count, plain.findIndex((expected, row) => !isAt(rows, row, expected))]).toEqual([COUNT, -1]);
    expect(plain.findLastIndex((expected, row) => !isAt(rows, row, expected))).toBe(-1);
    expect([rows.at(-1), rows.at(COUNT), rows.timeAt(COUNT)]).toEqual([0, 0, NaN]);
  });

  test('every row of a slice, in pieces, while other rows are looked up', () => {
    for (const source of [rows, Rows.of(columnsOf(plain))]) {
      const from = pick(COUNT / 2);
      const part = source.slice(from, from + pick(COUNT / 2));
      const seen = [];
      for (const { first, times, levels, unknown } of part.pieces()) {
        part.at(pick(part.count));
        expect(first).toBe(seen.length);
        times.forEach((time, index) => seen.push({ time, levels: levels[index], unknown: unknown[index] }));
      }
      expect(JSON.stringify(seen) === JSON.stringify(plain.slice(from, from + part.count))).toBe(true);
    }
  });

  test('every row, with its time scaled', () => {
    const scaled = rows.scaled(20);
    expect(plain.findIndex((expected, row) => !isAt(scaled, row, { ...expected, time: 20 * expected.time }))).toBe(-1);
    expect(scaled.rowAt(20 * plain[99_999].time)).toBe(99_999);
  });

  test('the row of a time, in a slice that is retimed', () => {
    for (let run = 0; run < 200; run++) {
      const from = pick(COUNT);
      const count = 1 + pick(COUNT - from);
      const part = rows.slice(from, from + count).retimed((time) => 2 * time);
      const row = pick(count);
      const { time } = plain[from + row];
      expect([part.rowAt(2 * time), part.rowAt(2 * time - 1), part.rowAt(Infinity), part.rowAt(-1)]).toEqual([
        row,
        row - 1,
        count - 1,
        -1,
      ]);
      expect([part.at(row), part.timeAt(-1), part.timeAt(count)]).toEqual([plain[from + row].levels, NaN, NaN]);
    }
  });

  test('the next change, and whether there is one within a span', () => {
    for (let run = 0; run < 60; run++) {
      const [row, mask] = [pick(COUNT), 1 << (run % 3)];
      const next = plain.findIndex((_, other) => other > row && changes(other, mask));
      expect(rows.nextChange(row, mask, 1)).toBe(next);
      expect(rows.nextChange(row, mask, -1)).toBe(
        plain.findLastIndex((_, other) => other < row && changes(other, mask)),
      );
      const last = Math.min(COUNT - 1, row + pick(40_000));
      expect(rows.changesWithin(plain[row].time, plain[last].time, mask)).toBe(next > 0 && next <= last);
    }
  });

  test('a trace moves each channel to its line', () => {
    const bits = [0, 7, 8, 15, 16, 23, 30, 31];
    const pins = Object.fromEntries(
      bits.map((bit, line) => [`D${line}`, { channel: { name: `c${bit}`, bank: 0, bit } }]),
    );
    const trace = traceOf({ banks: [rows] }, DATA_PINS, pins);
    const byteOf = (word) => bits.reduce((byte, bit, line) => byte | (((word >> bit) & 1) << line), 0);
    expect(plain.findIndex(({ levels }, row) => (trace.rows.at(row) & 0xff) !== byteOf(levels))).toBe(-1);
  });
});
