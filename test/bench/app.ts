// Times the real window on a million strobes with a million violations. It needs LCD_REPLAY_ELECTRON and a display.
// Usage: npm run bench:app [-- TFT_FRAMES]
import { mkdtempSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { ELECTRON } from '../support/browsers.ts';
import { launchDesktop } from '../support/desktop.ts';
import { BENCH_FOLDER, largeCapture } from './large-capture.ts';
import { tftCapture } from './other-captures.ts';

if (!ELECTRON) throw new Error('Name an Electron executable in LCD_REPLAY_ELECTRON, and run this with a display.');
const FRAMES = Number(process.argv[2] ?? 80);
const capture = largeCapture('vcd', 1_000_000, true);
const { page, inMain, close } = await launchDesktop(mkdtempSync(join(BENCH_FOLDER, 'home-')));
await inMain(({ dialog }, path) => void (dialog.showOpenDialog = async () => ({ filePaths: [path] })), capture);
await page.getByRole('button', { name: 'Open a capture' }).waitFor();

// This runs in the window, so it is passed as text, free of anything that a compiler adds.
await page.evaluate(`{
  window.longestStall = 0;
  new PerformanceObserver((list) => list.getEntries().forEach(({ duration }) => (longestStall = Math.max(longestStall, duration)))).observe({ type: 'longtask' });
  window.until = (test) => new Promise((resolve) => (function poll() { test() ? resolve() : setTimeout(poll); })());
  window.timed = async (act, test) => { const started = performance.now(); act(); await until(test); return performance.now() - started; };
  window.find = (selector) => document.querySelector(selector);
  window.press = (key) => document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
  window.paints = { screen: 0, waveform: 0 };
  for (const [method, what] of [['putImageData', 'screen'], ['clip', 'waveform']]) {
    const original = CanvasRenderingContext2D.prototype[method];
    CanvasRenderingContext2D.prototype[method] = function (...args) { paints[what]++; return original.apply(this, args); };
  }
}`);

const results = {};
async function measure(name, act, test, times = 1) {
  const all = [];
  for (let round = 0; round < times; round++) {
    all.push(
      await page.evaluate(
        `{ const round = ${round}, before = { ...paints, row: find('[role=option]')?.textContent }; timed(() => { ${act} }, () => ${test}) }`,
      ),
    );
    await page.waitForTimeout(60);
  }
  all.sort((a, b) => a - b);
  results[name] = { 'median ms': Math.round(all[times >> 1]), 'slowest ms': Math.round(all[times - 1]) };
}

const cancel = `[...document.querySelectorAll('button')].find((button) => button.textContent === 'Cancel').click()`;
await measure('open, to the progress bar', 'desktopShell.chooseCapture()', `find('progress')`);
await measure('cancel', cancel, `!find('progress')`);
await page.waitForTimeout(2000);
if (await page.getByTestId('verdict').count()) throw new Error('The cancelled capture was opened.');
await measure('open, to the screen', 'desktopShell.chooseCapture()', 'paints.screen > before.screen');
await page.waitForTimeout(1000);

const goTo = `const field = find('#playhead-time'); field.value = ((round * 3.7) % 9.9) + 's'; field.dispatchEvent(new Event('change', { bubbles: true }))`;
await measure('seek', goTo, 'paints.screen > before.screen', 30);
await measure('zoom', `press('+')`, 'paints.waveform > before.waveform', 20);
await page.getByRole('tab', { name: 'Commands' }).click();
await page.waitForTimeout(500);
await measure(
  'scroll the commands',
  `find('[role=listbox]').scrollTop = 500 * (round + 1)`,
  `find('[role=option]').textContent !== before.row`,
  20,
);

// With the file gone, a new supply can only come from what was read.
renameSync(capture, `${capture}.away`);
const supply = `const field = find('[aria-label=Supply]'); field.value = '4.8'; field.dispatchEvent(new Event('change', { bubbles: true }))`;
await measure('a new supply', supply, 'paints.screen > before.screen').finally(() =>
  renameSync(`${capture}.away`, capture),
);

await inMain(
  ({ dialog }, path) => void (dialog.showOpenDialog = async () => ({ filePaths: [path] })),
  tftCapture(FRAMES),
);
await measure(
  'TFT: open, to the first picture',
  'desktopShell.chooseCapture()',
  `find('h1').textContent.startsWith('tft') && paints.screen > before.screen`,
);
await measure('TFT: from then to the whole', '', `!find('[data-testid=partial]')`);
await page.waitForTimeout(1000);
await measure('TFT: seek', goTo.replace('% 9.9)', `% 9.9) * ${FRAMES / 104}`), 'paints.screen > before.screen', 30);
// Each distinct picture is a moment at which part of a frame is painted.
const pictures = await page.evaluate(`(async () => {
  const seen = new Set();
  press('Home');
  press(' ');
  for (const end = performance.now() + 2000; performance.now() < end; await new Promise((resolve) => setTimeout(resolve, 100)))
    seen.add(find('[aria-label=Display] canvas').toDataURL());
  return seen.size;
})()`);

console.table(results);
console.log(`Two seconds of TFT playback, looked at up to 20 times, showed ${pictures} different pictures.`);
console.log(`The window's longest task: ${(await page.evaluate('longestStall')) || 'under 50'} ms`);
await close();
