// From a command's file arguments to the analysis of their capture.
import { Analysis } from '../../shared/analysis/analysis.ts';
import type { Setup } from '../../shared/analysis/setup.ts';
import { channelPolicyOf } from '../../shared/analysis/spare-channels.ts';
import { InputError } from '../../shared/base/errors.ts';
import { formatDuration } from '../../shared/base/units.ts';
import type { Capture, OpenedFiles } from '../../shared/capture/capture.ts';
import type { Part } from '../../shared/capture/part.ts';
import { readCapture } from '../../shared/capture/read.ts';
import { filesOf, openFiles, openStream } from '../files/capture-files.ts';
import type { Input } from '../files/write-whole.ts';
import { ProgressLine } from './progress.ts';

export const STANDARD_INPUT = '-';
const STANDARD_INPUT_DESCRIPTOR = 0;

function isPiped(paths: readonly string[]): boolean {
  if (!paths.includes(STANDARD_INPUT)) return false;
  if (paths.length > 1)
    throw new InputError('-', 'Standard input cannot be joined with files.', 'Give one or the other.');
  if (process.stdin.isTTY) throw new InputError('-', 'Nothing is piped in.', 'Pipe a capture in, or name a file.');
  return true;
}

/** What the capture is read from, so that nothing is written over it. */
export function captureInputs(paths: readonly string[]): Input[] {
  return isPiped(paths) ? [STANDARD_INPUT_DESCRIPTOR] : filesOf(paths);
}

export function rejectBackwards({ from = -Infinity, to = Infinity }: Part): void {
  if (from > to) throw new InputError('--from', 'It is later than --to.', 'Swap the two.');
}

/** Outside the part that is read, the screen is not known. */
export function rejectOutside({ at, from = -Infinity, to = Infinity }: Part & { at?: number }): void {
  if (at === undefined || (at >= from && at <= to)) return;
  const [side, flag, bound] = at < from ? ['before', '--from', from] : ['after', '--to', to];
  throw new InputError(
    '--at',
    `${formatDuration(at, 12)} is ${side} ${flag} (${formatDuration(bound, 12)}), so that moment is not read.`,
    `Choose a moment inside the part, or move ${flag}.`,
  );
}

export function openCapture(paths: readonly string[], hashed: boolean): Promise<OpenedFiles> {
  return isPiped(paths) ? openStream('standard input', process.stdin, hashed) : openFiles(paths, hashed);
}

/** Reads a capture under a line of progress, which stays until `use` is done with it. */
async function reading<T>(
  { name, sources }: OpenedFiles,
  setup: Setup,
  use: (capture: Capture) => T,
  { from, to }: Part = {},
): Promise<T> {
  const progress = new ProgressLine(name, process.stderr);
  try {
    const capture = await readCapture(sources, {
      policy: {
        ...channelPolicyOf(setup),
        part: (from ?? to) === undefined ? undefined : { from, to, sampleRateHz: setup.sampleRateHz },
      },
      onProgress: (fraction, bytes) => progress.reading(fraction, bytes),
    });
    progress.analysing();
    return use(capture);
  } finally {
    progress.clear();
  }
}

export const readFiles = (files: OpenedFiles, setup: Setup): Promise<Capture> =>
  reading(files, setup, (capture) => capture);

export const analyseFiles = (files: OpenedFiles, setup: Setup, part?: Part): Promise<Analysis> =>
  reading(files, setup, (capture) => new Analysis(capture, setup), part);
