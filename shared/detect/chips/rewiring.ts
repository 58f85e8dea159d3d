// When traffic makes no sense, tries the mistakes that people make with probes and jumper wires.
import { maxBy } from '../../base/arrays.ts';
import { printable } from '../../base/text.ts';
import { moves } from '../../capture/capture.ts';
import { controllerOf } from '../../modules/module.ts';
import { specOf } from '../../wiring/pin-spec.ts';
import { type Pin, pinEntries, type Pins, resolvePins } from '../../wiring/pins.ts';
import { DATA_ROLES, isDataRole, type Role } from '../../wiring/roles.ts';
import { type Banks, excerptFor, type Interpretation, signalsOf } from '../interpretation.ts';
import { CONVINCING, raised, scored, scoredBy, type ScoredInterpretation, writesOf } from './score.ts';

const [ROWS_TO_TRY, PORT_ROWS_TO_TRY] = [3000, 60_000];
/** A serial byte takes 8 clocks, where a parallel one takes one strobe. */
const SERIAL_ROWS_TO_TRY = 8 * ROWS_TO_TRY;
const GLANCE_SHARE = 1 / 16;
/** In bits: a slip that loses this much on the first rows is not tried on the rest. */
const MOST_LOST_AT_A_GLANCE = CONVINCING / 2;
/** Traffic with this much evidence for it is not nonsense. */
const PLAIN_SENSE = 3 * CONVINCING;

/** A control line that never changes, and is at the wrong level. */
export interface HeldLine {
  role: Role;
  isHigh: boolean;
}

export interface Rewiring {
  interpretation: ScoredInterpretation;
  /** The slip, to follow "if". */
  slip: string;
  /** The name of the chip select, if the slip is that the firmware drives it high and the chip needs it low. */
  activeLowSelect?: string;
  held?: HeldLine;
}

interface Slip {
  pins: Pins;
  slip: string;
  /** The two data lines, if that is what it swaps. */
  dataLines?: number;
  held?: HeldLine;
}

const lineOf = (role: Role): number => 1 << DATA_ROLES.findIndex((data) => data === role);

function slipsOf(capture: Banks, pins: Pins): Slip[] {
  // A control line that never changes is stuck, or correctly idle. Inverting it or taking it for data would hide that.
  const probed = pinEntries(pins).flatMap(([role, pin]) =>
    pin.channel && role !== 'VDD' ? [{ role, pin, isConstant: !isDataRole(role) && !moves(capture, pin.channel) }] : [],
  );
  const label = (role: Role, name: string): string =>
    name.toUpperCase() === role ? role : `${role} (${printable(name)})`;
  const swaps = probed.flatMap((a, index) =>
    probed
      .slice(index + 1)
      .filter((b) => !(isDataRole(b.role) && a.isConstant) && !(isDataRole(a.role) && b.isConstant))
      .map((b) => ({
        pins: { ...pins, [a.role]: b.pin, [b.role]: a.pin },
        slip: `${label(a.role, a.pin.channel.name)} and ${label(b.role, b.pin.channel.name)} are swapped`,
        dataLines: isDataRole(a.role) && isDataRole(b.role) ? lineOf(a.role) | lineOf(b.role) : undefined,
      })),
  );
  const inversions = probed
    .filter(({ role, isConstant }) => !(['CS', 'RES', 'RD'].includes(role) && isConstant))
    .map(({ role, pin, isConstant }): Slip => {
      const { bank, bit, name } = pin.channel;
      const isHigh = ((capture.banks[bank].at(0) >> bit) & 1) === 1;
      const held = isConstant && !pin.inverted ? { role, isHigh } : undefined;
      const [level, other] = isHigh ? ['high', 'low'] : ['low', 'high'];
      return {
        pins: { ...pins, [role]: { ...pin, inverted: !pin.inverted } },
        slip: `${label(role, name)} is ${held ? `${other}. It is held ${level} instead` : 'inverted'}`,
        held,
      };
    });
  const data = DATA_ROLES.filter((role) => pins[role]);
  const reversed = Object.fromEntries(
    data.map((role, index): [Role, Pin | undefined] => [role, pins[data[data.length - 1 - index]]]),
  );
  return [...swaps, ...inversions, { pins: { ...pins, ...reversed }, slip: 'the data bus is in reverse order' }];
}

const withSwapped = (words: Int32Array, twoLines: number): Int32Array =>
  words.map((word) => (word & twoLines && ~word & twoLines ? word ^ twoLines : word));

/** If the first rows are convincing as wired, a slip that makes them much worse cannot be the fix. */
function glanceAt(capture: Banks, interpretation: Interpretation, rows: number): (slip: Slip) => boolean {
  const opening = excerptFor(capture, interpretation, rows);
  const { score } = scored(opening, interpretation);
  return ({ pins }) =>
    score < CONVINCING || scored(opening, { ...interpretation, pins }).score > score - MOST_LOST_AT_A_GLANCE;
}

function rewiringOfPort(capture: Banks, interpretation: Interpretation): Rewiring | undefined {
  const { module, link, backpack = {} } = interpretation;
  const { port } = signalsOf(excerptFor(capture, interpretation, PORT_ROWS_TO_TRY), interpretation);
  if (!port || !link.backpack) return undefined;
  const usual = link.backpack.wirings.map((wiring) => ({
    pins: resolvePins(port.capture.channels, wiring),
    slip: 'the backpack is a variant with a different pin map',
  }));
  const found = findRewiring(port.capture, { module, link: link.backpack.inner, pins: backpack }, usual);
  if (!found) return undefined;
  const { pins, score, evidence } = found.interpretation;
  return { slip: found.slip, interpretation: { ...interpretation, backpack: pins, score, evidence } };
}

function invertedSelect({ module, link, pins }: Interpretation, { CS }: Pins): string | undefined {
  const isInverted = CS?.channel && pins.CS?.channel === CS.channel && CS.inverted && !pins.CS.inverted;
  return isInverted && !specOf(link.pins, 'CS')?.isActiveHigh ? (controllerOf(module).selectName ?? 'CS') : undefined;
}

/** The one slip under which the traffic makes far more sense, if there is any. */
export function findRewiring(
  capture: Banks,
  interpretation: Interpretation,
  others: Slip[] = [],
): Rewiring | undefined {
  if (interpretation.backpack) return rewiringOfPort(capture, interpretation);
  // Two crossed lines of I²C carry no frames at all.
  if (interpretation.link.addresses) return undefined;
  const rows = interpretation.link.bus === 'serial' ? SERIAL_ROWS_TO_TRY : ROWS_TO_TRY;
  const excerpt = excerptFor(capture, interpretation, rows);
  const writes = writesOf(excerpt, interpretation);
  const { score } = scoredBy(writes, interpretation);
  if (score >= PLAIN_SENSE) return undefined;
  const slips = [...others, ...slipsOf(excerpt, interpretation.pins)];
  const mayHelp = glanceAt(excerpt, interpretation, rows * GLANCE_SHARE);
  const scoreOf = (slip: Slip): number => {
    // Where the bus has one width, crossed data lines change only the bytes, and it need not be decoded again.
    if (slip.dataLines && !interpretation.link.allowsFourBits)
      return scoredBy({ ...writes, words: withSwapped(writes.words, slip.dataLines) }, interpretation).score;
    if (!mayHelp(slip)) return -Infinity;
    const rewired = { ...interpretation, pins: slip.pins };
    const found = writesOf(excerpt, rewired);
    // A data line that is taken for a select spreads the writes over every chip, which proves nothing.
    const movesData = DATA_ROLES.some((role) => slip.pins[role] !== interpretation.pins[role]);
    return scoredBy(movesData ? { ...found, chips: Math.min(found.chips, writes.chips) } : found, rewired).score;
  };
  const tried = slips.map((slip) => ({ ...slip, score: scoreOf(slip) }));
  const best = maxBy(tried, (slip) => slip.score);
  if (!best || best.score < Math.max(score, 0) + CONVINCING) return undefined;
  const rewired = scored(excerpt, { ...interpretation, pins: best.pins });
  return {
    slip: best.slip,
    held: best.held,
    activeLowSelect: invertedSelect(interpretation, best.pins),
    interpretation: raised(rewired, 0, -Math.log2(tried.length)),
  };
}
