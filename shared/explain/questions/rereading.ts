// Does the traffic make sense with one slip undone? If so, that slip is the cause, and the faults that go away are its consequences.
import type { Analysis } from '../../analysis/analysis.ts';
import { changesLines, type Edited, type Part, replayWith, rowsOfPart, SAME_LINES } from '../../analysis/edited.ts';
import { maxBy } from '../../base/arrays.ts';
import { BLANK, SHORT_WRITE } from '../../controllers/kit/faults.ts';
import { CONVINCING, senseOf } from '../../detect/chips/score.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { FaultId } from '../../findings/fault.ts';
import { controllerOf } from '../../modules/module.ts';
import { hiddenAddresses, isShort, runsOf } from '../ledger.ts';
import { isOfTheBytes } from '../violations.ts';
import { byteSlips } from './byte-slips.ts';
import { framingSlips, otherEdge } from './framing-slips.ts';
import type { Slip } from './slip.ts';

/** In bits: enough to rank any slip that the lines show above one that only the bytes suggest. */
const SEEN_ON_THE_LINES = 1000;
/** A trial goes on for so many steps past the first nonsense. */
const STEPS_TO_TRY = 20_000;
/** Nonsense is gone once no more than this share of it is left. */
const GONE = 1 / 4;
/** In bits: a change must not make the traffic less like the controller's by more than this. */
const NOISE = 3;
/** Fewer bytes than this may move into the visible area by chance. */
const FEWEST_HIDDEN = 3;
/** Short writes and hidden data count as nonsense too, under the ids of the diagnoses that report them. */
const [SHORT, HIDDEN] = [SHORT_WRITE.id, BLANK.id];

/** Counts each kind of nonsense. Timing violations are left out, because undoing a slip does not change them. */
function nonsenseIn({ analysis: { run }, carried }: Edited, countsHidden: boolean): Map<FaultId, number> {
  const nonsense = new Map<FaultId, number>();
  for (const occurrences of [...run.findings.byRule.values(), ...carried.map((finding) => finding.occurrences)])
    if (Number.isNaN(occurrences.at(0).limit)) nonsense.set(occurrences.rule.id, occurrences.count);
  let short = 0;
  for (const dataRun of runsOf(run)) short += Number(dataRun.isEnded && isShort(dataRun));
  return nonsense.set(SHORT, short).set(HIDDEN, countsHidden ? hiddenAddresses(run).length : 0);
}

/** Gives a function that rates a slip: how much more sense `part` makes with the slip undone, if any. */
function rater(analysis: Analysis, part: Part, countsHidden: boolean): (slip: Slip) => number | undefined {
  const { interpretation } = analysis.bench;
  const sense = senseOf(analysis.transfers.upTo(part.to), interpretation);
  const unedited = new Map<boolean, Map<FaultId, number>>();
  return ({ edit, keepsCommands }) => {
    const edited = replayWith(analysis, edit, part);
    const gain = senseOf(edited.analysis.transfers, interpretation) - sense;
    if (gain < -NOISE) return undefined;
    const isOnLines = changesLines(edit);
    const before =
      unedited.get(isOnLines) ?? nonsenseIn(replayWith(analysis, isOnLines ? SAME_LINES : {}, part), countsHidden);
    unedited.set(isOnLines, before);
    const after = nonsenseIn(edited, countsHidden);
    const removed = [...before].filter(
      ([id, count]) => count >= (id === HIDDEN ? FEWEST_HIDDEN : 1) && (after.get(id) ?? 0) <= GONE * count,
    );
    const isWorse = [...after].some(([id, count]) => count > (before.get(id) ?? 0));
    const convinces = gain >= CONVINCING && sense + gain >= CONVINCING;
    // Changed commands can remove a violation by chance. So that is enough only if the lines show the slip, or the commands stay the same.
    const helps = convinces || (removed.length > 0 && !isWorse && (isOnLines || keepsCommands));
    return helps ? gain + CONVINCING * removed.length + (isOnLines ? SEEN_ON_THE_LINES : 0) : undefined;
  };
}

/** `isBlank` if nothing shows. */
export function readOtherwise(analysis: Analysis, isBlank: boolean): Diagnosis[] {
  const { run, model, transfers, bench } = analysis;
  if (transfers.writes === 0) return [];
  // A graphic driver may well draw a second page outside the visible area.
  const countsHidden =
    isBlank || (!controllerOf(analysis.module).cell && model.textLayer?.(run.finalState, run.log) !== undefined);
  const violations = [...analysis.findings, ...analysis.unconfirmed].filter(
    (finding) => !finding.tolerance && isOfTheBytes(finding, analysis),
  );
  const steps = violations.map(({ occurrences }) => occurrences.steps[0]);
  for (const dataRun of runsOf(run))
    if (dataRun.isEnded && isShort(dataRun) && !dataRun.target?.isOpenEnded && steps.push(dataRun.last)) break;
  if (senseOf(transfers, bench.interpretation) < CONVINCING || (countsHidden && hiddenAddresses(run).length > 0))
    steps.push(0);

  const edge = otherEdge(analysis);
  const edgeAlone = edge ? [{ ...edge.diagnosis, edit: edge.edit }] : [];
  if (steps.length === 0) return edgeAlone;

  const part = { from: 0, to: Math.min(transfers.count, Math.min(...steps) + STEPS_TO_TRY) };
  const slips = [
    ...(edge ? [edge] : []),
    ...framingSlips(analysis, rowsOfPart(bench.signals.trace, transfers, part)),
    ...(analysis.limitations.some(({ rewiring }) => rewiring) ? [] : byteSlips(analysis, part)),
  ];
  const rate = rater(analysis, part, countsHidden);
  const rated = slips.flatMap((slip) => [rate(slip)].flatMap((gain) => (gain === undefined ? [] : { ...slip, gain })));
  const best = maxBy(rated, ({ gain }) => gain);
  if (!best) return edgeAlone;
  const { diagnosis, edit } = best;
  return [{ ...diagnosis, edit, garbles: true, weight: changesLines(edit) && !diagnosis.isGuess ? 'spoils' : 'risks' }];
}
