// Words decide nothing: with every message replaced by nonsense, the ids, the weights and the order stay the same.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SAMPLES } from '../../samples/catalog.ts';
import { reportOf } from '../../shared/report/report.ts';
import { summaryOf } from '../../shared/report/summary.ts';
import { EXAMPLES } from '../catalog/all-examples.ts';
import { analyseSample, sourceOf } from '../support/engine.ts';
import { engineWithNonsense } from '../support/nonsense.ts';
import { isTypical, oneIn, spread } from '../support/sweep.ts';

const folder = mkdtempSync(join(tmpdir(), 'lcd-replay-'));
let nonsense;
beforeAll(async () => void (nonsense = await engineWithNonsense(folder)));
afterAll(() => rmSync(folder, { recursive: true }));

const decisionsOf = ({ module, picture, verdict, causes, findings, unproved, diagnoses, lookalikes }) => ({
  ...{ module, picture, verdict },
  causes: causes.map(({ id, weight, includes, guess, firstNs }) => ({ id, weight, includes, guess, firstNs })),
  findings: [...findings, ...unproved].map(({ rule, severity, count, follows }) => ({
    rule,
    severity,
    count,
    follows,
  })),
  diagnoses: diagnoses.map(({ id, guess, mistake, atNs }) => ({ id, guess, mistake, atNs })),
  variants: lookalikes.map((variant) => [variant.module, variant.includes]),
});

async function expectSameDecisions(analysis, contents) {
  const plain = summaryOf(reportOf(analysis, { name: 'capture' }));
  const scrambled = await nonsense.summarise(sourceOf(contents), analysis.setup);
  expect(scrambled.answers.datasheet).not.toBe(plain.answers.datasheet);
  expect(decisionsOf(scrambled)).toEqual(decisionsOf(plain));
}

test.each(spread(SAMPLES, isTypical).filter(({ fault }) => fault))('$file', async (sample) =>
  expectSameDecisions(await analyseSample(sample), readFileSync(`samples/${sample.file}`)),
);

test.each(spread(EXAMPLES, oneIn(8)))('the example of $id', async ({ analyseTwin }) => {
  const analysis = await analyseTwin(true);
  await expectSameDecisions(analysis, analysis.contents);
});
