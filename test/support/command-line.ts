import { spawnSync } from 'node:child_process';
import { CommanderError } from 'commander';
import { vi } from 'vitest';
import { createProgram } from '../../main/cli/program.ts';
import { problemText, toProblem } from '../../shared/base/errors.ts';

export const PROGRAM = 'out/cli/lcd-replay.cjs';

/** Runs the built program. `options` are those of `spawnSync`. */
export const runBuiltWith = (options, ...args) =>
  spawnSync(process.execPath, [PROGRAM, ...args], { encoding: 'utf8', ...options });
export const runBuilt = (...args) => runBuiltWith({}, ...args);

/** Runs a command in this process, which takes a tenth of the time. It has no standard input. */
export async function run(...args) {
  const result = { status: 0, stdout: '', stderr: '' };
  const spies = [
    ...['stdout', 'stderr'].map((stream) =>
      vi.spyOn(process[stream], 'write').mockImplementation((piece, done) => {
        result[stream] += Buffer.from(piece);
        done?.();
        return true;
      }),
    ),
    vi.spyOn(console, 'error').mockImplementation((line) => (result.stderr += `${line}\n`)),
  ];
  try {
    await createProgram((status) => (result.status = status)).parseAsync(args, { from: 'user' });
  } catch (error) {
    // As main/cli/main.ts does.
    if (!(error instanceof CommanderError)) result.stderr += `lcd-replay: ${problemText(toProblem(error))}\n`;
    result.status = error.exitCode === 0 ? 0 : 2;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return result;
}
