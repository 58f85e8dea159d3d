// Where a limit is violated very often, the analysis keeps only the worst clock of each byte. This finds the rest again.
import { lastAtMost } from '../base/arrays.ts';
import type { Occurrences } from '../findings/occurrences.ts';
import type { Occurrence } from '../findings/rule.ts';
import type { Analysis } from './analysis.ts';
import { measure } from './run.ts';

/** Each batch takes a pass through the capture, and up to 24 bytes for each violation. */
const BATCH_SIZE = 2_000_000;

function* eachOf(occurrences: Occurrences): Generator<Occurrence> {
  for (let index = 0; index < occurrences.count; index++) yield occurrences.at(index);
}

function* measuredAgain({ bench, run }: Analysis, symbol: string, batchSize: number): Generator<Occurrence> {
  const { violations = 0 } = run.checker.parameters().find((parameter) => parameter.symbol === symbol) ?? {};
  for (let first = 0; first < violations; first += batchSize) {
    const { checker } = measure(bench, run.dataLines, undefined, { symbol, first, end: first + batchSize });
    for (const [rule, batch] of checker.findings.byRule) if (rule.id === symbol) yield* eachOf(batch);
  }
}

/** In order of time. The memory that it takes does not grow with their number. */
export function* everyOccurrence(
  analysis: Analysis,
  listed: Occurrences,
  batchSize = BATCH_SIZE,
): Generator<Occurrence> {
  const { rule, steps, count } = listed;
  const all = analysis.run.findings.byRule.get(rule);
  if (!all?.folded) return yield* eachOf(listed);
  // A finding may hold only the proved steps of its rule, or only the unconfirmed ones.
  const isOfFinding = (step: number): boolean => listed === all || steps[lastAtMost(steps, step, count)] === step;
  for (const occurrence of measuredAgain(analysis, rule.id, batchSize))
    if (isOfFinding(occurrence.step)) yield occurrence;
}
