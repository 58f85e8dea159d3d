// A limit that only a guessed module has puts no picture at risk: the real module may well be another.
import type { Analysis } from '../analysis/analysis.ts';
import { replayWith, SAME_LINES } from '../analysis/edited.ts';
import type { Finding } from '../analysis/findings.ts';
import { groupBy } from '../base/arrays.ts';
import { remembered } from '../base/remembered.ts';
import { moduleLinkOf } from '../bus/link.ts';
import { movedTo, tryOut } from '../detect/chips/members.ts';
import { controllerOf, isSameKind, type Module } from '../modules/module.ts';
import { MODULES } from '../modules/registry.ts';
import { isHarmless } from './harm.ts';
import { isOfTheBytes, limitOf } from './violations.ts';

/** A long capture is checked on the other module only this far. */
const MOST_STEPS = 20_000;

/** One module for each other controller that has a panel of this size, and that the traffic fits as well. */
function equallyLikely({ module, capture, detection, bench }: Analysis): Module[] {
  const { interpretation, alternatives } = detection;
  const { bus } = moduleLinkOf(interpretation.link);
  const canReplace = (other: Module): boolean =>
    other.controller !== module.controller &&
    !controllerOf(other).standsIn &&
    other.glass.width === module.glass.width &&
    other.glass.height === module.glass.height &&
    movedTo(interpretation, other) !== undefined &&
    other.tables.some((table) => table.bus === bus && bench.vdd >= table.vddMin && bench.vdd <= table.vddMax);
  const relatives = MODULES.filter((other) => isSameKind(other, module) && canReplace(other));
  const trial = relatives.length ? tryOut(capture, interpretation) : undefined;
  const ownPoints = trial?.misfitOn(interpretation.module).points ?? 0;
  const fitsAsWell = (other: Module): boolean => {
    const misfit = trial?.misfitOn(other);
    return misfit !== undefined && !misfit.isForeign && misfit.points <= ownPoints;
  };
  const all = [...alternatives.map((other) => other.module).filter(canReplace), ...relatives.filter(fitsAsWell)];
  return [...groupBy(all, ({ controller }) => controller).values()].map(([first]) => first);
}

const onOtherModules = remembered((analysis: Analysis): Analysis[] => {
  const part = { from: 0, to: Math.min(analysis.transfers.count, MOST_STEPS) };
  return equallyLikely(analysis).map(({ id }) => replayWith(analysis, { ...SAME_LINES, module: id }, part).analysis);
});

/** Datasheets give one interval different symbols, and one short wait may violate different rules. */
const subjectOf = (finding: Finding, analysis: Analysis): string | undefined =>
  limitOf(finding, analysis)?.interval ?? (isOfTheBytes(finding, analysis) ? undefined : 'wait');

/** For a violation of a time: another module that the traffic fits as well, and on which that time does no harm. */
export function moduleWithoutLimit(finding: Finding, analysis: Analysis): Module | undefined {
  const subject = subjectOf(finding, analysis);
  const isJudged = finding.occurrences.steps[finding.worstIndex] < MOST_STEPS;
  if (!analysis.detection.isModuleGuessed || !analysis.hasOwnLines || !subject || !isJudged) return undefined;
  const isSpared = (other: Analysis): boolean =>
    [...other.findings, ...other.unconfirmed].every(
      (violation) => subjectOf(violation, other) !== subject || isHarmless(violation, other),
    );
  return onOtherModules(analysis).find(isSpared)?.module;
}
