// What is remembered is a hint, and is checked against the traffic: it is used, questioned or dropped.
import type { Analysis } from '../analysis/analysis.ts';
import { prepare } from '../analysis/prepare.ts';
import type { Setup } from '../analysis/setup.ts';
import { CONVINCING, scoredOnExcerpt } from '../detect/chips/score.ts';
import { detect, type Detection, NotUnderstood } from '../detect/detect.ts';
import { type Interpretation, mapOf } from '../detect/interpretation.ts';
import { orRejection } from '../detect/rejection.ts';
import { controllerOf, isSameKind } from '../modules/module.ts';
import { rolesIn } from '../wiring/roles.ts';
import { infoOf, type Loaded, type Opened, openUnder } from './opened.ts';
import { harmIn } from './progress.ts';
import type { Carried, Standing } from './protocol.ts';
import { type Confirmed, partOf } from './remembered.ts';

/** What the traffic says with no hint at all. */
interface Guess extends Detection {
  score: number;
}

function guessFor({ capture: raw }: Loaded, analysis: Analysis): Guess | undefined {
  const { skipChannels, ...setup } = analysis.setup;
  const { capture } = skipChannels ? prepare(raw, setup) : analysis;
  const found = orRejection(() => detect(capture, {}));
  if (found instanceof NotUnderstood) return undefined;
  return { ...found, score: scoredOnExcerpt(capture, found.interpretation).score };
}

/** A hint beside the guess, which is left out if the traffic alone shows no display. */
interface Evidence {
  opened: Opened;
  analysis: Analysis;
  score: number;
  guess?: Guess;
}

type Judgement = Standing | 'contradicted';

function isWiredAlike(remembered: Interpretation, found: Interpretation): boolean {
  const [ours, theirs] = [remembered, found].map(mapOf);
  return remembered.address === found.address && rolesIn(theirs).every((role) => theirs[role] === ours[role]);
}

/** For a hint that the guess disagrees with. */
function byScore(score: number, guess: Guess): Judgement {
  const lead = guess.score - score;
  if (lead > CONVINCING) return 'contradicted';
  return score < CONVINCING || (lead > 0 && guess.confidence === 'likely') ? 'doubtful' : 'fits';
}

function judgeWiring({ analysis, score, guess }: Evidence): Judgement {
  if (!guess) return score >= CONVINCING ? 'fits' : 'doubtful';
  return isWiredAlike(analysis.detection.interpretation, guess.interpretation) ? 'fits' : byScore(score, guess);
}

function judgeModule({ opened, analysis: { module, setup }, score, guess }: Evidence): Judgement {
  const { standsIn } = controllerOf(module);
  if (!guess) return score < 0 && !standsIn ? 'doubtful' : 'fits';
  const guessed = guess.interpretation.module;
  if (guessed.id === module.id) return 'fits';
  // A generic module fits any traffic, but hides the checks of a listed one. A user's own file has checks too.
  const isGeneric = standsIn !== undefined && typeof setup.module === 'string';
  if (isGeneric && guess.score >= CONVINCING) return 'contradicted';
  if (standsIn === 'list') return guess.score >= CONVINCING ? 'doubtful' : 'fits';
  if (!isSameKind(guessed, module) && guess.score > score) return byScore(score, guess);
  // Among relatives, the traffic cannot tell another display from a driver that is set up for another display.
  const harm = harmIn(opened);
  const asGuessed = (): Opened => openUnder(opened.loaded, { ...setup, module: guessed.id }, NOTHING_CARRIED);
  return harm > 0 && harmIn(asGuessed()) < harm ? 'doubtful' : 'fits';
}

const NOTHING_CARRIED: Carried = { isSetupRemembered: false };

/** `isOverruled` tells whether the user has already preferred the setup's module to a guess. */
export function openRecalled(
  loaded: Loaded,
  setup: Setup,
  carried: Carried,
  confirmed: Confirmed,
  isOverruled: (guess: Guess) => boolean = () => false,
): Opened {
  const { map, i2cAddress, skipChannels, ...unwired } = setup;
  const isWiringHint = !confirmed.wiring && (map ?? i2cAddress) !== undefined;
  const isModuleHint = !confirmed.module && setup.module !== undefined;
  const marked = (wiring: Standing, module: Standing): Carried => ({
    ...carried,
    rememberedWiring: isWiringHint ? wiring : undefined,
    rememberedModule: isModuleHint ? module : undefined,
  });
  const opened = openUnder(loaded, setup, marked('fits', 'fits'));
  const analysis = opened.results?.analysis;
  // The same channel names may be on another bench today.
  if (!analysis) {
    const afresh = Object.keys(setup).length > 0 && openUnder(loaded, {}, { ...NOTHING_CARRIED, unfitting: setup });
    return afresh && (afresh.results || carried.isSetupRemembered) ? afresh : opened;
  }
  if (!isWiringHint && !isModuleHint && !skipChannels) return opened;

  const guess = guessFor(loaded, analysis);
  const { score } = scoredOnExcerpt(analysis.capture, analysis.detection.interpretation);
  const evidence = { opened, analysis, score, guess };
  const ofModule = isModuleHint ? judgeModule(evidence) : 'fits';
  const module = ofModule !== 'fits' && guess && isOverruled(guess) ? 'fits' : ofModule;
  // A module with no controller model gives no score to judge its wiring by.
  const canJudgeWiring = controllerOf(analysis.module).standsIn !== 'list';
  const wiring =
    canJudgeWiring && (isWiringHint || (skipChannels && !confirmed.wiring)) ? judgeWiring(evidence) : 'fits';
  if (module === 'contradicted' || wiring === 'contradicted') {
    // The supply and the options belong to the display, and are dropped with it.
    const isSameDisplay = confirmed.module || (guess && isSameKind(guess.interpretation.module, analysis.module));
    const kept = module !== 'contradicted' && isSameDisplay ? unwired : partOf(setup, true);
    const isSetupRemembered = carried.isSetupRemembered && Object.keys(kept).length > 0;
    return openRecalled(loaded, kept, { ...carried, isSetupRemembered, unfitting: setup }, confirmed, isOverruled);
  }
  return module === 'fits' && wiring === 'fits' ? opened : openUnder(loaded, setup, marked(wiring, module));
}

/** Opens the capture that takes the place of `earlier`, whose setup is the hint. Waivers are only offered. */
export function openAfter(loaded: Loaded, earlier: Opened): Opened {
  const { setup: { ignore, ...setup } = {}, isSetupRemembered = false, rememberedModule } = infoOf(earlier) ?? {};
  const before = earlier.results?.analysis;
  const carried = { isSetupRemembered, withheld: ignore && { ignore } };
  const isOverruled = ({ interpretation }: Guess): boolean =>
    before !== undefined &&
    rememberedModule !== 'doubtful' &&
    guessFor(earlier.loaded, before)?.interpretation.module.id === interpretation.module.id;
  const opened = openRecalled(loaded, setup, carried, {}, isOverruled);
  const after = opened.results?.analysis;
  if (before?.detection.confidence !== 'likely' || setup.module || after?.module.id === before.module.id) return opened;
  // A good guess outlasts a capture that shows too little to make one, such as a capture with no init sequence.
  const isTelling = after?.detection.confidence === 'likely' && !controllerOf(after.module).standsIn;
  if (isTelling) return opened;
  const kept = openRecalled(loaded, { ...setup, module: before.module.id }, carried, {});
  return kept.results?.analysis.module.id === before.module.id ? kept : opened;
}
