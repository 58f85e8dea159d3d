import { MS, shiftOut } from '../../samples/generator/hosts.ts';
import { tftOn80, to565, twoBytesEach } from '../../samples/generator/tft-scenes.ts';

export const [S35, S89, SQUARE, ILI] = ['st7735-128x160', 'st7789-240x320', 'st7789-240x240', 'ili9341-240x320'];
export const [BLACK, RED, GREEN, BLUE, WHITE, CYAN] = [0x000000, 0xff0000, 0x00ff00, 0x0000ff, 0xffffff, 0x00ffff];
const UNKNOWN = 2;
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

/** Sends data, and after a pause 100 bytes for another device, on a clock that is `slowness` times slower. */
export function withOtherDevice(driver, data, staysSelected, slowness = 3) {
  const { recording, halfPeriod } = driver.host;
  shiftOut(recording.set({ CS: 0, RS: 1 }).wait(200), data, halfPeriod);
  recording
    .wait(200)
    .set({ CS: Number(!staysSelected) })
    .wait(2 * MS);
  shiftOut(
    recording,
    Array.from({ length: 100 }, (_, at) => (at * 37 + 11) & 0xff),
    slowness * halfPeriod,
  );
  recording.wait(200).set({ CS: 1 }).wait(1000);
  return driver;
}

function colourOf(rgb, at) {
  return (rgb[3 * at] << 16) | (rgb[3 * at + 1] << 8) | rgb[3 * at + 2];
}

/** Undefined if the pixel is unknown. */
export function colourAt(analysis, x, y) {
  const { dots, rgb, width } = analysis.screenAt();
  return dots[y * width + x] === UNKNOWN ? undefined : colourOf(rgb, y * width + x);
}

/** Every known pixel of the panel, by "x,y". */
export function pixelsOf(analysis) {
  const { dots, rgb, width } = analysis.screenAt();
  const known = {};
  for (let at = 0; at < dots.length; at++)
    if (dots[at] !== UNKNOWN) known[`${at % width},${Math.floor(at / width)}`] = colourOf(rgb, at);
  return known;
}
