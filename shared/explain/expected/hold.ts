// Holds what the user expects against a replayed screen, and explains the difference.
import type { Analysis } from '../../analysis/analysis.ts';
import type { Screen } from '../../controllers/kit/screen.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import { compareScreens, compareText, type ScreenComparison } from '../../picture/compare.ts';
import type { Expected } from '../../picture/expected.ts';
import { INK, lookOf, paletteOf } from '../../picture/panel.ts';
import { NOT_AS_EXPECTED } from './faults.ts';

export interface Held {
  comparison: ScreenComparison;
  /** 1 for each pixel of the screen that differs, row by row. For text, every pixel of a cell that differs. */
  marks: Uint8Array;
  /** For `explainObserved`. Left out if the screen matches. */
  difference?: Diagnosis;
}

/** `screen` is the replay at the time `at`. Throws an `InputError` for text on a display that has no characters. */
export function holdAgainst(analysis: Analysis, expected: Expected, screen: Screen, at = Infinity): Held {
  const look = lookOf(analysis.module);
  const palette = paletteOf(look);
  const { marks, ...comparison } =
    expected.kind === 'text'
      ? compareText(screen, expected, analysis.model.cell)
      : compareScreens(screen, expected.picture, look.cell, [palette[INK.OFF], palette[INK.HATCH]]);
  if (comparison.matches) return { comparison, marks };
  const step = analysis.replay.stepsBy(at) - 1;
  const fix = 'Check the code that draws this part of the screen.';
  const difference = NOT_AS_EXPECTED.of(
    { title: NOT_AS_EXPECTED.title, cause: comparison.message, fix },
    { step: step < 0 ? undefined : step },
  );
  return { comparison, marks, difference };
}
