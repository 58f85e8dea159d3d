import { MS } from '../../samples/generator/hosts.ts';
import { tftOn80, to565, twoBytesEach } from '../../samples/generator/tft-scenes.ts';

export const [S35, S89, SQUARE, ILI] = ['st7735-128x160', 'st7789-240x320', 'st7789-240x240', 'ili9341-240x320'];
export const [BLACK, RED, GREEN, BLUE, WHITE, CYAN] = [0x000000, 0xff0000, 0x00ff00, 0x0000ff, 0xffffff, 0x00ffff];
const UPRIGHT = { st7735: 0xc0, st7789: 0x00, ili9341: 0x48 };

/** Awake, on and upright, but still at 18 bits. */
export function awake(module, driver = tftOn80()) {
  const [chip] = module.split('-');
  return driver
    .wake()
    .set(chip === 'st7789' ? 0x21 : 0x20)
    .set(0x29)
    .set(0x36, UPRIGHT[chip]);
}
export const ready = (module, driver) => awake(module, driver).set(0x3a, 0x55);

export const bytesOf = (...colours) => twoBytesEach(...colours.map(to565));
export const put = (driver, x, y, colour) => driver.window(x, y, 1, 1).set(0x2c, ...bytesOf(colour));
export const flat = (width, height, colour) => ({ width, height, pixels: Array(width * height).fill(colour) });
export const pause = (driver, ms) => driver.wait(ms * MS);

/** Every known pixel of the panel, by "x,y". */
export function pixelsOf(analysis) {
  const { dots, rgb, width } = analysis.screenAt();
  const known = [...dots.keys()].filter((at) => dots[at] !== 2);
  return Object.fromEntries(
    known.map((at) => [
      `${at % width},${Math.floor(at / width)}`,
      (rgb[3 * at] << 16) | (rgb[3 * at + 1] << 8) | rgb[3 * at + 2],
    ]),
  );
}
