// Node cannot catch the end of its own heap. A capture that may be too large is read by a second process, and this one watches it.
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { OUT_OF_MEMORY, problemText } from '../../shared/base/errors.ts';
import { filesOf } from '../files/capture-files.ts';
import { STOP_SIGNALS } from '../files/write-whole.ts';
import { STANDARD_INPUT } from './input.ts';
import { EXIT } from './output.ts';

const READING_COMMANDS = ['check', 'decode', 'compare'];
const MB = 2 ** 20;
/** The most heap that a byte of a file is expected to take. */
const GROWTH = { plain: 16, packed: 2048 };
const PACKED_STARTS = ['PK', '\x1f\x8b'];
/** A pipe's length is not known. The longest capture that may be read fits in this. */
const NEED_OF_PIPE = 1024 * MB;
/** Node does not start in a smaller heap, so a need below this is not worth the time to ask for the limit. */
const LEAST_HEAP = 16 * MB;
/** The part of the limit that is for new objects and for the program itself. */
const TAKEN = 64 * MB;
/** Set in the second process: the width of the terminal that its standard error ends in, or 0 for none. */
const WATCHED = 'LCD_REPLAY_WATCHED';
const HEAP_REPORT = /\n?<--- Last few GCs|FATAL ERROR: .*(memory|heap)|\n?#\n# Fatal .*(OOM|memory|invalid size)/;

function needOfOpen(file: number): number {
  const stats = fstatSync(file);
  if (!stats.isFile()) return NEED_OF_PIPE;
  const start = Buffer.alloc(2);
  readSync(file, start, 0, start.length, 0);
  return stats.size * GROWTH[PACKED_STARTS.includes(start.toString('latin1')) ? 'packed' : 'plain'];
}

function needOfFile(path: string): number {
  // Opening a named pipe would disturb its writer.
  if (!statSync(path).isFile()) return NEED_OF_PIPE;
  const file = openSync(path, 'r');
  try {
    return needOfOpen(file);
  } finally {
    closeSync(file);
  }
}

function needOf(argument: string): number {
  try {
    if (argument === STANDARD_INPUT) return needOfOpen(0);
    if (!statSync(argument, { throwIfNoEntry: false })) return 0;
    return filesOf([argument]).reduce((sum, path) => sum + needOfFile(path), 0);
  } catch {
    // The command itself says what is wrong with an argument.
    return 0;
  }
}

async function mayRunOut([command, ...rest]: string[]): Promise<boolean> {
  if (!READING_COMMANDS.includes(command)) return false;
  const need = rest.reduce((sum, argument) => sum + needOf(argument), 0);
  return need > LEAST_HEAP && need > (await import('node:v8')).getHeapStatistics().heap_size_limit - TAKEN;
}

async function runWatched(): Promise<number> {
  const { spawn } = await import('node:child_process');
  const { execPath, execArgv, argv, env, stderr } = process;
  const child = spawn(execPath, [...execArgv, ...argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'pipe'],
    env: { ...env, [WATCHED]: String(stderr.isTTY ? stderr.columns || 80 : 0) },
  });
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.kill(signal));
  let hasRunOut = false;
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (hasRunOut) return;
    const report = HEAP_REPORT.exec(text);
    hasRunOut = report !== null;
    stderr.write(text.slice(0, report?.index));
  });
  const [status, signal] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) =>
    child.on('error', reject).on('close', (...ending) => resolve(ending)),
  );
  // The system ends a process with SIGKILL when the machine's own memory is used up.
  if (hasRunOut || signal === 'SIGKILL') {
    console.error(`${stderr.isTTY ? '\n' : ''}lcd-replay: ${problemText(OUT_OF_MEMORY)}`);
    return EXIT.UNUSABLE;
  }
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  return status ?? EXIT.UNUSABLE;
}

/** Runs the command line here, or in a second process if its capture may fill the heap. */
export async function guardingHeap(run: () => Promise<unknown>): Promise<void> {
  const columns = Number(process.env[WATCHED]);
  if (columns > 0) Object.assign(process.stderr, { isTTY: true, columns });
  if (Number.isNaN(columns) && (await mayRunOut(process.argv.slice(2)))) process.exitCode = await runWatched();
  else await run();
}
