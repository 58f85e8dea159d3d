// The fix fixes: with the first cause's edit applied, a faulty capture gives its healthy twin's picture.
import { describe, expect, test } from 'vitest';
import { nameOf, SAMPLES } from '../../samples/catalog.ts';
import { replayWith } from '../../shared/analysis/edited.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { differingPixels, screenAsSeen } from '../../shared/explain/trials.ts';
import { analyse, analyseSample } from '../support/engine.ts';
import { isTypicalOrShort, oneIn, spread } from '../support/sweep.ts';
import { TWINS } from './sample-twins.ts';

const areas = Object.entries(import.meta.glob('../catalog/examples/*.ts', { eager: true, import: 'default' }));

describe.each(areas)('%s', (_, examples) => {
  test.each(spread(examples, oneIn(3)))(
    '$id: an edit that is offered gives the twin’s picture',
    async ({ analyseTwin }) => {
      const faulty = await analyseTwin(true);
      const [{ edit, tried } = {}] = explain(faulty).causes;
      expect(Boolean(tried)).toBe(Boolean(edit));
      if (!edit) return;
      const fixed = screenAsSeen(replayWith(faulty, edit).analysis);
      expect(differingPixels(fixed, screenAsSeen(await analyseTwin(false)))).toBe(0);
    },
  );
});

test.each(
  spread(
    SAMPLES.filter(({ fault }) => fault),
    isTypicalOrShort,
  ),
)('$file: an edit that is offered gives the fixed firmware’s picture', async (sample) => {
  const faulty = await analyseSample(sample);
  const [{ edit }] = explain(faulty).causes;
  const twin = TWINS[nameOf(sample)];
  expect(Boolean(edit), 'a sample has a twin exactly if its first cause has an edit').toBe(Boolean(twin));
  if (!edit) return;
  const fixed = screenAsSeen(replayWith(faulty, edit).analysis);
  if (Array.isArray(twin))
    return expect([fixed.on, ...fixed.text.map((row) => row.trimEnd())]).toEqual([true, ...twin]);
  const healthy = await (typeof twin === 'string'
    ? analyseSample(SAMPLES.find((other) => nameOf(other) === twin))
    : analyse(twin(), sample.setup.module, sample.setup));
  expect(differingPixels(fixed, screenAsSeen(healthy))).toBe(0);
});
