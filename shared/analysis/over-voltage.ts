// Compares analog probes with the absolute maximum ratings.
import { groupBy } from '../base/arrays.ts';
import { listed } from '../base/text.ts';
import type { Rating } from '../bus/link.ts';
import type { Capture } from '../capture/capture.ts';
import { ROLES } from '../controllers/registry.ts';
import type { Interpretation } from '../detect/interpretation.ts';
import type { FindingLog } from '../findings/finding-log.ts';
import { defineRule, type Rule } from '../findings/rule.ts';
import { controllerOf } from '../modules/module.ts';
import { pinEntries } from '../wiring/pins.ts';
import type { Role } from '../wiring/roles.ts';
import { usualHighLevel } from './supply.ts';

export interface OverVoltage {
  role: Role;
  volts: number;
  limit: number;
}

export const OVER_VOLTAGE = defineRule({
  id: 'over-voltage',
  traits: ['lasts-throughout'],
  title: 'Voltage above the absolute maximum',
  symptoms: [],
  about: {
    meaning: 'The supply or an input is above the datasheet’s absolute maximum rating.',
    seen: 'Often nothing at first. The module may fail later.',
    method: 'The usual high level of each analog channel is compared with the rating. Overshoot is not counted.',
    fix: 'Check the probe’s attenuation. If that is right, lower the supply or add a level shifter.',
  },
  severity: 'error',
  needs: {},
  effect: 'The module can be permanently damaged, at once or over time.',
});

const USUALLY_ABOVE_SUPPLY = 0.3;
/** A level is known to a tenth of a volt. */
const TOLERANCE = 0.05;

const ratingOf = ({ module, link }: Interpretation): Rating => link.backpack?.rating ?? controllerOf(module).rating;

/** `vdd` is the supply, if the user gave it; a probe on VDD takes precedence. */
export function findOverVoltages(capture: Capture, interpretation: Interpretation, vdd?: number): OverVoltage[] {
  const { module, pins } = interpretation;
  const { supply: most, inputAbove = USUALLY_ABOVE_SUPPLY } = ratingOf(interpretation);
  const levels = pinEntries(pins).flatMap(([role, pin]) => {
    const volts = usualHighLevel(capture, pin);
    return volts === undefined ? [] : [{ role, volts }];
  });
  const highestSupply = Math.max(...module.tables.map(({ vddMax }) => vddMax));
  const supply = levels.find(({ role }) => role === 'VDD')?.volts ?? vdd ?? highestSupply;
  return levels
    .map((level) => ({
      ...level,
      limit: level.role === 'VDD' ? Math.min(most, controllerOf(module).rating.supply) : supply + inputAbove,
    }))
    .filter(({ volts, limit }) => volts > limit + TOLERANCE);
}

export function reportOverVoltages(found: OverVoltage[], interpretation: Interpretation, findings: FindingLog): void {
  const rule: Rule = {
    ...OVER_VOLTAGE,
    section: ratingOf(interpretation).section,
    what: (_, wording) => {
      const exceeding = wording.worstOfEachDetail().map(({ detail }) => detail);
      const ofLimit = groupBy(
        found.filter(({ role }) => exceeding.includes(ROLES.indexOf(role))),
        ({ limit }) => limit,
      );
      return [...ofLimit]
        .map(([limit, lines]) => {
          const highest = Math.max(...lines.map(({ volts }) => volts));
          return `${listed(lines.map(({ role }) => role))} ${lines.length > 1 ? 'reach' : 'reaches'} ${highest} V, and the maximum is ${Number(limit.toFixed(2))} V.`;
        })
        .join(' ');
    },
    fix: () =>
      found.some(({ role }) => role === 'VDD')
        ? `Check the probe’s attenuation. If the voltage is real, supply the module with ${interpretation.module.defaultVdd} V.`
        : 'Check the probe’s attenuation. If the voltage is real, add a level shifter, or run the host from the module’s supply.',
  };
  for (const { role } of found) findings.report(rule, 0, ROLES.indexOf(role));
}
