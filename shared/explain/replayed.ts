// Which replay the pictures come from: the capture's own, or with `--replay fixed` the one that has the fixes.
import type { Analysis } from '../analysis/analysis.ts';
import { continuing } from '../base/text.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import { causesLeft, withFixes } from './fixed.ts';

export const replayOf = (analysis: Analysis): ReturnType<typeof withFixes> =>
  analysis.setup.replay === 'fixed' ? withFixes(analysis) : { analysis, timeOf: (time) => time };

/** The screen at a moment of the capture, in the setup's mode of replay. */
export function replayedScreen(recorded: Analysis, time = Infinity): Screen {
  const { analysis, timeOf } = replayOf(recorded);
  return analysis.screenAt(timeOf(time));
}

/** Whether the pictures show what the firmware would draw after the fixes, and not what it drew. */
export const showsFixes = (analysis: Analysis): boolean => replayOf(analysis).analysis !== analysis;

export const FIXED_PICTURE = { label: 'Fixed', caption: 'Fixed: as if the firmware had the recommended fixes' };
export const NOTHING_FIXED = 'No fix that can be tried changes the picture, so the capture is shown as recorded.';

/** What a reader must know of the picture that `--replay fixed` gives, if it is not the whole, right picture. */
export function caveatOfFixes(analysis: Analysis): string | undefined {
  if (!showsFixes(analysis)) return analysis.setup.replay === 'fixed' ? NOTHING_FIXED : undefined;
  const titles = new Set(causesLeft(analysis).map(({ title }) => continuing(title)));
  return titles.size ? `Faults remain after the fixes that can be tried: ${[...titles].join('; ')}.` : undefined;
}
