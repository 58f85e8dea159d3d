import { BLANK } from '../controllers/kit/faults.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';

/**
 * Splits the diagnoses under a cause. `accounts` say what the user sees of it, and are printed with it. `others` are
 * only named. A blank display is left out, because the first answer reports it.
 */
export function partsOf<Part extends Pick<Diagnosis, 'id' | 'isOutcome' | 'weight'>>({
  diagnoses,
}: {
  diagnoses: Part[];
}): Record<'accounts' | 'others', Part[]> {
  const told = diagnoses.filter((diagnosis) => diagnosis.id !== BLANK.id);
  return {
    accounts: told.filter(({ isOutcome }) => isOutcome),
    others: told.filter(({ isOutcome, weight }) => !isOutcome && weight !== 'tolerated'),
  };
}
