import type { Analysis } from '../analysis/analysis.ts';
import { describeCounts } from '../analysis/counts.ts';
import { bothPictures, loneCaption, PICTURES } from '../analysis/received.ts';
import { type Interpretation, mapOf } from '../detect/interpretation.ts';
import { explain } from '../explain/explanation.ts';
import { linksOf } from '../modules/module.ts';
import { caveatOfFixes, replayOf, showsFixes } from '../explain/replayed.ts';
import { describeAdvice, describeFrames, describeSettings, describeUndecided, verdictOf } from '../report/report.ts';
import { causeView, plain } from './observed.ts';
import type { CaptureInfo, InterpretationView, Overview } from './protocol.ts';
import { betterFit } from './remembered.ts';

function interpretationView(analysis: Analysis, interpretation: Interpretation): InterpretationView {
  return { module: interpretation.module, map: mapOf(interpretation), screen: analysis.screenUnder(interpretation) };
}

export function overviewOf(analysis: Analysis, info: CaptureInfo): Overview {
  const { module, detection, transfers, timing, notMeasurable, guesses, assumptions, notes } = analysis;
  const { interpretation, alternatives, isModuleGuessed, isWiringGuessed } = detection;
  const { picture, answer, causes, limitations } = explain(analysis);
  const isFixed = showsFixes(analysis);
  const caption = isFixed ? undefined : loneCaption(analysis);
  const undecided = describeUndecided(analysis);
  const fit = (info.isSetupRemembered || info.rememberedModule) && !isModuleGuessed ? betterFit(analysis) : undefined;
  return {
    ...info,
    module,
    bus: interpretation.link.bus,
    link: linksOf(module).indexOf(interpretation.link),
    vdd: analysis.bench.vdd,
    map: mapOf(interpretation),
    pinnedSetup: analysis.pinnedSetup(),
    isModuleGuessed,
    isWiringGuessed,
    betterFit: fit && interpretationView(analysis, fit),
    interpretations: alternatives.length
      ? [interpretation, ...alternatives].map((candidate) => interpretationView(analysis, candidate))
      : [],
    resolution: analysis.resolution.ps,
    steps: transfers.count,
    frames: describeFrames(analysis),
    turns: analysis.model.turns?.(analysis.run.finalState),
    symptomLooks: analysis.model.symptomLooks?.(analysis.run.finalState),
    canDropWrites: analysis.canDropWrites,
    caveatOfFixes: caveatOfFixes(analysis),
    fixedModule: isFixed ? replayOf(analysis).analysis.module : undefined,
    endsDiffering: !isFixed && bothPictures(analysis) !== undefined,
    pictureKind: (['meant', 'received'] as const).find((kind) => PICTURES[kind].caption === caption),
    verdict: verdictOf(analysis),
    picture,
    answer,
    causes: causes.map((cause) => causeView(cause, analysis)),
    limitations,
    findings: analysis.findings.map(plain),
    unconfirmed: analysis.unconfirmed.map(plain),
    settings: describeSettings(analysis),
    undecided,
    undecidedRules: analysis.unresolved.map(({ rule }) => rule),
    advice: describeAdvice(analysis).filter((line) => line !== undecided),
    timing,
    waits: analysis.waits,
    counts: describeCounts(analysis),
    notMeasurable,
    guesses,
    assumptions,
    notes,
    inputNotes: analysis.inputNotes,
  };
}
