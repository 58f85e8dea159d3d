// The likeliest cause, in words.
import type { Finding } from '../analysis/findings.ts';
import { continuing, hex } from '../base/text.ts';
import { formatDuration } from '../base/units.ts';
import type { Described } from '../explain/causes.ts';
import { describeTransform } from '../explain/expected/fits.ts';
import { explain } from '../explain/explanation.ts';
import type { Evidence } from './evidence.ts';
import { isDifference, lengthOn, type Row } from './row.ts';
import { ITEM, type Script } from './script.ts';
import { type Both, onBoth, otherThan, type Side, SIDES } from './sides.ts';
import { culpritOf, faultsOfBadCapture, setsRegister } from './suspects.ts';
import { describeParameters, parametersBehind, wordsOn } from './words.ts';

export interface Cause {
  sentence: string;
  /** The row that it is about, if it is about one. */
  row?: Row;
}

/** `differences` are the rows that differ, those that set a register first. */
type Explainer = (evidence: Evidence, differences: Row[]) => Cause | false | undefined;

const FEW_DIFFERENCES = 3;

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
  if (good !== bad)
    return `The good capture sends “${good}”; the bad capture sends “${bad}”.${parametersBehind(scripts, row)}`;
  return scripts.good.isRun(row.from.good)
    ? `The two captures send different data in “${good}”.`
    : `The bad capture sends ${describeParameters(scripts, row)}.`;
}

const isOfData = ({ scripts }: Evidence, row: Row): boolean =>
  SIDES.every((side) => lengthOn(row, side) === 0 || scripts[side].kinds[row.from[side]] === ITEM.DATA);

function ofTransform({ scripts, screen }: Evidence, row: Row): Cause | undefined {
  const words = screen.dots > 0 && describeTransform(scripts.bad.analysis, screen.screens, screen.dots);
  return words ? { sentence: `The bad capture sends the same picture in another form. ${words}`, row } : undefined;
}

const ofRow = (evidence: Evidence, row: Row): Cause =>
  (isOfData(evidence, row) ? ofTransform(evidence, row) : undefined) ?? {
    sentence: sentenceFor(evidence.scripts, row),
    row,
  };

const ofFinding = ({ title, message }: Finding): Cause => ({
  sentence: `Only in the bad capture: ${continuing(title)}. ${message}`,
});

function ofFault({ account: { finding, diagnosis, title, says } }: Described): Cause {
  if (finding) return ofFinding(finding);
  const opening = diagnosis?.isMistake ? 'Only the bad capture has this likely mistake' : 'Only in the bad capture';
  return { sentence: `${opening}: ${continuing(title)}. ${says}` };
}

const isBadOk = ({ scripts }: Evidence): boolean => explain(scripts.bad.analysis).picture === 'sound';

/** The findings that only the bad capture has, and that can harm a picture. */
const harmfulViolations = ({ findings }: Evidence): Finding[] =>
  findings.flatMap(({ side, finding }) => (side === 'bad' && finding.weight !== 'tolerated' ? finding : []));

/** Two drivers differ in dozens of ways, and to pick one of them would only be to invent a cause. */
const areOtherDrivers = ({ scripts }: Evidence, differences: Row[]): boolean =>
  differences.length > FEW_DIFFERENCES && !scripts.bad.mayMissDrawing;

const wrongAddress: Explainer = ({ wrongAddress: address }) =>
  address && {
    sentence: `The bad capture calls I²C address ${hex(address.bad)}, which is not acknowledged. In the good capture, the display is at ${hex(address.good)}.`,
  };

const captureLimitation: Explainer = ({ limitation, screen }, differences) =>
  limitation &&
  (differences.length > 0 || !screen.isSame) && {
    sentence: `In the ${limitation.side} capture, ${limitation.limitation.headline}. The differences may not be real, so fix that capture limitation first.`,
  };

const darkBacklight: Explainer = ({ backlight, screen }) =>
  backlight?.dark === 'bad' &&
  screen.isSame && {
    sentence: `The good capture switches the backlight on (${backlight.pin} of the backpack); the bad capture leaves it off.`,
  };

const sideSetting: Explainer = (evidence, differences) => {
  const setting = evidence.sideSettings.at(0);
  if (!setting) return undefined;
  const { good, bad } = onBoth((side) => evidence.scripts[side].analysis.transfers.writes);
  // An expander or a multiplexer can only block traffic, so it cannot explain extra or changed commands.
  const blocksTraffic = bad < good && !(evidence.screen.isSame && isBadOk(evidence));
  const told = (side: Side): string =>
    setting[side].time === undefined ? 'is never written' : `is sent ${setting[side].value}`;
  return (
    (blocksTraffic || differences.length === 0) && {
      sentence: `${setting.name} ${told('good')} in the good capture, and ${told('bad')} in the bad capture.`,
    }
  );
};

/** Every command is then missing, and the bad capture's own check knows why. */
const nothingArrives: Explainer = ({ screen, scripts }) => {
  if (screen.unreached !== 'bad') return undefined;
  const cause = explain(scripts.bad.analysis).causes.at(0);
  const reason = cause ? `${cause.says} ${cause.fix}` : 'Check that capture separately.';
  return { sentence: `Nothing reaches the display in the bad capture. ${reason}` };
};

const transformedData: Explainer = (evidence, differences) =>
  differences.length > 0 &&
  differences.every((row) => isOfData(evidence, row)) &&
  ofTransform(evidence, differences[0]);

/** All that the firmware would have sent is then missing, and to put it back shows nothing. */
const spoiledAnswer: Explainer = (evidence) => {
  const cause = explain(evidence.scripts.bad.analysis).causes.find(({ diagnoses }) =>
    diagnoses.some(({ followsAnswer }) => followsAnswer),
  );
  const finding = harmfulViolations(evidence).find((violation) => violation === cause?.finding);
  return (
    finding && {
      sentence: `${ofFinding(finding).sentence} The firmware then stops after a read, so it probably got a wrong answer.`,
    }
  );
};

const bestTrial: Explainer = (evidence, differences) => {
  const culprit = culpritOf(evidence, differences);
  if (!culprit || !('row' in culprit)) return culprit && ofFault(culprit);
  const { sentence, row } = ofRow(evidence, culprit.row);
  const result = culprit.result?.account;
  return { sentence: result ? `${sentence} The result: ${continuing(result.title)}. ${result.says}` : sentence, row };
};

const garblingViolation: Explainer = (evidence) => {
  const finding = harmfulViolations(evidence).find(({ occurrences }) => occurrences.rule.corrupts);
  return finding && ofFinding(finding);
};

/** Where one setting is all that differs, that setting causes the violation. */
const otherViolation: Explainer = (evidence, differences) => {
  const finding = harmfulViolations(evidence).at(0);
  const isOneSetting = differences.length === 1 && setsRegister(evidence, differences[0]);
  return finding && (isOneSetting ? ofRow(evidence, differences[0]) : ofFinding(finding));
};

const otherSetting: Explainer = (evidence, differences) => {
  const row = differences.find((difference) => setsRegister(evidence, difference));
  return (
    row &&
    !areOtherDrivers(evidence, differences) && {
      sentence: `Both captures draw the same picture. ${sentenceFor(evidence.scripts, row)}`,
      row,
    }
  );
};

const lateStart: Explainer = (evidence, differences) => {
  const row = evidence.rows.at(0);
  return (
    evidence.scripts.bad.startsLate &&
    row?.kind === 'unseen' &&
    lengthOn(row, 'good') > lengthOn(row, 'bad') &&
    !areOtherDrivers(evidence, differences) && {
      sentence: 'The bad capture starts after the init sequence, where most faults are. Capture again from power-on.',
      row,
    }
  );
};

const shorterWait: Explainer = (evidence, differences) => {
  const wait = evidence.waits.at(0);
  return (
    wait &&
    !areOtherDrivers(evidence, differences) && {
      sentence: `Both captures draw the same picture. After ${wait.name}, the bad capture waits ${formatDuration(wait.bad.length, 3)}, where the good capture waits ${formatDuration(wait.good.length, 3)}.`,
    }
  );
};

const onlyDifference: Explainer = (evidence, differences) =>
  differences.length === 1 && ofRow(evidence, differences[0]);

const likelyMistake: Explainer = (evidence, differences) => {
  if ((differences.length === 0 && !evidence.joined) || isBadOk(evidence)) return undefined;
  const mistake = faultsOfBadCapture(evidence).find(({ account }) => account.diagnosis?.isMistake);
  return mistake && ofFault(mistake);
};

const earlyEnd: Explainer = ({ rows, joined }, differences) => {
  const row = rows.find(({ cutShort }) => cutShort);
  return (
    row &&
    differences.length === 0 &&
    !joined && {
      sentence: `Nothing differs until the ${row.cutShort} capture ends. If the fault appears later, record for longer.`,
      row,
    }
  );
};

/** What keeps the commands from reaching the display, or from being known. No trial can undo these. */
const BEFORE_TRIALS = [wrongAddress, captureLimitation, darkBacklight, sideSetting, nothingArrives, spoiledAnswer];
/** A real display also depends on what the replay does not draw, such as the contrast and the waits. */
const NOT_DRAWN = [
  garblingViolation,
  otherViolation,
  otherSetting,
  lateStart,
  shorterWait,
  onlyDifference,
  likelyMistake,
  earlyEnd,
];

export function likeliestCause(evidence: Evidence): Cause | undefined {
  const inOrder = evidence.rows.filter((row) => isDifference(row) && !row.cutShort);
  const differences = [...new Set([...inOrder.filter((row) => setsRegister(evidence, row)), ...inOrder])];
  for (const explainer of [...BEFORE_TRIALS, transformedData, bestTrial, ...NOT_DRAWN]) {
    const cause = explainer(evidence, differences);
    if (cause) return cause;
  }
  return undefined;
}
