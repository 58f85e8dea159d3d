// Each fast path is held equal to a plain version.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fourDigits } from '../../shared/capture/ascii.ts';
import { splitRows } from '../../shared/capture/csv/cells.ts';
import { unquoted } from '../../shared/capture/csv/unquoted.ts';
import { DATA_PINS } from '../../shared/wiring/pin-spec.ts';
import { traceOf } from '../../shared/wiring/trace.ts';
import { changesOf, read } from '../support/engine.ts';
import { seeds } from '../support/sweep.ts';

const table = fc.integer({ min: 2, max: 40 }).chain((width) =>
  fc.array(
    fc.tuple(
      fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 1, max: 4e9 })),
      fc
        .array(fc.oneof({ arbitrary: fc.constantFrom('0', '1'), weight: 60 }, fc.constant('x')), {
          minLength: width,
          maxLength: width,
        })
        .filter((levels) => levels.some((level) => level !== 'x')),
    ),
    { minLength: 4, maxLength: 60 },
  ),
);

/** The rows with their times in nanoseconds, and the changes that they hold. */
function laidOut(steps) {
  let time = 0;
  const rows = steps.map(([step, levels], row) => [(time += row && step), levels]);
  const changes = rows[0][1].map((_, column) => [
    `c${column}`,
    rows
      .filter(([, levels], row) => levels[column] !== rows[row - 1]?.[1][column])
      .map(([at, levels]) => [at * 1000, levels[column]]),
  ]);
  return { rows, expected: Object.fromEntries(changes) };
}

async function expectBothPaths(text, chunkSize, expected) {
  const [fast, general] = [await read(text, {}, chunkSize), await read(text, { fastPaths: false })];
  expect(fast).toEqual(general);
  expect(changesOf(fast)).toEqual(expected);
}

test('four bytes at a time spell the number that their text does, and nothing else does', () => {
  const byte = fc.oneof({ arbitrary: fc.integer({ min: 0x2f, max: 0x3a }), weight: 6 }, fc.nat(255));
  const property = fc.property(fc.tuple(byte, byte, byte, byte), (bytes) => {
    const text = String.fromCharCode(...bytes);
    expect(fourDigits(Buffer.from(bytes).readInt32LE())).toBe(/^\d{4}$/.test(text) ? Number(text) : -1);
  });
  fc.assert(property, { numRuns: seeds(2000, 10_000) });
});

test('the CSV byte loop agrees with papaparse', async () => {
  const spelling = fc.constantFrom(
    (ns) => (ns / 1e9).toFixed(9),
    (ns) => ((ns - 5000) / 1e9).toFixed(12),
    (ns) => (ns / 1e9).toExponential(),
    (ns) => String(ns / 1e9),
  );
  const property = fc.asyncProperty(
    table,
    spelling,
    fc.constantFrom(',', ', ', ';', '\t'),
    fc.constantFrom('\n', '\r\n'),
    fc.integer({ min: 1, max: 999 }),
    async (steps, spell, separator, end, chunkSize) => {
      const { rows, expected } = laidOut(steps);
      const cell = (ns) => (separator === ';' ? spell(ns).replace('.', ',') : spell(ns));
      const lines = [['Time [s]', ...Object.keys(expected)], ...rows.map(([ns, levels]) => [cell(ns), ...levels])];
      await expectBothPaths(lines.map((cells) => cells.join(separator) + end).join(''), chunkSize, expected);
    },
  );
  await fc.assert(property, { numRuns: seeds(150, 600) });
});

test('the byte loop for volts and buses agrees with papaparse', async () => {
  const spellings = [
    (value) => value.toFixed(3),
    (value) => `  ${value.toFixed(5)}`,
    (value) => value.toExponential(6).toUpperCase().replace(/^\d/, '+$&'),
    (value) => value.toExponential(3).replace(/\d$/, '00$&'),
  ];
  const oddity = fc.oneof(
    { arbitrary: fc.constant(''), weight: 30 },
    fc.constantFrom('quoted', 'comment', 'blank', 'x'),
  );
  const row = fc.record({
    millivolts: fc.integer({ min: -999, max: 5999 }),
    level: fc.nat(1),
    word: fc.constantFrom(0, 0, 0x1c, 0xa5),
    oddity,
  });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 40, maxLength: 90 }),
    fc.shuffledSubarray(['Time [us]', 'A (V)', 'E', 'P[7:0]', 'Index'], { minLength: 5 }),
    fc.constantFrom(...spellings),
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('\n', '\r\n'),
    fc.integer({ min: 1, max: 999 }),
    async (rows, names, spell, separator, end, chunkSize) => {
      const number = (value) => (separator === ';' ? spell(value).replace('.', ',') : spell(value));
      const lines = rows.flatMap(({ millivolts, level, word, oddity }, index) => {
        const cells = {
          'Time [us]': number(index * 0.25 - 2),
          'A (V)': oddity === 'quoted' ? `"${number(millivolts / 1000)}"` : number(millivolts / 1000),
          E: oddity === 'x' ? 'x' : level,
          'P[7:0]': `0x${word.toString(16)}`,
          Index: index,
        };
        const extra = index > 0 && { comment: '# paused', blank: '' }[oddity];
        return [...(typeof extra === 'string' ? [extra] : []), names.map((name) => cells[name]).join(separator)];
      });
      const text = [names.join(separator), ...lines, ''].join(end);
      const fast = await read(text, {}, chunkSize);
      expect(fast).toEqual(await read(text, { fastPaths: false }));
      expect([...fast.analog[0].volts]).toEqual(rows.map(({ millivolts }) => Math.fround(millivolts / 1000)));
      expect([...fast.analog[0].times]).toEqual(rows.map((_, index) => index * 250_000));
    },
  );
  await fc.assert(property, { numRuns: seeds(150, 600) });
});

test('the VCD byte loop agrees with the general reader', async () => {
  const scale = fc.constantFrom(['1 ns', ''], ['100 ps', '0'], ['10 fs', '00000']);
  const property = fc.asyncProperty(
    table,
    scale,
    fc.constantFrom(' ', '\n', '\r\n'),
    fc.integer({ min: 1, max: 999 }),
    async (steps, [timescale, zeros], space, chunkSize) => {
      const { rows, expected } = laidOut(steps);
      const id = (column) => String.fromCharCode(33 + column).repeat(column % 9 === 8 ? 2 : 1);
      const declarations = Object.keys(expected).map((name, column) => `$var wire 1 ${id(column)} ${name} $end`);
      const body = rows.flatMap(([ns, levels]) => [
        `#${ns}${zeros}`,
        ...levels.map((level, column) => level + id(column)),
      ]);
      await expectBothPaths(
        [`$timescale ${timescale} $end`, ...declarations, '$enddefinitions $end', ...body, ''].join(space),
        chunkSize,
        expected,
      );
    },
  );
  await fc.assert(property, { numRuns: seeds(150, 600) });
});

test('the lookup tables of a trace move each channel to its line', async () => {
  const property = fc.asyncProperty(table, fc.array(fc.nat(), { minLength: 8, maxLength: 8 }), async (steps, picks) => {
    const { rows, expected } = laidOut(steps);
    const capture = await read(`Time [ns],${Object.keys(expected)}\n${rows.map((row) => `${row}\n`).join('')}`);
    const columns = picks.map((pick) => pick % capture.channels.length);
    const { rows: lines } = traceOf(
      capture,
      DATA_PINS,
      Object.fromEntries(columns.map((column, bit) => [`D${bit}`, { channel: capture.channels[column] }])),
    );
    for (const [ns, levels] of rows) {
      const word = lines.at(lines.rowAt(ns * 1000));
      expect(columns.map((_, bit) => ((word >> (16 + bit)) & 1 ? 'x' : String((word >> bit) & 1)))).toEqual(
        columns.map((column) => levels[column]),
      );
    }
  });
  await fc.assert(property, { numRuns: seeds(60, 300) });
});

test('taking the quotes off changes no row', () => {
  const line = fc.string({ unit: fc.constantFrom('"', '"', ',', ',', '0', '1.5', ' ', '"0"', '"1",') });
  const rowsOf = (text) => text.split('\n').map((line) => splitRows([line], ',')[0]);
  const property = fc.property(fc.array(line, { minLength: 1, maxLength: 4 }), (lines) => {
    const text = `${lines.join('\n')}\n`;
    expect(rowsOf(Buffer.from(unquoted(Buffer.from(text), 0x2c)).toString())).toEqual(rowsOf(text));
  });
  fc.assert(property, { numRuns: seeds(500, 5000) });
  expect(Buffer.from(unquoted(Buffer.from('"1.5","0"\r\n'), 0x2c)).toString()).toBe('1.5,0\r\n');
});
