// As a board comes up, its lines may ring before the firmware takes them over. Those pulses are not transfers, and are not timed.
import { range } from '../base/arrays.ts';
import { MS, US } from '../base/units.ts';
import type { FindingLog } from '../findings/finding-log.ts';
import { EVENT, RESET_STARTS, type Transfers } from './transfers.ts';

const MOST_PULSES = 16;
const FEWEST_STROBES_AFTER = 4;
const ALIKE = 0.15;
const LONGEST_PULSE = 100 * US;
/** Every datasheet asks for a longer wait than this, or for a reset, between power-on and the first command. */
const PAUSE = 2 * MS;

/** Finds a bounce in a trial decode of a stretch's first rows: opening pulses unlike all that follow, and then a pause. */
export function findBounce(transfers: Transfers, violations: FindingLog): { pulses: number; end: number } | undefined {
  const { opens, closes, flags, values, unknown, count } = transfers;
  const cycles = range(count).filter((step) => !(flags[step] & EVENT));
  const pulses =
    cycles.findIndex(
      (step) => step + 1 < count && (opens[step + 1] - closes[step] >= PAUSE || flags[step + 1] & RESET_STARTS),
    ) + 1;
  if (pulses === 0 || pulses > MOST_PULSES || cycles.length < pulses + FEWEST_STROBES_AFTER) return undefined;

  const last = cycles[pulses - 1];
  const widthOf = (step: number): number => closes[step] - opens[step];
  const narrowest = Math.min(...cycles.slice(pulses).map(widthOf));
  const burstViolations = [...violations.byRule.values()]
    .filter(({ steps, count: times }) => steps[times - 1] <= last)
    .flatMap(({ steps, count: times }) => [...steps.subarray(0, times)]);
  // Ringing moves all data lines together. A short pulse with any other byte was sent by the firmware.
  const carriesNothing = (step: number): boolean => values[step] === 0 || (values[step] | unknown[step]) === 0xff;
  const isOdd = (step: number): boolean =>
    !transfers.isCut(step) &&
    widthOf(step) < LONGEST_PULSE &&
    ((widthOf(step) < narrowest / 4 && carriesNothing(step)) ||
      burstViolations.filter((violatingStep) => violatingStep === step).length > 1);
  // Firmware makes its pulses by one routine; ringing gives each a width of its own.
  const [burst, later] = [cycles.slice(0, pulses), cycles.slice(pulses)];
  const isAlike = (a: number, b: number): boolean => Math.abs(widthOf(a) - widthOf(b)) <= ALIKE * widthOf(b);
  const strays = burst.filter((step) => widthOf(step) < LONGEST_PULSE && !later.some((other) => isAlike(step, other)));
  const isRinging = 3 * strays.length >= 2 * pulses && strays.some((step) => !isAlike(step, strays[0]));
  return isRinging || burst.every(isOdd) ? { pulses, end: closes[last] } : undefined;
}
