import { expect, test } from 'vitest';
import { mirrorScreen } from '../../shared/controllers/kit/screen.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { compareScreens } from '../../shared/picture/compare.ts';
import { INK, paletteOf } from '../../shared/picture/panel.ts';
import { parsePng, toPng } from '../../shared/picture/png.ts';
import { parsePpm, toPpm } from '../../shared/picture/ppm.ts';
import { drawScreen } from '../../shared/report/terminal.ts';

const LOOK = {
  width: 2,
  height: 2,
  dot: [1, 1],
  pitch: [1, 1],
  isColour: true,
  colors: { background: '#000000', off: '#202020', on: '#c0c0c0' },
};
/** Red, green, blue and an unknown pixel. */
const screen = () => ({
  width: 2,
  height: 2,
  on: true,
  dots: Uint8Array.of(1, 1, 1, 2),
  rgb: Uint8Array.of(255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0),
});

test.each([
  ['PNG', () => parsePng(toPng(screen(), LOOK), LOOK, '')],
  ['PPM', () => parsePpm(toPpm(screen()), '')],
])('a colour screen matches its own %s, and not its mirror image', (_, reread) => {
  const hatching = paletteOf(LOOK).filter((_, ink) => ink === INK.OFF || ink === INK.HATCH);
  const mirrored = screen();
  mirrorScreen(mirrored, true, false);
  expect([...mirrored.rgb.subarray(0, 6)]).toEqual([0, 255, 0, 255, 0, 0]);
  expect(
    [screen(), mirrored].map((shown) => compareScreens(shown, reread(), undefined, hatching).differingDots),
  ).toEqual([0, 4]);
});

test('a terminal gets colours only if it has them', () => {
  expect(drawScreen(screen(), {}, { colour: true })[1]).toContain('38;2;255;0;0;48;2;0;0;255m▀');
  // By their luma, red over blue is 20% bright, and green 59%.
  expect(drawScreen(screen(), {}, { colour: false })[1]).toBe('  │:+│');
});

test('a terminal gets one line for a long run of unknown rows', () => {
  const dots = new Uint8Array(128 * 64).fill(2).fill(1, 0, 128 * 8);
  const lines = drawScreen({ width: 128, height: 64, on: true, dots }, findModule('ssd1306-128x64'), { columns: 100 });
  expect(lines.slice(1, -1)).toEqual([
    expect.stringContaining('⣿'),
    expect.stringContaining('⣿'),
    expect.stringContaining('░ rows 8-63 are unknown ░'),
  ]);
});
