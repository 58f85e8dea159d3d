// Which replay the pictures come from: the capture's own, or with `--replay fixed` the one that has the fixes.
import type { Analysis } from '../analysis/analysis.ts';
import { withFixes } from '../explain/fixed.ts';

export const replayOf = (analysis: Analysis): ReturnType<typeof withFixes> =>
  analysis.setup.replay === 'fixed' ? withFixes(analysis) : { analysis, timeOf: (time) => time };

/** Whether the pictures show what the firmware would draw after the fixes, and not what it drew. */
export const showsFixes = (analysis: Analysis): boolean => replayOf(analysis).analysis !== analysis;

export const FIXED_PICTURE = { label: 'Fixed', caption: 'Fixed: as if the firmware had the recommended fixes' };
export const NOTHING_FIXED = 'No fix that can be tried changes the picture, so the capture is shown as recorded.';

export const hasNothingFixed = (analysis: Analysis): boolean =>
  analysis.setup.replay === 'fixed' && !showsFixes(analysis);
