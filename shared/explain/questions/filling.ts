// Did the data fill its target? The amount that is missing or extra often names the cause.
import type { Analysis } from '../../analysis/analysis.ts';
import { counted } from '../../base/text.ts';
import { OFF_SCREEN } from '../../controllers/kit/faults.ts';
import { caseOf, type Diagnosis } from '../../findings/diagnosis.ts';
import { idsWith } from '../../findings/fault.ts';
import { hiddenAddresses } from '../ledger.ts';
import { Runs } from './runs.ts';
import { shortWrite } from './short-writes.ts';
import { unwrittenScreen } from './unwritten.ts';
import { staleAddress, wrapping } from './wrapping.ts';

const HIDDEN_TEXT = caseOf(OFF_SCREEN, {
  isOutcome: true,
  describe: ({ characters, text, columns }: { characters: number; text?: string; columns: number }) => ({
    title: 'Text is written outside the visible area',
    cause: `RAM that this display does not show holds ${counted(characters, 'character')}: “${text}”.`,
    fix: `Configure the driver for ${columns} columns.`,
  }),
});

/** What misplaced rows leave in RAM that the display does not show. */
function hiddenText(analysis: Analysis): Diagnosis[] {
  const { run, model, findings } = analysis;
  if (!findings.some(({ rule }) => idsWith('misplaces-rows').includes(rule))) return [];
  const { log } = run;
  const steps = hiddenAddresses(run).map((address) =>
    log.parameters.findLastIndex((written, step) => written === address && model.ops[log.ops[step]].writes === 1),
  );
  if (steps.length === 0) return [];
  const facts = {
    characters: steps.length,
    text: model.describeRun?.(steps.map((step) => log.at(step))),
    columns: run.context.width / (model.cell?.width ?? 1),
  };
  return [HIDDEN_TEXT.of(facts, { step: steps[0] })];
}

export function didDataFill(analysis: Analysis): Diagnosis[] {
  const runs = new Runs(analysis);
  const short = shortWrite(runs);
  const unwritten = unwrittenScreen(analysis, {
    // Data that went elsewhere shows that the rest will never be drawn.
    isOver: short.length > 0 || runs.wrapped.some(({ writes, cycle }) => writes >= 2 * cycle),
    shortRun: (step) => runs.short.filter(({ last }) => last === step).map((run) => runs.factsOf(run))[0],
  });
  return [
    ...short,
    ...staleAddress(runs, analysis),
    ...wrapping(runs, analysis, unwritten.length > 0),
    ...unwritten,
    ...hiddenText(analysis),
  ];
}
