// With no probe on RW a status read looks like an instruction. Its value and its timing tell the two apart.
import { EVENT, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { defineDiagnosis } from '../../../findings/diagnosis.ts';
import { limitationCase } from '../../../findings/limitation.ts';
import { LINE } from '../../../wiring/roles.ts';
import { MISSING_PROBE } from '../../kit/faults.ts';
import { joinedNibbles, SHORTEST_EXECUTION } from '../../kit/nibbles/halves.ts';
import type { Opening } from './opening.ts';
import { OP } from './ops.ts';
import { addressOfCell, BUSY_FLAG, NONE, type State } from './state.ts';

const ADDRESS = 0x7f;
/** From here up, a rising series could be Set CGRAM Address. */
const FIRST_ADDRESS_INSTRUCTION = 0x40;
/** Polling is assumed from this many signs on, and only with at least one sign for every so many characters. */
const LEAST_SIGNS = 2;
const CHARACTERS_TO_A_SIGN = 20;

/** The byte that begins at a step, on either width of bus. */
function byteAt(column: Uint8Array, step: number, stride: number): number {
  return stride === 1 ? column[step] : joinedNibbles(column[step], column[step + 1]);
}

/** Whether the next strobe comes too soon for the byte to have been an instruction. */
function isFollowedAtOnce({ opens, closes, count }: Transfers, step: number, stride: number): boolean {
  return step + stride < count && opens[step + stride] - closes[step + stride - 1] < SHORTEST_EXECUTION;
}

export interface Polling {
  /** The first step that shows it. */
  step: number;
  /** Whether the host reads once more after the flag has fallen, for the settled address. */
  rereads: boolean;
}

/** How the host polls, if enough bytes show that it does. */
export function findPolling(transfers: Transfers, openings: Map<number, Opening>): Polling | undefined {
  const { flags, values, unknown, count } = transfers;
  let first: number | undefined;
  let rereads = false;
  let [signs, characters, stride, lastAddress] = [0, 0, 1, NaN];
  const note = (step: number, weight: number): void => {
    signs += weight;
    if (weight) first ??= step;
  };
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && flags[end] === flags[start]) end++;
    const opening = start === 0 || flags[start - 1] & EVENT ? openings.get(start) : undefined;
    if (opening) stride = opening.isNarrow ? 2 : 1;
    if (flags[start] === RS_HIGH) characters += (end - start) / stride;
    if (flags[start] !== 0 || end - start < stride) continue;

    // Bytes are counted from the change of RS, since single pulses may come first.
    const isCutShort = end === count || (flags[end] & EVENT) !== 0;
    const from = start + (isCutShort ? Number(opening?.opensInsideByte ?? 0) : (end - start) % stride);
    for (let step = from; step + 2 * stride <= end; step += stride) {
      const byte = byteAt(values, step, stride);
      const isSameAddress = !((byte ^ byteAt(values, step + stride, stride)) & ADDRESS);
      if (byte & BUSY_FLAG && isSameAddress && isFollowedAtOnce(transfers, step, stride)) note(step, 1);
    }
    if (isCutShort) continue;

    // The poll before each character reads the address counter, which counts up as no series of instructions would.
    const last = end - stride;
    const [byte, hidden] = [byteAt(values, last, stride), byteAt(unknown, last, stride)];
    if (byte < BUSY_FLAG && (byte === lastAddress + 1 || (hidden && byte === lastAddress))) {
      const isLow = byte < FIRST_ADDRESS_INSTRUCTION;
      note(last, isFollowedAtOnce(transfers, last, stride) ? (isLow ? 2 : 1) : isLow && !hidden ? 0.5 : 0);
    }
    rereads ||= byte < BUSY_FLAG && last - stride >= start && byteAt(values, last - stride, stride) === byte;
    lastAddress = end + stride >= count || flags[end + stride] !== RS_HIGH ? byte : NaN;
  }
  const isEnough = signs >= Math.max(LEAST_SIGNS, characters / CHARACTERS_TO_A_SIGN);
  return isEnough && first !== undefined ? { step: first, rereads } : undefined;
}

/** For a host that is known to poll: whether the byte that begins at a step is a poll. */
export function isHiddenPoll(transfers: Transfers, { rereads }: Polling, state: State, step: number): boolean {
  const { flags, values, unknown, count } = transfers;
  const stride = state.DL ? 1 : 2;
  if (flags[step] !== 0 || (state.DL && state.isNarrow)) return false;
  if (state.flag === 'busy') return true;
  const next = step + stride;
  if (next > count) return state.flag === 'unread';
  const byte = byteAt(values, step, stride);
  const isFollowedTooSoon = isFollowedAtOnce(transfers, step, stride);
  const leadsToData = next < count && flags[next] === RS_HIGH;
  if (state.flag === 'ready') {
    if (byte === 0 || (leadsToData && isFollowedTooSoon && byte < BUSY_FLAG)) return true;
    // An instruction may equal the address, but then it follows a whole pair of reads, and the flag rises.
    const raisesFlag = !isFollowedTooSoon || (values[next] & BUSY_FLAG) !== 0;
    return rereads && byte === byteAt(values, step - stride, stride) && (state.readsOfReady % 2 === 1 || !raisesFlag);
  }

  const known = ADDRESS & ~byteAt(unknown, step, stride);
  const isCounter = [state.AC, state.previousAC].some(
    (cell) => cell !== NONE && !((addressOfCell(cell, state.N) ^ byte) & known),
  );
  const isCounterLost = state.AC === NONE || (state.joinedLate && !state.counterIsSeen);
  if (!(byte & BUSY_FLAG))
    return isCounter || (isCounterLost && (isFollowedTooSoon || (leadsToData && byte < FIRST_ADDRESS_INSTRUCTION)));
  const isRepeated = next + stride <= count && flags[next] === 0 && byteAt(values, next, stride) === byte;
  // Set DDRAM Address reads like the polls that follow it, so the first of a series is the instruction.
  const followsAddress = isRepeated && state.busyOp === OP.setDdram;
  return !leadsToData && (isCounter || (isFollowedTooSoon && (followsAddress || isCounterLost)));
}

export const UNPROBED_RW = limitationCase(MISSING_PROBE, {
  denies: { lines: LINE.RW },
  isGuess: true,
  describe: () => ({
    headline: 'RW has no probe',
    title: 'RW has no probe, and the host seems to poll the busy flag',
    cause:
      'Some bytes with RS low match the busy flag and the address counter, so the replay takes those bytes as status reads. Without RW, a read cannot be told from a write for certain.',
    fix: 'Probe RW too, and capture again. If RW is tied low, set RW to low in the wiring (--map RW=low).',
  }),
});

/** For a host that polls while RW is known to stay low. */
export const POLLS_AS_WRITES = defineDiagnosis({
  id: 'polls-as-writes',
  title: 'The firmware seems to poll the busy flag, but RW is stuck low',
  symptoms: ['noise', 'part-missing'],
  about: {
    meaning:
      'The firmware reads the HD44780’s busy flag while RW is low, so the controller takes each read as an instruction.',
    seen: 'Characters are missing or in the wrong place.',
    method:
      'The capture has no reads, writes come while the controller is busy, and bytes with RS low follow the busy flag and the address counter.',
    fix: 'Wire RW to the host, or replace the polling with fixed waits.',
  },
  isGuess: true,
  describe: () => ({
    cause:
      'Some bytes with RS low look like status reads. A read needs RW high, so the controller takes each of these bytes as an instruction.',
    fix: 'Check the probe on RW. If RW is tied low, connect RW to the host, or replace the polling with fixed waits.',
  }),
});
