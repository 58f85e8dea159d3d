// The one score: how much likelier the bytes of an interpretation are from its chip’s driver than from chance, in bits.
import { range } from '../../base/arrays.ts';
import { transfersOf } from '../../bus/decode.ts';
import { moduleLinkOf } from '../../bus/link.ts';
import { EVENT, READ, RS_HIGH, Transfers } from '../../bus/transfers.ts';
import type { Controller } from '../../controllers/kit/controller.ts';
import { RS_BIT } from '../../controllers/kit/likelihood.ts';
import { controllerOf } from '../../modules/module.ts';
import { excerptFor, type Banks, EXCERPT_ROWS, type Interpretation, signalsOf } from '../interpretation.ts';
import { fetching } from './fetching.ts';

export interface ScoredInterpretation extends Interpretation {
  /** How well the traffic suits this interpretation, in bits, to rank it among others. */
  score: number;
  /** The bits by which the traffic favours it over no display, less those that the search was free to choose. */
  evidence: number;
  /** Whether the search that found it may have missed a better one. */
  isShaky?: boolean;
}

/** A score that chance does not reach under one wiring. */
export const CONVINCING = 20;
/** A score high enough to stop searching. */
export const DECISIVE = 2 * CONVINCING;
/** The price, in bits, of supposing that some line gates the strobe. */
export const GATE_COST = 4;

export const SCORED_WRITES = 700;
const LONGEST_SCORED_RUN = 4;
/** A 4-bit bus does not use D0-D3. */
const LOW_NIBBLE = 0x0f;

export const byScore = (interpretations: ScoredInterpretation[]): ScoredInterpretation[] =>
  interpretations.toSorted((a, b) => b.score - a.score);

/** The same interpretation, with more bits for it. */
export const raised = (
  interpretation: ScoredInterpretation,
  score: number,
  evidence = score,
): ScoredInterpretation => ({
  ...interpretation,
  score: interpretation.score + score,
  evidence: interpretation.evidence + evidence,
});

/** The writes worth scoring. Of a graphic module's long runs of pixels, only the first few say anything. */
export function condensed(words: Int32Array, { cell, commandLevel }: Controller, most = SCORED_WRITES): Int32Array {
  const kept: number[] = [];
  let run = 0;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    run = Number((word & RS_BIT) !== 0) === commandLevel ? 0 : run + 1;
    if (!cell && run > LONGEST_SCORED_RUN) continue;
    kept.push(word);
    if (!cell && run === 0 && endsInRepeatedPair(kept)) kept.length -= 2;
    if (kept.length === most) break;
  }
  return Int32Array.from(kept);
}

/** A screen may be cleared with one command for each byte. */
function endsInRepeatedPair(words: number[]): boolean {
  const from = words.length - 2 * LONGEST_SCORED_RUN;
  if (from < 0) return false;
  for (let index = from + 2; index < words.length; index++) if (words[index] !== words[index - 2]) return false;
  return true;
}

/** The writes that an interpretation gives, as its controller is asked to judge them. */
export interface Writes {
  words: Int32Array;
  /** The score of these words, or of an altered copy. */
  rate(words: Int32Array): number;
  /** The bits of evidence against a display that the reads between them give. */
  strangeness: number;
  /** The bits for or against the module having several chips. */
  chips: number;
}

/** In bits: for a module of several chips if each one is written to, and against it if not. */
const EVERY_CHIP = 12;
const FEWEST_WRITES_TO_A_CHIP = 6;

function chipEvidence({ chips, flags }: Transfers, { link, pins }: Interpretation): number {
  const pickers = moduleLinkOf(link).pins.filter(({ picksChipAs }) => picksChipAs);
  if (!chips || pickers.length === 0) return 0;
  const isWritten = (chip: number): boolean =>
    chips.filter((reached, step) => reached === 1 << chip && flags[step] === RS_HIGH).length >= FEWEST_WRITES_TO_A_CHIP;
  if (pickers[0].picksChipAs === 'strobe') return isWritten(0) && isWritten(1) ? EVERY_CHIP : -EVERY_CHIP;
  // A further chip shows by its own select, or else by data for it.
  const further = pickers.filter(({ isRequired }) => !isRequired);
  if (further.length === 0) return 0;
  return further.every(({ role }) => pins[role]) || range(pickers.length).every(isWritten) ? EVERY_CHIP : -EVERY_CHIP;
}

export function transfersUnder(capture: Banks, interpretation: Interpretation): Transfers {
  return transfersOf(
    signalsOf(capture, interpretation).trace,
    moduleLinkOf(interpretation.link),
    interpretation.address,
  );
}

/** Each write's byte, with `RS_BIT`. */
function writtenWords({ flags, values, count }: Transfers): Int32Array {
  const words = new Int32Array(count);
  let writes = 0;
  for (let step = 0; step < count; step++) {
    if (!(flags[step] & (READ | EVENT))) words[writes++] = values[step] | (flags[step] & RS_HIGH ? RS_BIT : 0);
  }
  return words.subarray(0, writes);
}

/** `capture` should be an excerpt. */
export const writesOf = (capture: Banks, interpretation: Interpretation): Writes =>
  writesIn(transfersUnder(capture, interpretation), interpretation);

/** How much the first transfers look like the controller's, in bits. */
export function senseOf(transfers: Transfers, interpretation: Interpretation): number {
  const { words, rate } = writesIn(transfers.upTo(EXCERPT_ROWS), interpretation);
  return rate(words);
}

export function writesIn(transfers: Transfers, interpretation: Interpretation): Writes {
  const controller = controllerOf(interpretation.module);
  const asNibbles = (words: Int32Array): number =>
    controller.plausibility({ words: words.map((word) => word & ~LOW_NIBBLE), count: words.length, fourBit: true });
  const asBytes = (words: Int32Array): number =>
    controller.plausibility({ words, count: words.length, fourBit: false });
  const asEither = (words: Int32Array): number => Math.max(asBytes(words), asNibbles(words));
  return {
    words: condensed(writtenWords(transfers), controller),
    strangeness: fetching(transfers),
    chips: chipEvidence(transfers, interpretation),
    rate: !moduleLinkOf(interpretation.link).allowsFourBits
      ? asBytes
      : controller.usesUpperLinesOnly?.(transfers)
        ? asNibbles
        : asEither,
  };
}

/** `capture` should be an excerpt. */
export function scored(capture: Banks, interpretation: Interpretation): ScoredInterpretation {
  return scoredBy(writesOf(capture, interpretation), interpretation);
}

export const scoredOnExcerpt = (capture: Banks, interpretation: Interpretation): ScoredInterpretation =>
  scored(excerptFor(capture, interpretation), interpretation);

/** For a caller that already has the interpretation's writes. */
export function scoredBy(
  { words, rate, strangeness, chips }: Writes,
  interpretation: Interpretation,
): ScoredInterpretation {
  const score = rate(words) + chips;
  return { ...interpretation, score, evidence: score - strangeness };
}
