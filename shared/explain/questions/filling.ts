// Did the data fill its target? The amount that is missing or extra often names the cause.
import type { Analysis } from '../../analysis/analysis.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import { hiddenDrawing } from './hidden.ts';
import { Runs } from './runs.ts';
import { shortWrite } from './short-writes.ts';
import { unwrittenScreen } from './unwritten.ts';
import { staleAddress, wrapping } from './wrapping.ts';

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
    ...hiddenDrawing(analysis),
  ];
}
