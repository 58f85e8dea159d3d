// What the display would show if the firmware had every recommended fix.
import type { Analysis } from '../analysis/analysis.ts';
import { changesLines, replayWith } from '../analysis/edited.ts';
import { remembered } from '../base/remembered.ts';
import type { Cause } from './causes.ts';
import { explain } from './explanation.ts';
import { onlyTurnsUnknown } from './trials.ts';

/** One fix can uncover the next fault, so the fixed capture is explained again. */
const MOST_ROUNDS = 6;

interface Fixed {
  analysis: Analysis;
  timeOf(time: number): number;
}

/** Applies the fixes that change the picture. An edit of the lines comes first, since no transfer may be edited before it. */
export const withFixes = remembered((original: Analysis): Fixed => {
  let fixed: Fixed = { analysis: original, timeOf: (time) => time };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const earlier: Fixed = fixed;
    const edits = explain(earlier.analysis).causes.flatMap(({ edit, tried }) =>
      edit && tried?.changedPixels ? edit : [],
    );
    const edit = edits.find(changesLines) ?? edits.at(0);
    if (!edit) break;
    const edited = replayWith(earlier.analysis, edit);
    fixed = { analysis: edited.analysis, timeOf: (time) => edited.timeOf(earlier.timeOf(time)) };
  }
  return fixed;
});

/** The causes that still harm the picture with the fixes. A fix that changes no pixel, such as a wait, counts as made. */
export function causesLeft(original: Analysis): Cause[] {
  const { analysis } = withFixes(original);
  const isOpen = ({ weight, tried }: Cause): boolean =>
    weight !== 'tolerated' && (!tried || tried.changedPixels > 0 || onlyTurnsUnknown(tried));
  // Edited transfers have no lines, so a fault of the lines is not found again.
  const ofLines = analysis.hasOwnLines
    ? []
    : explain(original).causes.filter(
        ({ edit, finding }) => !edit && finding && original.run.rulesOfBus.has(finding.occurrences.rule),
      );
  return [...explain(analysis).causes, ...ofLines].filter(isOpen);
}
