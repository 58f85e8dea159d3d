// A run of data that stops short of its window. The amount that is missing often names the cause.
import { groupBy, maxBy } from '../../base/arrays.ts';
import { counted, grouped } from '../../base/text.ts';
import type { Target } from '../../controllers/kit/controller.ts';
import { SHORT_WRITE } from '../../controllers/kit/faults.ts';
import { type Advice, caseOf, type Diagnosis } from '../../findings/diagnosis.ts';
import type { DataRun } from '../ledger.ts';
import { describeShortRun, type RunFacts, type Runs } from './runs.ts';

/** This many windows that lack the same amount are unlikely to be a coincidence. */
const FEWEST_ALIKE = 3;
const SMALLEST_BUFFER = 31;

type Shortfall =
  | { kind: 'count-overflow'; bits: number; missing: number; isInBytes: boolean }
  | { kind: 'longest-transfer' }
  | { kind: 'length-in-pixels'; bytesToAPixel: number }
  | { kind: 'one-in-32' }
  | { kind: 'window-too-wide' }
  | { kind: 'full-buffer'; runs: number }
  | { kind: 'always-the-same'; runs: number };

function adviceOn(shortfall: Shortfall, { writes, size, unit }: RunFacts): Advice {
  switch (shortfall.kind) {
    case 'count-overflow': {
      const { bits, missing, isInBytes } = shortfall;
      const multiple = missing > 2 ** bits ? `, a multiple of ${grouped(2 ** bits)}` : '';
      return {
        cause: `The write is ${counted(missing, isInBytes ? 'byte' : unit)} short${multiple}, so ${bits === 8 ? 'an 8-bit' : 'a 16-bit'} count has overflowed.`,
        fix: 'Keep the count in a 32-bit variable, or send the data in pieces that the count can hold.',
      };
    }
    case 'longest-transfer':
      return {
        cause: 'That is the most that one transfer with a 16-bit length can carry.',
        fix: 'Split the data into several transfers, each of at most 32,767 bytes.',
      };
    case 'length-in-pixels':
      return {
        cause: 'The write has as many bytes as the window has pixels.',
        fix: `Give the transfer’s length in bytes: ${shortfall.bytesToAPixel} bytes for each pixel.`,
      };
    case 'one-in-32':
      return {
        cause:
          'One byte in every 32 is missing. A 32-byte I²C buffer, such as Arduino Wire’s, also has to hold the control byte.',
        fix: 'Send at most 31 data bytes in each I²C frame.',
      };
    case 'window-too-wide':
      return {
        cause: 'That amount fits a window that is one column narrower, so the picture slants.',
        fix: 'Set the window’s last column to x + width − 1, because a window includes both ends.',
      };
    case 'full-buffer':
      return {
        cause: `${counted(shortfall.runs, 'write')} stop at this length, and none is longer. Probably a buffer of ${writes + 1} bytes, such as Arduino Wire’s, drops the rest.`,
        fix: `Send at most ${writes} data bytes in each frame, and then start a new frame.`,
      };
    case 'always-the-same':
      return {
        cause: `${counted(shortfall.runs, 'write')} are each ${counted(size - writes, unit)} short.`,
        fix: 'Check the count against the window’s size, which includes both ends. Wait until the last byte has been sent before the next command.',
      };
  }
}

const SHORT_RUN = caseOf(SHORT_WRITE, {
  isMistake: true,
  describe({ run, shortfall }: { run: RunFacts; shortfall: Shortfall }) {
    const { cause, fix } = adviceOn(shortfall, run);
    return {
      shows: 'Part of the picture is never sent',
      cause: `${describeShortRun(run)} ${cause}`,
      fix,
    };
  },
});

/** What the numbers of one short run say, if anything. */
function shortfallOf(writes: number, { size, width, bytesToAWrite }: Target): Shortfall | undefined {
  const [sent, required] = [writes * bytesToAWrite, size * bytesToAWrite];
  for (const bits of [16, 8]) {
    if (writes === size % 2 ** bits) return { kind: 'count-overflow', bits, missing: size - writes, isInBytes: false };
    if (sent === required % 2 ** bits)
      return { kind: 'count-overflow', bits, missing: required - sent, isInBytes: true };
  }
  if ([0xffff, 0x7fff].some((most) => writes === most || Math.floor(most / bytesToAWrite) === writes))
    return { kind: 'longest-transfer' };
  if (bytesToAWrite > 1 && Math.floor(size / bytesToAWrite) === writes)
    return { kind: 'length-in-pixels', bytesToAPixel: bytesToAWrite };
  if (size >= 256 && (size - writes) * 32 === size) return { kind: 'one-in-32' };
  const rows = size / width;
  const fitsNarrower = [rows, rows - 1].some((height) => writes === (width - 1) * height);
  return width > 2 && rows > 2 && fitsNarrower ? { kind: 'window-too-wide' } : undefined;
}

export function shortWrite(runs: Runs): Diagnosis[] {
  const short = runs.short.filter((run) => !runs.isFound(run));
  const diagnosis = (run: DataRun, shortfall: Shortfall, isGuess: boolean): Diagnosis => {
    const pixels = ((run.target?.size ?? 0) - run.writes) * (runs.unit === 'pixel' ? 1 : 8);
    return SHORT_RUN.of({ run: runs.factsOf(run), shortfall }, { isGuess, step: run.last, pixels });
  };
  // Some drivers leave the window open to the far corner, and send only what they draw.
  const closed = short.filter(({ target }) => !target?.isOpenEnded);
  for (const run of closed) {
    const shortfall = run.target && shortfallOf(run.writes, run.target);
    if (shortfall) return [diagnosis(run, shortfall, run.writes < 0xff)];
  }
  // A buffer of 2ⁿ bytes has room for one fewer, beside the control byte.
  const most = Math.max(...short.map(({ writes }) => writes));
  const capped = short.filter(({ writes }) => writes === most);
  if (most >= SMALLEST_BUFFER && (most & (most + 1)) === 0 && capped.length >= FEWEST_ALIKE && runs.longest === most)
    return [diagnosis(capped[0], { kind: 'full-buffer', runs: capped.length }, true)];
  const lackOf = ({ target, writes }: DataRun): number => (target?.size ?? 0) - writes;
  const mostlySent = closed.filter((run) => lackOf(run) < run.writes);
  const alike = maxBy(groupBy(mostlySent, lackOf).values(), ({ length }) => length) ?? [];
  return alike.length < FEWEST_ALIKE
    ? []
    : [diagnosis(alike[0], { kind: 'always-the-same', runs: alike.length }, true)];
}
