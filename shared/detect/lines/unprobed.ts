// A parallel bus whose strobe and RS are known, but some of whose data lines have no probe.
import { maxBy, range } from '../../base/arrays.ts';
import { isParallel } from '../../bus/link.ts';
import type { Capture } from '../../capture/capture.ts';
import { RS_BIT } from '../../controllers/kit/likelihood.ts';
import { controllerOf } from '../../modules/module.ts';
import { channelsOf, isSamePin, pinEntries, type Pins, pinsWhere } from '../../wiring/pins.ts';
import { DATA_ROLES, isDataRole, LINE, type Role } from '../../wiring/roles.ts';
import { CONVINCING, type ScoredInterpretation, writesOf } from '../chips/score.ts';
import { unprovenLines } from './proof.ts';
import type { PartialInterpretation } from '../names/named.ts';
import { excerptFor, type Interpretation } from '../interpretation.ts';

/** In bits: for each named pin that the controller has. */
const NAMED_PIN = 8;

export const lacksOnlyData = ({ missing }: PartialInterpretation): boolean =>
  missing.length > 0 && missing.every(isDataRole);

/** With little of the data to go by, the names must tell the controller: by the pins it has, and by its datasheet's spelling. */
function pinsThatSuit({ module, pins }: Interpretation): number {
  const { pinNames } = controllerOf(module);
  const channels = channelsOf(pins);
  return channels.length + channels.filter(({ name }) => pinNames.test(name.replace(/[/\\]/g, ''))).length;
}

/** Each distinct command takes the missing bits that suit it best, and pays for the choice. */
export function scoredWithGaps(
  capture: Capture,
  { missing, ...interpretation }: PartialInterpretation,
): ScoredInterpretation {
  const { words, rate, strangeness } = writesOf(excerptFor(capture, interpretation), interpretation);
  const gaps = DATA_ROLES.reduce((lines, role) => (missing.includes(role) ? lines | LINE[role] : lines), 0);
  const fillings = range(1 << DATA_ROLES.length).filter((bits) => !(bits & ~gaps));
  const commandBit = controllerOf(interpretation.module).commandLevel * RS_BIT;
  const commands = new Set(words.filter((word) => (word & RS_BIT) === commandBit));
  let filled = words;
  for (const command of commands) {
    const trials = fillings.map((bits) => filled.map((word) => (word === command ? word | bits : word)));
    filled = maxBy(trials, rate) ?? filled;
  }
  const sense = rate(filled) - commands.size * missing.length;
  return {
    ...interpretation,
    score: sense + NAMED_PIN * pinsThatSuit(interpretation),
    evidence: sense - strangeness,
    isShaky: sense < CONVINCING,
  };
}

/**
 * What is left of a search's results, best first, once no spare channel may stand in for a line that has no probe.
 * None, if the search adds nothing to the names.
 */
export function withProvenLines(
  capture: Capture,
  found: ScoredInterpretation[],
  named: PartialInterpretation[],
): ScoredInterpretation[] {
  const [best] = found;
  if (!best || !isParallel(best.link)) return found;
  const byName: Pins = (named.find(({ module }) => module.id === best.module.id) ?? named[0]).pins;
  const isNamed = (role: Role): boolean => isSamePin(byName[role], best.pins[role]);
  const unproven = unprovenLines(capture, best).filter((role) => !isNamed(role));
  if (unproven.length === 0) return found;
  const pins = pinsWhere(best.pins, (role) => !unproven.includes(role));
  const keepsNames = pinEntries(byName).every(([role]) => isNamed(role));
  const addsLines = DATA_ROLES.some((role) => pins[role] && !byName[role]);
  return keepsNames && addsLines ? [{ ...best, pins, isShaky: true }] : [];
}
