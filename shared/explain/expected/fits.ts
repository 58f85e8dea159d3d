// A transform that fits, as a diagnosis: what happened, and the change of the data or of a setting that undoes it.
import type { Analysis } from '../../analysis/analysis.ts';
import { replayWith } from '../../analysis/edited.ts';
import { continuing, counted } from '../../base/text.ts';
import type { Adjustment } from '../../controllers/kit/adjustment.ts';
import type { Size } from '../../controllers/kit/controller.ts';
import type { Screen } from '../../controllers/kit/screen.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Symptom } from '../../findings/fault.ts';
import type { Bitmap } from '../../picture/pbm.ts';
import { turnedScreen } from '../../picture/turn.ts';
import { settingsToChange } from '../symptoms/settings.ts';
import { NOT_AS_EXPECTED } from './faults.ts';
import { type Fit, Search } from './search.ts';
import { type Step, wordsOf } from './transforms.ts';
import { gridOfBitmap } from './view.ts';

/** The steps that may be replayed to find the value of a setting. */
const MOST_STEPS = 400_000;

/** Both pictures are turned as the firmware draws. */
export function searchOf({ model }: Analysis, screen: Bitmap, meant: Bitmap): Search {
  const isColour = Boolean(screen.rgb && meant.rgb);
  const byteWidth = model.cell?.width === 6 ? 6 : 8;
  return new Search(gridOfBitmap(screen, isColour), gridOfBitmap(meant, isColour), { isColour, byteWidth });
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

/** The advice for `shifted` has an amount only as an example, so each of its settings is tried with the real amount. */
function settingForShift(
  analysis: Analysis,
  { amounts: [right, down] }: Step,
  isExpected: (screen: Screen) => boolean,
): Diagnosis | undefined {
  if (right && down) return undefined;
  const { width, height } = analysis.lastDrawing;
  const amount = Math.abs(right || down);
  const otherWay = (right ? width : height) - amount;
  const trials = adjustmentsFor(analysis, ['shifted']).flatMap(({ symptoms, says, changes }) =>
    changes.flatMap(({ setting }) =>
      [amount, -amount, otherWay, -otherWay].map((added): Adjustment => ({
        symptoms,
        says,
        changes: [{ setting, to: (value) => (value + added) & 0xff }],
      })),
    ),
  );
  return settingsToChange(analysis, [], trials.slice(0, MOST_STEPS / analysis.transfers.count))
    .map(({ diagnosis }) => diagnosis)
    .find(({ edit }) => edit && isExpected(replayWith(analysis, edit).analysis.screenAt()));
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
    if (kind === 'shift') return fit.steps.length === 1 ? settingForShift(analysis, step, isExpected) : undefined;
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
    { step: settings.at(0)?.step, transforms: fit.steps.map(({ transform }) => transform.id) },
  );
}
