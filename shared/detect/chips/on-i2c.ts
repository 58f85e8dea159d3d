// The displays on an I²C bus: those that speak it themselves, and those behind a backpack.
import { RS_BIT } from '../../controllers/kit/likelihood.ts';
import { controllerOf } from '../../modules/module.ts';
import { aloneOn, type Device, devicesOn, silentDevice } from '../buses/i2c.ts';
import { type Banks, excerptFor, type Interpretation } from '../interpretation.ts';
import { type BackpackHints, backpackInterpretations, CALLED_IN_VAIN } from './backpack.ts';
import { CONVINCING, DECISIVE, raised, scoredBy, type ScoredInterpretation, writesOf } from './score.ts';

const ROWS_TO_TRY = 200_000;
/** More of the capture is looked at only while no display has turned up. */
const ROWS_TO_SURVEY = [1, 10, 100].map((times) => times * ROWS_TO_TRY);
const MOST_DEVICES = 6;
const FEWEST_FRAMES = 4;
/** In bits: for frames at a display's own address that nearly all open with a control byte. */
const FRAMED = 14;
/** In bits: against a bus on which most frames end inside a byte. SPI that is sampled too slowly looks like that. */
const BROKEN_FRAMES = CONVINCING;
const MOSTLY = 0.9;
/** If fewer frames than this open with a control byte, that counts against a display. */
const LEAST_FRAMED_SHARE = 1 / 2;
/** Port expanders and display controllers all have addresses in this range. */
const [FIRST_ADDRESS, LAST_ADDRESS] = [0x20, 0x3f];

/** In bytes: where an init sequence may end, if no data follows to show that. */
const INIT_LENGTHS = [16, 24, 32];
const LONG_RUN = 3;

/** A lone byte of data counts against a wiring, as a sign of a wrong line for RS. A control byte leaves no such doubt. */
const withLongRuns = (words: Int32Array): Int32Array =>
  Int32Array.from([...words].flatMap((word) => (word >= RS_BIT ? Array<number>(LONG_RUN).fill(word) : word)));

function withControlBytes(
  sample: Banks,
  interpretation: Interpretation,
  device: Device,
  isAsked: boolean,
): ScoredInterpretation[] {
  const { calls, answered, frames, framed } = device;
  if (!isAsked && (!interpretation.link.addresses?.includes(device.address) || (frames === 0 && answered > 0)))
    return [];
  if (frames === 0) {
    const evidence = calls >= (isAsked ? 1 : FEWEST_FRAMES) ? CALLED_IN_VAIN : 0;
    return [{ ...interpretation, score: CALLED_IN_VAIN, evidence, isShaky: true }];
  }
  const writes = writesOf(sample, interpretation);
  const byBytes = scoredBy(writes, interpretation);
  const framing =
    framed >= MOSTLY * frames ? Math.min(1, frames / FEWEST_FRAMES) : -Number(framed < LEAST_FRAMED_SHARE * frames);
  // A wrong control byte makes nonsense of the data, but leaves the init sequence before it intact.
  const firstData = writes.words.findIndex((word) => word >= RS_BIT);
  const openings = [Math.max(0, firstData), ...INIT_LENGTHS.filter((length) => firstData < 0 || length < firstData)];
  const opening = Math.max(...openings.map((length) => writes.rate(writes.words.subarray(0, length))));
  const scores = [
    byBytes.score,
    opening >= DECISIVE ? opening : -Infinity,
    framing === 1 && !controllerOf(interpretation.module).cell ? writes.rate(withLongRuns(writes.words)) : -Infinity,
  ];
  return [raised(byBytes, FRAMED * framing + Math.max(...scores) - byBytes.score)];
}

/**
 * `alike` have the same SCL and SDA. Each device is judged on its own frames, however many others there are.
 * With `mayBeSpi`, lines that do not start out as I²C are not followed any further.
 */
export function i2cInterpretations(
  capture: Banks,
  alike: Interpretation[],
  hints: BackpackHints,
  mayBeSpi = false,
): ScoredInterpretation[] {
  const pins = { SCL: alike[0].pins.SCL, SDA: alike[0].pins.SDA };
  const asked = hints.address;
  let interpretations: ScoredInterpretation[] = [];
  for (const rows of ROWS_TO_SURVEY) {
    const excerpt = excerptFor(capture, { pins }, rows);
    const { devices, whole, cut } = devicesOn(excerpt, pins);
    const doubt = asked === undefined && cut > whole ? BROKEN_FRAMES : 0;
    const suspects =
      asked === undefined
        ? devices.filter(({ address }) => address >= FIRST_ADDRESS && address <= LAST_ADDRESS).slice(0, MOST_DEVICES)
        : [devices.find(({ address }) => address === asked) ?? silentDevice(asked)];
    interpretations = suspects.flatMap((device) => {
      const sample = device.calls ? aloneOn(excerpt, device) : excerpt;
      const opening = excerptFor(sample, { pins }, ROWS_TO_TRY);
      return alike.flatMap((named) => {
        const interpretation = { ...named, pins, address: device.address, sample };
        const found = named.link.backpack
          ? backpackInterpretations(opening, interpretation, hints)
          : withControlBytes(opening, interpretation, device, asked !== undefined);
        return found.map((candidate) => raised({ ...candidate, pins: named.pins }, 0, -doubt));
      });
    });
    const isWhole = excerpt.banks.every(({ count }) => count < rows);
    const isSpi = mayBeSpi && asked === undefined && whole <= cut;
    if (isWhole || isSpi || interpretations.some(({ evidence }) => evidence >= CONVINCING)) break;
  }
  return interpretations;
}
