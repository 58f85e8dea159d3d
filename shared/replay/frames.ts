// Cuts the writes to a graphic display into frames, and says where the bus's time goes.
import { median } from '../base/arrays.ts';
import { MS } from '../base/units.ts';
import type { Transfers } from '../bus/transfers.ts';
import type { CommandLog } from '../controllers/kit/command-log.ts';
import type { Op } from '../controllers/kit/controller.ts';

export interface Frames {
  /** The first and the last write of each. */
  firstSteps: number[];
  lastSteps: number[];
  /** The median time from the start of one to the start of the next; none with too few. */
  period?: number;
  /** The time from the first write to the last, and the share of that time in which the bus is idle. */
  span: number;
  idleShare: number;
  /** The share of the writes to RAM that change nothing. */
  unchangedShare: number;
}

type Cuts = Pick<Frames, 'firstSteps' | 'lastSteps'>;

/** In usual times from one transfer to the next: a longer wait is idleness, and one that is also `LEAST_PAUSE` may part two frames. */
const IDLE_AFTER = 4;
const LEAST_PAUSE = 2 * MS;
const MOST_PAINTS_IN_A_BURST = 4;
/** Two frames may be only a clear and one picture, which gives no frame rate. */
const FEWEST_FOR_A_RATE = 3;
const GAPS_TO_SAMPLE = 2001;
/** A command that writes more addresses than a pixel has is a clearing. */
const WORDS_IN_A_PIXEL = 3;

const spansOf = (ops: Op[]): Int32Array => Int32Array.from(ops, ({ writes = 0 }) => writes);

/** Follows a replay, and counts the writes that left RAM as it was. */
export class Rewrites {
  all = 0;
  unchanged = 0;
  private readonly spans: Int32Array;
  private readonly before: Uint16Array;

  constructor(
    ops: Op[],
    private readonly log: CommandLog,
    ram: Uint16Array,
  ) {
    this.spans = spansOf(ops);
    this.before = ram.slice();
  }

  /** To be called after each step, or after steps that write no address twice. */
  note(from: number, to: number, ram: Uint16Array): void {
    const { spans, before } = this;
    const { ops, parameters } = this.log;
    for (let step = from; step < to; step++) {
      const span = spans[ops[step]];
      const first = parameters[step];
      if (span === 0 || first < 0) continue;
      let differences = 0;
      for (let address = first; address < first + span; address++) {
        const word = ram[address];
        differences |= (word ^ before[address]) | (word >> 8);
        before[address] = word;
      }
      if (span > WORDS_IN_A_PIXEL) continue;
      this.all++;
      if (differences === 0) this.unchanged++;
    }
  }
}

/**
 * A frame ends where the firmware comes back to an address that it has written: after covering half the screen, after
 * a pause, or to repeat the run that the frame began with.
 */
function cutIntoFrames(
  { closes }: Transfers,
  log: CommandLog,
  ops: Op[],
  ramSize: number,
  screenWrites: number,
  pause: number,
): Cuts {
  const spans = spansOf(ops).map((span) => (span > WORDS_IN_A_PIXEL ? 0 : span));
  const endsRun = Uint8Array.from(ops, ({ kind }, op) => Number(kind === 'command' && spans[op] === 0));
  const lengthFrom = (first: number): number => {
    let writes = 0;
    for (let step = first; step < log.count && !endsRun[log.ops[step]]; step++)
      writes += Math.sign(spans[log.ops[step]]);
    return writes;
  };
  const writtenAt = new Int32Array(ramSize).fill(-1);
  const [firstSteps, lastSteps]: number[][] = [[], []];
  let [first, last, runStart, covered, afterPause, beforePause] = [-1, -1, -1, 0, -1, -1];
  const { ops: opOfStep, parameters, count } = log;
  for (let step = 0; step < count; step++) {
    const address = parameters[step];
    if (spans[opOfStep[step]] === 0 || address < 0) {
      if (endsRun[opOfStep[step]]) runStart = -1;
      continue;
    }
    if (first < 0) firstSteps.push((first = step));
    else if (closes[step] - closes[last] >= pause) [beforePause, afterPause, runStart] = [last, step, -1];
    if (runStart < 0) runStart = step;
    const earlier = writtenAt[address];
    if (earlier < first) covered++;
    else {
      const isRepaint = 2 * covered >= screenWrites && (step === runStart || earlier >= runStart);
      const startsAgain =
        isRepaint || (step === runStart && earlier === first && lengthFrom(step) === lengthFrom(first));
      if (startsAgain || earlier < afterPause) {
        lastSteps.push(startsAgain ? last : beforePause);
        firstSteps.push((first = startsAgain ? step : afterPause));
        covered = 1;
      }
    }
    writtenAt[address] = last = step;
  }
  return { firstSteps, lastSteps: last < 0 ? [] : [...lastSteps, last] };
}

/** Firmware that erases and then draws paints more than once in each burst. Where it pauses between them, the bursts are its frames. */
function joinedIntoBursts(cuts: Cuts, { closes }: Transfers, pause: number): Cuts {
  const { firstSteps, lastSteps } = cuts;
  const starts = [...firstSteps.keys()].filter(
    (index) => index === 0 || closes[firstSteps[index]] - closes[lastSteps[index - 1]] >= pause,
  );
  const ends = [...starts.slice(1), firstSteps.length];
  const most = starts.length > 1 ? MOST_PAINTS_IN_A_BURST : 2;
  if (starts.some((start, burst) => ends[burst] - start > most)) return cuts;
  return {
    firstSteps: starts.map((start) => firstSteps[start]),
    lastSteps: starts.map((_, burst) => lastSteps[ends[burst] - 1]),
  };
}

/** `screenWrites` is how many writes fill the screen. Nothing, if no write went to a known place. */
export function framesOf(
  transfers: Transfers,
  log: CommandLog,
  ops: Op[],
  ramSize: number,
  screenWrites: number,
  rewrites: Rewrites,
): Frames | undefined {
  const { closes, count } = transfers;
  const stride = Math.ceil(count / GAPS_TO_SAMPLE);
  const gaps: number[] = [];
  for (let step = 1; step < count; step += stride) gaps.push(closes[step] - closes[step - 1]);
  const usual = median(gaps);
  const pause = Math.max(LEAST_PAUSE, IDLE_AFTER * usual);
  const { firstSteps, lastSteps } = joinedIntoBursts(
    cutIntoFrames(transfers, log, ops, ramSize, screenWrites, pause),
    transfers,
    pause,
  );
  if (firstSteps.length === 0) return undefined;
  const [first, last] = [firstSteps[0], lastSteps[lastSteps.length - 1]];
  let idle = 0;
  for (let step = first + 1; step <= last; step++) {
    const gap = closes[step] - closes[step - 1];
    if (gap > IDLE_AFTER * usual) idle += gap - usual;
  }
  return {
    firstSteps,
    lastSteps,
    period:
      firstSteps.length < FEWEST_FOR_A_RATE
        ? undefined
        : median(firstSteps.slice(1).map((step, index) => closes[step] - closes[firstSteps[index]])),
    span: closes[last] - closes[first],
    idleShare: idle && idle / (closes[last] - closes[first]),
    unchangedShare: rewrites.unchanged / rewrites.all,
  };
}
