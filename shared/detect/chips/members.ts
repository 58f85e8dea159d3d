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

/** One stray command, with a parameter, is no sign of another chip. */
const FEWEST_FOREIGN = 3;
const [NARROWEST_PAGE, WIDEST_PAGE] = [128, 132];
const FEWEST_LOST_WRITES = 64;
/** More than is scored, so that the replay reaches the drawing. */
const ROWS_TO_REPLAY = 4 * EXCERPT_ROWS;

function pointsFor(violation: Occurrences): number {
  const { id } = violation.rule;
  if (id === 'foreign-command' || id === 'other-controller') return 1;
  // The commonest driver of the SSD1306 breaks this rule, which the SH1106 does not have.
  return id === 'address-mode' || weightOf(violation.rule, violation.at(0)) === 'tolerated' ? 0 : 2;
}

/** The runs that go well round their page, but not twice: a driver for a wider chip. */
function overlongRuns({ log: { ops, parameters, count }, model }: Playback): number {
  let overlong = 0;
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < count && ops[end] === ops[first]) end++;
    const round = model.ops[ops[first]].writes ? parameters.subarray(first, end).indexOf(parameters[first], 1) : -1;
    overlong += Number(
      round >= NARROWEST_PAGE && round <= WIDEST_PAGE && end - first > 1.1 * round && end - first < 2 * round,
    );
  }
  return overlong;
}

function misfitOf(playback: Playback): Misfit {
  const { findings, log, model, finalState } = playback;
  const violations = [...findings.byRule.values()].filter((violation) => Number.isNaN(violation.at(0).limit));
  const stepsOf = (...ids: string[]): number[] =>
    violations.flatMap(({ rule, steps, count }) => (ids.includes(rule.id) ? [...steps.subarray(0, count)] : []));
  // Once drawing has begun, a byte that is lost makes commands of data, so only what comes again and again counts.
  const firstData = log.ops.findIndex((op) => model.ops[op].kind === 'data');
  const undefinedAt = stepsOf('undefined-command');
  const isTelling = (step: number): boolean =>
    step < firstData ||
    (log.bytes[step] >> 4 === 0xb && log.ops.subarray(step, step + 4).some((op) => model.ops[op].kind === 'data'));
  const oddities = [
    ...new Set(model.registers(finalState).flatMap(({ fault }) => (typeof fault === 'object' ? fault.id : []))),
    ...(model.diagnose?.(finalState, { log, findings }, String) ?? []),
  ];
  // A whole frame that is sent to one page is no sign of a wider chip.
  const overruns = stepsOf('column-overrun');
  const isFrame = overruns.some((step, index) => overruns[index + 2 * WIDEST_PAGE] === step + 2 * WIDEST_PAGE);
  const beyond = [...stepsOf('address-range'), ...(isFrame ? [] : overruns)];
  return {
    points: violations.reduce((sum, violation) => sum + pointsFor(violation), oddities.length),
    isForeign:
      new Set(undefinedAt.filter(isTelling).map((step) => log.bytes[step])).size >= FEWEST_FOREIGN ||
      overlongRuns(playback) >= FEWEST_FOREIGN ||
      (beyond.length >= FEWEST_LOST_WRITES && 4 * beyond.length > log.count),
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
    misfitOn: (module) => misfitOf(module === interpretation.module ? playback : playOn(module)),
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
