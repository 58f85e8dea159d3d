// Does the traffic make sense with one slip undone? If so, that slip is the cause, and the faults that go away are its consequences.
import type { Analysis } from '../../analysis/analysis.ts';
import { maxBy } from '../../base/arrays.ts';
import { decodeBus } from '../../bus/decode.ts';
import { moduleLinkOf } from '../../bus/link.ts';
import type { Transfers } from '../../bus/transfers.ts';
import { BLANK, SHORT_WRITE } from '../../controllers/kit/faults.ts';
import { play, type Playback } from '../../controllers/kit/run.ts';
import { CONVINCING, senseOf } from '../../detect/chips/score.ts';
import { type Diagnosis, GARBLED } from '../../findings/diagnosis.ts';
import type { FaultId } from '../../findings/fault.ts';
import { FindingLog } from '../../findings/finding-log.ts';
import { controllerOf } from '../../modules/module.ts';
import { TimingChecker } from '../../timing/checker.ts';
import type { Trace } from '../../wiring/trace.ts';
import { isOfTheBytes } from '../violations.ts';
import { hiddenAddresses, isShort, runsOf } from '../ledger.ts';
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
function nonsenseIn(playback: Playback, countsHidden: boolean): Map<FaultId, number> {
  const nonsense = new Map<FaultId, number>();
  for (const occurrences of playback.findings.byRule.values())
    if (Number.isNaN(occurrences.at(0).limit)) nonsense.set(occurrences.rule.id, occurrences.count);
  let short = 0;
  for (const run of runsOf(playback)) short += Number(run.isEnded && isShort(run));
  return nonsense.set(SHORT, short).set(HIDDEN, countsHidden ? hiddenAddresses(playback).length : 0);
}

class Trials {
  readonly trace: Trace;
  readonly transfers: Transfers;
  private readonly sense: number;
  private base: Map<FaultId, number> | undefined;

  constructor(
    private readonly analysis: Analysis,
    firstNonsense: number,
    private readonly countsHidden: boolean,
  ) {
    const { trace } = analysis.bench.signals;
    this.transfers = analysis.transfers.upTo(firstNonsense + STEPS_TO_TRY);
    const { closes, count } = this.transfers;
    const rows = count < analysis.transfers.count ? trace.rows.rowAt(closes[count - 1]) + 1 : Infinity;
    this.trace = { ...trace, rows: trace.rows.slice(0, rows) };
    this.sense = senseOf(this.transfers, analysis.bench.interpretation);
  }

  /** What a slip removes, and how well; nothing, if the traffic makes no more sense with it undone. */
  outcomeOf({ trace, transfers, keepsCommands }: Slip): { removed: FaultId[]; gain: number } | undefined {
    const { interpretation } = this.analysis.bench;
    const findings = new FindingLog(this.analysis.resolution.ps);
    const other = transfers?.(this.transfers) ?? this.decoded(trace ?? this.trace, findings);
    const gain = senseOf(other, interpretation) - this.sense;
    if (gain < -NOISE) return undefined;
    if (transfers) this.decoded(this.trace, findings);
    const [before, after] = [(this.base ??= this.asItStands()), this.nonsenseOf(other, findings)];
    const removed = [...before]
      .filter(([id, count]) => count >= (id === HIDDEN ? FEWEST_HIDDEN : 1) && (after.get(id) ?? 0) <= GONE * count)
      .map(([id]) => id);
    const isWorse = [...after].some(([id, count]) => count > (before.get(id) ?? 0));
    const convinces = gain >= CONVINCING && this.sense + gain >= CONVINCING;
    // Changed commands can remove a violation by chance. So that is enough only if the lines show the slip, or the commands stay the same.
    return convinces || (removed.length > 0 && !isWorse && (trace || keepsCommands))
      ? { removed, gain: gain + CONVINCING * removed.length }
      : undefined;
  }

  private asItStands(): Map<FaultId, number> {
    const findings = new FindingLog(this.analysis.resolution.ps);
    return this.nonsenseOf(this.decoded(this.trace, findings), findings);
  }

  private decoded(trace: Trace, findings: FindingLog): Transfers {
    const { link, address } = this.analysis.bench.interpretation;
    return decodeBus(trace, moduleLinkOf(link), new TimingChecker(undefined, findings), { address }).transfers;
  }

  private nonsenseOf(transfers: Transfers, findings: FindingLog): Map<FaultId, number> {
    const { module, run } = this.analysis;
    return nonsenseIn(play(controllerOf(module), { ...run.context, transfers }, findings), this.countsHidden);
  }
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
  if (steps.length === 0) return edge ? [edge.diagnosis] : [];
  const trials = new Trials(analysis, Math.min(...steps), countsHidden);
  const slips = [
    ...(edge ? [edge] : []),
    ...framingSlips(analysis, trials.trace),
    ...(analysis.limitations.some(({ rewiring }) => rewiring) ? [] : byteSlips(analysis, trials.transfers)),
  ];
  const outcomes = slips.flatMap((slip) => {
    const outcome = trials.outcomeOf(slip);
    return outcome ? [{ slip, ...outcome }] : [];
  });
  const best = maxBy(outcomes, ({ slip, gain }) => gain + (slip.trace ? SEEN_ON_THE_LINES : 0));
  if (!best) return edge ? [edge.diagnosis] : [];
  const { diagnosis } = best.slip;
  const explains = [...(diagnosis.explains ?? []), ...best.removed, GARBLED];
  return [{ ...diagnosis, explains, weight: best.slip.trace && !diagnosis.isGuess ? 'spoils' : 'risks' }];
}
