import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findOnPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const CHROMIUM = process.env.LCD_REPLAY_CHROMIUM ?? findOnPath('chromium', 'chromium-browser', 'google-chrome');

/** Every core has tests of its own, so what V8 does on other threads only costs time. */
export const SINGLE_THREADED = '--js-flags=--single-threaded';

export const PDFTOTEXT = findOnPath('pdftotext');
export const C_COMPILER = findOnPath('cc');

export const SIGROK_CLI = findOnPath('sigrok-cli');

const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
/** Never the `electron` package's, which would start a download. */
export const ELECTRON = hasDisplay ? process.env.LCD_REPLAY_ELECTRON : undefined;
