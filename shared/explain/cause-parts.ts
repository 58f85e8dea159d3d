import { BLANK } from '../controllers/kit/faults.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import type { Cause } from './causes.ts';

/**
 * Splits the diagnoses under a cause. `accounts` say what the user sees of it, and are printed with it. `others` are
 * only named. A blank display is left out, because the first answer reports it.
 */
export function partsOf({
  id,
  diagnoses,
}: Pick<Cause, 'id' | 'diagnoses'>): Record<'accounts' | 'others', Diagnosis[]> {
  const told = diagnoses.filter((diagnosis) => diagnosis.id !== BLANK.id);
  return {
    accounts: told.filter(({ follows }) => follows?.includes(id)),
    others: told.filter(({ follows, weight }) => !follows?.includes(id) && weight !== 'tolerated'),
  };
}
