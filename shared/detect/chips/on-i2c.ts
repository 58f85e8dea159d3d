// The readings of a link whose lines are known, but whose address or port is not.
import { addressesWritten, scanI2c } from '../../bus/i2c.ts';
import type { Capture } from '../../capture/capture.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { RS_BIT } from '../../controllers/kit/likelihood.ts';
import type { Pins } from '../../wiring/pins.ts';
import { type Trace, traceOf } from '../../wiring/trace.ts';
import { type BackpackHints, backpackReadings, CALLED_IN_VAIN } from './backpack.ts';
import { excerptFor, type Reading } from '../reading.ts';
import { DECISIVE, scored, scoredBy, type ScoredReading, writesOf } from './score.ts';

const ROWS_TO_TRY = 200_000;
const ROWS_TO_RECOGNISE = 6000;
const MOST_LINES = 16;
const FEWEST_FRAMES = 4;
/** In bits: for frames at a display's own address that nearly all open with a control byte. */
const FRAMED = 14;
const MOSTLY = 0.9;

function framesAt(
  trace: Trace,
  address: number,
): { calls: number; answered: number; frames: number; framed: number; others: number } {
  const tally = { calls: 0, answered: 0, frames: 0, framed: 0, others: 0 };
  scanI2c(trace, {
    byte({ header, index, value, acknowledged }) {
      if (header !== address << 1) tally.others += Number(index === 0);
      else if (index === 0) [tally.calls, tally.answered] = [tally.calls + 1, tally.answered + Number(acknowledged)];
      else if (index === 1) [tally.frames, tally.framed] = [tally.frames + 1, tally.framed + Number(!(value & 0x3f))];
    },
  });
  return tally;
}

function controlByteReadings(capture: Capture, reading: Reading, given: number | undefined): ScoredReading[] {
  const { link, pins } = reading;
  const excerpt = excerptFor(capture, reading, ROWS_TO_TRY);
  const trace = traceOf(excerpt, link.pins, pins);
  const [address] =
    given === undefined ? addressesWritten(trace, (own) => Boolean(link.addresses?.includes(own))) : [given];
  if (address === undefined) return [];
  const { calls, answered, frames, framed, others } = framesAt(trace, address);
  // A scan of the bus calls every other address as often.
  if (frames === 0 && given === undefined)
    return answered === 0 && calls > others
      ? [
          {
            ...reading,
            address,
            score: CALLED_IN_VAIN,
            evidence: calls >= FEWEST_FRAMES ? CALLED_IN_VAIN : 0,
            isShaky: true,
          },
        ]
      : [];
  const writes = writesOf(excerpt, { ...reading, address });
  const own = scoredBy(writes, { ...reading, address });
  if (frames === 0) return [{ ...own, score: CALLED_IN_VAIN, evidence: calls ? CALLED_IN_VAIN : 0, isShaky: true }];
  const framing =
    framed >= MOSTLY * frames
      ? (FRAMED * Math.min(frames, FEWEST_FRAMES)) / FEWEST_FRAMES
      : framed < frames / 2
        ? -FRAMED
        : 0;
  // A wrong control byte makes nonsense of the data, and leaves the initialisation before it whole.
  const { words, rate } = writes;
  const opening = rate(
    words.subarray(
      0,
      Math.max(
        0,
        words.findIndex((word) => word >= RS_BIT),
      ),
    ),
  );
  const gain = framing + (opening >= DECISIVE ? Math.max(0, opening - own.score) : 0);
  return [{ ...own, score: own.score + gain, evidence: own.evidence + gain }];
}

export function readingsOnBus(capture: Capture, reading: Reading, hints: BackpackHints): ScoredReading[] {
  const { backpack, addresses } = reading.link;
  if (backpack) return backpackReadings(capture, reading, hints);
  return addresses
    ? controlByteReadings(capture, reading, hints.address)
    : [scored(excerptFor(capture, reading), reading)];
}

/** The pairs of busy channels that carry I²C frames, as SCL and SDA. */
export function findI2c(capture: Capture, lists: EdgeList[], { link, pins: fixed }: Reading): Pins[] {
  const busy = lists
    .filter(({ times }) => times.length >= 8)
    .sort((a, b) => b.times.length - a.times.length)
    .slice(0, MOST_LINES);
  const pairs = busy.flatMap((clock, index) =>
    busy
      .slice(index + 1)
      .map((data): Pins => ({ SCL: { channel: clock.channel }, SDA: { channel: data.channel }, ...fixed })),
  );
  const isOfDisplays = (address: number): boolean => address >= 0x20 && address < 0x40;
  return pairs.filter(
    (pins) =>
      addressesWritten(traceOf(excerptFor(capture, { pins }, ROWS_TO_RECOGNISE), link.pins, pins), isOfDisplays)
        .length > 0,
  );
}
