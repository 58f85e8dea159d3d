// A random picture under each transform is explained by that transform. The transforms are written here a second time.
import { describe, expect, test } from 'vitest';
import { range } from '../../shared/base/arrays.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { holdAgainst } from '../../shared/explain/expected/hold.ts';
import { TRANSFORMS } from '../../shared/explain/expected/transforms.ts';
import { cleanSample } from './symptom-captures.ts';
import { oneIn, spread } from '../support/sweep.ts';

/** Rows of pixels: small boxes on a plain background. */
function randomPicture(seed, width, height, colours) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const rows = range(height).map(() => Array(width).fill(0));
  for (let box = 0; box < (width * height) / 100; box++) {
    const [left, top, across, down] = [below(width), below(height), 1 + below(9), 1 + below(9)];
    const colour = 1 + below(colours - 1);
    for (const row of rows.slice(top, top + down)) row.fill(colour, left, left + across);
  }
  return rows;
}

function bitmapOf(rows, isColour) {
  const pixels = rows.flat();
  const rgb = isColour ? new Uint8Array(3 * pixels.length) : undefined;
  pixels.forEach((pixel, at) => rgb?.set([(pixel >> 11) << 3, ((pixel >> 5) & 63) << 2, (pixel & 31) << 3], 3 * at));
  return {
    width: rows[0].length,
    height: rows.length,
    on: true,
    dots: Uint8Array.from(pixels, (pixel) => +(pixel > 0)),
    rgb,
  };
}

const chunks = (items, size) =>
  range(Math.ceil(items.length / size)).map((at) => items.slice(at * size, (at + 1) * size));
const reversed = (items) => [...items].reverse();
const inGroups = (size, change) => (items) => chunks(items, size).flatMap(change);
const rolled = (by) => (items) => [...items.slice(-by), ...items.slice(0, -by)];
const eachRow = (change) => (rows) => rows.map(change);
const eachPixel = (change) => eachRow((row) => row.map(change));
const transposed = (rows) => rows[0].map((_, x) => rows.map((row) => row[x]));
const pageBytes = (rows) => chunks(rows, 8).flatMap(transposed);
const drawnAsPages = (bytes, width) => chunks(bytes, width).flatMap(transposed);
const placed = (rows, { width, height }, left = 0, top = 0) =>
  range(height).map((y) => range(width).map((x) => rows[y - top]?.[x - left] ?? 0));
const swapRedAndBlue = eachPixel((pixel) => ((pixel & 31) << 11) | (pixel & 0x7e0) | (pixel >> 11));

const ON_ANY = {
  negative: (rows, { colours }) => eachPixel((pixel) => colours - 1 - pixel)(rows),
  'mirror-x': eachRow(reversed),
  'mirror-y': reversed,
  'half-turn': (rows) => reversed(rows).map(reversed),
  'quarter-turn': (rows) => transposed(reversed(rows)),
  transposed,
  'bits-across': (rows, { byteWidth }) => rows.map(inGroups(byteWidth, reversed)),
  halves: (rows, { width }) => rows.map(rolled(width / 2)),
  shift: (rows, panel) => placed(rows, panel, 7, -3),
  'wrapped-shift': (rows) => rolled(9)(rows).map(rolled(5)),
  'late-start': (rows, { width }) => chunks([...Array(11).fill(0), ...rows.flat()], width),
  'buffer-stride': (rows, { width }) =>
    chunks(
      rows.flatMap((row) => [...row, 0, 0, 0, 0]),
      width,
    ),
  'window-stride': (rows, { width }) => chunks(rows.flat(), width - 9),
  'mirror-x shift': (rows, panel) => placed(rows.map(reversed), panel, 4),
};
const IN_MONOCHROME = {
  'bits-down': inGroups(8, reversed),
  nibbles: inGroups(8, rolled(4)),
  'word-bytes': eachRow(inGroups(16, rolled(8))),
  'row-bytes': (rows, { byteWidth }) => rows.map((row) => reversed(chunks(row, byteWidth)).flat()),
  pages: (rows) => reversed(chunks(rows, 8)).flat(),
  'rows-as-pages': (rows, { width }) => drawnAsPages(chunks(rows.flat(), 8).map(reversed), width),
  'pages-as-rows': (rows, { width }) => chunks(pageBytes(rows).flatMap(reversed), width),
  'columns-first': (rows, { width }) => drawnAsPages(chunks(transposed(rows).flat(), 8), width),
  'negative bits-down': (rows) => inGroups(8, reversed)(eachPixel((pixel) => 1 - pixel)(rows)),
};
const IN_PAGES = { 'exchanged-pages': inGroups(16, rolled(8)) };
const IN_COLOUR = {
  'red-blue': swapRedAndBlue,
  'pixel-bytes': eachPixel((pixel) => (pixel % 256) * 256 + Math.floor(pixel / 256)),
  channels: eachPixel((pixel) => ((pixel & 0x7c0) << 5) | ((pixel >> 11) << 6) | (pixel & 31)),
  'pixel-pairs': eachRow(inGroups(2, reversed)),
  'red-blue half-turn': (rows) => reversed(swapRedAndBlue(rows)).map(reversed),
};

test('every transform of the table is tried here', () => {
  const tried = Object.keys({ ...ON_ANY, ...IN_MONOCHROME, ...IN_PAGES, ...IN_COLOUR });
  expect(TRANSFORMS.filter(({ id }) => !tried.includes(id))).toEqual([]);
});

const DISPLAYS = ['ssd1306', 'st7920', 'lh240128', 'st7735'];

async function benchOf(name) {
  const analysis = await cleanSample(name);
  const { width, height, rgb } = analysis.screenAt();
  const panel = { width, height, colours: rgb ? 0x10000 : 2, byteWidth: analysis.model.cell?.width ?? 8 };
  const held = (meant, shown) =>
    holdAgainst(
      analysis,
      { kind: 'picture', place: '', picture: bitmapOf(meant, rgb) },
      bitmapOf(placed(shown, panel), rgb),
    );
  const picture = (seed, size = panel) => randomPicture(seed + name.length, size.width, size.height, panel.colours);
  return { panel, held, picture, isColour: Boolean(rgb) };
}

// Between them, the first and the last display have every transform.
describe.each(spread(DISPLAYS, oneIn(3)))('a transform on the %s', async (name) => {
  const { panel, held, picture, isColour } = await benchOf(name);
  const changes = { ...ON_ANY, ...(isColour ? IN_COLOUR : IN_MONOCHROME), ...(name === 'ssd1306' && IN_PAGES) };
  const cases = Object.keys(changes).map((ids, seed) => [ids, seed]);
  const isAmongFew = ([ids]) => !isColour || ids in IN_COLOUR;

  test.each(spread(cases, isAmongFew))('%s explains a picture under it', (ids, seed) => {
    const meant = picture(seed);
    expect(held(meant, changes[ids](meant, panel)).difference.transforms?.join(' ')).toBe(ids);
  });
});

describe.each(spread(DISPLAYS, oneIn(4)))('on the %s', async (name) => {
  const { panel, held, picture } = await benchOf(name);

  test('a shift is told with both amounts, although some pixels differ', () => {
    const shown = placed(picture(50), panel, -6, 2);
    shown[20].fill(1, 30, 50);
    expect(held(picture(50), shown).difference.cause).toMatch(/6 pixels to the left and 2 pixels down.*all but/);
  });

  test('nothing explains an unrelated picture, an empty screen, or one wrong row', () => {
    const meant = picture(60);
    for (const shown of [picture(70), [[]], meant.map((row, y) => (y === 9 ? reversed(row) : row))])
      expect(held(meant, shown).difference.cause).toContain('first wrong pixel');
  });

  test('an asset is found intact, transformed, or not at all', () => {
    const logo = picture(80, { width: 48, height: 32 });
    const showing = (rows) => held(logo, placed(rows, panel, 21, 13));
    expect(showing(logo).comparison).toMatchObject({ matches: true, message: expect.stringContaining('x 21, y 13') });
    expect(showing(logo.map(inGroups(8, reversed))).difference.transforms).toEqual(['bits-across']);
    expect(showing(chunks(logo.flat(), 49)).difference.transforms).toEqual(['window-stride']);
    expect(held(logo, picture(90)).comparison.message).toContain('is not on the screen');
  });

  test('a picture of the turned size is tried turned', () => {
    const meant = picture(95);
    expect(held(transposed(reversed(meant)), meant).comparison.matches).toBe(true);
  });
});
