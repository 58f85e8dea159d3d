import { expect, test } from 'vitest';
import { mirrorScreen } from '../../shared/controllers/kit/screen.ts';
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
  expect([screen(), mirrored].map((own) => compareScreens(own, reread(), undefined, hatching).differingDots)).toEqual([
    0, 4,
  ]);
});

test('a terminal gets colours only if it has them', () => {
  expect(drawScreen(screen(), {}, { colour: true })[1]).toContain('38;2;255;0;0;48;2;0;0;255m▀');
  // By their luma, red over blue is 20% bright, and green 59%.
  expect(drawScreen(screen(), {}, { colour: false })[1]).toBe('  │:+│');
});
