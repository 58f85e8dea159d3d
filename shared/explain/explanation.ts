// What an analysis means for the user. The terminal, the reports and the window only display this.
import type { Analysis } from '../analysis/analysis.ts';
import { remembered } from '../base/remembered.ts';
import { continuing, counted } from '../base/text.ts';
import { BLANK, NO_TRAFFIC } from '../controllers/kit/faults.ts';
import { PIXEL_ON, PIXEL_UNKNOWN } from '../controllers/kit/screen.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import { declaredFault } from '../findings/fault.ts';
import { denies, EVERY_COMMAND, isTold, type Limitation, questionsInterpretation } from '../findings/limitation.ts';
import { type Picture, PICTURE_WORDS, sentenceOf } from './answers.ts';
import { type Cause, causesOf } from './causes.ts';
import { diagnose } from './diagnoses.ts';
import { showsInitSequence } from './ledger.ts';
import { type ModuleVariant, variantsOf } from './questions/variants.ts';

export type { Picture };

export interface Explanation {
  picture: Picture;
  /** The first answer, to follow "Picture:" and its mark. It has no full stop at its end. */
  answer: string;
  /** The most important first. */
  causes: Cause[];
  /** What the capture lacks, and the capture that would settle it. */
  limitations: Limitation[];
  /** The limitations that are reported, and then every diagnosis, whichever cause it is part of. */
  diagnoses: Diagnosis[];
}

function whyNoPixelIsKnown(analysis: Analysis): string {
  const { ops, parameters } = analysis.run.log;
  const lastWrite = ops.findLastIndex((op) => analysis.model.ops[op].writes);
  if (lastWrite < 0) return 'nothing is drawn during the capture';
  if (parameters[lastWrite] >= 0)
    return 'the visible RAM is unknown at the end, as it is after hardware scrolling. Look at an earlier moment, or capture until the next drawing';
  const advice = showsInitSequence(analysis) ? '' : '. Start it before the init sequence';
  return `the capture does not show where the data goes${advice}`;
}

/** Why the capture cannot tell, as lower-case clauses; none if it can. */
function whyUnknown(analysis: Analysis, limitations: Limitation[], isPremature: boolean): string[] {
  const { transfers, lastDrawing, unconfirmed } = analysis;
  const headlines = limitations.flatMap(({ headline }) => headline ?? []);
  if (headlines.length) return headlines;
  if (transfers.writes === 0) return ['the capture holds no write to the display'];
  if (analysis.capture.isUnfinished && !lastDrawing.dots.includes(PIXEL_ON)) return ['the display shows nothing yet'];
  if (isPremature) return ['the capture ends before anything is drawn'];
  if (lastDrawing.dots.every((pixel) => pixel === PIXEL_UNKNOWN)) return [whyNoPixelIsKnown(analysis)];
  const open = unconfirmed.find(({ weight, waived }) => weight !== 'tolerated' && !waived);
  return open ? [continuing(open.limitedBy.title)] : [];
}

/** What a reader would otherwise take "no fault found" to cover. */
function caveatOf(analysis: Analysis, diagnoses: Diagnosis[]): string | undefined {
  const { findings, lastDrawing, isWaived } = analysis;
  const waived = [...findings.map(({ rule, weight }) => ({ id: rule, weight })), ...diagnoses].filter(
    ({ id, weight }) => weight !== 'tolerated' && isWaived(id),
  );
  if (waived.length) return `This leaves out ${counted(waived.length, 'waived fault')}`;
  if (!showsInitSequence(analysis)) return 'The capture has no init sequence, so that was not checked';
  return lastDrawing.dots.includes(PIXEL_UNKNOWN) ? 'Part of the screen is not drawn in this capture' : undefined;
}

/** Whether the rest of a long file could take a diagnosis back, as a later Display On does. */
function mayYetChange({ id, step, isOutcome }: Diagnosis, { lastDrawing }: Analysis): boolean {
  const symptoms = declaredFault(id)?.symptoms ?? [];
  const isOfTheEnd = step === undefined || Boolean(isOutcome) || id === BLANK.id;
  return isOfTheEnd || symptoms.includes('part-missing') || (symptoms.includes('blank') && !lastDrawing.on);
}

function explanationOf(analysis: Analysis): Explanation {
  const told = analysis.limitations.filter(isTold);
  const { diagnoses: soFar, isPremature = false } = diagnose(analysis);
  const found = soFar.filter((diagnosis) => !(analysis.capture.isUnfinished && mayYetChange(diagnosis, analysis)));
  // A wiring error that explains all the traffic is a cause, although the probes may be crossed and not the board.
  const rewirings = told.filter(({ rewiring }) => rewiring);
  const isMerelyEmpty = ({ id, findings }: Cause): boolean =>
    isPremature && (id === NO_TRAFFIC.id || (id === BLANK.id && findings.every(({ rule }) => rule === NO_TRAFFIC.id)));
  // A pulse that the analyzer missed can look like any fault of the firmware.
  const mayLackPulses = told.some(
    (limitation) => !questionsInterpretation(limitation) && denies(limitation, { everyPulse: true }),
  );
  const resolved = causesOf(analysis, [...found, ...rewirings]);
  // A harmless outcome is only worth telling under the fault that leads to it.
  const idle = resolved.flatMap(({ diagnosis, weight }) =>
    diagnosis?.isOutcome && diagnosis.weight === 'tolerated' && weight === 'tolerated' ? diagnosis : [],
  );
  const diagnoses = found.filter((diagnosis) => !idle.includes(diagnosis));
  const all = resolved
    .filter(({ diagnosis }) => !diagnosis || !idle.includes(diagnosis))
    .map((cause): Cause =>
      mayLackPulses && cause.diagnosis && cause.weight === 'spoils'
        ? { ...cause, weight: 'risks', isGuess: true }
        : cause,
    );
  const causes = [
    ...all.filter((cause) => !isMerelyEmpty(cause)),
    ...all.filter(isMerelyEmpty).map((cause): Cause => ({ ...cause, weight: 'tolerated' })),
  ];
  const limitations = told.filter((limitation) => !rewirings.includes(limitation));
  const lead = causes.find(({ weight }) => weight === 'spoils') ?? causes.at(0);
  const unknown = whyUnknown(analysis, limitations, isPremature);
  // If the commands are uncertain, a violation cannot decide the answer. A diagnosis can: it may explain the uncertainty.
  const isHidden =
    limitations.some((limitation) => limitation.headline && denies(limitation, EVERY_COMMAND)) && !lead?.diagnosis;
  const answered = (picture: Picture, reason?: string): Explanation => ({
    picture,
    answer: [PICTURE_WORDS[picture], reason].filter(Boolean).join('. '),
    causes,
    limitations,
    diagnoses: [...told, ...diagnoses],
  });
  if (lead?.weight === 'spoils') return answered('spoiled', lead.shows);
  if (lead?.weight === 'risks' && !isHidden) {
    const proviso = mayLackPulses && lead.diagnosis ? ', unless the analyzer missed a pulse' : '';
    return answered('at-risk', `${lead.shows}${proviso}`);
  }
  return unknown.length ? answered('unknown', sentenceOf(unknown)) : answered('sound', caveatOf(analysis, diagnoses));
}

export const explain = remembered(explanationOf);

/** Apart from the rest, since it replays the capture for each variant. */
export const moduleVariants = remembered((analysis: Analysis): ModuleVariant[] => {
  const { diagnoses, picture } = explain(analysis);
  const known = [...analysis.findings, ...analysis.unconfirmed].map(({ rule }) => rule);
  return picture === 'unknown' ? [] : variantsOf(analysis, [...known, ...diagnoses.map(({ id }) => id)]);
});
