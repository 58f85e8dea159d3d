import { C_COMPILER, CHROMIUM, ELECTRON, PDFTOTEXT, SIGROK_CLI } from './browsers.ts';

export function teardown() {
  if (!CHROMIUM) console.log('SKIPPED: the browser tests. Install Chromium, or name it in LCD_REPLAY_CHROMIUM.');
  if (!SIGROK_CLI) console.log('SKIPPED: the comparison with sigrok-cli’s own exports. Install sigrok-cli.');
  if (!PDFTOTEXT) console.log('SKIPPED: the check of a PDF’s page numbers. Install pdftotext.');
  if (!C_COMPILER) console.log('SKIPPED: the compiling of an exported C table. Install a C compiler as cc.');
  if (!ELECTRON)
    console.log('SKIPPED: the Electron tests. They need a display, and an executable named in LCD_REPLAY_ELECTRON.');
}
