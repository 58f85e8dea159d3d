// The likeliest cause, in words.
import type { Finding } from '../analysis/findings.ts';
import { limitOf } from '../explain/violations.ts';
import { maxBy } from '../base/arrays.ts';
import { continuing } from '../base/text.ts';
import { formatDuration } from '../base/units.ts';
import type { Screen } from '../controllers/kit/screen.ts';
import { screenDifference } from './ending.ts';
import type { Evidence } from './evidence.ts';
import { isDifference, lengthOn, type Row } from './row.ts';
import { ITEM, type Script } from './script.ts';
import { type Both, onBoth, otherThan, type Side, SIDES } from './sides.ts';
import { meantScreen, screenWithout } from './trial.ts';
import { describeParameters, wordsOn } from './words.ts';
import { explain } from '../explain/explanation.ts';

export interface Cause {
  sentence: string;
  /** The row that it is about, if it is about one. */
  row?: Row;
}

/** The steps that may be replayed in trials, and the trials. */
const [MOST_STEPS, MOST_TRIALS] = [1_500_000, 24];
const FEW_SUSPECTS = 3;
const MOSTLY_FIXED = 0.5;
const BYTES_TO_TELL_ORDER = 64;

function sendsElsewhere(scripts: Both<Script>, row: Row, side: Side): boolean {
  const other = scripts[otherThan(side)];
  return lengthOn(row, side) > 1 || other.hasBlindSpot || other.has(scripts[side].keys[row.from[side]]);
}

function sentenceFor(scripts: Both<Script>, row: Row): string {
  const { good, bad } = onBoth((side) => wordsOn(scripts, row, side));
  const lack = (side: Side): string =>
    sendsElsewhere(scripts, row, side) ? 'does not send it at that point' : 'never sends it';
  if (row.kind === 'missing') return `The good capture sends “${good}”; the bad capture ${lack('good')}.`;
  if (row.kind === 'extra') return `The bad capture sends “${bad}”; the good capture ${lack('bad')}.`;
  if (row.kind === 'moved')
    return `The bad capture sends “${good}” ${row.isEarlier ? 'earlier' : 'later'} than the good capture does.`;
  if (row.kind === 'unaligned')
    return 'The two captures have too little in common to find a cause. Check each capture and its wiring separately.';
  if (good !== bad) return `The good capture sends “${good}”; the bad capture sends “${bad}”.`;
  return scripts.good.isRun(row.from.good)
    ? `The two captures send different data in “${good}”.`
    : `The bad capture sends ${describeParameters(scripts, row)}.`;
}

const ofRow = ({ scripts }: Evidence, row: Row | undefined): Cause | undefined =>
  row && { sentence: sentenceFor(scripts, row), row };

function setsRegister({ registers }: Evidence, { from, to }: Row): boolean {
  return registers.some((register) =>
    SIDES.some(
      (side) =>
        register[side].setBy !== undefined && register[side].setBy >= from[side] && register[side].setBy < to[side],
    ),
  );
}

/** The first finding that only the bad capture has, and that can harm a picture. */
function ofViolation({ findings }: Evidence, isSuspect: (finding: Finding) => boolean = () => true): Cause | undefined {
  const { finding } =
    findings.find((lone) => lone.side === 'bad' && lone.finding.weight !== 'tolerated' && isSuspect(lone.finding)) ??
    {};
  return finding && { sentence: `Only in the bad capture: ${continuing(finding.title)}. ${finding.message}` };
}

const garbles = ({ occurrences }: Finding): boolean => occurrences.rule.corrupts === true;

function ofSideSetting({ sideSettings: [setting] }: Evidence): Cause | undefined {
  const told = (side: Side): string =>
    setting[side].time === undefined ? 'is never written' : `is sent ${setting[side].value}`;
  return (
    setting && {
      sentence: `${setting.name} ${told('good')} in the good capture, and ${told('bad')} in the bad capture.`,
    }
  );
}

function ofMistake({ scripts: { good, bad } }: Evidence): Cause | undefined {
  const mistake = explain(bad.analysis).diagnoses.find(
    ({ id, isMistake }) => isMistake && !explain(good.analysis).diagnoses.some((diagnosis) => diagnosis.id === id),
  );
  return mistake && { sentence: `Only the bad capture has this likely mistake: ${continuing(mistake.title)}.` };
}

/** For screens that differ only in what the RAM holds. */
function ofData(evidence: Evidence, differences: Row[]): Cause | undefined {
  const { scripts } = evidence;
  const hasData = (row: Row, side: Side): boolean =>
    lengthOn(row, side) > 0 && scripts[side].kinds[row.from[side]] === ITEM.DATA;
  const row = differences.find((difference) => SIDES.some((side) => hasData(difference, side)));
  if (row?.kind === 'changed' && evidence.screen.screens.bad.rgb) {
    const { good, bad } = onBoth((side) => scripts[side].bytesOf(row.from[side]));
    if (bad.length >= BYTES_TO_TELL_ORDER && bad.every((byte, at) => byte === (good[at ^ 1] ?? byte)))
      return { sentence: 'The bad capture sends the two bytes of each pixel in the opposite order.', row };
  }
  return ofRow(evidence, row);
}

/** Tries changes to the bad capture, to see which brings its screen most of the way to the good one. */
class Trials {
  private readonly target: Screen;

  constructor(private readonly evidence: Evidence) {
    const { scripts, rows, screen } = evidence;
    const { analysis, firstSteps } = scripts.good;
    // Ignore what the good capture draws after the bad capture has ended.
    const cut = rows.find(({ cutShort }) => cutShort === 'bad');
    this.target = cut ? analysis.screenOf(analysis.replay.stateAfter(firstSteps[cut.from.good])) : screen.screens.good;
  }

  distanceOf(bad: Screen): number {
    const { dots, marks } = screenDifference({ good: this.target, bad }, this.evidence.scripts);
    return dots + (this.target.on === bad.on ? 0 : 2 * marks.length);
  }

  fixes(before: Screen, after: Screen): boolean {
    const distance = this.distanceOf(before);
    return distance > 0 && this.distanceOf(after) <= MOSTLY_FIXED * distance;
  }

  rowThatFixes(meant: Screen, suspects: Row[]): Row | undefined {
    const { scripts } = this.evidence;
    const tried = suspects
      .filter(({ kind }) => kind !== 'moved' && kind !== 'unaligned')
      .slice(0, Math.min(MOST_TRIALS, Math.floor(MOST_STEPS / scripts.bad.analysis.transfers.count)))
      .map((row) => ({ row, screen: screenWithout(scripts, row) }));
    const best = maxBy(tried, ({ screen }) => -this.distanceOf(screen));
    return best && this.fixes(meant, best.screen) ? best.row : undefined;
  }
}

function ofOtherScreen(evidence: Evidence, differences: Row[], suspects: Row[]): Cause | undefined {
  const { good, bad } = onBoth((side) => evidence.scripts[side].analysis);
  const trials = new Trials(evidence);
  const [seen, meant] = [evidence.screen.screens.bad, meantScreen(bad)];
  if (trials.distanceOf(seen) === 0) return undefined;
  // The replay takes the bytes as they were sent, so no AC timing violation can have changed its picture.
  const isOfProtocol = (finding: Finding): boolean => !limitOf(finding, bad);
  const garbling = ofViolation(evidence, (finding) => garbles(finding) && isOfProtocol(finding));
  if (garbling && trials.fixes(seen, meant)) return garbling;
  const fixingRow = trials.rowThatFixes(meant, suspects);
  const isInRam = trials.fixes(meant, bad.screenOf({ ...bad.run.finalState, ram: good.run.finalState.ram }));
  const ofRam = isInRam ? ofData(evidence, differences) : undefined;
  if (fixingRow) return ofRam?.row === fixingRow ? (ofMistake(evidence) ?? ofRam) : ofRow(evidence, fixingRow);
  return (
    garbling ??
    (suspects.length === 1 ? undefined : (ofViolation(evidence, isOfProtocol) ?? ofMistake(evidence) ?? ofRam)) ??
    ofRow(evidence, suspects[0])
  );
}

/** A real display also depends on what the replay does not draw, such as the contrast and the waits. */
function ofSameScreen(evidence: Evidence, suspects: Row[]): Cause | undefined {
  const { scripts, rows, waits, joined } = evidence;
  const violation = ofViolation(evidence);
  const setting = ofRow(
    evidence,
    suspects.find((row) => setsRegister(evidence, row)),
  );
  if (violation) return ofViolation(evidence, garbles) ?? (suspects.length === 1 ? setting : undefined) ?? violation;
  const { picture } = explain(scripts.bad.analysis);
  const mistake = picture === 'sound' ? undefined : ofMistake(evidence);
  // Two drivers differ in dozens of ways, and to pick one of them would only be to invent a cause.
  if (suspects.length > FEW_SUSPECTS && !scripts.bad.mayMissDrawing) return mistake;
  if (setting) return { ...setting, sentence: `Both captures draw the same picture. ${setting.sentence}` };
  if (scripts.bad.startsLate && rows[0]?.kind === 'unseen' && lengthOn(rows[0], 'good') > lengthOn(rows[0], 'bad'))
    return {
      sentence: 'The bad capture starts after the init sequence, where most faults are. Capture again from power-on.',
      row: rows[0],
    };
  const [wait] = waits;
  if (wait)
    return {
      sentence: `Both captures draw the same picture. After ${wait.name}, the bad capture waits ${formatDuration(wait.bad.length, 3)}, where the good capture waits ${formatDuration(wait.good.length, 3)}.`,
    };
  if (suspects.length === 1) return ofRow(evidence, suspects[0]);
  if (suspects.length || joined) return mistake;
  const cut = rows.find(({ cutShort }) => cutShort);
  return (
    cut && {
      sentence: `Nothing differs until the ${cut.cutShort} capture ends. If the fault appears later, record for longer.`,
      row: cut,
    }
  );
}

export function likeliestCause(evidence: Evidence): Cause | undefined {
  const { rows, screen, limitation, backlight } = evidence;
  const differences = rows.filter((row) => isDifference(row) && !row.cutShort);
  if (limitation && (differences.length > 0 || !screen.isSame))
    return {
      sentence: `In the ${limitation.side} capture, ${limitation.limitation.headline}. The differences may not be real, so fix that capture limitation first.`,
    };
  if (backlight?.dark === 'bad' && screen.isSame)
    return {
      sentence: `The good capture switches the backlight on (${backlight.pin} of the backpack); the bad capture leaves it off.`,
    };
  const isOk = screen.isSame && explain(evidence.scripts.bad.analysis).picture === 'sound';
  if (evidence.sideSettings.length > 0 && (!isOk || differences.length === 0)) {
    const { good, bad } = onBoth((side) => evidence.scripts[side].analysis.transfers.writes);
    // An expander or a multiplexer can only block traffic, so it cannot explain extra or changed commands.
    if (bad < good || differences.length === 0) return ofSideSetting(evidence);
  }
  const suspects = [...new Set([...differences.filter((row) => setsRegister(evidence, row)), ...differences])];
  return (
    (screen.isSame ? undefined : ofOtherScreen(evidence, differences, suspects)) ?? ofSameScreen(evidence, suspects)
  );
}
