import { describe, expect, test } from 'vitest';
import { Canvas } from '../../samples/generator/canvas.ts';
import { PlainDriver } from '../../samples/generator/drivers.ts';
import { SpiHost } from '../../samples/generator/hosts.ts';
import { ControlByteHost } from '../../samples/generator/i2c-hosts.ts';
import { range } from '../../shared/base/arrays.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { Transfers } from '../../shared/bus/transfers.ts';
import { pictureIn } from '../../shared/controllers/chips/any/picture.ts';
import { toListing } from '../../shared/report/listing.ts';
import { analyse } from '../support/engine.ts';
import { seeds } from '../support/sweep.ts';

/** Text, rings and lines at random places, with a level for each pixel. */
function drawing(width, height, seed, bits = 1) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const highest = 2 ** bits - 1;
  const paper = below(2) * highest;
  const levels = Array(width * height).fill(paper);
  for (const shape of range(9)) {
    const [canvas, x, y] = [new Canvas(width, height), below(width * 0.8), below(height * 0.9)];
    if (shape % 3 === 0) canvas.text(x >> 1, y, `Lot ${below(1e5)}`, 1 + below(3));
    else if (shape % 3 === 1) canvas.ring(x, y, below(6), 8 + below(14));
    else canvas.line(x, y, below(width), below(height));
    const ink = paper ^ (1 + below(highest));
    // A colour picture is shaded, which is what shows the order of its bytes.
    canvas.dots.forEach(
      (dot, at) => dot && (levels[at] = bits === 16 ? (ink & 0xf81f) | (((at % width) % 64) << 5) : ink),
    );
  }
  return { width, height, levels };
}

/** The bytes of each row or page. */
function strips({ width, height, levels }, packing = 'rows-1-msb') {
  const [direction, depth, first] = packing.split('-');
  const ordered = (parts) => (first === 'msb' ? parts : parts.toReversed());
  const at = (x, y) => (x < width ? levels[y * width + x] : 0);
  if (depth === '16')
    return range(height).map((y) => range(width).flatMap((x) => ordered([at(x, y) >> 8, at(x, y) & 255])));
  const count = 8 / depth;
  const byte = (pixel) => ordered(range(count).map(pixel)).reduce((all, level) => (all << depth) | level);
  return direction === 'rows'
    ? range(height).map((y) => range(Math.ceil(width / count)).map((x) => byte((n) => at(count * x + n, y))))
    : range(height / count).map((page) => range(width).map((x) => byte((n) => at(x, count * page + n))));
}

/** A script is a list of commands, each with its data. */
function layoutOf(script) {
  const transfers = new Transfers();
  for (const bytes of script) bytes.forEach((byte, at) => transfers.add(0, 0, Math.sign(at), byte, 0));
  const layout = pictureIn(transfers)?.layout;
  return layout && `${layout.width}x${layout.height} ${layout.packing.id}`;
}

function sent(script, driver = new PlainDriver(new SpiHost()).reset()) {
  for (const [code, ...data] of script) {
    driver.command(code);
    for (const byte of data) driver.data(byte);
  }
  return driver;
}

const whole = (code, picture, packing) => [code, ...strips(picture, packing).flat()];
const fill = (code, length, byte = 0xff) => [code, ...Array(length).fill(byte)];
const resolution = (width, height) => [0x61, width >> 8, width & 255, height >> 8, height & 255];
const waveform = (code, length) => [
  code,
  ...range(length).map((at) => (at < 24 ? [0x40, 0x17, 0, 0, 0, 2][at % 6] + (at >> 3) : 0)),
];
const shows = (analysis, { levels }) => expect(analysis.screenAt().dots.join('')).toBe(levels.map(Math.sign).join(''));

describe.each([
  'rows-1-msb',
  'rows-1-lsb',
  'rows-2-msb',
  'rows-4-msb',
  'rows-4-lsb',
  'rows-16-msb',
  'rows-16-lsb',
  'pages-1-lsb',
  'pages-1-msb',
  'pages-2-msb',
])('%s', (packing) => {
  test.each(range(seeds(1, 40)))('is found from the pixels alone, at any width: seed %i', (seed) => {
    const random = seededRandom(seed + 99);
    const [width, height] = [8 * (10 + Math.floor(random() * 30)), 8 * (6 + Math.floor(random() * 20))];
    const picture = drawing(width, height, seed, Number(packing.split('-')[1]));
    expect(layoutOf([[0x04], whole(0x13, picture, packing), [0x12]])).toBe(`${width}x${height} ${packing}`);
  });
});

const TAG = drawing(128, 96, 1);
const UC8151 = [
  [0x01, 3, 0, 0x2b, 0x2b, 3],
  [0x06, 0x17, 0x17, 0x17],
  [0x04],
  [0x00, 0xbf, 0x0d],
  [0x30, 0x3a],
  [0x61, 128, 0, 96],
  [0x82, 0x28],
  [0x50, 0x97],
];
const SSD1680 = [
  [0x12],
  [0x01, 95, 0, 0],
  [0x11, 3],
  [0x44, 0, 15],
  [0x45, 0, 0, 95, 0],
  [0x3c, 5],
  [0x21, 0, 0x80],
  [0x18, 0x80],
  [0x4e, 0],
  [0x4f, 0, 0],
];
const SSD1322 = [
  [0xfd, 0x12],
  [0xae],
  [0xb3, 0x91],
  [0xca, 0x3f],
  [0xa2, 0],
  [0xa1, 0],
  [0xa0, 0x14, 0x11],
  [0xab, 1],
  [0xc1, 0x9f],
  [0xb1, 0xe2],
  [0xa6],
  [0xaf],
];
const commands = (...codes) => codes.map((code) => [code]);
const SSD1327 = commands(
  0xae,
  0xa0,
  0x51,
  0xa1,
  0,
  0xa2,
  0,
  0xa4,
  0xa8,
  0x7f,
  0x81,
  0x80,
  0xb1,
  0x51,
  0xb3,
  1,
  0xab,
  1,
  0xbe,
  7,
  0xd5,
  0x62,
  0xaf,
  0x15,
  0,
  63,
  0x75,
  0,
);
const PCD8544 = commands(0x21, 0x14, 0xbf, 0x20, 0x0c);
const [GREY, PHONE, COLOURS] = [drawing(128, 64, 2, 4), drawing(84, 48, 3), drawing(96, 64, 4, 4)];
const TEXT = {
  width: 84,
  height: 48,
  levels: [
    ...['Menu', '> Contrast 42', '  Light on', '  Sound off', '  About', 'Back    Select'].reduce(
      (canvas, line, row) => canvas.text(0, 8 * row, line),
      new Canvas(84, 48),
    ).dots,
  ],
};
const tilesOf = (picture) => {
  const rows = strips(picture, 'rows-4-msb');
  return range(picture.height / 8).flatMap((band) => [
    [0x75, 8 * band, 8 * band + 7],
    ...range(picture.width / 8).flatMap((tile) => [
      [0x15, 28 + 2 * tile, 29 + 2 * tile],
      [0x5c, ...range(8, 8 * band).flatMap((y) => rows[y].slice(4 * tile, 4 * tile + 4))],
    ]),
  ]);
};

describe('what drivers send opens as any-bus, and shows its picture', () => {
  test.each([
    [
      'waveform tables, and a red plane that is empty',
      TAG,
      [...UC8151, whole(0x10, TAG), fill(0x13, 1536), ...range(5, 0x20).map((code) => waveform(code, 60)), [0x12]],
    ],
    [
      'two planes: the last',
      TAG,
      [...SSD1680, waveform(0x32, 153), whole(0x24, drawing(128, 96, 7)), whole(0x26, TAG), [0x22, 0xf7], [0x20]],
    ],
    [
      'an address before each row',
      TAG,
      [
        ...SSD1680,
        ...strips(TAG).flatMap((row, y) => [
          [0x4e, 0],
          [0x4f, y, 0],
          [0x24, ...row],
        ]),
        [0x20],
      ],
    ],
    [
      'a stated width that is no multiple of 8',
      drawing(122, 64, 5),
      [[0x04], resolution(122, 64), whole(0x13, drawing(122, 64, 5)), [0x12]],
    ],
    [
      'seven colours',
      COLOURS,
      [
        [0x00, 0xef, 8],
        [0x01, 0x37, 0, 0x23, 0x23],
        resolution(96, 64),
        [0xe3, 0xaa],
        whole(0x10, COLOURS, 'rows-4-msb'),
        [0x04],
        [0x12],
      ],
    ],
    [
      'an address before each page',
      PHONE,
      [...PCD8544, ...strips(PHONE, 'pages-1-lsb').flatMap((page, y) => [[0x40 | y], [0x80, ...page]]), [0x40]],
    ],
    ['lines of text in pages', TEXT, [...PCD8544, [0x80], whole(0x40, TEXT, 'pages-1-lsb')]],
    ['grey pixels in tiles', GREY, [...SSD1322, ...tilesOf(GREY)]],
    ['grey pixels after commands like an SSD1306’s', GREY, [...SSD1327, whole(63, GREY, 'rows-4-msb')]],
  ])('%s', async (_, picture, script) => {
    const analysis = await analyse(sent(script));
    expect([analysis.module.id, analysis.module.glass.width]).toEqual(['any-bus', picture.width]);
    shows(analysis, picture);
  });
});

test('a picture behind I²C control bytes opens as any-bus', async () => {
  const script = [...SSD1327, whole(63, GREY, 'rows-4-msb')];
  const analysis = await analyse(sent(script, new PlainDriver(new ControlByteHost(0x3d))));
  expect(analysis.module.id).toBe('any-bus');
  expect(analysis.model.assumptions.join()).toContain('control byte');
  shows(analysis, GREY);
});

test('a frame that the capture cuts short is drawn as far as it goes', async () => {
  const analysis = await analyse(sent([...UC8151, fill(0x10, 1536), whole(0x13, TAG).slice(0, 1001)]));
  expect(analysis.screenAt().dots.join('')).toBe(
    TAG.levels
      .slice(0, 8000)
      .join('')
      .padEnd(128 * 96, '2'),
  );
});

test('one word on a large white panel', () => {
  const levels = [...new Canvas(800, 480).text(300, 200, 'Hello', 2).dots].map((dot) => 1 - dot);
  expect(layoutOf([whole(0x13, { width: 800, height: 480, levels }), [0x12]])).toBe('800x480 rows-1-msb');
});

test.each(range(seeds(6, 60)))('padding beside a mostly white picture is no sign of more bits: seed %i', (seed) => {
  const random = seededRandom(seed + 7);
  const below = (limit) => Math.floor(random() * limit);
  const [stride, height] = [13 + below(8), 200 + below(90)];
  const width = 8 * stride - 2 * (1 + below(3));
  // The text runs down the panel, as it does on a label that is held on its side.
  const label = new Canvas(height, width);
  for (const line of range(1 + below(3))) label.text(below(20), below(8) + 14 * line, `Lot ${below(1e3)}`);
  const levels = range(width * height).map(
    (at) => 1 - label.dots[(at % width) * height + height - 1 - Math.floor(at / width)],
  );
  const window = [
    [0x44, 0, stride - 1],
    [0x45, 0, 0, (height - 1) & 255, (height - 1) >> 8],
  ];
  // A line of text that lies within one byte only looks mirrored in the other bit order, so either may be chosen.
  expect(layoutOf([...window, whole(0x24, { width, height, levels }), [0x20]])).toMatch(
    new RegExp(`^${8 * stride}x${height} rows-1-`),
  );
});

test.each(range(seeds(1, 20)))('a dithered photograph: seed %i', (seed) => {
  const [width, height] = [200 + 8 * seed, 120];
  const wanted = range(width * height).map(
    (at) => 0.5 + 0.45 * Math.sin((at % width) / (17 + seed)) * Math.cos(at / width / 13),
  );
  const levels = range(width * height).map((at) => {
    const level = Number(wanted[at] > 0.5);
    for (const [offset, share] of [
      [1, 7],
      [width - 1, 3],
      [width, 5],
      [width + 1, 1],
    ])
      wanted[at + offset] += ((wanted[at] - level) * share) / 16;
    return level;
  });
  expect(layoutOf([whole(0x13, { width, height, levels }), [0x12]])).toBe(`${width}x${height} rows-1-msb`);
});

test('fills, waveform tables and noise hold no picture', () => {
  const random = seededRandom(1);
  const noise = [0x13, ...range(4000).map(() => Math.floor(256 * random()))];
  expect(
    layoutOf([...UC8151, ...range(8, 0x21).map((code) => waveform(code, 260)), fill(0x10, 1536), noise, [0x12]]),
  ).toBeUndefined();
});

test('each picture is a frame, and a pixel leads to its byte', async () => {
  const first = drawing(128, 96, 8);
  const analysis = await analyse(
    sent([...UC8151, whole(0x13, first), [0x12], whole(0x13, TAG), [0x12], whole(0x13, TAG), [0x12]]),
    'any-bus',
  );
  const { model, run, transfers } = analysis;
  expect(run.frames.firstSteps).toHaveLength(3);
  expect(analysis.screenAt(transfers.closes[run.frames.lastSteps[0]]).dots.join('')).toBe(first.levels.join(''));
  const [address] = model.addressesAt(run.finalState, 21, 5);
  expect([model.describeAddress(address), run.log.parameters[run.frames.firstSteps[0] + 5 * 16 + 2]]).toEqual([
    'row 5, byte 2',
    address,
  ]);
});

test('the width, the packing and the polarity can be given', async () => {
  const picture = drawing(61, 80, 6, 2);
  const analysis = await analyse(sent([[0x04], whole(0x13, picture, 'rows-2-lsb'), [0x12]]), 'any-bus', {
    width: 61,
    packing: 'rows-2-lsb',
    polarity: 'inverted',
  });
  expect([...analysis.screenAt().rgb].filter((_, at) => at % 3 === 0)).toEqual(
    picture.levels.map((level) => 255 - 85 * level),
  );
});

test('the commands that carry pictures are no part of the C table', async () => {
  const analysis = await analyse(sent([...UC8151, fill(0x10, 1536), whole(0x13, TAG), [0x12]]));
  const [table] = toListing(analysis, 'c');
  expect([...table.matchAll(/^ {4}\{ (0x\w\w)/gm)].map(([, code]) => Number(code))).toEqual(
    UC8151.map(([code]) => code),
  );
});
