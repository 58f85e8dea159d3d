import type { Analysis } from '../analysis/analysis.ts';
import { bothPictures, loneCaption } from '../analysis/received.ts';
import { mapOf, type Reading } from '../detect/reading.ts';
import { linksOf } from '../modules/module.ts';
import { describeAdvice, describeFrames, describeSettings, describeUndecided, verdictOf } from '../report/report.ts';
import type { CaptureInfo, Overview, ReadingView } from './protocol.ts';
import { betterFit } from './remembered.ts';
import { explain } from '../explain/explanation.ts';
import { unseenCauses } from '../explain/unseen.ts';
import type { Finding } from '../analysis/findings.ts';

function readingView(analysis: Analysis, reading: Reading): ReadingView {
  return { module: reading.module, map: mapOf(reading), screen: analysis.screenUnder(reading) };
}

/** The occurrences stay with the engine: there may be millions. */
const plain = <Own extends Finding>(finding: Own): Omit<Own, 'occurrences'> => ({ ...finding, occurrences: undefined });

export function overviewOf(analysis: Analysis, info: CaptureInfo): Overview {
  const { module, detection, transfers, timing, notMeasurable, guesses, assumptions, notes } = analysis;
  const { reading, alternatives, isModuleGuessed, isWiringGuessed } = detection;
  const { picture, answer, causes, doubts } = explain(analysis);
  const undecided = describeUndecided(analysis);
  const fit = info.isSetupRemembered && !isModuleGuessed ? betterFit(analysis) : undefined;
  return {
    ...info,
    module,
    bus: reading.link.bus,
    link: linksOf(module).indexOf(reading.link),
    vdd: analysis.bench.vdd,
    map: mapOf(reading),
    pinnedSetup: analysis.pinnedSetup(),
    isModuleGuessed,
    isWiringGuessed,
    betterFit: fit && readingView(analysis, fit),
    readings: alternatives.length ? [reading, ...alternatives].map((own) => readingView(analysis, own)) : [],
    resolution: analysis.resolution.ps,
    steps: transfers.count,
    frames: describeFrames(analysis),
    turns: analysis.model.turns?.(analysis.run.finalState),
    canDropWrites: analysis.canDropWrites,
    endsDiffering: bothPictures(analysis) !== undefined,
    caption: loneCaption(analysis),
    verdict: verdictOf(analysis),
    picture,
    answer,
    causes: causes.map((own) => ({
      ...own,
      finding: own.finding && plain(own.finding),
      findings: own.findings.map(plain),
    })),
    doubts,
    findings: analysis.findings.map(plain),
    unproved: analysis.unproved.map(plain),
    settings: describeSettings(analysis),
    undecided,
    undecidedRules: analysis.unresolved.map(({ rule }) => rule),
    shortWaits: analysis.findings
      .filter(
        ({ rule, occurrences }) =>
          !Number.isNaN(occurrences.at(0).limit) && !timing.some(({ symbol }) => symbol === rule),
      )
      .map(({ rule }) => rule),
    unseen: unseenCauses(analysis),
    advice: describeAdvice(analysis).filter((line) => line !== undecided),
    timing,
    notMeasurable,
    guesses,
    assumptions,
    notes,
  };
}
