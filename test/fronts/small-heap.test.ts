// With a small heap, a piped capture is read by a second process.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const [PROGRAM, SMALL_HEAP] = ['out/cli/lcd-replay.cjs', '--max-old-space-size=32'];
/** Stands in for a capture that is too large, which would take a minute to read. */
const FILLS_HEAP =
  'data:text/javascript,for (const all = []; process.env.LCD_REPLAY_WATCHED; ) all.push(Array(1e5).fill(0))';

function checkPiped(...nodeFlags) {
  const input = readFileSync('samples/dem16481-no-wait-after-clear.vcd');
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, PROGRAM, 'check', '-'], { input });
  return { status, stdout: String(stdout), stderr: String(stderr) };
}

test('a capture that fits gives the same output and status', () => {
  expect(checkPiped(SMALL_HEAP)).toEqual({ ...checkPiped(), status: 1 });
});

test('running out of heap says so in one line, with status 2', () => {
  const { status, stderr } = checkPiped(SMALL_HEAP, '--import', FILLS_HEAP);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^lcd-replay: There is not enough memory.*--from and --to\)\.\n$/);
});
