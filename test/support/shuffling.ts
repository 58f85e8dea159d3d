import { SAMPLES } from '../../samples/catalog.ts';
import { Recording } from '../../samples/generator/recording.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { InputError } from '../../shared/base/errors.ts';
import { seededRandom, shuffled } from '../../shared/base/random.ts';
import { analyseFile } from './engine.ts';
import { vcdOf } from './vcd.ts';

const MOST_ROWS = 90_000;
export const CLEAN_SAMPLES = SAMPLES.filter(({ fault }) => !fault);

/** Adds a channel that has nothing to do with the display, and toggles about `toggles` times. */
export function addOtherTraffic(recording, toggles, random) {
  let level = 0;
  const flips = Array.from({ length: toggles }, () => ({
    time: 10 + 20 * Math.floor((random() * recording.now) / 20),
  }));
  let levels = recording.rows[0].levels;
  const events = [...recording.rows, ...flips].sort((a, b) => a.time - b.time);
  const rows = events.map((event) => ({
    time: event.time,
    levels: [...(levels = event.levels ?? levels), event.levels ? level : (level ^= 1)],
  }));
  recording.rows = rows.filter(({ time }, row) => time !== rows[row + 1]?.time);
  recording.names.push(`unrelated ${recording.names.length}`);
}

/** Fills the analyzer's other channels with unrelated signals. */
export function amongOtherTraffic(recording, channels, random) {
  while (recording.names.length < channels) addOtherTraffic(recording, 50 * recording.names.length, random);
  return recording;
}

/** A colour sample's first rows hold all that a search looks at. */
export function opening(recording) {
  const rows = recording.rows.slice(0, MOST_ROWS);
  return rows.length < MOST_ROWS ? recording : Object.assign(recording, { rows, now: rows.at(-1).time });
}

function pictureOf(analysis) {
  const { dots, rgb = dots } = analysis.screenAt();
  return Buffer.from(rgb);
}

/** Gives `(seed, channels) => outcome` for a sample, which is recorded and analysed as it is only once. */
export async function shufflerOf(sample) {
  const { names, rows, now } = opening(SCENES[sample.file]());
  const copy = () => Object.assign(new Recording({}), { names: [...names], rows, now });
  const truth = await analyseFile(vcdOf(copy(), 50), sample.setup);
  return (seed, channels = 0) => outcomeOfShuffling(copy(), truth, seed, channels);
}

/** What becomes of a recording whose channels are renamed and shuffled, with up to two unrelated ones, or as many as make `channels`, and no module given. */
async function outcomeOfShuffling(recording, truth, seed, channels) {
  const random = seededRandom(seed);
  for (let unrelated = seed % 3; unrelated > 0; unrelated--)
    addOtherTraffic(recording, unrelated === 1 ? 12 : 400, random);
  amongOtherTraffic(recording, channels, random).reprobe(
    Object.fromEntries(
      shuffled(recording.names, random).map((name, index) => [`${seed % 2 ? 'D' : 'Channel '}${index}`, name]),
    ),
  );
  const vcd = vcdOf(recording, 50);
  const started = performance.now();
  try {
    const analysis = await analyseFile(vcd, {});
    const isSame = pictureOf(analysis).equals(pictureOf(truth));
    const outcome = isSame ? 'recovered' : analysis.detection.confidence === 'unsure' ? 'doubted' : 'wrong';
    return {
      outcome,
      isSure: analysis.detection.confidence !== 'unsure',
      bus: truth.detection.interpretation.link.bus,
      ms: performance.now() - started,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { outcome: 'refused', bus: truth.detection.interpretation.link.bus, ms: performance.now() - started };
  }
}
