// A transform that fits, as a diagnosis: what happened, and the change of the data or of a setting that undoes it.
import type { Analysis } from '../../analysis/analysis.ts';
import { replayWith } from '../../analysis/edited.ts';
import { continuing, counted } from '../../base/text.ts';
import { type Adjustment, rolled } from '../../controllers/kit/adjustment.ts';
import type { Size } from '../../controllers/kit/controller.ts';
import type { Screen } from '../../controllers/kit/screen.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Symptom } from '../../findings/fault.ts';
import { controllerOf } from '../../modules/module.ts';
import type { Bitmap } from '../../picture/pbm.ts';
import { turnedScreen } from '../../picture/turn.ts';
import { settingsToChange } from '../symptoms/settings.ts';
import { NOT_AS_EXPECTED } from './faults.ts';
import { type Fit, Search } from './search.ts';
import { type Step, symptomsOfTransform, wordsOf } from './transforms.ts';
import { gridOfBitmap } from './view.ts';

/** The steps that may be replayed to find the value of a setting. */
const MOST_STEPS = 400_000;

/** Both pictures are turned as the firmware draws. */
export function searchOf({ model, module }: Analysis, screen: Bitmap, meant: Bitmap): Search {
  const isColour = Boolean(screen.rgb && meant.rgb);
  const byteWidth = model.cell?.width === 6 ? 6 : 8;
  const { isPaged = false } = controllerOf(module);
  return new Search(gridOfBitmap(screen, isColour), gridOfBitmap(meant, isColour), { isColour, isPaged, byteWidth });
}

function describeFit({ steps, wrong }: Fit, size: Size): string {
  const rest = wrong ? [`This explains all but ${counted(wrong, 'pixel')}.`] : [];
  return [...steps.map((step) => wordsOf(step, size).says), ...rest].join(' ');
}

/** What turns one screen into another, in words, if a transform does. They differ in `differing` pixels. */
export function describeTransform(
  analysis: Analysis,
  { good, bad }: Record<'good' | 'bad', Screen>,
  differing: number,
): string | undefined {
  const turns = analysis.model.turns?.(analysis.run.finalState) ?? 0;
  const meant = turnedScreen(good, turns);
  const fit = searchOf(analysis, turnedScreen(bad, turns), meant).ofScreen(differing);
  return fit && describeFit(fit, meant);
}

function adjustmentsFor({ model, run }: Analysis, symptoms: Symptom[]): Adjustment[] {
  const all = model.adjustmentsFor?.(symptoms, run.finalState, run.log) ?? [];
  return all.filter(({ changes }) => changes.length > 0);
}

/** The usual values are tried first. Other advice for `shifted` has only an example, so it is tried with the real amount. */
function settingForShift(
  analysis: Analysis,
  { amounts: [right, down] }: Step,
  isExpected: (screen: Screen) => boolean,
  others: Diagnosis[],
): Diagnosis | undefined {
  if (right && down) return undefined;
  const { width, height } = analysis.lastDrawing;
  const amount = Math.abs(right || down);
  const otherWay = (right ? width : height) - amount;
  const advice = adjustmentsFor(analysis, ['shifted']);
  const byAmount = advice.flatMap(({ symptoms, says, changes }) =>
    changes.flatMap(({ setting, mask = 0xff }) =>
      [amount, -amount, otherWay, -otherWay].map((added): Adjustment => ({
        symptoms,
        says,
        changes: [rolled(setting, mask, added)],
      })),
    ),
  );
  const restoring = advice.filter(({ restores }) => restores).map((whole) => ({ ...whole, further: undefined }));
  const trials = [...restoring, ...byAmount];
  const screenWith = (trial: Diagnosis): Screen =>
    replayWith(analysis, {
      transfers: (editor) => [...others, trial].forEach(({ edit }) => edit?.transfers?.(editor)),
    }).analysis.screenAt();
  return settingsToChange(analysis, [], trials.slice(0, MOST_STEPS / analysis.transfers.count))
    .map(({ diagnosis }) => diagnosis)
    .find((trial) => isExpected(screenWith(trial)));
}

/** `isExpected` is left out for an asset, since a setting would change the rest of the screen too. */
export function diagnosisOfFit(
  analysis: Analysis,
  fit: Fit,
  size: Size,
  isExpected?: (screen: Screen) => boolean,
): Diagnosis {
  const settingFor = (step: Step): Diagnosis | undefined => {
    const { kind, symptoms } = step.transform;
    if (!isExpected) return undefined;
    if (kind === 'shift') {
      // Only together with the settings for the other steps can it give the expected picture.
      const others = fit.steps.flatMap((other) => (other === step ? [] : (settingFor(other) ?? [])));
      return others.length === fit.steps.length - 1 ? settingForShift(analysis, step, isExpected, others) : undefined;
    }
    return symptoms && settingsToChange(analysis, symptoms, adjustmentsFor(analysis, symptoms)).at(0)?.diagnosis;
  };
  const parts = fit.steps.map((step) => ({ ...wordsOf(step, size), setting: settingFor(step) }));
  const settings = parts.flatMap(({ setting }) => setting ?? []);
  const place = isExpected ? [] : [`The expected picture is at x ${fit.place.x}, y ${fit.place.y}, but not intact.`];
  return NOT_AS_EXPECTED.of(
    {
      title: [...new Set(parts.map(({ title }) => title))]
        .map((title, index) => (index ? continuing(title) : title))
        .join(', and '),
      cause: [...place, describeFit(fit, size), ...settings.map(({ cause }) => cause)].join(' '),
      fix: parts.map(({ fix, setting }) => (setting ? `${setting.fix} Or ${continuing(fix)}` : fix)).join(' '),
    },
    {
      step: settings.at(0)?.step,
      transforms: fit.steps.map(({ transform }) => transform.id),
      settles: fit.steps.flatMap(({ transform }, index) =>
        parts[index].setting ? symptomsOfTransform(transform) : [],
      ),
    },
  );
}
