// What an analysis means for the user. Every front draws this, and none puts it together again.
import type { Analysis } from '../analysis/analysis.ts';
import { type Diagnosis, GARBLED } from '../findings/diagnosis.ts';
import { diagnose } from './diagnoses.ts';

export interface Explanation {
  diagnoses: Diagnosis[];
}

const explanations = new WeakMap<Analysis, Explanation>();

export function explain(analysis: Analysis): Explanation {
  const explanation = explanations.get(analysis) ?? { diagnoses: diagnose(analysis) };
  explanations.set(analysis, explanation);
  return explanation;
}

export const leads = (own: Diagnosis): boolean => 'denies' in own || Boolean(own.explains?.includes(GARBLED));
