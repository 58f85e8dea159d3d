// Two captures of one module, compared.
import type { Analysis } from '../analysis/analysis.ts';
import { backlightOf } from '../analysis/backlight.ts';
import {
  denies,
  EVERY_COMMAND,
  type Limitation,
  questionsInterpretation,
  unknownLines,
} from '../findings/limitation.ts';
import { DATA_LINES } from '../wiring/roles.ts';
import { wrongAddress } from './address.ts';
import { align } from './align.ts';
import { type Cause, likeliestCause } from './cause.ts';
import { rowsOf } from './differences.ts';
import { registerDifferences, screenDifference, type ScreenDifference, seenAt } from './ending.ts';
import type { Evidence } from './evidence.ts';
import { loneDiagnoses, loneFindings, shrunkMargins, shrunkWaits } from './margins.ts';
import { isDifference, lengthOn, type Row } from './row.ts';
import { Script } from './script.ts';
import { withRunsJoined } from './seams.ts';
import { sideSettings } from './side-chips.ts';
import { type Both, onBoth, SIDES } from './sides.ts';

export interface Comparison extends Evidence {
  /** Whether the commands, the last screen and the violated rules are the same. */
  isSame: boolean;
  cause?: Cause;
}

type Alignment = Pick<Comparison, 'scripts' | 'rows' | 'joined'>;

/** Up to so many items that differ are listed as they are. */
const FEW_ITEMS = 8;

function unprobedBits({ limitations, commands }: Analysis): number {
  const lacksLines = limitations.some((limitation) => unknownLines(limitation) & DATA_LINES);
  return lacksLines ? commands.log.unknown.reduce((all, bits) => all | bits, 0) : 0;
}

const itemsThatDiffer = (rows: Row[]): number =>
  rows
    .filter((row) => isDifference(row) && !row.cutShort)
    .reduce((sum, row) => sum + lengthOn(row, 'good') + lengthOn(row, 'bad'), 0);

export const isUnreached = ({ transfers }: Analysis): boolean => transfers.writes === 0;

function alignmentOf({ good, bad }: Both<Analysis>): Alignment {
  const inBoth = {
    lines: good.bench.signals.trace.probed & bad.bench.signals.trace.probed,
    bits: 0xff & ~unprobedBits(good) & ~unprobedBits(bad),
  };
  const plain = { good: new Script(good, inBoth), bad: new Script(bad, inBoth) };
  const rows = rowsOf(plain, align(plain));
  const rejoined =
    itemsThatDiffer(rows) > FEW_ITEMS &&
    !SIDES.some((side) => isUnreached(plain[side].analysis)) &&
    withRunsJoined(plain);
  if (!rejoined) return { scripts: plain, rows };
  const { scripts, ...joined } = rejoined;
  const joinedRows = rowsOf(scripts, align(scripts));
  const gain = itemsThatDiffer(rows) - itemsThatDiffer(joinedRows);
  return gain > FEW_ITEMS ? { scripts, rows: joinedRows, joined } : { scripts: plain, rows };
}

function lastScreens({ scripts, rows }: Alignment, limitation: Comparison['limitation']): ScreenDifference {
  const screen = screenDifference(
    onBoth((side) => seenAt(scripts[side].analysis)),
    scripts,
  );
  const unreached = SIDES.filter((side) => isUnreached(scripts[side].analysis));
  if (unreached.length === 2) return { ...screen, words: 'Nothing reaches the display in either capture.' };
  if (unreached.length === 1) {
    const words = `Nothing reaches the display in the ${unreached[0]} capture.`;
    return { ...screen, isSame: false, unreached: unreached[0], words };
  }
  const missedSome = rows.some(({ kind }) => kind === 'unseen');
  const guessed =
    limitation?.side ??
    SIDES.find(
      (side) => missedSome && scripts[side].hasBlindSpot && scripts[side].analysis.run.finalState.assumed !== 0,
    );
  if (screen.isSame || screen.undrawn || !guessed || rows.some(isDifference)) return screen;
  const words = `The screens cannot be compared, because the ${guessed} capture does not show everything that its picture depends on.`;
  return { ...screen, marks: screen.marks.fill(0), dots: 0, isSame: true, words };
}

function darkBacklight(analyses: Both<Analysis>): Comparison['backlight'] {
  const { good, bad } = onBoth((side) => backlightOf(analyses[side].bench));
  return good && bad && good.isOn !== bad.isOn ? { pin: bad.pin, dark: good.isOn ? 'bad' : 'good' } : undefined;
}

function hidesCommands(limitation: Limitation, analysis: Analysis): boolean {
  // Frames that all get a NACK cannot identify a module, but they do show that nothing arrived.
  if (questionsInterpretation(limitation) && isUnreached(analysis) && analysis.run.nacks.length > 0) return false;
  return limitation.headline !== undefined && denies(limitation, EVERY_COMMAND);
}

export function comparisonOf(analyses: Both<Analysis>): Comparison {
  const alignment = alignmentOf(analyses);
  const { scripts, rows, joined } = alignment;
  const address = wrongAddress(analyses);
  const [limitation] = SIDES.filter((side) => side === 'good' || !address).flatMap((side) =>
    analyses[side].limitations
      .filter((limitation) => hidesCommands(limitation, analyses[side]))
      .map((limitation) => ({ side, limitation })),
  );
  const evidence = {
    ...alignment,
    screen: lastScreens(alignment, limitation),
    backlight: darkBacklight(analyses),
    registers: limitation ? [] : registerDifferences(scripts),
    sideSettings: sideSettings(analyses),
    wrongAddress: address,
    findings: loneFindings(analyses),
    diagnoses: loneDiagnoses(analyses),
    waits: shrunkWaits(scripts),
    margins: shrunkMargins(analyses),
    limitation,
  };
  const isSame =
    evidence.screen.isSame &&
    !evidence.backlight &&
    !address &&
    !joined &&
    evidence.sideSettings.length === 0 &&
    !rows.some(isDifference) &&
    evidence.findings.length === 0;
  return { ...evidence, isSame, cause: likeliestCause(evidence) };
}
