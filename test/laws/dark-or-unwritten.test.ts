// Damage that leaves the display dark, or more pixels unwritten, is reported as corrupted or at risk.
// Damage that changes the picture in any other way is skipped: the bus does not show what the firmware meant to draw.
import { expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { MS } from '../../samples/generator/hosts.ts';
import { SCENES } from '../../samples/generator/scenes.ts';
import { seededRandom } from '../../shared/base/random.ts';
import { mapOf } from '../../shared/detect/interpretation.ts';
import { idsIn } from '../../shared/explain/causes.ts';
import { explain, moduleVariants } from '../../shared/explain/explanation.ts';
import { damaged, edited } from '../support/damage.ts';
import { analyse, analyseUnaided } from '../support/engine.ts';
import { isTypical, isTypicalOrShort, seeds, spread } from '../support/sweep.ts';

const [LIT, UNKNOWN] = [1, 2];
/** A glyph's last row is the cursor's, which working drivers leave out. */
const count = ({ dots, width, codes }, value) =>
  dots.filter((pixel, at) => pixel === value && !(value === UNKNOWN && codes && Math.floor(at / width) % 8 === 7))
    .length;
/** A character controller clears its own text at power-on. */
const isDarkOrUnwritten = (clean, screen) =>
  !screen.on ||
  count(screen, LIT) === 0 ||
  (count(screen, UNKNOWN) > count(clean, UNKNOWN) && !screen.codes?.flat().includes(null));

// Without a model of the chip, no picture is ever called OK.
for (const { file, setup } of spread(SAMPLES, isTypical).filter(
  ({ fault, setup }) => !fault && setup.module !== 'any-bus',
))
  test(`damage that leaves ${file} dark or partly unwritten is reported`, async () => {
    const run = (recording, map) => analyse(recording.wait(1500 * MS), setup.module, { ...setup, map });
    const { recording, sent } = edited(SCENES[file]);
    const clean = await run(recording);
    expect(explain(clean).picture).toBe('sound');
    const isLong = sent.length > 10_000;
    for (let seed = 0; seed < (isLong ? seeds(2, 12) : seeds(8, 60)); seed++) {
      const { recording: faulty, ns, words } = damaged(SCENES[file], sent, seededRandom(seed + sent.length));
      const analysis = await run(faulty, mapOf(clean.detection.interpretation));
      // Without its opening, or with only one pulse of it, a capture is one that began late.
      if (ns <= sent[words.startsWith('cut') ? 1 : 0].ns) continue;
      if (!isDarkOrUnwritten(clean.screenAt(), analysis.screenAt())) continue;
      const { picture, causes } = explain(analysis);
      expect.soft(picture, words).toMatch(/spoiled|at-risk/);
      // Nothing that was sent before the damage is blamed for it, except that an unwritten area is dated by the write beside it.
      const [{ first = Infinity, id } = {}] = causes;
      if (id !== 'unwritten-area') expect.soft(first / 1000, `${words}: ${id}`).toBeGreaterThanOrEqual(ns - 10 * MS);
    }
  });

test.each(
  spread(
    SAMPLES.filter(({ fault }) => fault),
    isTypicalOrShort,
  ),
)('$file, opened with no options, names its fault in the first cause or on a variant', async (sample) => {
  const analysis = await analyseUnaided(sample);
  const named = [...idsIn(explain(analysis).causes[0] ?? { findings: [], diagnoses: [] })];
  expect([...named, ...moduleVariants(analysis).flatMap(({ ids }) => ids)]).toContain(sample.fault);
});
