import type { Screen } from '../../controllers/kit/screen.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Marked } from '../../picture/compare.ts';

/** The outcome for one screen. Finding the reason costs far more than comparing, so it is done on demand. */
export interface Outcome extends Marked {
  explain(): Diagnosis;
}

/** One expected picture or text, ready to be held against the replay and against the trials of fixes. */
export interface Expectation {
  isMetBy(screen: Screen): boolean;
  /** `steps` is the number of steps that drew the screen. */
  outcomeOf(screen: Screen, steps: number): Outcome;
}
