// The fix fixes: with the first cause's edit applied, a faulty capture gives its healthy twin's picture.
import { describe, expect, test } from 'vitest';
import { replayWith } from '../../shared/analysis/edited.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { differingPixels, screenAsSeen } from '../../shared/explain/trials.ts';

const areas = Object.entries(import.meta.glob('../catalog/examples/*.ts', { eager: true, import: 'default' }));

describe.each(areas)('%s', (_, examples) => {
  test.each(examples)('$id: an edit that is offered gives the twin’s picture', async ({ analyseTwin }) => {
    const faulty = await analyseTwin(true);
    const [{ edit, tried } = {}] = explain(faulty).causes;
    expect(Boolean(tried)).toBe(Boolean(edit));
    if (!edit) return;
    const fixed = screenAsSeen(replayWith(faulty, edit).analysis);
    expect(differingPixels(fixed, screenAsSeen(await analyseTwin(false)))).toBe(0);
  });
});
