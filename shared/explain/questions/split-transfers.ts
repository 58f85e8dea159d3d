// An I²C layer with a small buffer cuts a long write into pieces, and only the first piece has the control byte.
import type { Analysis } from '../../analysis/analysis.ts';
import { lastAtMost } from '../../base/arrays.ts';
import { counted } from '../../base/text.ts';
import { CONTROL_BYTE } from '../../bus/faults.ts';
import { scanI2c } from '../../bus/i2c.ts';
import { defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import { LINE } from '../../wiring/roles.ts';
import type { Trace } from '../../wiring/trace.ts';
import { patched } from './patches.ts';

const [ANNOUNCES_DATA, RESERVED] = [0x40, 0x3f];
const [SMALLEST_BUFFER, FEWEST_PIECES] = [8, 3];
/** A frame that comes this many times later than the pieces before it did is another write. */
const LATE = 4;

/** A write to the display. */
interface Frame {
  /** The byte in the control byte's place, and the number of bytes after the address. */
  first: number;
  length: number;
  /** The acknowledge clocks of its address and of its last byte. */
  opens: number;
  closes: number;
}

export const SPLIT_TRANSFER = defineDiagnosis({
  id: 'split-transfer',
  title: 'A long I²C write is split, and loses its control byte',
  symptoms: ['noise', 'part-missing', 'blank'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The I²C layer cuts a long write into several transfers. Only the first has the control byte, so the controller takes the first pixel byte of each later transfer as a control byte.',
    seen: 'A few columns are right. The rest is garbled or missing, and settings change at random.',
    method:
      'A transfer with control byte 0x40 is followed by transfers of the same length that do not begin with 0x40, and a control byte is malformed or pixels run as commands.',
    fix: 'Send the whole write in one transfer, or split it in the driver and begin each piece with 0x40.',
  },
  garbles: true,
  isMistake: true,
  describe: ({ when, bytes, pieces, size }: { when: string; bytes: number; pieces: number; size: number }) => ({
    shows: 'Most pixels run as commands, or are drawn in the wrong place',
    cause: `At ${when}, a write of ${counted(bytes, 'byte')} is split into ${pieces} transfers of at most ${size} bytes. Only the first has control byte 0x40. In each of the others, the controller takes a byte of pixels as the control byte.`,
    fix: `Make the I²C layer send the whole write in one transfer. Or split it in the driver, and send 0x40 and at most ${size - 1} bytes of pixels in each transfer.`,
  }),
});

function framesTo(address: number | undefined, trace: Trace): Frame[] {
  const frames: Frame[] = [];
  scanI2c(trace, {
    byte({ header, index, value, time }) {
      if (header >> 1 !== address || header & 1) return;
      if (index === 0) frames.push({ first: NaN, length: 0, opens: time, closes: time });
      else Object.assign(frames[frames.length - 1], { length: index, closes: time }, index === 1 && { first: value });
    },
  });
  return frames;
}

/** The frame at `start`, those of its length that follow it, and a shorter one that holds the rest. */
function piecesFrom(frames: Frame[], start: number): Frame[] {
  const { length } = frames[start];
  const pauseBefore = (index: number): number => frames[index].opens - frames[index - 1].closes;
  let [end, longestPause] = [start + 1, 0];
  for (; frames[end]?.length === length; end++) longestPause = Math.max(longestPause, pauseBefore(end));
  const rest = frames.at(end);
  const isRest = rest && rest.length < length && (rest.length === 1 || pauseBefore(end) <= LATE * longestPause);
  return frames.slice(start, isRest ? end + 1 : end);
}

function splitWrites(frames: Frame[]): Frame[][] {
  const writes: Frame[][] = [];
  for (let start = 0; start < frames.length;) {
    const pieces = frames[start].length >= SMALLEST_BUFFER ? piecesFrom(frames, start) : [frames[start]];
    const announced = pieces.filter(({ first }) => first === ANNOUNCES_DATA);
    if (pieces.length >= FEWEST_PIECES && announced[0] === pieces[0] && 2 * announced.length < pieces.length)
      writes.push(pieces);
    start += pieces.length;
  }
  return writes;
}

/** Holds SCL low from the end of each piece to the end of the next one's address, which makes them one transfer. */
function joined(trace: Trace, writes: Frame[][]): Trace {
  const { rows } = trace;
  const fallAfter = (time: number): number => rows.nextChange(rows.rowAt(time), LINE.SCL, 1);
  const seams = writes
    .flatMap((pieces) => pieces.slice(1).map(({ opens }, before) => ({ from: pieces[before].closes, to: opens })))
    .filter(({ from, to }) => from >= rows.timeAt(0) && to < rows.timeAt(rows.count - 1));
  return patched(
    trace,
    LINE.SCL,
    seams.map(({ from, to }) => ({ from: fallAfter(from), to: fallAfter(to), level: 0 })),
  );
}

/** `ofChip` are the controller's diagnoses. Pixels of 0 look like a valid control byte, and only those then show the fault. */
export function splitTransfers(analysis: Analysis, ofChip: Diagnosis[]): Diagnosis[] {
  const { findings, bench, transfers } = analysis;
  const runsPixels = ofChip.some(({ id }) => id === CONTROL_BYTE.id);
  if (!runsPixels && !findings.some(({ rule }) => rule === CONTROL_BYTE.id)) return [];
  const writes = splitWrites(framesTo(bench.interpretation.address, bench.signals.front));
  if (!writes.flat().some(({ first }) => runsPixels || first & RESERVED)) return [];
  const [pieces] = writes;
  const facts = {
    when: analysis.formatTime(pieces[0].opens),
    bytes: pieces.reduce((sum, { length }) => sum + length, 0),
    pieces: pieces.length,
    size: pieces[0].length,
  };
  const step = lastAtMost(transfers.closes, pieces[0].opens, transfers.count) + 1;
  return [SPLIT_TRANSFER.of(facts, { step, edit: { lines: (trace) => joined(trace, writes) } })];
}
