import { CHROMIUM, ELECTRON } from './browsers.ts';

export function teardown() {
  if (!CHROMIUM) console.log('SKIPPED: the browser tests. Install Chromium, or name it in LCD_REPLAY_CHROMIUM.');
  if (!ELECTRON)
    console.log('SKIPPED: the Electron tests. They need a display, and an executable named in LCD_REPLAY_ELECTRON.');
}
