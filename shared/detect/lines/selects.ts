// A search finds one strobe. This looks among the lines left over for those that reach a module's other chips.
import { bestBy } from '../../base/arrays.ts';
import type { Capture, Channel } from '../../capture/capture.ts';
import { edgeLists } from '../../capture/edge-lists.ts';
import { isSameKind } from '../../modules/module.ts';
import { channelsBeside, channelsOf, type Pins, pinsWhere } from '../../wiring/pins.ts';
import type { Role } from '../../wiring/roles.ts';
import { latch, type Latched, pinOf, strobeOf, typicalWidth } from '../buses/latching.ts';
import { marksPolls } from '../buses/read-line.ts';
import { FEWEST_STROBES, isTaken, STROBES_TO_RANK } from '../buses/strobes.ts';
import { byScore, raised, type ScoredInterpretation, scoredOnExcerpt } from '../chips/score.ts';
import type { Interpretation } from '../interpretation.ts';
import type { PartialInterpretation } from '../names/named.ts';

const MOST_SPARE = 16;
const COLUMNS_OF_A_CHIP = 64;
const MOST_COMPLETED = 12;
const EDGES_TO_RANK = 2 * STROBES_TO_RANK;
/** One routine drives both strobes, so their widths differ by less than a factor of 2. */
const MOST_WIDTH_DOUBLINGS = 1;
/** At most one in this many changes of a select may fall inside a chip's run of data. */
const CHANGES_PER_STRAY_CHANGE = 10;

function spareChannels({ channels }: Capture, pins: Pins): Channel[] {
  return channelsBeside(channels, channelsOf(pins)).slice(0, MOST_SPARE);
}

function withSecondStrobe(
  capture: Capture,
  best: ScoredInterpretation,
  { module, link }: PartialInterpretation,
): ScoredInterpretation[] {
  const second = link.pins.find(({ picksChipAs }) => picksChipAs === 'strobe');
  const { E, ...rest } = best.pins;
  if (!second || !E?.channel || !isSameKind(module, best.module)) return [];
  const spare = spareChannels(capture, best.pins);
  const [found, ...others] = edgeLists(capture, [E.channel, ...spare], EDGES_TO_RANK).map((list) =>
    strobeOf(list, 1, STROBES_TO_RANK),
  );
  const plain = scoredOnExcerpt(capture, best);
  return others
    .filter(
      (other) =>
        other.closes.length >= FEWEST_STROBES &&
        Math.abs(Math.log2(typicalWidth(other) / typicalWidth(found))) < MOST_WIDTH_DOUBLINGS,
    )
    .map((other) => {
      // Drivers start with the upper half.
      const [upper, lower] = [found, other]
        .sort((a, b) => a.closes[0] - b.closes[0])
        .map(({ list }) => ({ channel: list.channel }));
      const pins: Pins = { ...rest, [link.pins[0].role]: upper, [second.role]: lower };
      const withBoth = scoredOnExcerpt(capture, { module, link, pins });
      return raised({ ...best, module, link, pins }, withBoth.score - plain.score, withBoth.evidence - plain.evidence);
    });
}

/** The lines that change only between runs of data, in the order in which each first stands out from the others. */
function findSelects(capture: Capture, { pins }: Interpretation): { lines: Latched[]; isData: Uint8Array } {
  const { E, RS } = pins;
  if (!E?.channel || !RS?.channel) return { lines: [], isData: new Uint8Array() };
  const spare = spareChannels(
    capture,
    pinsWhere(pins, (role) => !role.startsWith('CS')),
  );
  const [strobe, address, ...others] = edgeLists(capture, [E.channel, RS.channel, ...spare], EDGES_TO_RANK);
  const { closes } = strobeOf(strobe, 1, STROBES_TO_RANK);
  const isData = latch(address, closes).levels;
  // A driver may go on to the next chip in the middle of a row.
  const isInsideChip = (at: number): boolean =>
    isData[at] === 1 && (at - isData.lastIndexOf(0, at) - 1) % COLUMNS_OF_A_CHIP > 0;
  const keepsToRuns = ({ levels, changes }: Latched): boolean =>
    changes > 1 &&
    levels.filter((level, at) => at > 0 && level !== levels[at - 1] && isInsideChip(at)).length <=
      changes / CHANGES_PER_STRAY_CHANGE;
  const lines = others
    .map((list) => latch(list, closes))
    .filter((line) => keepsToRuns(line) && !marksPolls(line, isData));
  return { lines, isData };
}

/** The interpretations in which `best`'s selects, found among the spare lines, reach as many chips as a sought module has. */
function withSelects(
  capture: Capture,
  best: ScoredInterpretation,
  sought: PartialInterpretation[],
): ScoredInterpretation[] {
  const { lines, isData } = findSelects(capture, best);
  const rolesOf = ({ link }: Interpretation): Role[] =>
    link.pins.flatMap(({ role, picksChipAs }) => (picksChipAs === 'select' ? role : []));
  return sought
    .filter(
      (candidate) =>
        lines.length > 1 && isSameKind(candidate.module, best.module) && rolesOf(candidate).length === lines.length,
    )
    .map(({ module, link }) => {
      const roles = rolesOf({ ...best, link });
      const [open, free] = [
        roles.filter((role) => !best.pins[role]),
        lines.filter(({ list }) => !isTaken(best.pins, list)),
      ];
      const wiredAs = (order: Latched[], inverted?: boolean): Pins => ({
        ...Object.fromEntries(order.map((line, index) => [open[index], { ...pinOf(line), inverted }])),
        ...best.pins,
      });
      // A select that was given says which level is active for them all.
      const settled = link.settle?.(wiredAs(free), capture, module.board ?? {}) ?? {};
      const isLow = roles.some((role) => settled[role]?.channel && settled[role].inverted);
      // Drivers draw from the left.
      const firstAlone = (line: Latched): number =>
        isData.findIndex(
          (level, at) =>
            level === 1 && lines.every((other) => (other.levels[at] === Number(!isLow)) === (other === line)),
        );
      const pins = wiredAs(
        bestBy(free, (line) => -firstAlone(line)),
        isLow,
      );
      return { ...best, module, link, pins, isShaky: best.isShaky || isData[0] === 1 };
    });
}

const lacksSelects = ({ link, pins }: Interpretation): boolean =>
  link.pins.some(({ role, picksChipAs, isRequired }) => picksChipAs === 'select' && isRequired && !pins[role]);

/** `found` is best first. */
export function withEveryChip(
  capture: Capture,
  found: ScoredInterpretation[],
  sought: PartialInterpretation[],
): ScoredInterpretation[] {
  const [best] = found;
  if (!best) return found;
  const whole = found.filter((candidate) => !lacksSelects(candidate));
  if (!lacksSelects(best))
    return byScore([...whole, ...sought.flatMap((candidate) => withSecondStrobe(capture, best, candidate))]);
  const completed = found
    .filter(lacksSelects)
    .slice(0, MOST_COMPLETED)
    .flatMap((candidate) => withSelects(capture, candidate, sought));
  return byScore([...completed, ...whole]);
}
