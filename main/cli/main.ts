#!/usr/bin/env node
import { CommanderError } from 'commander';
import { problemText, toProblem } from '../../shared/base/errors.ts';
import { guardingHeap } from './heap-guard.ts';
import { EXIT } from './output.ts';
import { createProgram } from './program.ts';

function fail(error: unknown): void {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.PASSED : EXIT.UNUSABLE;
  else {
    console.error(`lcd-replay: ${problemText(toProblem(error))}`);
    process.exitCode = EXIT.UNUSABLE;
  }
}

// `print` hears of a failed write by its callback. With no listener, Node would also crash on it.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

guardingHeap(() => createProgram((status) => (process.exitCode = status)).parseAsync()).catch(fail);
