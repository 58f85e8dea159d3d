import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Gives paths in a folder that lasts for one test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'lcd-replay-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return (name = '') => join(folder, name);
}
