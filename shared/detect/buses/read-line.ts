// Finds the line that marks the reads, by how a status is polled.
import { lastAtMost, maxBy, range } from '../../base/arrays.ts';
import { latch, type Latched, STRAY_STROBES, type Strobe, strobeOf, typicalCycle, typicalWidth } from './latching.ts';
import { STROBES_TO_RANK } from './strobes.ts';

const FEWEST_POLLS = 8;
const MOST_STATUS_VALUES = 4;
const MOSTLY = 0.9;
const FEWEST_RD_PULSES = 3;
/** In a short capture, even a few stray strobes are too many if they exceed this share. */
const MOST_STRAY_SHARE = 1 / 4;
const LEAST_ANSWERED_SHARE = 1 / 2;
/** In write cycles. A slow line that happens to be high while the writes run is not RD. */
const LONGEST_READ = 1000;

const isNearlyAll = (count: number, all: number): boolean =>
  all - count <= Math.min(STRAY_STROBES, MOST_STRAY_SHARE * all);

/** The closes of a line's pulses, for as long as the strobe's edges are listed. */
function readsOf({ list }: Latched, strobe: Strobe): number[] {
  const end = strobe.list.truncated ? (strobe.closes.at(-1) ?? 0) : Infinity;
  return strobeOf(list, 0, STROBES_TO_RANK).closes.filter((close) => close <= end);
}

/** Whether the data lines have mostly moved since the last write, by the first read after it. A UART may pulse in any pause. */
function isAnswered(reads: number[], { closes }: Strobe, data: Latched[]): boolean {
  const writeBefore = (read: number): number => closes[lastAtMost(closes, read)] ?? 0;
  const firsts = reads.filter((read, at) => at === 0 || writeBefore(read) > reads[at - 1]);
  const isMoved = (read: number): boolean =>
    data.some(({ list: { times } }) => times[lastAtMost(times, read)] >= writeBefore(read));
  return firsts.filter(isMoved).length >= LEAST_ANSWERED_SHARE * firsts.length;
}

/** Where CE is the strobe, RD is a level, and WR's opposite. Otherwise it pulses between the writes. */
export function findRd(
  spare: Latched[],
  strobe: Strobe,
  gate: Latched | undefined,
  data: Latched[],
): Latched | undefined {
  const opposesGate = ({ levels, highs }: Latched): boolean =>
    gate !== undefined &&
    gate.highs > STRAY_STROBES &&
    Math.abs(highs + gate.highs - levels.length) <= STRAY_STROBES &&
    isNearlyAll(levels.filter((level, index) => level !== gate.levels[index]).length, levels.length);
  const pulsesBetweenWrites = (line: Latched): boolean => {
    if (!isNearlyAll(line.highs, line.levels.length)) return false;
    const reads = readsOf(line, strobe);
    return (
      reads.length >= FEWEST_RD_PULSES &&
      typicalWidth(strobeOf(line.list, 0, reads.length)) < LONGEST_READ * typicalCycle(strobe) &&
      isNearlyAll(latch(strobe.list, reads).highs, reads.length) &&
      isAnswered(reads, strobe, data)
    );
  };
  return spare.find(opposesGate) ?? maxBy(spare.filter(pulsesBetweenWrites), ({ list }) => list.times.length);
}

/** Whether the reads are those of a status: at one level of RS, and with few answers. */
export function isPolled(rd: Latched, strobe: Strobe, rs: Latched, data: Latched[]): boolean {
  const reads = readsOf(rd, strobe);
  const [select, ...bits] = [rs, ...data].map(({ list }) => latch(list, reads));
  const answers = new Map<string, number>();
  for (const read of range(reads.length)) {
    const answer = [select, ...bits].map(({ levels }) => levels[read]).join('');
    answers.set(answer, (answers.get(answer) ?? 0) + 1);
  }
  const usual = [...answers.values()].sort((a, b) => b - a).slice(0, MOST_STATUS_VALUES);
  const shares = [usual.reduce((sum, count) => sum + count, 0), Math.max(select.highs, reads.length - select.highs)];
  return reads.length >= FEWEST_POLLS && shares.every((count) => count >= MOSTLY * reads.length);
}

/**
 * Whether a line is high for a status read before most writes, as RW is. `isData` has a level for each strobe.
 * Commands and data are counted apart, since the data alone would pass with RS and RW swapped.
 */
export function marksPolls({ levels }: Latched, isData: Uint8Array): boolean {
  const [commands, data] = [0, 1].map(() => ({ writes: 0, polled: 0 }));
  for (let strobe = 1; strobe < Math.min(levels.length, STROBES_TO_RANK); strobe++) {
    if (levels[strobe] && !isData[strobe]) continue;
    const kind = isData[strobe] ? data : commands;
    kind.writes++;
    if (!levels[strobe] && levels[strobe - 1] && !isData[strobe - 1]) kind.polled++;
  }
  return (
    data.polled >= FEWEST_POLLS &&
    [commands, data].every(({ writes, polled }) => polled >= LEAST_ANSWERED_SHARE * writes)
  );
}

interface Polling {
  /** The reads of the status, less the other reads. */
  surplus: number;
  /** Of RS, from write to write. */
  changes: number;
}

/** Nothing, unless most of the strobes that `gate` marks are at the status's level of `rs`. */
function pollsUnder({ levels: gate }: Latched, { levels: rs }: Latched, statusLevel: number): Polling | undefined {
  let [polls, otherReads, data, changes, last] = [0, 0, 0, 0, statusLevel];
  for (let strobe = 0; strobe < Math.min(gate.length, STROBES_TO_RANK); strobe++) {
    const level = rs[strobe];
    if (gate[strobe]) {
      if (level === statusLevel) polls++;
      else otherReads++;
      continue;
    }
    if (level !== statusLevel) data++;
    if (level !== last) changes++;
    last = level;
  }
  return polls >= MOSTLY * (polls + otherReads) && Math.min(polls, data) >= FEWEST_POLLS
    ? { surplus: polls - otherReads, changes }
    : undefined;
}

/** A coarse capture shows no answer inside a strobe. RW is then recognised by being high only while RS selects the status. */
export function findPolling(lines: Latched[], statusLevel: number): { gate: number; rs: number } | undefined {
  const pairs = lines.flatMap((gateLine, gate) =>
    lines.flatMap((other, rs) => {
      const found = gateLine !== other && pollsUnder(gateLine, other, statusLevel);
      return found ? { gate, rs, ...found } : [];
    }),
  );
  // Some data lines may also be constant during status reads, but RS changes less often between the writes.
  const gate = maxBy(pairs, ({ surplus }) => surplus)?.gate;
  return maxBy(
    pairs.filter((pair) => pair.gate === gate),
    ({ changes }) => -changes,
  );
}
