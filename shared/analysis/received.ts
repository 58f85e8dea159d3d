// The picture in two ways: as meant, with every transfer applied, and as received, without those that a busy chip drops.
import { remembered } from '../base/remembered.ts';
import type { CommandLog } from '../controllers/kit/command-log.ts';
import { advance, quietRecorder } from '../controllers/kit/run.ts';
import { isSamePicture, type Screen } from '../controllers/kit/screen.ts';
import { controllerOf } from '../modules/module.ts';
import { Replay } from '../replay/replay.ts';
import type { Analysis } from './analysis.ts';
import type { Finding } from './findings.ts';

export const PICTURES = {
  meant: { label: 'Meant', caption: 'Meant: as if every transfer had arrived' },
  received: { label: 'Received', caption: 'Received: without the writes that a busy chip drops' },
};

/** The replay in the mode that the setup did not choose. */
export const otherReplay = remembered((analysis: Analysis): { replay: Replay; log: CommandLog } => {
  const { module, run, transfers, resolution } = analysis;
  const options = { ...run.context.options, strict: !run.context.options.strict };
  const model = controllerOf(module).createModel({ ...run.context, options });
  const out = quietRecorder(resolution.ps, transfers.count);
  const finalState = advance(model, model.initialState(), 0, transfers.count, out);
  return { replay: new Replay(model, transfers, resolution.ps, finalState), log: out.log };
});

const mayGarble = ({ occurrences, weight }: Finding): boolean =>
  occurrences.rule.corrupts === true && weight !== 'tolerated';

/** Whether some transfer may have been lost or garbled, so that the real display may show something else. */
export function isPictureAtRisk({ findings }: Analysis): boolean {
  return findings.some((finding) => mayGarble(finding) && !finding.waived);
}

/** Both pictures at a moment, if they differ. A waiver does not keep a chip from dropping writes. */
export function bothPictures(analysis: Analysis, time = Infinity): { meant: Screen; received: Screen } | undefined {
  if (!analysis.canDropWrites || !analysis.findings.some(mayGarble)) return undefined;
  const chosen = analysis.screenAt(time);
  const other = analysis.screenOf(otherReplay(analysis).replay.stateAfter(analysis.replay.stepsBy(time)));
  if (isSamePicture(chosen, other)) return undefined;
  return analysis.bench.options.strict ? { meant: other, received: chosen } : { meant: chosen, received: other };
}

/** The caption of a picture that stands alone; none where the display can show nothing else. */
export function loneCaption(analysis: Analysis): string | undefined {
  if (analysis.bench.options.strict && analysis.canDropWrites) return PICTURES.received.caption;
  if (!isPictureAtRisk(analysis)) return undefined;
  // Damage that the model replays, such as nibbles out of step, is in the picture already.
  const isCorrupted = analysis.findings.some(({ weight }) => weight === 'spoils');
  return !isCorrupted || bothPictures(analysis) ? PICTURES.meant.caption : undefined;
}
