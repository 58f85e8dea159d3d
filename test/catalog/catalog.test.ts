// Every entry of the catalog fires on one capture, and not on its healthy twin.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { catalog } from '../../shared/explain/catalog.ts';
import { explain } from '../../shared/explain/explanation.ts';
import { explainObserved } from '../../shared/explain/observed.ts';
import { FAULTS_PAGE, faultsPage } from './manual.ts';

const areas = Object.entries(import.meta.glob('./examples/*.ts', { eager: true, import: 'default' }));

const idsReportedBy = (analysis) => [
  ...analysis.findings.map(({ rule }) => rule),
  ...analysis.unconfirmed.map(({ limitation }) => limitation),
  ...explainObserved(analysis, analysis.observation ?? {}).diagnoses.map(({ id }) => id),
];

describe.each(areas)('%s', (_, examples) => {
  test.each(examples)('$id fires, and not on the healthy twin', async ({ id, analyseTwin }) => {
    expect(idsReportedBy(await analyseTwin(true))).toContain(id);
    const healthy = await analyseTwin(false);
    expect(idsReportedBy(healthy)).not.toContain(id);
    const harmful = explain(healthy).causes.filter(({ weight }) => weight !== 'tolerated');
    expect(harmful.map((cause) => cause.id)).toEqual([]);
  });
});

// test/laws/fixes-timing.test.ts does the same for each symbol of each timing table.
test('every entry has an example', () => {
  const tested = areas.flatMap(([, examples]) => examples.map(({ id }) => id));
  expect(catalog().flatMap(({ id, kind }) => (kind === 'timing' || tested.includes(id) ? [] : id))).toEqual([]);
});

test('the manual lists the catalog; `npm run docs` updates it', async () => {
  const written = readFileSync(FAULTS_PAGE, 'utf8').split('\n');
  const generated = (await faultsPage()).split('\n');
  expect(generated.filter((line) => !written.includes(line))).toEqual([]);
  expect(written).toEqual(generated);
});
