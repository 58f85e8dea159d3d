#!/usr/bin/env node
import { CommanderError } from 'commander';
import { problemText, toProblem } from '../../shared/base/errors.ts';
import { codeOf } from '../files/file-errors.ts';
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

process.stdout.on('error', (error) => {
  // A reader such as `head` may leave early.
  if (codeOf(error) !== 'EPIPE') fail(error);
  process.exit();
});

createProgram((status) => (process.exitCode = status))
  .parseAsync()
  .catch(fail);
