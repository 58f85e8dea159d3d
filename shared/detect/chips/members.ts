// Which of a family's chips and boards the traffic is for.
import { transfersOf } from '../../bus/decode.ts';
import { moduleLinkOf } from '../../bus/link.ts';
import { play, type Playback } from '../../controllers/kit/run.ts';
import type { Screen } from '../../controllers/kit/screen.ts';
import { FindingLog } from '../../findings/finding-log.ts';
import { Occurrences } from '../../findings/occurrences.ts';
import { weightOf } from '../../findings/rule.ts';
import type { Misfit, Trial } from '../../modules/family.ts';
import { controllerOf, fittingOf, isSameKind, linksOf, type Module } from '../../modules/module.ts';
import { FAMILIES } from '../../modules/registry.ts';
import { type Banks, EXCERPT_ROWS, excerptFor, type Interpretation, signalsOf } from '../interpretation.ts';

/** For a violated rule that declares no `misfitPoints` and is not tolerated. */
const USUAL_MISFIT_POINTS = 2;
/** More than is scored, so that the replay reaches the drawing. */
const ROWS_TO_REPLAY = 4 * EXCERPT_ROWS;

function pointsFor(violation: Occurrences): number {
  const { rule } = violation;
  return rule.misfitPoints ?? (weightOf(rule, violation.at(0)) === 'tolerated' ? 0 : USUAL_MISFIT_POINTS);
}

/** One opcode that a chip lacks may be a slip. It counts a little in the init sequence, and not at all after it. */
function mostPointsFor(violation: Occurrences, firstData: number): number {
  if (!violation.rule.traits?.includes('unknown-code') || violation.worstOfEachDetail().length > 1) return Infinity;
  return firstData >= 0 && violation.steps[0] > firstData ? 0 : 1;
}

function misfitOf(module: Module, { findings, log, model, finalState }: Playback): Misfit {
  const diagnoses = model.diagnose?.(finalState, { log, findings }, String) ?? [];
  // Garbled bytes fit one chip better than another only by chance.
  const garbled = diagnoses.find(({ garbles, step }) => garbles && step);
  const violations = [...findings.byRule.values()].filter(
    (violation) => Number.isNaN(violation.at(0).limit) && violation.steps[0] < (garbled?.step ?? Infinity),
  );
  const oddSettings = new Set(
    model.registers(finalState).flatMap(({ fault }) => (typeof fault === 'object' ? fault.id : [])),
  );
  const firstData = log.ops.findIndex((op) => model.ops[op].kind === 'data');
  return {
    points: violations.reduce(
      (sum, violation) => sum + Math.min(pointsFor(violation), mostPointsFor(violation, firstData)),
      diagnoses.length + (garbled ? 0 : oddSettings.size),
    ),
    isForeign: controllerOf(module).isForeign?.(model.ops, { log, findings }) ?? false,
  };
}

/** Replays the start of the interpretation's traffic, with no timing checked. */
export function tryOut(capture: Banks, interpretation: Interpretation): Trial & { screen(): Screen } {
  const { trace } = signalsOf(excerptFor(capture, interpretation, ROWS_TO_REPLAY), interpretation);
  const transfers = transfersOf(trace, moduleLinkOf(interpretation.link), interpretation.address);
  const playOn = (module: Module): Playback =>
    play(
      controllerOf(module),
      {
        ...fittingOf(module, interpretation.link),
        vdd: module.defaultVdd,
        options: {},
        transfers,
        probed: trace.probed,
      },
      new FindingLog(0),
    );
  const playback = playOn(interpretation.module);
  return {
    transfers,
    log: playback.log,
    screen: () => playback.model.render(playback.finalState, true),
    misfitOn: (module) => misfitOf(module, module === interpretation.module ? playback : playOn(module)),
  };
}

/** The same wiring, on another module's own link for it. Nothing, if that has none. */
export function movedTo<Moved extends Interpretation>(interpretation: Moved, module: Module): Moved | undefined {
  const link = linksOf(module).find(({ name }) => name === interpretation.link.name);
  return link && { ...interpretation, module, link };
}

/** The members of an interpretation's family that the traffic suits. */
export function membersFor(capture: Banks, interpretation: Interpretation): Interpretation[] {
  const members = FAMILIES.find(({ module }) => module === interpretation.module)?.refine?.(
    tryOut(capture, interpretation),
    interpretation.link,
  );
  return (members ?? [interpretation.module]).map((module) => movedTo(interpretation, module) ?? interpretation);
}

/** The module that the traffic would be taken for, among the relatives of the one that was named. */
export function memberSuggested(capture: Banks, interpretation: Interpretation): Module | undefined {
  const family = FAMILIES.find(({ module, refine }) => refine && isSameKind(module, interpretation.module));
  const first = family && movedTo(interpretation, family.module);
  const [{ module } = interpretation] = first ? membersFor(capture, first) : [];
  return controllerOf(module).standsIn ? undefined : module;
}
