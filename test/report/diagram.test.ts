import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { dataLevels } from '../../samples/generator/hosts.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { linksOf, tableFor } from '../../shared/modules/module.ts';
import { findModule, MODULES } from '../../shared/modules/registry.ts';
import { diagramMarkup, diagramsOf } from '../../shared/report/diagram/index.ts';
import { INTERVAL_NAMES, SLOT } from '../../shared/timing/intervals.ts';
import { BUSES } from '../../shared/wiring/roles.ts';
import { analyse, analyseSample } from '../support/engine.ts';

function requestFor(id, bus) {
  const module = findModule(id);
  const link = linksOf(module).find((candidate) => candidate.bus === bus);
  return { link, table: tableFor(module, link, module.defaultVdd) };
}

const diagramsFrom = ({ bench, timing, findings }) =>
  diagramsOf({ table: bench.table, link: bench.interpretation.link, rows: timing, findings });
const wordsOn = ({ arrows }, symbol) =>
  arrows.filter((arrow) => arrow.symbol === symbol).map(({ labels }) => labels.map(({ text }) => text).join(', '));

/** Reads an edge from the drawn line: which way it goes, and how many such edges come before it. */
function edgeAt({ lines }, { line, x }) {
  const { outline, name } = lines.find((drawn) => drawn.name.text === line);
  const middle = name.y + name.height / 2;
  const starts = [...outline.matchAll(/M(\S+) ([\d.]+)L\S+ ([\d.]+)/g)]
    .map((match) => match.slice(1).map(Number))
    .filter(([at, y]) => y === middle && at > parseFloat(outline.slice(1)) && at <= x);
  const here = starts.filter(([at]) => at === x);
  if (here.length === 0) return `${line} slope`;
  const count = (edges) => new Set(edges.map(([at]) => at)).size;
  if (!/^(E|WR|RD|CS|SCL|RES)$/.test(line)) return `${line}#${count(starts)}`;
  const rises = here[0][2] < middle;
  return `${line}${rises ? '↑' : '↓'}${count(starts.filter(([, , y]) => y < middle === rises))}`;
}

describe('each arrow is between the edges that the datasheet gives', () => {
  // E↑1 is the first rise of E. On a bus, #1 is where it becomes valid, #2 where that ends, and #3 where it floats.
  // In a serial byte, the third clock that is drawn is the eighth, and the second bit is from SDA#2 to SDA#3.
  const dem = ['tC E↑1 E↑2', 'tW E↑1 E↓1', 'tW E↓1 E↑2', 'tSU1 RS, RW#1 E↑1', 'tH1 E↓1 RS, RW#2'];
  const sharp = [
    ...['tCYC6 E↓1 E↓2', 'tEW6 E↑1 E↓1'],
    ...['tAS6 RS, RW#1 E↑1', 'tAS6 CS↓1 E↑1', 'tAH6 E↓1 RS, RW#2', 'tAH6 E↓1 CS↑1'],
  ];
  const address = (pin) => [`tAS8 RS#1 ${pin}↓1`, `tAS8 CS↓1 ${pin}↓1`, `tAH8 ${pin}↑1 RS#2`, `tAH8 ${pin}↑1 CS↑1`];
  const written = [...address('WR'), 'tDS8 Data#1 WR↑1', 'tDH8 WR↑1 Data#2'];

  test.each([
    [
      'dem16481',
      '68',
      {
        write: [...dem, 'tSU2 Data#1 E↓1', 'tH2 E↓1 Data#2', 'tR/tF E slope E slope'],
        read: [...dem, 'tD E↑1 Data#1', 'tDH E↓1 Data#2'],
      },
    ],
    [
      'lr0g904',
      '68',
      {
        write: [...sharp, 'tr/tf E slope E slope'],
        read: [...sharp, 'tRDD6 E↑1 Data#1', 'tRDH6 E↓1 Data#2'],
        reset: ['tRW RES↓1 RES↑1'],
      },
    ],
    [
      'pg12864',
      '80',
      {
        write: [...written, 'tCYC8 WR↓1 WR↓2', 'tWRW8 WR↓1 WR↑1', 'tr/tf WR slope WR slope'],
        read: [...address('RD'), 'tCYC8 RD↓1 RD↓2', 'tRDW8 RD↓1 RD↑1', 'tRDD8 RD↓1 Data#1', 'tRDH8 RD↑1 Data#2'],
      },
    ],
    [
      'pg12864',
      'serial',
      {
        write: [
          ...['tCYCS SCL↓1 SCL↓2', 'tSHW SCL↑1 SCL↓1', 'tSLW SCL↓1 SCL↑2', 'tDSS SDA#2 SCL↑2', 'tDHS SCL↑2 SDA#3'],
          ...['tASS RS#1 SCL↑3', 'tAHS SCL↓3 RS#2', 'tCSS CS↓1 SCL↑1', 'tCSH SCL↓3 CS↑1'],
        ],
      },
    ],
    [
      'eg7504',
      '80',
      {
        write: [...written, 'tWC8 WR↓1 WR↓2', 'tCCLW8 WR↓1 WR↑1', 'tCCH8 WR↑1 WR↓2', 'tr/tf WR slope WR slope'],
        read: [
          ...address('RD'),
          ...['tRC8 RD↓1 RD↓2', 'tCCLR8 RD↓1 RD↑1', 'tACC8 RD↓1 Data#1', 'tOH8 RD↑1 Data#2', 'tOH8 RD↑1 Data#3'],
        ],
      },
    ],
    [
      'lh240128',
      '80',
      {
        write: ['tCDS RS#1 WR↑1', 'tCDH WR↑1 RS#2', 'tWR WR↓1 WR↑1', 'tDS Data#1 WR↑1', 'tDH WR↑1 Data#2'],
        read: [
          ...['tCDS RS#1 RD↑1', 'tCDH RD↑1 RS#2', 'tRD RD↓1 RD↑1'],
          ...['tACC RD↓1 Data#1', 'tOH RD↑1 Data#2', 'tOH RD↑1 Data#3'],
        ],
      },
    ],
  ])('%s, %s bus', (id, bus, expected) => {
    const drawn = diagramsOf(requestFor(id, bus)).map((diagram) => [
      diagram.cycle,
      diagram.arrows.map(({ symbol, from, to }) => `${symbol} ${edgeAt(diagram, from)} ${edgeAt(diagram, to)}`).sort(),
    ]);
    expect(drawn).toEqual(Object.entries(expected).map(([cycle, arrows]) => [cycle, arrows.toSorted()]));
  });
});

describe('the layout', () => {
  /** Every limit violated, by a value that is as long as any. */
  function withLongValues({ limits }) {
    const worst = { from: 888_800, to: 0 };
    return limits.map(({ symbol }) => ({
      symbol,
      status: 'violation',
      parts: INTERVAL_NAMES.flatMap((name) => [0, 1].map((read) => ({ slot: SLOT[name] + read, verdict: 2, worst }))),
    }));
  }
  const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

  function faultsOf({ id, width, height, lines, arrows }) {
    const texts = [...arrows.flatMap(({ labels }) => labels), ...lines.flatMap(({ name, notes }) => [name, ...notes])];
    const strokes = arrows.flatMap(({ guides, shaft }) => [
      ...[...guides.matchAll(/M(\S+) ([\d.]+)V([\d.]+)/g)].map(([, x, y, end]) => [+x, +y, 0, end - y]),
      ...[...shaft.matchAll(/M(\S+) ([\d.]+)H([\d.]+)/g)].map(([, x, y, end]) => [+x, +y, end - x, 0]),
    ]);
    const drawn = strokes.map(([x, y, across, down]) => ({ x, y, width: across, height: down, text: 'a line' }));
    return [
      ...texts
        .filter((box) => box.x < 0 || box.y < 0 || box.x + box.width > width || box.y + box.height > height)
        .map(({ text }) => `${text} is clipped`),
      ...texts.flatMap((box, index) =>
        [...texts.slice(index + 1), ...drawn]
          .filter((other) => overlap(box, other))
          .map(({ text }) => `${box.text} overlaps ${text}`),
      ),
      ...arrows.filter(({ from, to }) => !(from.x < to.x)).map(({ symbol }) => `${symbol} runs backwards`),
    ].map((fault) => `${id} at ${width}: ${fault}`);
  }

  const faultsAtAnyWidth = (request) =>
    [340, 450, 672].flatMap((width) =>
      [undefined, withLongValues(request.table)].flatMap((rows) =>
        diagramsOf({ ...request, rows, width }).flatMap(faultsOf),
      ),
    );

  const builtIn = MODULES.flatMap((module) =>
    linksOf(module).flatMap((link) =>
      module.tables
        .filter(({ bus }) => bus === (link.backpack?.inner ?? link).bus)
        .map(({ vddMin }) => ({ id: module.id, link, table: tableFor(module, link, vddMin) })),
    ),
  );
  const requests = [
    ...new Map(builtIn.map((request) => [JSON.stringify([request.link.name, request.table.limits]), request])).values(),
  ];

  test('has an arrow for every limit of every built-in module', () => {
    const missing = requests.flatMap((request) => {
      const arrows = diagramsOf(request).flatMap((diagram) => diagram.arrows);
      return request.table.limits
        .filter(({ advisory }) => !advisory)
        .filter(
          (limit) => !arrows.some(({ symbol, interval }) => symbol === limit.symbol && interval === limit.interval),
        )
        .map(({ symbol }) => `${request.id} ${request.link.name} ${symbol}`);
    });
    expect(missing).toEqual([]);
  });

  test('has no label that overlaps or is clipped, on any built-in module', () => {
    expect(requests.flatMap(faultsAtAnyWidth)).toEqual([]);
  });

  test.each(BUSES)('nor for a module file with every interval and the longest symbols, on bus %s', (bus) => {
    const limits = INTERVAL_NAMES.map((interval) => ({ symbol: interval.padEnd(24, 'W'), interval, ns: 123.4 }));
    expect(faultsAtAnyWidth({ table: { bus, limits } })).toEqual([]);
  });

  test('fits a write and a read cycle into 120 mm of an A4 page', () => {
    for (const request of requests.filter(({ link }) => !link.backpack)) {
      const pixels = diagramsOf({ ...request, rows: withLongValues(request.table) })
        .filter(({ cycle }) => cycle === 'write' || cycle === 'read')
        .reduce((sum, { height }) => sum + height, 0);
      expect((pixels * 25.4) / 96, request.id).toBeLessThan(120);
    }
  });
});

describe('with a capture', () => {
  /** Three writes, with pulses of 100 ns and pauses of 99.9 µs. */
  function shortPulses() {
    const recording = new Recording({ RS: 0, RW: 0, E: 0, ...dataLevels(0) });
    for (const value of [0x38, 0x0c, 0x06])
      recording.wait(98_900).set(dataLevels(value)).wait(1000).set({ E: 1 }).wait(100).set({ E: 0 });
    return recording.wait(1000);
  }

  test('each arrow of a symbol has its own worst value, and only the cycles of the capture are drawn', async () => {
    const [write, ...others] = diagramsFrom(await analyse(shortPulses(), 'dem16481'));
    expect(others).toEqual([]);
    expect(wordsOn(write, 'tW').sort()).toEqual(['✓ tW ≥ 220 ns, worst 99.9 µs', '✕ tW ≥ 220 ns, worst 100 ns']);
    expect(wordsOn(write, 'tR/tF')).toEqual(['– tR/tF ≤ 25 ns, not measured']);
  });

  test('what the sample rate cannot decide is unresolved', async () => {
    const [write] = diagramsFrom(await analyse(shortPulses(), 'dem16481', { resolutionNs: 150 }));
    expect(wordsOn(write, 'tW')).toContain('? tW ≥ 220 ns, worst 100 ns');
  });

  test('a backpack has its own bus and its port', async () => {
    const analysis = await analyseSample(SAMPLES.find(({ file }) => file.startsWith('hd44780-i2c-backpack')));
    const [front, port] = diagramsFrom(analysis);
    expect([front, port].map(({ lines }) => lines.map(({ name }) => name.text))).toEqual([
      ['SDA', 'SCL'],
      ['RS, RW', 'E', 'Data'],
    ]);
    expect([wordsOn(front, 'tLOW')[0], wordsOn(port, 'PWEH')[0]].join()).toMatch(/^✓ tLOW ≥ 4.7 µs.*✓ PWEH ≥ 230 ns/);
  });
});

test('a name from a module file stays text', () => {
  const limits = [{ symbol: 'tW', name: '</title><script>', interval: 'width', ns: 1 }];
  const { text } = diagramMarkup(diagramsOf({ table: { bus: '68', limits } })[0]);
  expect(text).toContain('&lt;/title&gt;&lt;script&gt;');
  expect(text).not.toContain('<script>');
});

test('a rise time is drawn on a rising edge, and a fall time on a falling edge', () => {
  const { link, table } = requestFor('dem16481', '68');
  const period = table.limits.find(({ interval }) => interval === 'cycle');
  const distanceFromSecondRise = (symbol, name) => {
    const limits = [period, { symbol, name, interval: 'strobeEdge', ns: 25 }];
    const [{ arrows }] = diagramsOf({ link, table: { ...table, limits } });
    const [cycle, slope] = [period.symbol, symbol].map((wanted) => arrows.find((arrow) => arrow.symbol === wanted));
    return Math.abs((slope.from.x + slope.to.x) / 2 - cycle.to.x);
  };
  expect(distanceFromSecondRise('tEr', 'Enable rise time')).toBe(0);
  expect(distanceFromSecondRise('tEf', 'Enable fall time')).toBeGreaterThan(20);
});
