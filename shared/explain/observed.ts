// The user knows two things that the bus cannot show: what the real display does, and what it should show.
import type { Analysis } from '../analysis/analysis.ts';
import { MIRRORED } from '../controllers/kit/common.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import type { Symptom } from '../findings/fault.ts';
import { PICTURE_WORDS } from './answers.ts';
import { type Cause, causeOfDiagnosis, idsIn } from './causes.ts';
import { explain, type Explanation } from './explanation.ts';
import { withCandidates } from './symptoms/candidates.ts';

export interface Observation {
  symptoms?: readonly Symptom[];
  /** Why the replayed picture is not the expected one, if it is not. */
  difference?: Diagnosis;
}

/** The difference comes first: under the fault that it follows from, or else as a cause of its own. */
function ledBy(difference: Diagnosis, causes: Cause[], analysis: Analysis): Cause[] {
  const fault = causes.find(({ id }) => id === difference.followsFrom);
  if (!fault) {
    // The guess at a mirror would only repeat the setting that the difference gives.
    const isMirrorTold = difference.settles?.includes('mirrored');
    return [
      causeOfDiagnosis(difference, analysis),
      ...causes.filter((cause) => !(isMirrorTold && idsIn(cause).join() === MIRRORED.id)),
    ];
  }
  const lead: Cause = {
    ...fault,
    weight: 'spoils',
    tolerance: undefined,
    diagnoses: [...fault.diagnoses, difference],
    parents: { ...fault.parents, [difference.id]: fault.id },
  };
  return [lead, ...causes.filter((cause) => cause !== fault)];
}

/** A symptom only reorders the causes and adds candidates. A difference from the expected picture also decides the answer. */
export function explainObserved(analysis: Analysis, { symptoms = [], difference }: Observation): Explanation {
  const ofBus = explain(analysis);
  if (symptoms.length === 0 && !difference) return ofBus;
  const ordered = symptoms.length
    ? withCandidates(analysis, ofBus.causes, [...new Set(symptoms)], difference?.settles)
    : ofBus.causes;
  const causes = difference ? ledBy(difference, ordered, analysis) : ordered;
  const added = causes.flatMap(({ diagnosis }) => (diagnosis && !ofBus.diagnoses.includes(diagnosis) ? diagnosis : []));
  const explanation = {
    ...ofBus,
    causes,
    diagnoses: [...new Set([...ofBus.diagnoses, ...(difference ? [difference] : []), ...added])],
  };
  return difference
    ? { ...explanation, picture: 'spoiled', answer: `${PICTURE_WORDS.spoiled}. ${causes[0].shows}` }
    : explanation;
}
