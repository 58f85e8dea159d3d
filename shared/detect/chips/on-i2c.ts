// The displays on an I²C bus: those that speak it themselves, and those behind a backpack.
import { addressesWritten, scanI2c } from '../../bus/i2c.ts';
import { RS_BIT } from '../../controllers/kit/likelihood.ts';
import { type Trace, traceOf } from '../../wiring/trace.ts';
import { aloneOn, devicesOn } from '../buses/i2c.ts';
import { type BackpackHints, backpackReadings, CALLED_IN_VAIN } from './backpack.ts';
import { type Banks, excerptFor, type Reading } from '../reading.ts';
import { CONVINCING, DECISIVE, scoredBy, type ScoredReading, writesOf } from './score.ts';

const ROWS_TO_TRY = 200_000;
/** More of the capture is looked at only while no display has turned up. */
const ROWS_TO_SURVEY = [1, 10, 100].map((times) => times * ROWS_TO_TRY);
const MOST_DEVICES = 6;
const FEWEST_FRAMES = 4;
/** In bits: for frames at a display's own address that nearly all open with a control byte. */
const FRAMED = 14;
const MOSTLY = 0.9;

function framesAt(trace: Trace, address: number): { calls: number; answered: number; frames: number; framed: number } {
  const tally = { calls: 0, answered: 0, frames: 0, framed: 0 };
  scanI2c(trace, {
    byte({ header, index, value, acknowledged }) {
      if (header !== address << 1) return;
      if (index === 0) [tally.calls, tally.answered] = [tally.calls + 1, tally.answered + Number(acknowledged)];
      else if (index === 1) [tally.frames, tally.framed] = [tally.frames + 1, tally.framed + Number(!(value & 0x3f))];
    },
  });
  return tally;
}

function controlByteReadings(capture: Banks, reading: Reading, given: number | undefined): ScoredReading[] {
  const { link, pins } = reading;
  const excerpt = excerptFor(capture, reading, ROWS_TO_TRY);
  const trace = traceOf(excerpt, link.pins, pins);
  const [address] =
    given === undefined ? addressesWritten(trace, (own) => Boolean(link.addresses?.includes(own))) : [given];
  if (address === undefined) return [];
  const { calls, answered, frames, framed } = framesAt(trace, address);
  if (frames === 0 && given === undefined)
    return answered === 0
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

function readingsOnBus(capture: Banks, reading: Reading, hints: BackpackHints): ScoredReading[] {
  return reading.link.backpack
    ? backpackReadings(capture, reading, hints)
    : controlByteReadings(capture, reading, hints.address);
}

/** `alike` have the same SCL and SDA. Each device is judged on its own frames, however many others there are. */
export function i2cReadings(capture: Banks, alike: Reading[], hints: BackpackHints): ScoredReading[] {
  const { SCL, SDA } = alike[0].pins;
  let readings: ScoredReading[] = [];
  for (const rows of ROWS_TO_SURVEY) {
    const excerpt = excerptFor(capture, { pins: { SCL, SDA } }, rows);
    const samples = devicesOn(excerpt, { SCL, SDA })
      .devices.filter(({ address }) => (hints.address === undefined ? address >> 5 === 1 : address === hints.address))
      .slice(0, MOST_DEVICES)
      .map((device) => aloneOn(excerpt, device));
    readings = (samples.length || hints.address === undefined ? samples : [excerpt]).flatMap((sample) =>
      alike.flatMap((reading) =>
        readingsOnBus(sample, { ...reading, pins: { SCL, SDA } }, hints).map((own) => ({
          ...own,
          pins: reading.pins,
          sample,
        })),
      ),
    );
    const isWhole = excerpt.banks.every(({ count }) => count < rows);
    if (isWhole || readings.some(({ evidence }) => evidence >= CONVINCING)) break;
  }
  return readings;
}
