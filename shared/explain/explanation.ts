// What an analysis means for the user. Every front draws this, and none puts it together again.
import type { Analysis } from '../analysis/analysis.ts';
import { continuing, listed } from '../base/text.ts';
import { PIXEL_UNKNOWN } from '../controllers/kit/screen.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import { denies, type Limitation, questionsInterpretation, EVERY_COMMAND, isTold } from '../findings/limitation.ts';
import { type Cause, causesOf } from './causes.ts';
import { diagnose } from './diagnoses.ts';
import { type ModuleVariant, variantsOf } from './questions/variants.ts';

export type Picture = 'sound' | 'at-risk' | 'spoiled' | 'unknown';

export interface Explanation {
  picture: Picture;
  /** The first answer, as a line with no full stop. */
  answer: string;
  /** The most telling first. */
  causes: Cause[];
  /** What the capture lacks, and the capture that would settle it. */
  limitations: Limitation[];
  /** The doubts that are told, and then every diagnosis, whichever cause it is part of. */
  diagnoses: Diagnosis[];
}

/** Why the capture cannot tell, to follow a colon; nothing if it can. */
function whyUnknown(analysis: Analysis, limitations: Limitation[], isPremature: boolean): string | undefined {
  const { transfers, lastDrawing, unconfirmed } = analysis;
  const headlines = limitations.flatMap(({ headline }) => headline ?? []);
  if (headlines.length) return `it has ${listed(headlines)}`;
  if (transfers.writes === 0) return 'it holds no write to the display';
  if (isPremature) return 'it ends before anything is drawn';
  if (lastDrawing.dots.every((dot) => dot === PIXEL_UNKNOWN))
    return analysis.run.log.ops.some((op) => analysis.model.ops[op].writes)
      ? 'it does not show where the data goes, so start it before the set-up'
      : 'it holds no drawing, and what the display held before is unknown';
  const open = unconfirmed.find(({ weight, waived }) => weight !== 'tolerated' && !waived);
  return open && continuing(open.reason.replace(/^The capture/, 'It').replace(/\.$/, ''));
}

function explanationOf(analysis: Analysis): Explanation {
  const told = analysis.limitations.filter(isTold);
  const { diagnoses, isPremature = false } = diagnose(analysis);
  // One slip under which all makes sense is a cause, though it may be the probes' and not the board's.
  const rewirings = told.filter(({ rewiring }) => rewiring);
  const isMerelyEmpty = ({ id, findings }: Cause): boolean =>
    isPremature && (id === 'no-traffic' || (id === 'blank' && findings.every(({ rule }) => rule === 'no-traffic')));
  // A pulse that the analyzer missed can look like any fault of the firmware.
  const mayLackPulses = told.some((own) => !questionsInterpretation(own) && denies(own, { everyPulse: true }));
  const all = causesOf(analysis, [...diagnoses, ...rewirings]).map((own): Cause =>
    mayLackPulses && own.diagnosis && own.weight === 'spoils' ? { ...own, weight: 'risks', isGuess: true } : own,
  );
  const causes = [
    ...all.filter((own) => !isMerelyEmpty(own)),
    ...all.filter(isMerelyEmpty).map((own): Cause => ({ ...own, weight: 'tolerated' })),
  ];
  const limitations = told.filter((own) => !rewirings.includes(own));
  const [lead] = causes;
  const unknown = whyUnknown(analysis, limitations, isPremature);
  // A doubt that hides the commands outweighs a breach, but not a slip that accounts for the doubt itself.
  const isHidden = limitations.some((own) => own.headline && denies(own, EVERY_COMMAND)) && !lead?.diagnosis;
  const rest = { causes, limitations, diagnoses: [...told, ...diagnoses] };
  if (lead?.weight === 'spoils') return { picture: 'spoiled', answer: lead.shows, ...rest };
  if (lead?.weight === 'risks' && !isHidden) {
    const symptom = continuing(lead.shows)
      .replace(/^nothing shows: /, '')
      .replace(/^the picture /, 'it ');
    const proviso = mayLackPulses && lead.diagnosis ? ', unless the analyzer missed a pulse' : '';
    return { picture: 'at-risk', answer: `The picture is at risk: ${symptom}${proviso}`, ...rest };
  }
  if (unknown)
    return { picture: 'unknown', answer: `This capture cannot tell whether the picture is right: ${unknown}`, ...rest };
  return { picture: 'sound', answer: 'Nothing in this capture spoils the picture', ...rest };
}

function remembered<T>(make: (analysis: Analysis) => T): (analysis: Analysis) => T {
  const known = new WeakMap<Analysis, T>();
  return (analysis) => known.get(analysis) ?? (known.set(analysis, make(analysis)).get(analysis) as T);
}

export const explain = remembered(explanationOf);

/** Apart from the rest, since it replays the capture for each board. */
export const moduleVariants = remembered((analysis): ModuleVariant[] => {
  const { diagnoses, picture } = explain(analysis);
  const known = [...analysis.findings, ...analysis.unconfirmed].map(({ rule }) => rule);
  return picture === 'unknown' ? [] : variantsOf(analysis, [...known, ...diagnoses.map(({ id }) => id)]);
});
