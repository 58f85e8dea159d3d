// Puts the likeliest causes of the user's symptoms first.
import type { Analysis } from '../../analysis/analysis.ts';
import { bestBy } from '../../base/arrays.ts';
import { capitalised } from '../../base/text.ts';
import { ORIENTATION } from '../../controllers/kit/adjustment.ts';
import { caseOf, type Diagnosis } from '../../findings/diagnosis.ts';
import { declaredFault, type FaultId, type Symptom } from '../../findings/fault.ts';
import { type Cause, causeOfDiagnosis, idsIn } from '../causes.ts';
import { moduleVariants } from '../explanation.ts';
import { isHarmless } from '../harm.ts';
import { BOARD_VARIANT, type ModuleVariant } from '../questions/variants.ts';
import { otherChecks, thinMargins, wiringGuess } from './beyond-the-bus.ts';
import { settingsToChange } from './settings.ts';

/** A setting fixes these by an amount that has to be found, so a variant, whose fix is exact, comes before it. */
const OF_DEGREE: readonly Symptom[] = ['blank', 'faint', 'shifted', 'part-missing', 'noise', 'flicker'];

const symptomsOfId = (id: FaultId): readonly Symptom[] => declaredFault(id)?.symptoms ?? [];

/** A variant with such a fault shows nothing, so it cannot show any other symptom. */
const onlyBlanks = (id: FaultId): boolean => symptomsOfId(id).join() === 'blank';

/** Whether it is tolerated only because nothing at the end depends on it, and not because most modules have a margin. */
const leavesNoTrace = ({ weight, tolerance, finding }: Cause, analysis: Analysis): boolean =>
  weight === 'tolerated' && !tolerance && finding !== undefined && isHarmless(finding, analysis);

function symptomsOf(cause: Cause, analysis: Analysis): Symptom[] {
  const findings = [cause.finding ?? [], cause.findings].flat();
  const symptoms = [
    ...findings.flatMap(({ occurrences }) => occurrences.rule.symptoms),
    ...idsIn(cause).flatMap(symptomsOfId),
    ...(cause.tolerance?.failures ? (['noise'] as const) : []),
  ];
  return leavesNoTrace(cause, analysis) ? symptoms.filter((symptom) => symptom !== 'blank') : symptoms;
}

/** Every variant can be reached by some symptom. */
function symptomsOfVariant({ ids }: ModuleVariant): readonly Symptom[] {
  const symptoms = ids.flatMap(symptomsOfId);
  return symptoms.length ? symptoms : BOARD_VARIANT.symptoms;
}

const OTHER_VARIANT = caseOf(BOARD_VARIANT, {
  isGuess: true,
  describe: ({ module, options, shows, fix }: ModuleVariant) => ({
    title: options ? 'Your module may be strapped differently' : `Your module may be another variant: ${module.name}`,
    cause: `The bus cannot tell the variants apart, and a seller’s name for a module can be wrong. ${capitalised(shows)} when that variant gets this traffic.`,
    fix,
  }),
});

/** What most modules tolerate is the first suspect on one that does not work. */
const suspected = (cause: Cause): Cause => (cause.weight === 'tolerated' ? { ...cause, weight: 'risks' } : cause);

const isProved = ({ weight, isGuess }: Cause): boolean => weight === 'spoils' && !isGuess;

/** `settled` are the symptoms whose setting another cause gives. */
export function withCandidates(
  analysis: Analysis,
  causes: Cause[],
  symptoms: readonly Symptom[],
  settled: readonly Symptom[] = [],
): Cause[] {
  const countShared = (known: readonly Symptom[]): number =>
    symptoms.filter((symptom) => known.includes(symptom)).length;
  const rankOf = (cause: Cause): number =>
    2 * countShared(symptomsOf(cause, analysis)) +
    Number(cause.weight !== 'tolerated' || Boolean(cause.tolerance?.failures));
  const faults = bestBy(
    causes.filter((cause) => countShared(symptomsOf(cause, analysis)) > 0),
    rankOf,
  );
  // The same settings govern both symptoms of orientation.
  const told = settled.some((symptom) => ORIENTATION.includes(symptom)) ? [...settled, ...ORIENTATION] : settled;
  const settings = settingsToChange(
    analysis,
    symptoms.filter((symptom) => !told.includes(symptom)),
  );
  const settingsWhere = (isOfDegree: boolean): Diagnosis[] =>
    settings.flatMap((setting) => (OF_DEGREE.includes(setting.symptoms[0]) === isOfDegree ? setting.diagnosis : []));
  const variants = moduleVariants(analysis)
    .filter(({ ids }) => symptoms.includes('blank') || !ids.some(onlyBlanks))
    .filter((variant) => countShared(symptomsOfVariant(variant)) > 0)
    .map((variant) =>
      OTHER_VARIANT.of(variant, {
        module: variant.options ? undefined : variant.module.id,
        suspects: variant.options ? { ...variant.options } : { module: variant.module.id },
      }),
    );
  const adjustable = [...told, ...settings.flatMap((setting) => setting.symptoms)];
  const asCauses = (...diagnoses: Diagnosis[]): Cause[] =>
    diagnoses.flatMap((diagnosis) => (analysis.isWaived(diagnosis.id) ? [] : causeOfDiagnosis(diagnosis, analysis)));
  return [
    ...faults.filter(isProved),
    ...asCauses(...wiringGuess(analysis, symptoms)),
    ...faults.filter((fault) => !isProved(fault)).map(suspected),
    ...asCauses(...settingsWhere(false), ...variants, ...settingsWhere(true)),
    ...asCauses(...thinMargins(analysis, symptoms), ...otherChecks(analysis, symptoms, adjustable)),
    ...causes.filter((cause) => !faults.includes(cause)),
  ];
}
