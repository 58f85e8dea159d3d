// Which difference matters: the bad capture is replayed with one of them undone.
import type { Analysis } from '../analysis/analysis.ts';
import { otherReplay } from '../analysis/received.ts';
import { Transfers } from '../bus/transfers.ts';
import { lastScreenOf } from '../controllers/kit/run.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import { controllerOf } from '../modules/module.ts';
import { lengthOn, type Row } from './row.ts';
import type { Script } from './script.ts';
import type { Both } from './sides.ts';

/** The first step of an item; past the last, the end. */
const stepOf = ({ firstSteps, count, analysis }: Script, item: number): number =>
  item < count ? firstSteps[item] : analysis.transfers.count;

export function meantScreen(analysis: Analysis): Screen {
  const { replay } = analysis.bench.options.strict ? otherReplay(analysis) : analysis;
  return analysis.screenOf(replay.stateAfter(analysis.transfers.count));
}

export function screenWithout({ good, bad }: Both<Script>, row: Row): Screen {
  const { module, run, flips, transfers: original } = bad.analysis;
  const transfers = new Transfers(original.count + 1024);
  const copy = (source: Transfers, from: number, to: number, time?: number): void => {
    for (let step = from; step < to; step++) transfers.addFrom(source, step, time);
  };
  const cut = stepOf(bad, row.from.bad);
  copy(original, 0, cut);
  if (lengthOn(row, 'good'))
    copy(
      good.analysis.transfers,
      stepOf(good, row.from.good),
      good.lastSteps[row.to.good - 1] + 1,
      original.closes[cut - 1] ?? 0,
    );
  copy(original, stepOf(bad, row.to.bad), original.count);
  const model = controllerOf(module).createModel({
    ...run.context,
    transfers,
    options: { ...run.context.options, strict: false },
  });
  return lastScreenOf(model, { transfers, flips });
}
