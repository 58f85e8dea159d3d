// Decides the state at the capture's start and after each gap: power-on, or a display that is already running.
import { range } from '../../../base/arrays.ts';
import { MS } from '../../../base/units.ts';
import { EVENT, GAP, READ, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { evidenceOfFourLines, evidenceOfNibbles, lowerLinesOf, PROOF } from '../../kit/nibbles/bus-width.ts';
import { joinedNibbles, SHORTEST_EXECUTION } from '../../kit/nibbles/halves.ts';
import { nibblePhase } from '../../kit/nibbles/nibble-phase.ts';
import { OP } from './ops.ts';
import { FACT, type Geometry, NONE, powerOnState, REGISTER_FACTS, type State } from './state.ts';
import type { Variant } from './variants.ts';

const STROBES_TO_JUDGE = 12;
/** A pulse after this much idle time cannot be a second nibble. */
const QUIET = MS;
/** An init sequence has up to this many 8-bit function sets: three to wake, and on eight lines the real one. */
const MOST_SETS = { beforeSwitch: 3, otherwise: 4 };

/** How a stretch of the capture begins. */
export interface Opening {
  kind: 'power-on' | 'init-sequence' | 'running';
  /** Whether the host drives only D4-D7. */
  isNarrow: boolean;
  /** Those of the bus width and the nibble phase that the traffic does not prove. */
  assumed: number;
  opensInsideByte: boolean;
  setsAnAddress: boolean;
  /** The function sets of the init sequence that may have come before the stretch. */
  missedSets: number;
}

/** A stretch with no gap in it, and the quiet before its first strobe. */
interface Stretch {
  transfers: Transfers;
  leadIn: number;
}

const pauseAfter = ({ opens, closes, count }: Transfers, step: number): number =>
  step + 1 < count ? opens[step + 1] - closes[step] : Infinity;

/** The upper nibble of a pulse with RS low. */
const nibbleAt = ({ flags, values, unknown, count }: Transfers, step: number): number =>
  step < count && !(flags[step] & (RS_HIGH | EVENT)) && !(unknown[step] >> 4) ? values[step] >> 4 : NONE;

/** A status read of 0x20-0x3F looks like a function set sent with RW high, but no wait and no init sequence follow it. */
function isFunctionSet(transfers: Transfers, step: number): boolean {
  const { flags, writes } = transfers;
  if (nibbleAt(transfers, step) >> 1 !== 1) return false;
  if (!(flags[step] & READ)) return true;
  if (step > STROBES_TO_JUDGE || pauseAfter(transfers, step) < SHORTEST_EXECUTION) return false;
  return isFunctionSet(transfers, step + 1) || (writes === 0 && nibbleAt(transfers, 0) === 3 && transfers.count > 2);
}

/** The pulses of an opening that sends 3, 3, 3, 2 as the bytes 0x03 and 0x02, before a function set; else 0. */
export function pairedOpening(transfers: Transfers, first: number): number {
  const nibbles = range(STROBES_TO_JUDGE + 2, first).map((step) =>
    transfers.flags[step] === 0 ? nibbleAt(transfers, step).toString(16) : '-',
  );
  return /^(03){2,}02(?=2)/.exec(nibbles.join(''))?.[0].length ?? 0;
}

/** The step of the function set that opens an init sequence, if the stretch begins with one. */
function startOfInitSequence({ transfers, leadIn }: Stretch): number | undefined {
  const { flags, values, count } = transfers;
  const nibble = (step: number): number => nibbleAt(transfers, step);
  const isWide = lowerLinesOf(transfers) === 'moving';
  // Some firmware repeats the function set now and then; an init sequence goes on to switch the display.
  const controlsDisplay = values
    .subarray(0, Math.min(count, STROBES_TO_JUDGE))
    .some((byte, step) => flags[step] === 0 && byte >> 3 === 1);
  if (!isWide && pairedOpening(transfers, 0)) return 0;
  // A driver may read before it initialises, and so does one that probes a backpack's port.
  let first = 0;
  while (first < count && flags[first] & READ && !isFunctionSet(transfers, first)) first++;
  // Hardware captures often open with a stray pulse, as the host sets up its port.
  const starts = pauseAfter(transfers, first) < SHORTEST_EXECUTION ? [first] : [first, first + 1];
  return starts.find((step) => {
    if (!isFunctionSet(transfers, step)) return false;
    const isRepeated = isFunctionSet(transfers, step + 1);
    const isAfterQuiet = (step ? pauseAfter(transfers, step - 1) : leadIn) >= QUIET;
    if (nibble(step) === 3) return isRepeated || (isWide ? controlsDisplay : isAfterQuiet && step === count - 1);
    if (isWide) return true;
    // A 2 on four lines may also be the end of any byte.
    const isAlone = step === 0 && isAfterQuiet;
    if (isRepeated) return isAlone || nibble(step + 3) === 0;
    return isAlone && nibble(1) === 0 && nibblePhase(transfers).opensInsideByte;
  });
}

/** With nothing on D0-D3, the host has four lines if it switches to them, has yet to, or sends halves without switching. */
function initialisesFourLines(transfers: Transfers, start: number): boolean {
  if (lowerLinesOf(transfers) === 'moving') return false;
  const writes = range(Math.min(transfers.count - start, STROBES_TO_JUDGE), start).filter(
    (step) => !(transfers.flags[step] & (READ | EVENT)),
  );
  const nibbles = writes.map((step) => nibbleAt(transfers, step));
  return nibbles.includes(2) || nibbles.every((nibble) => nibble === 3) || evidenceOfNibbles(transfers) >= PROOF;
}

/** The fewest function sets before the capture with which the waits that it shows would be right. */
function missedSets({ transfers, leadIn }: Stretch, variant: Variant): number {
  if (leadIn >= variant.powerOnWait(5)) return 0;
  let seen = 0;
  while (nibbleAt(transfers, seen) === 3) seen++;
  const fits = (missed: number): boolean =>
    variant.openingWaits.slice(missed).every((limit, step) => step + 1 >= seen || pauseAfter(transfers, step) >= limit);
  const most = seen ? MOST_SETS[nibbleAt(transfers, seen) === 2 ? 'beforeSwitch' : 'otherwise'] - seen : 0;
  return range(Math.max(most, 0) + 1).find(fits) ?? 0;
}

function setsAnAddress({ flags, values, unknown, count }: Transfers, firstStep: number, stride: number): boolean {
  for (let step = firstStep; step + stride <= count; step += stride) {
    const byte = stride === 1 ? values[step] : joinedNibbles(values[step], values[step + 1]);
    if (flags[step] === 0 && (byte >= 0x40 || (byte > 0 && byte < 4) || unknown[step] >> 4)) return true;
  }
  return false;
}

function openingOnI2c(transfers: Transfers): Opening {
  const { flags, values, count } = transfers;
  // An ST7032's function sets also surround each change of contrast, which touches neither its bias nor the display.
  const commands = values.subarray(0, Math.min(count, Math.max(0, flags.indexOf(RS_HIGH))));
  const onlyAdjusts = commands.length > 0 && values[0] & 1 && !commands.some((byte) => byte < 0x20 || byte >> 4 === 6);
  const kind =
    count > 0 && flags[0] & EVENT
      ? 'power-on'
      : count === 0 || (flags[0] === 0 && values[0] >> 5 === 1 && !onlyAdjusts)
        ? 'init-sequence'
        : 'running';
  const setsOne = kind !== 'running' || setsAnAddress(transfers, 0, 1);
  return { kind, isNarrow: false, assumed: 0, opensInsideByte: false, setsAnAddress: setsOne, missedSets: 0 };
}

function openingOf(stretch: Stretch, variant: Variant, before: Opening | undefined): Opening {
  const { transfers } = stretch;
  if (variant.isOnI2c) return openingOnI2c(transfers);
  const plain = { assumed: 0, opensInsideByte: false, setsAnAddress: true, missedSets: 0 };
  if (transfers.count > 0 && transfers.flags[0] & EVENT)
    return { ...plain, kind: 'power-on', isNarrow: initialisesFourLines(transfers, 0) };
  const start = transfers.count === 0 && !before ? 0 : startOfInitSequence(stretch);
  if (start !== undefined) {
    const isNarrow = initialisesFourLines(transfers, start);
    return { ...plain, kind: 'init-sequence', isNarrow, missedSets: missedSets(stretch, variant) };
  }
  // The wiring does not change during a gap, so a bus width that was proved before it counts as strong evidence.
  const earlier = !before || before.assumed & FACT.width ? 0 : (before.isNarrow ? 2 : -2) * PROOF;
  const evidence = evidenceOfFourLines(transfers) + (lowerLinesOf(transfers) === 'moving' ? 0 : earlier);
  const isNarrow = evidence > 0;
  const { opensInsideByte, isProved } = isNarrow ? nibblePhase(transfers) : { opensInsideByte: false, isProved: true };
  return {
    kind: 'running',
    isNarrow,
    assumed: (Math.abs(evidence) < PROOF ? FACT.width : 0) | (isProved ? 0 : FACT.phase),
    opensInsideByte,
    setsAnAddress: setsAnAddress(transfers, Number(opensInsideByte), isNarrow ? 2 : 1),
    missedSets: 0,
  };
}

/** The opening of each stretch, by its first step. */
export function openingsOf(all: Transfers, variant: Variant): Map<number, Opening> {
  const openings = new Map<number, Opening>();
  let before: Opening | undefined;
  for (let first = 0; first === 0 || (first <= all.count && all.flags[first - 1] & GAP);) {
    const transfers = all.stretchFrom(first);
    const leadIn = transfers.count ? transfers.opens[0] - (first ? all.closes[first - 1] : 0) : 0;
    openings.set(first, (before = openingOf({ transfers, leadIn }, variant, before)));
    first += transfers.count + 1;
  }
  return openings;
}

/** `earlier` is the state before a gap, whose registers are the best guess for after it. */
export function stateAt(opening: Opening, { rows }: Geometry, earlier?: State): State {
  const state = { ...powerOnState(), isNarrow: opening.isNarrow };
  if (opening.kind === 'power-on') return state;
  state.assumed = REGISTER_FACTS | opening.assumed;
  state.shiftIsSeen = false;
  if (opening.kind === 'init-sequence') return { ...state, AC: earlier ? NONE : 0, openingSets: opening.missedSets };
  // A gap may hide the rest of an init sequence, so what a half-finished one left is not kept.
  const isSettled = earlier?.D && earlier.busyOp !== OP.functionSet;
  const { N, F, C, B, ID, S, shift } = isSettled ? earlier : { ...state, N: rows > 1 };
  return {
    ...state,
    ...{ N, F, C, B, ID, S, shift, D: true, DL: !opening.isNarrow },
    AC: opening.setsAnAddress || earlier ? NONE : 0,
    joinedLate: true,
    openingSets: NONE,
    skipsNibble: opening.opensInsideByte,
  };
}

export function assumptionsOf(openings: Map<number, Opening>, { rows }: Geometry): string[] {
  const [first, ...afterGaps] = openings.values();
  const settings = `display on, ${rows > 1 ? 'two lines' : 'one line'}, increment, no shift, ${first.isNarrow ? 4 : 8}-bit bus`;
  const isRunning = first.kind === 'running';
  return [
    isRunning &&
      `The capture does not start with an init sequence, so the display is assumed to be running: ${settings}.`,
    isRunning &&
      first.isNarrow &&
      'The controller is assumed to be in step with the host’s nibbles. If the display was already garbled, capture from power-on.',
    first.opensInsideByte && 'RS and the pauses show that the first pulse is the second nibble of a byte.',
    !first.setsAnAddress && 'No address is ever set, so the text is assumed to start at address 0x00.',
    first.missedSets > 0 && 'The capture is assumed to start after the first Function Set of the init sequence.',
    afterGaps.some(({ kind }) => kind === 'running') &&
      'After a gap in the capture, the display is assumed to be on and to have its earlier settings.',
  ].filter((words) => words !== false);
}
