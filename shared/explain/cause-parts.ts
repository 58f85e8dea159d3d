import type { Cause } from './causes.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';

/**
 * Of the diagnoses under a cause: those that say what the user sees of it, which a rule does not, and are told with it;
 * and the others, which are only named. That the glass is blank is in the first answer already.
 */
export function partsOf({
  id,
  diagnoses,
}: Pick<Cause, 'id' | 'diagnoses'>): Record<'accounts' | 'others', Diagnosis[]> {
  const told = diagnoses.filter((own) => own.id !== 'blank');
  return {
    accounts: told.filter(({ follows }) => follows?.includes(id)),
    others: told.filter(({ follows, weight }) => !follows?.includes(id) && weight !== 'tolerated'),
  };
}
