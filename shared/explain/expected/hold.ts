// Holds what the user expects against a replayed screen, and explains the difference.
import type { Analysis } from '../../analysis/analysis.ts';
import type { Screen } from '../../controllers/kit/screen.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Symptom } from '../../findings/fault.ts';
import type { ScreenComparison } from '../../picture/compare.ts';
import type { Expected } from '../../picture/expected.ts';
import { replayOf } from '../replayed.ts';
import { explain } from '../explanation.ts';
import type { Expectation } from './expectation.ts';
import { NOT_AS_EXPECTED } from './faults.ts';
import { expectedPicture } from './picture.ts';
import { ExpectedText } from './text.ts';
import { symptomsOfTransform, TRANSFORMS } from './transforms.ts';

export interface Held {
  comparison: ScreenComparison;
  /** 1 for each pixel of the screen that differs, row by row. For text, every pixel of a cell that differs. */
  marks: Uint8Array;
  /** For `explainObserved`. Left out if the screen matches. */
  difference?: Diagnosis;
}

const symptomsOf = ({ transforms }: Diagnosis): Symptom[] =>
  TRANSFORMS.filter(({ id }) => transforms?.includes(id)).flatMap(symptomsOfTransform);

/** Where a fault that was found accounts for the difference: its fix gives what is expected, or the display is off. */
function ofKnownFault(
  analysis: Analysis,
  expectation: Expectation,
  screen: Screen,
  isAtEnd: boolean,
  explainOutcome: () => Diagnosis,
): Diagnosis | undefined {
  const causes = isAtEnd ? explain(analysis).causes : [];
  const isMet = (tried: Screen): boolean => tried.dots.length === screen.dots.length && expectation.isMetBy(tried);
  const fixing = causes.find(({ tried }) => tried?.changedPixels && isMet(tried.after));
  const { title } = NOT_AS_EXPECTED;
  if (fixing)
    return NOT_AS_EXPECTED.of(
      { title, cause: 'With this fix, the replay shows what you expect.', fix: fixing.fix },
      { followsFrom: fixing.id, isOutcome: true, settles: screen.on ? symptomsOf(explainOutcome()) : [] },
    );
  if (screen.on) return undefined;
  const darkening = causes.find(({ weight }) => weight === 'spoils');
  return NOT_AS_EXPECTED.of(
    {
      title,
      cause: 'The display is off, so it cannot show what you expect.',
      fix: 'Switch the display on, or check a later moment (--at).',
    },
    { followsFrom: darkening?.id, isOutcome: true },
  );
}

/** `screen` is the replay at the time `at`. Throws an `InputError` for text on a display that has no characters. */
export function holdAgainst(recorded: Analysis, expected: Expected, screen: Screen, at = Infinity): Held {
  const { analysis, timeOf } = replayOf(recorded);
  const steps = analysis.replay.stepsBy(timeOf(at));
  const expectation =
    expected.kind === 'text'
      ? new ExpectedText(analysis, expected.rows, expected.place)
      : expectedPicture(analysis, expected.picture, screen, steps);
  const { marks, explain: explainOutcome, ...comparison } = expectation.outcomeOf(screen, steps);
  if (comparison.matches) return { comparison, marks };
  const isAtEnd = steps === analysis.transfers.count;
  const difference = ofKnownFault(analysis, expectation, screen, isAtEnd, explainOutcome) ?? explainOutcome();
  // A replay with the fixes numbers its steps differently.
  return { comparison, marks, difference: analysis === recorded ? difference : { ...difference, step: undefined } };
}
