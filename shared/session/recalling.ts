// What is remembered is a hint, and is checked against the traffic.
import type { Analysis } from '../analysis/analysis.ts';
import type { Setup } from '../analysis/setup.ts';
import { scoredOnExcerpt, CONVINCING } from '../detect/chips/score.ts';
import { detect, NotUnderstood } from '../detect/detect.ts';
import { mapOf, type Interpretation } from '../detect/interpretation.ts';
import { orRejection } from '../detect/rejection.ts';
import { isSameKind } from '../modules/module.ts';
import { rolesIn } from '../wiring/roles.ts';
import { type Loaded, type Opened, openUnder } from './opened.ts';
import type { Carried } from './protocol.ts';

/** A better interpretation, if there is one; otherwise whether the traffic confirms the remembered one. */
function checkedAgainstTraffic({
  capture,
  detection: { interpretation },
}: Analysis): Interpretation | 'fits' | 'doubtful' {
  const scoreOf = (candidate: Interpretation): number => scoredOnExcerpt(capture, candidate).score;
  const [score, found] = [scoreOf(interpretation), orRejection(() => detect(capture, {}))];
  if (found instanceof NotUnderstood) return score >= CONVINCING ? 'fits' : 'doubtful';
  const [remembered, other] = [interpretation, found.interpretation].map(mapOf);
  const isAgreed = rolesIn(other).every((role) => other[role] === remembered[role]);
  if (isAgreed && found.interpretation.address === interpretation.address) return 'fits';
  const lead = scoreOf(found.interpretation) - score;
  if (lead > CONVINCING) return found.interpretation;
  return score < CONVINCING || (lead > 0 && found.confidence === 'likely') ? 'doubtful' : 'fits';
}

export function openRecalled(loaded: Loaded, setup: Setup, carried: Carried, isWiringForThisCapture: boolean): Opened {
  const { map, i2cAddress, module, ...rest } = setup;
  const isHint = !isWiringForThisCapture && (map ?? i2cAddress) !== undefined;
  const opened = openUnder(loaded, setup, { ...carried, rememberedWiring: isHint ? 'fits' : undefined });
  const analysis = opened.results?.analysis;
  // The same channel names may be on another bench today.
  if (!analysis) {
    const afresh = Object.keys(setup).length > 0 && openUnder(loaded, {}, { isSetupRemembered: false });
    return afresh && (afresh.results || carried.isSetupRemembered) ? afresh : opened;
  }
  const standing = isHint ? checkedAgainstTraffic(analysis) : 'fits';
  if (standing === 'fits') return opened;
  if (standing === 'doubtful') return openUnder(loaded, setup, { ...carried, rememberedWiring: standing });
  const kept = isSameKind(standing.module, analysis.module) ? { ...rest, ...(module && { module }) } : {};
  const isSetupRemembered = carried.isSetupRemembered && Object.keys(kept).length > 0;
  return openUnder(loaded, kept, { ...carried, isSetupRemembered, unfitting: setup });
}
