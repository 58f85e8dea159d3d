// Slips in how a serial bus cuts its bits into bytes. Each is offered only where the lines show its track.
import type { Analysis } from '../../analysis/analysis.ts';
import { lastAtMost } from '../../base/arrays.ts';
import { counted } from '../../base/text.ts';
import { isListening } from '../../bus/clocked.ts';
import { moduleLinkOf } from '../../bus/link.ts';
import { SLOT } from '../../timing/intervals.ts';
import { LINE } from '../../wiring/roles.ts';
import type { Trace } from '../../wiring/trace.ts';
import type { Slip } from './slip.ts';

const { SCL, SDA, RS, CS } = LINE;
/** A clock that comes within so many periods of the one before belongs to the same unbroken run. */
const UNBROKEN = 1.6;
const [ROWS_TO_SEE_MODE, FEWEST_CHANGES, NEARLY_ALL] = [4000, 24, 0.9];
const MOST_EXTRA_CLOCKS = 3;

const isSerial = ({ bench }: Analysis): boolean => moduleLinkOf(bench.reading.link).bus === 'serial';
const stepAt = ({ transfers: { closes, count } }: Analysis, time: number): number =>
  Math.min(count - 1, lastAtMost(closes, time, count) + 1);
const rises = (words: Int32Array, row: number): boolean => (words[row] & ~words[row - 1] & SCL) !== 0;

/** Whether SDA moves with the rises of SCL, from `first` on, and is steady at the falls. */
function movesAtRises({ times, words }: Trace, first: number, resolution: number): boolean {
  let [changes, atRises, rise] = [0, 0, NaN];
  for (let row = Math.max(1, first); row < Math.min(words.length, first + ROWS_TO_SEE_MODE); row++) {
    if (rises(words, row)) rise = times[row];
    if (!((words[row] ^ words[row - 1]) & SDA) || !isListening(words[row])) continue;
    let fall = row;
    while (fall < words.length && words[fall] & SCL) fall++;
    // The first bit of a transfer is set while the clock rests.
    const [held, left] = [times[row] - rise, times[fall] - times[row]];
    if (words[row] & SCL && !(held <= 4 * left + resolution)) continue;
    changes++;
    if (words[row] & SCL && 4 * held <= left && left > resolution) atRises++;
  }
  return changes >= FEWEST_CHANGES && atRises >= NEARLY_ALL * changes;
}

/** SPI modes 1 and 2. They are told even where the bytes happen to come through. */
export function otherEdge(analysis: Analysis): Slip | undefined {
  if (!isSerial(analysis)) return undefined;
  const { bench, run, resolution } = analysis;
  const { trace } = bench.signals;
  const hold = run.checker.parameters().find(({ limits }) => limits[0].interval === 'bitHold');
  if (!hold?.worst || hold.violations + hold.unresolved === 0) return undefined;
  const first = Math.max(0, lastAtMost(trace.times, hold.worst.from));
  if (hold.worst.detail !== SLOT.bitHold || !movesAtRises(trace, first, resolution.ps)) return undefined;
  // The clock's level as the transfer began.
  const opening = lastAtMost(
    trace.times,
    analysis.transfers.opens[Math.min(hold.worst.step, analysis.transfers.count - 1)],
  );
  const rest = trace.words.findLastIndex(
    (word, row) => row < opening && (row === 0 || (word ^ trace.words[row - 1]) & (CS | RS)),
  );
  const mode = trace.words[Math.max(0, rest)] & SCL ? 2 : 1;
  return {
    get trace() {
      return { ...trace, words: trace.words.map((word) => word ^ SCL) };
    },
    diagnosis: {
      id: 'spi-mode',
      title: 'The data changes on the clock edge that reads it',
      shows: `SPI is in mode ${mode}, so the chip may read wrong bits`,
      isGuess: hold.violations === 0,
      isMistake: true,
      weight: 'risks',
      step: hold.worst.step,
      cause: `SDA moves as SCL rises, and is steady as it falls: that is SPI mode ${mode}. The chip reads at the rise, so no clock rate cures it.`,
      fix: 'Use SPI mode 0 or mode 3. If the bits are set by hand, set SDA before raising SCL.',
      explains: [hold.symbol],
    },
  };
}

/** Takes out the first clocks of each stretch that has a few more than whole bytes. With no CS, RS parts the stretches. */
function extraClocks(analysis: Analysis, trace: Trace): Slip[] {
  const { times, words, probed } = trace;
  const mended = words.slice();
  const found: { row: number; extra: number }[] = [];
  const parts = probed & CS && words.some((word) => word & CS) ? CS : RS;
  let [opening, clocks]: [number[], number] = [[], 0];
  for (let row = 1; row < words.length; row++) {
    if (rises(words, row) && isListening(words[row]) && clocks++ < MOST_EXTRA_CLOCKS) opening.push(row);
    if (!((words[row] ^ words[row - 1]) & (parts | LINE.RES))) continue;
    const extra = clocks % (analysis.bench.reading.link.isThreeWire ? 9 : 8);
    if (extra > 0 && extra <= MOST_EXTRA_CLOCKS && (clocks > 8 || parts === RS)) {
      found.push({ row: opening[0], extra });
      for (const rise of opening.slice(0, extra)) for (let high = rise; words[high] & SCL; high++) mended[high] &= ~SCL;
    }
    [opening, clocks] = [[], 0];
  }
  if (found.length === 0) return [];
  const [{ row, extra }] = found;
  const place =
    parts === CS ? `${counted(found.length, 'selection')} ${found.length > 1 ? 'have' : 'has'}` : 'The traffic has';
  return [
    {
      trace: { ...trace, words: mended },
      diagnosis: {
        id: 'extra-clock',
        title: 'An extra clock shifts every bit after it',
        isGuess: false,
        isMistake: true,
        step: stepAt(analysis, times[row]),
        cause: `${place} ${counted(extra, 'rise')} of SCL too many, first at ${analysis.formatTime(times[row])}. Without ${extra > 1 ? 'the first of them' : 'the first'}, the bytes make sense.`,
        fix: `Set the SPI mode, and let SCL reach its resting level, before ${parts === CS ? 'CS falls' : 'the reset ends'}. Another device on the bus may leave it at the other level.`,
      },
    },
  ];
}

/** Moves each change of a line that falls inside an unbroken run of clocks to that run's end, or to its start. */
function untimely(analysis: Analysis, trace: Trace, role: 'RS' | 'CS', isEarly: boolean): Slip[] {
  const { times, words, probed } = trace;
  const line = LINE[role];
  if (!(probed & line)) return [];
  let mended: Int32Array | undefined;
  const found: { row: number; clocks: number }[] = [];
  let [first, last, period, clocks, change, clocksBefore] = [0, 0, Infinity, 0, 0, 0];
  const endRun = (): void => {
    if (!change || clocksBefore === clocks) return;
    const [from, to, level] = isEarly ? [change, last + 1, words[change - 1]] : [first - 1, change, words[change]];
    mended ??= words.slice();
    for (let row = from; row < to; row++) mended[row] = (mended[row] & ~line) | (level & line);
    found.push({ row: change, clocks: isEarly ? clocks - clocksBefore : clocksBefore });
  };
  for (let row = 1; row < words.length; row++) {
    if (rises(words, row)) {
      const gap = times[row] - times[last];
      if (clocks === 0 || gap > UNBROKEN * period + analysis.resolution.ps) {
        endRun();
        [first, period, clocks, change] = [row, Infinity, 0, 0];
      } else period = Math.min(period, gap);
      [last, clocks] = [row, clocks + 1];
    }
    const moves = (words[row] ^ words[row - 1]) & line && (role === 'RS' || Boolean(words[row] & CS) === isEarly);
    if (moves && clocks > 0 && !change) [change, clocksBefore] = [row, clocks];
  }
  endRun();
  if (!mended) return [];
  const [{ row, clocks: count }] = found;
  const name = role === 'RS' ? 'RS (DC)' : 'CS';
  const moment = `${counted(count, 'clock')} ${isEarly ? 'before a run of clocks ends' : 'after a run of clocks has begun'}`;
  return [
    {
      trace: { ...trace, words: mended },
      diagnosis: {
        id: `${isEarly ? 'early' : 'late'}-${role === 'RS' ? 'dc' : 'select'}`,
        title: `${name} ${role === 'RS' ? 'changes' : isEarly ? 'rises' : 'falls'} too ${isEarly ? 'early' : 'late'}`,
        shows:
          role === 'RS'
            ? 'Data is taken for commands, or commands for data'
            : `The ${isEarly ? 'end' : 'start'} of a transfer is lost`,
        isGuess: false,
        isMistake: true,
        step: stepAt(analysis, times[row]),
        cause: `${name} moves ${moment}, at ${analysis.formatTime(times[row])}${found.length > 1 ? ` and ${counted(found.length - 1, 'more time')}` : ''}. If it ${isEarly ? 'waits for the last clock' : 'moves before the first clock'}, the traffic makes sense.`,
        fix: isEarly
          ? `Wait until the SPI port is no longer busy before moving ${name}. The end of a DMA, or an empty transmit buffer, comes too soon.`
          : `Set ${name} before starting the transfer.`,
      },
    },
  ];
}

export function framingSlips(analysis: Analysis, trace: Trace): Slip[] {
  if (!isSerial(analysis)) return [];
  const lines = (['RS', 'CS'] as const).flatMap((role) =>
    [true, false].flatMap((isEarly) => untimely(analysis, trace, role, isEarly)),
  );
  return [...extraClocks(analysis, trace), ...lines];
}
