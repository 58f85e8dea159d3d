// Every entry of the catalog fires on one capture, and not on its healthy twin.
import { describe, expect, test } from 'vitest';
import { explain } from '../../shared/explain/explanation.ts';

const areas = Object.entries(import.meta.glob('./examples/*.ts', { eager: true, import: 'default' }));

const idsReportedBy = (analysis) => [
  ...analysis.findings.map(({ rule }) => rule),
  ...analysis.unconfirmed.map(({ limitation }) => limitation),
  ...explain(analysis).diagnoses.map(({ id }) => id),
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
